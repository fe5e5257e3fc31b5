"""The archives for other platforms, which LOCOMODE_RELEASE holds: Arm64 under QEMU, and Windows under Wine."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import locomode
from conftest import COMMAND, STORED, need, need_program, run

MODEL = STORED / "format3" / "controller.model"
SAMPLES = STORED / "format3" / "simulated.csv"
BRIEF = {"steps": 60, "batch": 4, "crop_ticks": 200, "width": 16, "blocks": 4, "watch": "false", "calibrate": "false"}


def unpacked(platform, folder):
    archives = list(Path(os.environ.get("LOCOMODE_RELEASE", "artifacts/release")).glob(f"locomode-*-{platform}.*"))
    need(archives, f"there is no archive for {platform}; python/backend/release.py makes it")
    shutil.unpack_archive(archives[0], folder)
    return folder / "locomode"


def simulated_walk(path, seed):
    times_s = np.arange(2000) / 100
    cycle = times_s / 1.1 % 1
    noise = np.random.default_rng(seed).normal(0, 0.2, (2, len(cycle)))
    hip, knee = np.array([np.cos(2 * np.pi * cycle), np.sin(2 * np.pi * cycle)]) + noise
    phase = np.where(cycle < 0.6, "stance", "swing")
    pd.DataFrame({"time": times_s, "hip": hip, "knee": knee, "phase": phase}).to_csv(path, index=False)
    return path


@pytest.fixture(scope="module")
def arm(tmp_path_factory):
    program = unpacked("linux-arm64", tmp_path_factory.mktemp("arm")) / "locomode"

    # QEMU cannot follow code that is written through one mapping and run through another.
    settings = ["DOTNET_EnableWriteXorExecute=0", "DOTNET_TieredCompilation=0"]
    return ["env", *settings, need_program("qemu-aarch64"), "-cpu", "cortex-a72", program]


@pytest.fixture(scope="module")
def windows(tmp_path_factory):
    folder = tmp_path_factory.mktemp("windows")
    program = unpacked("win-x64", folder) / "locomode.exe"
    wine = ["env", f"WINEPREFIX={folder / 'prefix'}", "WINEDEBUG=-all", "WINEDLLOVERRIDES=mshtml=", "LC_ALL=C.UTF-8"]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "timeout": 300}
    (folder / "prefix").mkdir()

    # Started apart, Wine's own processes do not hold the pipes of the first command open.
    subprocess.run([*wine, need_program("wineserver"), "--persistent=60"], **quiet)
    subprocess.run([*wine, need_program("wine"), "wineboot"], **quiet)
    yield [*wine, "wine", program]
    subprocess.run([*wine, "wineserver", "--kill"], **quiet)


@pytest.fixture(params=["arm", "windows"])
def tool(request):
    return request.getfixturevalue(request.param)


def test_it_decides_as_here(tool):
    call = ["predict", MODEL, SAMPLES, "--reasons"]

    assert run(*tool, *call) == run(COMMAND, *call)


@pytest.mark.filterwarnings("ignore::locomode.LocomodeWarning")
def test_it_trains_as_well_as_here(tool, tmp_path):
    walk = simulated_walk(tmp_path / "walk.csv", seed=1)
    other_walk = simulated_walk(tmp_path / "other.csv", seed=2)
    call = ["train", walk, "--label", "phase", *(f"--set={key}={value}" for key, value in BRIEF.items())]

    run(*tool, *call, "--out", tmp_path / "there.model")
    run(COMMAND, *call, "--out", tmp_path / "here.model")

    here, there = (locomode.evaluate(tmp_path / f"{name}.model", other_walk) for name in ("here", "there"))
    assert here["accuracy"] > 85
    assert there["accuracy"] == pytest.approx(here["accuracy"], abs=2)


def test_windows_writes_utf8(windows, tmp_path):
    pd.read_csv(SAMPLES).rename(columns={"knee_angle": "膝_é"}).to_csv(tmp_path / "walk.csv", index=False)

    described = json.loads(run(*windows, "inspect", tmp_path / "walk.csv", "--json").decode("utf-8"))
    refused = subprocess.run([*windows, "inspect", tmp_path / "walk.csv", "--label", "膝"], capture_output=True)

    assert "膝_é" in described["channels"]
    assert "膝" in refused.stderr.decode("utf-8")


def test_a_stream_on_windows_ends_when_its_reader_has_gone(windows):
    header, *rows = SAMPLES.read_bytes().splitlines(keepends=True)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with subprocess.Popen([*windows, "stream", MODEL], **pipes) as stream:
        try:
            stream.stdin.write(b"".join([header, *rows[:10]]))
            assert stream.stdout.readline().startswith(b"time,label")
            stream.stdout.close()
            stream.stdin.write(b"".join(rows[10:200]))
            assert stream.wait(timeout=60) == 0
        finally:
            stream.kill()
