"""What a customer may see of the network and the order. Each part is built anew, field by field."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from mcdpp.model import Demand, Link, Network, Node, Route, Vpn


def disclosed_network(network: Network, vpn: Vpn, routes: Sequence[Route]) -> Network:
    """The sites and what `routes` use, at no cost. Risk groups get numbers: a name may tell too much."""
    names = (*(name for route in routes for name in route.nodes), *vpn.sites)
    nodes = list(map(network.require_node, dict.fromkeys(names)))
    links = list(map(network.require_link, dict.fromkeys(k for route in routes for k in route.links)))
    uses = Counter(name for parts in (links, nodes) for part in parts for name in part.risk_groups)
    common = [name for name, count in uses.items() if count > 1]
    aliases = {name: f"Risk group {number}" for number, name in enumerate(common, start=1)}

    def risks(part: Node | Link) -> tuple[str, ...]:
        return tuple(aliases[name] for name in part.risk_groups if name in aliases)

    return Network(
        tuple(Node(n.name, n.lon, n.lat, n.x, n.y, risk_groups=risks(n)) for n in nodes),
        tuple(
            Link(
                k.id,
                k.source,
                k.target,
                0.0,
                k.length,
                risks(k),
                k.geometry,
                latency=k.latency,
                to_be_built=k.to_be_built,
            )
            for k in links
        ),
    )


def disclosed_vpn(vpn: Vpn) -> Vpn:
    """Without the rules, which name what is avoided."""
    demands = (
        Demand(
            *(d.source, d.target),
            name=d.name,
            diversity_group=d.diversity_group,
            diverse_from=d.diverse_from,
            bandwidth=d.bandwidth,
            max_latency=d.max_latency,
        )
        for d in vpn.demands
    )
    return Vpn(tuple(demands))


def section_ids(network: Network) -> dict[str, str]:
    """Numbers for the links, since the id of one may tell where its cable goes on to."""
    return {link.id: f"section {number}" for number, link in enumerate(network.links, start=1)}


def in_sections(network: Network, routes: Sequence[Route]) -> tuple[Network, tuple[Route, ...]]:
    ids = section_ids(network)
    return (
        replace(network, links=tuple(replace(link, id=ids[link.id]) for link in network.links)),
        tuple(replace(route, links=tuple(ids[link_id] for link_id in route.links)) for route in routes),
    )


def disclosed_routes(routes: Sequence[Route]) -> tuple[Route, ...]:
    return tuple(replace(route, cost=0.0) for route in routes)
