"""The small files of traps/ read as their expected.json says."""

import json

import pytest

import wnn


def check_points(points, right):
    found = {
        "rows": len(points.y),
        "classes": len(set(points.y)),
        "features": points.feature_names,
        "image_shape": list(points.image_shape or ()),
        "label": points.label_name,
    }
    if isinstance(right.get("features"), int):
        found["features"] = points.X.shape[1]
    for key in found.keys() & right.keys():
        assert found[key] == right[key], key


def check_notes(notes, right):
    """The list of features names every column, so it is no evidence."""
    said = " ".join(
        note for note in notes if not note.startswith(("The label is '", "The feature"))
    )
    for name in right.get("note_names", []):
        assert repr(name) in said


def check_predictions(run, path, right, tmp_path):
    flags = [f"--{option}" for option in right["options"]]
    run("condense", path, *flags, "--output", tmp_path / "model.json")
    predicts = right["predicts"]
    out, err = run("predict", tmp_path / "model.json", path.with_name(predicts["file"]))
    assert len(out.splitlines()) == predicts["labels"]
    check_notes([err], predicts)


def check(run, path, right, tmp_path):
    options = right.get("options", {})
    if "label_file" in options:
        options = options | {"label_file": path.with_name(options["label_file"])}
    if "refusal_names" in right or "asks" in right:
        words = right.get("refusal_names", "Which column is the label")
        with pytest.raises(ValueError, match=rf"\b{words}\b"):
            wnn.read_points(path, **options)
        return
    if "predicts" in right:
        check_predictions(run, path, right, tmp_path)
    try:
        points = wnn.read_points(path, **options)
    except ValueError as error:
        label = right["asks_or"]["label"]
        assert label in wnn.formats.Advice.of(error).candidates
        points = wnn.read_points(path, label, **options)
    check_points(points, right | right.get("asks_or", {}))
    listing = f"The {points.X.shape[1]} features are"
    check_notes([note for note in points.notes if not note.startswith(listing)], right)


def test_every_trap_reads_as_expected(shared_data, run, tmp_path):
    traps = json.loads((shared_data / "traps/expected.json").read_text())
    assert traps
    for name in traps:
        try:
            check(run, shared_data / "traps" / name, traps[name], tmp_path)
        except Exception as error:
            error.add_note(f"In {name}.")
            raise
