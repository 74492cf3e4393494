"""How demands and their rules follow a change of names, and what they lose where a thing is gone."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from mcdpp.model import Demand, Link, Network
from mcdpp.workspace.edits.losses import PIN


@dataclass(frozen=True)
class Names:
    """New names by old ones."""

    nodes: dict[str, str]
    links: dict[str, str]
    risk_groups: dict[str, str]


UNCHANGED = Names({}, {}, {})


def successors(before: Network, after: Network, renamed: Names) -> Names:
    """The new name of everything that stays."""
    nodes = _staying(before.node_by_name, after.node_by_name, renamed.nodes)
    links = {
        old: new
        for old, new in _staying(before.link_by_id, after.link_by_id, renamed.links).items()
        # A link with other ends is another link, whatever its id.
        if set(map(nodes.get, _ends(before.link_by_id[old]))) == set(_ends(after.link_by_id[new]))
    }
    return Names(nodes, links, _staying(before.risk_groups, after.risk_groups, renamed.risk_groups))


def followed(demand: Demand, names: Names) -> Demand:
    """`demand`, whose ends stay, under the new names and without the rules on what is gone."""
    pinned = _kept(demand.pinned, names.links)
    fields = {
        "source": names.nodes[demand.source],
        "target": names.nodes[demand.target],
        "via": _kept(demand.via, names.nodes),
        "avoid_nodes": _kept(demand.avoid_nodes, names.nodes),
        "avoid_links": _kept(demand.avoid_links, names.links),
        "avoid_srlg": _kept(demand.avoid_srlg, names.risk_groups),
        "pinned": pinned if len(pinned) == len(demand.pinned) else (),
    }
    is_same = all(getattr(demand, name) == value for name, value in fields.items())
    return demand if is_same else replace(demand, **fields)  # type: ignore[arg-type]


def lost_rules(demand: Demand, names: Names) -> Iterator[str]:
    for what, ruled, staying in (
        ("go via", demand.via, names.nodes),
        ("avoid node", demand.avoid_nodes, names.nodes),
        ("avoid link", demand.avoid_links, names.links),
        ("avoid risk group", demand.avoid_srlg, names.risk_groups),
    ):
        yield from (f"the rule to {what} '{name}'" for name in ruled if name not in staying)
    if any(link_id not in names.links for link_id in demand.pinned):
        yield PIN


def _staying(before: Iterable[str], after: Collection[str], renamed: Mapping[str, str]) -> dict[str, str]:
    """What is renamed to the name of a deleted one inherits nothing."""
    usurped = set(renamed.values()) - set(renamed)
    return {old: new for old in before if old not in usurped and (new := renamed.get(old, old)) in after}


def _kept(old: tuple[str, ...], new: Mapping[str, str]) -> tuple[str, ...]:
    return tuple(new[name] for name in old if name in new)


def _ends(link: Link) -> tuple[str, str]:
    return link.source, link.target
