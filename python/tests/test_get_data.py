"""bench/get_data.py, on simulated files in a local git repository, and on samples of the real sources."""

import errno
import gzip
import hashlib
import importlib
import os
import signal
import struct
import subprocess
import sys
import time
from dataclasses import replace

import pytest
from conftest import REPOSITORY, need_program, real_files, run

BENCH = REPOSITORY / "bench"
sys.path.insert(0, str(BENCH))
get_data = importlib.import_module("get_data")
npy, phases, set_folder = (importlib.import_module(f"real_sets.{name}") for name in ("npy", "phases", "set_folder"))
SETS = dict(get_data.SETS)

# A simulated stride of 100 rows: each foot is down for 60, and the right follows the left by half a stride.
STRIDE = ["loading"] * 10 + ["single_support"] * 40 + ["pre_swing"] * 10 + ["swing"] * 40
LEFT_N = [600 * (row % 100 < 60) for row in range(350)]
RIGHT_N = [600 * ((row + 50) % 100 < 60) for row in range(350)]
LABELS = [""] * 100 + STRIDE * 2 + [""] * 50
TRIALS = ["SiCo03/SiCo03_01.csv.gz", "SiCo04/SiCo04_01.csv.gz"]


def simulated_insoles(mark):
    rows = ([row / 100, *range(mark, mark + 16), LEFT_N[row], RIGHT_N[row]] for row in range(350))
    return "".join("\t".join(map(str, row)) + "\r\n" for row in rows).encode()


def prepared(mark):
    rows = ([f"{row / 100:g}", *range(mark, mark + 8), label] for row, label in enumerate(LABELS))
    header = ["time", *(f"left_{cell}" for cell in range(1, 9)), "label"]
    return "".join(",".join(map(str, row)) + "\n" for row in [header, *rows]).encode()


def git(folder, *words):
    return run("git", "-C", folder, "-c", "user.name=test", "-c", "user.email=test@example.invalid", *words).decode()


def commit_all(folder):
    git(folder, "add", ".")
    git(folder, "commit", "--quiet", "--message", "Simulated files")
    return git(folder, "rev-parse", "HEAD").strip()


def change_set(monkeypatch, **changes):
    monkeypatch.setitem(get_data.SETS, "gaitpdb", replace(get_data.SETS["gaitpdb"], **changes))


def get(out, *flags):
    return get_data.main(["gaitpdb", "--out", str(out), *map(str, flags)])


def files_in(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def source(tmp_path, monkeypatch):
    """Stands in for gaitpdb's repository. The set is cut down to two people; SiCo01 is one who is left out."""
    need_program("git")
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    monkeypatch.setenv("GIT_ALLOW_PROTOCOL", "file")
    folder = tmp_path / "source"
    (folder / "Original data").mkdir(parents=True)
    for mark in (1, 3, 4):
        (folder / "Original data" / f"SiCo0{mark}_01.txt").write_bytes(simulated_insoles(mark))
    git(folder, "init", "--quiet")
    git(folder, "config", "uploadpack.allowFilter", "true")
    checksum = hashlib.sha256(prepared(3) + prepared(4)).hexdigest()
    trials = SETS["gaitpdb"].trials[:2]
    change_set(monkeypatch, url=folder.as_uri(), commit=commit_all(folder), trials=trials, checksum=checksum)
    return folder


def test_the_pinned_commit_is_fetched_prepared_and_credited(source, out, capsys):
    (source / "Original data" / "SiCo03_01.txt").write_bytes(simulated_insoles(9))
    commit_all(source)

    assert get(out) == 0

    said = capsys.readouterr()
    files = files_in(out / "gaitpdb")
    assert {path: gzip.decompress(files[path]) for path in files} == {TRIALS[0]: prepared(3), TRIALS[1]: prepared(4)}
    assert sorted(os.listdir(out)) == ["gaitpdb", "gaitpdb.notes.yaml"]
    assert "Hausdorff" in said.out and "Hausdorff" in (out / "gaitpdb.notes.yaml").read_text()
    assert "exactly as the manual's" in said.out
    assert "person 2 of 2" in said.err and "warning" not in said.err


def test_only_the_files_that_are_needed_are_fetched(source, out):
    # The source cannot send a file that it has lost.
    blob = git(source, "rev-parse", "HEAD:Original data/SiCo01_01.txt").strip()
    (source / ".git" / "objects" / blob[:2] / blob[2:]).unlink()

    assert get(out) == 0


def test_a_second_run_needs_no_source_and_keeps_what_the_user_added(source, out, capsys):
    assert get(out) == 0
    (out / "gaitpdb" / "locomode.yaml").write_text("rate: 100")
    before = files_in(out)
    source.rename(source.with_name("gone"))

    assert get(out) == 0

    assert files_in(out) == before
    assert "already complete" in capsys.readouterr().out


def test_a_checkout_gives_what_it_has_and_a_download_completes_it(source, out, capsys):
    (source / "Original data" / "SiCo04_01.txt").unlink()

    assert [get(out, "--checkout", source), get(out, "--checkout", source)] == [0, 0]
    assert list(files_in(out / "gaitpdb")) == TRIALS[:1]
    assert "all of SiCo04" in capsys.readouterr().err

    assert get(out) == 0
    assert sorted(files_in(out / "gaitpdb")) == TRIALS


def test_other_values_than_the_manuals_get_a_warning(source, out, capsys):
    (source / "Original data" / "SiCo04_01.txt").write_bytes(simulated_insoles(9))

    assert get(out, "--checkout", source) == 0
    assert "its checksum differs" in capsys.readouterr().err


@pytest.mark.parametrize("path", ["gaitpdb", "gaitpdb/mine.txt", "gaitpdb/Ann/walk.csv", f"gaitpdb/{TRIALS[0]}"])
def test_a_file_of_the_users_is_never_replaced(source, out, path, capsys):
    (out / path).parent.mkdir(parents=True)
    (out / path).write_bytes(b"mine")

    assert get(out) == 1

    assert files_in(out) == {path: b"mine"}
    assert "give another --out" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("contents", "cause"),
    [
        (b"", "is damaged: it has no rows"),
        (simulated_insoles(4)[:-20], "is damaged: row 350 has"),
        (simulated_insoles(4).replace(b"0.01", b"oops"), "is damaged: row 2 has 'oops'"),
        (b"version https://git-lfs.github.com/spec/v1\n", "is only a pointer"),
    ],
    ids=["empty", "cut short", "text", "pointer"],
)
def test_a_damaged_file_is_named_and_nothing_is_left(source, out, contents, cause, capsys):
    (source / "Original data" / "SiCo04_01.txt").write_bytes(contents)

    assert get(out, "--checkout", source) == 1

    assert f"Original data/SiCo04_01.txt {cause}" in capsys.readouterr().err
    assert os.listdir(out) == []


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"commit": "1" * 40}, f"no longer has the commit {'1' * 40}"),
        ({"url": "file:///no/such/repository"}, "is gone"),
        ({"trials": SETS["gaitpdb"].trials[:3]}, "missing is Original data/SiCo06_01.txt"),
    ],
)
def test_a_source_that_has_changed_is_an_error(source, out, changes, cause, monkeypatch, capsys):
    change_set(monkeypatch, **changes)

    assert get(out) == 1

    assert cause in capsys.readouterr().err
    assert os.listdir(out) == []


