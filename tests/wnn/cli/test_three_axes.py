"""An array of three axes may hold measurements that end with their label, and no pictures."""

import numpy as np
import pytest

import wnn
from wnn._cli import main

LABELS = np.arange(40) % 2


def saved(folder, array):
    array[:, -1, -1] = LABELS
    np.save(folder / "entries.npy", array)
    return str(folder / "entries.npy")


def test_a_plain_label_after_measurements_is_found(tmp_path):
    points = wnn.read_points(saved(tmp_path, np.random.default_rng(0).normal(size=(40, 3, 4))))
    assert points.X.shape == (40, 11)
    assert points.y.tolist() == LABELS.tolist()
    assert points.image_shape is None


def test_a_pixel_is_the_label_only_if_it_is_named(tmp_path, capsys):
    path = saved(tmp_path, np.random.default_rng(0).integers(0, 2, (40, 5, 6)))
    with pytest.raises(ValueError, match="have no labels"):
        wnn.read_points(path)
    assert not main(["compare", path, "--label", "29", "--test", path, "--methods", "cnn"])
    assert "cnn" in capsys.readouterr().out.lower()
