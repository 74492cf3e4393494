"""Tells whether the fields of a line name its ends, and which nodes they mean."""

import re
from collections import Counter, defaultdict

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, quoted
from mcdpp.formats.parsing.headings import vocabulary
from mcdpp.formats.parsing.raw.documents import JsonObject
from mcdpp.formats.parsing.values.cells import as_text
from mcdpp.formats.parsing.values.points import length_km
from mcdpp.formats.readers.draft import Draft, DraftNode, Point, field_names

_DATE = re.compile(
    r"(?i)((19|20)\d\d[-/.]\d\d?([-/.]\d\d?)?|\d\d?[-/.]\d\d?[-/.](19|20)?\d\d|\d\d?/(19|20)\d\d"
    r"|(\d\d?[ -])?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[ -](\d\d?, )?(19|20)\d\d"
    r"|(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d|1\d{12})([T ]\d\d?:.*|Z)?"
)
_YEAR = re.compile(r"(19|20)\d\d")
_ONE_PLACE_KM = 2


def end_fields(properties: JsonObject) -> tuple[str, str]:
    """Both are "" unless both are there: on its own, 'source' tells where the data came from."""
    names = [
        name
        for name, value in properties.items()
        if not (vocabulary.find("source", [name]) or vocabulary.find("target", [name]))
        or not _DATE.fullmatch(as_text(value)[:80])
    ]
    if "start" in names and "end" in names and (properties["start"] or properties["end"]) is not None:
        return "start", "end"
    source, target = vocabulary.find("source", names), vocabulary.find("target", names)
    return (source, target) if source and target else ("", "")


def settle_ends(draft: Draft, assumptions: Assumptions) -> None:
    """Make the links' ends keys of nodes, or blank them where the drawing has to tell."""
    ends = {end for link in draft.links for end in (link.source, link.target) if end}
    if not ends:
        return
    keys = {node.key: node for node in draft.nodes}
    aliases = _aliases(draft.nodes, ends - keys.keys())
    known = sum(end in keys or end in aliases for end in ends)
    if all(link.parts for link in draft.links) and (
        (draft.declares_nodes and not known) or (not known and _are_years(draft, ends))
    ):
        assumptions.note(
            f"The ends that the lines state, such as {quoted(min(ends))}, are no points of the map. "
            "The lines were joined as they are drawn."
        )
        for link in draft.links:
            link.source = link.target = ""
        return

    def key_of(end: str, place: str) -> str:
        if len(bearers := aliases.get(end, [end])) > 1:
            raise FileError(f"{len(bearers)} points are called {quoted(end)}; give them ids.", place)
        return bearers[0]

    for link in draft.links:
        link.source, link.target = key_of(link.source, link.place), key_of(link.target, link.place)
        if link.source and link.target and link.parts:
            link.geometry, link.parts = _end_to_end(link.parts), ()
        parts = link.parts or (link.geometry,)
        # A node that has no point of its own lies where its first line ends.
        for key, (lon, lat) in zip((link.source, link.target), parts[0][:1] + parts[-1][-1:], strict=False):
            if key and key not in keys and not draft.declares_nodes:
                draft.nodes.append(keys.setdefault(key, DraftNode(key, link.place)))
            if key in keys and "lon" not in keys[key].fields:
                keys[key].fields = {**keys[key].fields, "lon": lon, "lat": lat}


def _aliases(nodes: list[DraftNode], ends: set[str]) -> dict[str, list[str]]:
    """The keys of the nodes that `ends` mean: by label, or by the field that fits most, such as a code."""
    found: list[dict[str, list[str]]] = []
    for name in (None, *field_names(nodes)) if ends else ():
        found.append(defaultdict(list))
        for node in nodes:
            if (alias := node.label if name is None else as_text(node.fields.get(name))) in ends:
                found[-1][alias].append(node.key)
    return max(found, key=len) if found else {}


def _are_years(draft: Draft, ends: set[str]) -> bool:
    """Numbers such as 2019 may also be ids, but then each stands for one place."""
    if not all(map(_YEAR.fullmatch, ends)):
        return False
    places = defaultdict(list)
    for link in draft.links:
        for end in (link.source, link.target):
            places[end].append((link.parts[0][0], link.parts[-1][-1]))
    loops = Counter(link.source == link.target for link in draft.links)
    return loops[True] > loops[False] or any(
        not any(
            all(min(length_km((spot, tip)) for tip in tips) < _ONE_PLACE_KM for tips in own)
            for spot in own[0]
        )
        for own in places.values()
    )


def _end_to_end(parts: tuple[tuple[Point, ...], ...]) -> tuple[Point, ...]:
    """The parts of one cable are often drawn against each other, and out of order."""
    if len(parts) == 1:
        return parts[0]
    line, rest = list(parts[0]), list(parts[1:])
    while rest:
        # Looking only a few parts ahead keeps this linear.
        options = ((at, tip, own) for at in range(min(len(rest), 20)) for tip in (-1, 0) for own in (0, -1))
        at, tip, own = min(options, key=lambda o: length_km((line[o[1]], rest[o[0]][o[2]])))
        part = rest.pop(at)
        if tip:
            line += part[::-1] if own else part
        else:
            line[:0] = part if own else part[::-1]
    return tuple(line)
