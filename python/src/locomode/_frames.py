"""Frames to the files that the tool reads, and its decisions back to a frame."""

from __future__ import annotations

import io
import os
import re
import zlib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Union

if TYPE_CHECKING:
    import pandas

PathLike = Union[str, "os.PathLike[str]"]
Recording = Union[PathLike, "pandas.DataFrame"]
Frames = Union["pandas.DataFrame", Iterable["pandas.DataFrame"]]
Data = Union[Recording, Iterable[Recording], Mapping[Any, Frames]]

TEXT_COLUMNS = ("label", "status", "reason", "transition")
OTHER_UNIT = re.compile(r"(?i)(?:^|[\W_])(?:[mnuµμ]s|min|milli|micro|nano)")


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def is_frame(value: object) -> bool:
    return hasattr(value, "to_csv") and hasattr(value, "columns")


def as_paths(data: Data, folder: Path) -> list[str]:
    """Paths stay as they are, and frames are written under the folder."""
    if isinstance(data, Mapping):
        if any(is_path(frames) for frames in data.values()):
            raise TypeError("A dict holds each person's frames. For files, give a list of the people's folders.")
        return [path for person, frames in data.items() for path in write_trials(listed(frames), folder, str(person))]
    items = listed(data)
    frames = [item for item in items if not is_path(item)]
    return [os.fspath(item) for item in items if is_path(item)] + write_trials(frames, folder, None)


def rereadable(data: Data) -> Data:
    """The same with lists in place of any iterators, which one reading would use up."""
    return {person: listed(frames) for person, frames in data.items()} if isinstance(data, Mapping) else listed(data)


def listed(data: Any) -> list[Any]:
    return list(data) if isinstance(data, Iterable) and not (is_path(data) or is_frame(data)) else [data]


def write_trials(frames: list[Any], folder: Path, person: str | None) -> list[str]:
    if person is not None and (person in ("", ".", "..") or "/" in person or os.sep in person):
        raise ValueError(f"{person!r} cannot name a person: it must do as a folder's name.")
    paths = []
    for number, frame in enumerate(frames, start=1):
        text = as_csv(frame)

        # Named by content, so that other frames are not taken for a person whom the model was trained on.
        person = person or f"frame-{zlib.crc32(text):08x}"
        path = folder / person / f"trial{number}.csv"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text)
        paths.append(str(path))
    return paths


def as_csv(frame: Any) -> bytes:
    if not is_frame(frame):
        raise TypeError(f"Data is paths, frames, or a dict of each person's frames, not {type(frame).__name__}.")
    index = frame.index
    if index.name is None and index.dtype.kind in "mM" and "time" not in frame.columns:
        frame = frame.rename_axis("time")

    # An index with no name only numbers the rows.
    kept = [name for name in frame.index.names if name is not None and name not in frame.columns]
    frame = frame.reset_index(kept) if kept else frame.copy(deep=False)
    for name, kind in frame.dtypes.items():
        if kind.kind == "m":
            frame[name] = frame[name].dt.total_seconds()

            # Of the units in a name the last counts, and these are now seconds.
            if OTHER_UNIT.search(str(name)):
                frame = frame.rename(columns={name: f"{name}_s"})
    text: str = frame.to_csv(index=False)
    return text.encode()


def read_decisions(text: str, recording: Any) -> pandas.DataFrame:
    import pandas

    columns = list(pandas.read_csv(io.StringIO(text), nrows=0).columns)
    labels = [name for name in columns if name in TEXT_COLUMNS or f"{name}_confidence" in columns]

    # Read as they are, a label such as 1 or NA would turn into a number.
    decisions = pandas.read_csv(io.StringIO(text), converters=dict.fromkeys(labels, without_formula_guard))
    if is_frame(recording) and len(recording) == len(decisions):
        decisions.index = recording.index
    return decisions


def without_formula_guard(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and cell.lstrip("'").startswith(("=", "+", "-", "@")) else cell
