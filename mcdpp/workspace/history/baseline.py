"""An answer that the planner has kept: the edits made since, and the way back to it."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import fields, replace
from typing import Any

from mcdpp.model import Demand, Link, Network, Node, Route
from mcdpp.wording import amount, joined
from mcdpp.workspace.background.runs import Run
from mcdpp.workspace.edits.following import Names, followed, successors
from mcdpp.workspace.edits.losses import LossError
from mcdpp.workspace.edits.network_edits import with_network
from mcdpp.workspace.history.basis import Basis
from mcdpp.workspace.project import Project, with_promise

_WORDS = {
    **dict.fromkeys(("lon", "lat", "x", "y"), "position"),
    **dict.fromkeys(("avoid_nodes", "avoid_links", "avoid_srlg"), "what it avoids"),
    **dict.fromkeys(("diversity_group", "diverse_from"), "diversity groups"),
    "max_hops": "limit on hops",
    "max_length": "limit on length",
    "max_latency": "limit on latency",
    "pinned": "pin",
    "geometry": "course",
}
_TOLD_OTHERWISE = ("id", "source", "target", "cost_is_estimate", "in_service")


def as_baseline(project: Project, solve: Run) -> Run:
    return replace(solve, before=(), basis=Basis(project.network, project.vpn))


def return_to(project: Project, baseline: Run, basis: Basis) -> Project:
    """The project's other VPNs follow the network back, and are asked about if they would lose by it."""
    undone = Names(
        *(
            {new: old for old, new in names.items()}
            for names in vars(basis.names_in(project.network)).values()
        )
    )

    def restored(outcome: Project) -> Project:
        vpn = replace(basis.vpn, name=project.vpn.name)
        return with_promise(outcome.with_vpn(vpn), baseline.settings.promise)

    try:
        return restored(
            with_network(project.with_vpn(replace(project.vpn, demands=())), basis.network, undone)
        )
    except LossError as loss:
        raise LossError(restored(loss.outcome), loss.lost) from None


def routes_today(baseline: Run, names: Names) -> tuple[Route, ...]:
    """The baseline's routes under today's names."""
    nodes, links = names.nodes, names.links

    def renamed(route: Route) -> Route:
        stops = tuple(nodes.get(name, name) for name in route.nodes)
        steps = tuple(links.get(link_id, link_id) for link_id in route.links)
        return replace(route, source=stops[0], target=stops[-1], nodes=stops, links=steps)

    return tuple(map(renamed, baseline.routes))


def edits_since(baseline: Run, basis: Basis, project: Project) -> list[str]:
    """The sum of all edits, a sentence each. One that was taken back does not show."""
    names = successors(basis.network, project.network, basis.names_in(project.network))
    edits = [
        *_network_edits(basis.network, project.network, names),
        *_demand_edits(basis.vpn.demands, project.vpn.demands, names),
    ]
    if (promise := project.settings.promise) != baseline.settings.promise:
        edits.append(f"Promise: {baseline.settings.promise} → {promise}")
    return edits


def _network_edits(old: Network, new: Network, names: Names) -> Iterator[str]:
    yield from _part_edits("node", old.node_by_name, new.node_by_name, names.nodes, names)
    yield from _part_edits("link", old.link_by_id, new.link_by_id, names.links, names)
    yield from (f"Renamed risk group {a} to {b}" for a, b in names.risk_groups.items() if a != b)


def _part_edits(
    noun: str, old: Mapping[str, Any], new: Mapping[str, Any], staying: Mapping[str, str], names: Names
) -> Iterator[str]:
    def title(part: Node | Link) -> str:
        return (
            f"{noun} {part.name if isinstance(part, Node) else f'{part.source} – {part.target} ({part.id})'}"
        )

    kept = set(staying.values())
    yield from (f"Deleted {title(part)}" for name, part in old.items() if name not in staying)
    yield from (f"Added {title(part)}" for name, part in new.items() if name not in kept)
    for old_name, new_name in staying.items():
        before, after = old[old_name], new[new_name]
        if before is after or before == after:
            continue
        if old_name != new_name:
            yield f"Renamed {noun} {old_name} to {new_name}"
        if before.in_service != after.in_service:
            yield f"Put {title(after)} {'back in' if after.in_service else 'out of'} service"
        before = replace(before, risk_groups=tuple(names.risk_groups.get(g, g) for g in before.risk_groups))
        if changes := _changes(before, after, "name"):
            yield f"Changed {title(after)}: {changes}"


def _demand_edits(old: tuple[Demand, ...], new: tuple[Demand, ...], names: Names) -> Iterator[str]:
    stays = [d.source in names.nodes and d.target in names.nodes for d in old]
    earlier = Counter(followed(d, names) if stay else d for d, stay in zip(old, stays, strict=True))
    others = []
    for number, demand in enumerate(new, 1):
        if earlier[demand]:
            earlier[demand] -= 1
        else:
            others.append((number, demand))
    gone = list(earlier.elements())
    for number, demand in others:
        title = f"line {number}, {demand.source} – {demand.target}"
        if before := next((d for d in gone if (d.source, d.target) == (demand.source, demand.target)), None):
            gone.remove(before)
            yield f"Changed {title}: {_changes(before, demand)}"
        else:
            yield f"Added {title}"
    yield from (f"Deleted a line, {demand.source} – {demand.target}" for demand in gone)


def _changes(before: Any, after: Any, *untold: str) -> str:
    """'cost 10 → 12 and risk groups'."""
    told: dict[str, None] = {}
    for name in (field.name for field in fields(after) if field.name not in (*_TOLD_OTHERWISE, *untold)):
        if (old := getattr(before, name)) != (new := getattr(after, name)):
            word = _WORDS.get(name, name.replace("_", " "))
            is_amount = word != "position" and all(isinstance(value, int | float) for value in (old, new))
            told[f"{word} {amount(old)} → {amount(new)}" if is_amount else word] = None
    return joined(list(told))
