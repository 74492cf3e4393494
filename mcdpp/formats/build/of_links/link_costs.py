"""Decides what a link costs: its cost field, else its length, else its distance on the globe, else 1."""

from dataclasses import dataclass, field, replace
from functools import partial
from statistics import median

from mcdpp.formats.build.of_links.amounts import complete, read_costs, read_lengths
from mcdpp.formats.build.of_nodes.node_positions import place_from_neighbours
from mcdpp.formats.build.of_nodes.towns import find_towns
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import listed, quoted
from mcdpp.formats.parsing.headings import vocabulary
from mcdpp.formats.parsing.headings.columns import Columns
from mcdpp.formats.parsing.headings.meanings import IGNORE
from mcdpp.formats.parsing.values.cells import is_blank
from mcdpp.formats.parsing.values.numbers import looks_numeric
from mcdpp.formats.parsing.values.points import length_km
from mcdpp.formats.readers.draft import Draft
from mcdpp.formats.tables.end_columns import lists_cables
from mcdpp.model import Node
from mcdpp.wording import counted

GREAT_CIRCLE = "great-circle"
HOPS = "hops"
_SAMPLE_LINKS = 200


@dataclass
class Prices:
    """One entry per link of the draft."""

    costs: list[float]
    lengths: list[float | None]
    estimates: set[int] = field(default_factory=set)
    """The indices of the links whose cost rests on a guessed position."""
    source: str = ""
    """The field that the costs come from, if any."""


def price_links(draft: Draft, nodes: dict[str, Node], assumptions: Assumptions) -> Prices:
    """Price the draft's links. Nodes that have to be placed for it are replaced in `nodes`."""
    if not draft.links:
        assumptions.note("The file has no links.")
        return Prices([], [])
    columns = assumptions.columns
    fields, length_field = columns.names, columns.take("length")
    cost_field = columns.find(
        "cost", None if draft.cost_field is None else partial(_if_among, draft.cost_field)
    )
    has_lengths = bool(length_field) and not all(is_blank(k.fields.get(length_field)) for k in draft.links)
    if has_lengths and columns.is_table and lists_cables(columns.samples):  # There, a length is optional.
        has_lengths = not any(is_blank(link.fields.get(length_field)) for link in draft.links)
    if not cost_field and not has_lengths:
        cost_field = columns.find("metric")
    on_globe = sum(node.lon is not None for node in nodes.values()) > 1 or any(
        k.geometry for k in draft.links
    )
    towns = {} if on_globe else find_towns(draft, nodes, assumptions)
    others = _numeric_fields(draft, columns)
    answers = {name: name for name in (cost_field, length_field, *others) if name}
    answers |= {GREAT_CIRCLE: "Distance on the map (km)"} if on_globe or towns else {}
    answers |= {HOPS: "1 per link"}
    default = (
        cost_field
        or (length_field if has_lengths or on_globe else "")
        or (GREAT_CIRCLE if on_globe else HOPS)
    )
    basis = assumptions.choose("cost", "Cost", answers, default)

    is_drawn = draft.is_map and all(link.geometry for link in draft.links)  # Then no length is missed.
    lengths = read_lengths(draft, length_field, assumptions, strict=basis == length_field and not is_drawn)
    if basis == GREAT_CIRCLE:
        nodes |= towns
    if basis == length_field:
        assumptions.note(f"A link costs its length, from {quoted(basis)}.")
        prices = _distances(draft, nodes, lengths, assumptions) if on_globe else None
        prices = prices or Prices(complete(draft, basis, lengths, assumptions), lengths)
    elif basis in fields:
        assumptions.note(f"Costs come from {quoted(basis)}.")
        prices = Prices(complete(draft, basis, read_costs(draft, basis, assumptions), assumptions), lengths)
    elif basis == GREAT_CIRCLE and (prices := _distances(draft, nodes, [None] * len(lengths), assumptions)):
        drawn = any(link.geometry for link in draft.links)
        how = "the length of its line on the map" if drawn else "the great-circle distance between its ends"
        assumptions.note(f"A link costs {how}, in km.")
        prices.lengths = lengths if length_field else prices.lengths
        prices.estimates = set(range(len(lengths))) if towns else prices.estimates
    else:
        assumptions.note("Every link costs 1, so the cheapest routing is the one with the fewest links.")
        prices = Prices([1.0] * len(lengths), lengths)
    nodes |= towns  # Only now, so that a guessed position changes no cost unasked.
    prices.source = basis if basis in fields else ""
    unused = [name for name in others if name != length_field]
    if unused and not cost_field and not assumptions.given("cost"):
        assumptions.note(f"No field was taken for a cost, but there are numbers in {listed(unused)}.")
    return prices


def _if_among(name: str, names: list[str]) -> str:
    return name if name in names else ""


def _numeric_fields(draft: Draft, columns: Columns) -> list[str]:
    sample = draft.links[:_SAMPLE_LINKS]
    numeric = dict.fromkeys(
        name for link in sample for name, raw in link.fields.items() if looks_numeric(raw)
    )
    roles = ("id", "srlg", "estimated", "two_way", "in_service", "out_of_service", "directed", "circuit")
    never_costs = {"key", *(vocabulary.find(role, numeric) for role in roles)}
    return [
        name
        for name in numeric
        if name in columns.names and name not in never_costs and columns.said(name) != IGNORE
    ]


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
