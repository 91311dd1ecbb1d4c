"""notMNIST as it was published: PNG files in a folder per letter, loose or in an archive."""

import io
import tarfile
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path, PurePosixPath

import numpy as np

from wnn._files import limits
from wnn._preparation.points import Points

# A glyph has 28 × 28 pixels. A far larger image is something else, and could fill the memory.
_MOST_PIXELS = 128 * 128


def read_glyphs(source: str | Path | bytes) -> Points:
    if not isinstance(source, bytes) and Path(source).is_dir():
        return _from_images(
            (path.as_posix(), path.read_bytes()) for path in Path(source).rglob("*.png")
        )
    try:
        content = source if isinstance(source, bytes) else Path(source).read_bytes()
        if content.startswith(b"PK"):
            archive = zipfile.ZipFile(io.BytesIO(content))
            limits.check(
                sum(m.file_size for m in archive.infolist()),
                limits.UNPACKED_BYTES,
                "bytes when unpacked",
            )
            names = [name for name in archive.namelist() if name.endswith(".png")]
            if names:
                return _from_images((name, archive.read(name)) for name in names)
        elif tarfile.is_tarfile(io.BytesIO(content)):
            return _from_images(_tar_images(content))
    except (OSError, EOFError, zlib.error, tarfile.TarError, zipfile.BadZipFile) as error:
        raise ValueError(f"Cannot read the glyphs: {error}.") from None
    from wnn._files.table.table import read_points

    return read_points(content)


def _tar_images(content: bytes) -> Iterator[tuple[str, bytes]]:
    with tarfile.open(fileobj=io.BytesIO(content)) as archive:
        for member in archive:
            limits.check(
                member.offset_data + member.size,
                limits.UNPACKED_BYTES,
                "bytes or more when unpacked",
            )
            is_image = member.isfile() and member.name.endswith(".png")
            file = archive.extractfile(member) if is_image else None
            if file:
                yield member.name, file.read()


def _from_images(files: Iterable[tuple[str, bytes]]) -> Points:
    from PIL import Image

    glyphs = []
    letters = []
    unreadable = 0
    for name, content in sorted(files):
        try:
            with Image.open(io.BytesIO(content), formats=["PNG"]) as image:
                limits.check(image.width * image.height, _MOST_PIXELS, f"pixels in {name}")
                glyphs.append(np.asarray(image.convert("L")).ravel())
            letters.append(PurePosixPath(name).parent.name)
        except (OSError, SyntaxError, Image.DecompressionBombError):
            unreadable += 1
            continue
        limits.check(len(glyphs) * len(glyphs[0]), limits.CELLS, "pixels or more")
    if len({len(glyph) for glyph in glyphs}) != 1:
        raise ValueError("Expected PNG images of one size, in a folder per letter.")
    notes = [f"Left out {unreadable} empty or unreadable images."] if unreadable else []
    return Points(np.array(glyphs, dtype=np.float64), np.array(letters), notes=notes)
