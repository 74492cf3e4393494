"""Measures between routes: on a conformal map to find the nearest places, then on the ellipsoid.

The solver finds nearness in another way, and shares nothing with this.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import shapely
from pyproj import Geod, Proj

from mcdpp.model import Network, Route
from mcdpp.model.closeness import Approach

_EARTH = Geod(ellps="WGS84")
_STEP_METRES = 500
_POINTS_A_STRAND = 24
_CORNERS = 1440
_RIM_METRES = 0.02
"""Added to a site's radius, so that rounding never faults what lies right on the rim."""


class _Strands(NamedTuple):
    """A route on the map, in short pieces."""

    shapes: Any
    links: Any
    tree: Any


class Ground:
    """Routes are numbered from 1. At least one has a drawn link."""

    def __init__(self, network: Network, routes: Sequence[Route], site_radius: float) -> None:
        self._routes, self._radius = dict(enumerate(routes, start=1)), site_radius
        self._spots, self._links = _node_spots(network), network.link_by_id
        used = (network.link_by_id[link_id] for link_id in dict.fromkeys(k for r in routes for k in r.links))
        drawn = [link for link in used if link.geometry]
        lon, lat = np.radians([self._spots[end] for link in drawn for end in (link.source, link.target)]).T
        x, y, z = (np.cos(lat) * np.cos(lon)).sum(), (np.cos(lat) * np.sin(lon)).sum(), np.sin(lat).sum()
        middle = math.degrees(math.atan2(y, x)), math.degrees(math.atan2(z, math.hypot(x, y)))
        self._map = Proj(proj="stere", lon_0=middle[0], lat_0=middle[1], ellps="WGS84")
        self._of_link = {
            link.id: [
                *self._strands(link.geometry),
                *(shapely.points(self._map(*self._spots[end])) for end in (link.source, link.target)),
            ]
            for link in drawn
        }
        corners = shapely.total_bounds([shape for shapes in self._of_link.values() for shape in shapes])
        self._most_stretch = 1.01 * float(_stretch(np.abs(corners).reshape(2, 2).max(axis=0)))
        self._outside = cache(self._cut_out)
        self._boxes = {
            n: shapely.box(*shapely.total_bounds(self._outside(n, ()).shapes)) for n in self._drawn()
        }

    def at_least(self, one: int, other: int) -> float:
        """A quick bound on the metres between two routes."""
        if one not in self._boxes or other not in self._boxes:
            return math.inf
        return float(self._boxes[one].distance(self._boxes[other])) / self._most_stretch

    def approaches(self, one: int, other: int, within: float) -> Iterator[Approach]:
        """Nearest first, for each two links that some piece of `one` has as its nearest."""
        these, those = self._pair(one, other)
        if not len(these.shapes) or not len(those.shapes):
            return
        reach = within * self._most_stretch + 0.01 if math.isfinite(within) else None
        here, there = those.tree.query_nearest(these.shapes, max_distance=reach, all_matches=False)
        ends = shapely.get_coordinates(shapely.shortest_line(these.shapes[here], those.shapes[there]))
        spots = np.column_stack(self._map(ends[:, 0].tolist(), ends[:, 1].tolist(), inverse=True)).reshape(
            -1, 4
        )
        metres, seen = np.array(_EARTH.inv(*spots.T.tolist())[2]), set()
        for at in np.argsort(metres, kind="stable").tolist():
            links = these.links[here[at]], those.links[there[at]]
            if metres[at] < within and links not in seen:
                seen.add(links)
                a, b, c, d = spots[at].round(7).tolist()
                near = self._nearest_end(links, a, b)
                yield Approach((one, other), round(float(metres[at]), 2), ((a, b), (c, d)), links, near=near)

    def together_km(self, one: int, other: int, metres: float) -> float:
        these, those = self._pair(one, other)
        here, there = those.tree.query(these.shapes, "dwithin", metres * self._most_stretch)
        total = 0.0
        for at in np.unique(here):
            shape = these.shapes[at]
            stretch = float(_stretch(shapely.get_coordinates(shape).mean(axis=0)))
            beside = shapely.union_all(shapely.buffer(those.shapes[there[here == at]], metres * stretch))
            total += shape.intersection(beside).length / stretch
        return round(total / 1000, 3)

    def _nearest_end(self, link_ids: Sequence[str], lon: float, lat: float) -> str:
        ends = (end for k in map(self._links.__getitem__, link_ids) for end in (k.source, k.target))
        return min(ends, key=lambda end: _EARTH.inv(lon, lat, *self._spots[end])[2])

    def _drawn(self) -> list[int]:
        return [n for n, route in self._routes.items() if not self._of_link.keys().isdisjoint(route.links)]

    def _pair(self, one: int, other: int) -> tuple[_Strands, _Strands]:
        a, b = self._routes[one], self._routes[other]
        common = tuple(sorted({a.source, a.target} & {b.source, b.target} & self._spots.keys()))
        return self._outside(one, common), self._outside(other, common)

    def _cut_out(self, number: int, sites: tuple[str, ...]) -> _Strands:
        entries = [(shape, k) for k in self._routes[number].links for shape in self._of_link.get(k, ())]
        shapes, links = np.array(entries, object).reshape(-1, 2).T
        for disc in map(self._disc, sites):
            touched = shapely.intersects(disc, shapes)
            shapes[touched] = shapely.difference(shapes[touched], disc)
        left = ~shapely.is_empty(shapes)
        return _Strands(shapes[left], links[left], shapely.STRtree(shapes[left]))

    def _disc(self, site: str) -> Any:
        (lon, lat), bearings = self._spots[site], np.arange(_CORNERS) * (360 / _CORNERS)
        radius = (self._radius + _RIM_METRES) / math.cos(math.pi / _CORNERS)
        rim = _EARTH.fwd([lon] * _CORNERS, [lat] * _CORNERS, bearings.tolist(), [radius] * _CORNERS)
        shapely.prepare(disc := shapely.polygons(np.column_stack(self._map(*rim[:2]))))
        return disc

    def _strands(self, course: Sequence[tuple[float, float]]) -> list[Any]:
        lon, lat = (list(axis) for axis in zip(*course, course[-1], strict=True))
        bearings, _, metres = map(np.array, _EARTH.inv(lon[:-1], lat[:-1], lon[1:], lat[1:]))
        steps = (metres // _STEP_METRES).astype(int) + 1
        start = np.repeat(np.arange(len(steps)), steps)
        onward = (np.arange(len(start)) - (np.cumsum(steps) - steps)[start]) * (metres / steps)[start]
        columns = np.take(lon, start), np.take(lat, start), bearings[start], onward
        lon, lat, towards, far = (column.tolist() for column in columns)
        flat = np.column_stack(self._map(*_EARTH.fwd(lon, lat, towards, far)[:2]))
        runs = (
            flat[at : at + _POINTS_A_STRAND + 1] for at in range(0, max(len(flat) - 1, 1), _POINTS_A_STRAND)
        )
        return [
            shapely.linestrings(run) if np.ptp(run, axis=0).any() else shapely.points(run[0]) for run in runs
        ]


def _stretch(place: Any) -> Any:
    """By how much the stereographic map enlarges things at this place."""
    return 1 + (place**2).sum() / (2 * _EARTH.a) ** 2


def _node_spots(network: Network) -> Mapping[str, tuple[float, float]]:
    """A node without coordinates is where the first drawn link to it ends."""
    spots = {}
    for link in reversed(network.links):
        if link.geometry:
            spots[link.source], spots[link.target] = link.geometry[0], link.geometry[-1]
    return spots | {n.name: (n.lon, n.lat) for n in network.nodes if n.lon is not None and n.lat is not None}
