import io
import json
import logging
import sys
import warnings

import pandas as pd
import pytest

import locomode
from conftest import COMMAND, QUICK, run


@pytest.fixture(scope="module")
def people(demo):
    folders = sorted((demo / "lab").iterdir())
    return {person.name: [pd.read_csv(file) for file in sorted(person.iterdir())[:2]] for person in folders}


@pytest.fixture(scope="module")
def trial(demo):
    return demo / "new" / "simulated5" / "trial1.csv"


def test_frames_train_the_same_model_as_their_files(demo, people, tmp_path):
    files = [demo / "lab" / person / f"trial{number}.csv" for person in people for number in (1, 2)]
    flags = [f"--set={key}={str(value).lower()}" for key, value in QUICK.items()]
    run(COMMAND, "train", *files, "--out", tmp_path / "files.model", "--seed", 3, *flags)

    model = locomode.train(people, tmp_path / "frames.model", set=QUICK, seed=3)

    assert model.read_bytes() == (tmp_path / "files.model").read_bytes()


def test_frames_with_no_labels_train_a_found_cycle(people, tmp_path):
    walks = {person: [frame.drop(columns=["label", "phase"]) for frame in own] for person, own in people.items()}

    model = locomode.train(walks, tmp_path / "cycle.model", find_cycle=True, cycle_zero="max:knee_angle", set=QUICK)

    assert {"cycle", "stride_rate_hz"} <= set(locomode.predict(model, walks["simulated1"][0]))


def test_crossval_takes_people_from_a_dict_or_a_subject_column(people):
    options = {"method": "lda", "folds": 2, "channels": ["thigh_*", "shank_*"], "set": {"watch": False}}
    first = {person: frames[0] for person, frames in people.items()}
    one_frame = pd.concat(frame.assign(subject=person) for person, frame in first.items())

    by_dict = locomode.crossval(first, **options)
    by_column = locomode.crossval(one_frame, **options)

    assert list(by_dict["subjects"]) == list(people)
    assert by_dict["accuracy"] == by_column["accuracy"] > 60


def test_predict_gives_the_commands_columns_on_the_frames_index(demo, trial):
    frame = pd.read_csv(trial).iloc[::-1].reset_index(drop=True).iloc[::-1]
    printed = run(COMMAND, "predict", demo / "mode.model", trial, "--reasons")

    decisions = locomode.predict(demo / "mode.model", frame, reasons=True)

    expected = pd.read_csv(io.BytesIO(printed), keep_default_na=False).set_index(frame.index)
    pd.testing.assert_frame_equal(decisions, expected)
    assert (decisions.label == frame.label).mean() > 0.8


@pytest.mark.parametrize("clock", ["named", "durations", "durations named ms", "dates"])
def test_the_time_may_be_the_index(demo, trial, clock):
    frame = pd.read_csv(trial, nrows=1500).set_index("time")
    durations = pd.to_timedelta((frame.index.to_numpy() * 1000).round(), unit="ms")
    frame.index = {
        "named": frame.index,
        "durations": durations,
        "durations named ms": durations.rename("time_ms"),
        "dates": pd.Timestamp(2024, 5, 1) + durations,
    }[clock]

    decisions = locomode.predict(demo / "mode.model", frame)

    assert list(decisions.label) == list(locomode.predict(demo / "mode.model", trial).label[:1500])
    assert decisions.index.equals(frame.index)


def test_labels_that_look_like_numbers_or_formulas_stay_as_they_are(people, tmp_path):
    names = {"level": "1", "stand": "-up", "sit": "Stühle, 椅子"}
    frame = people["simulated1"][0]
    frame = frame.assign(label=frame.label.map(names))

    model = locomode.train(frame, tmp_path / "odd.model", method="lda", set={"watch": False})

    assert set(locomode.predict(model, frame).label) == set(names.values())


def test_several_outputs_are_lists_of_columns(demo, tmp_path):
    lab = demo / "controller" / "lab" / "simulated1"
    columns = {"label": ["label", "phase"], "cycle": "cycle", "target": ["speed", "slope"]}

    model = locomode.train(lab, tmp_path / "all.model", set=QUICK, **columns)
    scores = locomode.evaluate(model, demo / "controller" / "new")

    assert (list(scores["outputs"]), list(scores["targets"])) == (["phase"], ["speed", "slope"])


