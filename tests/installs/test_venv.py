"""What run.py does with the .venv that it finds, tried in scratch folders."""

import os
import platform
import runpy
import shutil
import sys
import sysconfig
import venv

import pytest

from tests import ROOT

pytestmark = pytest.mark.skipif(os.name != "posix", reason="uses symbolic links")


def install(project):
    """Install with a copy of run.py, but without pip. Returns whether pip would have run."""
    step, modules = runpy.run_path(str(project / "run.py"))["install"], []

    def call(_python, _flag, module, *arguments):
        modules.append(module)
        if module == "venv":
            venv.create(arguments[0], symlinks=True)

    step.__globals__["call"] = call
    step()
    return "pip" in modules


@pytest.fixture
def project(tmp_path):
    project = tmp_path / "project"
    project.mkdir()
    for name in ("run.py", "pyproject.toml"):
        shutil.copy(ROOT / name, project)
    assert install(project)
    (project / ".venv/package").touch()
    return project


def replace_python(project, script):
    python = project / ".venv/bin/python"
    python.unlink()
    if script is None:
        python.symlink_to(project / "gone")
    else:
        python.write_text(f"#!/bin/sh\n{script}\n")
        python.chmod(0o755)


def test_a_sound_environment_is_kept(project):
    assert not install(project)
    assert (project / ".venv/package").exists()


@pytest.mark.parametrize("script", [None, "exit 103", "echo 3.9.6 macosx-10.9-x86_64"])
def test_an_environment_whose_python_is_gone_or_another_is_made_anew(project, script):
    replace_python(project, script)
    assert install(project)
    assert not (project / ".venv/package").exists()
    assert not install(project)


def test_a_moved_project_is_installed_again(project):
    assert install(project.rename(project.with_name("moved")))


@pytest.mark.parametrize("is_link", [True, False])
def test_what_run_py_did_not_make_is_not_removed(project, is_link):
    replace_python(project, None)
    folder = project / ".venv"
    if is_link:
        folder.symlink_to(folder.rename(project / "elsewhere"))
    else:
        (folder / "pyvenv.cfg").unlink()
    with pytest.raises(SystemExit, match="Move it away"):
        install(project)
    assert (folder / "package").exists()


@pytest.mark.parametrize(
    ("system", "build", "machine", "minor", "advice"),
    [
        ("win32", "win-arm64", "ARM64", 13, "Windows on ARM.*x64"),
        ("win32", "win-amd64", "ARM64", 13, None),
        ("darwin", "macosx-10.15-universal2", "x86_64", 14, r"Intel Macs.*3\.13"),
        ("darwin", "macosx-10.15-universal2", "x86_64", 13, None),
        ("darwin", "macosx-10.15-universal2", "arm64", 14, None),
        ("linux", "linux-x86_64", "x86_64", 14, None),
    ],
)
def test_only_platforms_without_wheels_are_told_so(
    project, monkeypatch, system, build, machine, minor, advice
):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", system)
        patch.setattr(sys, "version_info", (3, minor, 0))
        patch.setattr(sysconfig, "get_platform", lambda: build)
        patch.setattr(platform, "machine", lambda: machine)
        if advice:
            with pytest.raises(SystemExit, match=advice):
                install(project)
        else:
            assert not install(project)
