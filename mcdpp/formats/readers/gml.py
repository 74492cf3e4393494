"""GML, with the liberties of the Internet Topology Zoo: repeated labels and undeclared parallel links."""

import html
import re
from collections import defaultdict
from collections.abc import Iterator

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, quoted
from mcdpp.formats.parsing.limits import MAX_DEPTH, MAX_LINKS, MAX_NODES, too_deep
from mcdpp.formats.parsing.values.cells import as_text, is_yes
from mcdpp.formats.readers.draft import Draft, DraftLink, DraftNode

_START = re.compile(r"(?:^|\")[ \t]*graph\s{0,200}\[", re.MULTILINE)
_SPACE = r"(?:\s|#[^\n]*+)*+"
_ENTRY = re.compile(rf'{_SPACE}(?:(\])|([^\s\[\]"]++){_SPACE}(?:(\[)|"([^"]*+)"|([^\s\[\]"]++))|(\Z))')
_ENTITY = re.compile(r"&#?\w{1,10};")
# The graph also has a few dozen keys of its own.
_MOST_ENTRIES = MAX_NODES + MAX_LINKS + 1_000

Block = list[tuple[str, "str | tuple[int, Block]"]]
"""Keys with their values: text, or for a nested block its line and content."""


def matches(head: str) -> bool:
    return bool(_START.search(head))


def read(text: str, assumptions: Assumptions) -> Draft:
    graph = next((block for _, block in _blocks(_parse(text), "graph")), [])
    about = _fields(graph)
    draft = Draft(name=as_text(about.get("name") or about.get("label") or about.get("Network")))
    draft.says_undirected = True
    if is_yes(about.get("directed")):
        draft.directed = True
    elif is_yes(about.get("multigraph")):
        draft.directed = False
    for place, block in _blocks(graph, "node"):
        fields = _fields(block)
        for _, graphics in _blocks(block, "graphics") if "graphics" in fields else ():
            fields = {axis: value for axis, value in graphics if axis in ("x", "y")} | fields
        if isinstance(position := fields.get("pos"), list) and len(position) >= 2:
            fields |= {"x": position[0], "y": position[1]}
            draft.xy_may_be_degrees = True
        label = as_text(fields.get("label")) or as_text(fields.get("name"))
        draft.nodes.append(DraftNode(as_text(fields.get("id")) or label, place, label, fields))
    for place, block in _blocks(graph, "edge"):
        fields = _fields(block)
        source, target = as_text(fields.pop("source", "")), as_text(fields.pop("target", ""))
        draft.links.append(DraftLink(source, target, place, as_text(fields.pop("id", "")), fields))
    return draft


def _parse(text: str) -> Block:
    stack: list[Block] = [[]]
    position, line, counted_to = 0, 1, 0
    while match := _ENTRY.match(text, position):
        closing, key, opening, string, bare, _ = match.groups()
        if bare is not None:
            stack[-1].append((key, bare))
        elif string is not None:
            stack[-1].append((key, _unescaped(string)))
        elif opening:
            line, counted_to = line + text.count("\n", counted_to, match.end()), match.end()
            stack.append([])
            stack[-2].append((key, (line, stack[-1])))
            if len(stack) > MAX_DEPTH:
                raise too_deep(f"line {line}")
        elif closing and len(stack) > 1:
            stack.pop()
        elif not closing and len(stack) == 1:
            return stack[0]
        else:
            break
        position = match.end()
        if len(stack[-1]) > _MOST_ENTRIES:
            raise FileError(f"it has more than the limit of {MAX_NODES:,} nodes or {MAX_LINKS:,} links.")
    rest = text[position:].lstrip()
    place = f"line {text.count(chr(10), 0, len(text) - len(rest)) + 1}"
    if "]" not in rest:
        raise FileError("the GML ends before its brackets close; is the file cut off?", place)
    raise FileError(f"the GML is broken at {quoted(rest[:30])}: expected a key and its value.", place)


def _unescaped(string: str) -> str:
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), string) if "&" in string else string


def _blocks(block: Block, wanted: str) -> Iterator[tuple[str, Block]]:
    for key, value in block:
        if key == wanted and isinstance(value, tuple):
            yield f"line {value[0]}", value[1]


def _fields(block: Block) -> dict[str, object]:
    """A key that is repeated is a list; networkx marks a list of one by a first item of its own."""
    fields: dict[str, object] = dict(block)
    if len(fields) < len(block):
        lists = defaultdict(list)
        for key, value in block:
            if isinstance(value, str):
                lists[key].append(value)
        for key, values in lists.items():
            if len(values) > 1:
                fields[key] = [value for value in values if value != "_networkx_list_start"]
    return fields