def only_git(script, folder, monkeypatch):
    """Leaves nothing on the PATH but a git that runs this script."""
    monkeypatch.setenv("PATH", str(folder))
    if script:
        (folder / "git").write_text(f"#!/bin/sh\n{script}\n")
        (folder / "git").chmod(0o755)


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        (None, "git is not installed"),
        ("echo 'fatal: unable to access: Could not resolve host' >&2; exit 128", "no working network"),
        ("echo 'fatal: write error: No space left on device' >&2; exit 128", "The disk is full"),
    ],
)
def test_a_failure_of_git_is_explained(script, cause, tmp_path, out, monkeypatch, capsys):
    only_git(script, tmp_path, monkeypatch)

    assert get(out) == 1
    assert cause in capsys.readouterr().err


def test_a_full_disk_leaves_nothing(source, out, monkeypatch, capsys):
    write = set_folder.write_recording

    def write_and_fail(path, recording):
        write(path, recording)
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(set_folder, "write_recording", write_and_fail)

    assert get(out) == 1

    assert "is full" in capsys.readouterr().err
    assert os.listdir(out) == []


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_being_stopped_leaves_nothing(ending, tmp_path, out, monkeypatch):
    started = tmp_path / "started"
    only_git(f": > '{started}'; exec {need_program('sleep')} 60", tmp_path, monkeypatch)
    with subprocess.Popen(
        [sys.executable, BENCH / "get_data.py", "gaitpdb", "--out", out],
        # A job in the background inherits a deafness to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while not started.exists() and process.poll() is None:
            time.sleep(0.05)
        assert len(os.listdir(out)) == 1
        process.send_signal(ending)

    assert process.returncode == 130
    assert os.listdir(out) == []


def test_short_spells_are_removed_and_an_irregular_stride_is_unlabelled():
    scuffed = [600 if 170 <= row < 179 else 0 if 120 <= row < 129 else force for row, force in enumerate(LEFT_N)]
    never_lifted = [600 if row >= 200 else force for row, force in enumerate(RIGHT_N)]

    assert phases.phases_from_force(scuffed, RIGHT_N) == LABELS
    assert phases.phases_from_force(LEFT_N, never_lifted) == LABELS[:200] + [""] * 150


@pytest.mark.parametrize(("by_column", "values"), [(True, (1, 4, 2, 5, 3, 6)), (False, (1, 2, 3, 4, 5, 6))])
def test_a_matrix_is_read_in_either_order_and_refused_if_cut_short(by_column, values):
    header = f"{{'descr': '<f8', 'fortran_order': {by_column}, 'shape': (2, 3), }}\n".encode()
    contents = b"\x93NUMPY\x01\x00" + struct.pack("<H", len(header)) + header + struct.pack("<6d", *values)

    assert npy.read_columns(contents) == [[1, 4], [2, 5], [3, 6]]
    with pytest.raises(ValueError, match="size does not fit"):
        npy.read_columns(contents[:-1])


@pytest.mark.parametrize("name", SETS)
def test_the_trials_and_the_checksum_are_those_of_the_real_set(name):
    folder = real_files(name)

    listed = sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*.csv.gz"))

    assert [trial.path for trial in SETS[name].trials] == listed
    assert set_folder.checksum(SETS[name], folder) == SETS[name].checksum


@pytest.mark.parametrize("name", SETS)
def test_samples_of_the_real_source_give_the_real_set(name, out):
    expected = real_files(name)
    checkout = real_files(f"../originals/{'cmu' if name == 'forces' else name}")

    # -S keeps every installed package out of reach.
    run(sys.executable, "-S", BENCH / "get_data.py", name, "--out", out, "--checkout", checkout)

    files = files_in(out / name)
    assert files
    for path, contents in files.items():
        assert gzip.decompress(contents).splitlines() == gzip.decompress((expected / path).read_bytes()).splitlines()
