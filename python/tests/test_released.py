"""Scripts that were written against a release go on working, and lose no file."""

import inspect
from pathlib import Path

import pytest
from conftest import STORED

import locomode

MODEL = STORED / "format1" / "tcn.model"
RECORDING = STORED / "format1" / "simulated.csv"
PARAMETERS = {
    "align": "model data out",
    "crossval": "data",
    "demo": "out",
    "evaluate": "model data",
    "export": "model out format data",
    "gait": "model data",
    "inspect": "data",
    "personalize": "model data out",
    "predict": "model recording",
    "train": "data out",
    "Recognizer": "model",
}


@pytest.mark.parametrize("name", PARAMETERS)
def test_a_function_keeps_its_parameters_and_needs_no_more(name: str) -> None:
    released = PARAMETERS[name].split()
    parameters = list(inspect.signature(getattr(locomode, name)).parameters.values())

    assert name in locomode.__all__
    assert [one.name for one in parameters[: len(released)]] == released
    assert all(one.kind is one.VAR_KEYWORD or one.default is not one.empty for one in parameters[len(released):])


def test_decisions_keep_their_fields_in_order() -> None:
    released = "label confidence status reason cycle stride_rate_hz transition outputs targets".split()

    assert list(locomode.Decision._fields[: len(released)]) == released
    assert locomode.OutputDecision._fields[:2] == ("label", "confidence")


def test_errors_and_warnings_keep_their_kinds() -> None:
    assert issubclass(locomode.UsageError, locomode.LocomodeError)
    assert issubclass(locomode.LocomodeWarning, Warning)


def test_a_recognizer_keeps_its_members() -> None:
    recognizer = locomode.Recognizer(STORED / "format3" / "controller.model")
    recognizer.reset()

    assert (len(recognizer.channels), len(recognizer.labels), recognizer.sample_rate_hz) == (5, 7, 100)
    assert (list(recognizer.outputs), recognizer.targets) == (["phase"], ("speed",))
    assert recognizer.step(time_s=0.0, sample=[]).status == "fault"


@pytest.mark.filterwarnings("ignore::locomode.LocomodeWarning")
def test_label_names_a_column_where_a_model_is_run() -> None:
    assert len(locomode.predict(MODEL, RECORDING, label="label")) == 400


def test_export_leaves_a_users_own_file(tmp_path: Path) -> None:
    own = tmp_path / "controller.py"
    own.write_text("drive_the_knee()\n")

    with pytest.raises(locomode.LocomodeError, match=r"controller\.py was not written by Locomode"):
        locomode.export(MODEL, tmp_path, name="controller")

    assert [path.read_text() for path in tmp_path.iterdir()] == ["drive_the_knee()\n"]


def test_train_does_not_replace_its_rules(tmp_path: Path) -> None:
    rules = tmp_path / "rules.yaml"
    rules.write_text("forbid: [sit -> level]\n")

    with pytest.raises(locomode.LocomodeError, match="also an input"):
        locomode.train(RECORDING, rules, rules=rules)

    assert rules.read_text() == "forbid: [sit -> level]\n"
