"""A saved model takes the rows of the file that it came from."""

import json

import numpy as np
import pandas as pd
import pytest

import wnn
from explorer.exports import writers
from explorer.scenes.scene import Panel, Scene
from tests import FROZEN


def people(seed=0, count=60, width=4):
    rng = np.random.default_rng(seed)
    X = rng.normal(size=(count, width)) * 10.0 ** rng.integers(-2, 4, width)
    return pd.DataFrame(X, columns=list("abcdefg")[:width]).assign(
        label=rng.choice(["u", "v"], count)
    )


@pytest.fixture
def predict(run, tmp_path):
    def labels(model, content, status=0):
        (tmp_path / "model").write_text(model if isinstance(model, str) else model.to_json())
        (tmp_path / "rows").write_text(content)
        out, err = run("predict", tmp_path / "model", tmp_path / "rows", "--json", status=status)
        return err if status else json.loads(out)["labels"]

    return labels


def model_of(content, **options):
    points = wnn.read_points(content.encode(), **options)
    return wnn.condense(points.X, points.y).model.prepared_by(points.preparation)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(80))
def test_a_saved_model_gives_its_file_the_labels_that_the_result_gave(seed, predict):
    rng = np.random.default_rng(seed)
    frame, header = people(seed, width=rng.integers(2, 6)), bool(seed % 2)
    if seed % 3 == 0:
        frame["label"] = (frame["label"] == "u").astype(int)
    frame = frame[rng.permutation(frame.columns)]
    names = list(frame.columns)
    chosen = rng.permutation([n for n in names if n != "label"])[: rng.integers(1, len(names))]
    keys = [str(name) if header else names.index(name) for name in ["label", *chosen]]
    components = int(rng.integers(1, len(chosen) + 1)) if rng.random() < 0.4 else None
    text = frame.to_csv(index=False, header=header)
    points = wnn.read_points(
        text.encode(), keys[0], keys[1:], standardise=rng.random() < 0.5, components=components
    )
    # Few kept points, so that the labels depend on the distances, and not on finding each row.
    result = wnn.verify(points.X, points.y, range(9), rng.uniform(1, 2, 9))
    expected = result.predict(points.X).tolist()
    model = wnn.load_model(result.model.prepared_by(points.preparation).to_json().encode())
    for rows in (frame, frame.drop(columns="label"), frame[chosen]):
        assert predict(model, rows.to_csv(index=False, header=header)) == expected
        assert model.predict(rows if header else rows.to_numpy().tolist()).tolist() == expected
    if header:
        assert model.predict(frame[names[::-1]].assign(other="z")).tolist() == expected


def test_the_preparation_agrees_with_the_textbook():
    X = people().drop(columns="label").to_numpy()
    scaled = (X - X.mean(axis=0)) / X.std(axis=0)
    axes = np.linalg.eigh(scaled.T @ scaled)[1][:, :-3:-1]
    points = wnn.read_points(people().to_csv().encode(), standardise=True, components=2)
    np.testing.assert_allclose(abs(points.X), abs(scaled @ axes), atol=1e-9)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (people().rename(columns={"b": "z"}).to_csv(index=False), "needs the columns b"),
        (people()[["a", "b"]].to_csv(index=False, header=False), "these rows have 2 columns"),
        (people(width=7).to_csv(index=False, header=False), "these rows have 8 columns"),
        ("a,b,c,d\n1,2,3,4\n1,,3,4\n", "missing in line 3"),
    ],
    ids=range(4),
)
def test_input_that_does_not_fit_is_refused(rows, cause, predict):
    assert cause in predict(model_of(people().to_csv(index=False), standardise=True), rows, 2)


def test_an_order_that_the_values_leave_open_is_refused():
    model = model_of("1,1,u\n9,9,v\n2,8,u\n", features=[1, 0])
    with pytest.raises(ValueError, match="may be in the order"):
        model.predict([[3, 7]])
    assert model.predict([[2, 8, "?"]]).tolist() == ["u"]


def test_rows_left_out_of_a_model_s_file_get_no_label(predict):
    text = "a,b,label\n1,2,u\n?,3,u\n8,9,v\n"
    assert predict(model_of(text), text) == ["u", None, "v"]


@pytest.mark.parametrize("header", [True, False])
@pytest.mark.parametrize("flags", [[], ["--standardise"]])
def test_the_command_s_model_takes_the_file_and_the_kept_points(
    header, flags, run, tmp_path, predict
):
    frame = people()
    frame.to_csv(tmp_path / "in.csv", index=False, header=header)
    for name in ("m.json", "kept.csv"):
        run("condense", tmp_path / "in.csv", "--features", "3,1", *flags, "-o", tmp_path / name)
    for name in ("in.csv", "kept.csv"):
        text = (tmp_path / name).read_text("utf-8-sig")
        labels = wnn.read_points(text.encode()).y.tolist()
        assert predict((tmp_path / "m.json").read_text(), text) == labels


@pytest.mark.parametrize("options", [{"features": ["c"]}, {"components": 2, "standardise": True}])
def test_the_app_s_model_takes_the_file_and_the_exported_points(options, predict):
    text = people().to_csv(index=False)
    everything = Panel(method="by-hand", kept=list(range(60)), weights=[1.0] * 60)
    scene = Scene.of(wnn.read_points(text.encode(), **options), panels=[everything])
    model = writers.model_json(Scene.from_link(scene.to_link()))
    for rows in (text, writers.points_csv(scene)):
        assert predict(model, rows) == people()["label"].tolist()


def test_a_libsvm_file_is_as_wide_as_its_model(predict):
    model = model_of("1 1:1 2:1 3:1\n-1 1:5 2:5\n")
    assert (
        predict(model, "1 1:1\n-1 1:5 2:4\n") == predict(model, "0 1:1 9:7\n0 1:6 2:6\n") == [1, -1]
    )
    from_zero = model_of("1 0:9 1:1\n-1 1:9\n")
    assert predict(from_zero, "0 1:9\n") == [-1]
    assert "from 0" in predict(model, "0 0:1\n", 2)
    old = FROZEN / "model-1.json"
    assert predict(old.read_text(), "0 1:2.9\n") == ["light"]


def test_a_damaged_preparation_is_refused():
    saved = json.loads(model_of(people().to_csv(), standardise=True, components=2).to_json())
    del saved["checksum"]
    for key in saved["preparation"].keys() - {"had_gaps", "first_index", "label_name"}:
        for value in ([], [[1]], "x", -1, [0, 0, 0, 99] if key in ("scale", "positions") else {}):
            damaged = saved | {"preparation": saved["preparation"] | {key: value}}
            with pytest.raises(ValueError, match="damaged"):
                wnn.load_model(json.dumps(damaged).encode())


def test_the_version_is_printed(run, capsys):
    with pytest.raises(SystemExit, match="0"):
        run("--version")
    assert capsys.readouterr().out.startswith("wnn 0.")
