import importlib.util
import runpy
import warnings
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import locomode
from conftest import REPOSITORY, need

LDA = {"max_windows": 500, "watch": False, "calibrate": False}
pytestmark = pytest.mark.filterwarnings("ignore::locomode.LocomodeWarning")


@pytest.fixture(scope="module")
def people(demo):
    return {person: frames[:1] for person, frames in locomode.read(demo / "lab").items()}


class NearestMean:
    """Each row's label is that of the nearest mean, after a running mean of the channels."""

    def __init__(self, centred=False):
        self.centred = centred

    def smooth(self, frame):
        channels = frame.filter(regex="thigh|shank|knee")
        return channels.rolling(25, min_periods=1, center=self.centred).mean()

    def fit(self, people):
        table = pd.concat(self.smooth(frame).assign(label=frame.label) for own in people.values() for frame in own)
        self.means = table.groupby("label").mean()

    def predict(self, frame):
        distances = ((self.smooth(frame).to_numpy()[:, None] - self.means.to_numpy()) ** 2).sum(axis=2)
        return self.means.index[distances.argmin(axis=1)].to_numpy()


class Constant:
    def __init__(self, answer):
        self.answer = answer

    def fit(self, people):
        pass

    def predict(self, frame):
        return self.answer(frame)


def test_read_gives_each_persons_frames_as_the_tool_reads_them(demo, tmp_path):
    written = pd.read_csv(demo / "lab" / "simulated2" / "trial1.csv")
    (tmp_path / "ann").mkdir()
    (tmp_path / "ann" / "walk.txt").write_text("t_ms;knee;mode\n0;1,5;007\n10;;NA\n20;2,5;=up\n30;3;=up\n")

    people = locomode.read(demo / "lab", label="phase", channels=["knee_angle"], target="load+10ms")
    odd = locomode.read(tmp_path, label="mode")["ann"][0]

    assert list(people) == ["simulated1", "simulated2", "simulated3", "simulated4"]
    frame = people["simulated2"][0]
    assert list(frame) == ["time", "knee_angle", "label", "load+10ms"]
    assert np.allclose(frame[["time", "knee_angle"]], written[["time", "knee_angle"]])
    assert np.allclose(frame["load+10ms"][:-1], written.load[1:], atol=1e-3)
    assert frame.label.equals(written.phase)
    assert odd.time.tolist() == [0, 0.01, 0.02, 0.03]
    assert odd.fillna("?").drop(columns="time").values.tolist() == [[1.5, "7"], ["?", "?"], [2.5, "=up"], [3, "=up"]]


def test_an_own_model_is_scored_on_the_same_folds_and_compared(people, tmp_path):
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always")
        scores = locomode.crossval(
            people, method=["lda", NearestMean()], folds=2, set=LDA, decisions=tmp_path, report=tmp_path / "r.html"
        )

    own = scores["methods"]["NearestMean"]
    assert [fold["subjects"] for fold in own["folds"]] == [fold["subjects"] for fold in scores["folds"]]
    by_hand = NearestMean()
    by_hand.fit({person: people[person] for person in ("simulated2", "simulated4")})
    frame = people["simulated1"][0]
    right = 100 * (by_hand.predict(frame) == frame.label).mean()
    assert own["subjects"]["simulated1"]["accuracy"] == pytest.approx(right)
    assert locomode.evaluate(tmp_path / "NearestMean", people)["accuracy"] == own["accuracy"]
    assert scores["differences"]["NearestMean"]["accuracy"]["people"] == 4
    assert "NearestMean" in (tmp_path / "r.html").read_text(encoding="utf-8")
    assert not [one for one in warned if "looks ahead" in str(one.message)]


