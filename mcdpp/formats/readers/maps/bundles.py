"""A map that comes as several files travels as one zip."""

from collections.abc import Sequence
from pathlib import Path

from mcdpp.formats.parsing.faults import blaming
from mcdpp.formats.parsing.limits import require_size
from mcdpp.formats.parsing.raw.archives import pack
from mcdpp.formats.parsing.raw.source import SourceFile, StrPath
from mcdpp.formats.readers.maps.gis import PARTS

_SIDECARS = {part for needed, optional in PARTS.values() for part in (*needed, *optional)} - {".dat"}
_LAYERS = {".shp", ".gpkg", ".kml", ".kmz", ".geojson"}


def load_with_parts(path: StrPath) -> list[SourceFile]:
    """A file, with those that belong beside it; or a geodatabase, which is a folder."""
    main = Path(path)
    if main.suffix.lower() == ".gdb" and main.is_dir():
        parts = [part for part in sorted(main.iterdir()) if part.is_file()]
        with blaming(main.name):
            require_size(sum(part.stat().st_size for part in parts))
        return [
            SourceFile(main.name, pack((f"{main.name}/{p.name}", SourceFile.load(p).data) for p in parts))
        ]
    file = SourceFile.load(main)
    needed, optional = PARTS.get(file.extension, ((), ()))
    names = {(main.stem + part).lower() for part in (*needed, *optional)}
    beside = [part for part in sorted(main.parent.iterdir()) if part.name.lower() in names] if names else []
    return [file, *map(SourceFile.load, beside)]


def bundled(files: Sequence[SourceFile]) -> Sequence[SourceFile]:
    """Parts of GIS files, the tables of OFDS and several layers become one archive. Other files stay."""
    kinds = {file.extension for file in files}
    are_tables = len(files) > 2 and any(b"spans/0/" in file.data[:4000] for file in files)
    are_layers = kinds <= _LAYERS and len(files) > (2 if kinds == {".geojson"} else 1)
    if kinds & {".shp", ".mif", *_SIDECARS}:
        of_map = {*PARTS, *_SIDECARS, *_LAYERS, ".dat", ".sbn", ".sbx", ".qix", ".qmd", ".xml", ".ind"}
        inside = [file for file in files if file.extension in of_map]
    elif are_tables or are_layers:
        inside = list(files)
    else:
        return files
    main = next((file for file in inside if file.extension in PARTS), inside[0])
    rest = [file for file in files if file not in inside]
    return [SourceFile(main.name, pack((file.name, file.data) for file in inside)), *rest]
