"""The hooks that pip and `python3 -m build` call (PEP 517)."""

import io
import tarfile
import tempfile
from pathlib import Path
from typing import Optional

from standalone import PYTHON_FOLDER, REPOSITORY, publish, this_platform, version
from wheel_file import contents, metadata, write_wheel

DOTNET_FILES = [".editorconfig", "Directory.Build.props", "Directory.Packages.props", "global.json"]


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: Optional[str] = None) -> str:
    with tempfile.TemporaryDirectory() as build:
        publish(this_platform(), Path(build))
        return write_wheel(this_platform(), Path(build), Path(wheel_directory)).name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    files = {
        "PKG-INFO": metadata().encode(),
        "pyproject.toml": (PYTHON_FOLDER / "pyproject.toml").read_bytes(),
        **contents(PYTHON_FOLDER / "backend", "backend/"),
        **contents(PYTHON_FOLDER / "src", "src/"),
        **contents(REPOSITORY / "src", "dotnet/src/"),
        **{f"dotnet/{name}": (REPOSITORY / name).read_bytes() for name in [*DOTNET_FILES, "LICENSE", "README.md"]},
    }
    stem = f"locomode-{version()}"
    with tarfile.open(Path(sdist_directory) / f"{stem}.tar.gz", "w:gz") as archive:
        for name, data in files.items():
            entry = tarfile.TarInfo(f"{stem}/{name}")
            entry.size = len(data)
            entry.mtime = int((PYTHON_FOLDER / "pyproject.toml").stat().st_mtime)
            archive.addfile(entry, io.BytesIO(data))
    return f"{stem}.tar.gz"
