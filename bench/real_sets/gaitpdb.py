"""Eight pressure cells under the left foot, of people with Parkinson's disease (SiPt) and controls (SiCo)."""

from .definition import RealSet, Recording, Trial, cells, times
from .phases import phases_from_force
from .text_table import lines_of, numbered_columns

RATE_HZ = 100

# From 0: the time, the left cells, the right cells, and each foot's total force.
COLUMNS = 19
LEFT_CELLS = range(1, 9)
LEFT_TOTAL = 17
RIGHT_TOTAL = 18

CONTROLS = (3, 4, 6, 7, 9, 10, 12, 13, 15, 16, 18, 19, 21, 22, 24, 25, 27, 28, 30)
PATIENTS = (2, 5, 7, 9, 10, 13, 14, 16, 17, 19, 20, 22, 23, 25, 27, 29, 30, 32, 33, 35, 36, 38, 39)
PEOPLE = [f"SiCo{number:02}" for number in CONTROLS] + [f"SiPt{number:02}" for number in PATIENTS]


def prepare(trial: Trial, files: list[bytes]) -> Recording:
    columns = numbered_columns(lines_of(files[0]), COLUMNS)
    return {
        "time": times(len(columns[0]), RATE_HZ),
        **{f"left_{cell}": cells(columns[cell]) for cell in LEFT_CELLS},
        "label": phases_from_force(columns[LEFT_TOTAL], columns[RIGHT_TOTAL]),
    }


SET = RealSet(
    name="gaitpdb",
    credit="PhysioNet's Gait in Parkinson's Disease, by Hausdorff et al. The phases are computed here from its forces.",
    url="https://github.com/WoDeTianK/gait-in-parkinsons-disease",
    commit="7e31ae8858ee75eee7c9e41c3ea82eabd9e89c70",
    trials=[Trial(person, f"{person}_01", (f"Original data/{person}_01.txt",)) for person in PEOPLE],
    prepare=prepare,
    checksum="dd967b7213ef6730cb82d299f26807a6ad6164791a5014646a89c6155fa1092f",
)
