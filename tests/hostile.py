"""An order in which every name would run as a formula, or show as markup, if it were not kept as text."""

from dataclasses import replace

from mcdpp import Demand, Network, Vpn
from tests.geo.support import drawn

MARK = "<mark>"


def hostile(word):
    return f"={word}{MARK}**x**$[name]"


def hostile_order():
    west, north, east, south = names = [hostile(word) for word in ("west", "north", "east", "south")]
    places = dict(zip(names, ((-3000, 0), (0, 3000), (3000, 0), (0, -3000)), strict=True))
    ring = drawn(places, [(west, north, 1), (north, east, 2), (east, south, 3), (south, west, 4)])
    links = [replace(k, id=hostile(k.id), risk_groups=(hostile(f"duct {k.id}"),)) for k in ring.links]
    pair = [
        Demand(west, east, name=hostile(word), diversity_group=hostile("pair")) for word in ("main", "spare")
    ]
    vpn = Vpn([*pair, Demand(north, south, name=hostile("third"))], hostile("order"))
    return Network(ring.nodes, links, hostile("network")), vpn
