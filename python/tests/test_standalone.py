"""The standalone build is trimmed, so each part that rests on a library or on reflection is run in it once."""

import importlib.metadata
import json
import re
import ssl
import subprocess
import urllib.request

import pandas as pd
import pytest

import locomode
from conftest import COMMAND, REPOSITORY, real_files, run


def test_it_needs_no_dotnet():
    assert run(COMMAND, "--version", env={"PATH": "", "DOTNET_ROOT": "/nowhere"}).startswith(b"0.")


def test_the_wheel_has_the_notices_of_what_it_carries():
    wheel = importlib.metadata.distribution("locomode")
    files = {str(file).lower().removeprefix("_locomode_tool/bin/") for file in wheel.files}

    assert "YamlDotNet" in wheel.read_text("THIRD-PARTY-NOTICES.txt")
    for runtime in ("microsoft.netcore.app", "microsoft.aspnetcore.app"):
        assert {f"licenses/{runtime}/license.txt", f"licenses/{runtime}/third-party-notices.txt"} <= files
    assert float(wheel.metadata["Metadata-Version"]) >= 2.2


@pytest.mark.parametrize("name", ["replay-v73.mat", "imu.h5", "imu.npz", "imu.parquet", "vicon-events.c3d"])
def test_real_files_read_as_in_the_plain_build(name):
    plain = REPOSITORY / "artifacts" / "bin" / "Locomode.Cli" / "debug" / "locomode.dll"
    file = real_files("../exports/binary") / name

    assert run(COMMAND, "inspect", file, "--json") == run("dotnet", plain, "inspect", file, "--json")


@pytest.mark.parametrize("name", ["arrow", "polars", "short-pages", "old-times", "new-pages"])
def test_each_of_parquets_codecs(name):
    file = REPOSITORY / "tests" / "reference" / "parquet" / f"{name}.parquet"

    assert json.loads(run(COMMAND, "inspect", file, "--time", "stamp", "--label", "label", "--json"))["rows"] == 140


def test_a_workbook(demo, tmp_path):
    frame = pd.read_csv(demo / "new" / "simulated5" / "trial1.csv", nrows=300)
    frame.to_excel(tmp_path / "walk.xlsx", index=False)

    from_workbook = locomode.predict(demo / "mode.model", tmp_path / "walk.xlsx")

    pd.testing.assert_frame_equal(from_workbook, locomode.predict(demo / "mode.model", frame))


def test_a_code_page_and_choices_in_yaml(demo, tmp_path):
    frame = pd.read_csv(demo / "new" / "simulated5" / "trial1.csv").rename(columns={"knee_angle": "úhel_ř"})
    frame.to_csv(tmp_path / "walk.csv", index=False, encoding="cp1250")
    (tmp_path / "locomode.yaml").write_text("encoding: windows-1250\nchannels: [úhel*]", encoding="utf-8")

    assert "úhel_ř" in json.dumps(locomode.inspect(tmp_path / "walk.csv"), ensure_ascii=False)


def test_onnx_and_a_report(demo, tmp_path):
    locomode.export(demo / "controller.model", tmp_path, format="onnx")

    assert b"next_state" in (tmp_path / "controller.onnx").read_bytes()
    assert "plotly.js" in (demo / "controller.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("method", ["gmm-hmm", "window-hmm", "svm"])
def test_an_experiment_stores_its_jobs_and_finds_them_again(demo, tmp_path, method):
    most = "max_windows: 500" if method == "svm" else "max_ticks: 2000, rounds: 2, starts: 1"
    files = sorted(str(file) for file in demo.glob("lab/*/trial1.csv"))[:2]
    settings = f"{{watch: false, calibrate: false, {most}}}"
    (tmp_path / "sweep.yaml").write_text(f"data: {json.dumps(files)}\nmethod: {method}\nset: {settings}")
    call = [COMMAND, "run", tmp_path / "sweep.yaml", "--out", tmp_path / "out"]

    run(*call)
    again = subprocess.run(call, capture_output=True, text=True)

    assert "2 already done" in again.stderr
    assert pd.read_csv(tmp_path / "out" / "results.csv").accuracy.between(1, 100).all()


def test_the_monitor_serves_its_page_and_takes_a_bluetooth_delivery_over_https(demo):
    call = [COMMAND, "monitor", demo / "mode.model", "--from", "bluetooth", "--https", "--listen", "127.0.0.1:0"]
    with subprocess.Popen(call, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as monitor:
        try:
            address = next(match[0] for line in monitor.stdout if (match := re.search(r"https://127[\d.:]+", line)))
            unchecked = ssl.create_default_context()
            unchecked.check_hostname = False
            unchecked.verify_mode = ssl.CERT_NONE
            direct = urllib.request.ProxyHandler({})
            client = urllib.request.build_opener(direct, urllib.request.HTTPSHandler(context=unchecked))
            assert b"Locomode" in client.open(address, timeout=60).read()
            event = {"number": 1, "ms": 1, "place": "knee", "packet": "AAAA"}
            delivery = json.dumps({"page": "one", "sentMs": 2, "untilMs": 2, "events": [event]}).encode()
            request = urllib.request.Request(f"{address}/packets", delivery, {"Origin": address})
            assert json.load(client.open(request, timeout=60)) == ["knee"]
        finally:
            monitor.terminate()
