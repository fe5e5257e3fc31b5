"""Loads the tool's own .NET runtime into this process, so that a step is a function call and not a message."""

from __future__ import annotations

import ctypes
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from ctypes import byref, c_char_p, c_int, c_uint, c_void_p
from functools import cache
from pathlib import Path
from typing import Any

from _locomode_tool import FOLDER, PROGRAM

from ._errors import LocomodeError

LIBRARY = {"win32": "coreclr.dll", "darwin": "libcoreclr.dylib"}.get(sys.platform, "libcoreclr.so")
STARTING = threading.Lock()
SIGACTION_BYTES = 256  # More than any platform's struct sigaction needs.


class Runtime:
    """The functions of Locomode.Cli.Embedding.NativeCalls."""

    def __init__(self) -> None:
        self._library = ctypes.CDLL(os.path.join(FOLDER, LIBRARY))
        self._host = c_void_p()
        self._domain = c_uint()
        self._start()
        self.open = self._function("Open", c_void_p, c_char_p)
        self.free_text = self._function("FreeText", None, c_void_p)
        self.step = self._function("Step", None, c_void_p, c_void_p, c_int, c_void_p)
        self.reset = self._function("Reset", None, c_void_p)
        self.close = self._function("Close", None, c_void_p)

    def _start(self) -> None:
        properties = {
            "TRUSTED_PLATFORM_ASSEMBLIES": os.pathsep.join(map(str, Path(FOLDER).glob("*.dll"))),
            "NATIVE_DLL_SEARCH_DIRECTORIES": FOLDER + os.sep,
            "System.Globalization.Invariant": "true",
            # No background threads: they would take time from a control loop, and a forked process would lack them.
            "System.GC.Concurrent": "false",
            "System.Runtime.TieredCompilation": "false",
        }
        texts = c_char_p * len(properties)
        keys = texts(*(key.encode() for key in properties))
        values = texts(*(value.encode() for value in properties.values()))

        # The runtime reads these from the environment alone. With the first on, forked processes would share the
        # memory that code is compiled into; with the second, it would leave a debugger's sockets behind.
        with environment(DOTNET_EnableWriteXorExecute="0", DOTNET_EnableDiagnostics="0"), stop_signals_kept():
            code = self._library.coreclr_initialize(
                PROGRAM.encode(), b"locomode", len(properties), keys, values, byref(self._host), byref(self._domain)
            )
        check(code, "start")

    def _function(self, name: str, result: Any, *arguments: Any) -> Callable[..., Any]:
        address = c_void_p()
        place = (b"locomode", b"Locomode.Cli.Embedding.NativeCalls", name.encode())
        check(self._library.coreclr_create_delegate(self._host, self._domain, *place, byref(address)), f"find {name}")

        # This kind of call keeps the interpreter's lock. Taking it back from a busy thread could take milliseconds.
        return ctypes.PYFUNCTYPE(result, *arguments)(address.value or 0)


def runtime() -> Runtime:
    """A process can start .NET only once."""
    with STARTING:
        return started()


@cache
def started() -> Runtime:
    return Runtime()


def check(code: int, action: str) -> None:
    if code < 0:
        raise LocomodeError(f"The .NET runtime in {FOLDER} could not {action} (0x{code & 0xFFFFFFFF:08x}).")


@contextmanager
def environment(**values: str) -> Iterator[None]:
    former = {name: os.environ[name] for name in values if name in os.environ}
    os.environ.update(values)
    try:
        yield
    finally:
        for name in values:
            del os.environ[name]
        os.environ.update(former)


@contextmanager
def stop_signals_kept() -> Iterator[None]:
    """.NET's handlers pass a signal on to the process that started it, so stopping a forked child would stop that."""
    if sys.platform == "win32":
        yield
        return

    # The signal module cannot do this from another thread than the main one.
    sigaction = ctypes.CDLL(None).sigaction
    numbers = (signal.SIGINT, signal.SIGQUIT, signal.SIGTERM)
    actions = {int(number): ctypes.create_string_buffer(SIGACTION_BYTES) for number in numbers}
    for number, action in actions.items():
        sigaction(number, None, action)
    try:
        yield
    finally:
        for number, action in actions.items():
            sigaction(number, action, None)
