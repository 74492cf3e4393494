"""The routes in a KML or KMZ that we wrote."""

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError
from mcdpp.formats.parsing.limits import require_size
from mcdpp.formats.parsing.raw.archives import is_document, unpack
from mcdpp.formats.parsing.raw.decoding import decode
from mcdpp.formats.readers.maps import kml
from mcdpp.formats.readers.maps.kml_text import is_kml, parse_kml
from mcdpp.formats.tables.workbook_cells import ZIP_MAGIC


def kml_routes(data: bytes, assumptions: Assumptions) -> list[dict[str, str]]:
    """The fields of each route; none if the file is no KML or KMZ."""
    require_size(len(data))
    documents = [data] if is_kml(data[:65_536].decode("utf-8-sig", "replace")) else []
    if data.startswith(ZIP_MAGIC) and not is_document(data):
        documents = [content for name, content in unpack(data).items() if name.lower().endswith(".kml")]
    roots = [parse_kml(decode(document, assumptions)) for document in documents]
    found = (kml.attributes(placemark) for root in roots for placemark in root.iter("Placemark"))
    routes = [
        fields | {"name": fields.get("line", "")} for fields in found if fields.keys() & {"links", "nodes"}
    ]
    if roots and not routes:
        raise FileError(
            "no line of this map lists its 'links' or 'nodes', as the routes that mcdpp writes do."
        )
    return routes
