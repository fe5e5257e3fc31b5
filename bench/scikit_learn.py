"""scikit-learn on window features, on the folds of accuracy.py: the accuracy, and that of the worst person.

Usage: scikit_learn.py SET... | impaired
With `impaired`, they and the default are trained on bliss's eight unimpaired people and scored on the other two.
"""

import sys
import tempfile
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
    channels = table.drop(columns=["time", "label", "cycle", "speed"], errors="ignore")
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


def cross_validate(classifier: BaseEstimator, people: list[Windows]) -> str:
    hits = []
    for fold in range(FOLDS):
        model = fit(classifier, [person for index, person in enumerate(people) if index % FOLDS != fold])
        hits += [right(model, person) for person in people[fold::FOLDS]]
    return f"{100 * np.concatenate(hits).mean():.1f}; {100 * min(person.mean() for person in hits):.1f}"


def compare(name: str) -> None:
    people = [read_person(folder) for folder in sorted((DATA / name).iterdir())]
    print_row(name, [cross_validate(classifier, people) for classifier in CLASSIFIERS.values()])


def compare_impaired() -> None:
    training = [read_person(folder) for folder in unimpaired()]
    rivals = [fit(classifier, training) for classifier in CLASSIFIERS.values()]
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / "model"
        locomode("train", *unimpaired(), "--out", model)
        for person in IMPAIRED:
            windows = read_person(person)
            accuracies = [100 * right(one, windows).mean() for one in rivals]
            accuracies.append(evaluate(model, [person])["accuracy"])
            print_row(person.name, [f"{accuracy:.1f}" for accuracy in accuracies])


def print_row(name: str, cells: list[str]) -> None:
    print(f"| {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    warnings.simplefilter("ignore", ConvergenceWarning)
    print_row("", [*CLASSIFIERS, *(["Locomode"] if "impaired" in sys.argv else [])])
    for argument in sys.argv[1:]:
        if argument == "impaired":
            compare_impaired()
        else:
            compare(argument)
