"""Makes sure that both ends of every link are nodes of the draft."""

import math
import re
import unicodedata
from collections import Counter, defaultdict
from itertools import count, product

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, listed, quoted
from mcdpp.formats.parsing.numbers import coordinate
from mcdpp.formats.parsing.points import Vector, to_vector
from mcdpp.formats.readers.draft import Draft, DraftNode, Point
from mcdpp.model.errors import suggest
from mcdpp.model.geometry import EARTH_RADIUS_KM
from mcdpp.wording import counted

_SNAP_METRES = ("1", "10", "100", "1000", "5000")
_PUNCTUATION = re.compile(r"(?<!\d)[\s._-]+|[\s._-]+(?!\d)")


def resolve_ends(draft: Draft, assumptions: Assumptions) -> None:
    _snap_loose_ends(draft, assumptions)
    places = _declared_places(draft, assumptions)
    for link in draft.links:
        for role, end in (("source", link.source), ("target", link.target)):
            if end in places:
                continue
            if not end:
                raise FileError(f"the link has no {role}.", link.place)
            if draft.declares_nodes:
                problem = f"the link ends at {quoted(end)}, which is not among the declared nodes."
                raise FileError(problem + suggest(end[:200], places), link.place)
            places[end] = link.place
            draft.nodes.append(DraftNode(end, link.place))
    if not draft.declares_nodes:
        _review_similar_names(draft, assumptions)


def _declared_places(draft: Draft, assumptions: Assumptions) -> dict[str, str]:
    """Where each key is declared. A node that is repeated word for word is kept once."""
    by_key: dict[str, DraftNode] = {}
    for node in draft.nodes:
        if not node.key:
            raise FileError("the node has no id and no name.", node.place)
        first = by_key.setdefault(node.key, node)
        if first is not node and (first.label, first.fields) != (node.label, node.fields):
            raise FileError(
                f"another node {quoted(node.key)} is already declared at {first.place}.", node.place
            )
    if repeats := len(draft.nodes) - len(by_key):
        assumptions.note(f"Skipped {counted(repeats, 'exact repeat')} in the list of nodes.")
        draft.nodes = list(by_key.values())
    return {key: node.place for key, node in by_key.items()}


def _review_similar_names(draft: Draft, assumptions: Assumptions) -> None:
    """Without a list of nodes, a slip of the pen makes a new node, and nothing else would show it."""
    by_gist = defaultdict(list)
    for node in draft.nodes:
        gist = _PUNCTUATION.sub("", unicodedata.normalize("NFKC", node.label or node.key).casefold())
        if not node.label:
            by_gist[gist].append(node.key)
    similar = [keys for keys in by_gist.values() if len(keys) > 1]
    if not similar:
        return
    answers = {"keep": "Different nodes", "merge": "One node"}
    merge = assumptions.choose("similar_names", "Similar names are", answers, "keep") == "merge"
    more = f" (and {counted(len(similar) - 1, 'more such set')})" if len(similar) > 1 else ""
    outcome = "were merged into one node" if merge else "were kept as different nodes"
    assumptions.note(
        f"The names {listed(similar[0])}{more} differ only in case or punctuation, and {outcome}."
    )
    if merge:
        uses = Counter(end for link in draft.links for end in (link.source, link.target))
        usual: dict[str, str] = {}
        for keys in similar:
            usual |= dict.fromkeys(keys, max(keys, key=uses.__getitem__))
        draft.nodes = [node for node in draft.nodes if usual.get(node.key, node.key) == node.key]
        for link in draft.links:
            link.source, link.target = (
                usual.get(link.source, link.source),
                usual.get(link.target, link.target),
            )


def _snap_loose_ends(draft: Draft, assumptions: Assumptions) -> None:
    """A drawn line that names no ends joins the nodes where it starts and stops."""
    loose = [link for link in draft.links if link.geometry and not (link.source and link.target)]
    if not loose:
        return
    answers = {metres: f"{metres} m" for metres in _SNAP_METRES}
    metres = assumptions.choose("snap", "Line ends join within", answers, "100")
    grid = _Grid(int(metres) / 1000 / EARTH_RADIUS_KM)
    for node in draft.nodes:
        lon, lat = coordinate(node.fields.get("lon")), coordinate(node.fields.get("lat"))
        if lon is not None and lat is not None:
            grid.add((lon, lat), node.key)
    taken = {node.key for node in draft.nodes}
    fresh_keys = (key for number in count(1) if (key := f"Junction {number}") not in taken)

    def node_at(point: Point, place: str) -> str:
        key = grid.nearest(point)
        if key is None:
            key = next(fresh_keys)
            grid.add(point, key)
            draft.nodes.append(DraftNode(key, place, key, {"lon": point[0], "lat": point[1]}))
        return key

    declared = len(draft.nodes)
    for link in loose:
        link.source = link.source or node_at(link.geometry[0], link.place)
        link.target = link.target or node_at(link.geometry[-1], link.place)
    assumptions.note(
        f"The ends of {counted(len(loose), 'line')} are not named and were joined to the nearest node within "
        f"{metres} m; {counted(len(draft.nodes) - declared, 'junction')} had to be added. "
        "Lines that merely cross do not connect."
    )


class _Grid:
    """Finds the nearest point within a radius in constant time."""

    _MOST_PER_CELL = 64

    def __init__(self, radius: float) -> None:
        self._radius = radius
        self._exact: dict[Point, str] = {}
        self._cells: dict[tuple[int, ...], list[tuple[Vector, str]]] = defaultdict(list)

    def add(self, point: Point, key: str) -> None:
        self._exact.setdefault(point, key)
        vector = to_vector(point)
        cell = self._cells[tuple(self._index(axis) for axis in vector)]
        if len(cell) < self._MOST_PER_CELL:
            cell.append((vector, key))

    def nearest(self, point: Point) -> str | None:
        if point in self._exact:
            return self._exact[point]
        vector = to_vector(point)
        spans = ({self._index(axis - self._radius), self._index(axis + self._radius)} for axis in vector)
        near = (entry for cell in product(*spans) for entry in self._cells.get(cell, ()))
        distance, key = min(((math.dist(vector, other), key) for other, key in near), default=(math.inf, ""))
        return key if distance <= self._radius else None

    def _index(self, axis: float) -> int:
        return math.floor(axis / (2 * self._radius))
