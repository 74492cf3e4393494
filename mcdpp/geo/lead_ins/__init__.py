"""Joins a site that is off the network to it, by straight links that are still to be built."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import count
from numbers import Real

from mcdpp.geo.globe import Point, metres_between
from mcdpp.geo.lead_ins.entries import Entry
from mcdpp.geo.positions import node_points
from mcdpp.geo.splitting import Pieces, split_links, usual_cost_per_km
from mcdpp.model import InputError, Link, Network

MOST_LEAD_INS = 24


def require_cost_per_km(cost: object) -> None:
    if cost is not None and not (isinstance(cost, Real) and 0 <= float(cost) <= 1e10):
        raise InputError(f"The cost of a km of lead-in is a number from 0 to 1e+10, not {cost!r}.")


def lead_in(link: Link, points: Mapping[str, Point], cost_per_km: float) -> Link:
    """`link` as a straight line between its ends that is still to be built."""
    course = points[link.source], points[link.target]
    km = round(metres_between(*course) / 1000, 3)
    return replace(link, cost=round(km * cost_per_km, 3), length=km, geometry=course, to_be_built=True)


def build_lead_ins(
    network: Network, entries: Sequence[Entry], cost_per_km: float | None
) -> tuple[Network, Pieces]:
    """One for each entry, in that order after the other links. By default a km has the usual cost."""
    require_cost_per_km(cost_per_km)
    rate = usual_cost_per_km(network) if cost_per_km is None else cost_per_km
    taps = [(entry.link, entry.point, f"{entry.site} joint") for entry in entries if not entry.node]
    network, joints, pieces = split_links(network, taps)
    points, links, ends = node_points(network), dict(network.link_by_id), iter(joints)
    for entry in entries:
        ids = (f"{entry.site} lead-in {number}" for number in count(1))
        link_id = next(link_id for link_id in ids if link_id not in links)
        links[link_id] = lead_in(Link(link_id, entry.site, entry.node or next(ends), 0), points, rate)
    return replace(network, links=tuple(links.values())), pieces
