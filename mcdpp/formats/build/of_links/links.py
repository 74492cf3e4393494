"""Makes the links, with their ids and risk groups, and reports how they hang together."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from mcdpp.formats.build.of_links.link_costs import Prices
from mcdpp.formats.build.of_links.link_limits import read_capacities, read_latencies
from mcdpp.formats.build.of_nodes.node_names import made_distinct
from mcdpp.formats.build.service import hidden_links, out_of_service
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import listed
from mcdpp.formats.parsing.values.cells import is_yes
from mcdpp.formats.parsing.values.points import length_km
from mcdpp.formats.readers.draft import Draft, DraftLink, Point
from mcdpp.model import Link, Node
from mcdpp.wording import counted


def make_links(
    draft: Draft,
    nodes: Mapping[str, Node],
    prices: Prices,
    risk_groups: Sequence[tuple[str, ...]],
    assumptions: Assumptions,
) -> list[Link]:
    """One link per link of the draft. One without an id is called L1, L2, … by its position."""
    estimated_field = assumptions.columns.take("estimated")
    unbuilt_field = assumptions.columns.take("to_be_built")
    given_ids = {link.id for link in draft.links}
    capacities, latencies = read_capacities(draft, assumptions), read_latencies(draft, assumptions)
    out = out_of_service(draft.links, assumptions.columns, assumptions) | hidden_links(
        draft.links, assumptions
    )
    return [
        Link(
            link.id or _free_id(f"L{at + 1}", given_ids),
            nodes[link.source].name,
            nodes[link.target].name,
            prices.costs[at],
            prices.lengths[at],
            risk_groups[at],
            _oriented(link, nodes) if link.geometry else (),
            at in prices.estimates or (bool(estimated_field) and is_yes(link.fields.get(estimated_field))),
            at not in out,
            capacities[at],
            latencies[at],
            bool(unbuilt_field) and is_yes(link.fields.get(unbuilt_field)),
        )
        for at, link in enumerate(draft.links)
    ]


def _free_id(wanted: str, taken: set[str]) -> str:
    while wanted in taken:
        wanted += "a"
    return wanted


def _oriented(link: DraftLink, nodes: Mapping[str, Node]) -> tuple[Point, ...]:
    """Lines are often drawn from the target to the source."""

    def slack(line: Sequence[Point]) -> float:
        ends = ((nodes[link.source], line[0]), (nodes[link.target], line[-1]))
        return sum(
            length_km(((n.lon, n.lat), at)) for n, at in ends if n.lon is not None and n.lat is not None
        )

    backwards = link.geometry[::-1]
    return backwards if slack(backwards) < slack(link.geometry) else link.geometry


def with_distinct_ids(links: list[Link], assumptions: Assumptions) -> list[Link]:
    ids = made_distinct([link.id for link in links], [""] * len(links))
    changed = [new for link, new in zip(links, ids, strict=True) if link.id != new]
    if not changed:
        return links
    assumptions.note(f"{counted(len(changed), 'link')} have repeated ids and became {listed(changed, 4)}.")
    return [link if link.id == new else replace(link, id=new) for link, new in zip(links, ids, strict=True)]


def note_components(names: Sequence[str], links: Sequence[Link], assumptions: Assumptions) -> None:
    parent = {name: name for name in names}

    def root(name: str) -> str:
        while parent[name] != name:
            parent[name] = name = parent[parent[name]]
        return name

    for link in links:
        parent[root(link.source)] = root(link.target)
    sizes = Counter(map(root, names))
    if len(sizes) > 1 and links:
        largest, size = sizes.most_common(1)[0]
        outside = [name for name in names if root(name) != largest]
        assumptions.note(
            f"The network has {len(sizes):,} separate components. The largest has {counted(size, 'node')} "
            f"and is not connected to {listed(outside, 3)}."
        )
