"""Notes and errors carry their option and candidates as data, and stay plain text otherwise."""

import copy
import io
import json
import pickle

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

import wnn
from wnn.formats import Advice

TWO_LABELS = b"a,s,t\n1.5,u,p\n2.5,v,q\n3.5,u,q\n"
# Its names and cells look like the reader's own cures, and like a template.
LOOKALIKE = b"set standardise,set label {x},label\n1.5,2.5,u\n2.5,1.5,v\n3.5,4.5,u\n"
SCALED = b"a,b,label\n" + b"".join(b"%d.5,0.%d1,u\n" % (999 * at**2, at) for at in range(40))


def two_arrays():
    stream = io.BytesIO()
    np.savez(stream, one=np.eye(3), two=np.eye(3))
    return stream.getvalue()


DOUBTS = {
    "two labels": (TWO_LABELS, ("label",), ("s", "t")),
    "one name twice": (TWO_LABELS.replace(b",t", b",s"), ("label",), (1, 2)),
    "no label": (b"a,b\n0.5,1.5\n2.5,3.5\n", ("label",), ("a", "b")),
    "no feature": (b"id,label\n1,u\n2,v\n", ("features",), ("id",)),
    "stray word": (b"a,b,label\n1,2,u\n3,{x},v\n5,6,u\n", ("features",), ()),
    "mark": (b"a;b;k\n1.250;2;p\n3.500;4;q\n", ("decimal",), (".", ",")),
    "tildes": (b"1~2~u\n3~4~v\n", ("delimiter",), ()),
    "long row": (b"1,2,u\n3,4,v\n5,6,u\n7,8,9,v\n", ("delimiter", "decimal"), ()),
    "arrays": (two_arrays(), ("sheet",), ("one", "two")),
}


@pytest.mark.parametrize("case", DOUBTS)
def test_an_error_carries_its_options_and_the_command_names_their_flags(case, run, tmp_path):
    content, options, candidates = DOUBTS[case]
    with pytest.raises(ValueError, match=f"[Ss]et {options[0]}") as caught:
        wnn.read_points(content)
    advice = Advice.of(caught.value)
    assert (advice.options, advice.candidates) == (options, candidates)
    (tmp_path / "rows").write_bytes(content)
    shown = run("condense", tmp_path / "rows", status=2)[1]
    assert [option for option in options if f" --{option}" not in shown] == []
    assert shown.replace(" --", " ") == f"wnn: {caught.value}\n"


def test_what_is_stored_is_plain_text():
    notes = wnn.read_points(SCALED).notes
    with pytest.raises(ValueError, match="Which column") as caught:
        wnn.read_points(TWO_LABELS)
    assert ("features", "standardise") in [Advice.of(n).options for n in notes if Advice.of(n)]
    assert b"wnn" not in pickle.dumps([notes, type(caught.value), caught.value.args])
    assert pickle.loads(pickle.dumps(notes)) == copy.deepcopy(notes) == notes
    assert json.loads(json.dumps(notes)) == notes
    assert str(pickle.loads(pickle.dumps(caught.value))) == (
        "Which column is the label: 's', 't'? Set label to its name, or to its position from 0."
    )


def test_the_command_leaves_the_file_s_own_words_alone(run, tmp_path):
    (tmp_path / "rows").write_bytes(LOOKALIKE)
    assert "'set standardise', 'set label {x}'" in run("condense", tmp_path / "rows")[1]
    (tmp_path / "rows").write_bytes(SCALED)
    assert "set --standardise." in run("condense", tmp_path / "rows")[1]


def test_predict_names_no_flag_that_it_lacks(run, tmp_path):
    (tmp_path / "model").write_text(wnn.condense([[0, 0], [1, 1]], [0, 1]).model.to_json())
    (tmp_path / "rows").write_text("1,2\n3,4\n5,oops\n7,8\n")
    shown = run("predict", tmp_path / "model", tmp_path / "rows", status=2)[1]
    assert shown.endswith("holds 'oops', which is not a number.\n")


def dialog_for(content):
    def page(content):
        from explorer.scenes.scene import OpenFile
        from explorer.server.uploads import Upload
        from explorer.views import opening

        opening._offer(Upload("rows", content), OpenFile(token=""))

    dialog = AppTest.from_function(page, args=(content,), default_timeout=60).run()
    assert not dialog.exception
    return dialog


def text_of(elements):
    """Without the marks that keep Markdown from acting on it."""
    text = " ".join(element.value for element in elements)
    return text.replace("\\", "").replace("\N{WORD JOINER}", "")


def test_the_app_asks_for_the_label_and_offers_the_candidates_first():
    dialog = dialog_for(TWO_LABELS)
    (label,) = (box for box in dialog.selectbox if box.label == "Label")
    assert label.options == ["s", "t", "a"]
    assert text_of(dialog.info).endswith("'s', 't'? Choose it under Label.")


def test_the_app_names_its_controls_and_keeps_the_file_s_own_words():
    assert "Set Decimal to" in text_of(dialog_for(DOUBTS["mark"][0]).error)
    assert text_of(dialog_for(DOUBTS["no feature"][0]).error).endswith("an identifier.")
    assert "'set standardise'" in text_of(dialog_for(LOOKALIKE).caption)
    caption = text_of(dialog_for(SCALED).caption)
    assert "The label is" in caption
    assert "decides" not in caption
