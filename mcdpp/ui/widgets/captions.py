"""Links, demands and rules as short plain text, the same on every page."""

from collections.abc import Iterable

from mcdpp.formats.parsing.cells import join_list, split_groups
from mcdpp.model import KIND_NAMES, Demand, Kind, Link, Network, Route
from mcdpp.ui.widgets.formatting import amount
from mcdpp.wording import counted, joined

_AVOIDED_NAMED = 3


def ends_text(line: Link | Demand | Route) -> str:
    return f"{line.source} – {line.target}"


def link_text(network: Network, link_id: str) -> str:
    link = network.link_by_id.get(link_id)
    return f"{ends_text(link)} ({link_id})" if link else link_id


def thing_text(network: Network, kind: Kind, name: str) -> str:
    return link_text(network, name) if kind == "link" else name


def kind_text(kind: Kind) -> str:
    return KIND_NAMES[kind].capitalize()


def numbers_text(numbers: Iterable[int]) -> str:
    return ", ".join(map(str, numbers))


def groups_text(link: Link) -> str:
    return join_list(link.risk_groups, split_groups)


def rules_text(demand: Demand) -> str:
    avoided = (*demand.avoid_nodes, *demand.avoid_links)
    parts = (
        "pinned" if demand.pinned else "",
        f"avoids {joined(avoided, _AVOIDED_NAMED)}" if avoided else "",
        "" if demand.max_hops is None else f"at most {counted(demand.max_hops, 'hop')}",
        "" if demand.max_length is None else f"length at most {amount(demand.max_length)}",
    )
    return "; ".join(filter(None, parts))
