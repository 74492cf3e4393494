"""Makes links between nodes out of drawn lines that name no ends."""

import math
from collections import Counter
from dataclasses import replace
from itertools import count
from typing import TYPE_CHECKING

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, quoted
from mcdpp.formats.parsing.headings import vocabulary
from mcdpp.formats.parsing.values.coordinate_systems import CoordinateSystem
from mcdpp.formats.parsing.values.numbers import coordinate
from mcdpp.formats.readers.draft import Draft, DraftLink, DraftNode, Point, field_names
from mcdpp.wording import counted

if TYPE_CHECKING:
    from mcdpp.geo.drawing import Joined

_SNAP_METRES = ("1", "10", "30", "100", "300", "1000", "5000")
_WIDEST_SNAP = 20_000


def join_drawn_lines(draft: Draft, assumptions: Assumptions) -> None:
    loose = [k for k in draft.links if (k.geometry or k.parts) and not (k.source and k.target)]
    if not loose:
        return
    from mcdpp.geo.drawing import Stroke, join_strokes

    snap = _snap_metres(assumptions)
    _drop_nameless_points(draft, assumptions)
    sites = _sites(draft, assumptions)
    for link in loose:  # A named end whose node has no position lies where its line says.
        lines = link.parts or (link.geometry,)
        for key, point in ((link.source, lines[0][0]), (link.target, lines[-1][-1])):
            if key:
                sites.setdefault(key, point)
    index = {key: at for at, key in enumerate(sites)}
    strokes = [Stroke(k.parts or (k.geometry,), index.get(k.source), index.get(k.target)) for k in loose]
    joined = join_strokes(strokes, list(sites.values()), snap)
    declared = len(draft.nodes)
    pieces = dict(zip(map(id, loose), _as_links(draft, loose, joined, dict(enumerate(sites))), strict=True))
    draft.links = [piece for link in draft.links for piece in pieces.get(id(link), (link,))]
    made = sum(map(len, pieces.values()))
    assumptions.note(
        f"The ends of {counted(len(loose), 'line')} are not named, and were joined to the points and lines "
        f"within {snap:g} m. That made {counted(made, 'link')}; "
        f"{counted(len(draft.nodes) - declared, 'junction')} had to be added. "
        "Lines that merely cross do not connect."
    )


def _snap_metres(assumptions: Assumptions) -> float:
    given = assumptions.given("snap")
    metres = coordinate(given.removesuffix("m")) if given else 100.0
    if metres is None or not 0 <= metres <= _WIDEST_SNAP:
        raise FileError(f"the snap distance is metres from 0 to {_WIDEST_SNAP:,}, not {quoted(given)}.")
    answers = {value: f"{value.removesuffix('m').strip()} m" for value in (*_SNAP_METRES, given or "100")}
    assumptions.choose("snap", "Line ends join within", answers, "100")
    return max(metres, 0.02)  # Rounding must not part what was drawn to touch.


def _drop_nameless_points(draft: Draft, assumptions: Assumptions) -> None:
    """No order can name them, and each would only split a line."""
    nameless = {
        id(node)
        for node in draft.nodes
        if draft.is_map
        and node.key == node.place
        and not node.label
        and node.fields.keys() <= {"lon", "lat", "id"}
        if node.fields.get("id") is None
    }
    if nameless:
        draft.nodes = [node for node in draft.nodes if id(node) not in nameless]
        assumptions.note(f"Skipped {counted(len(nameless), 'point')} without a name or any other data.")


def _sites(draft: Draft, assumptions: Assumptions) -> dict[str, Point]:
    """A table of nodes beside the map may count in the map's system, under 'x' and 'y'."""
    fields, system, sites = field_names(draft.nodes), CoordinateSystem(assumptions), {}
    axes = [[vocabulary.find(axis, fields) for axis in pair] for pair in (("lon", "lat"), ("x", "y"))]
    for node in draft.nodes:
        for across, up in axes:
            x, y = coordinate(node.fields.get(across)), coordinate(node.fields.get(up))
            if x is not None and y is not None:
                (point,) = (
                    ((x, y),) if across == "lon" and abs(y) <= 90 else system.degrees(((x, y),), node.place)
                )
                rest = {name: value for name, value in node.fields.items() if name not in (across, up)}
                node.fields, sites[node.key] = rest | {"lon": point[0], "lat": point[1]}, point
                break
    return sites


def _as_links(
    draft: Draft, loose: list[DraftLink], joined: "Joined", keys: dict[int, str]
) -> list[list[DraftLink]]:
    taken = {name for node in draft.nodes for name in (node.key, node.label)}
    fresh_keys = (key for number in count(1) if (key := f"Junction {number}") not in taken)

    def key_of(node: int, place: str) -> str:
        if node not in keys:
            key = keys[node] = next(fresh_keys)
            lon, lat = joined.points[node]
            draft.nodes.append(DraftNode(key, place, key, {"lon": lon, "lat": lat}))
        return keys[node]

    links, serials = [], Counter[str]()
    uses = Counter(link.id for link, pieces in zip(loose, joined.pieces, strict=True) for _ in pieces)
    for link, pieces in zip(loose, joined.pieces, strict=True):
        own, metres = [], math.fsum(piece.metres for piece in pieces)
        for piece in pieces:
            serials[link.id] += 1
            own.append(
                replace(
                    link,
                    source=key_of(piece.source, link.place),
                    target=key_of(piece.target, link.place),
                    id=f"{link.id}.{serials[link.id]}" if link.id and uses[link.id] > 1 else link.id,
                    geometry=piece.course,
                    parts=(),
                    share=piece.metres / metres if metres else 1 / len(pieces),
                    is_traced=True,
                )
            )
        links.append(own)
    return links
