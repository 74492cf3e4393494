"""GNPy topologies in JSON. A link is the chain of fibres and amplifiers from one ROADM to the next."""

import math
import re
from collections import defaultdict
from collections.abc import Mapping

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, quoted
from mcdpp.formats.parsing.raw.documents import JsonObject, json_items, json_object
from mcdpp.formats.parsing.values.cells import as_text
from mcdpp.formats.parsing.values.numbers import coordinate
from mcdpp.formats.readers.draft import Draft, DraftLink, DraftNode
from mcdpp.wording import counted

_YANG_WRAPPER = "gnpy-network-topology:topology"


def matches(document: JsonObject) -> bool:
    return _YANG_WRAPPER in document or ("elements" in document and "connections" in document)


def read(document: JsonObject, assumptions: Assumptions) -> Draft:
    document = json_object(document.get(_YANG_WRAPPER, document))
    elements = {as_text(item.get("uid")): item for _, item in json_items(document.get("elements"), "element")}
    onward = _connections(document, elements)
    sites = _sites(elements, onward)
    draft = Draft(name=as_text(document.get("network_name")), directed=True)
    for uid in sites:
        location = json_object(json_object(elements[uid].get("metadata")).get("location"))
        label = as_text(location.get("city")) or re.sub(r"(?i)^(roadm|trx)[ _-]+", "", uid)
        draft.nodes.append(DraftNode(uid, f"element {quoted(uid)}", label, location))
    passed: set[str] = set()
    dead_ends = 0
    for start in sites:
        for uid in onward[start]:
            chain = []
            while (
                uid not in sites
                and uid not in passed
                and _kind(elements[uid]) != "Transceiver"
                and onward[uid]
            ):
                if len(onward[uid]) > 1:
                    raise FileError("the line branches here, but only a ROADM can.", f"element {quoted(uid)}")
                passed.add(uid)
                chain.append(uid)
                uid = onward[uid][0]
            if uid in sites:
                length = math.fsum(_length_km(elements[part]) for part in chain)
                place = f"element {quoted(chain[0] if chain else start)}"
                draft.links.append(DraftLink(start, uid, place, fields={"length": round(length, 6)}))
            elif _kind(elements[uid]) != "Transceiver":
                dead_ends += 1
    assumptions.note("Each ROADM is a node, and each chain of fibres and amplifiers between two is one link.")
    assumptions.note("Not used: the optical settings of the elements.")
    if dead_ends:
        assumptions.note(f"Dropped {counted(dead_ends, 'chain')} of fibres that reach no ROADM of their own.")
    return draft


def _connections(document: JsonObject, elements: Mapping[str, JsonObject]) -> dict[str, list[str]]:
    onward: dict[str, dict[str, None]] = defaultdict(dict)
    for place, connection in json_items(document.get("connections"), "connection"):
        here, there = as_text(connection.get("from_node")), as_text(connection.get("to_node"))
        for uid in (here, there):
            if uid not in elements:
                raise FileError(f"{quoted(uid)} is not among the declared elements.", place)
        onward[here][there] = None
    return {uid: list(onward[uid]) for uid in elements}


def _sites(elements: Mapping[str, JsonObject], onward: Mapping[str, list[str]]) -> dict[str, None]:
    """The ROADMs, and the transceivers that end a line without one."""
    roadms = dict.fromkeys(uid for uid, element in elements.items() if _kind(element) == "Roadm")
    served = {uid for roadm in roadms for uid in onward[roadm]}
    served |= {uid for uid, others in onward.items() if any(other in roadms for other in others)}
    return roadms | dict.fromkeys(
        u for u, e in elements.items() if _kind(e) == "Transceiver" and u not in served
    )


def _kind(element: JsonObject) -> str:
    return as_text(element.get("type")).rpartition(":")[2]


def _length_km(element: JsonObject) -> float:
    if not _kind(element).endswith("Fiber"):
        return 0.0
    parameters = json_object(element.get("params"))
    length = coordinate(parameters.get("length"))
    if length is None or not 0 <= length < 1e12:
        problem = f"the fibre's length {quoted(parameters.get('length'))} is not a number from 0 up."
        raise FileError(problem, f"element {quoted(element.get('uid'))}")
    return length / 1000 if parameters.get("length_units") == "m" else length
