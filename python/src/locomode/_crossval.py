"""Cross-validation with models of the user's own among the methods."""

from __future__ import annotations

import json
import tempfile
import warnings
from collections.abc import Mapping
from pathlib import Path
from statistics import mean
from typing import Any

from ._errors import LocomodeWarning
from ._frames import Data, rereadable
from ._own_model import OwnRun, names_of
from ._reading import Recordings, need_pandas
from ._tool import LOG, run


def with_own_models(data: Data, methods: list[Any], options: Mapping[str, Any]) -> dict[str, Any]:
    """The tool hands over the recordings and its folds, and afterwards scores the decisions beside its own methods."""
    need_pandas("crossval with a model of your own")
    names = names_of(methods)
    own = {name: method for name, method in zip(names, methods) if not isinstance(method, str)}
    data = rereadable(data)
    with tempfile.TemporaryDirectory(prefix="locomode-") as scratch:
        folder = Path(scratch)
        for name in own:
            (folder / name).mkdir()
        options = {**options, "method": names, "own": folder, "json": True}
        index = json.loads(run("crossval", None, data, {**options, "frames": True}, warns=False))
        recordings = Recordings.load(folder, index)
        runs = {name: OwnRun(model, recordings, folder / name) for name, model in own.items()}
        for name, one in runs.items():
            for scored in index["folds"]:
                LOG.info("Training %s without %s", name, ", ".join(scored))
                one.run_fold(scored)

        cautions = [one.warning for one in runs.values() if one.warning is not None]
        for caution in cautions:
            warnings.warn(caution, LocomodeWarning, stacklevel=3)
        scores: dict[str, Any] = json.loads(run("crossval", None, data, {**options, "caution": cautions}, stacklevel=4))

    for result in (scores, *scores.get("methods", {}).values()):
        if result["method"] in runs:
            result["training_s"] = round(mean(runs[result["method"]].training_s), 2)
    return scores
