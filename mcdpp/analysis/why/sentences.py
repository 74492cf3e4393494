"""Each kind of explanation in a planner's words."""

from collections.abc import Sequence

from mcdpp.analysis.why.case import Case
from mcdpp.model import Explanation
from mcdpp.wording import amount, counted, joined, named

_MOST_SPELLED_OUT = 4


def disconnected(case: Case, found: Explanation) -> str:
    demand = case.demands[found.demands[0]]
    text = (
        f"Demand {found.demands[0]} has no route: '{demand.source}' and '{demand.target}' are not connected."
    )
    things = _things(case, found.nodes, found.links, ())
    return f"{text} Out of service: {things}." if things else text


def site(case: Case, found: Explanation) -> str:
    (name,) = found.nodes
    every = sum(name in (link.source, link.target) for link in case.network.links)
    links = counted(len(found.links), "link") + (" in service" if every > len(found.links) else "")
    return (
        f"{len(found.demands)} demands end at site '{name}', but it has only {links}, "
        "and each route needs one of its own."
    )


def cut(case: Case, found: Explanation) -> str:
    sites = [name for name in found.nodes if name in case.walls]
    nodes = [name for name in found.nodes if name not in case.walls]
    room, count = len(nodes) + len(found.links) + len(found.groups), len(found.demands)
    who = _demands(case, found.demands)
    rule = "a node-disjoint route may not pass through a site"
    if not room:
        return f"{who} cannot get around {named('site', sites)}, and {rule}."
    things = _things(case, nodes, found.links, found.groups)
    if room == 1:
        text = f"{who} must {'both' if count == 2 else 'all'} pass {things}, which can carry only one route."
    else:
        text = f"{who} must each pass one of {things}. These can carry only {room} routes, not {count}."
    return (
        f"{text} Every other way leads through {named('site', sites, 'or')}, and {rule}." if sites else text
    )


def rules(case: Case, found: Explanation) -> str:
    demand = case.demands[found.demands[0]]
    kept = []
    if demand.pinned:
        kept.append("stay on its pinned route")
    if demand.avoid_nodes or demand.avoid_links:
        kept.append(f"avoid {_things(case, demand.avoid_nodes, demand.avoid_links, ())}")
    if demand.max_hops is not None:
        kept.append(f"have at most {counted(demand.max_hops, 'hop')}")
    if demand.max_length is not None:
        kept.append(f"have a length of at most {amount(demand.max_length)}")
    text = f"{_demands(case, found.demands)} has no route that keeps its rules: it must {joined(kept)}."
    network = case.network
    lost = [link_id for link_id in demand.pinned if not network.is_usable(network.link_by_id[link_id])]
    return f"{text} Out of service on that route: {_things(case, (), lost, ())}." if lost else text


def conflict(case: Case, found: Explanation, remedies: Sequence[str]) -> str:
    sentences = [f"{_demands(case, found.demands)} cannot be routed together."]
    if things := _things(case, found.nodes, found.links, found.groups):
        sentences.append(f"Their pinned routes share {things}.")
    if not found.minimal:
        sentences.append("There was no time to prove that each of them is part of the cause.")
    elif len(found.demands) == 2:
        sentences.append("Either can be routed without the other.")
    else:
        sentences.append("Without any one of them, the rest of these can.")
    if remedies:
        sentences.append(f"They would fit together {joined(remedies, word='or')}.")
    return " ".join(sentences)


def _demands(case: Case, numbers: Sequence[int]) -> str:
    if len(numbers) > _MOST_SPELLED_OUT:
        return f"Demands {joined(numbers, 20)}"
    ends = [f"{n} ('{case.demands[n].source}' to '{case.demands[n].target}')" for n in numbers]
    return f"Demand{'s' if len(numbers) > 1 else ''} {joined(ends)}"


def _things(case: Case, nodes: Sequence[str], link_ids: Sequence[str], groups: Sequence[str]) -> str:
    links = [f"'{k.id}' ({k.source} – {k.target})" for k in map(case.network.require_link, link_ids)]
    parts = [
        named("node", nodes) if nodes else "",
        f"link{'s' if len(links) > 1 else ''} {joined(links)}" if links else "",
        named("risk group", groups) if groups else "",
    ]
    return joined(list(filter(None, parts)))


def crossing(case: Case, found: Explanation) -> str:
    first, second = (case.demands[number] for number in found.demands)
    # The proof takes the other sites as closed. Through them, the two alone may well have a routing.
    others = " Neither may pass through another site." if len(case.vpn.sites) > 4 else ""
    return (
        f"The routes from '{first.source}' to '{first.target}' and from '{second.source}' to "
        f"'{second.target}' would have to cross, and could do so only at a node.{others}"
    )
