"""Reads the capacity and the latency of links."""

import math
from collections.abc import Sequence

from mcdpp.formats.build.courses import shared_out
from mcdpp.formats.parsing import vocabulary
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, quoted
from mcdpp.formats.parsing.units import BANDWIDTH, LATENCY, Measure, read_measures
from mcdpp.formats.readers.draft import Draft
from mcdpp.model.network import MAX_BANDWIDTH

Amounts = list[float | None]
# The Open Fibre Data Standard counts capacity in Gbit/s, in whichever form it comes.
_OF_OFDS = ("capacityDetails", "transmissionMedium", "physicalInfrastructureProvider", "networkProviders")


def binds_traffic(assumptions: Assumptions) -> bool:
    """A planning study's traffic and capacities are no order, so they count only if the user says so."""
    answers = {"ignore": "Do not count", "bind": "Must fit"}
    return assumptions.choose("traffic", "Traffic and capacities", answers, "ignore") == "bind"


def read_capacities(draft: Draft, fields: Sequence[str], assumptions: Assumptions) -> Amounts:
    name = vocabulary.find("capacity", fields)
    if draft.is_traffic_study:
        if not binds_traffic(assumptions):
            assumptions.note("The file's traffic values and capacities do not bind, unless you ask for it.")
            return [None] * len(draft.links)
        assumptions.note("Traffic values are bandwidths, and must fit the capacities; both count as Mbit/s.")
    is_ofds = name == "capacity" and any(field.startswith(_OF_OFDS) for field in fields)
    unit = draft.capacity_unit or ("g" if is_ofds else "")
    return _read(draft, name, BANDWIDTH, fields, assumptions, unit)


def read_latencies(draft: Draft, fields: Sequence[str], assumptions: Assumptions) -> Amounts:
    return shared_out(draft, _read(draft, vocabulary.find("latency", fields), LATENCY, fields, assumptions))


def _read(
    draft: Draft, name: str, measure: Measure, fields: Sequence[str], assumptions: Assumptions, unit: str = ""
) -> Amounts:
    if not name:
        return [None] * len(draft.links)
    cells = [link.fields.get(name) for link in draft.links]
    unit_field = vocabulary.find_unit(name, fields)
    units = [link.fields.get(unit_field) for link in draft.links] if unit_field else []
    amounts = read_measures(name, cells, measure, draft.separator, assumptions, units, unit)
    stated = [amount for amount in amounts if amount is not None]
    if stated and all(map(math.isnan, stated)):  # Such as a capacity in fibres.
        example = next(cell for cell, amount in zip(cells, amounts, strict=True) if amount is not None)
        assumptions.note(f"Ignored {quoted(name)}: {quoted(example)} is no {measure.noun}.")
        return [None] * len(cells)
    for link, cell, amount in zip(draft.links, cells, amounts, strict=True):
        if amount is not None and not 0 <= amount <= MAX_BANDWIDTH:
            problem = f"{quoted(name)} is {quoted(cell)}; write a {measure.noun} from zero up"
            raise FileError(f"{problem}, as {measure.example}.", link.place)
    if stated:
        assumptions.note(f"Each link's {measure.noun} comes from {quoted(name)}, in {measure.unit}.")
    return amounts
