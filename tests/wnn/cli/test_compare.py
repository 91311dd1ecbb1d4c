import json

import pandas as pd
import pytest

import wnn

MOONS = wnn.datasets.load("moons", 80)
PLUGIN = """
import wnn
calls = []

@wnn.method("mine")
def mine(X, y):
    print("chatter")
    calls.append(1)
    if len(calls) == 3:
        raise {}
    return [0, 1, 2]
"""


def written(path, rows=slice(None)):
    columns = [*MOONS.X[rows].T.tolist(), MOONS.y[rows].tolist()]
    path.write_text(wnn.formats.to_csv(["a", "b", "side"], columns))
    return path


@pytest.fixture
def file(tmp_path):
    return written(tmp_path / "moons.csv")


def test_the_command_gives_the_library_s_figures(run, file, tmp_path):
    out = tmp_path / "runs.csv"
    flags = ["--methods", "fcnn,random", "--sizes", "4,8", "0.5", "--repeats", 3, "--seed", 2]
    printed = json.loads(run("compare", file, *flags, "--json", "-o", out).out)
    expected = wnn.compare(MOONS.X, MOONS.y, ["fcnn", "random"], [4, 8, 0.5], repeats=3, seed=2)
    assert printed["sentences"] == expected.sentences
    assert [each["error"] for each in printed["runs"]] == list(expected.runs.error)
    assert list(pd.read_csv(out).error) == pytest.approx(list(expected.runs.error))


def test_a_test_file_is_used(run, file, tmp_path):
    test = written(tmp_path / "test.csv", slice(0, 80, 4))
    assert "a test set of 20 rows" in run("compare", file, "--test", test, "--repeats", 2).out


def test_a_plug_in_that_fails_is_named(run, file, tmp_path):
    plugin = tmp_path / "mine.py"
    plugin.write_text(PLUGIN.format("KeyError"))
    out = run("compare", file, "--plugin", plugin, "--repeats", 4).out
    assert "mine failed in 1 of its 4 runs" in out and "chatter" not in out


def test_ctrl_c_keeps_the_runs_so_far(run, file, tmp_path):
    plugin = tmp_path / "mine.py"
    plugin.write_text(PLUGIN.format("KeyboardInterrupt"))
    runs = tmp_path / "runs.csv"
    out, err = run("compare", file, "--plugin", plugin, "--json", "-o", runs, status=130)
    assert json.loads(out)["repeats"] == 2 and "2 of 10 repeats" in err
    assert list(pd.read_csv(runs).query("method == 'mine'")["repeat"]) == [0, 1]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--methods", "nothing"], "nothing"),
        (["--sizes", "few"], "neither a count nor a share"),
        (["--sizes", "900"], "900"),
        (["--repeats", "0"], "repeats"),
        (["--test", "missing.csv"], "missing.csv"),
        (["--test", "same.csv", "-o", "same.csv"], "overwrite"),
    ],
)
def test_bad_input_is_named(run, file, flags, message):
    assert message in run("compare", file, *flags, status=2).err
