"""Makes sure that both ends of every link are nodes of the draft."""

from collections.abc import Collection

from mcdpp.formats.build.of_maps.drawn_links import join_drawn_lines
from mcdpp.formats.build.of_nodes.similar_names import (
    likely_nodes,
    rename_nodes,
    renaming,
    review_similar_names,
)
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, cell_fault, leaving_out, quoted
from mcdpp.formats.readers.draft import Draft, DraftLink, DraftNode
from mcdpp.wording import counted

_MOST_HINTS = 30


def resolve_ends(draft: Draft, assumptions: Assumptions) -> None:
    join_drawn_lines(draft, assumptions)
    places = _declared_places(draft, assumptions)
    if not draft.declares_nodes:
        for link in draft.links:
            for end in (link.source, link.target):
                if end not in places and end:
                    places[end] = link.place
                    draft.nodes.append(DraftNode(end, link.place))
    if renamed := assumptions.entries("rename"):
        rename_nodes(draft, renamed)
        places = {node.key: node.place for node in draft.nodes}
        for old, new in renamed.items():
            assumptions.note(f"{quoted(old)} was read as {quoted(new)}.")
    if loose := [link for link in draft.links if link.source not in places or link.target not in places]:
        for link in loose:
            _refuse(link, places, assumptions)
        draft.links = [link for link in draft.links if link.source in places and link.target in places]
    if not draft.declares_nodes:
        review_similar_names(draft, assumptions)


def _refuse(link: DraftLink, known: Collection[str], assumptions: Assumptions) -> None:
    headings = {meaning: name for name, meaning in assumptions.columns.meanings.items()}
    for role, end in (("source", link.source), ("target", link.target)):
        mends = [leaving_out(link.place)]
        if not end and role in headings:
            assumptions.fault(cell_fault(f"the link has no {role}.", link.place, headings[role], mends=mends))
        elif not end:
            assumptions.fault(FileError(f"the link has no {role}.", link.place, mends=mends))
        elif end not in known:
            likely = likely_nodes(end, known) if assumptions.fault_count < _MOST_HINTS else []
            problem = f"the link ends at {quoted(end)}, which is not among the declared nodes."
            problem += f" Did you mean {quoted(likely[0])}?" if likely else ""
            mends = renaming(end, likely) + mends
            assumptions.fault(FileError(problem, link.place, mends=mends, field=headings.get(role, role)))


def _declared_places(draft: Draft, assumptions: Assumptions) -> dict[str, str]:
    """Where each key is declared. A node that is repeated word for word is kept once."""
    by_key: dict[str, DraftNode] = {}
    for node in draft.nodes:
        mends = () if node.key and node.key not in by_key else [leaving_out(node.place)]
        if not node.key:
            assumptions.fault(FileError("the node has no id and no name.", node.place, mends=mends))
            continue
        first = by_key.setdefault(node.key, node)
        if first is not node and (first.label, first.fields) != (node.label, node.fields):
            problem = f"another node {quoted(node.key)} is already declared at {first.place}."
            assumptions.fault(FileError(problem, node.place, mends=mends))
    if repeats := len(draft.nodes) - len(by_key):
        assumptions.note(f"Skipped {counted(repeats, 'exact repeat')} in the list of nodes.")
        draft.nodes = list(by_key.values())
    return {key: node.place for key, node in by_key.items()}
