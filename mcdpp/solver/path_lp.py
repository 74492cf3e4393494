"""The LP relaxation in its path form, for one set of demands and any subproblem of theirs."""

from dataclasses import dataclass
from functools import cached_property

from mcdpp.solver.kernels.arrays import Floats, Ints, Subproblem
from mcdpp.solver.kernels.lists import pack, unpack
from mcdpp.solver.kernels.master import new_lp
from mcdpp.solver.kernels.parity import NodeSets, add_parity_cuts, new_node_sets
from mcdpp.solver.kernels.pricing import BOUND, VALUE, add_demands, enter, generate, new_pricing
from mcdpp.solver.kernels.support import read_solution
from mcdpp.solver.problem import Routing
from mcdpp.solver.router import Router


@dataclass(frozen=True)
class Fractional:
    """A solution of the LP."""

    heaviest_paths: list[Ints]
    contested: tuple[int, int] | None
    """The demand and thing to branch on."""


class PathLp:
    def __init__(self, router: Router, sub: Subproblem, start: Routing, precision: float) -> None:
        """`precision` is the difference in cost below which the LP need not tell solutions apart.

        Call `enter` before `solve`.
        """
        self._router, self._sub, self._graph = router, sub, router.problem.graph
        count, typical = len(sub.demands), router.typical_link_cost
        self._precision = precision
        noise = min(precision / count, 1e-4 * typical)
        self._lp = new_lp(
            router.problem.demands.shares, sub, len(router.scratch.path), max(noise / 1000, 1e-11 * typical)
        )
        has_cuts = router.problem.all_diverse and router.problem.indexed.promise.disjoint == "edge"
        self._pricing = new_pricing(self._graph, count, noise, 4 * typical, has_cuts)
        self._paths = router.new_paths(sub)
        self.add_paths(start)

    def add_paths(self, paths: Routing) -> None:
        """One for each demand."""
        add_demands(self._graph, self._lp, self._pricing, self._sub, pack(paths, self._paths))

    def enter(self, sub: Subproblem) -> None:
        self._sub = sub
        enter(self._graph, self._router.problem.demands, sub, self._router.scratch, self._lp, self._pricing)

    def solve(self, cutoff: float, effort_limit: int) -> int:
        """Returns one of the outcomes that `kernels.pricing` names. After PAUSED it can be called again."""
        router = self._router
        arrays = self._graph, router.problem.demands, self._sub, router.scratch, self._lp, self._pricing
        return generate(*arrays, cutoff, self._precision, effort_limit)

    def add_cuts(self, root: Subproblem) -> int:
        """Add the parity cuts that the solution breaks. They hold for every subproblem of `root`."""
        if not self._pricing.has_cuts:
            return 0
        arrays = self._graph, self._router.problem.demands, root, self._router.scratch, self._lp
        return add_parity_cuts(*arrays, self._node_sets, self._pricing.load)

    @cached_property
    def _node_sets(self) -> NodeSets:
        return new_node_sets(self._graph)

    @property
    def bound(self) -> float:
        """A true lower bound for the subproblem entered last."""
        return float(self._pricing.figures[BOUND])

    @property
    def estimate(self) -> float:
        """The LP's value on the paths that it has. This is no bound."""
        return float(self._pricing.figures[VALUE])

    @property
    def weight(self) -> Floats:
        return self._pricing.best_weight

    def solution(self) -> Fractional:
        router, pricing = self._router, self._pricing
        arrays = self._graph, router.problem.demands, self._sub, router.scratch, self._lp
        contested = read_solution(
            *arrays, pricing.best_weight, pricing.load, 0.1 * router.typical_link_cost, self._paths
        )
        return Fractional(unpack(self._paths), contested if contested[0] >= 0 else None)
