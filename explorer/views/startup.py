"""What the Explore page opens on: banana, or the file named on the command line."""

import hashlib
import os
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import wnn
from explorer.scenes import examples
from explorer.scenes.scene import OpenFile, Scene, is_scene_file
from explorer.server import uploads

FILE_VARIABLE = "WNN_EXPLORER_FILE"


@dataclass(frozen=True)
class GivenFile:
    upload: uploads.Upload
    file: OpenFile
    scene: Scene | None  # None if reading it needs a question answered


@cache
def given_file() -> GivenFile | None:
    if not os.environ.get(FILE_VARIABLE):
        return None
    path = Path(os.environ[FILE_VARIABLE])
    upload = uploads.Upload(path.name, path.read_bytes())
    # Every visitor may see this file, so its token needs no secrecy, and outlives a restart.
    file = OpenFile(token=hashlib.sha256(upload.content).hexdigest()[:16])
    scene = None
    try:
        if is_scene_file(upload.content):
            scene = Scene.from_file(upload.content)
        else:
            points = wnn.read_points(upload.content)
            if points.X.shape[1] == 2:
                scene = Scene.of(points, title=path.name, file=file)
    except ValueError:
        pass  # The dialog shows the message, beside the options that settle it.
    return GivenFile(upload, file, scene)


def upload_of(file: OpenFile) -> uploads.Upload | None:
    given = given_file()
    return given.upload if given and given.file.token == file.token else uploads.find(file.token)


@cache
def first_scene() -> Scene:
    given = given_file()
    if given and given.scene:
        return given.scene
    return examples.scene_of(examples.FIRST)


@cache
def memory() -> str:
    """The name under which a tab stores its scene. A given file must show, whatever it held."""
    given = given_file()
    return f"explore:{given.file.token}" if given else "explore"
