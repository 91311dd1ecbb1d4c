"""What the Explore page opens on: banana, or the file named on the command line."""

import hashlib
import os
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import wnn
from explorer import examples
from explorer.scene import Scene, is_scene_file
from explorer.settings import FILE_VARIABLE


@dataclass(frozen=True)
class GivenFile:
    name: str
    content: bytes
    scene: Scene | None  # None if reading it needs a question answered


@cache
def given_file() -> GivenFile | None:
    if not os.environ.get(FILE_VARIABLE):
        return None
    path = Path(os.environ[FILE_VARIABLE])
    content = path.read_bytes()
    try:
        if is_scene_file(content):
            return GivenFile(path.name, content, Scene.from_file(content))
        points = wnn.read_points(content)
        scene = Scene.of(points, title=path.name) if points.X.shape[1] == 2 else None
    except ValueError:
        scene = None  # The dialog shows the message, beside the options that settle it.
    return GivenFile(path.name, content, scene)


@cache
def first_scene() -> Scene:
    given = given_file()
    return (given and given.scene) or examples.scene_of(examples.FIRST)


@cache
def memory() -> str:
    """The name under which a tab stores its scene. A given file must show, whatever it held."""
    given = given_file()
    return f"explore:{hashlib.sha256(given.content).hexdigest()[:16]}" if given else "explore"
