"""Places nodes without positions at the towns that they are named after, if the user asks."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from statistics import median

from mcdpp.formats.gazetteer import CREDIT, Town, towns_named
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import Mend, listed
from mcdpp.formats.readers.draft import Draft
from mcdpp.model import Node
from mcdpp.model.geometry import great_circle_km
from mcdpp.wording import counted

Neighbours = Mapping[str, list[str]]
_WORD = re.compile(r"[^\W\d_]{3}")
_NOT_OF_THE_TOWN = re.compile(
    r"(?i)\(.*|,.*|\d+|\b(?:pop|dc|hq|core|hub|node|site|router|exchange|office|campus|[a-z]|"
    r"north|south|east|west|nord|süd|ost|central|centre|center)\b"
)
_SWEEPS = 6
_STARTS = 3
_FAR_KM = 1000
_WELL_KNOWN = 300_000


def find_towns(draft: Draft, nodes: Mapping[str, Node], assumptions: Assumptions) -> dict[str, Node]:
    """The nodes that get a position, by key."""
    first = [node for node, _ in zip(nodes.values(), range(200), strict=False)]
    is_named = 2 * sum(bool(_WORD.search(node.name)) for node in first) > len(first)
    if not assumptions.given("places") and (
        not is_named or any(n.x is not None or n.lon is not None for n in first)
    ):
        return {}
    answers = {"none": "Nowhere", "towns": "At their towns"}
    if assumptions.choose("places", "Nodes are placed", answers, "none") == "none":
        if not assumptions.given("places"):
            sentence = "The nodes have no positions. If they are named after towns, they can go on the map."
            assumptions.offer(sentence, Mend("Place them on the map", "places", "towns"))
        return {}
    neighbours = defaultdict(list)
    for link in draft.links:
        neighbours[link.source].append(link.target)
        neighbours[link.target].append(link.source)
    candidates = {key: found for key, node in nodes.items() if (found := _candidates(node.name))}
    towns = _without_strays(_nearest_together(candidates, neighbours), neighbours)
    _note(nodes, candidates, towns, assumptions)
    placed, seen = {}, Counter[Town]()
    for key, town in towns.items():
        # Two nodes in one town would hide each other.
        turn, seen[town] = seen[town], seen[town] + 1
        away = 0.02 * math.sqrt(turn)
        lon, lat = town.lon + away * math.cos(2.4 * turn), town.lat + away * math.sin(2.4 * turn)
        placed[key] = replace(nodes[key], lon=round(lon, 4), lat=round(lat, 4))
    return placed


def _candidates(name: str) -> list[Town]:
    bare = _NOT_OF_THE_TOWN.sub(" ", name.replace("_", " "))
    return next((towns for text in (name, bare) if _WORD.search(text) and (towns := towns_named(text))), [])


def _distance(town: Town, other: Town) -> float:
    return great_circle_km((town.lon, town.lat), (other.lon, other.lat))


def _oddness(town: Town, others: list[Town]) -> float:
    """Low for a large town near the others. Logarithms keep one far neighbour from deciding."""
    apart = sum(math.log(50 + _distance(town, other)) for other in others)
    return apart - 0.25 * math.log(1000 + town.population) + 0.5 * town.is_alias


def _nearest_together(candidates: Mapping[str, list[Town]], neighbours: Neighbours) -> dict[str, Town]:
    """Starts from each of the likeliest countries, and moves one node at a time nearer to its neighbours."""
    votes = Counter(c for found in candidates.values() for c in sorted({town.country for town in found}))

    def around(key: str, chosen: Mapping[str, Town]) -> list[Town]:
        near = [other for other in neighbours[key] if other in chosen]
        near = near or [
            far for other in neighbours[key] for far in neighbours[other] if far in chosen and far != key
        ]
        return [chosen[other] for other in near[:20]]

    def settled(country: str) -> dict[str, Town]:
        chosen = {
            key: min(found, key=lambda t: (t.country != country, _oddness(t, [])))
            for key, found in candidates.items()
        }
        for _ in range(_SWEEPS):
            for key, found in candidates.items():
                if len(found) > 1 and (others := around(key, chosen)):
                    chosen[key] = min(found, key=partial(_oddness, others=others))
        return chosen

    tries = [settled(country) for country in ("", *(country for country, _ in votes.most_common(_STARTS)))]
    return min(
        tries, key=lambda chosen: sum(_oddness(town, around(key, chosen)) for key, town in chosen.items())
    )


def _without_strays(towns: dict[str, Town], neighbours: Neighbours) -> dict[str, Town]:
    """A village that is not listed must not land at its namesake on another continent."""
    nearest = {
        key: min(found)
        for key, town in towns.items()
        if (found := [_distance(town, towns[other]) for other in neighbours[key] if other in towns])
    }
    far = max(_FAR_KM, 8 * median(nearest.values() or [0]))
    return {
        key: town
        for key, town in towns.items()
        if nearest.get(key, 0) <= far or (town.population >= _WELL_KNOWN and not town.is_alias)
    }


def _note(
    nodes: Mapping[str, Node],
    candidates: Mapping[str, list[Town]],
    towns: Mapping[str, Town],
    assumptions: Assumptions,
) -> None:
    assumptions.note(
        f"Placed {len(towns):,} of {counted(len(nodes), 'node')} at the towns of their names ({CREDIT}). "
        "These positions are guesses, and set a cost only if you choose the distance on the map."
    )
    if repeated := [
        f"{nodes[key].name} ({t.country})" for key, t in towns.items() if len(candidates[key]) > 1
    ]:
        assumptions.note(f"Of several towns with one name, the neighbours chose {listed(repeated, 20)}.")
    if missing := [node.name for key, node in nodes.items() if key not in towns]:
        sentence = f"Not found among the towns: {listed(missing, 200)}."
        assumptions.note(sentence)
        assumptions.offer(sentence)
