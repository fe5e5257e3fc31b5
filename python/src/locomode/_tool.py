"""Runs the tool: keywords become its flags, and its messages become exceptions, warnings and log lines."""

from __future__ import annotations

import json
import logging
import os
import subprocess
import tempfile
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from _locomode_tool import PROGRAM

from ._errors import LocomodeError, LocomodeWarning, UsageError
from ._frames import Data, PathLike, as_paths, listed

LOG = logging.getLogger("locomode")
WRONG_CALL = 2

# Other flags are repeated for each item of a list.
FLAGS_WITH_COMMAS = ("channels", "variables", "names")

# False leaves one of these out. With any other keyword it goes to the tool, which says what is wrong.
SWITCHES = ("json", "offline", "reasons", "bands", "probabilities", "unlabelled", "find_cycle", "frames")


def run(
    command: str,
    model: PathLike | None,
    data: Data | None,
    options: Mapping[str, Any],
    warns: bool = True,
    stacklevel: int = 3,
) -> str:
    """Returns the standard output. Warnings point so many calls up, at the user's own line."""
    with tempfile.TemporaryDirectory(prefix="locomode-") as scratch:
        # Deep enough that the search for a locomode.yaml never reaches the folder that all users share.
        frames = Path(scratch, "frames")
        paths = [] if model is None else [os.fspath(model)]
        paths += [] if data is None else as_paths(data, frames / "data")
        if options.get("source") is not None:
            options = {**options, "source": as_paths(options["source"], frames / "source")}
        arguments = [argument for name, value in options.items() for argument in as_flags(name, value)]
        output = Path(scratch, "output")
        hidden = f"{frames}{os.sep}"
        code, messages = execute([command, *arguments, "--", *paths], output, hidden)
        text = output.read_text(encoding="utf-8").replace(json.dumps(hidden, ensure_ascii=False)[1:-1], "")

    for message in messages:
        if warns and message.startswith("warning: "):
            warnings.warn(message.removeprefix("warning: "), LocomodeWarning, stacklevel=stacklevel)
    if code != 0:
        errors = [message.removeprefix("error: ") for message in messages if message.startswith("error: ")]
        cause = "\n".join(errors or [f"The tool ended with code {code}.", *messages])
        raise UsageError(cause) if code == WRONG_CALL else LocomodeError(cause)
    return text


def as_flags(name: str, value: Any) -> list[str]:
    flag = f"--{name.replace('_', '-')}"
    if value is None or (name in SWITCHES and isinstance(value, bool)):
        return [flag] if value else []
    if isinstance(value, Mapping):
        return [f"{flag}={key}={as_text(setting)}" for key, setting in value.items()]
    return [f"{flag}={as_text(item)}" for item in ([value] if name in FLAGS_WITH_COMMAS else listed(value))]


def as_text(value: Any) -> str:
    return str(value).lower() if isinstance(value, bool) else ",".join(map(str, listed(value)))


def execute(arguments: list[str], output: Path, hidden: str) -> tuple[int, list[str]]:
    """Logs each message as it comes, without the hidden part of the frames' paths."""
    environment = {**os.environ, "LOCOMODE_MESSAGES": "json"}
    messages = []
    with output.open("wb") as sink, subprocess.Popen(
        [PROGRAM, *arguments], stdin=subprocess.DEVNULL, stdout=sink, stderr=subprocess.PIPE, env=environment
    ) as process:
        try:
            for line in process.stderr or ():
                message = json.loads(line) if line.startswith(b'"') else line.decode(errors="replace").rstrip()
                messages.append(message.replace(hidden, ""))
                LOG.info("%s", messages[-1])
        except BaseException:
            process.terminate()
            raise
    return process.returncode, messages
