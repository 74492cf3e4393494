"""Why a VPN has no routing. The plainest cause that can be proved in the time allowed is the one given."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from mcdpp.analysis.finding.trials import Budget
from mcdpp.analysis.why import sentences
from mcdpp.analysis.why.allowance import allowances
from mcdpp.analysis.why.case import Case
from mcdpp.analysis.why.conflict import (
    can_route,
    full_links,
    needed_demands,
    needed_rules,
    only,
    try_routing,
    ways_out,
)
from mcdpp.analysis.why.cuts import CutFinder
from mcdpp.analysis.why.obvious import disconnected, overloaded_site, shared_by_pins, too_wide
from mcdpp.analysis.why.pinch import explain_pinch, trial
from mcdpp.model import Explanation

_FEW = 12
"""So few demands are solved again at little cost."""

Explained = tuple[Explanation, str]


def explain(case: Case, hint: Explanation | None, budget: Budget) -> Explained:
    """For a case that is proved to have no routing: the cause, and the same in words.

    `hint` is the solver's: the pair that it found to cross, or the demands among which it met the conflict.
    """
    if found := disconnected(case):
        return found, sentences.disconnected(case, found)
    if case.promise.separation and any(link.geometry for link in case.network.links):
        loose = trial(case, case.network, 0, budget.part(0.4))
        if loose and not loose.routes:
            unseparated = Case(case.network, case.vpn, replace(case.promise, separation=None))
            return explain(unseparated, loose.explanation, budget)
        if loose and (pinched := explain_pinch(case, loose.routes, budget)):
            return pinched
    finders = list(map(CutFinder, allowances(case)))
    for finder in finders:
        if found := overloaded_site(finder.allowance):
            return found, sentences.site(finder.allowance, found)
    if hint is None and len(finders) > 1 and (again := try_routing(case, budget)):
        hint = again.explanation  # Not every method gives one.
    suspects = hint.demands if hint else tuple(case.demands)
    numbers = _without_routing(case, suspects, budget)
    quick = budget.part(0.4)
    for finder, members in _counting(finders, suspects, numbers):
        if found := finder.quickly(members, quick):
            return found, sentences.cut(finder.allowance, found)
    if hint and hint.kind == "crossing":
        found = _under_promise(case, hint)
        return found, sentences.crossing(case, found)
    numbers, minimal = needed_demands(case, numbers, budget.part(0.8))
    if len(numbers) == 1:
        return _alone(case, numbers[0], budget)
    thorough = budget.part(0.6)
    for finder, members in _counting(finders, numbers, numbers):
        if found := finder.thoroughly(members, thorough):
            return found, sentences.cut(finder.allowance, found)
    return _conflict(case, numbers, minimal, budget)


def _without_routing(case: Case, suspects: Sequence[int], budget: Budget) -> tuple[int, ...]:
    """Demands that have no routing by themselves. The solver's may fail only at the sites of others."""
    chosen = set(suspects)
    partners = chosen.union(*(g for g in case.vpn.diversity_groups.values() if not chosen.isdisjoint(g)))
    for numbers in dict.fromkeys((tuple(sorted(chosen)), tuple(sorted(partners)))):
        is_worth_it = len(numbers) <= min(_FEW, len(case.demands) - 1) or 4 * len(numbers) <= len(
            case.demands
        )
        if is_worth_it and can_route(only(case, numbers), budget) is False:
            return numbers
    return tuple(case.demands)


def _counting(
    finders: Sequence[CutFinder], suspects: Sequence[int], numbers: Sequence[int]
) -> Iterator[tuple[CutFinder, list[int]]]:
    """The sets that hold all `suspects`, and bandwidth; each with those of `numbers` that it holds."""
    for finder in finders:
        demands = finder.allowance.demands
        is_involved = finder.allowance.lines is None or all(number in demands for number in suspects)
        if is_involved and (members := [number for number in numbers if number in demands]):
            yield finder, members


def _under_promise(case: Case, found: Explanation) -> Explanation:
    """With the diversity groups and the cap that bear on its demands."""
    cap = case.promise.at_most
    return replace(
        found,
        diversity_groups=case.diversity_groups_among(found.demands),
        at_most=cap if cap and cap < len(found.demands) else None,
    )


def _alone(case: Case, number: int, budget: Budget) -> Explained:
    if found := too_wide(case, number):
        return found, sentences.too_wide(case, found)
    demand = needed_rules(only(case, [number]), budget)
    links = demand.pinned or demand.avoid_links
    found = Explanation("rules", (number,), demand.avoid_nodes + demand.via, links, demand.avoid_srlg)
    return found, sentences.rules(case, number, demand)


def _conflict(case: Case, numbers: tuple[int, ...], minimal: bool, budget: Budget) -> Explained:
    part = only(case, numbers)
    if links := full_links(part, budget.part(0.7)):
        found = Explanation("capacity", numbers, links=links, minimal=minimal)
    else:
        found = Explanation("conflict", numbers, *shared_by_pins(part), minimal)
    found = _under_promise(case, found)
    return found, sentences.conflict(case, found, ways_out(part, budget))
