import subprocess
import sys

import numpy as np
import pytest

import wnn
from tests import oracles
from tests.samples import scattered

X, Y = scattered(0, 20)


def answering(answer, rule="nn"):
    wnn.method("trial", rule=rule)(lambda X, y: answer)
    return wnn.condense(X, Y, "trial")


def test_an_answer_is_verified_not_trusted():
    result = answering(([0, 5], [2.0, 1.0]), "wnn")
    assert (
        result.wrong.tolist()
        == np.flatnonzero(~oracles.right(oracles.matrix(X), Y, [0, 5], [2, 1])).tolist()
    )
    assert not result.consistent


def test_missing_weights_are_nearest_enemy_distances():
    np.testing.assert_allclose(
        answering({4, 2}, "bc").weights, oracles.radii(oracles.matrix(X), Y)[[2, 4]]
    )


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (None, "flat list"),
        ([], "empty"),
        ([0, 0], "more than once"),
        ([20], "no row"),
        ([-1], "no row"),
        ([0.5], "whole numbers"),
        ([True], "whole numbers"),
        (([0], [0]), "positive"),
        (([0], [1, 1]), "Expected 1"),
        (([0], [2]), "need rule"),
    ],
)
def test_a_malformed_answer_names_its_fault(answer, cause):
    with pytest.raises(ValueError, match=f"trial gave a malformed answer.*{cause}"):
        answering(answer)


def test_a_plugin_cannot_spoil_the_sample_or_replace_a_built_in():
    @wnn.method("spoils")
    def spoils(X, y):
        X[:] = 0
        return range(len(y))

    assert wnn.condense(X, Y, "spoils").consistent
    with pytest.raises(ValueError, match="built-in"):
        wnn.method("rss")


def test_loading_again_replaces_a_file_s_methods(tmp_path):
    file = tmp_path / "plugin.py"
    for name in ("old", "new"):
        file.write_text(f"import wnn\nwnn.method({name!r})(lambda X, y: [0])")
        assert wnn.load_plugin(file) == [name]
    assert "old" not in wnn.METHODS
    file.write_text("\n1 / 0")
    with pytest.raises(ValueError, match="ZeroDivisionError in line 2"):
        wnn.load_plugin(file)


@pytest.mark.slow
def test_a_plugin_imports_its_neighbor_and_caches_compiled_code(tmp_path):
    (tmp_path / "helping.py").write_text("STEP = 2")
    (tmp_path / "plugin.py").write_text(
        "import numba, numpy as np, wnn, helping\n"
        "rows = numba.njit(cache=True)(lambda n, step: np.arange(0, n, step))\n"
        "wnn.method('cached')(lambda X, y: rows(len(y), helping.STEP))\n"
    )
    code = (
        f"import wnn; wnn.load_plugin({str(tmp_path / 'plugin.py')!r});"
        "print(wnn.condense([[0], [1], [2]], [0, 0, 1], 'cached').indices)"
    )
    for _ in range(2):
        assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[0 2]\n"
    assert list(tmp_path.rglob("*.nbi"))
