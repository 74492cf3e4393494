"""Small maps in metres, placed anywhere on the globe, and distances by brute force."""

import random
from itertools import pairwise

import numpy as np
from pyproj import Geod

from mcdpp import Link, Network, Node

GEOD = Geod(ellps="WGS84")
HOMES = [(10.0, 50.0), (179.999, -17.0), (-40.0, 89.995), (0.0, 0.0), (-70.0, -78.0)]


def place(east, north, home=HOMES[0]):
    lon, lat, _ = GEOD.fwd(*home, np.degrees(np.arctan2(east, north)), np.hypot(east, north))
    return lon, lat


def drawn(nodes, links, home=HOMES[0]):
    """`nodes` gives metres east and north. A link is (source, target, cost, *bends)."""
    return Network(
        [Node(name, *place(*at, home)) for name, at in nodes.items()],
        [
            Link(f"L{n}", a, b, cost, geometry=tuple(place(*at, home) for at in (nodes[a], *bends, nodes[b])))
            for n, (a, b, cost, *bends) in enumerate(links, start=1)
        ],
    )


def random_map(seed, nodes=6, links=8, size=600):
    dice = random.Random(seed)

    def anywhere():
        return dice.uniform(-size, size), dice.uniform(-size, size)

    spots = {f"N{n}": anywhere() for n in range(nodes)}
    lines = [
        (*dice.sample(sorted(spots), 2), dice.randint(1, 20), *(anywhere() for _ in range(dice.randrange(2))))
        for _ in range(links)
    ]
    return drawn(spots, lines, HOMES[seed % len(HOMES)])


def samples(line, step, without=(), radius=0):
    """Points in space along a line, `step` metres apart at most, leaving out those near some points."""
    points = [line[0]]
    for a, b in pairwise(line):
        points += [*GEOD.npts(*a, *b, int(GEOD.inv(*a, *b)[2] / step) + 1), b]
    lon, lat = np.array(points).T
    for centre in without:
        far = GEOD.inv(lon, lat, np.full(len(lon), centre[0]), np.full(len(lon), centre[1]))[2] > radius
        lon, lat = lon[far], lat[far]
    lon, lat = np.radians(lon), np.radians(lat)
    scale = GEOD.a / np.sqrt(1 - GEOD.es * np.sin(lat) ** 2)
    unit = np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), (1 - GEOD.es) * np.sin(lat)
    return np.column_stack(unit) * scale[:, None]


def least_distance(these, those):
    if not len(these) or not len(those):
        return np.inf
    a, b = these - these[0], those - these[0]
    return np.sqrt(max(0, ((a * a).sum(1)[:, None] + (b * b).sum(1) - 2 * a @ b.T).min()))
