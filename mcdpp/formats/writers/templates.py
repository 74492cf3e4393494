"""Small files to fill in. Together they are a network and a VPN that can be solved."""

from collections.abc import Mapping

from mcdpp.formats.writers.files import XLSX_MIME, Export, Rows, to_csv, to_xlsx

_LINKS: Rows = (
    ("id", "source", "target", "cost", "length", "srlg"),
    ("L1", "Hamburg", "Berlin", 1200, 290, None),
    ("L2", "Hamburg", "Köln", 1500, 425, None),
    ("L3", "Köln", "Frankfurt", 700, 190, None),
    ("L4", "Berlin", "Frankfurt", 1900, 545, "Spree duct"),
    ("L5", "Berlin", "München", 2100, 585, "Spree duct"),
    ("L6", "Frankfurt", "München", 1400, 395, None),
)
_NODES: Rows = (
    ("name", "longitude", "latitude"),
    ("Hamburg", 9.99, 53.55),
    ("Berlin", 13.40, 52.52),
    ("Köln", 6.96, 50.94),
    ("Frankfurt", 8.68, 50.11),
    ("München", 11.58, 48.14),
)
_VPN: Rows = (("source", "target"), ("Hamburg", "München"), ("Hamburg", "Frankfurt"))

TEMPLATES: Mapping[str, Export[[]]] = {
    "network-and-vpn": Export(
        "Excel workbook", "xlsx", XLSX_MIME, lambda: to_xlsx({"Links": _LINKS, "Nodes": _NODES, "VPN": _VPN})
    ),
    "links": Export("Links (CSV)", "csv", "text/csv", lambda: to_csv(_LINKS)),
    "nodes": Export("Nodes (CSV)", "csv", "text/csv", lambda: to_csv(_NODES)),
    "vpn": Export("VPN (CSV)", "csv", "text/csv", lambda: to_csv(_VPN)),
}
"""By the stem of the file's name."""
