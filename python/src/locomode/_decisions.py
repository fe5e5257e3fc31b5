"""Frames of decisions, to the folder in which the tool looks for them."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ._errors import LocomodeError
from ._frames import Data, as_csv, listed
from ._tool import run


def lay_out(decisions: Any, data: Data, options: Mapping[str, Any], scratch: Path) -> Path:
    """Pairs each person's frames with their recordings, in the order in which `read` gives those."""
    reading = {name: value for name, value in options.items() if name not in ("report", "json")}
    index = json.loads(run("read", None, data, {**reading, "out": scratch / "frames"}, warns=False))
    counts = Counter(index["people"])
    if isinstance(decisions, Mapping):
        given = {str(person): listed(frames) for person, frames in decisions.items()}
    elif len(counts) == 1:
        given = {index["people"][0]: listed(decisions)}
    else:
        raise TypeError("The recordings are of several people, so give a dict of each one's decisions.")
    for person, count in counts.items():
        if len(given.get(person, [])) != count:
            raise LocomodeError(
                f"{person} has {count} recordings, and there are decisions on {len(given.get(person, []))}."
            )

    folder = scratch / "decisions"
    for person, name in zip(index["people"], index["decision_files"]):
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        text = as_csv(given[person].pop(0))

        # The trials of one file follow each other under one header.
        with path.open("ab") as file:
            file.write(text.partition(b"\n")[2] if file.tell() else text)
    return folder
