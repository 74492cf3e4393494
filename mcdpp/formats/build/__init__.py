"""The one step that turns any format's draft into a network, and notes what it assumed on the way."""

from mcdpp.formats.build.courses import with_course_data
from mcdpp.formats.build.directions import fold_directions
from mcdpp.formats.build.ends import resolve_ends
from mcdpp.formats.build.links import make_links, note_components, with_distinct_ids
from mcdpp.formats.build.node_names import name_nodes
from mcdpp.formats.build.positions import make_nodes
from mcdpp.formats.build.pricing import price_links
from mcdpp.formats.build.service import note_service_state, with_service_state
from mcdpp.formats.build.twins import fold_twins
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, listed
from mcdpp.formats.parsing.limits import MAX_LINKS, MAX_NODES, require_at_most
from mcdpp.formats.readers.draft import Draft
from mcdpp.model import Network
from mcdpp.wording import counted


def build_network(draft: Draft, assumptions: Assumptions) -> tuple[Network, dict[str, str]]:
    """The network, and the name that each of the file's node keys got."""
    require_at_most(len(draft.links), MAX_LINKS, "links")
    require_at_most(len(draft.nodes), MAX_NODES, "nodes")
    resolve_ends(draft, assumptions)
    fold_twins(draft, assumptions)
    require_at_most(len(draft.nodes), MAX_NODES, "nodes")
    if not draft.nodes:
        raise FileError("it holds no nodes and no links.")
    names = name_nodes(draft, assumptions)
    nodes = make_nodes(draft, names, assumptions)
    _drop_self_loops(draft, names, assumptions)
    prices = price_links(draft, nodes, assumptions)
    links = with_service_state(make_links(draft, nodes, prices, assumptions), draft.links)
    links = with_course_data(links, draft)
    links = with_distinct_ids(fold_directions(draft, links, assumptions), assumptions)
    note_components(list(names.values()), links, assumptions)
    listed_nodes = with_service_state(list(nodes.values()), draft.nodes)
    note_service_state(listed_nodes, links, assumptions)
    return Network(tuple(listed_nodes), tuple(links), draft.name, tuple(assumptions.notes)), names


def _drop_self_loops(draft: Draft, names: dict[str, str], assumptions: Assumptions) -> None:
    looped = [names[link.source] for link in draft.links if link.source == link.target]
    if looped:
        draft.links = [link for link in draft.links if link.source != link.target]
        assumptions.note(
            f"Dropped {counted(len(looped), 'self-loop')}, which no route can use, "
            f"at {listed(dict.fromkeys(looped), 3)}."
        )
