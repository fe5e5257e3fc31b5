"""The recordings that the tool has read and written to a folder, as frames."""

from __future__ import annotations

import importlib.util
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._frames import without_formula_guard

if TYPE_CHECKING:
    import pandas

People = dict[str, list["pandas.DataFrame"]]


def need_pandas(function: str) -> None:
    if importlib.util.find_spec("pandas") is None:
        raise ModuleNotFoundError(f"{function} works with pandas frames. Install pandas.", name="pandas")


@dataclass
class Recordings:
    """The lists `people` and `places` have an entry for each recording, and the others name the columns."""

    frames: list[pandas.DataFrame]
    people: list[str]
    places: list[str]
    channels: list[str]
    outputs: list[str]

    @staticmethod
    def load(folder: Path, index: dict[str, Any]) -> Recordings:
        columns = ["time", *index["channels"], *index["outputs"]]
        frames = [load_frame(folder / f"{at}.csv", columns, index["labels"]) for at in range(len(index["people"]))]
        return Recordings(frames, index["people"], index["places"], index["channels"], index["outputs"])

    def of(self, people: Iterable[str]) -> People:
        """Copies, so that what one fold's model does to them reaches no other."""
        return {person: [self.frames[at].copy() for at in self.numbers_of([person])] for person in people}

    def numbers_of(self, people: list[str]) -> list[int]:
        return [at for at, person in enumerate(self.people) if person in people]

    def without_answers(self, number: int) -> pandas.DataFrame:
        return self.frames[number][["time", *self.channels]].copy()


def load_frame(path: Path, columns: list[str], labels: list[str]) -> pandas.DataFrame:
    import pandas

    # Read as they are, a label such as 1 or NA would turn into a number.
    kinds = {name: str if name in labels else float for name in columns}
    frame = pandas.read_csv(path, header=0, names=columns, dtype=kinds, keep_default_na=False, na_values=[""])
    for name in labels:
        frame[name] = frame[name].map({cell: without_formula_guard(cell) for cell in frame[name].dropna().unique()})
    return frame
