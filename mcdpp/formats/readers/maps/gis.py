"""Shapefiles, GeoPackages, file geodatabases and MapInfo files, through GDAL.

GDAL picks its driver by a file's content, and some drivers open other files or addresses. So each file is
checked to be what its name says, and is copied under a name of ours into an empty folder.
"""

import re
import sqlite3
import tempfile
import warnings
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path, PurePosixPath
from typing import Any

from mcdpp.formats.parsing.faults import FileError, quoted
from mcdpp.formats.parsing.limits import MAX_LINKS, MAX_NODES, require_at_most
from mcdpp.formats.parsing.values.coordinate_systems import CoordinateSystem
from mcdpp.formats.parsing.values.shapes import geojson_shape
from mcdpp.formats.readers.maps.layer_choice import within
from mcdpp.formats.readers.maps.map_draft import MapDraft

SHAPEFILE_MAGIC = b"\x00\x00\x27\x0a"
SQLITE_MAGIC = b"SQLite format 3\x00"
PARTS = {
    ".shp": ((".shx", ".dbf"), (".prj", ".cpg")),
    ".tab": ((".dat", ".map", ".id"), ()),
    ".mif": ((), (".mid",)),
    ".gpkg": ((), ()),
}
"""The files that must stand beside a main file, and those that may."""
_KINDS = {".shp": "shapefile", ".tab": "MapInfo table", ".mif": "MapInfo file", ".gpkg": "GeoPackage"}
_STARTS = {
    ".shp": SHAPEFILE_MAGIC,
    ".gpkg": SQLITE_MAGIC,
    ".tab": rb"(?is)\s*!table(?!.*(?:<|seamless|\bfile\s+\"|open\s+table|create\s+view)).*type\s+native",
    ".mif": rb"(?is)\s*version\s+\d+\s+charset[^<]*?\ndata\b",
}
_OF_GEODATABASES = re.compile(r"a[0-9a-f]{8}\.gdbtabl[ex]|gdb")
_MOST_FEATURES = MAX_LINKS + MAX_NODES


def add_dataset(path: PurePosixPath, files: Mapping[str, bytes], drawn: MapDraft, layer: str) -> None:
    """`path` is a main file among `files`, or a folder that ends in .gdb."""
    suffix = path.suffix.lower()
    kind, parts = _KINDS.get(suffix, "geodatabase"), _parts(path, files)
    if suffix in _STARTS and not re.match(_STARTS[suffix], parts[f"map{suffix}"]):
        raise FileError(f"{quoted(path.name)} is no plain {kind}. Export it again from the GIS.")
    with tempfile.TemporaryDirectory() as folder, _gdal(kind, path.name) as pyogrio:
        for name, content in parts.items():
            (Path(folder) / name).parent.mkdir(exist_ok=True)
            (Path(folder) / name).write_bytes(content)
        copy, names = Path(folder) / f"map{suffix}", [""]
        if suffix == ".gpkg":
            names = _plain_tables(copy)
        elif suffix == ".gdb":
            names = [name for name, geometry in pyogrio.list_layers(copy) if geometry]
        encoding = _encoding(parts, drawn) if suffix == ".shp" else None
        for name in names:
            options = {"encoding": encoding, "max_features": _MOST_FEATURES + 1, "datetime_as_string": True}
            meta, _, shapes, columns = pyogrio.raw.read(copy, layer=name or None, force_2d=True, **options)
            _add_layer(meta, shapes, columns, drawn, within(layer, name) or path.stem)


