"""The LP relaxation in its path form, for one set of demands and any subproblem of theirs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from mcdpp.solver.crossings.crossing_sides import Bar, bars_of, no_sides, set_decisions
from mcdpp.solver.kernels.arrays import MAX_CUTS, Floats, Ints, Subproblem
from mcdpp.solver.kernels.crossing_cuts import add_crossing_cuts, most_split_cut, most_split_side
from mcdpp.solver.kernels.lists import pack, unpack
from mcdpp.solver.kernels.master import new_lp
from mcdpp.solver.kernels.parity import NodeSets, add_parity_cuts, new_node_sets
from mcdpp.solver.kernels.pricing import BEST_REFUND, BOUND, VALUE, add_demands, enter, generate, new_pricing
from mcdpp.solver.kernels.sides import Sides
from mcdpp.solver.kernels.support import read_solution
from mcdpp.solver.router import Router
from mcdpp.solver.setting_up.problem import Routing


@dataclass(frozen=True)
class Fractional:
    """A solution of the LP."""

    heaviest_paths: list[Ints]
    contested: tuple[int, int] | None
    """The demand and thing to branch on."""
    split_side: tuple[int, int] | None
    """The places of a demand and its partner, if its side is more worth branching on."""
    split_cut: tuple[Bar, Bar] | None
    """The two halves of a cut, if that is worth most."""


@dataclass(frozen=True, slots=True)
class Centre:
    """The weights of a subproblem's best bound, where they differ from the costs. They hold for any other."""

    resources: NDArray[np.intp]
    weights: Floats
    refund: float


class PathLp:
    def __init__(
        self, router: Router, sub: Subproblem, start: Routing, precision: float, sides: Sides | None = None
    ) -> None:
        """`precision` is the difference in cost that need not be told apart. Call `enter` before `solve`."""
        problem, count, typical = router.problem, len(sub.demands), router.typical_link_cost
        self._router, self._sub, self._graph = router, sub, problem.graph
        self._precision, self._sides, self.has_sides = precision, sides or no_sides(), sides is not None
        noise, capacity = min(precision / count, 1e-4 * typical), sub.room
        has_parity = problem.all_diverse and problem.indexed.promise.disjoint == "edge"
        self._pricing = new_pricing(self._graph, count, noise, 4 * typical, has_parity)
        if sides:
            capacity = capacity.copy()
            capacity[problem.things - MAX_CUTS : problem.things] = 1
            # With cuts most of the time goes into pivots, so the LP is kept small.
            self._pricing = self._pricing._replace(smoothing=0.6, row_patience=1, column_patience=12)
        tolerance = max(noise / 1000, 1e-11 * typical)
        self._lp = new_lp(problem.demands.shares, count, capacity, len(router.scratch.path), tolerance)
        self._paths = router.new_paths(sub)
        self.add_paths(start)

    def add_paths(self, paths: Routing) -> None:
        """One for each demand."""
        add_demands(self._graph, self._lp, self._pricing, self._sub, pack(paths, self._paths))

    def enter(
        self,
        sub: Subproblem,
        fixed_sides: Iterable[tuple[int, int, bool]] = (),
        bars: Sequence[Bar] = (),
        start: Centre | None = None,
    ) -> None:
        """`fixed_sides` has the places of a demand and its partner, and the side."""
        self._sub = sub
        if self.has_sides:
            set_decisions(self._sides, fixed_sides, bars)
        self._pricing.figures[BEST_REFUND] = start.refund if start else 0
        if start:
            self.weight[:] = self._graph.cost
            self.weight[start.resources] = start.weights
        enter(
            self._graph,
            self._router.problem.demands,
            sub,
            self._router.scratch,
            self._lp,
            self._pricing,
            self._sides,
        )

    def solve(self, cutoff: float, effort_limit: int, slack: float = 0.0) -> int:
        """To within `slack`. Returns an outcome that `kernels.pricing` names; after PAUSED, call it again."""
        arrays = self._graph, self._router.problem.demands, self._sub, self._router.scratch, self._lp
        return generate(
            *arrays, self._pricing, self._sides, cutoff, max(self._precision, slack), effort_limit
        )

    def add_cuts(self, root: Subproblem) -> int:
        """Add the cuts that the solution breaks. They hold for every subproblem of `root`."""
        graph, demands, scratch = self._graph, self._router.problem.demands, self._router.scratch
        if self.has_sides:
            return add_crossing_cuts(graph, demands, self._sub, scratch, self._lp, self._sides, self.weight)
        if self._pricing.has_cuts:
            return add_parity_cuts(
                graph, demands, root, scratch, self._lp, self._node_sets, self._pricing.load
            )
        return 0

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

    @property
    def centre(self) -> Centre:
        resources = np.flatnonzero(self.weight != self._graph.cost)
        return Centre(resources, self.weight[resources], float(self._pricing.figures[BEST_REFUND]))

    def most_split_side(self) -> tuple[int, int, float]:
        return most_split_side(self._graph, self._lp, self._sides, self.weight)

    def most_split_cut(self) -> tuple[int, float]:
        return most_split_cut(self._graph, self._lp, self._sides, self.weight)

    def solution(self) -> Fractional:
        router, least_price = self._router, 0.1 * self._router.typical_link_cost
        arrays = self._graph, router.problem.demands, self._sub, router.scratch, self._lp, self.weight
        demand, thing, score = read_solution(
            *arrays, self._pricing.load, least_price, self.has_sides, self._paths
        )
        split_side = split_cut = None
        if self.has_sides and demand >= 0:
            slot, partner, side_score = self.most_split_side()
            split_side = (slot, partner) if side_score > score else None
            cut, cut_score = self.most_split_cut()
            split_cut = bars_of(self._sides, cut) if cut_score > max(score, side_score) else None
        return Fractional(
            unpack(self._paths), (demand, thing) if demand >= 0 else None, split_side, split_cut
        )
