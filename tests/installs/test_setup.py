"""run.py, and what pyproject.toml asks for."""

import ast
import io
import runpy
import shutil
import sys
import tomllib

import polars as pl
import pytest
from packaging.requirements import Requirement
from threadpoolctl import threadpool_info

import wnn
from tests import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]


@pytest.mark.parametrize("minor", [8, 9, 10])
def test_an_old_python_is_told_so_before_anything_that_it_may_lack(minor, monkeypatch):
    script = ast.parse((ROOT / "run.py").read_text("utf-8"), feature_version=(3, minor))
    defined = {"__name__": "run"}
    with monkeypatch.context() as patch, pytest.raises(SystemExit, match=r"Python 3\.11 or later"):
        patch.setattr(sys, "version_info", (3, minor, 0))
        exec(compile(script, "run.py", "exec"), defined)
    assert [name for name in defined if not name.startswith("__")] == ["sys"]


@pytest.fixture
def script(tmp_path):
    """The globals of a copy of run.py, whose .venv is a scratch folder and which starts nothing."""
    defined = runpy.run_path(shutil.copy(ROOT / "run.py", tmp_path))["main"].__globals__
    steps = ["call", "install", "install_browser", "unpack_nginx", "run_tests"]
    defined.update(dict.fromkeys(steps, lambda *_: None), LINTERS=[])
    defined["VENV"].mkdir()
    return defined


def test_the_stamp_of_compiling_goes_beside_the_script_that_ran(script, tmp_path):
    script["main"](["check"])
    assert len(list(tmp_path.glob(".venv/compiled-*"))) == 1


@pytest.mark.parametrize(("command", "is_whole"), [("check", False), ("test", True)])
def test_only_the_whole_command_needs_a_browser_and_runs_slow_tests(script, command, is_whole):
    installed, options = [], []
    script.update(install_browser=lambda: installed.append("browser"), run_tests=options.extend)
    script["main"]([command, "-x"])
    assert bool(installed) == is_whole
    assert options == ([] if is_whole else ["--ignore=tests/browser", "-m", "not slow"]) + ["-x"]


@pytest.mark.parametrize(("linters", "status"), [(["absent_linter"], 0), (["platform"], 1)])
def test_a_failed_linter_or_test_fails_the_check(script, linters, status, capsys):
    script.update(PYTHON=sys.executable, LINTERS=linters, run_tests=lambda _: status)
    with pytest.raises(SystemExit, match="1"):
        script["main"](["check"])
    assert ("No module named absent_linter" in capsys.readouterr().out) == (status == 0)


@pytest.mark.parametrize(
    ("command", "wanted"), [("benchmark", True), ("test", False), ("check", False)]
)
def test_faiss_is_installed_only_for_the_benchmarks(script, command, wanted):
    asked = []
    script["install"] = asked.append
    script["main"]([command])
    extras = [PROJECT["optional-dependencies"][name] for name in asked[0].strip("[]").split(",")]
    assert any("faiss-cpu" in each for each in [PROJECT["dependencies"], *extras]) == wanted


@pytest.mark.parametrize(
    ("name", "version"), [("pyarrow", "23.0.1"), ("threadpoolctl", "3.4.0"), ("pandas", "2.2.1")]
)
def test_releases_that_are_known_to_fail_are_ruled_out(name, version):
    (stated,) = [each for each in map(Requirement, PROJECT["dependencies"]) if each.name == name]
    assert version not in stated.specifier


@pytest.mark.skipif(sys.platform == "darwin", reason="Apple's BLAS has no threads to count")
def test_numpy_s_blas_is_found():
    assert any(library["user_api"] == "blas" for library in threadpool_info())


@pytest.mark.parametrize("kind", [pl.String, pl.Categorical])
@pytest.mark.parametrize("write", [pl.DataFrame.write_ipc, pl.DataFrame.write_parquet])
def test_text_that_polars_wrote_is_read(write, kind):
    labels = ["short", "too long to be stored in its view", "short"]
    frame = pl.DataFrame({"a": [1.5, 2, 3], "b": [4.5, 5, 6], "class": labels})
    file = io.BytesIO()
    write(frame.cast({"class": kind}), file)
    assert wnn.read_points(file.getvalue()).y.tolist() == labels
