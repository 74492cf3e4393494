"""Each kind of explanation in a planner's words."""

from collections.abc import Sequence
from dataclasses import replace

from mcdpp.analysis.why.allowance import Allowance
from mcdpp.analysis.why.case import Case
from mcdpp.model import Demand, Explanation, Vpn
from mcdpp.wording import amount, bandwidth_text, counted, joined, named

_MOST_SPELLED_OUT = 4


def disconnected(case: Case, found: Explanation) -> str:
    label, demand = case.vpn.label(found.demands[0]), case.demands[found.demands[0]]
    text = f"Demand {label} has no route: '{demand.source}' and '{demand.target}' are not connected."
    things = _things(case, found.nodes, found.links, ())
    return f"{text} Out of service: {things}." if things else text


def site(allowance: Allowance, found: Explanation) -> str:
    (name,), case, count = found.nodes, allowance.case, len(found.demands)
    if allowance.lines is None:
        return f"{_overflow(allowance, found)} There is no other way to site '{name}'."
    every = sum(name in (link.source, link.target) for link in case.network.links)
    links = counted(len(found.links), "link") + (" in service" if every > len(found.links) else "")
    whose = f" of {named('diversity group', found.diversity_groups)}" if found.diversity_groups else ""
    each = "each route needs one of its own"
    if found.at_most:
        each = f"with the cap of {counted(found.at_most, 'line')} a failure, there is room for only "
        each += f"{found.at_most * len(found.links)}"
    return f"{count} demands{whose} end at site '{name}', but it has only {links}, and {each}."


def cut(allowance: Allowance, found: Explanation) -> str:
    if allowance.lines is None:
        return _overflow(allowance, found)
    case, cap, count = allowance.case, allowance.lines.at_most, len(found.demands)
    sites = [name for name in found.nodes if name in allowance.walls]
    nodes = [name for name in found.nodes if name not in allowance.walls]
    who = _demands(case, found.demands)
    if found.diversity_groups:
        who += f" of {named('diversity group', found.diversity_groups)}"
    under_cap = f" under the cap of {counted(cap, 'line')} a failure" if found.at_most else ""
    rule = "a node-disjoint route may not pass through a site" + " of its group" * len(found.diversity_groups)
    if found.at_most:
        rule = f"the lines that end at a site leave no room to pass it{under_cap}"
    things = _things(case, nodes, found.links, found.groups)
    if not things:
        return f"{who} cannot get around {named('site', sites)}, and {rule}."
    others = len(found.links) + len(found.groups)
    room = int(allowance.room_of(("node", name) for name in nodes)) + cap * others
    routes = "one route" if room == 1 else f"{room} routes"
    if any(allowance.ends[name] for name in nodes):
        routes += " besides those that end there"
    if len(nodes) + others == 1:
        text = f"{who} must {'both' if count == 2 else 'all'} pass {things}, which can carry only {routes}"
        text += f"{under_cap}."
    else:
        text = f"{who} must each pass one of {things}. These can carry only {routes}{under_cap}, not {count}."
    return (
        f"{text} Every other way leads through {named('site', sites, 'or')}, and {rule}." if sites else text
    )


def too_wide(case: Case, found: Explanation) -> str:
    need = bandwidth_text(case.demands[found.demands[0]].bandwidth or 0)
    return (
        f"{_demands(case, found.demands)} needs {need}, but every way leads over a link with less "
        f"capacity: {_capacities(case, found.links)}."
    )


def rules(case: Case, number: int, demand: Demand) -> str:
    """`demand` has only the rules that leave it no route."""
    kept = []
    if demand.pinned:
        kept.append("stay on its pinned route")
    if demand.via:
        kept.append("go via " + ", then ".join(f"'{name}'" for name in demand.via) + " without a loop")
    if avoided := _things(case, demand.avoid_nodes, demand.avoid_links, demand.avoid_srlg):
        kept.append(f"avoid {avoided}")
    if demand.max_hops is not None:
        kept.append(f"have at most {counted(demand.max_hops, 'hop')}")
    if demand.max_length is not None:
        kept.append(f"have a length of at most {amount(demand.max_length)}")
    if demand.max_latency is not None:
        kept.append(f"have a latency of at most {amount(demand.max_latency)} ms")
    if demand.bandwidth:
        kept.append(f"take only links with a capacity of {bandwidth_text(demand.bandwidth)} or more")
    text = f"{_demands(case, [number])} has no route that keeps its rules: it must {joined(kept)}."
    pinned = list(map(case.network.require_link, demand.pinned))
    if lost := [link.id for link in pinned if not case.network.is_usable(link)]:
        text += f" Out of service on that route: {_things(case, (), lost, ())}."
    if small := [k.id for k in pinned if k.capacity is not None and k.capacity < (demand.bandwidth or 0)]:
        text += f" Too small on that route: {_capacities(case, small)}."
    if demand.max_latency is not None and len(kept) == 1:
        text += f" Its fastest route takes {amount(_least_latency(case, demand))} ms."
    return text


