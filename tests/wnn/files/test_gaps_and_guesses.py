"""A gap means the same in a file and in a frame, whatever rows stand beside it."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import wnn
from wnn._cli.labelling import label_rows, read_rows
from wnn._files.raw import Options

FROZEN = Path(__file__).parents[2] / "frozen"


def model_of(source, **options):
    points = wnn.read_points(source, **options)
    return wnn.condense(points.X, points.y, method="1nn").model.prepared_by(points.preparation)


def labels_of(model, content, tmp_path):
    path = tmp_path / "new.csv"
    path.write_bytes(content)
    return label_rows(model, read_rows(model, str(path), Options(), None))[0]


@pytest.mark.parametrize("count", [4, 400])
def test_written_gaps_are_filled_and_empty_cells_are_not_at_any_size(count, tmp_path):
    model = model_of(b"a,b,class\n0.5,0.5,u\n0.6,0.7,u\n900,900,v\n", fill=True)
    rows = "".join(f"{at}.25,{at}.75\n" for at in range(count))
    content = f"a,b\n{rows}NA,NA\n,\n\n,NA\n900.5,900.5\n".encode()
    assert labels_of(model, content, tmp_path)[count:] == ["u", None, "u", "v"]


@pytest.mark.filterwarnings("ignore:pandas reads")
def test_in_the_frozen_model_nan_stands_for_one_word_in_any_batch():
    model = wnn.load_model(FROZEN / "model-3-nan-words.json")
    rows = [[1, np.nan], [1, "None"], [1, "NA"], [1, None], [1, "Brick"]]
    assert model.predict(rows).tolist() == list("vvwwu")
    assert [model.predict([row])[0] for row in rows] == list("vvwwu")


@pytest.mark.parametrize("fill", [False, True])
@pytest.mark.parametrize("none_count", [3, 40])
@pytest.mark.parametrize("reading", [{}, {"dtype": {"veneer": "category"}}])
def test_none_costs_no_accuracy_between_frames_and_files(fill, none_count, reading, tmp_path):
    rows = b"1,Brick,u\n2,Stone,u\n1,Wood,w\n2,Slate,w\n" * 3 + b"1,None,v\n" * none_count
    content = b"area,veneer,class\n" + rows
    frame = pd.read_csv(io.BytesIO(content), **reading)
    truth = frame["class"].tolist()
    for source in (frame, content):
        model = wnn.load_model(model_of(source, categories=True, fill=fill).to_json().encode())
        assert model.predict(frame).tolist() == truth
        assert labels_of(model, content, tmp_path) == truth
        assert labels_of(model, b"area,veneer\n1,None\n", tmp_path) == ["v"]


def test_a_frame_s_rare_gaps_are_left_out_as_its_file_s_are():
    content = b"area,veneer,class\n1,NA,u\n" + b"1,Brick,u\n2,Stone,v\n1,Stone,u\n" * 10
    points = wnn.read_points(pd.read_csv(io.BytesIO(content)), categories=True)
    assert np.array_equal(points.X, wnn.read_points(content, categories=True).X)


def test_a_class_that_pandas_may_have_lost_gets_a_note():
    frame = pd.read_csv(io.StringIO("a,class\n" + "1.5,None\n2.5,mild\n3.5,grave\n" * 4))
    assert "keep_default_na" in " ".join(wnn.read_points(frame).notes)


def test_bytes_that_are_not_utf_8_are_the_same_words_in_training_and_prediction():
    tints = [b"ros\xe9", b"ros\xe8", b"red"] * 4
    frame = pd.DataFrame({"size": 1.5, "tint": tints, "class": list("uvw") * 4})
    assert model_of(frame, categories=True).predict(frame).tolist() == list("uvw") * 4


@pytest.mark.parametrize("time", ["{}:30", "{}"])
def test_the_time_of_day_in_a_series_is_not_guessed_to_be_the_label(time):
    rows = [f"2021-03-0{1 + at // 8},{time.format(9 + at % 8)},{at * at}.5" for at in range(40)]
    with pytest.raises(ValueError, match="Which column is the label"):
        wnn.read_points("\n".join(["date,slot,demand", *rows]).encode())


def test_both_counters_of_a_frame_that_was_reset_twice_are_left_out():
    frame = pd.DataFrame({"span": np.arange(12) / 7, "class": list("uv") * 6})
    assert wnn.read_points(frame.reset_index().reset_index()).feature_names == ["span"]
