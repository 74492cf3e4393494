"""Prepares the fields of a draft, whatever its format: corrects them, and puts them up for a meaning."""

from collections.abc import Sequence
from typing import TypeVar

from mcdpp.formats.build.of_maps.twins import OWN_LINK
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.headings.columns import PREVIEW_ROWS, Columns
from mcdpp.formats.parsing.headings.corrections import Corrections
from mcdpp.formats.parsing.values.cells import as_text
from mcdpp.formats.readers.draft import Draft, DraftLink, DraftNode, field_names
from mcdpp.formats.tables.table import is_broken

Part = TypeVar("Part", DraftNode, DraftLink)
# The readers have already made keys, labels, positions and courses of these.
_OF_STRUCTURE = {
    "link": ("key", OWN_LINK, "graphics", "featureType"),
    "node": ("id", "pos", "graphics", "featureType"),
}
_LONGEST_SAMPLE = 200


def correct_fields(draft: Draft, assumptions: Assumptions) -> None:
    if corrections := Corrections(assumptions):
        draft.nodes = _corrected(draft.nodes, corrections)
        draft.links = _corrected(draft.links, corrections)
        corrections.require_all_applied()


def show_fields(draft: Draft, assumptions: Assumptions) -> None:
    _show(draft.links, assumptions.columns)
    _show(draft.nodes, assumptions.node_columns)
    if assumptions.node_columns.is_table:
        cells = ((node.place, name, cell) for node in draft.nodes for name, cell in node.fields.items())
        assumptions.node_columns.broken += [
            (p, name, str(cell)) for p, name, cell in cells if is_broken(cell)
        ]


def _corrected(parts: list[Part], corrections: Corrections) -> list[Part]:
    kept, names = [part for part in parts if not corrections.drops(part.place)], field_names(parts)
    for part in kept:
        for name, value in corrections.of(part.place, names).items():
            if isinstance(part, DraftNode):
                old = as_text(part.fields.get(name))
                part.key, part.label = (
                    value if old and text == old else text for text in (part.key, part.label)
                )
            part.fields = {**part.fields, name: value}
    return kept


def _show(parts: Sequence[DraftNode | DraftLink], columns: Columns) -> None:
    first = parts[:PREVIEW_ROWS]
    names = field_names(parts)
    if not columns.is_table:
        names = [name for name in names if not _is_structure(name, parts, columns)]
    columns.show(names, lambda name: [as_text(part.fields.get(name))[:_LONGEST_SAMPLE] for part in first])


def _is_structure(name: str, parts: Sequence[DraftNode | DraftLink], columns: Columns) -> bool:
    if columns.said(name):
        return False
    holder = next(part for part in parts if name in part.fields)
    value = holder.fields[name]
    is_label = (
        isinstance(holder, DraftNode)
        and name.lower() in ("name", "label", "city")
        and as_text(value) == holder.label
    )
    return (
        name in _OF_STRUCTURE[columns.noun]
        or is_label
        or (isinstance(value, dict) and "coordinates" in value)
    )
