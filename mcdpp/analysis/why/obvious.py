"""The causes that one look at the network shows, with no search and no solve."""

from collections import defaultdict

from mcdpp.analysis.routing.sharing import find_shared
from mcdpp.analysis.why.allowance import Allowance
from mcdpp.analysis.why.case import Case
from mcdpp.model import Explanation, Kind, Route

Names = tuple[str, ...]


def disconnected(case: Case) -> Explanation | None:
    numbers = case.separated(case.demands)[:1]
    if not numbers:
        return None
    network, demand = case.network, case.demands[numbers[0]]
    sides = [case.hops_from(end) for end in (demand.source, demand.target)]
    side = min(
        sides, key=lambda side: (all(network.node_by_name[name].in_service for name in side), len(side))
    )
    border = [link for link in network.links if (link.source in side) != (link.target in side)]
    near = dict.fromkeys([*side, *(end for link in border for end in (link.source, link.target))])
    nodes = tuple(name for name in near if not network.node_by_name[name].in_service)
    return Explanation("disconnected", numbers, nodes, tuple(k.id for k in border if not k.in_service))


def overloaded_site(allowance: Allowance) -> Explanation | None:
    ending = defaultdict(list)
    for number, demand in allowance.demands.items():
        ending[demand.source].append(number)
        ending[demand.target].append(number)
    for site, numbers in ending.items():
        links = tuple(link.id for _, link in allowance.case.around[site])
        if allowance.overfills(numbers, (("link", link_id) for link_id in links)):
            return allowance.finding("site", tuple(numbers), (site,), links)
    return None


def too_wide(case: Case, number: int) -> Explanation | None:
    """Every way of one demand has a link that is too small for it, even alone."""
    demand, bandwidth = case.demands[number], Allowance(case, None)
    if not demand.bandwidth:
        return None
    small = {link.id for link in case.links if bandwidth.overfills([number], [("link", link.id)])}
    sides = [case.hops_from(end, small) for end in (demand.source, demand.target)]
    if demand.target in sides[0]:
        return None
    borders = (tuple(k.id for k in case.links if (k.source in side) != (k.target in side)) for side in sides)
    return Explanation("capacity", (number,), links=min(borders, key=len), minimal=True)


def shared_by_pins(case: Case) -> tuple[Names, Names, Names]:
    """The nodes, links and risk groups that pinned routes share against the promise."""
    pinned = {}
    for number, demand in case.demands.items():
        if demand.pinned:
            nodes = [demand.source]
            for link in map(case.network.require_link, demand.pinned):
                nodes.append(link.target if link.source == nodes[-1] else link.source)
            pinned[number] = Route(demand.source, demand.target, tuple(nodes), demand.pinned, 0)
    shared = find_shared(case.network, case.vpn.part(pinned), list(pinned.values()), case.promise)

    def of(kind: Kind) -> Names:
        return tuple(dict.fromkeys(item.name for item in shared if item.kind == kind))

    return of("node"), of("link"), of("group")
