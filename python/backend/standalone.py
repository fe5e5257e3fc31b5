"""Builds the tool with its own .NET, for users who have none. It needs the .NET SDK, on any of these platforms."""

import platform
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

# .NET's name for each platform, and the wheel's. The oldest systems named are those that .NET 10 runs on.
WHEEL_TAGS = {
    "linux-x64": "manylinux_2_27_x86_64",
    "linux-arm64": "manylinux_2_27_aarch64",
    "win-x64": "win_amd64",
    "osx-x64": "macosx_14_0_x86_64",
    "osx-arm64": "macosx_14_0_arm64",
}
PYTHON_FOLDER = Path(__file__).resolve().parent.parent

# A source distribution has the C# inside it; a clone has it beside this folder.
REPOSITORY = PYTHON_FOLDER / "dotnet" if (PYTHON_FOLDER / "dotnet").is_dir() else PYTHON_FOLDER.parent


def version() -> str:
    return ElementTree.parse(REPOSITORY / "Directory.Build.props").findtext(".//Version", "")


def this_platform() -> str:
    system = {"linux": "linux", "win32": "win", "darwin": "osx"}.get(sys.platform, sys.platform)
    machine = platform.machine().lower()
    processor = {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64"}.get(machine, machine)
    return f"{system}-{processor}"


def publish(target: str, folder: Path) -> None:
    """Fills an empty folder with the program for a platform."""
    if target not in WHEEL_TAGS:
        raise SystemExit(f"error: there is no build for {target}, only for {', '.join(WHEEL_TAGS)}.")
    dotnet = shutil.which("dotnet")
    if dotnet is None:
        raise SystemExit("error: building Locomode needs the .NET 10 SDK. A wheel that is already built needs nothing.")
    properties = ["Standalone=true", "RunAnalyzers=false", "EnforceCodeStyleInBuild=false", "DebugType=none"]
    command = [dotnet, "publish", "src/Locomode.Cli", "--runtime", target, "--output", str(folder), "--verbosity=quiet"]

    # A build server would outlive the build, and keep pip waiting on its output.
    command += ["--disable-build-servers", *(f"-p:{setting}" for setting in properties)]
    subprocess.run(command, cwd=REPOSITORY, check=True)
    shutil.copy(REPOSITORY / "LICENSE", folder)
