"""Every limit on sharing as a layer: a set of demands, their amounts, and a capacity for each thing."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from mcdpp.model import LineSet
from mcdpp.solver.kernels.arrays import Flags, Floats
from mcdpp.solver.setting_up.indexing import SLACK, Indexed

_MOST_ROUNDINGS, _MOST_UNITS = 4, 8


@dataclass(frozen=True, slots=True)
class Layer:
    amounts: dict[int, float]
    """By demand of the VPN."""
    capacity: Floats
    lines_a_link: float = math.inf

    @property
    def is_promised(self) -> bool:
        """Whether it stands for a part of the promise. The others hold even where that cannot be kept."""
        return self.lines_a_link < math.inf


def open_layer(indexed: Indexed, members: Sequence[int]) -> Layer:
    return Layer(dict.fromkeys(members, 1.0), np.full(indexed.graph.things, math.inf))


def line_set_layer(indexed: Indexed, lines: LineSet, members: Iterable[int], *, plain: bool) -> Layer:
    """For the `members` of `lines` that are being routed. The others still take room where they end.

    Unless the layer is `plain`, a capacity that follows from others or cannot be reached is left out.
    """
    links, first_group, most = indexed.links, indexed.links + indexed.nodes, lines.at_most
    amounts, capacity = dict.fromkeys(members, 1.0), np.full(indexed.graph.things, float(most))
    capacity[indexed.first_near_group :] = math.inf
    if indexed.promise.disjoint == "node":
        everyone = np.subtract(lines.demands, 1)
        ends = np.concatenate([indexed.demands.source[everyone], indexed.demands.target[everyone]])
        ending = np.bincount(ends, minlength=indexed.nodes)
        capacity[links:first_group] = np.maximum(0, most - ending)
        if not plain:
            # A link carries no more lines than either of its nodes.
            capacity[:links] = math.inf
            crowded = ending > most
            if np.count_nonzero(crowded) > 1:
                capacity[:links][crowded[indexed.graph.link_ends].all(axis=1)] = most
    else:
        capacity[links:first_group] = math.inf
    if most >= len(amounts) and not plain:
        capacity[capacity >= len(amounts)] = math.inf
    return Layer(amounts, capacity, most)


def _separate(indexed: Indexed, layer: Layer) -> Iterator[Layer]:
    """Keep the diverse lines of `layer` apart: in it, and where only some of them must be, in new layers."""
    for members, spans in (
        indexed.separation.limits(list(layer.amounts)).items() if indexed.separation else ()
    ):
        own = (
            layer
            if len(members) == len(layer.amounts)
            else replace(open_layer(indexed, members), lines_a_link=1)
        )
        for span in spans:
            own.capacity[indexed.first_near_group :][span] = 1
        if own is not layer:
            yield own


def own_layers(indexed: Indexed, members: Sequence[int]) -> list[Layer]:
    """These keep the legs of a demand from meeting."""
    layers = [open_layer(indexed, [member]) for member in members if indexed.vpn.demands[member].via]
    for layer in layers:
        layer.capacity[indexed.links : indexed.links + indexed.nodes] = 1
    return layers


def bandwidth_layers(indexed: Indexed, members: Sequence[int], *, plain: bool) -> list[Layer]:
    """One for the capacities. Unless `plain`, also some in whole units: 100 holds two of 40, not 2.5."""
    demands = indexed.vpn.demands
    bandwidths = {member: bandwidth for member in members if (bandwidth := demands[member].bandwidth)}
    if len(bandwidths) < 2:
        return []
    limit = indexed.link_capacity
    binds = limit < math.fsum(bandwidths.values()) * (1 + SLACK)
    widest = max(bandwidths.values())
    candidates = [({member: value / widest for member, value in bandwidths.items()}, limit / widest, binds)]
    if not plain and binds.any():
        candidates += islice(_roundings(bandwidths, limit, binds), _MOST_ROUNDINGS)
    layers = []
    for amounts, capacity, is_needed in candidates:
        if is_needed.any():
            layers.append(Layer(amounts, np.full(indexed.graph.things, math.inf)))
            layers[-1].capacity[: indexed.links][is_needed] = capacity[is_needed]
    return layers


def _roundings(
    bandwidths: dict[int, float], limit: Floats, binds: Flags
) -> Iterator[tuple[dict[int, float], Floats, Flags]]:
    """Amounts in units of a wide demand or half of one, the most that fit, and where that helps."""
    values, seen = np.array(list(bandwidths.values())), set()
    for unit in (
        wide / parts for wide in sorted(set(bandwidths.values()), reverse=True)[:3] for parts in (1, 2)
    ):
        wholes = np.floor(values / unit).astype(int)
        if wholes.max() > _MOST_UNITS or (shape := (wholes // np.gcd.reduce(wholes)).tobytes()) in seen:
            continue
        seen.add(shape)
        least = np.full(wholes.sum() + 1, math.inf)
        least[0] = 0
        for whole, value in zip(wholes[wholes > 0].tolist(), values[wholes > 0].tolist(), strict=True):
            least[whole:] = np.minimum(least[whole:], least[:-whole] + value)
        # The least bandwidth for at least so many units.
        least = np.minimum.accumulate(least[::-1])[::-1]
        room = np.searchsorted(least, limit * (1 + 1e-9), side="right") - 1.0
        is_tighter = binds & (room < wholes.sum()) & (room < 0.95 * limit * (wholes / values).max())
        if is_tighter.any():
            most = int(wholes.max())
            amounts = {
                member: whole / most
                for member, whole in zip(bandwidths, wholes.tolist(), strict=True)
                if whole
            }
            yield amounts, room / most * (1 + SLACK), is_tighter


def layers_of(
    indexed: Indexed,
    members: Sequence[int],
    line_sets: Iterable[LineSet],
    *,
    plain: bool = False,
    separated: bool = True,
) -> list[Layer]:
    """All that limits `members`. The first layer holds them all, and each demand's own comes next."""
    present, first, others = set(members), None, list[Layer]()
    for lines in line_sets:
        if len(lines.demands) < 2:
            continue
        is_everyone = len(lines.demands) == len(indexed.vpn.demands)
        inside = members if is_everyone else [number - 1 for number in lines.demands if number - 1 in present]
        layer = line_set_layer(indexed, lines, inside, plain=plain)
        if separated and (lines.diversity_group or not indexed.vpn.diversity_groups):
            others += _separate(indexed, layer)
        if len(inside) < len(members) or (first and plain):
            others.append(layer)
        elif first:
            most = min(first.lines_a_link, layer.lines_a_link)
            first = Layer(first.amounts, np.minimum(first.capacity, layer.capacity), most)
        else:
            first = layer
    first = first or open_layer(indexed, members)
    first.capacity[indexed.out_of_service] = 0
    if plain or first.lines_a_link > 1:
        others += bandwidth_layers(indexed, members, plain=plain)
    return [first, *own_layers(indexed, members), *others]
