"""What people take away: each function turns a scene into the text of one file."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

import wnn
from explorer.answers.panels import checked_by_hand, chosen_by_hand, question_for
from explorer.scenes import examples
from explorer.scenes.scene import BY_HAND, Panel, Scene
from explorer.workers import catalogue
from wnn.formats import to_csv

_MOST_INLINE_POINTS = 500


def _columns(scene: Scene) -> list[str]:
    """The axes' names, unless reading them back would take one for something else."""
    first, second = scene.axes
    usable = first != second and all(name.strip() and name != "label" for name in scene.axes)
    return [first, second, "label"] if usable else ["x", "y", "label"]


def points_csv(scene: Scene) -> str:
    return to_csv(_columns(scene), [scene.points.x, scene.points.y, scene.named_labels.tolist()])


def kept_csv(scene: Scene) -> str:
    """The first panel's kept points, which the board fills in with what it shows."""
    result = checked_by_hand(scene, scene.panels[0], named=True)
    rows = scene.sample_rows[result.indices]
    columns = [*scene.points.coordinates[rows].T, result.labels, result.weights, rows]
    names = [*_columns(scene), "kept_weight", "kept_row"]
    return to_csv(names, [column.tolist() for column in columns])


def model_json(scene: Scene) -> str:
    model = checked_by_hand(scene, scene.panels[0], named=True).model
    names = tuple(_columns(scene)[:2])
    if scene.preparation is None:
        return replace(model, feature_names=names).to_json()
    preparation = wnn.Preparation.from_dict(scene.preparation)
    count = len(preparation.feature_names)
    if model.points[:, count:].any():  # A lone feature, but points were moved off its line.
        return replace(model, feature_names=names).to_json()
    model = replace(model, points=model.points[:, :count].copy(), feature_names=names[:count])
    return model.prepared_by(preparation).to_json()


def snippet(scene: Scene) -> str:
    """Python that gives each panel's result. Users' text enters only through `repr`."""
    lines = ["import wnn", "", *_loading(scene), ""]
    if scene.is_held_out.any():
        lines[0] = "import numpy as np\n\nimport wnn"
        held = np.flatnonzero(scene.is_held_out).tolist()
        lines += [f"held_out = {held}", "X, y = np.delete(X, held_out, 0), np.delete(y, held_out)"]
    plugin = catalogue.current().plugin
    if plugin and any(p.method not in (*wnn.METHODS, BY_HAND) for p in scene.panels):
        lines.append('wnn.load_plugin("plugin.py")  # the file given to wnn explore --plugin')
    lines += ["results = [", *(f"    {_call(scene, panel)}," for panel in scene.panels), "]"]
    lines += ["for result in results:", '    print(result, "consistent:", result.consistent)', ""]
    return "\n".join(lines)


def _call(scene: Scene, panel: Panel) -> str:
    if panel.method == BY_HAND:
        chosen = chosen_by_hand(scene, panel)
        listed = f"{chosen.kept}, {chosen.weights}"
        return f"wnn.verify(X, y, {listed}, {panel.rule!r}, {scene.settings.metric!r})"
    options = question_for(scene, panel).options
    listed = ", ".join(f"{name}={value!r}" for name, value in options.items())
    return f"wnn.condense(X, y, {panel.method!r}, {listed})"


def _loading(scene: Scene) -> list[str]:
    source, X = scene.source, scene.points.coordinates
    unpack = "X, y = points.X, points.y"
    if source and source.dataset in wnn.datasets.CATALOGUE:
        fresh = examples.points_of(source)
        if np.array_equal(fresh.X, X) and np.array_equal(fresh.y.astype(str), scene.named_labels):
            options = "".join(f", {k}={v!r}" for k, v in examples.options_of(source).items())
            return [
                f"points = wnn.datasets.load({source.dataset!r}, {source.size}{options})",
                unpack,
            ]
    if len(X) <= _MOST_INLINE_POINTS:
        return [f"X = {X.tolist()}", f"y = {scene.named_labels.tolist()}"]
    return ['points = wnn.read_points("points.csv")  # from Export, Points', unpack]


WRITERS: dict[str, Callable[[Scene], str]] = {
    "scene": Scene.to_file,
    "link": Scene.to_link,
    "points": points_csv,
    "kept": kept_csv,
    "model": model_json,
    "snippet": snippet,
}
