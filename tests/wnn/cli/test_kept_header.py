"""A feature may have the name of a column that is written beside it."""

import pytest

import wnn
from wnn._pictures import explore


def condensed(run, folder, name):
    source = folder / "points.csv"
    source.write_text(f"{name},b,kind\n0,9,u\n1,8,u\n9,0,v\n8,2,v\n")
    options = ["--label", "kind", "--features", f"{name},b", "--method", "1nn"]
    for output in ("kept.csv", "model.json"):
        run("condense", source, *options, "-o", folder / output)
    return folder / "kept.csv"


@pytest.mark.parametrize("name", ["label", "Label", "kept_weight", "kept_row"])
def test_no_header_is_repeated(run, tmp_path, name):
    kept = condensed(run, tmp_path, name)
    header = kept.read_text("utf-8-sig").splitlines()[0].lower().split(",")
    assert len(set(header)) == 5
    assert run("predict", tmp_path / "model.json", kept).out.split() == list("uuvv")


def test_kept_points_with_a_feature_named_label_read_back(run, tmp_path):
    points = wnn.read_points(condensed(run, tmp_path, "label"))
    assert points.y.tolist() == list("uuvv")
    assert points.feature_names == ["label", "b"]


def test_explore_names_the_label_apart_from_the_features(monkeypatch):
    monkeypatch.setattr(explore, "RunningApp", lambda table, headless: table)
    table = explore.explore({"label": [0, 1, 9], "b": [3, 1, 2]}, list("uuv"))
    points = wnn.read_points(table.encode())
    assert points.feature_names == ["label", "b"]
    assert points.y.tolist() == list("uuv")
