"""The tables and lines that several commands print."""

from collections.abc import Sequence

from mcdpp.analysis import Shared, claim, link_loads
from mcdpp.cli.output.terminal import number, print_columns, say
from mcdpp.model import KIND_NAMES, Kind, Network, Progress, Promise, Result, Route, Vpn
from mcdpp.model.closeness import Closeness
from mcdpp.model.lines import latency_matters, lines_of
from mcdpp.model.network import MS_PER_KM
from mcdpp.model.result import RiskData
from mcdpp.wording import bandwidth_text

_FULLEST = 10
_MOST_NAMED = 6


def print_routes(network: Network, vpn: Vpn | None, routes: Sequence[Route]) -> None:
    lines = lines_of(network, vpn, routes)
    is_timed = latency_matters(network, vpn)
    columns = {
        "#": [str(line.number) for line in lines],
        "Name": [line.name for line in lines],
        "Source": [route.source for route in routes],
        "Target": [route.target for route in routes],
        "Diversity group": ["; ".join(line.diversity_groups) for line in lines],
        "Bandwidth": [_bandwidth(line.bandwidth) for line in lines],
        "ms": [line.latency_text * is_timed for line in lines],
        "Cost": [number(route.cost) for route in routes],
        "Nodes": [" > ".join(route.nodes) for route in routes],
        "Links": [", ".join(route.links) for route in routes],
        "To be built": [", ".join(line.to_be_built) for line in lines],
    }
    print_columns(columns, numeric=("#", "Bandwidth", "ms", "Cost"))
    if is_timed and any(line.latency_is_estimate for line in lines):
        say(f"~ Estimated at {MS_PER_KM} ms a km where a link states no latency.")
    say()


def print_loads(network: Network, vpn: Vpn, routes: Sequence[Route]) -> None:
    """The fullest links, where bandwidth meets a capacity."""
    if loads := [load for load in link_loads(network, vpn, routes) if load.percent][:_FULLEST]:
        columns = {
            "Fullest links": [thing(network, "link", load.link) for load in loads],
            "Load": [_bandwidth(load.bandwidth) for load in loads],
            "Capacity": [_bandwidth(load.capacity) for load in loads],
            "%": [f"{load.percent:.0f}" for load in loads],
            "Demands": [labels(routes, load.demands) for load in loads],
        }
        print_columns(columns, numeric=("Load", "Capacity", "%"))
        say()


def print_shared(title: str, shared: Sequence[Shared], network: Network, routes: Sequence[Route]) -> None:
    if shared:
        columns = {
            title: [thing(network, item.kind, item.name) for item in shared],
            "Demands": [labels(routes, item.demands) for item in shared],
            "Diversity group": [item.diversity_group for item in shared],
        }
        print_columns(columns)
        say()


def print_risk_data(data: RiskData | None) -> None:
    """Without any risk group, the answer's reason has said so already."""
    if data and data.risk_groups:
        say(data.sentence)


def print_closeness(closeness: Closeness | None, promise: Promise, reason: str) -> None:
    if closeness and (text := closeness.finding if closeness.unchecked in reason else closeness.sentence):
        is_unasked = closeness.too_near and not promise.separation
        say(f"Warning: {text} To part them, add --separation {closeness.limit:g}." if is_unasked else text)


def labels(routes: Sequence[Route], demands: Sequence[int]) -> str:
    """'1 (Main), 2 (Backup)'; in a long list, only the numbers."""
    names = [routes[at - 1].name if len(demands) <= _MOST_NAMED else "" for at in demands]
    return (
        ", ".join(f"{at} ({name})" if name else str(at) for at, name in zip(demands, names, strict=True))
        or "-"
    )


def _bandwidth(mbit: float | None) -> str:
    return "" if mbit is None else bandwidth_text(mbit)


def thing(network: Network, kind: Kind, name: str) -> str:
    link = network.link_by_id[name] if kind == "link" else None
    return f"{KIND_NAMES[kind]} {name}" + (f" ({link.source} - {link.target})" if link else "")


def verdict(network: Network, vpn: Vpn, result: Result) -> str:
    return f"{result.status.capitalize()} ({claim(network, vpn, result.promise)}). {result.reason}"


def figures(state: Progress | Result) -> str:
    gap = "-" if state.gap_percent is None else f"{number(round(state.gap_percent, 3))} %"
    costs = f"Cost {number(state.cost)}   Lower bound {number(state.lower_bound)}"
    return f"{costs}   Gap {gap}   Time {state.seconds:.3f} s"
