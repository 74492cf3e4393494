"""What the drawn course of a link adds to the fields that the file states."""

from dataclasses import replace
from statistics import median

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import quoted
from mcdpp.formats.parsing.values.points import length_km
from mcdpp.formats.readers.draft import Draft
from mcdpp.model import Link

_UNITS = (("metres", 0.001, 0.0005, 0.002), ("feet", 0.0003048, 0.00025, 0.00035), ("degrees", 0.0, 30, 120))
"""Each with its km, and the range of drawn km for a stated 1 that betrays it."""
_SAMPLE_LINKS = 200


def shared_out(draft: Draft, amounts: list[float | None]) -> list[float | None]:
    """An amount that a line states is spread over its pieces by their lengths."""
    return [amount and amount * link.share for amount, link in zip(amounts, draft.links, strict=True)]


def checked_against_courses(
    draft: Draft, name: str, lengths: list[float | None], assumptions: Assumptions
) -> list[float | None]:
    """A GIS states lengths in the unit of its map, and does not say which that is."""
    pairs = [
        (km, k) for km, k in zip(lengths, draft.links, strict=True) if km and k.geometry and draft.is_map
    ]
    ratios = [length_km(link.geometry) / km for km, link in pairs[:_SAMPLE_LINKS]]
    ratio = median(filter(None, ratios)) if any(ratios) else 1
    unit, factor = next(((unit, km) for unit, km, low, high in _UNITS if low < ratio < high), ("", 1))
    if not unit:
        return lengths
    outcome = "were converted to km" if factor else "the drawn lengths count instead"
    assumptions.note(f"By the drawing, the lengths in {quoted(name)} are {unit}, and {outcome}.")
    return [length * factor if factor and length is not None else None for length in lengths]


def with_course_data(links: list[Link], draft: Draft) -> list[Link]:
    """`links` has one item for each link of the draft."""
    completed = []
    for link, drafted in zip(links, draft.links, strict=True):
        if draft.is_map and link.geometry and link.length is None:
            link = replace(link, length=round(length_km(link.geometry), 3))
        if drafted.course_risk_group:
            link = replace(link, risk_groups=(*link.risk_groups, drafted.course_risk_group))
        completed.append(link)
    return completed
