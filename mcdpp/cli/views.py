"""The tables and lines that several commands print."""

from collections.abc import Sequence

from mcdpp.analysis import Shared
from mcdpp.cli.terminal import number, numbers, print_table, say
from mcdpp.model import KIND_NAMES, Kind, Network, Progress, Result, Route


def print_routes(routes: Sequence[Route]) -> None:
    rows = (
        (
            str(at),
            route.source,
            route.target,
            number(route.cost),
            " > ".join(route.nodes),
            ", ".join(route.links),
        )
        for at, route in enumerate(routes, start=1)
    )
    print_table(("#", "Source", "Target", "Cost", "Nodes", "Links"), rows, numeric=("#", "Cost"))
    say()


def print_shared(title: str, shared: Sequence[Shared], network: Network) -> None:
    if shared:
        rows = ((thing(network, item.kind, item.name), numbers(item.demands)) for item in shared)
        print_table((title, "Demands"), rows)
        say()


def thing(network: Network, kind: Kind, name: str) -> str:
    link = network.link_by_id[name] if kind == "link" else None
    return f"{KIND_NAMES[kind]} {name}" + (f" ({link.source} - {link.target})" if link else "")


def verdict(result: Result) -> str:
    return f"{result.status.capitalize()} ({result.promise}). {result.reason}"


def figures(state: Progress | Result) -> str:
    gap = "-" if state.gap_percent is None else f"{number(round(state.gap_percent, 3))} %"
    costs = f"Cost {number(state.cost)}   Lower bound {number(state.lower_bound)}"
    return f"{costs}   Gap {gap}   Time {state.seconds:.3f} s"
