"""Reads the capacity and the latency of links."""

import math

from mcdpp.formats.build.of_maps.course_data import shared_out
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import Mend, cell_fault, quoted
from mcdpp.formats.parsing.headings.meanings import IGNORE
from mcdpp.formats.parsing.values.units import BANDWIDTH, LATENCY, Measure, read_measures
from mcdpp.formats.readers.draft import Draft
from mcdpp.model.network import MAX_BANDWIDTH

Amounts = list[float | None]
# The Open Fibre Data Standard counts capacity in Gbit/s, in whichever form it comes.
_OF_OFDS = ("capacityDetails", "transmissionMedium", "physicalInfrastructureProvider", "networkProviders")


def binds_traffic(assumptions: Assumptions) -> bool:
    """A planning study's traffic and capacities are no order, so they count only if the user says so."""
    answers = {"ignore": "Do not count", "bind": "Must fit"}
    return assumptions.choose("traffic", "Traffic and capacities", answers, "ignore") == "bind"


def read_capacities(draft: Draft, assumptions: Assumptions) -> Amounts:
    columns = assumptions.columns
    if draft.is_traffic_study:
        if not binds_traffic(assumptions):
            assumptions.note("The file's traffic values and capacities do not bind, unless you ask for it.")
            return [None] * len(draft.links)
        assumptions.note("Traffic values are bandwidths, and must fit the capacities; both count as Mbit/s.")
    is_ofds = "capacity" in columns.names and any(name.startswith(_OF_OFDS) for name in columns.names)
    return _read(draft, "capacity", BANDWIDTH, assumptions, draft.capacity_unit or ("g" if is_ofds else ""))


def read_latencies(draft: Draft, assumptions: Assumptions) -> Amounts:
    return shared_out(draft, _read(draft, "latency", LATENCY, assumptions))


def read_link_measures(
    draft: Draft, name: str, meaning: str, measure: Measure, assumptions: Assumptions, unit: str = ""
) -> Amounts:
    unit_field = assumptions.columns.take_unit(name, meaning, measure.is_unit)
    units = [link.fields.get(unit_field) for link in draft.links] if unit_field else []
    cells = [link.fields.get(name) for link in draft.links]
    return read_measures(name, cells, measure, draft.separator, assumptions, units, unit)


def _read(draft: Draft, meaning: str, measure: Measure, assumptions: Assumptions, unit: str = "") -> Amounts:
    name = assumptions.columns.find(meaning)
    amounts = read_link_measures(draft, name, meaning, measure, assumptions, unit) if name else []
    stated = {at: amount for at, amount in enumerate(amounts) if amount is not None}
    if not name or (stated and all(map(math.isnan, stated.values()))):
        if name:  # Such as a capacity in fibres.
            example = quoted(draft.links[min(stated)].fields[name])
            assumptions.warn(f"{quoted(name)} sets no limit, since {example} is no {measure.noun}.")
        return [None] * len(draft.links)
    assumptions.columns.use(name, meaning)
    for at, amount in stated.items():
        if not 0 <= amount <= MAX_BANDWIDTH:
            link, amounts[at] = draft.links[at], None
            problem = f"{quoted(name)} is {quoted(link.fields[name])}; write a {measure.noun} from zero up"
            ignoring = Mend("Do not use this column", "columns", IGNORE, name)
            assumptions.fault(
                cell_fault(f"{problem}, as {measure.example}.", link.place, name, mends=[ignoring])
            )
    if stated:
        assumptions.note(f"Each link's {meaning} comes from {quoted(name)}, in {measure.unit}.")
    return amounts
