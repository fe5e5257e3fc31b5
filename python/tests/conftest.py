"""These tests are of the installed wheel. tests/check-packages builds it, and installs it in a fresh environment."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import locomode

REPOSITORY = Path(__file__).resolve().parents[2]
STORED = REPOSITORY / "tests" / "Locomode.Tests" / "Stored"
COMMAND = Path(sys.executable).parent / "locomode"
QUICK = {"steps": 40, "width": 8, "blocks": 4, "watch": False, "calibrate": False}


def need(present, reason):
    if not present:
        assert os.environ.get("CI") != "true", reason
        pytest.skip(reason)


def need_program(name):
    need(shutil.which(name), f"{name} is not on the PATH")
    return shutil.which(name)


def real_files(folder):
    path = (REPOSITORY / os.environ.get("LOCOMODE_DATA", "../shared/data") / folder).resolve()
    if not path.is_dir():
        pytest.skip(f"there are no real recordings at {path}; LOCOMODE_DATA says where they are")
    return path


def run(*command, **options):
    result = subprocess.run([str(word) for word in command], capture_output=True, timeout=300, **options)
    assert result.returncode == 0, result.stderr.decode(errors="replace")
    return result.stdout


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    return locomode.demo(tmp_path_factory.mktemp("demo") / "locomode-demo")
