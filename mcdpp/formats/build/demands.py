"""Turns the demands of a file into a VPN on a network."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from mcdpp.formats.build.lookup import Names
from mcdpp.formats.build.of_nodes.similar_names import likely_nodes, renaming
from mcdpp.formats.parsing.assumptions import MOST_FAULTS
from mcdpp.formats.parsing.faults import FileError, Mend, cell_fault, leaving_out, quoted, together
from mcdpp.formats.parsing.values.cells import as_text, gist, is_placeholder, split_list, split_names
from mcdpp.formats.readers.draft import DraftDemand
from mcdpp.model import Demand, InputError, Network, Vpn
from mcdpp.model.errors import DemandError, suggest
from mcdpp.model.vpn import MAX_DEMANDS

_OF_NODES = ("via", "avoid_nodes")
_MOST_HINTS = 30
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
    made: list[Demand] = []
    faults: list[FileError] = []
    for number, demand in enumerate(demands, start=1):
        if len(faults) >= MOST_FAULTS:
            raise together([*faults, FileError(f"reading stopped after {MOST_FAULTS} faults.")])
        found = [*demand.faults, *_unknown_sites(demand, names, len(faults))] if number in picked else []
        try:
            # One that is not taken only shapes the diversity groups, so its sites and rules need not fit.
            made.append(
                _demand(demand, names, ties)
                if number in picked and not found
                else ties.demand(demand, "A", "Z")
            )
        except InputError as error:
            found.append(FileError(str(error), demand.place, mends=[leaving_out(demand.place)]))
        faults += found + ties.unknown_names(demand)
    if faults:
        raise together(faults)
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
        for rule in rules.keys() & _OF_NODES:
            if all(key in names for key in split_list(rules[rule])):
                rules[rule] = [names[key] for key in split_list(rules[rule])]
        if bind_traffic and demand.traffic is not None:
            rules["bandwidth"] = demand.traffic
        source, target = names.get(demand.source, demand.source), names.get(demand.target, demand.target)
        return replace(demand, source=source, target=target, rules=rules)

    return list(map(named, demands))


def renamed_demands(demands: Sequence[DraftDemand], names: Mapping[str, str]) -> list[DraftDemand]:
    def renamed(demand: DraftDemand) -> DraftDemand:
        rules = dict(demand.rules)
        for rule in rules.keys() & _OF_NODES:
            if not names.keys().isdisjoint(stated := items(rules[rule], names.__contains__)):
                rules[rule] = [names.get(name, name) for name in stated]
        source, target = names.get(demand.source, demand.source), names.get(demand.target, demand.target)
        return replace(demand, source=source, target=target, rules=rules)

    return list(map(renamed, demands))


class _Ties:
    """The names and diversity groups of a file. Spellings that differ in case are one diversity group."""

    def __init__(self, demands: Sequence[DraftDemand]) -> None:
        self._names = {as_text(demand.rules.get("name")) for demand in demands}
        self._spellings: dict[str, str] = {}

    def unknown_names(self, draft: DraftDemand) -> list[FileError]:
        wanted = items(draft.rules.get("diverse_from"), self._names.__contains__)
        return [
            FileError(
                f"It is to be diverse from {quoted(name)}, but no demand has that name."
                + suggest(name[:200], self._names),
                draft.place,
                mends=[leaving_out(draft.place)],
            )
            for name in wanted
            if name not in self._names
        ]

    def demand(self, draft: DraftDemand, source: str, target: str) -> Demand:
        stated = (g for g in split_names(draft.rules.get("diversity_group")) if not is_placeholder(g))
        groups = dict.fromkeys(self._spellings.setdefault(gist(group), group) for group in stated)
        return Demand(
            source,
            target,
            name=as_text(draft.rules.get("name")),
            diversity_group=tuple(groups),
            diverse_from=tuple(items(draft.rules.get("diverse_from"), self._names.__contains__)),
        )


def _unknown_sites(draft: DraftDemand, names: Names, faults_so_far: int) -> Iterator[FileError]:
    place, dropping = draft.place, [leaving_out(draft.place)]
    for at, end in enumerate((draft.source, draft.target)):
        if not end:
            problem = "the demand lacks one of its two sites."
            column = draft.end_columns[at] if draft.end_columns else ""
            yield (
                cell_fault(problem, place, column, mends=dropping)
                if column
                else FileError(problem, place, mends=dropping)
            )
    passed = [
        node for rule in _OF_NODES if rule in draft.rules for node in items(draft.rules[rule], names.is_node)
    ]
    for name in dict.fromkeys((draft.source, draft.target, *passed)):
        if not name or names.is_node(name):
            continue
        problem, likely = f"{quoted(name)} is not a node of the network.", []
        if faults_so_far < _MOST_HINTS:  # Looking for near names takes long in a large network.
            likely = likely_nodes(name, names.network.node_by_name)
            try:
                names.node(name)
            except InputError as error:
                problem = str(error)
        mends = [*renaming(name, likely), Mend("Another node", "rename", None, name), *dropping]
        yield FileError(problem, place, mends=mends)


def _demand(draft: DraftDemand, names: Names, ties: _Ties) -> Demand:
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
