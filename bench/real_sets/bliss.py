"""Short walks with an IMU on each shank. AB932 has an impaired gait, and AB947 a severely impaired one."""

from .definition import RealSet, Recording, Trial, cells, times
from .text_table import lines_of, named_columns

SOURCE_RATE_HZ = 500
RATE_HZ = 100
CHANNELS = [f"{side}_Shank_{axis}" for side in ("Right", "Left") for axis in ("Ax", "Az", "Gy")]

# The source's three phases of swing follow these, and are merged.
STANCE_PHASES: dict[float, str] = {0: "loading", 1: "mid_stance", 2: "terminal_stance", 3: "pre_swing"}
FIRST_SWING_PHASE = 4

TRIAL_NUMBERS = {
    "AB930": [*range(1, 51)],
    "AB931": [*range(1, 51)],
    "AB932": [*range(1, 51)],
    "AB933": [*range(1, 51)],
    "AB937": [*range(1, 50), 51],
    "AB938": [*range(1, 11), *range(16, 56)],
    "AB939": [*range(1, 51)],
    "AB940": [*range(1, 51)],
    "AB941": [*range(1, 40), *range(41, 52)],
    "AB947": [*range(1, 39)],
}


def trial_of(person: str, number: int) -> Trial:
    return Trial(person, f"trial_{number:02}", (f"resources/BLISS_*inference/{person}_Trial_{number:03}.csv",))


def prepare(trial: Trial, files: list[bytes]) -> Recording:
    columns = named_columns(lines_of(files[0]), [*CHANNELS, "phase"], ",")
    kept = {name: values[::SOURCE_RATE_HZ // RATE_HZ] for name, values in columns.items()}
    return {
        "time": times(len(kept["phase"]), RATE_HZ),
        **{name.lower(): cells(kept[name]) for name in CHANNELS},
        "label": ["swing" if phase >= FIRST_SWING_PHASE else STANCE_PHASES.get(phase, "") for phase in kept["phase"]],
    }


SET = RealSet(
    name="bliss",
    credit="BLISS, with its authors' labels, as published in SamMans/PHRASE.",
    url="https://github.com/SamMans/PHRASE",
    commit="a7ae1767ac017ef8cefad671cf40358867d9b3a5",
    trials=[trial_of(person, number) for person, numbers in TRIAL_NUMBERS.items() for number in numbers],
    prepare=prepare,
    checksum="fb73e78685543b18e7ad27f66d1e74d7edbbf39f709d2b44b437405bd9a90a55",
)
