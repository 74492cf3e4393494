"""The one step that turns any format's draft into a network, and notes what it assumed on the way."""

from mcdpp.formats.build.fields import correct_fields, show_fields
from mcdpp.formats.build.of_links.directions import fold_directions
from mcdpp.formats.build.of_links.link_costs import price_links
from mcdpp.formats.build.of_links.links import make_links, note_components, with_distinct_ids
from mcdpp.formats.build.of_links.segments import find_segments, join_segments
from mcdpp.formats.build.of_maps.course_data import with_course_data
from mcdpp.formats.build.of_maps.twins import fold_twins
from mcdpp.formats.build.of_nodes.ends import resolve_ends
from mcdpp.formats.build.of_nodes.node_names import name_nodes
from mcdpp.formats.build.of_nodes.node_positions import make_nodes
from mcdpp.formats.build.risk_groups import read_risk_groups
from mcdpp.formats.build.service import note_service_state
from mcdpp.formats.build.unused import report_columns, warn_of_remarks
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
    with assumptions.collecting():
        correct_fields(draft, assumptions)
        resolve_ends(draft, assumptions)
        show_fields(draft, assumptions)
        fold_twins(draft, assumptions)
        require_at_most(len(draft.nodes), MAX_NODES, "nodes")
        if not draft.nodes:
            raise FileError("it holds no nodes and no links.")
        names = name_nodes(draft, assumptions)
        _drop_self_loops(draft, names, assumptions)
        circuits = find_segments(draft, assumptions)
        node_groups, link_groups = read_risk_groups(draft.nodes, draft.links, assumptions)
        nodes = make_nodes(draft, names, node_groups, assumptions)
        prices = price_links(draft, nodes, assumptions)
        links = with_course_data(make_links(draft, nodes, prices, link_groups, assumptions), draft)
        links = fold_directions(draft, join_segments(draft, links, circuits, assumptions), assumptions)
        links = with_distinct_ids(links, assumptions)
        note_components(list(names.values()), links, assumptions)
        listed_nodes = list(nodes.values())
        note_service_state(listed_nodes, links, assumptions)
        assumptions.columns.use(prices.source, "cost")
        for columns, parts in ((assumptions.columns, draft.links), (assumptions.node_columns, draft.nodes)):
            report_columns(columns, assumptions)
            warn_of_remarks(columns, [part.fields for part in parts], assumptions)
    return Network(tuple(listed_nodes), tuple(links), draft.name, tuple(assumptions.notes)), names


def _drop_self_loops(draft: Draft, names: dict[str, str], assumptions: Assumptions) -> None:
    looped = [names[link.source] for link in draft.links if link.source == link.target]
    if looped:
        draft.links = [link for link in draft.links if link.source != link.target]
        assumptions.note(
            f"Dropped {counted(len(looped), 'self-loop')}, which no route can use, "
            f"at {listed(dict.fromkeys(looped), 3)}."
        )
