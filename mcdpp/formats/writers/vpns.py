"""Writes a VPN, with a column for each kind of rule that it has."""

from collections.abc import Mapping

from mcdpp.formats.parsing.cells import join_list
from mcdpp.formats.writers.files import XLSX_MIME, Cell, Export, Rows, pick_export, to_csv, to_xlsx
from mcdpp.model import Demand, Vpn
from mcdpp.model.demand import RULES


def export_vpn(vpn: Vpn, kind: str) -> bytes:
    """The content of a file, for a `kind` in `VPN_EXPORTS`."""
    return pick_export(VPN_EXPORTS, kind).write(vpn)


def _rows(vpn: Vpn) -> Rows:
    def cell(demand: Demand, column: str) -> Cell:
        value = getattr(demand, column)
        return (join_list(value) or None) if isinstance(value, tuple) else value

    rules = [rule for rule in RULES if any(cell(demand, rule) is not None for demand in vpn.demands)]
    columns = ["source", "target", *rules]
    return [columns, *([cell(demand, column) for column in columns] for demand in vpn.demands)]


VPN_EXPORTS: Mapping[str, Export[[Vpn]]] = {
    "csv": Export("CSV", "csv", "text/csv", lambda vpn: to_csv(_rows(vpn))),
    "xlsx": Export("Excel", "xlsx", XLSX_MIME, lambda vpn: to_xlsx({"VPN": _rows(vpn)})),
}
