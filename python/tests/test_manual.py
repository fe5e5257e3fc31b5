"""Runs the examples of each page in a copy of the demo's folder, with training cut short.

A block that needs something else stands under a comment, `<!-- not run: why -->`.
"""

import os
import re
import shutil
import subprocess
import sys

import pytest

import locomode._tool
from conftest import COMMAND, REPOSITORY, need_program, run

PAGES = [REPOSITORY / "README.md", *sorted((REPOSITORY / "docs").glob("*.md"))]
BLOCK = re.compile(r"(<!-- not run: .+ -->\n)?```(\w+)\n((?:.*\n)*?)```")

STAND_IN = f"""#!{sys.executable}
import os, subprocess, sys
words = sys.argv[1:]
if words[0] == "demo":
    sys.exit()
if words[0] in ("monitor", "label"):
    call = [{str(COMMAND)!r}, *words, "--listen", "127.0.0.1:0"]
    with subprocess.Popen(call, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as monitor:
        served = any("Open http" in line for line in monitor.stdout)
        monitor.terminate()
    sys.exit(not served)
watch = "watch=" + (os.environ["ALIGNS"] if words[0] == "train" else "false")
trains = [watch, "calibrate=false"] + ([] if "--method" in words or "run" in words else ["steps=20"])
fits = ["finetune_steps=5", "steps=5", "watch=false", "calibrate=false"]
brief = dict(train=trains, crossval=trains, run=trains, personalize=fits, curve=fits).get(words[0], [])
at = words.index("--") if "--" in words else len(words)
words[at:at] = [f"--set={{setting}}" for setting in brief]
os.execv({str(COMMAND)!r}, ["locomode", *words])
"""


def examples(page):
    blocks = BLOCK.findall(page.read_text(encoding="utf-8"))
    return [(language, code) for excuse, language, code in blocks if not excuse and language != "text"]


@pytest.mark.filterwarnings("ignore::locomode.LocomodeWarning")
@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=lambda page: page.name)
def test_the_examples_run(page, demo, tmp_path, monkeypatch):
    folder = shutil.copytree(demo, tmp_path / "locomode-demo")
    stand_in = tmp_path / "locomode"
    stand_in.write_text(STAND_IN)
    stand_in.chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("ALIGNS", str(any("locomode align" in code for _, code in examples(page))).lower())
    monkeypatch.setattr(locomode._tool, "PROGRAM", str(stand_in))
    names = {}

    for language, code in examples(page):
        monkeypatch.chdir(tmp_path if "locomode-demo" in code else folder)
        if language == "sh":
            run("bash", "-eo", "pipefail", "-c", code)
        elif language == "python":
            exec(code, names)
        elif language == "c":
            run(need_program("cc"), "-fsyntax-only", "-Werror", "-Ifirmware", "-xc", "-", input=code.encode())
        else:
            assert language == "yaml"
            check_yaml(code, folder)


def check_yaml(code, folder):
    if code.startswith("data:"):
        (folder / "sweep.yaml").write_text(code)
    elif code.startswith("forbid:"):
        (folder / "rules.yaml").write_text(code)
    else:
        # These name another lab's columns, so the recording may be refused, but not the file of choices.
        (folder / "choices.yaml").write_text(code)
        call = [COMMAND, "inspect", "new/simulated5/trial1.csv", "--dataset", "choices.yaml"]
        assert "error: choices.yaml" not in subprocess.run(call, capture_output=True, text=True).stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.+)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w\- ]", "", heading).lower().replace(" ", "-") for heading in headings]
