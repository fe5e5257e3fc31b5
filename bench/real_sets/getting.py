"""Gets one set: finds its files in the source, prepares them in a scratch folder, and then puts the whole in place."""

from __future__ import annotations

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from . import set_folder
from .definition import RealSet, Recording, SetError, Trial
from .sources import Checkout, GitCommit, Source

LFS_POINTER = b"version https://git-lfs"


def get(real_set: RealSet, out: Path, checkout: Path | None = None) -> None:
    print(f"{real_set.name}: {real_set.credit}\n  From {real_set.url}, commit {real_set.commit}", flush=True)
    folder = out / real_set.name
    is_there = set_folder.checksum(real_set, folder) == real_set.checksum
    if not is_there:
        set_folder.check_replaceable(real_set, folder)

    # Inside `out`, so that moving the set into place is one rename.
    out.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=f".{real_set.name}-", dir=out) as name:
        scratch = Path(name)
        outcome = "is already complete" if is_there else make(real_set, folder, scratch, checkout)
        set_folder.add_credit(real_set, out, scratch)
    print(f"{folder} {outcome}.", flush=True)


def make(real_set: RealSet, folder: Path, scratch: Path, checkout: Path | None) -> str:
    source: Source
    if checkout is None:
        tell("  fetching the list of files")
        source = GitCommit(real_set.url, real_set.commit, scratch / "git")
    else:
        source = Checkout(checkout)

    found = find_trials(real_set, source)
    missing = [trial for trial in real_set.trials if trial not in found]
    if missing and (checkout is None or not found):
        lacking = next(pattern for pattern in missing[0].patterns if not source.find(pattern))
        raise SetError(
            f"{checkout or real_set.url} lacks {len(missing)} of the {len(real_set.trials)} trials of "
            f"{real_set.name}. The first file that is missing is {lacking}."
        )

    new = scratch / "new"
    prepare_all(real_set, found, source, new)
    is_as_measured = set_folder.checksum(real_set, new) == real_set.checksum
    set_folder.put_in_place(real_set, new, folder)
    if missing:
        tell(f"warning: {checkout} lacks these trials, so scores will differ from the manual's:")
        tell_missing(real_set, missing)
    elif not is_as_measured:
        tell(f"warning: {folder} is not exactly what the manual's figures were measured on: its checksum differs.")
    verdict = ", exactly as the manual's figures were measured on" if is_as_measured else ""
    return f"has {len(found)} of the {len(real_set.trials)} trials{verdict}"


def find_trials(real_set: RealSet, source: Source) -> dict[Trial, list[str]]:
    """The paths of each trial that has all of its files."""
    found = {}
    for trial in real_set.trials:
        fitting = [source.find(pattern) for pattern in trial.patterns]
        if all(fitting):
            found[trial] = [paths[0] for paths in fitting]
    return found


def prepare_all(real_set: RealSet, found: dict[Trial, list[str]], source: Source, folder: Path) -> None:
    people = list(dict.fromkeys(trial.person for trial in found))
    for number, person in enumerate(people, 1):
        tell(f"  person {number} of {len(people)}: {person}")
        trials = [trial for trial in found if trial.person == person]
        contents = source.read([path for trial in trials for path in found[trial]])
        for trial in trials:
            files = {path: contents[path] for path in found[trial]}
            set_folder.write_recording(folder / trial.path, prepare(real_set, trial, files))


def prepare(real_set: RealSet, trial: Trial, files: dict[str, bytes]) -> Recording:
    for path, contents in files.items():
        if contents.startswith(LFS_POINTER):
            raise SetError(f"{path} is only a pointer. Clone {real_set.url} with Git LFS, and give it as --checkout.")
    try:
        return real_set.prepare(trial, list(files.values()))
    except ValueError as damage:
        raise SetError(f"{' or '.join(files)} is damaged: {damage}.") from None


def tell_missing(real_set: RealSet, missing: list[Trial]) -> None:
    absent = []
    for person, trials in real_set.people().items():
        names = [trial.name for trial in trials if trial in missing]
        if len(names) == len(trials):
            absent.append(person)
        elif names:
            tell(f"  of {person}: {', '.join(names)}")
    if absent:
        tell(f"  all of {', '.join(absent)}")


def tell(message: str) -> None:
    print(message, file=sys.stderr, flush=True)