def test_it_never_sees_the_answers_of_the_people_scored(demo):
    taught, shown = [], set()

    class Hoarder:
        def __init__(self):
            self.people = []

        def fit(self, people):
            self.people += people
            taught.append(self.people)

        def predict(self, frame):
            shown.update(frame)
            return pd.DataFrame({"speed": np.ones(len(frame))})

    files = sorted((demo / "controller" / "lab").glob("*/trial1.csv"))
    outputs = {"label": ["label", "phase"], "cycle": "cycle", "target": ["speed", "slope"]}
    scores = locomode.crossval(iter(files), method=Hoarder(), folds=2, **outputs)

    assert taught == [["simulated2", "simulated4"], ["simulated1", "simulated3"]]
    assert "knee_angle" in shown and not shown & {"label", "phase", "cycle", "speed", "slope"}
    assert list(scores["targets"]) == ["speed"] and scores["accuracy"] is None
    assert "Hoarder gives no column phase, slope, so that is not scored" in scores["warnings"]


@pytest.mark.parametrize(
    "model",
    [NearestMean(centred=True), Constant(lambda frame: np.where(frame.load > frame.load.mean(), "level", "sit"))],
    ids=["a centred window", "the whole recording's mean"],
)
def test_looking_ahead_is_warned_of_in_the_results_too(people, model):
    with pytest.warns(locomode.LocomodeWarning, match="looks ahead.*cut short"):
        scores = locomode.crossval(people, method=model, folds=2)

    assert any("looks ahead" in warning for warning in scores["warnings"])


@pytest.mark.parametrize(
    "method, options, error, cause",
    [
        (Constant(lambda frame: ["level"] * (len(frame) - 9)), {}, locomode.LocomodeError, "Give one for each row"),
        (Constant(lambda frame: np.ones((len(frame), 3))), {}, locomode.LocomodeError, "shape"),
        (Constant(lambda frame: frame[["time"]][5:].assign(label="sit")), {}, locomode.LocomodeError, "1 to 5"),
        (NearestMean(), {"split": "windows"}, locomode.UsageError, "shown answers"),
        (NearestMean, {}, TypeError, "not a class"),
        (SimpleNamespace(fit=lambda X, y: None, predict=len), {}, TypeError, "Wrap it"),
        (["lda", 3], {}, TypeError, "fit"),
    ],
)
def test_a_mistake_names_its_cause(people, method, options, error, cause):
    with pytest.raises(error, match=cause):
        locomode.crossval(people, method=method, **options)


def test_evaluate_takes_decisions_as_frames(people):
    frame = people["simulated1"][0]
    decided = {person: [own[0][["time"]].assign(label="level")] for person, own in people.items()}

    assert locomode.evaluate(frame[["time", "label"]], frame)["accuracy"] == 100
    assert locomode.evaluate(decided, people)["labels"]["level"]["recall"] == 100


def test_frames_of_decisions_go_with_the_files_that_were_read(people, tmp_path):
    (tmp_path / "ann").mkdir()
    for name, own in zip(["walk10", "walk9"], people.values()):
        own[0].to_csv(tmp_path / "ann" / f"{name}.csv", index=False)
    truths = [frame[["time", "label"]] for frame in locomode.read(tmp_path)["ann"]]

    assert locomode.evaluate({"ann": truths}, tmp_path)["accuracy"] == 100
    with pytest.raises(locomode.LocomodeError, match="ann has 2 recordings"):
        locomode.evaluate({"ann": truths[:1]}, tmp_path)


@pytest.mark.parametrize("library", ["sklearn", "torch"])
def test_the_examples_learn_and_do_not_look_ahead(people, library):
    need(importlib.util.find_spec(library), f"{library} is not installed")
    if library == "torch":
        model = runpy.run_path(str(REPOSITORY / "examples" / "pytorch_model.py"))["CausalNetwork"](steps=40)
    else:
        from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

        example = runpy.run_path(str(REPOSITORY / "examples" / "scikit_learn_model.py"))
        model = example["WindowClassifier"]("lda", LinearDiscriminantAnalysis())

    scores = locomode.crossval(people, method=model, folds=2)

    assert scores["accuracy"] > 55
    assert not [warning for warning in scores["warnings"] if "looks ahead" in warning]
