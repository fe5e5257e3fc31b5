"""The .NET library's recogniser, for a control loop."""

from __future__ import annotations

import ctypes
import json
import math
import os
import struct
import weakref
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, NoReturn

from ._errors import LocomodeError
from ._frames import PathLike
from ._runtime import runtime

# The numbers that every model answers with, before those of its further outputs.
_FIXED_ANSWERS = 7


class OutputDecision(NamedTuple):
    """The decision for a further column of labels."""

    label: str
    confidence: float


class Decision(NamedTuple):
    """What a model makes of one sample. Act on it only if `status` is "ok"; otherwise `reason` says why not."""

    label: str
    confidence: float
    status: str
    reason: str
    cycle: float
    stride_rate_hz: float
    transition: str | None
    outputs: dict[str, OutputDecision]
    targets: dict[str, float]


class Recognizer:
    """Runs a model over one stream of samples. It keeps that stream's history, so each stream needs its own."""

    def __init__(self, model: PathLike) -> None:
        self._runtime = runtime()
        address = self._runtime.open(os.fsencode(model))
        description = json.loads(ctypes.string_at(address))
        self._runtime.free_text(address)
        if "error" in description:
            raise LocomodeError(description["error"])
        self._handle: int = description["handle"]
        weakref.finalize(self, self._runtime.close, self._handle).atexit = False

        self.channels: tuple[str, ...] = tuple(description["channels"])
        self.labels: tuple[str, ...] = tuple(description["labels"])
        self.outputs: dict[str, list[str]] = description["outputs"]
        self.targets: tuple[str, ...] = tuple(description["targets"])
        self.sample_rate_hz = float(description["sample_rate_hz"])
        self._statuses: list[str] = description["statuses"]
        self._reasons: list[str] = description["reasons"]
        self._transitions: list[str | None] = [*description["transitions"], None]
        self._input_form = struct.Struct(f"{1 + len(self.channels)}d")
        self._bands_start = _FIXED_ANSWERS + 2 * len(self.outputs) + len(self.targets)
        self._answer_form = struct.Struct(f"{self._bands_start}d")
        self._input = (ctypes.c_double * (1 + len(self.channels)))()
        self._answer = (ctypes.c_double * description["answers"])()
        self.reset()

    def step(self, time_s: float, sample: Iterable[float] | Mapping[str, float]) -> Decision:
        """Decides on the next sample: the values in the order of `channels`, or by name, with NaN for a missing one.

        Bad input never raises. It gives the status "fault".
        """
        count = self._write(time_s, sample)
        self._runtime.step(self._handle, self._input, count, self._answer)
        answers = self._answer_form.unpack_from(self._answer)
        label, confidence, status, reason, cycle, stride_rate_hz, transition, *further = answers
        rest = iter(further)
        return Decision(
            self.labels[int(label)],
            confidence,
            self._statuses[int(status)],
            self._reasons[int(reason)],
            cycle,
            stride_rate_hz,
            self._transitions[int(transition)],
            {name: OutputDecision(labels[int(next(rest))], next(rest)) for name, labels in self.outputs.items()},
            dict(zip(self.targets, rest)),
        )

    @property
    def bands(self) -> dict[str, tuple[float, float]]:
        """For each target of the last step, the range that holds the truth on 90% of a new person's samples."""
        ends = self._answer[self._bands_start:]
        return dict(zip(self.targets, zip(ends[::2], ends[1::2])))

    @property
    def probabilities(self) -> dict[str, float]:
        """For each label of the last step. They are all alike when the decision has no confidence."""
        return dict(zip(self.labels, self._answer[self._bands_start + 2 * len(self.targets):]))

    def reset(self) -> None:
        """Forgets every sample seen."""
        # A step with no sample leaves the bands and probabilities of a model that knows nothing.
        self._runtime.reset(self._handle)
        self._runtime.step(self._handle, self._input, 0, self._answer)
        self._runtime.reset(self._handle)

    def __reduce__(self) -> NoReturn:
        raise TypeError("A Recognizer cannot be copied or pickled. Make another from the model's path.")

    def _write(self, time_s: float, sample: Any) -> int:
        """Returns how many values were written: none, which is a fault, unless there is a number for each channel."""
        try:
            if hasattr(sample, "keys"):
                sample = [sample.get(channel, math.nan) for channel in self.channels]
            self._input_form.pack_into(self._input, 0, time_s, *sample)
        except (struct.error, TypeError, OverflowError):
            self._input[0] = time_s if isinstance(time_s, float) else math.nan
            return 0
        return len(self.channels)