def test_a_finding_is_one_warning_with_its_mend_and_points_at_the_caller(people, tmp_path):
    spoiled = people["simulated1"][0].copy()
    spoiled.loc[500:520, "knee_angle"] = 99999

    with pytest.warns(locomode.LocomodeWarning, match="99999") as caught:
        locomode.train({"ann": spoiled, "bob": people["simulated3"]}, tmp_path / "new.model", set=QUICK)

    (warning,) = [one for one in caught if "99999" in str(one.message)]
    assert "\nmend: {" in str(warning.message)
    assert "locomode-" not in str(warning.message)
    assert warning.filename == __file__


def test_another_frame_is_not_taken_for_a_training_person(people, tmp_path):
    model = locomode.train(people["simulated1"], tmp_path / "new.model", set=QUICK)

    with pytest.warns(locomode.LocomodeWarning, match="train"):
        locomode.evaluate(model, people["simulated1"])
    assert locomode.evaluate(model, people["simulated3"])["warnings"] == []


def test_errors_are_exceptions_with_the_tools_message(demo, trial):
    model = demo / "mode.model"

    with pytest.raises(locomode.LocomodeError, match="^nowhere.csv: no such file"):
        locomode.evaluate(model, "nowhere.csv")
    with pytest.raises(locomode.LocomodeError, match="knee_angle"):
        locomode.predict(model, pd.read_csv(trial).drop(columns="knee_angle"))
    with pytest.raises(locomode.UsageError, match="--fold"):
        locomode.crossval(trial, fold=3)
    with pytest.raises(locomode.UsageError, match="steps"):
        locomode.crossval(trial, set={"stepps": 3})
    with pytest.raises(locomode.UsageError, match="--set calibrate="):
        locomode.crossval(trial, calibrate=False)
    with pytest.raises(locomode.UsageError, match="The nearest is '--reasons'"):
        locomode.predict(model, trial, reason=True)
    with pytest.raises(TypeError, match="one recording"):
        locomode.predict(model, demo / "new")
    with pytest.raises(TypeError, match="list of the people's folders"):
        locomode.inspect({"ann": trial})
    with pytest.raises(TypeError, match="not int"):
        locomode.evaluate(model, [3])
    with pytest.raises(ValueError, match="cannot name a person"):
        locomode.evaluate(model, {"../ann": pd.read_csv(trial)})


def test_align_personalize_and_export_follow_one_another(demo, people, trial, tmp_path, caplog):
    def flipped(file):
        frame = pd.read_csv(file)
        return frame.assign(knee_angle=-frame.knee_angle)

    wearer = [flipped(file) for file in sorted(trial.parent.iterdir())]
    walk = [frame[frame.label == "level"].drop(columns="label") for frame in wearer]
    aligned, fitted = tmp_path / "aligned.model", tmp_path / "fitted.model"

    with warnings.catch_warnings(), caplog.at_level(logging.INFO, "locomode"):
        warnings.simplefilter("ignore", locomode.LocomodeWarning)
        found = locomode.align(demo / "mode.model", walk, aligned)
        check = locomode.personalize(aligned, wearer[:2], fitted, source=people, set={"finetune_steps": 20})
    account = locomode.export(fitted, tmp_path / "c", weights="int8", name="knee")

    assert ("sign", ["knee_angle"]) in [(one["kind"], one["channels"]) for one in found["findings"]]
    assert float(check["origin"]["source_s"]) > 60
    assert "Fitting to" in caplog.text
    assert locomode.evaluate(fitted, wearer[2:])["accuracy"] > 80
    assert "knee_step" in account and (tmp_path / "c" / "knee.c").exists()


def test_inspect_and_gait_give_the_commands_json(demo, trial):
    assert locomode.inspect(trial) == json.loads(run(COMMAND, "inspect", trial, "--json"))
    assert 0.9 < locomode.gait(demo / "phase.model", trial)["stride_time_s"] < 1.6


def test_importing_it_does_not_need_pandas():
    assert run(sys.executable, "-c", "import locomode, sys; print('pandas' in sys.modules)") == b"False\n"
