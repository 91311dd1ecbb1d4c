import json
import os
import signal
import subprocess
import sys
import zipfile
from itertools import count
from types import SimpleNamespace

import numpy as np
import pytest

import wnn
from tests import ROOT, oracles
from wnn._condensing import challenge

PLUGINS = ROOT / "tests" / "plugins.py"
MOONS = wnn.datasets.load("moons", 80)


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "moons.csv"
    path.write_text(wnn.formats.to_csv(["a", "b", "side"], [*MOONS.X.T.tolist(), MOONS.y.tolist()]))
    return path


def test_condense_prints_one_object_and_notes_elsewhere(run, file):
    out, err = run("condense", file, "--method", "nn-ip", "--json")
    expected = wnn.condense(MOONS.X, MOONS.y, "nn-ip")
    printed = json.loads(out)
    assert (printed["n"], printed["consistent"], printed["optimal"]) == (80, True, True)
    assert (printed["indices"], printed["size"]) == (
        expected.indices.tolist(),
        len(expected.indices),
    )
    assert "The label is 'side'" in err


def test_a_saved_model_predicts_by_name_or_by_position(run, file, tmp_path):
    run("condense", file, "-o", tmp_path / "model.json")
    np.savetxt(tmp_path / "swapped.csv", MOONS.X[:, ::-1], delimiter=",", header="b,a", comments="")
    np.savetxt(tmp_path / "bare.txt", MOONS.X)
    for queries in (file, tmp_path / "swapped.csv", tmp_path / "bare.txt"):
        assert run("predict", tmp_path / "model.json", queries).out.split() == list(
            map(str, MOONS.y)
        )


def test_kept_points_read_back(run, file, tmp_path):
    run("condense", file, "-o", tmp_path / "kept.csv")
    expected = MOONS.X[wnn.condense(MOONS.X, MOONS.y).indices]
    assert wnn.read_points(tmp_path / "kept.csv").X.tolist() == expected.tolist()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("condense nowhere.csv", "Cannot read"),
        ("condense {} --method best", "Unknown method"),
        ("condense {} --label colour", "no column 'colour'"),
        ("condense {} --seed x", "invalid int"),
        ("condense {} -o {}", "overwrite"),
        ("condense {} --features a -o page.html", "shows two features"),
        ("predict {} {}", "not a whole model"),
        ("explore nowhere.csv", "no file"),
        ("explore --port 70000", "port"),
        ("reproduce notmnist --data nowhere", "Cannot read"),
        ("challenge raises --time-limit 1 --plugin PLUGINS", "RuntimeError in line"),
    ],
)
def test_bad_input_exits_2_with_one_message(run, file, arguments, cause):
    words = [{"{}": file, "PLUGINS": PLUGINS}.get(word, word) for word in arguments.split()]
    out, err = run(*words, status=2)
    assert (out, err.count("\n")) == ("", 1)
    assert cause in err


def test_a_plugin_s_prints_stay_out_of_the_result(run, file):
    assert (
        json.loads(run("condense", file, "--plugin", PLUGINS, "--method", "mine", "--json").out)[
            "size"
        ]
        == 80
    )


@pytest.mark.slow
def test_challenge_finds_rss_three_times_the_optimum(run, monkeypatch):
    # On this clock each try takes one second, so a busy computer gets as far as an idle one.
    monkeypatch.setattr(challenge, "time", SimpleNamespace(perf_counter=count().__next__))
    found = json.loads(run("challenge", "rss", "--json", "--time-limit", 160).out)
    X, y = np.array(found["points"]), np.array(found["labels"])
    assert len(y) <= 20
    assert found["size"] == len(oracles.rss(oracles.matrix(X), y)) >= 3 * found["optimum"]
    assert found["optimum"] == oracles.minimum("nn-ip", oracles.matrix(X), y)


def test_challenge_shrinks_a_wrong_plugin_s_failure(run):
    found = json.loads(run("challenge", "firsts", "--plugin", PLUGINS, "--json").out)
    X, y = np.array(found["points"]), np.array(found["labels"])
    assert (found["consistent"], len(y)) == (False, 3)
    assert not oracles.right(oracles.matrix(X), y, np.unique(y, return_index=True)[1]).all()


@pytest.mark.slow
def test_reproduce_prints_ours_beside_the_paper_s(run, file):
    iris = run("reproduce", "table1", "--repeats", 1).out.splitlines()[3].split()
    assert " ".join(iris) == "iris 100 9 (11) 8 (9) 2 (2) 4 (4) 2 2"
    assert "Share kept\n1nn          100.0%" in run("reproduce", "notmnist", "--data", file).out
    out = run(
        "reproduce", "notmnist", "--data", file, "--repeats", 2, "--plugin", PLUGINS, status=2
    )
    assert "raises raised" in out.err


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
def test_ctrl_c_stops_a_hard_solve(tmp_path):
    circle = wnn.datasets.load("circle", 3000)
    np.savez(tmp_path / "hard.npz", X=circle.X, y=circle.y)
    command = [sys.executable, "-m", "wnn", "condense", tmp_path / "hard.npz", "--method", "nn-ip"]
    with subprocess.Popen(
        command,
        cwd=ROOT,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            assert "may take long" in process.stderr.readline()
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(4)
            process.send_signal(signal.SIGINT)
            assert (process.wait(60), process.stderr.read()) == (130, "Stopped.\n")
        finally:
            process.kill()


@pytest.mark.slow
def test_the_wheel_holds_what_the_app_needs_and_works_elsewhere(tmp_path, file):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=ROOT,
        check=True,
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    for path in (ROOT / "explorer").rglob("*.*"):
        assert "__pycache__" in path.parts or (tmp_path / "site" / path.relative_to(ROOT)).exists()
    code = "import wnn; print(wnn.__file__, len(wnn.datasets.load('banana').y))"
    printed = subprocess.check_output(
        [sys.executable, "-c", code], cwd=tmp_path / "site", text=True
    )
    assert printed.split() == [str(tmp_path / "site/wnn/__init__.py"), "5300"]
    assert (tmp_path / "site/wnn/py.typed").exists()
    cells = json.loads((ROOT / "docs/example.ipynb").read_text())["cells"]
    assert not any(cell.get("outputs") for cell in cells)
    code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    printed = subprocess.check_output(
        [sys.executable, "-c", code], cwd=tmp_path / "site", text=True
    )
    assert printed.startswith("The saved model gets 9")
