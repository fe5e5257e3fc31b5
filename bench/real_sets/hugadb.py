"""HuGaDB's recordings of mixed activities, from the IMUs on the right shank and thigh, in raw counts."""

from .definition import RealSet, Recording, Trial, cells, times
from .text_table import lines_of, named_columns

# The files have no times, so this rate is assumed.
RATE_HZ = 58.8
FOLDER = "data/public/HuGaDB/HuGaDB_v2_raw"
CHANNELS = [f"{sensor}_{place}_{axis}" for place in ("rs", "rt") for sensor in ("acc", "gyro") for axis in "xyz"]

# 10 and 11 are elevator rides. Other activities, such as running, are left unlabelled.
MODES: dict[float, str] = {
    1: "level",
    3: "stair_up",
    4: "stair_down",
    5: "sit",
    6: "sitting_down",
    7: "standing_up",
    8: "stand",
    10: "stand",
    11: "stand",
}

TRIAL_NUMBERS = {
    "01": [*range(17)],
    "02": [*range(7)],
    "04": [*range(20)],
    "05": [*range(21)],
    "07": [*range(25)],
    "08": [*range(26)],
    "10": [*range(17)],
    "11": [*range(21)],
    "13": [*range(5), *range(7, 25)],
    "14": [*range(22)],
    "16": [*range(20)],
    "17": [*range(3), *range(4, 24)],
}


def trial_of(person: str, number: int) -> Trial:
    name = f"HuGaDB_v2_various_{person}_{number:02}"
    return Trial(person, name, (f"{FOLDER}/{name}.txt",))


def prepare(trial: Trial, files: list[bytes]) -> Recording:
    lines = [line for line in lines_of(files[0]) if not line.startswith("#")]
    columns = named_columns(lines, [*CHANNELS, "act"])
    return {
        "time": times(len(columns["act"]), RATE_HZ),
        **{name: cells(columns[name]) for name in CHANNELS},
        "label": [MODES.get(activity, "") for activity in columns["act"]],
    }


SET = RealSet(
    name="hugadb",
    credit="HuGaDB v2, recorded and labelled by Chereshnev and Kertesz-Farkas.",
    url="https://github.com/Rex-Yim/AutomationForExoskeleton",
    commit="fbb202837a16eed03690e4c26c033aaaf5c01262",
    trials=[trial_of(person, number) for person, numbers in TRIAL_NUMBERS.items() for number in numbers],
    prepare=prepare,
    checksum="f279244fc833021fd5879d34db203899fb25a6f4ff99901cb810dc58b9530d0a",
)
