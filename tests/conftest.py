import gc
import os
import sys
from pathlib import Path

import numpy as np
import pytest

import wnn._space
from wnn._cli import main
from wnn._condensing.methods import forget_plugin, registry


def pytest_collection_finish():
    """What is imported by now lives to the end, so the garbage collector need not search it."""
    gc.freeze()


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


@pytest.fixture(params=["scan", "tree", "products"])
def each_index(request, monkeypatch):
    """Run the test once with each way of searching, whatever the size of its points."""
    monkeypatch.setattr(wnn._space, "_WARM_TREE_COST", 0 if request.param == "tree" else np.inf)
    monkeypatch.setattr(wnn._space, "_SECONDS_PER_DISTANCE", 1e9)
    monkeypatch.setattr(
        wnn._space, "_FEWEST_FOR_PRODUCTS", 0 if request.param == "products" else np.inf
    )
    monkeypatch.setattr(wnn._space.products, "_LEAST_TILE", 32)


@pytest.fixture(autouse=True)
def without_plugins():
    yield
    for name in [name for name, method in registry.items() if method.plugin]:
        forget_plugin(name)


@pytest.fixture
def run(capsys):
    def command(*arguments, status=0):
        assert main(list(map(str, arguments))) == status
        return capsys.readouterr()

    return command


@pytest.fixture(autouse=True)
def same_main_module():
    """Streamlit's AppTest leaves its script as `__main__`, which a spawned process would run."""
    main_module = sys.modules["__main__"]
    yield
    sys.modules["__main__"] = main_module
