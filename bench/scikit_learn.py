"""scikit-learn on window features, through locomode.crossval: the accuracy, and that of the worst person.

Usage: scikit_learn.py SET... | impaired
With `impaired`, they and the default are trained on bliss's eight unimpaired people and scored on the other two.
It needs the Python package installed.
"""

import runpy
import sys
import tempfile
import warnings
from pathlib import Path
from typing import Any

from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.ensemble import HistGradientBoostingClassifier
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPClassifier

import locomode
from tool import DATA, IMPAIRED, SEED, Json, unimpaired

EXAMPLE = Path(__file__).parents[1] / "examples" / "scikit_learn_model.py"
WindowClassifier = runpy.run_path(str(EXAMPLE))["WindowClassifier"]
CHANNELS = {
    "forces": "shank_r_*,thigh_r_*",
    "hipcycle": "hip_*,gyro_*,acc_*",
    "amputee": "prosthetic_*,sound_*",
}


def rivals() -> list[Any]:
    return [
        WindowClassifier("LDA", LinearDiscriminantAnalysis(solver="lsqr", shrinkage=1e-4)),
        WindowClassifier("MLP", MLPClassifier((128,), early_stopping=True, max_iter=30, random_state=SEED)),
        WindowClassifier("boosting", HistGradientBoostingClassifier(random_state=SEED)),
    ]


def cross_validate(name: str) -> dict[str, Json]:
    scores = locomode.crossval(DATA / name, method=rivals(), folds=3, channels=CHANNELS.get(name))
    methods: dict[str, Json] = scores["methods"]
    return methods


def compare(name: str) -> None:
    cells = []
    for scores in cross_validate(name).values():
        worst = min(person["accuracy"] for person in scores["subjects"].values() if person["samples"])
        cells.append(f"{scores['accuracy']:.1f}; {worst:.1f}")
    print_row(name, cells)


def compare_impaired() -> None:
    training = locomode.read([*unimpaired()])
    models = rivals()
    for model in models:
        model.fit(training)
    with tempfile.TemporaryDirectory() as folder:
        default = locomode.train([*unimpaired()], Path(folder) / "model", seed=SEED)
        for person in IMPAIRED:
            people = locomode.read(person)
            scored = [{person.name: [decide(model, one) for one in people[person.name]]} for model in models]
            accuracies = [locomode.evaluate(one, people)["accuracy"] for one in (*scored, default)]
            print_row(person.name, [f"{accuracy:.1f}" for accuracy in accuracies])


def decide(model: Any, frame: Any) -> Any:
    return frame[["time"]].assign(label=model.predict(frame.drop(columns="label")))


def print_row(name: str, cells: list[str]) -> None:
    print(f"| {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    warnings.simplefilter("ignore", ConvergenceWarning)
    print_row("", [*(model.name for model in rivals()), *(["Locomode"] if "impaired" in sys.argv else [])])
    for argument in sys.argv[1:]:
        if argument == "impaired":
            compare_impaired()
        else:
            compare(argument)
