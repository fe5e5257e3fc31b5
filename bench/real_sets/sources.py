"""Where a set's original files come from: a commit of a git repository, or a folder that already holds them."""

import os
import subprocess
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Protocol

from .definition import SetError

# A download that carries nothing for this long is given up.
STALL_S = 60

# A git hook sets these, and they would lead the download into the hook's repository.
REPOSITORY_VARIABLES = ("GIT_DIR", "GIT_WORK_TREE", "GIT_COMMON_DIR", "GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY")

# Words in git's errors, and what they mean. The first that fits is taken.
CAUSES = (
    (("no space left", "disk quota", "out of diskspace"), "The disk is full."),
    (("not our ref", "couldn't find remote ref", "unadvertised object"), "{url} no longer has the commit {commit}."),
    (
        ("not found", "could not read username", "does not appear to be a git repository", "returned error: 40"),
        "{url} is gone, or is closed to this computer.",
    ),
    (
        ("unable to access", "could not resolve", "unable to connect", "rpc failed", "early eof"),
        "There is no working network connection to {url}. If you have its files, give --checkout FOLDER.",
    ),
    (("unknown option",), "This git is too old; version 2.29 or later is needed."),
)


class Source(Protocol):
    def find(self, pattern: str) -> list[str]:
        """The paths that fit, in order."""

    def read(self, paths: list[str]) -> dict[str, bytes]:
        """The contents of each."""


class Checkout:
    def __init__(self, folder: Path) -> None:
        if not folder.is_dir():
            raise SetError(f"{folder}: no such folder.")
        self._folder = folder

    def find(self, pattern: str) -> list[str]:
        found = [path for path in self._folder.glob(pattern) if path.is_file() and not path.name.startswith(".")]
        return sorted(path.relative_to(self._folder).as_posix() for path in found)

    def read(self, paths: list[str]) -> dict[str, bytes]:
        return {path: (self._folder / path).read_bytes() for path in paths}


class GitCommit:
    """Fetches the commit's list of files into `store`, and a file's contents only when they are read.

    Nothing is checked out, so the user's settings for line endings, filters and hooks change nothing.
    """

    def __init__(self, url: str, commit: str, store: Path) -> None:
        self._url = url
        self._commit = commit
        self._store = store
        self._git("init", "--bare", "--quiet", "--template=")
        self._git("remote", "add", "origin", url)
        self._fetch([commit], "--depth=1")
        self._blobs = {}
        for entry in self._git("ls-tree", "-r", "-z", commit).decode(errors="replace").split("\0")[:-1]:
            details, path = entry.split("\t", 1)
            self._blobs[path] = details.split()[2]

    def find(self, pattern: str) -> list[str]:
        depth = pattern.count("/")
        return sorted(path for path in self._blobs if path.count("/") == depth and fnmatchcase(path, pattern))

    def read(self, paths: list[str]) -> dict[str, bytes]:
        # Left to itself, git would make a request for each file.
        self._fetch([self._blobs[path] for path in paths])
        return {path: self._git("cat-file", "blob", self._blobs[path]) for path in paths}

    def _fetch(self, objects: list[str], *flags: str) -> None:
        names = "".join(f"{name}\n" for name in objects)
        self._git("fetch", "origin", "--quiet", "--no-tags", "--filter=blob:none", "--stdin", *flags, feed=names)

    def _git(self, *arguments: str, feed: str = "") -> bytes:
        settings = [
            # If it were told that the commit is here, a server would take the commit's files to be here too.
            "fetch.negotiationAlgorithm=noop",
            "gc.auto=0",
            "maintenance.auto=false",
            "http.lowSpeedLimit=1",
            f"http.lowSpeedTime={STALL_S}",
        ]
        command = ["git", f"--git-dir={self._store}", *(word for one in settings for word in ("-c", one)), *arguments]
        environment = {name: value for name, value in os.environ.items() if name not in REPOSITORY_VARIABLES}
        environment.update(LC_ALL="C", GIT_TERMINAL_PROMPT="0")
        try:
            result = subprocess.run(command, input=feed.encode(), capture_output=True, env=environment, check=False)
        except FileNotFoundError:
            raise SetError("git is not installed. Install it, or give the files with --checkout FOLDER.") from None
        if result.returncode != 0:
            raise SetError(self._explain(result.stderr.decode(errors="replace").strip()))
        return result.stdout

    def _explain(self, said: str) -> str:
        causes = (cause for signs, cause in CAUSES if any(sign in said.lower() for sign in signs))
        cause = next(causes, "{url} could not be fetched.").format(url=self._url, commit=self._commit)
        return f"{cause} git said:\n{said}"
