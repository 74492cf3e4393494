"""Small files to fill in. Together they are a network and a VPN that can be solved."""

from collections.abc import Mapping

from mcdpp.formats.writers.files import XLSX_MIME, Export, Rows, to_csv, to_xlsx

_LINKS: Rows = (
    ("id", "source", "target", "cost", "length", "capacity", "latency (ms)", "srlg"),
    ("L1", "Hamburg", "Berlin", 1200, 290, "100G", 1.5, None),
    ("L2", "Hamburg", "Köln", 1500, 425, "100G", 2.2, None),
    ("L3", "Köln", "Frankfurt", 700, 190, "100G", 1, None),
    ("L4", "Berlin", "Frankfurt", 1900, 545, "10G", 2.8, "Spree duct"),
    ("L5", "Berlin", "München", 2100, 585, "100G", 3, "Spree duct"),
    ("L6", "Frankfurt", "München", 1400, 395, "100G", 2, None),
)
_NODES: Rows = (
    ("name", "longitude", "latitude", "srlg"),
    ("Hamburg", 9.99, 53.55, None),
    ("Berlin", 13.40, 52.52, None),
    ("Köln", 6.96, 50.94, None),
    ("Frankfurt", 8.68, 50.11, None),
    ("München", 11.58, 48.14, None),
)
_VPN: Rows = (
    ("name", "source", "target", "diversity_group", "bandwidth", "max_latency (ms)", "via", "avoid_srlg"),
    ("Hamburg main", "Hamburg", "München", "Hamburg", "10G", 8, None, None),
    ("Hamburg backup", "Hamburg", "Frankfurt", "Hamburg", "1G", None, None, None),
)

TEMPLATES: Mapping[str, Export[[]]] = {
    "network-and-vpn": Export(
        "Excel workbook", "xlsx", XLSX_MIME, lambda: to_xlsx({"Links": _LINKS, "Nodes": _NODES, "VPN": _VPN})
    ),
    "links": Export("Links (CSV)", "csv", "text/csv", lambda: to_csv(_LINKS)),
    "nodes": Export("Nodes (CSV)", "csv", "text/csv", lambda: to_csv(_NODES)),
    "vpn": Export("VPN (CSV)", "csv", "text/csv", lambda: to_csv(_VPN)),
}
"""By the stem of the file's name."""
