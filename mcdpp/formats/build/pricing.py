"""Decides what a link costs: its cost field, else its length, else its distance on the globe, else 1."""

import math
from dataclasses import dataclass, field, replace
from statistics import median

from mcdpp.formats.build.courses import checked_against_courses, shared_out
from mcdpp.formats.build.positions import place_from_neighbours
from mcdpp.formats.parsing import vocabulary
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import FileError, listed, quoted
from mcdpp.formats.parsing.numbers import looks_numeric, read_column
from mcdpp.formats.parsing.points import length_km
from mcdpp.formats.readers.draft import Draft, field_names
from mcdpp.model import Node
from mcdpp.model.network import MAX_COST
from mcdpp.wording import counted

GREAT_CIRCLE = "great-circle"
HOPS = "hops"
_KM_PER_UNIT = {"m": 0.001, "metres": 0.001, "meters": 0.001, "mi": 1.609344, "miles": 1.609344}
_SAMPLE_LINKS = 200


@dataclass
class Prices:
    """One entry per link of the draft."""

    costs: list[float]
    lengths: list[float | None]
    estimates: set[int] = field(default_factory=set)
    """The indices of the links whose cost rests on a guessed position."""


def price_links(draft: Draft, nodes: dict[str, Node], assumptions: Assumptions) -> Prices:
    """Price the draft's links. Nodes that have to be placed for it are replaced in `nodes`."""
    if not draft.links:
        assumptions.note("The file has no links.")
        return Prices([], [])
    fields = field_names(draft.links)
    cost_field = vocabulary.find("cost", fields) if draft.cost_field is None else draft.cost_field
    length_field = vocabulary.find("length", fields)
    on_globe = sum(node.lon is not None for node in nodes.values()) > 1 or any(
        k.geometry for k in draft.links
    )
    others = _numeric_fields(draft)
    answers = {name: name for name in (cost_field, length_field, *others) if name}
    answers |= {GREAT_CIRCLE: "Distance on the map (km)"} if on_globe else {}
    answers |= {HOPS: "1 per link"}
    default = cost_field or length_field or (GREAT_CIRCLE if on_globe else HOPS)
    basis = assumptions.choose("cost", "Cost", answers, default)

    lengths = _read_lengths(draft, length_field, assumptions, strict=basis == length_field)
    if basis == length_field:
        assumptions.note(f"A link costs its length, from {quoted(basis)}.")
        prices = _distances(draft, nodes, lengths, assumptions) if on_globe else None
        prices = prices or Prices(_complete(draft, basis, lengths, assumptions), lengths)
    elif basis in fields:
        assumptions.note(f"Costs come from {quoted(basis)}.")
        prices = Prices(
            _complete(draft, basis, _read_amounts(draft, basis, assumptions), assumptions), lengths
        )
    elif basis == GREAT_CIRCLE and (prices := _distances(draft, nodes, [None] * len(lengths), assumptions)):
        drawn = any(link.geometry for link in draft.links)
        how = "the length of its line on the map" if drawn else "the great-circle distance between its ends"
        assumptions.note(f"A link costs {how}, in km.")
        prices.lengths = lengths if length_field else prices.lengths
    else:
        assumptions.note("Every link costs 1, so the cheapest routing is the one with the fewest links.")
        prices = Prices([1.0] * len(lengths), lengths)
    unused = [name for name in others if name != length_field]
    if unused and not cost_field and not assumptions.given("cost"):
        assumptions.note(f"No field was taken for a cost, but there are numbers in {listed(unused)}.")
    return prices


def _numeric_fields(draft: Draft) -> list[str]:
    sample = draft.links[:_SAMPLE_LINKS]
    numeric = dict.fromkeys(
        name for link in sample for name, raw in link.fields.items() if looks_numeric(raw)
    )
    roles = ("id", "srlg", "estimated", "two_way", "in_service", "out_of_service")
    never_costs = {"key", *(vocabulary.find(role, numeric) for role in roles)}
    return [name for name in numeric if name not in never_costs]


