"""A small project, and a run on it, that several test modules share."""

from mcdpp import Demand, Link, Network, Node, Progress, Result, Route, Vpn
from mcdpp.workspace.background.runs import Run
from mcdpp.workspace.project import new_project

DIRECT = Route("A", "B", ("A", "B"), ("ab",), 1.0)
DETOUR = Route("A", "B", ("A", "C", "B"), ("ca", "bc"), 5.0)


def triangle():
    nodes = [Node("A", x=0.0, y=0.0), Node("B", x=400.0, y=0.0), Node("C", x=400.0, y=300.0)]
    links = [Link("ab", "A", "B", 1, risk_groups=("duct",)), Link("bc", "B", "C", 2), Link("ca", "C", "A", 3)]
    vpns = [Vpn([Demand("A", "B")], "Bank"), Vpn([Demand("B", "C"), Demand("C", "A")], "Shop")]
    return new_project("Triangle", Network(nodes, links), vpns)


def solved_run(project):
    run = Run(project.problem(), project.settings).advanced(Progress(0.1, 0.5, 5.0, (DETOUR,)))
    return run.finished(Result("optimal", 1.0, 1.0, 0.2, "Proved.", (DIRECT,)))