def conflict(case: Case, found: Explanation, ways_out: Sequence[str]) -> str:
    sentences = [f"{_demands(case, found.demands)} cannot be routed together{_promise(found)}."]
    if found.kind == "capacity":
        full = "this link is" if len(found.links) == 1 else "these links are"
        sentences.append(f"For their bandwidth, {full} too full: {_capacities(case, found.links)}.")
    elif things := _things(case, found.nodes, found.links, found.groups):
        sentences.append(f"Their pinned routes share {things}.")
    if not found.minimal:
        sentences.append("There was no time to prove that each of them is part of the cause.")
    elif len(found.demands) == 2:
        sentences.append("Either can be routed without the other.")
    else:
        sentences.append("Without any one of them, the rest of these can.")
    if ways_out:
        sentences.append(f"They would fit together {joined(ways_out, word='or')}.")
    return " ".join(sentences)


def crossing(case: Case, found: Explanation) -> str:
    first, second = (case.demands[number] for number in found.demands)
    # The proof takes the other sites as closed. Through them, the two alone may well have a routing.
    bearing = [s for s in case.promise.line_sets(case.vpn) if not set(s.demands).isdisjoint(found.demands)]
    sites = {site for lines in bearing for site in Allowance(case, lines).walls}
    others = " Neither may pass through another site." if len(sites) > 4 else ""
    promise = _promise(found, ", which they may not share")
    names = f" ({joined([first.name, second.name])})" if first.name and second.name else ""
    return (
        f"The routes from '{first.source}' to '{first.target}' and from '{second.source}' to "
        f"'{second.target}'{names} would have to cross, and could do so only at a node"
        f"{promise}.{others}"
    )


def _promise(found: Explanation, lead: str = "") -> str:
    terms = [f"in {named('diversity group', found.diversity_groups)}"] if found.diversity_groups else []
    terms += [f"under the cap of {counted(found.at_most, 'line')} a failure"] if found.at_most else []
    return f"{lead} {' and '.join(terms)}" if terms else ""


def _overflow(allowance: Allowance, found: Explanation) -> str:
    case, verb = allowance.case, "together need" if found.demands[1:] else "needs"
    need, room = allowance.need(found.demands), allowance.room_of(("link", link) for link in found.links)
    return (
        f"{_demands(case, found.demands)} {verb} {bandwidth_text(need)} over "
        f"{_things(case, (), found.links, ())}, whose capacity is only {bandwidth_text(room)}"
        f"{' in all' if found.links[1:] else ''}."
    )


def _least_latency(case: Case, demand: Demand) -> float:
    from mcdpp import solver

    network = case.network
    timed = replace(network, links=tuple(replace(k, cost=network.latency_of(k) or 0.0) for k in case.links))
    (route,) = solver.cheapest_routes(timed, Vpn((Demand(demand.source, demand.target),)))
    return route.cost if route else 0.0


def _demands(case: Case, numbers: Sequence[int]) -> str:
    if len(numbers) > _MOST_SPELLED_OUT:
        return f"Demands {joined(list(map(case.vpn.label, numbers)), 20)}"

    def spelled_out(number: int) -> str:
        demand = case.demands[number]
        return f"{number} ({demand.name and demand.name + ', '}'{demand.source}' to '{demand.target}')"

    return f"Demand{'s' if len(numbers) > 1 else ''} {joined(list(map(spelled_out, numbers)))}"


def _capacities(case: Case, link_ids: Sequence[str]) -> str:
    links = map(case.network.require_link, link_ids)
    return joined([f"'{k.id}' ({k.source} – {k.target}, {bandwidth_text(k.capacity or 0)})" for k in links])


def _things(case: Case, nodes: Sequence[str], link_ids: Sequence[str], risk_groups: Sequence[str]) -> str:
    links = [f"'{k.id}' ({k.source} – {k.target})" for k in map(case.network.require_link, link_ids)]
    parts = [
        named("node", nodes) if nodes else "",
        f"link{'s' if len(links) > 1 else ''} {joined(links)}" if links else "",
        named("risk group", risk_groups) if risk_groups else "",
    ]
    return joined(list(filter(None, parts)))
