"""Makes sure that both ends of every link are nodes of the draft."""

import re
import unicodedata
from collections import Counter, defaultdict

from mcdpp.formats.build.drawing import join_drawn_lines
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, listed, quoted
from mcdpp.formats.readers.draft import Draft, DraftNode
from mcdpp.model.errors import suggest
from mcdpp.wording import counted

_PUNCTUATION = re.compile(r"(?<!\d)[\s._-]+|[\s._-]+(?!\d)")


def resolve_ends(draft: Draft, assumptions: Assumptions) -> None:
    join_drawn_lines(draft, assumptions)
    places = _declared_places(draft, assumptions)
    for link in draft.links:
        for role, end in (("source", link.source), ("target", link.target)):
            if end in places:
                continue
            if not end:
                raise FileError(f"the link has no {role}.", link.place)
            if draft.declares_nodes:
                problem = f"the link ends at {quoted(end)}, which is not among the declared nodes."
                raise FileError(problem + suggest(end[:200], places), link.place)
            places[end] = link.place
            draft.nodes.append(DraftNode(end, link.place))
    if not draft.declares_nodes:
        _review_similar_names(draft, assumptions)


def _declared_places(draft: Draft, assumptions: Assumptions) -> dict[str, str]:
    """Where each key is declared. A node that is repeated word for word is kept once."""
    by_key: dict[str, DraftNode] = {}
    for node in draft.nodes:
        if not node.key:
            raise FileError("the node has no id and no name.", node.place)
        first = by_key.setdefault(node.key, node)
        if first is not node and (first.label, first.fields) != (node.label, node.fields):
            raise FileError(
                f"another node {quoted(node.key)} is already declared at {first.place}.", node.place
            )
    if repeats := len(draft.nodes) - len(by_key):
        assumptions.note(f"Skipped {counted(repeats, 'exact repeat')} in the list of nodes.")
        draft.nodes = list(by_key.values())
    return {key: node.place for key, node in by_key.items()}


def _review_similar_names(draft: Draft, assumptions: Assumptions) -> None:
    """Without a list of nodes, a slip of the pen makes a new node, and nothing else would show it."""
    by_gist = defaultdict(list)
    for node in draft.nodes:
        gist = _PUNCTUATION.sub("", unicodedata.normalize("NFKC", node.label or node.key).casefold())
        if not node.label:
            by_gist[gist].append(node.key)
    similar = [keys for keys in by_gist.values() if len(keys) > 1]
    if not similar:
        return
    answers = {"keep": "Different nodes", "merge": "One node"}
    merge = assumptions.choose("similar_names", "Similar names are", answers, "keep") == "merge"
    more = f" (and {counted(len(similar) - 1, 'more such set')})" if len(similar) > 1 else ""
    outcome = "were merged into one node" if merge else "were kept as different nodes"
    assumptions.note(
        f"The names {listed(similar[0])}{more} differ only in case or punctuation, and {outcome}."
    )
    if merge:
        uses = Counter(end for link in draft.links for end in (link.source, link.target))
        usual: dict[str, str] = {}
        for keys in similar:
            usual |= dict.fromkeys(keys, max(keys, key=uses.__getitem__))
        draft.nodes = [node for node in draft.nodes if usual.get(node.key, node.key) == node.key]
        for link in draft.links:
            link.source, link.target = (
                usual.get(link.source, link.source),
                usual.get(link.target, link.target),
            )
