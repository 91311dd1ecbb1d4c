"""The frozen scene and link of version 3."""

import json

from explorer.scenes.scene import Scene
from tests import FROZEN


def test_version_3_still_opens():
    text = (FROZEN / "scene-3.json").read_text()
    scene, stored = Scene.from_file(text), json.loads(text)
    assert scene == Scene.from_link((FROZEN / "link-3.txt").read_text().strip())
    opened = scene.model_dump(mode="json")
    assert {"points", "panels", "settings"} <= stored.keys() & opened.keys()
    assert all(opened[key] == stored[key] for key in stored.keys() & opened.keys())
    assert (scene.edited, stored["version"]) == (True, 3)
    assert "edited" not in Scene.from_file((FROZEN / "scene-2.json").read_text()).to_file()
