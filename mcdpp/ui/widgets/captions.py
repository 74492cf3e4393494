"""Links, lines and rules as short plain text, the same on every page."""

from collections.abc import Iterable

from mcdpp.analysis import LinkLoad
from mcdpp.formats.parsing.values.cells import join_list, split_groups
from mcdpp.model import KIND_NAMES, Demand, Kind, Link, Network, Node, Route, Vpn
from mcdpp.ui.widgets.formatting import amount, percent
from mcdpp.wording import bandwidth_text, counted, distance, joined
from mcdpp.workspace.history.changes import Change

SHORTEST_PATHS = "Shortest paths"
"""The one name for every demand on its cheapest route, with no regard to the others."""

_NAMED = 3
_LINES_NAMED = 4
_LONGEST_NAME, _LONGEST_END = 32, 22


def shortened(name: str, most: int = _LONGEST_NAME) -> str:
    """Long names often differ only at the end, so the middle goes."""
    return name if len(name) <= most else f"{name[: most - most // 3 - 1]}…{name[-(most // 3) :]}"


def ends_text(line: Link | Demand | Route) -> str:
    return f"{shortened(line.source, _LONGEST_END)} – {shortened(line.target, _LONGEST_END)}"


def line_text(number: int, demand: Demand) -> str:
    """'3: A – B', or '3: Backup (A – B)'."""
    ends = ends_text(demand)
    return f"{number}: {shortened(demand.name)} ({ends})" if demand.name else f"{number}: {ends}"


def lines_text(numbers: Iterable[int]) -> str:
    """'lines 2 and 5'; many are only counted."""
    listed = list(numbers)
    if len(listed) > _LINES_NAMED:
        return counted(len(listed), "line")
    return f"line{'s' * (len(listed) > 1)} {joined(listed)}"


def link_text(network: Network, link_id: str) -> str:
    link = network.link_by_id.get(link_id)
    return (
        f"{ends_text(link)} ({shortened(link_id)}{', to be built' * link.to_be_built})" if link else link_id
    )


def thing_text(network: Network, kind: Kind, name: str) -> str:
    return link_text(network, name) if kind == "link" else shortened(name, 2 * _LONGEST_NAME)


def kind_text(kind: Kind) -> str:
    return KIND_NAMES[kind].capitalize()


def labels_text(vpn: Vpn, numbers: Iterable[int]) -> str:
    """'1 (Main), 2 (Backup)', or '1, 2' for lines without names."""
    names = ((number, shortened(vpn.demands[number - 1].name)) for number in numbers)
    return ", ".join(f"{number} ({name})" if name else str(number) for number, name in names)


def groups_text(part: Link | Node) -> str:
    return join_list(part.risk_groups, split_groups)


def rules_text(demand: Demand) -> str:
    avoided = (*demand.avoid_nodes, *demand.avoid_links, *demand.avoid_srlg)
    parts = (
        "pinned" if demand.pinned else "",
        f"via {_named(demand.via)}" if demand.via else "",
        f"avoids {_named(avoided)}" if avoided else "",
        f"diverse from {_named(demand.diverse_from)}" if demand.diverse_from else "",
        "" if demand.max_hops is None else f"at most {counted(demand.max_hops, 'hop')}",
        "" if demand.max_length is None else f"length at most {amount(demand.max_length)}",
        "" if demand.max_latency is None else f"at most {amount(demand.max_latency)} ms",
    )
    return "; ".join(filter(None, parts))


def line_details(demand: Demand) -> str:
    parts = (
        f"Diversity group {_named(demand.diversity_group)}" if demand.diversity_group else "",
        "" if demand.bandwidth is None else bandwidth_text(demand.bandwidth),
        rules_text(demand),
    )
    return "; ".join(filter(None, parts))


def load_text(load: LinkLoad) -> str:
    text = f"Carries {lines_text(load.demands)}"
    if load.bandwidth is not None:
        text += f": {bandwidth_text(load.bandwidth)}"
        text += f" of {bandwidth_text(load.capacity)} ({percent(load.percent)})" if load.capacity else ""
    return text


def unbuilt_text(network: Network, routes: Iterable[Route]) -> str:
    """'1.2 km still to be built'; empty if all their links exist."""
    ids = {link_id for route in routes for link_id in route.links if network.link_by_id[link_id].to_be_built}
    km = network.length_along(ids)
    return f"{distance(1000 * km) if km else counted(len(ids), 'link')} still to be built" if ids else ""


def change_text(change: Change) -> str:
    """'+240; lines 2 and 5 moved'."""
    cost = f"{'+' if change.extra_cost > 0 else '−'}{amount(abs(change.extra_cost))}"
    lines = (
        f"{lines_text(change.moved)} moved" if change.moved else "",
        f"{lines_text(change.added)} added" if change.added else "",
        f"{counted(change.removed, 'line')} removed" if change.removed else "",
    )
    return (
        f"{cost if change.extra_cost else 'Same cost'}; {', '.join(filter(None, lines)) or 'no line moved'}"
    )


def _named(names: Iterable[str]) -> str:
    return joined(list(map(shortened, names)), _NAMED)
