"""Turns the demands of a file into a VPN on a network."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence

from mcdpp.formats.build.lookup import Names
from mcdpp.formats.parsing.cells import as_text, is_placeholder, split_list, split_names
from mcdpp.formats.parsing.faults import FileError
from mcdpp.formats.readers.draft import DraftDemand
from mcdpp.model import Demand, InputError, Network, Vpn
from mcdpp.model.errors import DemandError
from mcdpp.model.vpn import MAX_DEMANDS

_BETWEEN_ITEMS = re.compile(r"-*>|[→,|]")


def make_vpn(
    demands: Sequence[DraftDemand], network: Network, name: str, numbers: Sequence[int] | None = None
) -> Vpn:
    """`numbers` picks some demands, from 1. They are diverse where they are in the whole file."""
    numbers = range(1, len(demands) + 1) if numbers is None else numbers
    if not numbers:
        raise FileError("there are no demands.")
    tied = any(d.rules.get("diversity_group") or d.rules.get("diverse_from") for d in demands)
    if not tied:
        demands, numbers = [demands[number - 1] for number in numbers], range(1, len(numbers) + 1)
    if len(demands) > MAX_DEMANDS:
        raise FileError(f"there are {len(demands):,} demands; the limit for a VPN is {MAX_DEMANDS:,}.")
    names, ties, picked = Names(network), _Ties(demands), set(numbers)
    made = []
    for number, demand in enumerate(demands, start=1):
        try:
            if number in picked:
                made.append(_demand(demand, names, ties))
            else:  # It only shapes the diversity groups, so its sites and rules need not fit.
                made.append(ties.demand(demand, "A", "Z"))
        except InputError as error:
            raise FileError(str(error), demand.place) from None
    try:
        whole = Vpn(tuple(made), name)
        if list(numbers) == list(range(1, len(made) + 1)):
            return whole
    except DemandError as error:
        raise FileError(error.problem, demands[error.number - 1].place) from None
    return whole.part(numbers)


def named_demands(
    demands: Sequence[DraftDemand], names: Mapping[str, str], bind_traffic: bool
) -> list[DraftDemand]:
    """The demands of a network file, with the names that its node keys got."""

    def named(demand: DraftDemand) -> DraftDemand:
        rules = dict(demand.rules)
        for rule in rules.keys() & {"via", "avoid_nodes"}:
            if all(key in names for key in split_list(rules[rule])):
                rules[rule] = [names[key] for key in split_list(rules[rule])]
        if bind_traffic and demand.traffic is not None:
            rules["bandwidth"] = demand.traffic
        source, target = names.get(demand.source, demand.source), names.get(demand.target, demand.target)
        return DraftDemand(source, target, demand.place, demand.traffic, rules, demand.faults)

    return list(map(named, demands))


class _Ties:
    """The names and diversity groups of a file. Spellings that differ in case are one diversity group."""

    def __init__(self, demands: Sequence[DraftDemand]) -> None:
        self._names = {as_text(demand.rules.get("name")) for demand in demands}
        self._spellings: dict[str, str] = {}

    def demand(self, draft: DraftDemand, source: str, target: str) -> Demand:
        stated = (g for g in split_names(draft.rules.get("diversity_group")) if not is_placeholder(g))
        groups = dict.fromkeys(self._spellings.setdefault(group.casefold(), group) for group in stated)
        return Demand(
            source,
            target,
            name=as_text(draft.rules.get("name")),
            diversity_group=tuple(groups),
            diverse_from=tuple(items(draft.rules.get("diverse_from"), self._names.__contains__)),
        )


def _demand(draft: DraftDemand, names: Names, ties: _Ties) -> Demand:
    if draft.faults:
        raise InputError(" ".join(draft.faults))
    if not draft.source or not draft.target:
        raise InputError("the demand lacks one of its two sites.")
    source, target, cells = names.node(draft.source), names.node(draft.target), draft.rules
    if not cells:
        return Demand(source, target)
    hops, pinned = cells.get("max_hops"), items(cells.get("pinned"), names.is_link)
    if hops is not None and hops % 1:
        raise InputError(f"the limit on hops, {hops:g}, is not a whole number.")
    tied = ties.demand(draft, source, target)
    demand = Demand(
        source,
        target,
        tuple(map(names.node, items(cells.get("avoid_nodes"), names.is_node))),
        tuple(names.link(text).id for text in items(cells.get("avoid_links"), names.is_link)),
        None if hops is None else int(hops),
        cells.get("max_length"),
        names.route_by_links(pinned, source).links if pinned else (),
        tied.name,
        tied.diversity_group,
        tied.diverse_from,
        tuple(map(names.node, items(cells.get("via"), names.is_node))),
        tuple(map(names.risk_group, items(cells.get("avoid_srlg"), names.is_risk_group))),
        cells.get("bandwidth"),
        cells.get("max_latency"),
    )
    demand.require_fit(names.network)
    return demand


def items(cell: object, is_known: Callable[[str], bool]) -> list[str]:
    """Commas, arrows and line breaks part a list too, except in a name that has one. A dash is no item."""
    if isinstance(cell, str) and not cell.startswith("["):
        cell = cell.replace("\n", ";")
    found: list[str] = []
    for item in split_list(cell):
        parts: Collection[str] = [item] if is_known(item) else [p.strip() for p in _BETWEEN_ITEMS.split(item)]
        if len(parts) == 1 and not is_known(item) and all(map(is_known, item.split())):
            parts = item.split()
        found += (part for part in parts if (is_known(part) and part) or not is_placeholder(part))
    return found
