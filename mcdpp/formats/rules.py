"""Makes a demand, with its rules, from one row of a VPN table."""

from collections.abc import Callable

from mcdpp.formats.assumptions import Assumptions
from mcdpp.formats.draft import DraftDemand
from mcdpp.formats.faults import quoted
from mcdpp.formats.names import Names
from mcdpp.formats.numbers import read_column
from mcdpp.formats.text import as_text, split_list
from mcdpp.model import Demand, InputError


def make_demand(draft: DraftDemand, names: Names) -> Demand:
    if not draft.source or not draft.target:
        raise InputError("the demand lacks one of its two sites.")
    source, target, cells = names.node(draft.source), names.node(draft.target), draft.rules
    if not cells:
        return Demand(source, target)
    hops, pinned = _limit(cells.get("max_hops"), "hops"), _items(cells.get("pinned"), names.is_link)
    if hops is not None and hops % 1:
        raise InputError(f"the limit on hops, {hops:g}, is not a whole number.")
    demand = Demand(
        source,
        target,
        tuple(map(names.node, _items(cells.get("avoid_nodes"), names.is_node))),
        tuple(names.link(text).id for text in _items(cells.get("avoid_links"), names.is_link)),
        None if hops is None else int(hops),
        _limit(cells.get("max_length"), "length"),
        names.route_by_links(pinned, source).links if pinned else (),
    )
    demand.require_fit(names.network)
    return demand


def _items(cell: object, is_known: Callable[[str], bool]) -> list[str]:
    """Commas part a list too, except in a name that has one."""
    return [
        part
        for item in split_list(cell)
        for part in ([item] if is_known(item) else filter(None, map(str.strip, item.split(","))))
    ]


def _limit(cell: object, what: str) -> float | None:
    (limit,) = read_column(what, [cell], ",", Assumptions())
    if limit is not None and not limit >= 0:
        raise InputError(f"the limit on {what}, {quoted(as_text(cell))}, is not a number of zero or more.")
    return limit
