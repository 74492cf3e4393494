"""Where a separation cannot be kept, and the widest one that can."""

import math
from dataclasses import replace
from itertools import islice

from mcdpp.analysis.finding.trials import ANY_ROUTING, Budget
from mcdpp.analysis.routing.measure_closeness import measure_closeness
from mcdpp.analysis.why.case import Case
from mcdpp.check import diverse_sets
from mcdpp.check.distances import contacts
from mcdpp.model import Explanation, Network, Result, Route
from mcdpp.model.closeness import Approach, Pinch
from mcdpp.wording import distance, joined

_STEPS_A_METRE = 10
_MOST_SUSPECTS = 30


def trial(case: Case, network: Network, metres: float, budget: Budget) -> Result | None:
    """Any routing with this separation. None if the time is up."""
    result = budget.solve(network, case.vpn, replace(case.promise, separation=metres or None), ANY_ROUTING)
    return result if result and result.status != "unknown" else None


def explain_pinch(case: Case, routes: tuple[Route, ...], budget: Budget) -> tuple[Explanation, str] | None:
    """For a case without a routing, given `routes` that keep all of the promise but the separation."""
    asked = case.promise.separation or 0
    kept, broken = 0, math.ceil(round(asked * _STEPS_A_METRE, 6))
    closest, has_crept, searching = _closest(case, routes), False, budget.part(0.7)
    while closest and broken - kept > 1:
        # The best routing so far is often the best of all, so its own width and a step more come first.
        step = min(math.floor(closest.metres * _STEPS_A_METRE), broken - 1)
        if step <= kept:
            step, has_crept = (kept + broken) // 2 if has_crept else kept + 1, not has_crept
        if not (result := trial(case, case.network, step / _STEPS_A_METRE, searching)):
            break
        if result.routes:
            kept, routes, closest = step, result.routes, _closest(case, result.routes)
        else:
            broken = step
    if not closest:
        return None
    is_proved = broken - kept <= 1
    unavoidable = _unavoidable(case, routes, min(broken / _STEPS_A_METRE, asked), budget)
    pinch = Pinch(unavoidable or closest, kept / _STEPS_A_METRE, is_proved)
    found = Explanation(
        "separation", pinch.at.demands, links=tuple(dict.fromkeys(pinch.at.links)), pinch=pinch
    )
    return found, _sentence(case, pinch, bool(unavoidable))


def _closest(case: Case, routes: tuple[Route, ...]) -> Approach | None:
    closeness = measure_closeness(case.network, case.vpn, routes, case.promise)
    return closeness.closest if closeness else None


def _unavoidable(case: Case, routes: tuple[Route, ...], metres: float, budget: Budget) -> Approach | None:
    """A place of these routes that forbids the separation even if all else on the map were far apart."""
    from mcdpp.geo.cut import cut_at

    network, promise = case.network, replace(case.promise, separation=metres + 0.05)
    for suspect in islice(
        contacts(network, routes, diverse_sets(case.vpn, promise), promise), _MOST_SUSPECTS
    ):
        around = {*suspect.links, *cut_at(network, *suspect.points[0], metres + 1).links}
        links = [k if k.id in around else replace(k, geometry=()) for k in network.links]
        if not (result := trial(case, replace(network, links=tuple(links)), metres, budget)):
            break
        if not result.routes:
            return suspect
    return None


def _sentence(case: Case, pinch: Pinch, is_unavoidable: bool) -> str:
    lines = f"lines {joined([case.vpn.label(number) for number in pinch.at.demands])}"
    where = "The pinch point:" if is_unavoidable else "In the widest routing found,"
    asked = distance(case.promise.separation or 0)
    text = f"Diverse lines cannot stay {asked} apart. {where} {lines} {pinch.at.finding}."
    if not pinch.proved:
        found = f"{pinch.widest:,} m can be kept" if pinch.widest else "No separation was found"
        return f"{text} {found}; the search for a wider one ran out of time."
    if not pinch.widest:
        return f"{text} No separation can be kept: the widest is 0 m."
    return f"{text} The widest separation that can be kept is {pinch.widest:,} m."
