"""A map in several files: a KMZ, zipped shapefiles, the tables of OFDS, or any mix of layers."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import PurePosixPath

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, listed
from mcdpp.formats.parsing.raw.decoding import decode
from mcdpp.formats.parsing.raw.documents import json_object, parse_json
from mcdpp.formats.readers.draft import Draft
from mcdpp.formats.readers.maps import geojson, gis, kml, ofds, wkt_table
from mcdpp.formats.readers.maps.kml_text import parse_kml
from mcdpp.formats.readers.maps.map_draft import MapDraft
from mcdpp.formats.tables.delimited import read_delimited

_MAPS = (*gis.PARTS, ".kml", ".geojson", ".json", ".csv")
_UNREAD = (".xlsx", ".xls", ".zip", ".kmz", ".dxf", ".dwg", ".gml", ".gpx")


def read(files: Mapping[str, bytes], assumptions: Assumptions) -> Draft:
    paths = [PurePosixPath(name) for name in files]
    tables = {
        path: replace(read_delimited(decode(files[str(path)], assumptions), False), sheet=path.name)
        for path in paths
        if path.suffix.lower() == ".csv"
    }
    if ofds.matches_tables(list(tables.values())):
        return ofds.read_tables(list(tables.values()), assumptions)
    maps = [path for path in paths if path.suffix.lower() in _MAPS]
    maps += dict.fromkeys(path.parent for path in paths if path.parent.suffix.lower() == ".gdb")
    _require_main_files(paths, maps)
    drawn, name = MapDraft(assumptions), ""
    unread = [path.name for path in paths if path.suffix.lower() in _UNREAD]
    for path in maps:
        suffix = path.suffix.lower()
        layer = "" if len(maps) == 1 else path.parent.stem if path.name == "doc.kml" else path.stem
        if suffix == ".kml":
            root = parse_kml(decode(files[str(path)], assumptions))
            kml.add_placemarks(root, drawn, layer, {path.name for path in maps})
            name = "" if layer else name or kml.title(root)
        elif suffix == ".csv":
            unread += [] if wkt_table.add_rows(tables[path], drawn, layer) else [path.name]
        elif suffix.endswith("json"):
            document = json_object(parse_json(decode(files[str(path)], assumptions)))
            if geojson.matches(document):
                geojson.add_features(document, drawn, layer)
            elif ofds.matches(document) and len(maps) == 1:
                return ofds.read(document, assumptions)
            else:
                unread.append(path.name)
        else:
            gis.add_dataset(path, files, drawn, layer)
    if all(path.name in unread for path in maps):
        raise FileError(
            f"it is an archive with {listed(files, 3) or 'no files'}: no map, and not an Excel workbook. "
            "Unpack it, and use the file that holds the network."
        )
    if unread:
        assumptions.note(f"Did not read {listed(unread)} in the archive.")
    return drawn.finished(name)


def _require_main_files(paths: list[PurePosixPath], maps: list[PurePosixPath]) -> None:
    """A layer that lost its .shp would otherwise be missing in silence."""
    stems = {str(path.with_suffix("")).lower() for path in maps}
    for path in paths:
        suffix = path.suffix.lower()
        if (suffix == ".shx" or (suffix in (".dbf", ".prj") and not maps)) and (
            str(path.with_suffix("")).lower() not in stems
        ):
            raise FileError(f"the shapefile lacks '{path.stem}.shp', which holds its lines. Add that file.")
