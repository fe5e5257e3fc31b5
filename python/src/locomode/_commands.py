"""A function for each command.

`data` is a file or a folder, a pandas frame, a list of those, or a dict from each person to their frame or frames.
"""

from __future__ import annotations

import importlib.util
import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._frames import Data, PathLike, Recording, is_frame, is_path, read_decisions
from ._tool import run

if TYPE_CHECKING:
    import pandas

Json = dict[str, Any]


def demo(out: PathLike = "locomode-demo") -> Path:
    """Writes simulated recordings, and models trained on them, and returns the folder."""
    run("demo", None, None, {"out": out})
    return Path(out)


def inspect(data: Data, **options: Any) -> Json:
    """Describes recordings and what is wrong with them, or a model."""
    return parsed(run("inspect", None, data, {**options, "json": True}))


def train(data: Data, out: PathLike, **options: Any) -> Path:
    """Trains a model, writes it to `out`, and returns that path."""
    run("train", None, data, {**options, "out": out})
    return Path(out)


def crossval(data: Data, **options: Any) -> Json:
    """Trains and scores on separate people, and returns the scores to expect on a new one."""
    return parsed(run("crossval", None, data, {**options, "json": True}))


def evaluate(model: PathLike, data: Data, **options: Any) -> Json:
    """Returns a model's scores on labelled recordings."""
    return parsed(run("evaluate", model, data, {**options, "json": True}))


def predict(model: PathLike, recording: Recording, **options: Any) -> pandas.DataFrame:
    """Returns a decision for each row of one recording. Given a frame, the result has that frame's index."""
    if importlib.util.find_spec("pandas") is None:
        raise ModuleNotFoundError("predict returns a pandas frame. Install pandas, or use Recognizer.", name="pandas")
    if "out" in options:
        raise TypeError("predict returns a frame and takes no 'out'. The frame's to_csv writes a file.")
    if not (is_frame(recording) or is_path(recording)) or (is_path(recording) and Path(recording).is_dir()):
        raise TypeError("predict takes one recording, as a file or a frame. Call it once for each.")
    return read_decisions(run("predict", model, recording, options), recording)


def personalize(model: PathLike, data: Data, out: PathLike, **options: Any) -> Json:
    """Writes a model fitted to one wearer, and returns the check of that fit. `source` takes what `data` does."""
    return parsed(run("personalize", model, data, {**options, "out": out, "json": True}))


def align(model: PathLike, data: Data, out: PathLike, **options: Any) -> Json:
    """Writes a model for the sensors as they are in some 20 s of level walking, and returns what differed."""
    return parsed(run("align", model, data, {**options, "out": out, "json": True}))


def gait(model: PathLike, data: Data, **options: Any) -> Json:
    """Returns stride times, phase shares and symmetry, from a model with phases."""
    return parsed(run("gait", model, data, {**options, "json": True}))


def export(model: PathLike, out: PathLike, format: str = "c", data: Data | None = None, **options: Any) -> str:
    """Writes C, an Arduino library or ONNX into the folder `out`, and returns the tool's account of it."""
    return run("export", model, data, {**options, "out": out, "format": format})


def parsed(text: str) -> Json:
    result: Json = json.loads(text)
    return result
