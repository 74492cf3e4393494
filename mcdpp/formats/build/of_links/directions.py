"""Tells a link that is listed twice, as once per direction, from two parallel links.

Read as parallel, the two directions of one cable would promise diversity that does not exist.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import Mend, listed
from mcdpp.formats.parsing.headings import vocabulary
from mcdpp.formats.parsing.values.cells import as_text, gist, is_placeholder
from mcdpp.formats.parsing.values.states import NO, YES
from mcdpp.formats.readers.draft import Draft, DraftLink
from mcdpp.model import Link
from mcdpp.wording import counted

Pair = tuple[int, int]


def opposite_pairs(links: Sequence[Link], apart: Collection[int] = ()) -> list[Pair]:
    """Index pairs of links that run against each other, the earlier first. Like is matched with like."""
    ways = [(link.source, link.target) for link in links]
    both_ways = {*ways}.intersection([(target, source) for source, target in ways])
    by_ends = defaultdict(list)
    for at, way in enumerate(ways if both_ways else ()):
        if way in both_ways and at not in apart:
            by_ends[way].append(at)
    pairs: list[Pair] = []
    for (source, target), forth in by_ends.items():
        if source < target and (back := by_ends.get((target, source))):
            pairs += ((min(pair), max(pair)) for pair in _matched(links, forth, back))
    return pairs


def _matched(links: Sequence[Link], forth: list[int], back: list[int]) -> list[Pair]:
    if len(forth) == len(back) == 1:
        return [(forth[0], back[0])]
    pairs: list[Pair] = []
    for likeness in (
        lambda link: (link.cost, frozenset(link.risk_groups)),
        lambda link: frozenset(link.risk_groups) or link.cost,
        lambda link: None,
    ):
        waiting = defaultdict(list)
        for at in sorted(back, key=lambda at: (-links[at].cost, -at)):
            waiting[likeness(links[at])].append(at)
        left = []
        for at in sorted(forth, key=lambda at: links[at].cost):
            if alike := waiting[likeness(links[at])]:
                pairs.append((at, alike.pop()))
            else:
                left.append(at)
        forth, back = left, [at for rest in waiting.values() for at in rest]
    return pairs


def fold_directions(draft: Draft, links: list[Link], assumptions: Assumptions) -> list[Link]:
    """`links` has one item for each link of the draft."""
    one_way = _stated_directions(draft, assumptions)
    certain, settled = _stated_twins(draft, links, assumptions)
    opposite = opposite_pairs(links, settled)
    if certain or opposite:
        likely = _likely_twins(draft, links, opposite, one_way)
        answers = {"fold": "One link", "keep": "Parallel links"}
        default = "fold" if certain or likely else "keep"
        answer = assumptions.choose("directions", "A→B and B→A are", answers, default)
        pairs = (
            [] if answer == "keep" else certain + (opposite if assumptions.given("directions") else likely)
        )
        if kept := len({*opposite} - {*pairs}):
            sentence = (
                f"Kept {counted(kept, 'pair')} of links in opposite directions as parallel links. "
                "If they are the two directions of one cable, have them folded."
            )
            if assumptions.columns.is_table and not one_way and not assumptions.given("directions"):
                assumptions.warn(sentence, Mend("Fold them", "directions", "fold"))
            else:
                assumptions.note(sentence)
        if pairs:
            links = _folded(links, pairs, assumptions)
    elif (draft.directed or any(one_way.values())) and links:
        assumptions.note("The file's one-way links were read as two-way links.")
    _note_parallel_links(draft, links, assumptions)
    return links


def _stated_directions(draft: Draft, assumptions: Assumptions) -> dict[int, bool]:
    """For the links that say so themselves, whether they run one way."""
    stated = {}
    for meaning, if_yes in (("directed", True), ("two_way", False)):
        if name := assumptions.columns.take(meaning):
            for at, link in enumerate(draft.links):
                if (word := as_text(link.fields.get(name)).lower()) in YES or word in NO:
                    stated[at] = (word in YES) == if_yes
    return stated


def _stated_twins(draft: Draft, links: list[Link], assumptions: Assumptions) -> tuple[list[Pair], set[int]]:
    """The entries that are one link by their ports or the file's own word; and all that need no guess."""
    ports = [
        assumptions.columns.take(f"{end}_port", partial(vocabulary.find_port, end))
        for end in ("source", "target")
    ]
    if not all(ports) and not any(link.identity for link in draft.links):
        return [], set()
    firsts: dict[object, int] = {}
    roots: dict[int, int] = {}
    plugged = set()
    for at, (entry, link) in enumerate(zip(draft.links, links, strict=True)):
        ends = frozenset((link.source, link.target))
        keys: list[object] = [(ends, entry.identity)] if entry.identity else []
        plugs = [
            (end, entry.fields.get(port)) for end, port in zip((link.source, link.target), ports, strict=True)
        ]
        # One port holds one cable, however its far end is spelt.
        keys += [(ends, end, _port_key(port)) for end, port in plugs if not is_placeholder(port)]
        if not any(is_placeholder(port) for _, port in plugs):
            plugged.add(at)
        first = min((firsts[key] for key in keys if key in firsts), default=at)
        firsts |= dict.fromkeys(keys, first)
        if first != at:
            roots[at] = first
    paired = {*roots, *roots.values()}
    # Where no ports ever match, the two ends may just spell them differently.
    return [(first, at) for at, first in roots.items()], paired | (
        plugged if _ports_tell(links, plugged, paired) else set()
    )


