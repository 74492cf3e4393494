"""Writes a VPN, with a column for each kind of rule that it has."""

from collections.abc import Mapping

from mcdpp.formats.parsing.values.cells import join_list, split_list, split_names
from mcdpp.formats.tables.rule_columns import COLUMNS
from mcdpp.formats.writers.files import XLSX_MIME, Cell, Export, Rows, pick_export, to_csv, to_xlsx
from mcdpp.model import Demand, Vpn


def export_vpn(vpn: Vpn, kind: str) -> bytes:
    """The content of a file, for a `kind` in `VPN_EXPORTS`."""
    return pick_export(VPN_EXPORTS, kind).write(vpn)


def _rows(vpn: Vpn) -> Rows:
    def cell(demand: Demand, column: str) -> Cell:
        value = getattr(demand, column)
        if isinstance(value, tuple):
            return join_list(value, split_names if column == "diversity_group" else split_list) or None
        return None if value == "" else value

    rules = [rule for rule in COLUMNS if any(cell(demand, rule) is not None for demand in vpn.demands)]
    columns = sorted(["source", "target", *rules], key=lambda column: column != "name")
    return [columns, *([cell(demand, column) for column in columns] for demand in vpn.demands)]


VPN_EXPORTS: Mapping[str, Export[[Vpn]]] = {
    "csv": Export("CSV", "csv", "text/csv", lambda vpn: to_csv(_rows(vpn))),
    "xlsx": Export("Excel", "xlsx", XLSX_MIME, lambda vpn: to_xlsx({"VPN": _rows(vpn)})),
}
