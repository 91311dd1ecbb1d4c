"""The exports of a scene on all the features, which come from its file."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

import wnn
from explorer.answers import outcomes, wide
from explorer.answers.panels import checked_by_hand
from explorer.exports.writers import script_for
from explorer.scenes.files import Reader
from explorer.scenes.outline import rows_of
from explorer.scenes.scene import Scene
from wnn.formats import to_csv


def _reader(opened: wide.Opened | None) -> Reader | None:
    return opened.reader if opened else None


def _header(points: wnn.Points, *others: str) -> list[str]:
    """The features keep their names, by which a model finds them, so the other columns give way."""
    header = list(points.feature_names or (f"x{at}" for at in range(points.X.shape[1])))
    taken = {name.lower() for name in header}
    for name in others:
        while name in taken:
            name = f"kept_{name}"
        header.append(name)
    return header


def points_csv(scene: Scene, opened: wide.Opened | None) -> str:
    points = wide.prepared_for(scene, _reader(opened))
    columns = [*wide.compact(points.X).T.tolist(), scene.named_labels.tolist()]
    return to_csv(_header(points, "label"), columns)


def kept_csv(scene: Scene, opened: wide.Opened | None) -> str:
    """The first panel's kept points. Without the file, it has all but their features."""
    reader = _reader(opened)
    outcome = outcomes.shown_by(scene, scene.panels[0], reader) if reader else None
    kept = outcome or scene.panels[0]
    if not kept.kept:
        raise ValueError("This panel has no result to export.")
    classes = kept.classes or scene.points.codes[kept.kept].tolist()
    columns: list[list[Any]] = [
        [scene.labels[code] for code in classes],
        kept.weights,
        [scene.points.rows[at] for at in kept.kept],
    ]
    names = ["label", "kept_weight", "kept_row"]
    if reader is None:
        return to_csv(names, columns)
    points = wide.prepared_for(scene, reader)
    return to_csv(_header(points, *names), [*points.X[kept.kept].T.tolist(), *columns])


def model_json(scene: Scene, opened: wide.Opened | None) -> str:
    points = wide.prepared_for(scene, _reader(opened))
    split = wide.split_of(scene, _reader(opened))
    model = checked_by_hand(scene, scene.panels[0], named=True, split=split).model
    names = tuple(points.feature_names) if points.feature_names else None
    return replace(model, feature_names=names, preparation=points.preparation).to_json()


def snippet(scene: Scene, opened: wide.Opened | None) -> str:
    split = wide.split_of(scene, _reader(opened))
    assert opened is not None
    lines = reading(scene, opened)
    if scene.is_held_out.any():
        lines += [
            f"held_out = {np.flatnonzero(scene.is_held_out).tolist()}",
            "training = sorted(set(range(len(points.y))) - set(held_out))",
            "points = points.prepared_on(training).take(training)",
        ]
    lines = ["import wnn", "", *lines, "X, y = points.X, points.y", ""]
    return script_for(scene, split, lines)


def reading(scene: Scene, opened: wide.Opened) -> list[str]:
    """The Python that gives the scene's `points`. Users' text enters only through `repr`."""
    assert scene.file is not None
    if example := _example_call(scene, opened.reader):
        return [f"points = {example}"]
    rows = np.array(scene.points.rows)
    choices = opened.reader.choices_for_all_features(scene.file, rows)
    second_file = {"label_file": opened.label_name} if opened.label_name else {}
    arguments = keywords(choices | scene.file.options | second_file)
    lines = [f"points = wnn.read_points({opened.name!r}, {arguments})"]
    all_rows = rows_of(opened.reader.table.points(**choices))
    if not np.array_equal(rows, all_rows):
        positions = np.searchsorted(all_rows, rows).tolist()
        lines += ["# The app showed only these points.", f"points = points.take({positions})"]
    return lines


def keywords(arguments: dict[str, Any]) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in arguments.items())


def _example_call(scene: Scene, reader: Reader) -> str | None:
    """The call that gives the points, if they are those of an example as it loads."""
    name = scene.file and scene.file.example
    if not name or name not in wnn.datasets.CATALOGUE:
        return None
    is_as_loaded = np.array_equal(wnn.datasets.load(name).X, wide.points_of(scene, reader).X)
    return f"wnn.datasets.load({name!r})" if is_as_loaded else None


WRITERS: dict[str, Callable[[Scene, wide.Opened | None], str]] = {
    "points": points_csv,
    "kept": kept_csv,
    "model": model_json,
    "snippet": snippet,
}
