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
    notes: str = ""  # what the dialog would have said about pictures


@cache
def given_file() -> GivenFile | None:
    for token, upload in uploads.given().items():
        file = OpenFile(token=token)
        try:
            return _read(upload, file)
        except ValueError:  # The dialog shows the message, beside the options that settle it.
            return GivenFile(file, None)
    return None


def _read(upload: uploads.Upload, file: OpenFile) -> GivenFile:
    if is_scene_file(upload.content):
        return GivenFile(file, Scene.from_file(upload.content))
    reader = uploads.read(upload, file.options)
    label = reader.table.likely_label()
    if reader.table.image_shape is None:
        is_ready = Needs(reader, label).is_ready
        return GivenFile(file, reader.scene(file, upload.name) if is_ready else None)
    whole = file.model_copy(update={"label": label, "in_plane": False})
    return GivenFile(file, reader.scene(whole, upload.name), columns.notes_on(reader, whole))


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
