"""run.py, and what pyproject.toml asks for."""

import ast
import io
import runpy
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


@pytest.mark.parametrize(("command", "wanted"), [("benchmark", True), ("test", False)])
def test_faiss_is_installed_only_for_the_benchmarks(command, wanted):
    main, asked = runpy.run_path(str(ROOT / "run.py"))["main"], []
    names = ["call", "compile_loops", "install_browser", "unpack_nginx"]
    steps = dict.fromkeys(names, lambda *_: None)
    main.__globals__.update(steps, install=asked.append)
    main([command])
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
