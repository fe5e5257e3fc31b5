"""A function for each command.

`data` is a file or a folder, a pandas frame, a list of those, or a dict from each person to their frame or frames.
"""

from __future__ import annotations

import importlib.util
import json
import os
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._crossval import with_own_models
from ._decisions import lay_out
from ._frames import Data, PathLike, Recording, is_frame, is_path, listed, read_decisions, rereadable
from ._reading import People, Recordings, need_pandas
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
    """Trains and scores on separate people, and returns the scores to expect on a new one.

    `method` is a method's name, a model of your own with `fit(people)` and `predict(frame)`, or a list of those.
    """
    method = options.pop("method", None)
    methods = [] if method is None else [method] if hasattr(method, "fit") else listed(method)
    if not all(isinstance(one, str) for one in methods):
        return with_own_models(data, methods, options)
    options["method"] = methods
    return parsed(run("crossval", None, data, {**options, "json": True}))


def evaluate(model: Data, data: Data, **options: Any) -> Json:
    """Returns a model's scores on labelled recordings.

    In place of the model it takes any model's decisions: a file, a folder, or frames arranged as `read` gives them.
    """
    data = rereadable(data)
    with tempfile.TemporaryDirectory(prefix="locomode-") as scratch:
        path = model if isinstance(model, (str, os.PathLike)) else lay_out(model, data, options, Path(scratch))
        return parsed(run("evaluate", path, data, {**options, "json": True}))


def read(data: Data, **options: Any) -> People:
    """Returns each person's recordings as frames of the time, the channels and the outputs, from any format."""
    need_pandas("read")
    with tempfile.TemporaryDirectory(prefix="locomode-") as scratch:
        recordings = Recordings.load(Path(scratch), parsed(run("read", None, data, {**options, "out": scratch})))
    return recordings.of(sorted(set(recordings.people)))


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
