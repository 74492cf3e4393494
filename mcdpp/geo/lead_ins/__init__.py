"""Joins a site that is off the network to it, by straight links that are still to be built."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from numbers import Real

from mcdpp.geo.cut import require_point
from mcdpp.geo.globe import Point, metres_between
from mcdpp.geo.lead_ins.entries import Entry, choose_entries
from mcdpp.geo.positions import node_points
from mcdpp.geo.splitting import Pieces, split_links, unused, usual_cost_per_km
from mcdpp.model import InputError, Link, Network, Node

MOST_LEAD_INS = 24


def join_site(
    network: Network,
    name: str,
    point: Point,
    lead_ins: int = 2,
    cost_per_km: float | None = None,
    towards: Mapping[str, int] | None = None,
) -> tuple[Network, Pieces]:
    """The network with this site, and the pieces of the links that had to be split for it.

    The lead-ins are the shortest from which that many lines can go on apart: to the nodes in `towards`,
    each with its number of lines, or else into the mesh. `splitting.carried_over` mends a VPN's rules.
    """
    if not 1 <= lead_ins <= MOST_LEAD_INS:
        raise InputError(f"A site has from 1 to {MOST_LEAD_INS} lead-ins, not {lead_ins}.")
    require_point(point, f"The site '{name}'")
    network = replace(network, nodes=(*network.nodes, Node(name, *point)))
    return build_lead_ins(network, choose_entries(network, name, lead_ins, towards or {}), cost_per_km)


def build_lead_ins(
    network: Network, entries: Sequence[Entry], cost_per_km: float | None
) -> tuple[Network, Pieces]:
    """One for each entry, in that order after the other links. By default a km has the usual cost."""
    if cost_per_km is not None and not (isinstance(cost_per_km, Real) and 0 <= cost_per_km <= 1e10):
        raise InputError(f"The cost of a km of lead-in is a number from 0 to 1e+10, not {cost_per_km!r}.")
    rate = usual_cost_per_km(network) if cost_per_km is None else cost_per_km
    taps = [(entry.link, entry.point, f"{entry.site} joint") for entry in entries if not entry.node]
    network, joints, pieces = split_links(network, taps)
    points, links, ends = node_points(network), dict(network.link_by_id), iter(joints)
    numbers: dict[str, int] = {}
    for entry in entries:
        end, numbers[entry.site] = entry.node or next(ends), numbers.get(entry.site, 0) + 1
        course = points[entry.site], points[end]
        km, link_id = (
            round(metres_between(*course) / 1000, 3),
            unused(f"{entry.site} lead-in {numbers[entry.site]}", links),
        )
        links[link_id] = Link(
            link_id, entry.site, end, round(km * rate, 3), km, geometry=course, to_be_built=True
        )
    return replace(network, links=tuple(links.values())), pieces
