"""What to ask for instead, where a VPN has no routing: a higher cap, or diversity groups."""

import math
import threading
import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from mcdpp.analysis.finding.trials import ANY_ROUTING, Budget, may_raise_cap
from mcdpp.analysis.json_form import as_dict
from mcdpp.analysis.routing.sharing import tightest_cap
from mcdpp.model import Network, Promise, Vpn
from mcdpp.wording import amount, counted


@dataclass(frozen=True, slots=True)
class Remedy:
    """`applied_to(vpn)` under `promise` has a routing, which was found."""

    promise: Promise
    cost: float
    proved: bool
    """The cost is minimal, and no lower cap would do."""
    sentence: str
    diversity_groups: tuple[str, ...] = ()
    """For each demand its group, or "". Empty if the remedy is a cap."""

    def applied_to(self, vpn: Vpn) -> Vpn:
        return _grouped(vpn, self.diversity_groups) if self.diversity_groups else vpn

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self)


@dataclass(frozen=True, slots=True)
class Remedies:
    grouping: Remedy | None = None
    cap: Remedy | None = None

    @property
    def offered(self) -> tuple[Remedy, ...]:
        return tuple(filter(None, (self.grouping, self.cap)))

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self)


def find_remedies(
    network: Network,
    vpn: Vpn,
    promise: Promise,
    *,
    time_limit: float | None = None,
    stop: threading.Event | None = None,
) -> Remedies:
    """For a VPN that is proved to have no routing under `promise`. `time_limit` is for all of it."""
    budget = Budget(time.perf_counter() + (math.inf if time_limit is None else time_limit), stop)
    grouping = None if vpn.diversity_groups else _grouping(network, vpn, promise, budget.part(0.4))
    return Remedies(grouping, _least_cap(network, vpn, promise, budget))


def _least_cap(network: Network, vpn: Vpn, promise: Promise, budget: Budget) -> Remedy | None:
    too_low = promise.cap(vpn)
    if too_low is None or too_low >= len(vpn.demands) or not may_raise_cap(vpn, promise):
        return None
    best = budget.part(0.3).solve(network, vpn, replace(promise, at_most=len(vpn.demands)), ANY_ROUTING)
    if best is None or best.cost is None:
        return None
    enough, is_least, cost = tightest_cap(network, best.routes, promise), True, best.cost
    while enough - too_low > 1:
        cap = (too_low + enough) // 2
        trial = budget.part(0.3).solve(network, vpn, replace(promise, at_most=cap), ANY_ROUTING)
        if trial and trial.cost is not None:
            enough, cost = tightest_cap(network, trial.routes, promise), trial.cost
        else:
            too_low, is_least = cap, trial is not None and trial.status == "infeasible"
    if enough <= too_low:
        return None
    promise = replace(promise, at_most=enough)
    final = budget.solve(network, vpn, promise)
    if final and final.cost is not None:
        cost = min(cost, final.cost)
    is_cheapest = final is not None and final.status == "optimal"
    sentence = (
        f"If one failure may take down {counted(enough, 'line')}, there is a routing "
        f"{_at(cost, is_cheapest)}. {'No lower cap gives one' if is_least else 'A lower cap may do too'}."
    )
    return Remedy(promise, cost, is_least and is_cheapest, sentence)


def _grouping(network: Network, vpn: Vpn, promise: Promise, budget: Budget) -> Remedy | None:
    instead = " in place of the cap" if promise.at_most else ""
    promise = replace(promise, at_most=None)
    for names, each in _sensible_groupings(vpn).items():
        result = budget.part(0.6).solve(network, _grouped(vpn, names), promise)
        if result and result.cost is not None:
            proved, alone = result.status == "optimal", names.count("")
            sentence = (
                f"With one diversity group for each {each}{instead}, there is a routing "
                f"{_at(result.cost, proved)}. Lines of different groups may then share"
                + (f", and so may the {counted(alone, 'line')} in no group." if alone else ".")
            )
            return Remedy(promise, result.cost, proved, sentence, names)
    return None


def _sensible_groupings(vpn: Vpn) -> dict[tuple[str, ...], str]:
    """Each demand's group, and what a group stands for. Most lines must have a partner, but not all one."""
    found: dict[tuple[str, ...], str] = {}
    for each, names in _groupings(vpn):
        sizes = Counter(names)
        partnered = tuple(name if sizes[name] > 1 else "" for name in names)
        if len(sizes) > 1 and 2 * partnered.count("") <= len(names):
            found.setdefault(partnered, each)
    return found


def _groupings(vpn: Vpn) -> Iterator[tuple[str, list[str]]]:
    ends = [(demand.source, demand.target) for demand in vpn.demands]
    lines = Counter(site for pair in ends for site in pair)
    first_mention = {site: at for at, site in enumerate(vpn.sites)}
    # A branch is the end with fewer lines. It is one only if it is never the hub of another.
    branches, hubs = zip(*(sorted(pair, key=lines.__getitem__) for pair in ends), strict=True)
    if set(branches).isdisjoint(hubs):
        yield "branch", list(branches)
    yield "repeated pair", [" – ".join(sorted(pair, key=first_mention.__getitem__)) for pair in ends]


def _grouped(vpn: Vpn, names: tuple[str, ...]) -> Vpn:
    pairs = zip(vpn.demands, names, strict=True)
    return replace(vpn, demands=tuple(replace(d, diversity_group=(n,) if n else ()) for d, n in pairs))


def _at(cost: float, proved: bool) -> str:
    return f"at a cost of {amount(cost)}{'' if proved else ' or less'}"
