"""Writes reference.json: what scikit-learn and PyTorch give on small inputs, for the tests to compare with.

Run it with a Python that has both, such as Debian's with python3-sklearn and python3-torch.
"""

import json
from pathlib import Path
from typing import Any

import numpy as np
import sklearn
import torch
from scipy.signal import butter, lfilter, lfilter_zi
from scipy.spatial.transform import Rotation
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.metrics import roc_auc_score
from sklearn.multiclass import OneVsOneClassifier
from sklearn.svm import SVC, LinearSVC
from sklearn.tree import DecisionTreeClassifier

Json = dict[str, Any]
STEPS, INPUTS, UNITS, CLASSES = 5, 3, 9, 4


def flat(values: Any) -> list[float]:
    return [float(f"{value:.8g}") for value in np.asarray(values).ravel()]


def classifiers(random: np.random.Generator) -> Json:
    labels = random.choice(3, 200, p=[0.5, 0.3, 0.2])
    centres = random.normal(size=(3, 4))
    features = np.round((centres[labels] + random.normal(size=(200, 4))) @ random.normal(size=(4, 4)) / 2, 3)
    train, test, known = features[:160], features[160:], labels[:160]
    lda = LinearDiscriminantAnalysis().fit(train, known)
    svm = OneVsOneClassifier(LinearSVC(C=1, loss="hinge", tol=1e-9, max_iter=10**7, dual=True)).fit(train, known)
    tree = DecisionTreeClassifier(max_leaf_nodes=7, random_state=0).fit(train, known)
    chances = lda.predict_proba(test)
    return {
        "train": flat(train),
        "train_labels": flat(known),
        "test": flat(test),
        "test_labels": flat(labels[160:]),
        "lda_probabilities": flat(chances),
        "lda_auc": flat([roc_auc_score(labels[160:] == label, chances[:, label]) for label in range(3)]),
        "svm_votes": flat(svm.decision_function(test)),
        "libsvm_labels": flat(SVC(kernel="linear", C=1).fit(train, known).predict(test)),
        "tree_labels": flat(tree.predict(test)),
    }


def with_bias(weights: Any, bias: Any) -> list[float]:
    """Locomode's layout: a row for each input, then a row for the bias."""
    return flat(torch.cat([weights.T, bias[None]]).detach())


def attention_lstm() -> Json:
    torch.manual_seed(1)
    lstm = torch.nn.LSTM(INPUTS, UNITS)
    attention = torch.nn.Linear(UNITS, UNITS)
    dense = torch.nn.Linear(STEPS * UNITS, CLASSES)
    windows = 2 * torch.randn(STEPS, 2, INPUTS)
    hidden, _ = lstm(windows)
    weighed = hidden * torch.softmax(attention(hidden), dim=2)
    scores = dense(weighed.transpose(0, 1).flatten(1))
    torch.nn.functional.cross_entropy(scores, torch.tensor([1, 3])).backward()
    inputs, recurrent, first_bias, second_bias = lstm.all_weights[0]
    return {
        "windows": flat(windows),
        "lstm": with_bias(torch.cat([inputs, recurrent], dim=1), first_bias + second_bias),
        "attention": with_bias(attention.weight, attention.bias),
        "dense": with_bias(dense.weight, dense.bias),
        "scores": flat(scores.detach()),
        "lstm_gradient": with_bias(torch.cat([inputs.grad, recurrent.grad], dim=1), first_bias.grad),
        "attention_gradient": with_bias(attention.weight.grad, attention.bias.grad),
    }


def conditioning(random: np.random.Generator) -> Json:
    signal = np.round(3 + random.normal(size=20), 3)
    numerator, denominator = butter(2, 20, fs=100)
    filtered, _ = lfilter(numerator, denominator, signal, zi=lfilter_zi(numerator, denominator) * signal[0])
    quaternions = np.round(random.normal(size=(6, 4)), 3)
    return {
        "signal": flat(signal),
        "low_passed": flat(filtered),
        "quaternions": flat(quaternions),
        "roll_pitch_yaw": flat(Rotation.from_quat(np.roll(quaternions, -1, axis=1)).as_euler("xyz")),
    }


def main() -> None:
    random = np.random.default_rng(1)
    reference = {"made_with": f"scikit-learn {sklearn.__version__}, PyTorch {torch.__version__}"}
    reference |= classifiers(random) | attention_lstm() | conditioning(random)
    lines = [f"{json.dumps(key)}: {json.dumps(value, separators=(',', ':'))}" for key, value in reference.items()]
    Path(__file__).with_name("reference.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main()
