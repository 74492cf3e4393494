from mcdpp.solver.auto.tree import Tree
from mcdpp.solver.monitor import Monitor
from mcdpp.solver.toolkit import Relaxed, Toolkit


def auto(toolkit: Toolkit, monitor: Monitor, cheapest: Relaxed) -> None:
    tree = Tree(toolkit, toolkit.problem.root, cheapest.paths)
    while not monitor.finished:
        tree.advance(10_000_000)
        monitor.offer(tree.routing)
        monitor.raise_bound(tree.bound)
