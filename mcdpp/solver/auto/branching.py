"""Splits a subproblem on a contested resource: one demand may not take it, or only that demand may."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from mcdpp.solver.kernels.arrays import FREE, Subproblem
from mcdpp.solver.kernels.pricing import PRUNED
from mcdpp.solver.path_lp import Fractional, PathLp
from mcdpp.solver.toolkit import Toolkit

import os

_MAX_TRIALS = int(os.environ.get("TRIALS", 8))
_TRIAL_ROUNDS = int(os.environ.get("TROUNDS", 3))
_RELIABLE = int(os.environ.get("REL", 1))
_CANDIDATES = int(os.environ.get("CAND", 40))
_TRIAL_EFFORT = 50_000_000


@dataclass(frozen=True, slots=True)
class Decision:
    demand: int
    resource: int
    grants: bool
    """True if only `demand` may take `resource`, False if it may not."""
    earlier: Decision | None
    estimate_before: float = math.nan
    displaced: float = 1.0
    """How much flow the decision pushes off the resource."""


def subproblem(root: Subproblem, decision: Decision | None) -> Subproblem:
    if decision is None:
        return root
    owner, bans = root.owner.copy(), root.bans.tolist()
    while decision is not None:
        if decision.grants:
            owner[decision.resource] = decision.demand
        else:
            bans.append((decision.demand, decision.resource))
        decision = decision.earlier
    return Subproblem(root.demands, owner, np.array(bans, np.int32).reshape(-1, 2))


class Brancher:
    """Chooses by what each decision has raised the bound by before, and tries out those that it has not seen."""

    def __init__(self, toolkit: Toolkit, lp: PathLp) -> None:
        self._toolkit, self._lp = toolkit, lp
        self._gains: dict[tuple[int, int, bool], tuple[float, int]] = {}

    def learn(self, decision: Decision, estimate: float, cutoff: float) -> None:
        gain = (min(estimate, cutoff) - decision.estimate_before) / decision.displaced
        if not math.isnan(gain):
            key = (decision.demand, decision.resource, decision.grants)
            mean, count = self._gains.get(key, (0.0, 0))
            self._gains[key] = (mean + (max(gain, 0.0) - mean) / min(count + 1, 4), count + 1)

    def split(
        self, sub: Subproblem, earlier: Decision | None, solution: Fractional, cutoff: float
    ) -> list[tuple[float, Decision]]:
        """Two decisions that cover `sub`, each with a bound; none if no resource is shared."""
        best, best_score, trials = [], -1.0, _MAX_TRIALS
        pairs = self._candidates(sub, earlier, solution)
        for pair in pairs:
            bounds = [0.0, 0.0]
            if len(pairs) > 1 and self._seen(pair[0]) < _RELIABLE:
                if not trials or self._toolkit.halted:
                    continue
                trials -= 1
                bounds = [self._try_out(sub, decision, cutoff) for decision in pair]
            if max(bounds) >= cutoff:
                return list(zip(bounds, pair, strict=True))
            floor = 1e-3 * self._toolkit.typical_link_cost
            score = math.prod(floor + self._expected_gain(decision) for decision in pair)
            if score > best_score:
                best, best_score = list(zip(bounds, pair, strict=True)), score
        return best

    def _candidates(
        self, sub: Subproblem, earlier: Decision | None, solution: Fractional
    ) -> list[tuple[Decision, Decision]]:
        others = solution.load - solution.share
        shared = np.flatnonzero((others > 1e-6) & (sub.owner == FREE))
        price = np.maximum(0, self._lp.weight[shared] - self._toolkit.problem.graph.cost[shared])
        promise = np.minimum(solution.share, others)[shared] * (price + 0.1 * self._toolkit.typical_link_cost)
        pairs, estimate = [], self._lp.estimate
        for resource in shared[np.argsort(-promise, kind="stable")[:_CANDIDATES]].tolist():
            demand = int(sub.demands[solution.holder[resource]])
            refuse = Decision(demand, resource, False, earlier, estimate, float(solution.share[resource]))
            pairs.append(
                (refuse, Decision(demand, resource, True, earlier, estimate, float(others[resource])))
            )
        return pairs

    def _try_out(self, sub: Subproblem, decision: Decision, cutoff: float) -> float:
        """Price the child for a few rounds, and return its bound."""
        alone = Decision(decision.demand, decision.resource, decision.grants, None)
        self._lp.enter(subproblem(sub, alone))
        outcome = self._lp.solve(cutoff, self._toolkit.effort + _TRIAL_EFFORT, _TRIAL_ROUNDS)
        self._toolkit.scratch.effort[0] += 30_000
        self.learn(decision, cutoff if outcome == PRUNED else self._lp.estimate, cutoff)
        return self._lp.bound

    def _seen(self, decision: Decision) -> int:
        return self._gains.get((decision.demand, decision.resource, decision.grants), (0.0, 0))[1]

    def _expected_gain(self, decision: Decision) -> float:
        return (
            self._gains.get((decision.demand, decision.resource, decision.grants), (0.0, 0))[0]
            * decision.displaced
        )
