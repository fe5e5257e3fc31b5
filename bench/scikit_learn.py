"""scikit-learn on window features, through locomode.crossval: the accuracy, its range over seeds, and the worst person.

Usage: scikit_learn.py SET... | impaired [--seeds 1,2,3]

With `impaired`, they and the default are trained on bliss's eight unimpaired people and scored on the other two.
It needs the Python package installed.
"""

import argparse
import runpy
import tempfile
import warnings
from pathlib import Path
from statistics import mean
from typing import Any

from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.ensemble import HistGradientBoostingClassifier
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPClassifier

import locomode
from tool import DATA, IMPAIRED, Json, accuracies_of_people, unimpaired

EXAMPLE = Path(__file__).parents[1] / "examples" / "scikit_learn_model.py"
WindowClassifier = runpy.run_path(str(EXAMPLE))["WindowClassifier"]
CHANNELS = {
    "forces": "shank_r_*,thigh_r_*",
    "hipcycle": "hip_*,gyro_*,acc_*",
    "amputee": "prosthetic_*,sound_*",
}


def rivals(seeds: list[int]) -> dict[str, list[Any]]:
    """Each kind of classifier, once for each seed. LDA draws nothing at random."""
    classifiers = {
        "LDA": [LinearDiscriminantAnalysis(solver="lsqr", shrinkage=1e-4)],
        "MLP": [MLPClassifier((128,), early_stopping=True, max_iter=30, random_state=seed) for seed in seeds],
        "boosting": [HistGradientBoostingClassifier(random_state=seed) for seed in seeds],
    }
    return {
        kind: [WindowClassifier(f"{kind}-{number}", classifier) for number, classifier in enumerate(seeded)]
        for kind, seeded in classifiers.items()
    }


def cross_validate(name: str, seeds: list[int]) -> list[list[Json]]:
    """The scores of each kind's runs."""
    kinds = rivals(seeds).values()
    models = [model for kind in kinds for model in kind]
    scores = locomode.crossval(DATA / name, method=models, folds=3, channels=CHANNELS.get(name))
    return [[scores["methods"][model.name] for model in kind] for kind in kinds]


def compare(name: str, seeds: list[int]) -> None:
    cells = [f"{accuracy_of(runs)}; {mean(map(worst_person, runs)):.1f}" for runs in cross_validate(name, seeds)]
    print_row(name, cells)


def compare_impaired(seeds: list[int]) -> None:
    training = locomode.read([*unimpaired()])
    kinds = rivals(seeds).values()
    for model in (model for kind in kinds for model in kind):
        model.fit(training)
    with tempfile.TemporaryDirectory() as folder:
        defaults = [locomode.train([*unimpaired()], Path(folder) / f"{seed}.model", seed=seed) for seed in seeds]
        for person in IMPAIRED:
            people = locomode.read(person)
            decided: list[list[Any]] = [[decisions_of(model, people) for model in kind] for kind in kinds]
            scores = [[locomode.evaluate(one, people) for one in kind] for kind in [*decided, defaults]]
            print_row(person.name, [accuracy_of(runs) for runs in scores])


def decisions_of(model: Any, people: dict[str, list[Any]]) -> dict[str, list[Any]]:
    return {
        person: [frame[["time"]].assign(label=model.predict(frame.drop(columns="label"))) for frame in frames]
        for person, frames in people.items()
    }


def accuracy_of(runs: list[Json]) -> str:
    figures = [run["accuracy"] for run in runs]
    spread = f" ({min(figures):.1f}–{max(figures):.1f})" if len(figures) > 1 else ""
    return f"{mean(figures):.1f}{spread}"


def worst_person(scores: Json) -> float:
    return min(accuracies_of_people(scores))


def print_row(name: str, cells: list[str]) -> None:
    print(f"| {name} | {' | '.join(cells)} |", flush=True)


def parse_seeds(text: str) -> list[int]:
    return [int(seed) for seed in text.split(",")]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("sets", nargs="+")
    parser.add_argument("--seeds", type=parse_seeds, default="1,2,3")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", ConvergenceWarning)
    print_row("", [*rivals(arguments.seeds), *(["Locomode"] if "impaired" in arguments.sets else [])])
    for argument in arguments.sets:
        if argument == "impaired":
            compare_impaired(arguments.seeds)
        else:
            compare(argument, arguments.seeds)
