"""What people take away: each function turns a scene into the text of one file."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

import wnn
from explorer.answers.panels import checked_by_hand, in_sample, question_for
from explorer.answers.split import Split
from explorer.scenes import examples
from explorer.scenes.scene import BY_HAND, Panel, Scene
from explorer.workers import catalogue
from wnn.formats import to_csv

# The Python export lists up to this many points itself, and reads more from a file.
_MOST_INLINE_POINTS = 500


def _columns(scene: Scene, further: tuple[str, ...] = ()) -> list[str]:
    """The axes' names, unless reading them back would take one for something else."""
    first, second = scene.axes
    if scene.points.in_learned_plane and scene.preparation:
        # By these names the model knows points that need no second projection.
        first, second = wnn.Preparation.from_dict(scene.preparation).feature_names
    others = ["label", *further]
    usable = first != second and all(name.strip() and name not in others for name in scene.axes)
    return [first, second, *others] if usable else ["x", "y", *others]


def points_csv(scene: Scene) -> str:
    return to_csv(_columns(scene), [scene.points.x, scene.points.y, scene.named_labels.tolist()])


def kept_csv(scene: Scene) -> str:
    """The first panel's kept points, which the board fills in with what it shows."""
    result = checked_by_hand(scene, scene.panels[0], named=True)
    kept = scene.sample_rows[result.indices]
    columns = [*scene.points.coordinates[kept].T, result.labels, result.weights]
    rows = scene.points.rows or examples.rows_in_example(scene)
    names = _columns(scene, ("kept_weight", "kept_row"))
    return to_csv(names, [*(column.tolist() for column in columns), [rows[at] for at in kept]])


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
    lines = ["import wnn", "", *_loading(scene), ""]
    if scene.is_held_out.any():
        lines[0] = "import numpy as np\n\nimport wnn"
        held = np.flatnonzero(scene.is_held_out).tolist()
        lines += [f"held_out = {held}", "X, y = np.delete(X, held_out, 0), np.delete(y, held_out)"]
    return script_for(scene, Split.of(scene), lines)


def script_for(scene: Scene, split: Split, loading: list[str]) -> str:
    """Python that gives each panel's result, after the lines that give `X` and `y`.

    Users' text enters only through `repr`. A method that works against the clock may not find the
    same set twice, and neither may a plug-in. The board fills their panels in with the sets that
    they show, and those are listed.
    """
    lines = list(loading)
    known = catalogue.current()
    to_run = [panel.method for panel in scene.panels if not _is_listed(panel)]
    if any(method in known.methods and known.plugin_for(method) for method in to_run):
        lines.append('wnn.load_plugin("plugin.py")  # the file given to wnn explore --plugin')
    entries = [f"    {line}" for panel in scene.panels for line in _entry(scene, split, panel)]
    lines += ["results = [", *entries, "]"]
    lines += ["for result in results:", '    print(result, "consistent:", result.consistent)', ""]
    return "\n".join(lines)


def _is_listed(panel: Panel) -> bool:
    return panel.method == BY_HAND or bool(panel.kept)


def _entry(scene: Scene, split: Split, panel: Panel) -> list[str]:
    """The lines that put a panel's result in the list."""
    if not _is_listed(panel):
        return [f"{_condense_call(scene, panel)},"]
    lines = [f"{_verify_call(scene, split, panel)},"]
    if panel.method != BY_HAND:
        remark = "# The set that the panel showed. A new run may find another:"
        return [remark, f"# {_condense_call(scene, panel)}", *lines]
    return lines


def _verify_call(scene: Scene, split: Split, panel: Panel) -> str:
    chosen = in_sample(split, panel)
    arguments = f"{chosen.kept}, {chosen.weights}, {panel.rule!r}, {scene.settings.metric!r}"
    codes = split.sample[1]
    if chosen.classes and chosen.classes != codes[chosen.kept].tolist():
        # The labels in y may be numbers or text, so each is named by a row that has it.
        rows = [codes.tolist().index(code) for code in chosen.classes]
        arguments += f", labels=[y[row] for row in {rows}]"
    return f"wnn.verify(X, y, {arguments})"


def _condense_call(scene: Scene, panel: Panel) -> str:
    options = question_for(scene, panel).options
    listed = ", ".join(f"{name}={value!r}" for name, value in options.items())
    return f"wnn.condense(X, y, {panel.method!r}, {listed})"


def example_call(scene: Scene) -> str | None:
    """The call that gives the scene's points, if they are those of an example as it loads."""
    source = scene.source
    if source is None or source.dataset not in wnn.datasets.CATALOGUE:
        return None
    fresh = examples.points_of(source)
    has_its_points = np.array_equal(fresh.X, scene.points.coordinates)
    if not (has_its_points and np.array_equal(fresh.y.astype(str), scene.named_labels)):
        return None
    options = "".join(f", {k}={v!r}" for k, v in examples.options_of(source).items())
    return f"wnn.datasets.load({source.dataset!r}, {source.size}{options})"


def _loading(scene: Scene) -> list[str]:
    X = scene.points.coordinates
    unpack = "X, y = points.X, points.y"
    call = example_call(scene)
    if call:
        return [f"points = {call}", unpack]
    if len(X) <= _MOST_INLINE_POINTS:
        return [f"X = {X.tolist()}", f"y = {scene.named_labels.tolist()}"]
    reading = 'points = wnn.read_points("points.csv", label=2, features=[0, 1])'
    return [f"{reading}  # from Export, Points", unpack]


WRITERS: dict[str, Callable[[Scene], str]] = {
    "scene": Scene.to_file,
    "link": Scene.to_link,
    "points": points_csv,
    "kept": kept_csv,
    "model": model_json,
    "snippet": snippet,
}
