"""Runs an exported Locomode model from Python. Build the library beside this file first, as lm_shared.c says.

    recognizer = Recognizer()
    decision = recognizer.step(sample)  # RATE_HZ times a second, with the values of CHANNELS in order
    print(LABELS[decision.label], STATUSES[decision.status], REASONS[recognizer.reason])

For opensourceleg, give CompiledController the library "lm_shared" with the functions "lm_osl_step", "lm_osl_init" and
"lm_osl_cleanup", then call define_inputs(INPUTS) and define_outputs(OUTPUTS).
"""

import ctypes
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

MODEL: dict[str, Any] = json.loads(r"""$MODEL""")
CHANNELS: list[str] = MODEL["channels"]
LABELS: list[str] = MODEL["labels"]
TRANSITIONS: list[str] = MODEL["transitions"]
RATE_HZ: float = MODEL["rate_hz"]
STATUSES = ["ok", "warmup", "unsure", "fault"]
REASONS: list[str] = MODEL["reasons"]
OUTPUT_LABELS: dict[str, list[str]] = MODEL["outputs"]
TARGETS: list[str] = MODEL["targets"]

INPUTS: list[tuple[str, Any]] = [(field, ctypes.c_double) for field in MODEL["fields"]]
OUTPUTS: list[tuple[str, Any]] = [
    ("label", ctypes.c_int),
    ("confidence", ctypes.c_float),
    ("status", ctypes.c_int),
    ("cycle", ctypes.c_float),
]
if TRANSITIONS:
    OUTPUTS.append(("transition", ctypes.c_int))
OUTPUTS += [(field, ctypes.c_int) for field in MODEL["output_fields"]]
OUTPUTS += [(f"{field}_confidence", ctypes.c_float) for field in MODEL["output_fields"]]
OUTPUTS += [(field, ctypes.c_float) for field in MODEL["target_fields"]]
if MODEL["has_stride_rate"]:
    OUTPUTS.append(("stride_rate_hz", ctypes.c_float))


class Decision(ctypes.Structure):
    _fields_ = OUTPUTS


class Recognizer:
    """The history of one stream of samples."""

    def __init__(self, library: Path = Path(__file__).resolve().with_name("lm_shared.so")) -> None:
        self._library = ctypes.CDLL(str(library))
        self._library.lm_state_size.restype = ctypes.c_ulong
        self._state = (ctypes.c_double * (self._library.lm_state_size() // 8 + 1))()
        self.reset()

    def reset(self) -> None:
        self._library.lm_init(self._state)

    @property
    def reason(self) -> int:
        """Why the last decision was not ok: an index into REASONS."""
        return int(self._library.lm_reason(self._state))

    @property
    def probabilities(self) -> list[float]:
        """The last decision's, for each of LABELS."""
        values = (ctypes.c_float * len(LABELS))()
        self._library.lm_probabilities(self._state, values)
        return list(values)

    @property
    def bands(self) -> list[tuple[float, float]]:
        """The last decision's low and high end, for each of TARGETS."""
        lows = (ctypes.c_float * len(TARGETS))()
        highs = (ctypes.c_float * len(TARGETS))()
        self._library.lm_bands(self._state, lows, highs)
        return list(zip(lows, highs))

    def step(self, sample: Sequence[float]) -> Decision:
        """Decides on the next sample. A missing value is float("nan")."""
        if len(sample) != len(CHANNELS):
            raise ValueError(f"a sample is {len(CHANNELS)} values, not {len(sample)}")
        decision = Decision()
        self._library.lm_step(self._state, (ctypes.c_float * len(sample))(*sample), ctypes.byref(decision))
        return decision
