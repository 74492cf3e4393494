"""A file's name and bytes, from a disk or an upload."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path, PurePath

from mcdpp.formats.parsing.faults import FileError, blaming
from mcdpp.formats.parsing.limits import MAX_BYTES
from mcdpp.formats.parsing.values.cells import as_text

StrPath = str | PathLike[str]


@dataclass(frozen=True)
class SourceFile:
    name: str
    data: bytes

    @classmethod
    def load(cls, path: StrPath) -> "SourceFile":
        file = Path(path)
        with blaming(str(file)):
            try:
                with file.open("rb") as stream:
                    # One byte past the limit is enough to refuse the file.
                    return cls(file.name, stream.read(MAX_BYTES + 1))
            except FileNotFoundError:
                raise FileError("there is no such file.") from None
            except OSError as error:
                cause = "it is a folder" if file.is_dir() else error.strerror
                raise FileError(f"the file cannot be opened: {cause}.") from None

    @property
    def stem(self) -> str:
        return as_text(PurePath(self.name).stem)

    @property
    def extension(self) -> str:
        return PurePath(self.name).suffix.lower()