def _read_amounts(
    draft: Draft, name: str, assumptions: Assumptions, strict: bool = True
) -> list[float | None]:
    amounts = read_column(name, [link.fields.get(name) for link in draft.links], draft.separator, assumptions)
    bad = [at for at, amount in enumerate(amounts) if amount is not None and not 0 <= amount <= MAX_COST]
    if not bad:
        return shared_out(draft, amounts)
    link, amount = draft.links[bad[0]], amounts[bad[0]] or 0
    value = link.fields[name]
    if not strict:
        assumptions.note(
            f"Ignored {counted(len(bad), 'unusable value')} in {quoted(name)}, "
            f"such as {quoted(value)} ({link.place})."
        )
        return shared_out(draft, [a if a is not None and 0 <= a <= MAX_COST else None for a in amounts])
    if math.isnan(amount):
        fault = "has another decimal mark than the rest" if _is_numeric_text(value) else "is not a number"
    else:
        fault = "is negative" if amount < 0 else f"is above the limit of {MAX_COST:g}"
    raise FileError(f"the cost {quoted(value)} in {quoted(name)} {fault}.", link.place)


def _is_numeric_text(value: object) -> bool:
    return isinstance(value, str) and looks_numeric(value)


def _read_lengths(draft: Draft, name: str, assumptions: Assumptions, strict: bool) -> list[float | None]:
    if not name:
        return [None] * len(draft.links)
    lengths = _read_amounts(draft, name, assumptions, strict)
    unit = next((word for word in vocabulary.words(name) if word in _KM_PER_UNIT), "")
    if not unit:
        return checked_against_courses(draft, name, lengths, assumptions)
    assumptions.note(f"The lengths in {quoted(name)} were converted to km.")
    return [None if length is None else length * _KM_PER_UNIT[unit] for length in lengths]


def _complete(draft: Draft, name: str, amounts: list[float | None], assumptions: Assumptions) -> list[float]:
    if None in amounts:
        link = draft.links[amounts.index(None)]
        raise FileError(
            f"the cost in {quoted(name)} is empty or missing. Fill it in, or take the costs from elsewhere.",
            link.place,
            f"{assumptions.flag('cost')} chooses among {listed(assumptions.choices['cost'].answers)}.",
        )
    return [amount or 0.0 for amount in amounts]


def _distances(
    draft: Draft, nodes: dict[str, Node], stated: list[float | None], assumptions: Assumptions
) -> Prices | None:
    """Costs in km: as stated, else along the link's line, else between its ends. None if no link has any."""
    points = {key: (n.lon, n.lat) for key, n in nodes.items() if n.lon is not None and n.lat is not None}

    def measure(at: int) -> float | None:
        link = draft.links[at]
        if link.geometry:
            return round(length_km(link.geometry), 3)
        if link.source in points and link.target in points:
            return round(length_km((points[link.source], points[link.target])), 3)
        return None

    lengths = [measure(at) if length is None else length for at, length in enumerate(stated)]
    guessed = {at for at, length in enumerate(lengths) if length is None}
    if guessed:
        spread_km = median([length for length in lengths if length] or [100.0]) / 5
        ends = ((link.source, link.target) for link in draft.links)
        for key, point in place_from_neighbours(points, ends, spread_km, assumptions).items():
            nodes[key] = replace(nodes[key], lon=point[0], lat=point[1])
            points[key] = point
        lengths = [measure(at) if length is None else length for at, length in enumerate(lengths)]
    measured = [length for length in lengths if length is not None]
    if not measured:
        return None
    if stated.count(None) < len(stated):  # Beside stated lengths, a straight line is an estimate too.
        guessed |= {at for at, length in enumerate(stated) if length is None and not draft.links[at].geometry}
    if guessed:
        assumptions.note(
            f"The costs of {counted(len(guessed), 'link')} are estimates, for want of a length or of "
            f"coordinates; the first is at {draft.links[min(guessed)].place}."
        )
    typical = median(measured)
    return Prices([typical if length is None else length for length in lengths], lengths, guessed)
