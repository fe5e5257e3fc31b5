"""Fetches public sets of real recordings, and prepares them as DIR/SET/PERSON/TRIAL.csv.gz.

These are the people and trials that the manual's figures were measured on. The scripts beside this one, and the tests,
find them when LOCOMODE_DATA is DIR. Each set's credit is written to DIR/SET.notes.yaml. It needs Python 3.9 and git.
"""

import argparse
import errno
import signal
import sys
from pathlib import Path

from real_sets import SETS
from real_sets.definition import SetError
from real_sets.getting import get, tell

FAILED = 1
INTERRUPTED = 130


def main(words: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="+", choices=SETS, metavar="SET", help=f"any of {', '.join(SETS)}")
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="the folder to put the sets in")
    parser.add_argument(
        "--checkout",
        type=Path,
        metavar="FOLDER",
        help="a folder with the source's files at their paths in its repository, to use in place of the network",
    )
    arguments = parser.parse_args(words)
    code = 0

    # The sources are independent, so one that fails does not keep the others from being fetched.
    for name in dict.fromkeys(arguments.sets):
        try:
            get(SETS[name], arguments.out, arguments.checkout)
        except (SetError, OSError) as failure:
            is_full = isinstance(failure, OSError) and failure.errno == errno.ENOSPC
            tell(f"error: {name}: {f'The disk that holds {arguments.out} is full.' if is_full else failure}")
            code = FAILED
        except KeyboardInterrupt:
            tell(f"Stopped. Run it again to get {name} and any sets after it.")
            return INTERRUPTED
    return code


if __name__ == "__main__":
    # Being told to end, or losing the terminal, then clears away the scratch folder as Ctrl-C does. nohup still holds.
    for ending in (signal.SIGTERM, getattr(signal, "SIGHUP", signal.SIGTERM)):
        if signal.getsignal(ending) == signal.SIG_DFL:
            signal.signal(ending, signal.default_int_handler)
    sys.exit(main(sys.argv[1:]))
