"""Reads where nodes lie, and places those that the file leaves out."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from mcdpp.formats.build.service import out_of_service
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import listed
from mcdpp.formats.parsing.values.cells import is_blank
from mcdpp.formats.parsing.values.numbers import coordinate
from mcdpp.formats.parsing.values.points import Vector, is_degrees, to_point, to_vector
from mcdpp.formats.readers.draft import Draft, Point
from mcdpp.model import Node
from mcdpp.model.geometry import EARTH_RADIUS_KM
from mcdpp.wording import counted

_NOWHERE = (None, None)
_SMOOTHING_SWEEPS = 10
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


def make_nodes(
    draft: Draft, names: Mapping[str, str], risk_groups: Sequence[tuple[str, ...]], assumptions: Assumptions
) -> dict[str, Node]:
    """The nodes with their positions, by key."""
    globe = _read_pairs(draft, ("lon", "lat"), names, assumptions)
    plane = _read_pairs(draft, ("x", "y"), names, assumptions)
    off_globe = [key for key, point in globe.items() if not is_degrees(point)]
    if len(off_globe) > len(globe) / 2:
        assumptions.note("The longitudes and latitudes are out of range, so they were read as x and y.")
        globe, plane = {}, plane or globe
    elif off_globe:
        assumptions.note(
            f"Ignored coordinates beyond the globe at {listed(names[key] for key in off_globe)}."
        )
        globe = {key: point for key, point in globe.items() if is_degrees(point)}
    if plane and not globe and _plane_is_globe(draft, list(plane.values()), assumptions):
        globe, plane = plane, {}
    out = out_of_service(draft.nodes, assumptions.node_columns, assumptions)
    nodes = {}
    for at, (key, name) in enumerate(names.items()):
        (lon, lat), (x, y) = globe.get(key, _NOWHERE), plane.get(key, _NOWHERE)
        nodes[key] = Node(name, lon, lat, x, y, at not in out, risk_groups[at])
    return nodes


def _read_pairs(
    draft: Draft, axes: tuple[str, str], names: Mapping[str, str], assumptions: Assumptions
) -> dict[str, Point]:
    first, second = map(assumptions.node_columns.take, axes)
    if not (first or second):
        return {}
    points, unreadable = {}, []
    for node in draft.nodes:
        raw = node.fields.get(first), node.fields.get(second)
        across, up = coordinate(raw[0]), coordinate(raw[1])
        if across is not None and up is not None:
            points[node.key] = (across, up)
        elif not all(map(is_blank, raw)):
            unreadable.append(names[node.key])
    if unreadable:
        assumptions.note(
            f"Ignored {axes[0]} and {axes[1]} where they are not two numbers: {listed(unreadable)}."
        )
    return points


def _plane_is_globe(draft: Draft, points: list[Point], assumptions: Assumptions) -> bool:
    if not all(abs(x) <= 180 and abs(y) <= 90 for x, y in points):
        return False
    # Layout programs draw into the unit square, and people on whole numbers.
    drawn = all(max(map(abs, point)) <= 1 for point in points) or not any(x % 1 or y % 1 for x, y in points)
    default = "degrees" if draft.xy_may_be_degrees and not drawn else "plane"
    answers = {"degrees": "Longitude and latitude", "plane": "Points of a drawing"}
    chosen = assumptions.choose("coordinates", "Positions are", answers, default)
    assumptions.note(f"The nodes' x and y were read as {answers[chosen].lower()}.")
    return chosen == "degrees"


def place_from_neighbours(
    known: Mapping[str, Point], ends: Iterable[tuple[str, str]], spread_km: float, assumptions: Assumptions
) -> dict[str, Point]:
    """Points amid their neighbours for the nodes that lack one and are connected to one that has."""
    neighbours = defaultdict(list)
    for source, target in ends:
        neighbours[source].append(target)
        neighbours[target].append(source)
    reached, seen = list(known), set(known)
    for key in reached:
        for other in neighbours[key]:
            if other not in seen:
                seen.add(other)
                reached.append(other)
    missing = reached[len(known) :]
    if not missing:
        return {}
    vectors = {key: to_vector(point) for key, point in known.items()}
    for _ in range(_SMOOTHING_SWEEPS):
        for key in missing:
            vectors[key] = _mean([vectors[other] for other in neighbours[key] if other in vectors])
    assumptions.note(f"Placed {counted(len(missing), 'node')} without coordinates amid their neighbours.")
    return {key: _nudged(to_point(vectors[key]), turn, spread_km) for turn, key in enumerate(missing)}


def _mean(vectors: list[Vector]) -> Vector:
    x, y, z = (sum(axis) / len(vectors) for axis in zip(*vectors, strict=True))
    return x, y, z


def _nudged(point: Point, turn: int, km: float) -> Point:
    """A dead end would otherwise lie right on its only neighbour, hidden and free of cost."""
    degrees, angle = math.degrees(km / EARTH_RADIUS_KM), turn * _GOLDEN_ANGLE
    lat = max(-90.0, min(90.0, point[1] + degrees * math.sin(angle)))
    return round(point[0] + degrees * math.cos(angle), 5), round(lat, 5)
