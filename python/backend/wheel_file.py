"""Writes the wheel: the Python layer, with a standalone build of the tool inside it."""

import base64
import hashlib
import zipfile
from pathlib import Path

from standalone import PYTHON_FOLDER, REPOSITORY, WHEEL_TAGS, version

ENTRY_POINTS = "[console_scripts]\nlocomode = _locomode_tool:main\n"
PROGRAM = "_locomode_tool/bin/locomode"


def metadata() -> str:
    fields = [
        "Metadata-Version: 2.2",
        "Name: locomode",
        f"Version: {version()}",
        "Summary: Locomotion mode and gait phase for prostheses and exoskeletons",
        "Author: Locomode maintainers",
        "License: MIT",
        "Requires-Python: >=3.9",
        "Provides-Extra: pandas",
        'Requires-Dist: pandas; extra == "pandas"',
        "Description-Content-Type: text/markdown",
    ]
    return "\n".join([*fields, "", (REPOSITORY / "README.md").read_text(encoding="utf-8")])


def write_wheel(target: str, build: Path, folder: Path) -> Path:
    tag = f"py3-none-{WHEEL_TAGS[target]}"
    info = f"locomode-{version()}.dist-info"
    files = {
        **contents(PYTHON_FOLDER / "src", ""),
        **contents(build, "_locomode_tool/bin/"),
        f"{info}/METADATA": metadata().encode(),
        f"{info}/LICENSE": (REPOSITORY / "LICENSE").read_bytes(),
        f"{info}/THIRD-PARTY-NOTICES.txt": (build / "THIRD-PARTY-NOTICES.txt").read_bytes(),
        f"{info}/entry_points.txt": ENTRY_POINTS.encode(),
        f"{info}/WHEEL": f"Wheel-Version: 1.0\nGenerator: locomode\nRoot-Is-Purelib: false\nTag: {tag}\n".encode(),
    }
    record = "".join(f"{name},sha256={digest(data)},{len(data)}\n" for name, data in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    path = folder / f"locomode-{version()}-{tag}.whl"
    with zipfile.ZipFile(path, "w") as wheel:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 3  # Unix, so that the permissions count wherever the wheel was built.
            entry.external_attr = (0o100755 if name == PROGRAM else 0o100644) << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return path


def contents(folder: Path, prefix: str) -> dict[str, bytes]:
    files = [file for file in sorted(folder.rglob("*")) if file.is_file() and "__pycache__" not in file.parts]
    return {prefix + file.relative_to(folder).as_posix(): file.read_bytes() for file in files}


def digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
