"""Picks the places at which a site can enter the network."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mcdpp.geo.courses import Courses
from mcdpp.geo.feet import feet_on
from mcdpp.geo.globe import WGS84, Point
from mcdpp.geo.lead_ins.fan_flow import Fan
from mcdpp.geo.positions import node_points
from mcdpp.model import InputError, Link, Network

_LINKS_LOOKED_AT = 400
_LEAST_ANGLE = 10
"""Degrees between two lead-ins. At 500 m from the site, that parts them by 87 m."""
_AT_NODE = 5.0
_LEAST_STEP = 60.0


class Entry(NamedTuple):
    """A node; or, with `node` empty, a point on a drawn link."""

    metres: float
    site: str
    node: str
    link: str
    point: Point
    bearing: float


def choose_entries(
    network: Network, site: str, needed: int, towards: Mapping[str, int], spare: int = 0
) -> list[Entry]:
    """The `needed` best, and then up to `spare` others, each in a direction of its own.

    The lead-ins that the site has count towards those needed, and are not among those returned.
    """
    points = node_points(network)
    links = [link for link in network.links if network.is_usable(link) and not link.to_be_built]
    taps = _taps(site, points[site], [link for link in links if link.geometry])
    ends = dict.fromkeys(end for link in links for end in (link.source, link.target) if end in points)
    nodes = [_entry(site, points[site], end, "", points[end]) for end in ends if end != site]
    offers = sorted([*nodes, *(tap for own in taps.values() for tap in own)])
    if not offers:
        raise InputError(f"The site '{site}' cannot be joined: no link in service has a place on the map.")
    own = [link for link in network.links if link.source == site and link.to_be_built]
    fan = Fan(_neighbours(links, taps), towards)
    chosen = [_entry(site, points[site], link.target, "", points[link.target]) for link in own]
    for entry in chosen:
        if entry.node in ends:
            fan.adds(entry.node)
    for must_lead_on, count in ((True, needed), (False, max(needed, len(own)) + spare)):
        for offer in offers:
            if len(chosen) >= count:
                break
            if all(_are_apart(offer, other) for other in chosen) and (
                not must_lead_on or fan.adds(offer.node or offer)
            ):
                chosen.append(offer)
    return chosen[len(own) :]


def _entry(site: str, home: Point, node: str, link: str, point: Point) -> Entry:
    bearing, _, metres = WGS84.inv(*home, *point)
    return Entry(round(metres, 2), site, node, link, point, bearing)


def _are_apart(one: Entry, other: Entry) -> bool:
    if min(one.metres, other.metres) < _AT_NODE:
        return max(one.metres, other.metres) >= 2 * _AT_NODE
    return abs((one.bearing - other.bearing + 180) % 360 - 180) >= _LEAST_ANGLE


def _taps(site: str, home: Point, links: list[Link]) -> dict[str, list[Entry]]:
    """On each near link, in its order: the nearest point, and two to either side of it."""
    if not links:
        return {}
    courses, each = Courses([link.geometry for link in links]), np.arange(len(links))
    taps = {}
    for foot in sorted(feet_on(Courses([(home,)]), each * 0, courses, each))[:_LINKS_LOOKED_AT]:
        start, end = courses.whole.start[foot.line], courses.whole.end[foot.line]
        step, link = max(0.3 * foot.metres, _LEAST_STEP), links[foot.line].id
        stations = (foot.station + step * times for times in (-3, -1, 0, 1, 3))
        inside = (station for station in stations if start + _AT_NODE < station < end - _AT_NODE)
        taps[link] = [_entry(site, home, "", link, courses.point_at(station)) for station in inside]
    return taps


def _neighbours(links: list[Link], taps: Mapping[str, list[Entry]]) -> dict[object, list[object]]:
    neighbours: dict[object, list[object]] = defaultdict(list)
    for link in links:
        for here, there in pairwise((link.source, *taps.get(link.id, ()), link.target)):
            neighbours[here].append(there)
            neighbours[there].append(here)
    return neighbours
