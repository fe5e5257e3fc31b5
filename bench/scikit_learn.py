"""The default method beside scikit-learn on window features: accuracy and time, on the same folds.

Usage: scikit_learn.py SET... | impaired
With `impaired`, all are trained on bliss's eight unimpaired people and scored on the other two.
"""

import json
import sys
import tempfile
import time
import warnings
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator, clone
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.ensemble import HistGradientBoostingClassifier
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from tool import DATA, IMPAIRED, evaluate, locomode, unimpaired

FOLDS = 3
MOST_WINDOWS = 60_000

# Short windows place a phase's start, and long ones hold a whole stride.
WINDOWS_S = (0.05, 0.2, 0.6, 1.5)
CLASSIFIERS = {
    "LDA": LinearDiscriminantAnalysis(solver="lsqr", shrinkage=1e-4),
    "MLP": MLPClassifier((128,), early_stopping=True, max_iter=30, random_state=1),
    "boosting": HistGradientBoostingClassifier(random_state=1),
}


@dataclass
class Windows:
    """The features of the windows that end at each labelled sample, and its label."""

    features: np.ndarray
    labels: np.ndarray


def join(parts: list[Windows]) -> Windows:
    return Windows(np.concatenate([part.features for part in parts]), np.concatenate([part.labels for part in parts]))


def read(file: Path) -> Windows:
    table = pd.read_csv(file)
    channels = table.drop(columns=["time", "label"])
    period_s = table["time"].diff().median()
    columns = [channels]
    for window_s in WINDOWS_S:
        rows = max(2, round(window_s / period_s))
        window = channels.rolling(rows, min_periods=1)
        columns += [window.mean(), window.std(), window.min(), window.max(), channels.diff(rows - 1)]
    features = pd.concat(columns, axis=1).fillna(0).to_numpy(np.float32)
    labelled = table["label"].notna().to_numpy()
    return Windows(features[labelled], table["label"].to_numpy(str)[labelled])


def read_person(folder: Path) -> Windows:
    return join([read(file) for file in sorted(folder.iterdir())])


def fit(classifier: BaseEstimator, people: list[Windows]) -> BaseEstimator:
    windows = join(people)
    drawn = np.random.default_rng(1).permutation(len(windows.labels))[:MOST_WINDOWS]
    return make_pipeline(StandardScaler(), clone(classifier)).fit(windows.features[drawn], windows.labels[drawn])


def right(model: BaseEstimator, person: Windows) -> np.ndarray:
    return model.predict(person.features) == person.labels


def cross_validate(classifier: BaseEstimator, people: list[Windows]) -> float:
    hits = []
    for fold in range(FOLDS):
        model = fit(classifier, [person for index, person in enumerate(people) if index % FOLDS != fold])
        hits += [right(model, person) for person in people[fold::FOLDS]]
    return 100 * float(np.concatenate(hits).mean())


def compare(name: str) -> None:
    """Times are from the files to the score, as the tool's is."""
    start = time.perf_counter()
    scores = json.loads(locomode("crossval", DATA / name, "--folds", FOLDS, "--json"))
    cells = [f"{scores['accuracy']:.1f}; {time.perf_counter() - start:.0f} s"]
    start = time.perf_counter()
    people = [read_person(folder) for folder in sorted((DATA / name).iterdir())]
    reading_s = time.perf_counter() - start
    for classifier in CLASSIFIERS.values():
        start = time.perf_counter()
        accuracy = cross_validate(classifier, people)
        cells.append(f"{accuracy:.1f}; {reading_s + time.perf_counter() - start:.0f} s")
    print_row(name, cells)


def compare_impaired() -> None:
    training = [read_person(folder) for folder in unimpaired()]
    rivals = [fit(classifier, training) for classifier in CLASSIFIERS.values()]
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / "model"
        locomode("train", *unimpaired(), "--out", model)
        for person in IMPAIRED:
            windows = read_person(person)
            accuracies = [evaluate(model, [person])["accuracy"], *(100 * right(one, windows).mean() for one in rivals)]
            print_row(person.name, [f"{accuracy:.1f}" for accuracy in accuracies])


def print_row(name: str, cells: list[str]) -> None:
    print(f"| {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    warnings.simplefilter("ignore", ConvergenceWarning)
    print_row("", ["Locomode", *CLASSIFIERS])
    for argument in sys.argv[1:]:
        if argument == "impaired":
            compare_impaired()
        else:
            compare(argument)
