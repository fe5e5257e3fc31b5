"""Runs the tool as a user would, for the scripts beside this one.

LOCOMODE is the command (default: locomode), and LOCOMODE_DATA the folder of sets (default: ../shared/data).
SEED is for the scripts that train with one seed (default: 1).
"""

import json
import os
import shlex
import subprocess
import sys
from pathlib import Path
from typing import Any

DATA = Path(os.environ.get("LOCOMODE_DATA", "../shared/data"))
SEED = int(os.environ.get("SEED", "1"))
IMPAIRED = [DATA / "bliss" / name for name in ("AB932", "AB947")]
Json = dict[str, Any]


def locomode(*arguments: object) -> str:
    command = shlex.split(os.environ.get("LOCOMODE", "locomode")) + [str(argument) for argument in arguments]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        sys.exit(result.stderr)
    return result.stdout


def evaluate(model: Path, files: list[Path]) -> Json:
    scores: Json = json.loads(locomode("evaluate", model, *files, "--json"))
    return scores


def accuracies_of_people(scores: Json) -> list[float]:
    """Of those who had samples to score."""
    return [person["accuracy"] for person in scores["subjects"].values() if person["samples"]]


def unimpaired() -> list[Path]:
    return sorted(set((DATA / "bliss").iterdir()) - set(IMPAIRED))
