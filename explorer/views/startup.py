"""What the Explore page opens on: banana, or the file named on the command line."""

from dataclasses import dataclass
from functools import cache

from explorer.scenes import examples
from explorer.scenes.needs import Needs
from explorer.scenes.scene import OpenFile, Scene, is_scene_file
from explorer.server import uploads
from explorer.views import columns


@dataclass(frozen=True)
class GivenFile:
    file: OpenFile
    scene: Scene | None  # None if the dialog has something to ask or to propose


@cache
def given_file() -> GivenFile | None:
    for token, upload in uploads.given().items():
        file = OpenFile(token=token)
        try:
            return GivenFile(file, _ready_scene(upload, file))
        except ValueError:  # The dialog shows the message, beside the options that settle it.
            return GivenFile(file, None)
    return None


def _ready_scene(upload: uploads.Upload, file: OpenFile) -> Scene | None:
    if is_scene_file(upload.content):
        return Scene.from_file(upload.content)
    reader = uploads.read(upload, file.options)
    label = reader.table.likely_label()
    needs = Needs(reader, label)
    if needs.image_shape:
        file = file.model_copy(update={"label": label, "in_plane": False})
        is_ready = not columns.notes_on(reader, file)
    else:
        is_ready = needs.is_ready
    return reader.scene(file, upload.name) if is_ready else None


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