def _port_key(port: object) -> str:
    """Equal for 'Gi0/1', 'GigabitEthernet0/1' and its subinterface 'Gi0/1.100'."""
    physical = re.sub(r"^([^\W\d][^.]*\d)\.\d+$", r"\1", as_text(port))
    return re.sub(r"^([a-z]{2})[a-z]+(?=\d)", r"\1", gist(physical))


def _ports_tell(links: list[Link], plugged: set[int], paired: set[int]) -> bool:
    unmatched = len(opposite_pairs(links, paired))
    return bool(plugged) and (unmatched < 2 or 4 * unmatched < len(links) or bool(paired))


def _likely_twins(draft: Draft, links: list[Link], pairs: list[Pair], one_way: dict[int, bool]) -> list[Pair]:
    is_pattern = len(pairs) > 1 and 4 * len(pairs) >= len(links)

    def is_one_link(first: int, second: int) -> bool:
        stated = {one_way.get(first, draft.directed), one_way.get(second, draft.directed)}
        if stated != {None}:
            return True in stated
        if len(links) == 2:  # They show no pattern, unless they also cost the same.
            return links[0].cost == links[1].cost
        if 2 * len(pairs) == len(links):
            return True
        if links[first].geometry and links[second].geometry:  # Which way a line is drawn means nothing.
            return links[first].geometry == links[second].geometry[::-1]
        entries = draft.links[first], draft.links[second]
        return is_pattern or not (draft.says_undirected or _differ(links[first], links[second], entries))

    return [pair for pair in pairs if is_one_link(*pair)]


def _differ(link: Link, other: Link, entries: tuple[DraftLink, DraftLink]) -> bool:
    """Any one difference also occurs between the two directions of a link."""
    signs = (
        all(entry.id for entry in entries) and link.id != other.id,
        link.cost != other.cost,
        bool(link.risk_groups and other.risk_groups) and {*link.risk_groups}.isdisjoint(other.risk_groups),
        link.in_service != other.in_service,
    )
    return sum(signs) > 1


def _folded(links: list[Link], pairs: list[Pair], assumptions: Assumptions) -> list[Link]:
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
    opposed = all(links[first].source != links[second].source for first, second in pairs)
    note = f"Links are listed {'once per direction' if opposed else 'twice'}: "
    note += f"folded {counted(len(pairs), 'pair')} into one link each."
    if unequal:
        note += f" In {unequal:,} of them the entries differ in cost, and the higher counts."
    if single := len(kept) - len({first for first, _ in pairs}):
        note += f" Listed once, and two-way too: {counted(single, 'link')}."
    assumptions.note(note)
    if single > len(pairs) and not assumptions.given("directions"):
        assumptions.offer(note, Mend("They are parallel links", "directions", "keep"))
    return list(kept.values())


def _note_parallel_links(draft: Draft, links: list[Link], assumptions: Assumptions) -> None:
    ends = [(k.source, k.target) if k.source < k.target else (k.target, k.source) for k in links]
    if parallel := len(links) - len({*ends}):
        between = listed((" – ".join(pair) for pair, count in Counter(ends).items() if count > 1), 3)
        assumptions.note(
            f"Kept {counted(parallel, 'parallel link')}; each can carry a route of its own: {between}."
        )
