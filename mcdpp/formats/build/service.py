"""Reads which nodes and links are out of service."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from mcdpp.formats.parsing import vocabulary
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.cells import as_text
from mcdpp.formats.parsing.faults import FileError, listed, quoted
from mcdpp.formats.readers.draft import DraftLink, DraftNode, field_names
from mcdpp.model import Link, Node
from mcdpp.wording import counted

Part = TypeVar("Part", Node, Link)

_ANSWERS = {
    **dict.fromkeys(("yes", "y", "true", "1", "x", "ja", "wahr"), True),
    **dict.fromkeys(("no", "n", "false", "0", "nein", "falsch"), False),
}


def with_service_state(parts: list[Part], drafts: Sequence[DraftNode | DraftLink]) -> list[Part]:
    """`parts` has one item for each of `drafts`. An empty cell means in service."""
    fields = field_names(drafts)
    for role, when_out in (("in_service", False), ("out_of_service", True)):
        if field := vocabulary.find(role, fields):
            parts = [
                replace(part, in_service=False) if _answer(draft, field) is when_out else part
                for part, draft in zip(parts, drafts, strict=True)
            ]
    return parts


def _answer(draft: DraftNode | DraftLink, field: str) -> bool | None:
    text = as_text(draft.fields.get(field))
    if text and text.lower() not in _ANSWERS:
        raise FileError(f"{quoted(field)} is {quoted(text)}; write yes or no.", draft.place)
    return _ANSWERS.get(text.lower())


def note_service_state(nodes: Sequence[Node], links: Sequence[Link], assumptions: Assumptions) -> None:
    for noun, names in (
        ("node", [node.name for node in nodes if not node.in_service]),
        ("link", [link.id for link in links if not link.in_service]),
    ):
        if names:
            assumptions.note(
                f"Out of service, and used by no route: {counted(len(names), noun)}, {listed(names)}."
            )
