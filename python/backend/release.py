"""Makes an archive of the standalone tool, and a wheel, for each platform."""

import argparse
import shutil
import tempfile
from pathlib import Path

from standalone import REPOSITORY, WHEEL_TAGS, publish, version
from wheel_file import write_wheel


def release(target: str, folder: Path) -> list[Path]:
    with tempfile.TemporaryDirectory() as scratch:
        build = Path(scratch) / "locomode"
        publish(target, build)
        kind = "zip" if target.startswith("win") else "gztar"
        archive = shutil.make_archive(str(folder / f"locomode-{version()}-{target}"), kind, scratch, build.name)
        return [Path(archive), write_wheel(target, build, folder)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("platforms", nargs="*", metavar="PLATFORM", help=f"of {', '.join(WHEEL_TAGS)}; all by default")
    parser.add_argument("--out", type=Path, default=REPOSITORY / "artifacts" / "release", help="the folder to write to")
    arguments = parser.parse_args()
    arguments.out.mkdir(parents=True, exist_ok=True)
    for target in arguments.platforms or WHEEL_TAGS:
        for path in release(target, arguments.out.resolve()):
            print(f"{path}  {path.stat().st_size / 1e6:.1f} MB", flush=True)


if __name__ == "__main__":
    main()
