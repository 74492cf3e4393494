"""Tells a link that is listed once per direction from two parallel links.

Read as parallel, the two directions of one cable would promise diversity that does not exist.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from mcdpp.formats.parsing import vocabulary
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.cells import is_yes
from mcdpp.formats.readers.draft import Draft, field_names
from mcdpp.model import Link
from mcdpp.wording import counted


def opposite_pairs(links: Sequence[Link]) -> list[tuple[int, int]]:
    """Index pairs of links that run against each other, the earlier first, matched cheapest to cheapest."""
    by_ends = defaultdict(list)
    for at, link in enumerate(links):
        by_ends[link.source, link.target].append(at)
    pairs: list[tuple[int, int]] = []
    for (source, target), forth in by_ends.items():
        if source < target and (back := by_ends.get((target, source))):
            ranked = (sorted(way, key=lambda at: links[at].cost) for way in (forth, back))
            pairs += ((min(pair), max(pair)) for pair in zip(*ranked, strict=False))
    return pairs


def fold_directions(draft: Draft, links: list[Link], assumptions: Assumptions) -> list[Link]:
    pairs = opposite_pairs(links)
    if pairs:
        answers = {"fold": "One link", "keep": "Parallel links"}
        default = "fold" if _lists_each_direction(draft, links, pairs) else "keep"
        if assumptions.choose("directions", "A→B and B→A are", answers, default) == "fold":
            links = _folded(links, pairs, assumptions)
        else:
            assumptions.note(
                f"Kept {counted(len(pairs), 'pair')} of links in opposite directions as parallel links. "
                "If they are the two directions of one cable, have them folded."
            )
    elif draft.directed and links:
        assumptions.note("The file's links are one-way; each was read as a two-way link.")
    parallel = len(links) - len(
        {(k.source, k.target) if k.source < k.target else (k.target, k.source) for k in links}
    )
    if parallel:
        assumptions.note(f"Kept {counted(parallel, 'parallel link')}; each can carry a route of its own.")
    return links


def _lists_each_direction(draft: Draft, links: list[Link], pairs: list[tuple[int, int]]) -> bool:
    if draft.directed is not None:
        return draft.directed
    two_way = vocabulary.find("two_way", field_names(draft.links))
    if 2 * len(pairs) < len(links) or (two_way and all(is_yes(k.fields.get(two_way)) for k in draft.links)):
        return False
    # Two links in all show no pattern, unless they also cost the same.
    return len(pairs) > 1 or links[0].cost == links[1].cost


def _folded(links: list[Link], pairs: list[tuple[int, int]], assumptions: Assumptions) -> list[Link]:
    kept = dict(enumerate(links))
    unequal = 0
    for first, second in pairs:
        link, twin = kept[first], kept.pop(second)
        unequal += not math.isclose(link.cost, twin.cost)
        if twin.cost > link.cost:
            link = replace(link, cost=twin.cost, length=twin.length, cost_is_estimate=twin.cost_is_estimate)
        if twin.risk_groups != link.risk_groups:
            link = replace(link, risk_groups=link.risk_groups + twin.risk_groups)
        if (twin.capacity, twin.latency) != (link.capacity, link.latency):
            capacity = min((k.capacity for k in (link, twin) if k.capacity is not None), default=None)
            latency = max((k.latency for k in (link, twin) if k.latency is not None), default=None)
            link = replace(link, capacity=capacity, latency=latency)
        kept[first] = link if twin.in_service else replace(link, in_service=False)
    note = f"Links are listed once per direction: folded {counted(len(pairs), 'pair')} into one link each."
    if unequal:
        note += f" In {unequal:,} of them the directions differ in cost, and the higher counts."
    if single := len(kept) - len(pairs):
        note += f" Also made two-way: {counted(single, 'link')} without a way back."
    assumptions.note(note)
    return list(kept.values())
