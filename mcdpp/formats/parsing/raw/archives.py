"""Unpacks zip archives in memory, within the size limit."""

import io
import lzma
import zipfile
import zlib
from collections.abc import Iterable
from pathlib import PurePosixPath

from mcdpp.formats.parsing.faults import FileError
from mcdpp.formats.parsing.limits import require_at_most, require_size

_MOST_FILES = 5_000
_OF_DOCUMENTS = {"[content_types].xml", "xl/workbook.xml", "mimetype"}
_BROKEN = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError)


def is_document(data: bytes) -> bool:
    """Whether a zip is a workbook or the like, whole or damaged, and no archive of files."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return any(name.lower() in _OF_DOCUMENTS for name in archive.namelist())
    except _BROKEN:
        return any(mark in data[:2000] for mark in (b"[Content_Types]", b"xl/", b"_rels/", b"docProps/"))


def unpack(data: bytes) -> dict[str, bytes]:
    """The files by their paths. An archive within, such as a KMZ, counts as a folder, one level deep."""
    files = _members(data, 0, 0)
    for name in [name for name in files if name.lower().endswith((".kmz", ".zip"))]:
        inner = _members(files.pop(name), sum(map(len, files.values())), len(files))
        files |= {f"{name}/{path}": content for path, content in inner.items()}
    return files


def pack(files: Iterable[tuple[str, bytes]]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in dict(files).items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return stream.getvalue()


def _members(data: bytes, bytes_so_far: int, files_so_far: int) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            require_at_most(files_so_far + len(members), _MOST_FILES, "files")
            require_size(bytes_so_far + sum(member.file_size for member in members), " once unpacked")
            files = {}
            for member in members:
                path = PurePosixPath(member.filename.replace("\\", "/"))
                if member.filename.endswith("/") or "__MACOSX" in path.parts or path.name.startswith("."):
                    continue
                # Other methods unpack a whole block at once, however large it turns out.
                if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise FileError("the archive is packed in an unusual way. Pack it again as a plain zip.")
                with archive.open(member) as stream:
                    files[str(path)] = stream.read(member.file_size + 1)
            return files
    except FileError:
        raise
    except _BROKEN:
        raise FileError("the archive is damaged, cut off or protected by a password.") from None