def _parts(path: PurePosixPath, files: Mapping[str, bytes]) -> dict[str, bytes]:
    suffix = path.suffix.lower()
    if suffix == ".gdb":
        inside = {PurePosixPath(name): content for name, content in files.items()}
        return {
            f"map.gdb/{name.name}": content
            for name, content in inside.items()
            if name.parent == path and _OF_GEODATABASES.fullmatch(name.name)
        }
    stem, (needed, optional) = str(path.with_suffix("")).lower(), PARTS[suffix]
    by_name = {name.lower(): content for name, content in files.items()}
    if missing := [f"'{path.stem}{part}'" for part in needed if stem + part not in by_name]:
        raise FileError(
            f"the {_KINDS[suffix]} lacks {' and '.join(missing)}. Keep all files named "
            f"{quoted(path.stem)} together, in one folder or one zip, or upload them at once."
        )
    return {
        f"map{part}": by_name[stem + part] for part in (suffix, *needed, *optional) if stem + part in by_name
    }


@contextmanager
def _gdal(kind: str, name: str) -> Iterator[Any]:
    try:
        import pyogrio.raw
    except ImportError:
        raise FileError(
            f"to read a {kind}, install the extra with: pip install 'mcdpp[gis]'. "
            "Or export the map as KML or GeoJSON."
        ) from None
    try:
        with warnings.catch_warnings(action="ignore"):
            yield pyogrio
    except FileError:
        raise
    except Exception:  # On damaged files the library raises errors of every kind.
        raise FileError(f"the {kind} {quoted(name)} is damaged or cut off. Export it again.") from None


def _plain_tables(file: Path) -> list[str]:
    """A view may compute for ever, and a virtual table may stand for another file."""
    with closing(sqlite3.connect(file)) as database:
        schema = database.execute("SELECT name, type, rootpage, sql FROM sqlite_master").fetchall()
        tables = {name for name, kind, page, _ in schema if kind == "table" and page}
        for name, kind, page, sql in schema:
            is_foreign = (
                kind == "table" and not page and not re.search(r"(?i)USING\s+rtree\s*\([\w\s,]*\)$", sql)
            )
            if is_foreign or (kind == "view" and name.lower().startswith("gpkg")):
                raise FileError(
                    "the GeoPackage has tables that are computed. Export its layers to a new one."
                )
        if "gpkg_geometry_columns" not in tables:
            raise FileError("it is a database, but no GeoPackage with lines.")
        names = [name for (name,) in database.execute("SELECT table_name FROM gpkg_geometry_columns")]
    if views := [name for name in names if name not in tables]:
        raise FileError(f"the layer {quoted(views[0])} is a view. Export the layers to a new GeoPackage.")
    return names


def _encoding(parts: Mapping[str, bytes], drawn: MapDraft) -> str | None:
    """Many shapefiles are UTF-8 and do not say so."""
    if (given := drawn.assumptions.given("encoding")) or "map.cpg" in parts:
        return given or None
    table = parts["map.dbf"]
    text = table[int.from_bytes(table[8:10], "little") :].decode("utf-8", "replace")
    return None if "\ufffd" in text else "utf-8"


def _add_layer(meta: Any, shapes: Any, columns: Any, drawn: MapDraft, layer: str) -> None:
    import shapely

    require_at_most(len(shapes), _MOST_FEATURES, "features")
    stated = meta["crs"] or ""
    drawn.system = CoordinateSystem(drawn.assumptions, "" if "Undefined" in stated[:40] else stated)
    values = [[None if value != value else value for value in column.tolist()] for column in columns]
    for at, shape in enumerate(shapely.from_wkb(shapes, on_invalid="ignore")):
        place = f"{layer}, feature {at + 1}"
        fields = zip(meta["fields"], values, strict=True)
        properties = {name: column[at] for name, column in fields if not isinstance(column[at], bytes)}
        drawn.add(properties, geojson_shape(_as_geojson(shape), place), place, layer)


def _as_geojson(shape: Any) -> object:
    import shapely

    if shape is None or shape.is_empty:
        return None
    if shape.geom_type in ("Point", "LineString"):
        points = shapely.get_coordinates(shape).tolist()
        return {"type": shape.geom_type, "coordinates": points[0] if shape.geom_type == "Point" else points}
    return {"type": "GeometryCollection", "geometries": [_as_geojson(g) for g in getattr(shape, "geoms", ())]}
