"""A prepared set on the disk: writing it, checking it, and putting it in place without losing anything."""

from __future__ import annotations

import gzip
import hashlib
import json
import zlib
from pathlib import Path

from .definition import RealSet, Recording, SetError


def write_recording(path: Path, recording: Recording) -> None:
    rows = [list(recording), *zip(*recording.values())]
    text = "".join(",".join(row) + "\n" for row in rows)
    path.parent.mkdir(parents=True, exist_ok=True)

    # With no date in it, a file is the same from run to run.
    path.write_bytes(gzip.compress(text.encode(), compresslevel=6, mtime=0))


def text_of(path: Path) -> bytes | None:
    """None if it is missing or damaged."""
    try:
        return gzip.decompress(path.read_bytes())
    except (OSError, EOFError, zlib.error):
        return None


def checksum(real_set: RealSet, folder: Path) -> str | None:
    """Of the trials' uncompressed text, in order; None if one cannot be read. Other files do not count."""
    digest = hashlib.sha256()
    for trial in real_set.trials:
        text = text_of(folder / trial.path)
        if text is None:
            return None
        digest.update(text)
    return digest.hexdigest()


def check_replaceable(real_set: RealSet, folder: Path, new: Path | None = None) -> None:
    """Refuses a folder that holds anything but the set's trials, or, given `new`, anything that is not there too."""
    if folder.is_symlink() or (folder.exists() and not folder.is_dir()):
        raise SetError(f"{folder} is in the way. Move it, or give another --out.")

    trials = {trial.path for trial in real_set.trials}
    people = real_set.people()
    for path in sorted(folder.rglob("*")):
        inner = path.relative_to(folder).as_posix()
        if path.is_dir():
            is_own = inner in people
        else:
            is_own = inner in trials and (new is None or is_same(path, new / inner))
        if path.is_symlink() or not is_own:
            raise SetError(f"{folder} already holds {inner}, which would be lost. Move it, or give another --out.")


def is_same(one: Path, other: Path) -> bool:
    text = text_of(one)
    return text is not None and text == text_of(other)


def put_in_place(real_set: RealSet, new: Path, folder: Path) -> None:
    """What was there is moved beside `new`, to be removed along with the scratch folder."""
    check_replaceable(real_set, folder, new)
    old = new.with_name("replaced")
    try:
        if folder.exists():
            folder.rename(old)
        new.rename(folder)
    finally:
        if old.exists() and not folder.exists():
            old.rename(folder)


def add_credit(real_set: RealSet, out: Path, scratch: Path) -> None:
    # Locomode's search of a folder passes over this ending without a warning. It lies outside the set's folder, so
    # that SET/* is still the people.
    path = out / f"{real_set.name}.notes.yaml"
    if not path.exists():
        notes = {"credit": real_set.credit, "source": real_set.url, "commit": real_set.commit}
        draft = scratch / path.name
        draft.write_text("".join(f"{key}: {json.dumps(value)}\n" for key, value in notes.items()), encoding="utf-8")
        draft.rename(path)
