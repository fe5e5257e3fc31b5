"""A scikit-learn classifier on causal window features, scored beside Locomode's default on the same folds.

Usage: scikit_learn_model.py DATA
"""

import sys

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator
from sklearn.ensemble import HistGradientBoostingClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import locomode

MOST_WINDOWS = 60_000

# Short windows place a phase's start, and long ones hold a whole stride.
WINDOWS_S = (0.05, 0.2, 0.6, 1.5)


class WindowClassifier:
    def __init__(self, name: str, classifier: BaseEstimator) -> None:
        self.name = name
        self.pipeline = make_pipeline(StandardScaler(), classifier)
        self.period_s = 0.0

    def fit(self, people: dict[str, list[pd.DataFrame]]) -> None:
        frames = [frame for own in people.values() for frame in own]
        self.period_s = frames[0]["time"].diff().median()
        features = np.concatenate([self.features(frame.drop(columns="label")) for frame in frames])
        labels = pd.concat([frame["label"] for frame in frames], ignore_index=True).dropna()
        drawn = labels.sample(min(MOST_WINDOWS, len(labels)), random_state=1)
        self.pipeline.fit(features[drawn.index], drawn)

    def predict(self, frame: pd.DataFrame) -> np.ndarray:
        return self.pipeline.predict(self.features(frame))

    def features(self, frame: pd.DataFrame) -> np.ndarray:
        channels = frame.drop(columns="time")
        columns = [channels]
        for window_s in WINDOWS_S:
            rows = max(2, round(window_s / self.period_s))
            window = channels.rolling(rows, min_periods=1)
            columns += [window.mean(), window.std(), window.min(), window.max(), channels.diff(rows - 1)]
        return pd.concat(columns, axis=1).fillna(0).to_numpy(np.float32)


if __name__ == "__main__":
    boosting = WindowClassifier("boosting", HistGradientBoostingClassifier(random_state=1))
    scores = locomode.crossval(sys.argv[1], method=["tcn", boosting], folds=3)
    print(scores["differences"]["boosting"]["accuracy"])
