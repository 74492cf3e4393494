"""Gives every node a name of its own."""

import re
from collections import Counter
from collections.abc import Sequence

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import listed, quoted
from mcdpp.formats.readers.draft import Draft
from mcdpp.wording import counted

_UUID = re.compile(r"(?i)[0-9a-f-]{32,36}")
_SERIAL = re.compile(r"(?i)(?:n|node|v)?[ _-]?\d+|[0-9a-f-]{32,36}")
_LONGEST_TAG = 12


def name_nodes(draft: Draft, assumptions: Assumptions) -> dict[str, str]:
    """The name of each node, by its key."""
    keys = [node.key for node in draft.nodes]
    labels = [node.label or node.key for node in draft.nodes]
    if labels != keys:
        by_label = all(map(_SERIAL.fullmatch, keys)) if draft.naming == "either" else draft.naming == "label"
        answers = {"label": "Their labels", "id": "Their ids"}
        chosen = assumptions.choose("names", "Nodes are named by", answers, "label" if by_label else "id")
        labels = labels if chosen == "label" else keys
        assumptions.note(f"Nodes are named by their {chosen}s, such as {quoted(labels[0])}.")
    names = made_distinct(labels, [key[:6] if _UUID.fullmatch(key) else key for key in keys])
    renamed = [name for name, label in zip(names, labels, strict=True) if name != label]
    if renamed:
        assumptions.note(
            f"{counted(len(renamed), 'node')} have repeated labels. They stay different nodes, "
            f"named {listed(renamed, 4)}."
        )
    return dict(zip(keys, names, strict=True))


def made_distinct(labels: Sequence[str], tags: Sequence[str]) -> list[str]:
    """Each repeated label becomes 'label (tag)', the form by which `Network.require_node` finds it."""
    uses = Counter(labels)
    if len(uses) == len(labels):
        return list(labels)
    taken = set(uses)
    serials: Counter[str] = Counter()
    names = []
    for label, tag in zip(labels, tags, strict=True):
        name = f"{label} ({tag})" if uses[label] > 1 and 0 < len(tag) <= _LONGEST_TAG else label
        while uses[label] > 1 and name in taken:
            serials[label] += 1
            name = f"{label} ({serials[label]})"
        taken.add(name)
        names.append(name)
    return names
