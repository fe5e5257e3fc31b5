"""Normal and stiff-knee walking, with IMUs on the pelvis and the right leg, and ground force in body weights."""

from statistics import fmean
from typing import NamedTuple

from .definition import RealSet, Recording, Trial, cells, times
from .phases import phases_from_force
from .text_table import lines_after, lines_of, named_columns, numbered_columns

RATE_HZ = 100

# A .trc row holds the frame, the time, and then x, y and z of each of these.
IMUS = ("trunk", "pelvis", "shank_r", "thigh_r", "shank_l", "thigh_l", "foot_r", "foot_l")
FIRST_IMU_COLUMN = 2
KEPT_IMUS = ("pelvis", "shank_r", "thigh_r", "foot_r")


class Timing(NamedTuple):
    """The source's plates are not synchronised with its IMUs. The lags put them in step, and are not the authors'."""

    # The IMU rows that are kept, counting from 0. The stop is not among them.
    start: int
    stop: int
    # A plate's row n + lag was taken at the same moment as the IMUs' row n.
    right_lag: int
    left_lag: int


TIMINGS = {
    "Sub01": {
        "CSBaseline": Timing(0, 5950, right_lag=0, left_lag=0),
        "CSStiffKnee": Timing(0, 5381, right_lag=0, left_lag=0),
        "EMGBaseline": Timing(174, 7603, right_lag=1, left_lag=0),
        "EMGStiffKnee": Timing(152, 5565, right_lag=2, left_lag=1),
    },
    "Sub02": {
        "CSBaseline": Timing(1, 7057, right_lag=-1, left_lag=-1),
        "CSStiffKnee": Timing(0, 6890, right_lag=1, left_lag=1),
        "EMGBaseline": Timing(0, 6727, right_lag=0, left_lag=0),
        "EMGStiffKnee": Timing(2, 7890, right_lag=-2, left_lag=-2),
    },
    "Sub04": {
        "CSBaseline": Timing(0, 8083, right_lag=0, left_lag=0),
        "CSStiffKnee": Timing(136, 7413, right_lag=-1, left_lag=-2),
        "EMGBaseline": Timing(2, 7941, right_lag=0, left_lag=0),
        "EMGStiffKnee": Timing(94, 8275, right_lag=2, left_lag=1),
    },
    "Sub05": {
        "CSBaseline": Timing(354, 10548, right_lag=9, left_lag=3),
        "CSStiffKnee": Timing(651, 11133, right_lag=9, left_lag=3),
    },
    "Sub07": {
        "CSBaseline": Timing(130, 7786, right_lag=1, left_lag=2),
        "CSStiffKnee": Timing(0, 6730, right_lag=4, left_lag=4),
        "EMGBaseline": Timing(91, 6828, right_lag=-1, left_lag=0),
        "EMGStiffKnee": Timing(65, 4061, right_lag=6, left_lag=5),
    },
    "Sub08": {
        "CSBaseline": Timing(2, 5453, right_lag=8, left_lag=-2),
        "CSStiffKnee": Timing(0, 5073, right_lag=13, left_lag=3),
        "EMGBaseline": Timing(1, 6433, right_lag=9, left_lag=-1),
        "EMGStiffKnee": Timing(0, 6291, right_lag=10, left_lag=0),
    },
    "Sub10": {
        "CSBaseline": Timing(0, 9079, right_lag=32, left_lag=2),
        "CSStiffKnee": Timing(0, 8163, right_lag=11, left_lag=1),
        "EMGBaseline": Timing(0, 8188, right_lag=13, left_lag=3),
        "EMGStiffKnee": Timing(0, 8361, right_lag=10, left_lag=0),
    },
}


def trial_of(person: str, name: str) -> Trial:
    folder = f"ShankAndThighExperiments/{person}/{name}"
    return Trial(person, name, (f"{folder}/*_Accel.trc", f"{folder}/*_Gyro.trc", f"{folder}/*_GRF.mot"))


def prepare(trial: Trial, files: list[bytes]) -> Recording:
    timing = TIMINGS[trial.person][trial.name]
    recording = {"time": times(timing.stop - timing.start, RATE_HZ, ".3f")}
    sensors = {"acc": imu_columns(files[0]), "gyro": imu_columns(files[1])}
    for imu in KEPT_IMUS:
        for sensor, columns in sensors.items():
            for column, axis in enumerate("xyz", FIRST_IMU_COLUMN + 3 * IMUS.index(imu)):
                recording[f"{imu}_{sensor}_{axis}"] = short_cells(kept_rows(columns[column], timing, lag=0))

    plates = named_columns(lines_after(lines_of(files[2]), "endheader"), ["rFx", "rFy", "rFz", "lFy"])
    forces_n = {f"force_r_{axis}": kept_rows(plates[f"rF{axis}"], timing, timing.right_lag) for axis in "xyz"}
    forces_n["force_l_y"] = kept_rows(plates["lFy"], timing, timing.left_lag)
    recording["label"] = phases_from_force(forces_n["force_r_y"], forces_n["force_l_y"])

    # Over many strides the two plates together bear the body's weight.
    weight_n = fmean(forces_n["force_r_y"]) + fmean(forces_n["force_l_y"])
    if not weight_n > 0:
        raise ValueError("the plates bear no weight")
    for name, values_n in forces_n.items():
        recording[name] = short_cells([force_n / weight_n for force_n in values_n])
    return recording


def imu_columns(contents: bytes) -> list[list[float]]:
    return numbered_columns(lines_after(lines_of(contents), "X1"), FIRST_IMU_COLUMN + 3 * len(IMUS))


def kept_rows(values: list[float], timing: Timing, lag: int) -> list[float]:
    if len(values) < timing.stop + lag:
        raise ValueError(f"it has {len(values)} rows, and {timing.stop + lag} are needed")
    return values[timing.start + lag:timing.stop + lag]


def short_cells(values: list[float]) -> list[str]:
    # Rounding to seven digits first decides the near-ties as in the recordings that the figures were measured on.
    return cells([float(cell) for cell in cells(values)], ".4g")


SET = RealSet(
    name="forces",
    credit="Recorded by Pearl et al. (MIT licence). The phases are computed here from its forces.",
    url="https://github.com/opearl-cmu/CapacitiveSensingDataset",
    commit="2fb09953eac7769815404e5b783cdfe0e79f4c5c",
    trials=[trial_of(person, name) for person, timings in TIMINGS.items() for name in timings],
    prepare=prepare,
    checksum="25ca89e8a902839558320473b9f1ca304284f42bbcb5e627801d048bac4f18f1",
)
