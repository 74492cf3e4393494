"""The answers of many solves as tables to save, the same from the dashboard and the command line."""

from mcdpp.analysis.many_solves.batch import Batch, Quote
from mcdpp.analysis.many_solves.cost_by_cap import CostByCap
from mcdpp.analysis.many_solves.what_if import WhatIf
from mcdpp.formats.writers.files import Cell, Rows


def what_if_table(found: WhatIf) -> Rows:
    columns = "link", "demand", "status", "cost", "extra_cost", "reason"
    rows = (
        [*(getattr(o, column) for column in columns), "; ".join(map(str, o.demands))] for o in found.outages
    )
    return [(*columns, "demands"), *rows]


def cost_by_cap_table(found: CostByCap) -> Rows:
    columns = "at_most", "status", "cost", "extra_cost", "lower_bound"
    return [columns, *([getattr(step, column) for column in columns] for step in found.steps)]


def batch_table(found: Batch) -> Rows:
    columns = "vpn", "demands", "status", "cost", "lower_bound", "seconds", "reason"
    return [columns, *map(_quote_row, found.quotes)]


def _quote_row(quote: Quote) -> tuple[Cell, ...]:
    result = quote.result
    bound, seconds = (result.lower_bound, round(result.seconds, 3)) if result else (None, None)
    return quote.name, quote.demands, quote.status, quote.cost, bound, seconds, quote.reason
