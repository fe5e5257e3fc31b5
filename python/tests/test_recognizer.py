import copy
import math
import multiprocessing
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest

import locomode
from conftest import STORED

CONTROLLER = STORED / "format3" / "controller.model"
COMBINED = STORED / "format4" / "combined.model"


def play(model, recognizer=None):
    recognizer = recognizer or locomode.Recognizer(model)
    frame = pd.read_csv(model.parent / "simulated.csv")
    samples = frame[list(recognizer.channels)].to_numpy()
    return [recognizer.step(time_s, sample) for time_s, sample in zip(frame.time, samples)]


@pytest.mark.filterwarnings("ignore::locomode.LocomodeWarning")
@pytest.mark.parametrize("model", sorted(STORED.glob("*/*.model")), ids=lambda path: path.stem)
def test_it_decides_as_predict_does_for_every_stored_model(model):
    expected = locomode.predict(model, model.parent / "simulated.csv", reasons=True)

    decided = pd.DataFrame(
        {
            **one._asdict(),
            **one.targets,
            **{name: output.label for name, output in one.outputs.items()},
            **{f"{name}_confidence": output.confidence for name, output in one.outputs.items()},
            "transition": one.transition or "",
        }
        for one in play(model)
    )

    columns = list(expected.columns[1:])
    pd.testing.assert_frame_equal(decided[columns], expected[columns], check_dtype=False, atol=1e-4)


@pytest.mark.filterwarnings("ignore::locomode.LocomodeWarning")
def test_its_bands_and_probabilities_are_those_of_predict():
    recognizer = locomode.Recognizer(COMBINED)
    frame = pd.read_csv(COMBINED.parent / "simulated.csv")
    expected = locomode.predict(COMBINED, COMBINED.parent / "simulated.csv", bands=True, probabilities=True)

    rows = []
    for row in frame.to_dict("records"):
        recognizer.step(row["time"], row)
        rows.append({f"p_{label}": chance for label, chance in recognizer.probabilities.items()})
        for name, (low, high) in recognizer.bands.items():
            rows[-1].update({f"{name}_low": low, f"{name}_high": high})

    decided = pd.DataFrame(rows)
    assert len(decided.columns) == len(recognizer.labels) + 2 * len(recognizer.targets)
    pd.testing.assert_frame_equal(decided, expected[decided.columns], check_dtype=False, atol=1e-3, rtol=1e-4)


@pytest.mark.parametrize("step_s", [0, -0.01, 1e-6])
def test_a_clock_that_does_not_run_is_a_fault(step_s):
    recognizer = locomode.Recognizer(COMBINED)
    samples = pd.read_csv(COMBINED.parent / "simulated.csv").to_dict("records")[:200]

    reasons = [
        recognizer.step(0.01 * min(row, 100) + step_s * max(0, row - 100), sample).reason
        for row, sample in enumerate(samples)
    ]

    assert "gap" not in reasons[:100]
    assert set(reasons[130:]) == {"gap"}


def test_a_sample_may_name_its_channels():
    recognizer = locomode.Recognizer(CONTROLLER)
    frame = pd.read_csv(CONTROLLER.parent / "simulated.csv")

    by_dict = [recognizer.step(row["time"], row) for row in frame.to_dict("records")]
    recognizer.reset()
    by_series = [recognizer.step(row.time, row[::-1]) for _, row in frame.iterrows()]

    assert by_dict == by_series == play(CONTROLLER)


@pytest.mark.parametrize("sample", [[], [1.0] * 99, None, "text", {}])
def test_a_bad_sample_is_a_fault_and_raises_nothing(sample):
    recognizer = locomode.Recognizer(CONTROLLER)
    last = play(CONTROLLER, recognizer)[-1]

    decision = recognizer.step(12.1, sample)

    assert last.status == "ok"
    assert (decision.status, decision.confidence, decision.label) == ("fault", 0, last.label)
    assert decision.targets == last.targets


def test_values_and_times_that_are_no_numbers_are_faults():
    recognizer = locomode.Recognizer(CONTROLLER)
    count = len(recognizer.channels)

    assert recognizer.step(0, [1e300] * count).reason == "out_of_range"
    assert recognizer.step(0.01, [None] * count).reason == "malformed"
    assert recognizer.step(None, [0] * count).reason == "malformed"
    assert recognizer.step(math.nan, [0] * count).reason == "malformed"


def test_a_file_that_is_no_model_is_refused_by_name(tmp_path):
    (tmp_path / "é.model").write_bytes(CONTROLLER.read_bytes()[:-9])

    with pytest.raises(locomode.LocomodeError, match="é.model is not a usable Locomode model"):
        locomode.Recognizer(tmp_path / "é.model")
    with pytest.raises(locomode.LocomodeError, match="absent.model"):
        locomode.Recognizer(tmp_path / "absent.model")


def test_it_cannot_be_copied_since_the_copy_would_share_its_history():
    with pytest.raises(TypeError, match="Make another"):
        copy.copy(locomode.Recognizer(CONTROLLER))


def test_threads_and_forked_processes_each_decide_alike():
    models = [CONTROLLER, STORED / "format1" / "lstm.model", STORED / "format1" / "svm.model"]
    first = play(CONTROLLER)

    with multiprocessing.get_context("fork").Pool(2) as pool:
        forked = pool.map_async(play, models).get(timeout=120)
    with ThreadPoolExecutor(3) as pool:
        threaded = list(pool.map(play, models))

    assert forked == threaded
    assert forked[0] == first


@pytest.mark.parametrize("sent, code", [(signal.SIGINT, 7), (signal.SIGTERM, -signal.SIGTERM)])
def test_signals_still_reach_python(sent, code):
    program = f"""
import locomode, signal, sys
signal.signal(signal.SIGINT, lambda *_: sys.exit(7))
recognizer = locomode.Recognizer({str(CONTROLLER)!r})
print(flush=True)
while True:
    recognizer.step(0, [])
"""
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        process.send_signal(sent)
        assert process.wait(timeout=60) == code
