"""Puts a user's own model through the tool's folds, and checks that it does not look ahead."""

from __future__ import annotations

import copy
import inspect
import re
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from ._errors import LocomodeError
from ._frames import is_frame
from ._reading import People, Recordings

if TYPE_CHECKING:
    import pandas

# Of a column's deviation. Sums over a batch of another size round differently.
TOLERANCE = 1e-3


class OwnModel(Protocol):
    """What `crossval` takes beside the names of methods. A `name`, if it has one, is used in the results."""

    def fit(self, people: People) -> Any:
        """Learns from each person's frames, which have the time, the channels and the outputs."""

    def predict(self, frame: pandas.DataFrame) -> Any:
        """Decides on each row of a frame of the time and the channels: a frame of outputs, or the first of them."""


def names_of(methods: Sequence[Any]) -> list[str]:
    """A name for each that no other has, and that will do for a folder."""
    taken = {method.lower() for method in methods if isinstance(method, str)}
    return [method if isinstance(method, str) else new_name(method, taken) for method in methods]


def new_name(model: Any, taken: set[str]) -> str:
    if isinstance(model, type):
        raise TypeError(f"A method of your own is an object, not a class: give {model.__name__}().")
    if not all(callable(getattr(model, method, None)) for method in ("fit", "predict")):
        raise TypeError(f"A method is a name, or an object with fit(people) and predict(frame), not {model!r}.")
    if "y" in inspect.signature(model.fit).parameters:
        raise TypeError(
            f"{type(model).__name__} has fit(X, y), and a method needs fit(people). Wrap it in a class that makes "
            "features from frames, as examples/scikit_learn_model.py does."
        )
    given = getattr(model, "name", None)
    stem = re.sub(r"[^\w+-]", "_", given if isinstance(given, str) and given else type(model).__name__)
    names = [stem, *(f"{stem}_{number}" for number in range(2, len(taken) + 3))]
    name = next(name for name in names if name.lower() not in taken)
    taken.add(name.lower())
    return name


class OwnRun:
    """One model's way through the folds. Its decisions go in a folder that has its name."""

    def __init__(self, model: OwnModel, recordings: Recordings, folder: Path) -> None:
        self.model = model
        self.recordings = recordings
        self.folder = folder
        self.training_s: list[float] = []
        self.warning: str | None = None

    def run_fold(self, scored: list[str]) -> None:
        # A model that went on from the last fold would have learned from the people whom this one scores.
        try:
            model = copy.deepcopy(self.model)
        except Exception as cause:
            raise TypeError(
                f"{self.folder.name} cannot be copied, and each fold needs a model that has learned nothing. "
                "Make what cannot be copied inside fit."
            ) from cause

        people = self.recordings.of(sorted(set(self.recordings.people) - set(scored)))
        start = time.perf_counter()
        model.fit(people)
        self.training_s.append(time.perf_counter() - start)
        numbers = self.recordings.numbers_of(scored)
        for number in numbers:
            decisions = self.decide(model, number)
            decisions.to_csv(self.folder / f"{number}.csv", index=False)

            # A model that looks ahead does so everywhere, and predicting again takes time.
            if self.warning is None and number in (numbers[0], numbers[-1]):
                self.check_causal(lambda rows: self.decide(model, number, rows), decisions, number)

    def decide(self, model: OwnModel, number: int, rows: int | None = None) -> pandas.DataFrame:
        import pandas

        frame = self.recordings.without_answers(number).iloc[:rows].copy()
        times_s = frame["time"].to_numpy(copy=True)
        answer = model.predict(frame)
        if not (is_frame(answer) or isinstance(answer, Mapping)):
            answer = {self.first_output(answer): pandas.DataFrame(answer).iloc[:, 0]}
        decisions = pandas.DataFrame(answer).reset_index(drop=True)
        if "time" in decisions:
            return decisions
        if len(decisions) != len(times_s):
            raise LocomodeError(
                f"{self.folder.name} gave {len(decisions)} decisions for the {len(times_s)} rows of "
                f"{self.recordings.places[number]}. Give one for each row, also before a first window is full."
            )
        decisions.insert(0, "time", times_s)
        return decisions

    def first_output(self, answer: Any) -> str:
        import numpy

        if numpy.shape(answer)[1:] not in ((), (1,)) or numpy.ndim(answer) == 0:
            raise LocomodeError(
                f"{self.folder.name}.predict must return a decision for each row, or a frame with some of the columns "
                f"{', '.join(self.recordings.outputs)}. It returned something of the shape {numpy.shape(answer)}."
            )
        name = getattr(answer, "name", None)
        return str(name) if name in self.recordings.outputs else self.recordings.outputs[0]

    def check_causal(self, decide: Callable[[int], pandas.DataFrame], whole: pandas.DataFrame, number: int) -> None:
        if len(whole) != len(self.recordings.frames[number]):
            return  # Scoring says which rows are missing.
        for rows in cuts(whole):
            changed = rows_changed(whole.iloc[:rows], decide(rows))
            if changed:
                self.warning = (
                    f"{self.folder.name} looks ahead, so its scores overstate what a device will do: with "
                    f"{self.recordings.places[number]} cut short at {whole['time'].iloc[rows - 1]:g} s, {changed} of "
                    "its earlier decisions changed. A centred window or filter does that, as does scaling by the "
                    "whole recording, or a predict that is random or keeps state between calls"
                )
                return


def cuts(decisions: pandas.DataFrame) -> list[int]:
    """How many rows to keep. A short look ahead shows only where a label changes, so some cuts are at changes."""
    rows = len(decisions)
    labels = [name for name in decisions if name == "label" or decisions[name].dtype.kind not in "fiu"]
    texts = decisions[labels].astype(str)
    changes = [row for row in decisions.index[(texts != texts.shift()).any(axis=1)] if row > rows // 4]
    chosen = changes[:: 1 + len(changes) // 3]
    return sorted({rows // 2, *chosen, *(row + 1 for row in chosen)} - {0, rows})


def rows_changed(before: pandas.DataFrame, after: pandas.DataFrame) -> int:
    if before.shape != after.shape or set(before) != set(after):
        return len(before)
    changed = before["time"].isna()
    for name in before:
        one, other = before[name], after[name]
        if one.dtype.kind == "f" and other.dtype.kind == "f":
            tolerance = TOLERANCE * (one.std(ddof=0) + TOLERANCE * one.abs().max())
            changed |= ((one - other).abs() > tolerance) | (one.isna() != other.isna())
        else:
            changed |= one.astype(str) != other.astype(str)
    return int(changed.sum())
