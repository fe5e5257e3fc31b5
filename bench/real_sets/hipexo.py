"""Circuits of level ground, ramps and stairs in a hip exoskeleton, which is off (ZI) or assisting (BT)."""

from bisect import bisect_right

from . import npy
from .definition import RealSet, Recording, Trial, cells, times

RATE_HZ = 100
STEP_MS = 1000 // RATE_HZ

# Columns count from 0.
TIME_MS_COLUMN = 20
MODE_COLUMN = 34
CHANNEL_COLUMNS = {
    "hip_l": 0,
    "hip_r": 1,
    "hip_vel_l": 2,
    "hip_vel_r": 3,
    "gyro_x": 9,
    "gyro_y": 10,
    "gyro_z": 11,
    "acc_x": 12,
    "acc_y": 13,
    "acc_z": 14,
}
MODES: dict[float, str] = {1: "level", 2: "ramp_up", 3: "ramp_down", 4: "stair_up", 5: "stair_down"}

CIRCUITS = [f"{way}_{power}_{lap}" for way in ("CCW", "CW") for power in ("BT", "ZI") for lap in range(1, 6)]

# The samples in each circuit, in that order. This settles whether a tick on a log's very last stamp is kept.
SAMPLES = {
    "AB01": (
        2447, 2467, 2490, 2435, 2484, 2661, 2690, 2794, 2690, 2752,
        2746, 2816, 2722, 2690, 2765, 2665, 2674, 2749, 2787, 2701,
    ),
    "AB02": (
        2659, 2900, 2948, 2938, 2924, 2868, 2936, 2911, 2857, 2918,
        2987, 3003, 3121, 3178, 3163, 2960, 3108, 3008, 3069, 3117,
    ),
    "AB04": (
        2573, 2688, 2787, 2907, 2740, 2650, 2671, 2874, 2696, 2858,
        2970, 2880, 2940, 2820, 2958, 2950, 3034, 2989, 3032, 2979,
    ),
    "AB05": (
        2734, 2762, 2590, 2745, 2690, 2170, 2395, 2490, 2484, 2510,
        2811, 2727, 3081, 2865, 2703, 2692, 2794, 2910, 2770, 2636,
    ),
    "AB07": (
        2492, 2567, 2580, 2700, 2613, 2564, 2554, 2550, 2533, 2634,
        2570, 2580, 2560, 2703, 2703, 2642, 2540, 2556, 2574, 2468,
    ),
    "AB08": (
        3270, 3328, 3231, 3110, 3168, 3071, 2978, 3004, 3088, 2903,
        3137, 3354, 3160, 3300, 3417, 3040, 3110, 3020, 3072, 3020,
    ),
    "AB10": (
        2836, 3089, 3236, 3297, 3480, 2911, 2830, 2963, 3002, 3065,
        3210, 2834, 2730, 2620, 2636, 3234, 3242, 3105, 3256, 3095,
    ),
}


def prepare(trial: Trial, files: list[bytes]) -> Recording:
    columns = npy.read_columns(files[0])
    if len(columns) <= MODE_COLUMN:
        raise ValueError(f"it has only {len(columns)} columns")

    stamps_ms = columns[TIME_MS_COLUMN]
    samples = SAMPLES[trial.person][CIRCUITS.index(trial.name)]
    ticks_ms = [stamps_ms[0] + sample * STEP_MS for sample in range(samples)]
    if not ticks_ms[-1] < stamps_ms[-1] + STEP_MS:
        raise ValueError(f"it ends before {samples / RATE_HZ} s")

    # The log is uneven. A controller would see the last row at or before each tick.
    rows = [bisect_right(stamps_ms, tick_ms) - 1 for tick_ms in ticks_ms]
    return {
        "time": times(samples, RATE_HZ),
        **{name: cells([columns[column][row] for row in rows]) for name, column in CHANNEL_COLUMNS.items()},
        "label": [MODES.get(columns[MODE_COLUMN][row], "") for row in rows],
    }


SET = RealSet(
    name="hipexo",
    credit="Recorded and labelled by Kang et al., Georgia Tech.",
    url="https://github.com/inseungkang/HipExo_GaitPhaseEstimation",
    commit="096138b1532640982aca500513d3ca9d79c2109a",
    trials=[Trial(person, name, (f"data/{person}/{name}.npy",)) for person in SAMPLES for name in CIRCUITS],
    prepare=prepare,
    checksum="d38270316634cd1a85048fa39b8ee2ed5963bdda63fb649736bc451e96b220a0",
)
