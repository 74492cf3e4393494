"""GML, with the liberties of the Internet Topology Zoo: repeated labels and undeclared parallel links."""

import html
import re
from collections.abc import Iterator

from mcdpp.formats.assumptions import Assumptions
from mcdpp.formats.draft import Draft, DraftLink, DraftNode
from mcdpp.formats.faults import FileError, quoted
from mcdpp.formats.limits import MAX_DEPTH, MAX_LINKS, MAX_NODES, require_at_most, too_deep
from mcdpp.formats.text import as_text, is_yes

_START = re.compile(r"(?:^|\")[ \t]*graph\s{0,200}\[", re.MULTILINE)
_SPACE = r"(?:\s|#[^\n]*+)*+"
_ENTRY = re.compile(rf'{_SPACE}(?:(\])|([^\s\[\]"]++){_SPACE}(?:(\[)|"([^"]*+)"|([^\s\[\]"]++))|(\Z))')
_ENTITY = re.compile(r"&#?\w{1,10};")

Block = dict[str, list[object]]
"""The values of each key: text, or for a nested block its line and content."""


def matches(head: str) -> bool:
    return bool(_START.search(head))


def read(text: str, assumptions: Assumptions) -> Draft:
    graph = next((block for _, block in _blocks(_parse(text), "graph")), {})
    about = _scalars(graph)
    draft = Draft(name=as_text(about.get("name") or about.get("label") or about.get("Network")))
    if is_yes(about.get("directed")):
        draft.directed = True
    elif is_yes(about.get("multigraph")):
        draft.directed = False
    for place, block in _blocks(graph, "node"):
        fields = _scalars(block)
        for _, graphics in _blocks(block, "graphics"):
            fields = {
                axis: value for axis, value in _scalars(graphics).items() if axis in ("x", "y")
            } | fields
        if len(position := block.get("pos", [])) >= 2:
            fields |= {"x": position[0], "y": position[1]}
            draft.xy_may_be_degrees = True
        label = as_text(fields.get("label")) or as_text(fields.get("name"))
        draft.nodes.append(DraftNode(as_text(fields.get("id")) or label, place, label, fields))
    for place, block in _blocks(graph, "edge"):
        fields = _scalars(block)
        source, target, link_id = (as_text(fields.pop(key, None)) for key in ("source", "target", "id"))
        draft.links.append(DraftLink(source, target, place, link_id, fields))
    return draft


def _parse(text: str) -> Block:
    stack: list[Block] = [{}]
    position, line, counted_to = 0, 1, 0
    most = {"node": MAX_NODES, "edge": MAX_LINKS}
    while match := _ENTRY.match(text, position):
        closing, key, opening, string, bare, _ = match.groups()
        if key is None and not (closing and len(stack) > 1):
            if not closing and len(stack) == 1:
                return stack[0]
            break
        position = match.end()
        if closing:
            stack.pop()
            continue
        values = stack[-1].setdefault(key, [])
        if opening:
            line, counted_to = line + text.count("\n", counted_to, position), position
            stack.append({})
            values.append((line, stack[-1]))
            if len(stack) > MAX_DEPTH:
                raise too_deep(f"line {line}")
            if key in most:
                require_at_most(len(values), most[key], "nodes" if key == "node" else "links")
        elif bare is None:
            values.append(
                _ENTITY.sub(lambda entity: html.unescape(entity[0]), string) if "&" in string else string
            )
        else:
            values.append(bare)
    rest = text[position:].lstrip()
    place = f"line {text.count(chr(10), 0, len(text) - len(rest)) + 1}"
    if "]" not in rest:
        raise FileError("the GML ends before its brackets close; is the file cut off?", place)
    raise FileError(f"the GML is broken at {quoted(rest[:30])}: expected a key and its value.", place)


def _blocks(block: Block, key: str) -> Iterator[tuple[str, Block]]:
    for value in block.get(key, ()):
        if isinstance(value, tuple):
            yield f"line {value[0]}", value[1]


def _scalars(block: Block) -> dict[str, object]:
    """A key that is repeated is a list; networkx marks a list of one by a first item of its own."""
    fields: dict[str, object] = {}
    for key, values in block.items():
        if isinstance(values[0], str):
            items = [value for value in values if isinstance(value, str) and value != "_networkx_list_start"]
            fields[key] = values[0] if len(values) == 1 else items
    return fields
