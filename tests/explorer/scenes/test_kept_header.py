import pytest

import wnn
from explorer.exports.writers import kept_csv
from explorer.scenes.scene import BY_HAND, Panel, Scene


@pytest.mark.parametrize("axis", ["label", "kept_weight", "kept_row"])
def test_the_kept_points_repeat_no_header(axis):
    panel = Panel(method=BY_HAND, kept=[0], weights=[1.0])
    scene = Scene.of(wnn.datasets.load("moons", 10), panels=[panel])
    written = kept_csv(scene.model_copy(update={"axes": (axis, "height")}))
    assert written.splitlines()[0] == "x,y,label,kept_weight,kept_row"
