"""Why a VPN has no routing. The plainest cause that can be proved in the time allowed is the one given."""

from collections import Counter

from mcdpp.analysis.sharing import find_shared
from mcdpp.analysis.trials import Budget
from mcdpp.analysis.why import sentences
from mcdpp.analysis.why.case import Case
from mcdpp.analysis.why.conflict import remedies, shrink
from mcdpp.analysis.why.cuts import CutFinder
from mcdpp.model import Explanation, Kind, Route


def explain(case: Case, crossing: Explanation | None, budget: Budget) -> tuple[Explanation, str]:
    """For a case that is proved to have no routing: the cause, and the same in words.

    `crossing` is the pair of demands that the solver found to cross, if that was its proof.
    """
    if found := _disconnected(case):
        return found, sentences.disconnected(case, found)
    if found := _overloaded_site(case):
        return found, sentences.site(case, found)
    cuts = CutFinder(case)
    if found := cuts.among_all(budget.part(0.4)):
        return found, sentences.cut(case, found)
    if crossing:
        return crossing, sentences.crossing(case, crossing)
    numbers, minimal = shrink(case, budget.part(0.8))
    if found := cuts.among(numbers, budget.part(0.7)):
        return found, sentences.cut(case, found)
    if len(numbers) == 1 and (demand := case.demands[numbers[0]]).has_rules:
        found = Explanation("rules", numbers, demand.avoid_nodes, demand.pinned or demand.avoid_links)
        return found, sentences.rules(case, found)
    found = _conflict(case, numbers, minimal)
    return found, sentences.conflict(case, found, remedies(case, numbers, budget))


def _disconnected(case: Case) -> Explanation | None:
    numbers = case.separated()[:1]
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


def _overloaded_site(case: Case) -> Explanation | None:
    ends = Counter(end for demand in case.vpn.demands for end in (demand.source, demand.target))
    for site, count in ends.items():
        if count > len(case.around[site]):
            numbers = tuple(n for n, demand in case.demands.items() if site in (demand.source, demand.target))
            return Explanation("site", numbers, (site,), tuple(link.id for _, link in case.around[site]))
    return None


def _conflict(case: Case, numbers: tuple[int, ...], minimal: bool) -> Explanation:
    pinned = []
    for demand in map(case.demands.__getitem__, numbers):
        if demand.pinned:
            nodes = [demand.source]
            for link in map(case.network.require_link, demand.pinned):
                nodes.append(link.target if link.source == nodes[-1] else link.source)
            pinned.append(Route(demand.source, demand.target, tuple(nodes), demand.pinned, 0))
    shared = find_shared(
        case.network, case.vpn.part(n for n in numbers if case.demands[n].pinned), pinned, case.promise
    )

    def of(kind: Kind) -> tuple[str, ...]:
        return tuple(item.name for item in shared if item.kind == kind)

    return Explanation("conflict", numbers, of("node"), of("link"), of("group"), minimal)
