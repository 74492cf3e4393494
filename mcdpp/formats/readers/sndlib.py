"""SNDlib networks, in the native text form and in XML."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, quoted
from mcdpp.formats.parsing.limits import MAX_LINES, MAX_LINKS, MAX_NODES, require_at_most
from mcdpp.formats.parsing.values.cells import as_text
from mcdpp.formats.parsing.values.numbers import coordinate
from mcdpp.formats.readers.draft import Draft, DraftDemand, DraftLink, DraftNode

_COSTS = ("routing cost", "setup cost", "module cost")
_START = re.compile(r"^(?:\?SNDlib|NODES[ \t]*\()", re.MULTILINE)
_SECTION = re.compile(r"([A-Z_]+) \(")
_NODE = re.compile(r"(\S+)(?: \((?: (\S+) (\S+))? \))?( .*)?")
_LINK = re.compile(
    r"(\S+) \( (\S+) (\S+) \) ([^\s()]+) [^\s()]+ ([^\s()]+) ([^\s()]+)"
    r" \((?: \S+ (\S+)(?: [^\s()]+)*)? \)( .*)?"
)
_DEMAND = re.compile(r"\S+ \( (\S+) (\S+) \) \S+ (\S+)(?: ([^\s()]+))?( .*)?")
_SHAPES = {
    "NODES": (_NODE, "name ( longitude latitude )"),
    "LINKS": (_LINK, "id ( source target ) capacity capacity-cost routing-cost setup-cost ( modules )"),
    "DEMANDS": (_DEMAND, "id ( source target ) unit value max-length"),
}


def matches_native(head: str) -> bool:
    return bool(_START.search(head))


def matches_xml(root: Element) -> bool:
    return root.find("networkStructure") is not None


def read_native(text: str, assumptions: Assumptions) -> Draft:
    require_at_most(text.count("\n"), MAX_LINES, "lines")
    draft, demands = Draft(xy_may_be_degrees=True, says_undirected=True), []
    for section, place, line in _entries(text, assumptions):
        pattern, shape = _SHAPES[section]
        match = pattern.fullmatch(line)
        if not match:
            raise FileError(f"expected '{shape}', not {quoted(line)}; is the file cut off?", place)
        first, second, third, *costs, rest = map(as_text, match.groups())
        if (
            rest.count("(") != rest.count(")")
            or (section == "NODES" and rest[:1] not in ("", "("))
            or (rest and not second)
        ):
            raise FileError(f"expected '{shape}', not {quoted(line)}; is the file cut off?", place)
        if rest.strip("() "):
            assumptions.note(f"Not used: the optional fields at the end of the lines in {section}.")
        if section == "NODES":
            draft.nodes.append(DraftNode(first, place, fields={"x": second, "y": third}))
            require_at_most(len(draft.nodes), MAX_NODES, "nodes")
        elif section == "LINKS":
            fields = dict(zip(_COSTS, costs[1:], strict=True)) | _installed(costs[0])
            draft.links.append(DraftLink(second, third, place, first, fields))
            require_at_most(len(draft.links), MAX_LINKS, "links")
        else:
            demands.append(_demand((first, second), place, third, costs[0]))
    return _finished(draft, demands, assumptions)


def _entries(text: str, assumptions: Assumptions) -> Iterator[tuple[str, str, str]]:
    """The lines of the sections that matter, with single spaces around every bracket."""
    section, depth, place = "", 0, ""
    for number, raw in enumerate(text.split("\n"), start=1):
        line = " ".join(raw.partition("#")[0].replace("(", " ( ").replace(")", " ) ").split())
        if not line or line.startswith("?"):
            continue
        place = f"line {number}"
        if depth == 0:
            opening = _SECTION.match(line)
            if not opening:
                raise FileError(f"expected a section such as 'LINKS (', not {quoted(line)}.", place)
            section = opening[1]
        elif section in _SHAPES and line != ")":
            yield section, place, line
        elif line != ")":
            _note_unused(section, assumptions)
        depth += line.count("(") - line.count(")")
    if depth:
        raise FileError(f"the section {section} is never closed; is the file cut off?", place)


def read_xml(root: Element, assumptions: Assumptions) -> Draft:
    draft = Draft(xy_may_be_degrees=root.find("networkStructure/nodes[@coordinatesType='pixel']") is None)
    for number, node in enumerate(root.iterfind("networkStructure/nodes/node"), start=1):
        position = {axis: node.findtext(f"coordinates/{axis}") for axis in "xy"}
        draft.nodes.append(DraftNode(as_text(node.get("id")), f"node {number}", fields=position))
    for number, link in enumerate(root.iterfind("networkStructure/links/link"), start=1):
        paths = ("routingCost", "setupCost", "additionalModules/addModule/cost")
        costs = {name: link.findtext(path, "0") for name, path in zip(_COSTS, paths, strict=True)}
        costs |= _installed(link.findtext("preInstalledModule/capacity", ""))
        draft.links.append(DraftLink(*_ends(link), f"link {number}", as_text(link.get("id")), costs))
    demands = [
        _demand(
            _ends(demand),
            f"demand {number}",
            demand.findtext("demandValue"),
            demand.findtext("maxPathLength"),
        )
        for number, demand in enumerate(root.iterfind("demands/demand"), start=1)
    ]
    draft.says_undirected = True
    if root.find(".//admissiblePath") is not None:
        _note_unused("ADMISSIBLE_PATHS", assumptions)
    return _finished(draft, demands, assumptions)


def _demand(ends: tuple[str, str], place: str, traffic: str | None, max_hops: str | None) -> DraftDemand:
    demand, limit = DraftDemand(*ends, place, coordinate(traffic)), as_text(max_hops)
    if (hops := coordinate(limit)) is not None:
        demand.rules["max_hops"] = hops
    elif limit.upper() not in ("", "UNLIMITED"):
        demand.faults = (FileError(f"the limit on hops, {quoted(limit)}, is not a number.", place),)
    return demand


def _note_unused(section: str, assumptions: Assumptions) -> None:
    if section == "ADMISSIBLE_PATHS":
        assumptions.warn("The admissible paths are not used: a route may take any path.")
    else:
        assumptions.note(f"Not used: the section {section}.")


def _installed(capacity: str) -> dict[str, str]:
    """Where nothing is installed yet, any number of modules can be."""
    return {"capacity": capacity} if coordinate(capacity) else {}


def _ends(element: Element) -> tuple[str, str]:
    return as_text(element.findtext("source")), as_text(element.findtext("target"))


def _finished(draft: Draft, demands: list[DraftDemand], assumptions: Assumptions) -> Draft:
    # Text that is no number passes here, so that the shared step reports it with its place.
    everywhere = (n for n in _COSTS if all(k.fields[n] and coordinate(k.fields[n]) != 0 for k in draft.links))
    draft.cost_field = next(everywhere, "")
    if not draft.cost_field:
        assumptions.note("None of the routing, setup and module cost is above zero on every link.")
    draft.is_traffic_study = bool(demands) or any("capacity" in link.fields for link in draft.links)
    if demands:
        draft.demands["Demands"] = demands
    return draft
