"""Labels one leg's gait phases from the vertical force under both feet, sampled at 100 Hz."""

from collections.abc import Sequence
from itertools import groupby

CONTACT_N = 50
# Force that crosses the threshold for under 100 ms is noise or a scuff.
SHORTEST_SPELL_ROWS = 10
# Anything of 2.5 s or more holds a pause.
LONGEST_STRIDE_ROWS = 249

PHASES = ("loading", "single_support", "pre_swing", "swing")


def phases_from_force(own_n: Sequence[float], other_n: Sequence[float]) -> list[str]:
    """A label for each row; it is empty outside strides that have all four phases, in order."""
    own = contacts(own_n)
    other = contacts(other_n)
    strikes = [row for row in range(1, len(own)) if own[row] and not own[row - 1]]
    labels = [""] * len(own)
    for start, end in zip(strikes, strikes[1:]):
        stride = stride_phases(own[start:end], other[start:end])
        if len(stride) <= LONGEST_STRIDE_ROWS and tuple(phase for phase, _ in groupby(stride)) == PHASES:
            labels[start:end] = stride
    return labels


def contacts(force_n: Sequence[float]) -> list[bool]:
    down = [force > CONTACT_N for force in force_n]
    return without_short_spells(without_short_spells(down, of=False), of=True)


def without_short_spells(down: list[bool], of: bool) -> list[bool]:
    result: list[bool] = []
    for state, spell in groupby(down):
        rows = len(list(spell))
        result += [not of if state == of and rows < SHORTEST_SPELL_ROWS else state] * rows
    return result


def stride_phases(own: list[bool], other: list[bool]) -> list[str]:
    phases = []
    other_has_lifted = False
    for own_down, other_down in zip(own, other):
        other_has_lifted = other_has_lifted or not other_down
        if not own_down:
            phases.append("swing")
        elif not other_down:
            phases.append("single_support")
        else:
            phases.append("pre_swing" if other_has_lifted else "loading")
    return phases
