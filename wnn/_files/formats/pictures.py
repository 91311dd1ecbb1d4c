"""PNG and JPEG files of one size, each labelled by the name of its folder."""

import io
import struct
from collections import Counter
from posixpath import basename, dirname
from typing import Any

import numpy as np
import pyarrow as pa

from wnn._basics.advice import Advice
from wnn._basics.wording import listed
from wnn._files import limits
from wnn._files.formats.members import Members, is_hidden
from wnn._files.raw import Raw

_PNG = b"\x89PNG\r\n\x1a\n"
STARTS = (_PNG, b"\xff\xd8\xff")
_SUFFIXES = (".png", ".jpg", ".jpeg")
_CHANNELS = 3
# The greatest value of 16 bits, over that of 8.
_DEEP_SCALE = 257
_DECODING_ERRORS = (OSError, SyntaxError, ValueError, EOFError, IndexError, struct.error)


def are_among(members: Members) -> bool:
    """A lone picture beside other files is more likely a logo or a chart."""
    names = [name for name in members if not is_hidden(name)]
    count = sum(map(_is_picture, names))
    return count > 1 or count == len(names) == 1


def _is_picture(name: str) -> bool:
    return name.lower().endswith(_SUFFIXES) and not is_hidden(name)


def read_picture(content: bytes) -> Raw:
    pictures = _decoded({"in this file": lambda: content})
    if not pictures:
        raise ValueError("The file is not text, and as a picture it is damaged or cut short.")
    return _as_rows(list(pictures.values()), [])


def read_pictures(members: Members, choice: str | None) -> Raw:
    """`choice` names one of several folders, such as train, that each hold the classes' folders."""
    names = _without_covers(sorted(filter(_is_picture, members)))
    strays = sorted(members.keys() - set(names))
    notes = []
    if strays:
        notes.append(
            f"Passed over {len(strays):,} that are no class's pictures: {_listed(strays)}."
        )
    parts = sorted(set(map(_part, names)))
    if choice is not None:
        if choice not in parts:
            raise ValueError(f"There is no folder {choice!r} of classes. Folders: {listed(parts)}.")
        names = [name for name in names if _part(name) == choice]
    elif len(parts) > 1:
        finding = f"Read the folders {listed(parts)} together."
        notes.append(Advice(finding, "Set {sheet} to take one.", parts))

    pictures = _decoded({name: members[name] for name in names})
    unreadable = [name for name in names if name not in pictures]
    if not pictures:
        raise ValueError(f"No picture can be read: {_listed(unreadable)}.")
    if unreadable:
        notes.append(
            f"Passed over {len(unreadable):,} that are empty or damaged: {_listed(unreadable)}."
        )
    raw = _as_rows(list(pictures.values()), notes)
    raw.files = list(pictures)
    if len(set(map(dirname, names))) > 1:
        width = len(raw.columns)
        raw.declared.label = width
        raw.declared.label_is_apart = True
        raw.declared.others[width] = "the folders' names"
        raw.names = [""] * width + ["label"]
        raw.columns.append(pa.array([_printable(basename(dirname(name))) for name in pictures]))
    return raw


def _as_rows(pictures: list[Any], notes: list[str]) -> Raw:
    stack = _stacked(pictures)
    columns = list(np.ascontiguousarray(stack.reshape(len(stack), -1).T))
    raw = Raw(columns, np.arange(1, len(stack) + 1), notes=notes, unit="picture")
    raw.declared.set_pictures(stack.shape[1:])
    return raw


def _part(name: str) -> str:
    return basename(dirname(dirname(name)))


def _printable(name: str) -> str:
    """A name on disk may hold bytes that are not text."""
    return name.encode(errors="replace").decode()


def _listed(names: list[str]) -> str:
    return _printable(listed(names))


def _without_covers(names: list[str]) -> list[str]:
    """A picture that lies beside or above the classes' folders belongs to no class."""
    depth = Counter(name.count("/") for name in names).most_common(1)[0][0]
    above = set()
    for folder in {dirname(name) for name in names if name.count("/") == depth}:
        for _ in range(depth):
            folder = dirname(folder)
            above.add(folder)
    return [name for name in names if name.count("/") >= depth or dirname(name) not in above]


def _decoded(members: Members) -> dict[str, Any]:
    """The pixels of those that can be read. Each size is checked before anything is decoded."""
    pictures: dict[str, Any] = {}
    for name, read in members.items():
        image = _opened(read())
        if image is None:
            continue
        _check_size(name, (image.height, image.width), len(members))
        pixels = _pixels(image)
        if pixels is None:
            continue
        _check_size(name, pixels.shape, len(members))
        first_name, first = next(iter(pictures.items()), (name, pixels))
        if pixels.shape[:2] != first.shape[:2]:
            raise ValueError(
                f"The pictures differ in size: {_printable(first_name)} is {_size(first.shape)}, "
                f"but {_printable(name)} is {_size(pixels.shape)}. Scale them all to one size."
            )
        pictures[name] = pixels
    return pictures


def _size(shape: tuple[int, ...]) -> str:
    return f"{shape[1]:,} wide and {shape[0]:,} high"


def _check_size(name: str, shape: tuple[int, ...], picture_count: int) -> None:
    values = shape[0] * shape[1] * (_CHANNELS if len(shape) > 2 else 1)
    if values > limits.COLUMNS:
        raise ValueError(
            f"The picture {_printable(name)} is {_size(shape)}. The limit is {limits.COLUMNS:,} "
            f"pixels in grey, or {limits.COLUMNS // _CHANNELS:,} in colour. Scale them all down."
        )
    limits.check(picture_count, limits.ROWS, "pictures")
    limits.check(picture_count * values, limits.CELLS, "values in its pictures")


def _opened(content: bytes) -> Any | None:
    """Only the header is read, and no other format's decoder ever sees the content."""
    from PIL.JpegImagePlugin import JpegImageFile
    from PIL.PngImagePlugin import PngImageFile

    try:
        return (PngImageFile if content.startswith(_PNG) else JpegImageFile)(io.BytesIO(content))
    except _DECODING_ERRORS:
        return None


def _pixels(image: Any) -> Any | None:
    """From 0 to 255, as a viewer shows them: upright, and on white. Grey has no third axis."""
    from PIL import Image, ImageOps

    try:
        if "exif" in image.info:
            image = ImageOps.exif_transpose(image)
        if image.mode.startswith("I"):
            return np.asarray(image, np.float32) / _DEEP_SCALE
        if image.mode in ("LA", "RGBA") or "transparency" in image.info:
            white = Image.new("RGBA", image.size, "white")
            image = Image.alpha_composite(white, image.convert("RGBA"))
        if image.mode == "L":
            return np.asarray(image)
        colours = np.asarray(image.convert("RGB"))
    except _DECODING_ERRORS:
        return None
    is_grey = (colours == colours[..., :1]).all()
    return colours[..., 0] if is_grey else colours


def _stacked(pictures: list[Any]) -> Any:
    """If any picture has colour, then the grey ones get three equal channels."""
    if all(picture.ndim == 2 for picture in pictures):
        return np.stack(pictures)
    shape = (*pictures[0].shape[:2], _CHANNELS)
    return np.stack([np.broadcast_to(np.atleast_3d(picture), shape) for picture in pictures])
