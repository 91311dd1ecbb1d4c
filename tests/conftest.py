import os
from pathlib import Path

import numpy as np
import pytest

import wnn._space
from wnn._cli import main
from wnn._methods import registry


@pytest.fixture(scope="session")
def shared_data():
    if "WNN_TEST_DATA" not in os.environ:
        pytest.skip("WNN_TEST_DATA does not name the folder of reference data")
    return Path(os.environ["WNN_TEST_DATA"])


@pytest.fixture(scope="session")
def reference(shared_data):
    def load(name):
        table = np.loadtxt(shared_data / "reference" / name, delimiter=",", skiprows=1)
        return table[:, :2], table[:, 2].astype(int)

    return load


@pytest.fixture(params=["scan", "tree"])
def each_index(request, monkeypatch):
    """Run the test once with every search scanned, and once with every search on the tree."""
    cost = np.inf if request.param == "scan" else 0
    monkeypatch.setattr(wnn._space, "_COLD_TREE_COST", cost)
    monkeypatch.setattr(wnn._space, "_WARM_TREE_COST", cost)


@pytest.fixture(autouse=True)
def without_plugins():
    yield
    for name in [name for name, method in registry.items() if method.plugin]:
        del registry[name]


@pytest.fixture
def run(capsys):
    def command(*arguments, status=0):
        assert main(list(map(str, arguments))) == status
        return capsys.readouterr()

    return command
