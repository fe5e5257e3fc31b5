"""What defines a set: its source, its trials, and the function that turns a trial's files into a recording."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import groupby


class SetError(Exception):
    """A failure whose message tells the user its cause."""


@dataclass(frozen=True)
class Trial:
    person: str
    name: str
    # One for each file that it is made from: a path in the repository, where * stands for part of a name.
    patterns: tuple[str, ...]

    @property
    def path(self) -> str:
        return f"{self.person}/{self.name}.csv.gz"


# Each column's cells, as they are to be written.
Recording = dict[str, list[str]]


@dataclass(frozen=True)
class RealSet:
    name: str
    credit: str
    url: str
    commit: str
    # The sources have more people. They are left out, so that no setting is ever chosen on them.
    trials: Sequence[Trial]
    # Takes the contents of a trial's files. It raises ValueError if they are damaged.
    prepare: Callable[[Trial, list[bytes]], Recording]
    # That of the recordings which the manual's figures were measured on; see set_folder.checksum.
    checksum: str

    def people(self) -> dict[str, list[Trial]]:
        return {person: list(trials) for person, trials in groupby(self.trials, lambda trial: trial.person)}


def cells(values: Sequence[float], form: str = ".7g") -> list[str]:
    return [format(value, form) for value in values]


def times(rows: int, rate_hz: float, form: str = ".7g") -> list[str]:
    return cells([row / rate_hz for row in range(rows)], form)
