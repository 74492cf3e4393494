"""An audit as one table to save: the verdict, each line, and all that is shared or at fault."""

from mcdpp.analysis.in_use.auditing import Audit
from mcdpp.formats.parsing.values.cells import join_list
from mcdpp.formats.writers.files import Cell, Rows
from mcdpp.model import KIND_NAMES


def audit_table(audit: Audit) -> Rows:
    optimum = audit.optimum
    rows: list[list[Cell]] = [
        ["finding", "subject", "lines", "cost_today", "cost_solved", "detail"],
        ["passed" if audit.passed else "failed", "all lines", None, audit.cost, optimum.cost, audit.summary],
    ]
    for finding, items in (("shared", audit.shared), ("shared, but not covered", audit.also_shared)):
        for item in items:
            lines = "; ".join(map(str, item.demands))
            detail = item.diversity_group and f"Diversity group {item.diversity_group}"
            rows.append([finding, f"{KIND_NAMES[item.kind]} {item.name}", lines, None, None, detail])
    rows += (["fault", None, None, None, None, fault] for fault in audit.faults)
    for index, route in enumerate(audit.routes):
        solved = optimum.routes[index].cost if optimum.routes else None
        subject = route.name or f"{route.source} – {route.target}"
        rows.append(["route", subject, index + 1, route.cost, solved, join_list(route.nodes)])
    return rows
