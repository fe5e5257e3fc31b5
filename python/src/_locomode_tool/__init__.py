"""The tool itself, and the `locomode` command. It stands apart from `import locomode` so that it starts quickly."""

import os
import sys

FOLDER = os.path.join(os.path.dirname(os.path.abspath(__file__)), "bin")
PROGRAM = os.path.join(FOLDER, "locomode.exe" if sys.platform == "win32" else "locomode")


def main() -> int:
    if sys.platform != "win32":
        os.execv(PROGRAM, [PROGRAM, *sys.argv[1:]])

    # Windows cannot replace a process. Ctrl-C reaches the tool too, which decides when to end.
    import signal
    import subprocess

    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call([PROGRAM, *sys.argv[1:]])
