"""Splits a subproblem on a contested resource: one demand may not take it, or only that demand may."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from mcdpp.solver.kernels.arrays import FREE, Floats, Subproblem
from mcdpp.solver.path_lp import Fractional


@dataclass(frozen=True, slots=True)
class Decision:
    demand: int
    resource: int
    grants: bool
    """True if only `demand` may take `resource`, False if it may not."""
    earlier: Decision | None


def subproblem(root: Subproblem, decision: Decision | None) -> Subproblem:
    owner, bans = root.owner.copy(), []
    while decision is not None:
        if decision.grants:
            owner[decision.resource] = decision.demand
        else:
            bans.append((decision.demand, decision.resource))
        decision = decision.earlier
    return Subproblem(root.demands, owner, np.array(bans, np.int32).reshape(-1, 2))


def most_contested(
    sub: Subproblem, solution: Fractional, prices: Floats, link_cost: float
) -> tuple[int, int] | None:
    """The demand and resource to branch on: a high price, and much flow to displace on both sides.

    Strong branching and pseudo-costs both took longer than this rule.
    """
    others = solution.load - solution.share
    shared = np.flatnonzero((others > 1e-6) & (sub.owner == FREE))
    if not len(shared):
        return None
    displaced = np.minimum(solution.share[shared], others[shared])
    resource = int(shared[np.argmax(displaced * (np.maximum(prices[shared], 0) + 0.1 * link_cost))])
    return int(sub.demands[solution.holder[resource]]), resource
