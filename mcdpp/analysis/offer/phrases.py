"""A tier in a customer's words. They name only what the customer ordered: sites, lines and their groups."""

from mcdpp.analysis.many_solves.tiers import Tier
from mcdpp.analysis.resilience.availability import Availability
from mcdpp.analysis.resilience.failure_rates import downtime_text
from mcdpp.analysis.routing.claims import risk_data
from mcdpp.model import Explanation, Kind, Network, Promise, Vpn
from mcdpp.wording import amount, counted, distance, joined, named

_TITLES = {"link": "Link-diverse", "node": "Node-diverse", "duct": "Duct-diverse"}
_THINGS: dict[Kind, str] = {"link": "link", "node": "node", "group": "shared duct or building"}
_MOST_NAMED = 4


def title(network: Network, vpn: Vpn, tier: Tier) -> str:
    promise = tier.result.promise
    if tier.key == "shortest":
        return "Shortest paths"
    if tier.key == "separated":
        return (
            f"{amount(promise.separation or 0)} m apart{' where mapped' * _has_undrawn_links(network, tier)}"
        )
    return _TITLES[tier.key] if promise.diverse_sets(vpn) else f"At most {promise.at_most} lines a {tier.key}"


def promise_of(vpn: Vpn, tier: Tier) -> str:
    if tier.key == "shortest":
        return "Each line takes its own shortest path, so one failure may take down several."
    return tier.result.promise.sentence(vpn)


def basis(network: Network, tier: Tier) -> tuple[str, ...]:
    """What the promise rests on, and what it leaves open."""
    promise, routes = tier.result.promise, tier.result.routes
    if tier.key == "shortest" or not routes:
        return ()
    sentences = ["The routes were checked against this promise, on the carrier's records of its network."]
    if promise.disjoint == "edge" and (not promise.separation or _has_undrawn_links(network, tier)):
        sentences.append("Lines may pass through the same node.")
    if not network.risk_groups:
        sentences.append("These records hold no risk groups, so nothing is promised about shared ducts.")
    elif not promise.srlg:
        sentences.append("Different links may lie in one duct; this tier does not rule that out.")
    else:
        least, most = min(percent := risk_data(network, routes).percent), max(percent)
        share = f"{least:g}" if least == most else f"{least:g} to {most:g}"
        doubt = "; a duct that is not on record may still be shared" if least < 100 else ""
        sentences.append(f"Risk groups, such as ducts, are on record for {share} % of each line{doubt}.")
    if promise.separation and _has_undrawn_links(network, tier):
        sentences.append("Some links have no mapped course; there the distance could not be checked.")
    if (near := tier.result.closeness) and near.too_near:
        worst, others = near.too_near[0], len(near.too_near) - 1
        sentences.append(
            f"On the ground, lines {joined(worst.demands)} come within {distance(near.limit)} of each other"
            + (f" for {distance(1000 * worst.together_km)}" if worst.together_km else "")
            + (
                f", and so {'does' if others == 1 else 'do'} {counted(others, 'other pair')}."
                if others
                else "."
            )
        )
    return tuple(sentences)


def worst_failure(found: Availability, runs_close: bool) -> tuple[str, str]:
    """A headline, and a line below it."""
    lines = f"up to {counted(found.most_lines_down, 'line')} down".removeprefix(
        "up to " * (found.most_lines_down == 1)
    )
    lines += "; one dig may hit more where they run close" * runs_close
    if not found.singles:
        return "No site cut off", lines
    ((kind, _),) = found.singles[0].failed
    is_total = found.most_cut_off == len(found.sites) > 2
    harm = "The VPN splits" if is_total else f"{counted(found.most_cut_off, 'site')} cut off"
    return harm, f"if one {_THINGS[kind]} fails; {lines}"


def site_downtime(found: Availability) -> tuple[str, str]:
    """A headline, and a line below it."""
    average, worst = downtime_text(found.average_site), downtime_text(found.worst_site)
    return f"{average} a year", "on average" + f"; at worst {worst}" * (worst != average)


def why_not(network: Network, vpn: Vpn, tier: Tier) -> str:
    found = tier.result.explanation
    if tier.result.routes:
        return ""
    if found is None:
        return "It is not yet known whether this is possible."
    # Lead-ins are chosen for one promise, so no other is proved impossible with all that could be dug.
    has_lead_ins = any(link.to_be_built for link in network.links)
    return _obstacle(vpn, found, tier.result.promise) + " Other lead-ins may make it possible." * has_lead_ins


def _obstacle(vpn: Vpn, found: Explanation, promise: Promise) -> str:
    lines = _lines(vpn, found)
    if found.kind == "disconnected":
        return f"The network has no way for {lines}."
    if found.kind == "rules":
        return f"No way meets all that was ordered for {lines}."
    if found.kind == "capacity":
        return f"The network has too little free capacity for {lines}."
    if found.kind == "site":
        return f"{found.nodes[0]} has too few separate ways in for {counted(len(found.demands), 'line')}."
    if found.kind == "crossing":
        return f"The routes of {lines} would have to cross at a node."
    if found.kind == "cut" and len(found.demands) == 1:
        return f"The route of {lines} would have to pass through another of your sites."
    if found.kind == "cut":
        return f"The network has too few separate ways for {lines}: {_what_is_shared(found)}."
    apart = f"{amount(promise.separation)} m apart" if promise.separation else "apart"
    return f"The network has no ways that keep {lines} {apart} from end to end."


def _what_is_shared(found: Explanation) -> str:
    kinds: dict[Kind, tuple[str, ...]] = {"link": found.links, "node": found.nodes, "group": found.groups}
    things = joined(
        [_THINGS[kind].removeprefix("shared ") for kind, names in kinds.items() if names], word="or"
    )
    who = f"more than {found.at_most}" if found.at_most else "some" if found.demands[2:] else "they"
    return f"{who} would have to share a {things}"


def _lines(vpn: Vpn, found: Explanation) -> str:
    labels = list(map(vpn.label, found.demands))
    text = f"line{'s' if labels[1:] else ''} {joined(labels, _MOST_NAMED)}"
    if len(found.diversity_groups) == 1:
        return f"{text} of {named('group', found.diversity_groups)}"
    demands = [vpn.demands[number - 1] for number in found.demands]
    pairs = {frozenset((demand.source, demand.target)) for demand in demands}
    return f"{text} between {demands[0].source} and {demands[0].target}" if len(pairs) == 1 else text


def _has_undrawn_links(network: Network, tier: Tier) -> bool:
    return not all(network.link_by_id[k].geometry for route in tier.result.routes for k in route.links)
