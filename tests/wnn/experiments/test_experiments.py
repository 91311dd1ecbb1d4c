import io
import sys
import tarfile
from types import SimpleNamespace

import joblib
import numpy as np
import pytest
from PIL import Image
from sklearn.neighbors import KNeighborsClassifier

import wnn
from wnn.experiments import _notmnist
from wnn.experiments._splits import split


@pytest.fixture
def glyph_folder(tmp_path):
    rng = np.random.default_rng(0)
    for shade, letter in enumerate("AB"):
        (tmp_path / "small" / letter).mkdir(parents=True)
        for number in range(10):
            pixels = (rng.integers(50, size=(28, 28)) + 200 * shade).astype(np.uint8)
            Image.fromarray(pixels).save(tmp_path / "small" / letter / f"{number}.png")
        (tmp_path / "small" / letter / "empty.png").touch()
    return tmp_path / "small"


def test_a_folder_an_archive_and_an_npz_give_the_same_glyphs(glyph_folder, tmp_path):
    loose = wnn.read_points(glyph_folder)
    assert loose.X.shape == (20, 784)
    assert loose.notes[0] == "Passed over 2 that are empty or damaged: A/empty.png, B/empty.png."
    with tarfile.open(tmp_path / "small.tar.gz", "w:gz") as archive:
        archive.add(glyph_folder, "small")
    packed = io.BytesIO()
    np.savez(packed, X=loose.X.astype(np.uint8), y=loose.y)
    for other in map(wnn.read_points, (tmp_path / "small.tar.gz", packed.getvalue())):
        np.testing.assert_array_equal(other.X, loose.X)
        assert other.y.tolist() == ["A"] * 10 + ["B"] * 10


def test_the_embedding_is_computed_once(glyph_folder, tmp_path, monkeypatch):
    fits = []

    def stand_in(**_):
        return SimpleNamespace(fit_transform=lambda X: fits.append(X.max()) or X[:, :3])

    monkeypatch.setitem(sys.modules, "umap", SimpleNamespace(UMAP=stand_in))
    monkeypatch.setattr(_notmnist, "find_spec", lambda _: True)
    monkeypatch.setattr(_notmnist, "version", lambda _: "0")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    first, second = (wnn.experiments.notmnist(glyph_folder, splits=2) for _ in range(2))
    assert (first, fits) == (second, [1.0])
    assert first["methods"]["wnn-greedy"]["error"]["mean"] == 0


def test_without_umap_glyphs_are_refused_and_digits_say_what_stood_in(glyph_folder, monkeypatch):
    monkeypatch.setattr(_notmnist, "find_spec", lambda _: None)
    with pytest.raises(ValueError, match="needs UMAP"):
        wnn.experiments.notmnist(glyph_folder)
    notes = " ".join(wnn.experiments.notmnist(splits=1)["notes"])
    assert "digits, not notMNIST" in notes
    assert "PCA" in notes


@pytest.mark.slow
def test_the_paper_s_headline_holds_on_notmnist(shared_data):
    found = wnn.experiments.notmnist(shared_data / "notmnist_umap3.npz", splits=3)["methods"]
    assert found["wnn-greedy"]["share_kept"]["mean"] < 0.23
    assert found["wnn-greedy"]["error"]["mean"] < found["1nn"]["error"]["mean"] + 0.01


def test_a_trial_s_errors_are_scikit_learn_s():
    moons = wnn.datasets.load("moons", 300, noise=0.4)
    errors = wnn.experiments.split_trial(moons.X, moons.y, splits=3)["methods"]["1nn"]["error"]
    for number, error in enumerate(errors["values"]):
        train, test = split(300, 0, number)
        assert (len(train), len(set(train) | set(test))) == (210, 300)
        fitted = KNeighborsClassifier(1).fit(moons.X[train], moons.y[train])
        assert error == pytest.approx(1 - fitted.score(moons.X[test], moons.y[test]))


@pytest.mark.slow
def test_a_dask_cluster_takes_the_repeats_unchanged():
    from distributed import Client, LocalCluster

    moons = wnn.datasets.load("moons", 200)
    local = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    cluster = LocalCluster(
        n_workers=1,
        threads_per_worker=2,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        **local,
    )
    with cluster, Client(cluster) as client, joblib.parallel_config(backend="dask"):
        spread_out = wnn.experiments.split_trial(moons.X, moons.y, splits=3)
        assert sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values()) > 0
    assert spread_out == wnn.experiments.split_trial(moons.X, moons.y, splits=3)


def test_clean_labels_compress_ever_better_and_noisy_ones_do_not():
    clean, noisy = (
        wnn.experiments.learning_curve("circle", [300, 10_000], noise) for noise in (0, 0.1)
    )
    assert clean[1]["size"] / 10_000 < clean[0]["size"] / 300 / 4
    assert clean[1]["error"] < clean[0]["error"] / 3
    assert noisy[1]["size"] / 10_000 > 0.2
    assert noisy[1]["error"] > 0.1


def test_size_against_error_tests_every_method_on_the_points_given():
    points, test = (wnn.datasets.load("moons", 20, seed=seed) for seed in (0, 1))
    rows = wnn.experiments.size_against_error(points, test, time_limit=0.05)
    rss = wnn.condense(points.X, points.y, "rss")
    error = np.mean(rss.predict(test.X) != test.y)
    assert {"method": "rss", "max_errors": None, "size": len(rss.indices), "error": error} in rows
    assert {row["method"] for row in rows} == set(wnn.METHODS) - {"random", "kmeans", "nn-fit"}
