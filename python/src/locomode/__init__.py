"""Locomotion mode and gait phase for prostheses and exoskeletons.

Each function runs the command of its name, and takes that command's flags as keywords: `folds=3` is `--folds 3`.
`Recognizer` runs a model sample by sample, inside this process.
"""

from ._commands import align, crossval, demo, evaluate, export, gait, inspect, personalize, predict, read, train
from ._errors import LocomodeError, LocomodeWarning, UsageError
from ._own_model import OwnModel
from ._recognizer import Decision, OutputDecision, Recognizer

__all__ = [
    "Decision",
    "LocomodeError",
    "LocomodeWarning",
    "OutputDecision",
    "OwnModel",
    "Recognizer",
    "UsageError",
    "align",
    "crossval",
    "demo",
    "evaluate",
    "export",
    "gait",
    "inspect",
    "personalize",
    "predict",
    "read",
    "train",
]
