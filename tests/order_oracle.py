"""Brute force for whole orders, and random ones small enough for it. Shares no code with the product."""

import itertools
import math
import random
from collections import Counter
from dataclasses import dataclass, replace

from mcdpp import Demand, Network, Vpn
from tests.oracle import is_allowed, random_problem, simple_paths

FEATURES = (
    *("groups", "overlap", "diverse_from", "at_most", "bandwidth"),
    *("via", "max_latency", "avoid_srlg", "node_srlg", "old_rules"),
)


def random_order(seed, features=None):
    """A network, a VPN and the keywords of a promise. By default each feature has a chance of 0.4."""
    chance = random.Random(f"order {seed}")

    def some(items, probability):
        return tuple(item for item in items if chance.random() < probability)

    features = some(FEATURES, 0.4) if features is None else features
    network, vpn = random_problem(seed)
    links = [
        replace(
            link,
            length=chance.randint(0, 9) * 20,
            risk_groups=some("PQRS", 0.08),
            capacity=chance.choice([None, 0.3, 0.5, 0.6, 1, 1]),
            latency=chance.choice([None, 0.1, 0.3, 0.7]),
            in_service=chance.random() > 0.02,
        )
        for link in network.links
    ]
    nodes = [
        replace(node, risk_groups=some("PQT", 0.15 * ("node_srlg" in features))) for node in network.nodes
    ]
    network, names = Network(nodes, links), [node.name for node in nodes]
    ends = [(demand.source, demand.target) for demand in vpn.demands[:3]]
    for _ in range(
        chance.randint(0, 2) if {"groups", "overlap", "diverse_from", "at_most"} & {*features} else 0
    ):
        hub, other = chance.choice(ends)
        ends.append((hub, chance.choice([other, *(name for name in names if name != hub)])))
    demands = []
    for number, pair in enumerate(ends):
        inner, rules = [name for name in names if name not in pair], {"name": f"line {number}"}
        if "groups" in features or ("bandwidth" in features and "at_most" not in features):
            rules["diversity_group"] = tuple(chance.sample("ABC", chance.random() < 0.85))
        if "overlap" in features:
            rules["diversity_group"] = some("ABC", 0.5)
        if "diverse_from" in features:
            rules["diverse_from"] = some((f"line {n}" for n in range(len(ends)) if n != number), 0.25)
        if "bandwidth" in features:
            rules["bandwidth"] = chance.choice([None, 0.1, 0.2, 0.3, 0.3, 0.4])
        if "via" in features and chance.random() < 0.45:
            rules["via"] = chance.sample(inner, min(len(inner), chance.choice([1, 1, 2, 3])))
        if "max_latency" in features and chance.random() < 0.5:
            rules["max_latency"] = chance.randint(6, 25) / 10
        if "avoid_srlg" in features:
            passed = {
                group for name in rules.get("via", ()) for group in network.node_by_name[name].risk_groups
            }
            rules["avoid_srlg"] = some(sorted(set(network.risk_groups) - passed), 0.25)
        if "old_rules" in features:
            paths = sorted(
                ([k.id for *_, k in path] for path in simple_paths(network, Demand(*pair))), key=len
            )
            old = {"max_hops": chance.randint(3, 6), "max_length": chance.randint(10, 30) * 20}
            old["pinned"] = chance.choice(paths[:3])
            rules |= {rule: old[rule] for rule in some(old, 0.2)}
        demands.append(Demand(*pair, **rules))
    promise = {
        "disjoint": chance.choice(["edge", "node"]),
        "srlg": chance.random() < (0.9 if "node_srlg" in features else 0.3),
        "at_most": chance.choice([1, 2, 2, 2, 3]) if "at_most" in features else None,
    }
    return network, Vpn(demands), promise


@dataclass(frozen=True)
class Option:
    cost: float
    links: tuple
    taken: frozenset
    """What it takes of the kinds that count, its two ends aside."""


def options_of(network, demand, disjoint, srlg):
    """Every allowed path, cheapest first."""
    options = []
    for path in simple_paths(network, demand):
        links, inner = tuple(link for *_, link in path), [node for _, node, _ in path[:-1]]
        groups = {
            group for part in (*links, *map(network.node_by_name.get, inner)) for group in part.risk_groups
        }
        latency = (
            sum(link.length / 200 if link.latency is None else link.latency for link in links)
            if demand.max_latency
            else 0
        )
        if (
            is_allowed(network, demand, path)
            and [node for node in inner if node in demand.via] == list(demand.via)
            and groups.isdisjoint(demand.avoid_srlg)
            and round(latency, 9) <= (demand.max_latency or 0)
        ):
            taken = {("link", link.id) for link in links} | {("group", group) for group in groups if srlg}
            taken |= {("node", node) for node in inner if disjoint == "node"}
            options.append(Option(sum(link.cost for link in links), links, frozenset(taken)))
    return sorted(options, key=lambda option: option.cost)


def limited_sets(vpn, at_most):
    """Each set of demands, counted from 0, with the most of them that one failure may take down."""
    demands = vpn.demands
    names = sorted({group for demand in demands for group in demand.diversity_group})
    sets = [({n for n, demand in enumerate(demands) if name in demand.diversity_group}, 1) for name in names]
    for (m, one), (n, other) in itertools.combinations(enumerate(demands), 2):
        if one.name in other.diverse_from or other.name in one.diverse_from:
            sets.append(({m, n}, 1))
    return sets + [(set(range(len(demands))), at_most or 1)] * bool(at_most or not sets)


def best_routing(network, vpn, disjoint="edge", srlg=False, at_most=None, may_share=False, clash=None):
    """The fewest extra uses and the least cost with those; both infinite if there is no routing.

    `clash(m, option, n, option)` may rule out the routes of two demands together.
    """
    options = [options_of(network, demand, disjoint, srlg) for demand in vpn.demands]
    sets, best = limited_sets(vpn, at_most), (math.inf, math.inf)
    if not all(options):
        return best
    uses, load, chosen = Counter(), Counter(), []
    for index, (members, _) in enumerate(sets):
        uses.update(
            (index, ("node", end)) for n in members for end in (vpn.demands[n].source, vpn.demands[n].target)
        )

    def search(number, excess, cost):
        nonlocal best
        if number == len(options):
            best = min(best, (excess, cost))
            return
        bandwidth, rest = (
            vpn.demands[number].bandwidth or 0,
            sum(own[0].cost for own in options[number + 1 :]),
        )
        for option in options[number]:
            if (excess, (cost + option.cost + rest) * (1 - 1e-14)) >= best:
                return
            keys = [
                (index, thing)
                for index, (members, _) in enumerate(sets)
                if number in members
                for thing in option.taken
            ]
            extra = sum(uses[key] >= sets[key[0]][1] for key in keys)
            too_full = any(
                round(load[k.id] + bandwidth, 9) > k.capacity for k in option.links if k.capacity is not None
            )
            if (
                too_full
                or (extra and not may_share)
                or (clash and any(clash(m, o, number, option) for m, o in enumerate(chosen)))
            ):
                continue
            (
                uses.update(keys),
                load.update({link.id: bandwidth for link in option.links}),
                chosen.append(option),
            )
            search(number + 1, excess + extra, cost + option.cost)
            uses.subtract(keys), load.subtract({link.id: bandwidth for link in option.links}), chosen.pop()

    search(0, 0, 0.0)
    return best
