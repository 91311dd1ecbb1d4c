"""The files in a folder or an archive. They are measured first, and read only on demand."""

import io
import os
import tarfile
import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from wnn._files import limits

# Each file's path, with "/" between its parts, and a function that reads it.
Members = dict[str, Callable[[], bytes]]

_TAR_MARK_OFFSET = 257
_TAR_MARKS = (b"ustar\0", b"ustar  \0")


def is_tar(content: bytes) -> bool:
    return content.startswith(_TAR_MARKS, _TAR_MARK_OFFSET)


def of_zip(archive: zipfile.ZipFile) -> Members:
    unpacked = sum(member.file_size for member in archive.infolist())
    limits.check(unpacked, limits.UNPACKED_BYTES, "bytes when unpacked")
    return {
        # Some Windows programs write backslashes.
        member.filename.replace("\\", "/"): partial(_unzipped, archive, member)
        for member in archive.infolist()
        if not member.filename.endswith(("/", "\\")) and "__MACOSX" not in member.filename
    }


def _unzipped(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    with archive.open(member) as file:
        return file.read(member.file_size)


def of_tar(content: bytes) -> Members:
    archive = tarfile.TarFile(fileobj=io.BytesIO(content))
    originals = {member.name: member for member in archive if member.isfile()}
    # A file that is stored twice becomes a hard link.
    files = originals | {
        link.name: originals[link.linkname]
        for link in archive
        if link.islnk() and link.linkname in originals
    }
    unpacked = sum(file.size for file in files.values())
    limits.check(unpacked, limits.UNPACKED_BYTES, "bytes when unpacked")
    return {
        name.removeprefix("./"): partial(_untarred, archive, file) for name, file in files.items()
    }


def _untarred(archive: tarfile.TarFile, member: tarfile.TarInfo) -> bytes:
    file = archive.extractfile(member)
    return file.read() if file else b""


def of_folder(folder: Path) -> Members:
    members: Members = {}
    size = 0
    visited = set()
    for parent, subfolders, names in os.walk(folder, onerror=_stop, followlinks=True):
        here = Path(parent)
        # A class's folder may be a link, and a link may lead in a circle.
        if here.resolve() in visited:
            subfolders.clear()
            continue
        visited.add(here.resolve())
        subfolders[:] = sorted(name for name in subfolders if not is_hidden(name))
        for path in filter(Path.is_file, map(here.joinpath, names)):
            size += path.stat().st_size
            members[path.relative_to(folder).as_posix()] = path.read_bytes
        if size > limits.BYTES:
            raise ValueError(f"The folder holds more than the limit of {limits.BYTES:,} bytes.")
    return members


def _stop(error: OSError) -> None:
    raise error


def is_hidden(name: str) -> bool:
    """Whether a system or an editor left it there, as they do .DS_Store."""
    parts = name.split("/")
    return any(part == "__MACOSX" or (part.startswith(".") and part.strip(".")) for part in parts)
