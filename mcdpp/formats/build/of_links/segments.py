"""Joins the rows that list one circuit once for each duct that it passes.

Read as parallel links, they would be diverse from each other.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from mcdpp.formats.build.risk_groups import risk_columns
from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.faults import Mend, listed
from mcdpp.formats.parsing.headings import vocabulary
from mcdpp.formats.parsing.values.cells import as_text, is_blank, is_placeholder
from mcdpp.formats.readers.draft import Draft, DraftLink
from mcdpp.model import Link
from mcdpp.wording import counted

_IDENTIFIERS = {"id", "ref", "reference", "no", "nr", "number", "nummer", "name", "code"}


def find_segments(draft: Draft, assumptions: Assumptions) -> list[list[int]]:
    """The indices of the entries of each such circuit. What only one of them states goes for all."""
    columns = assumptions.columns
    name, keys = columns.take("circuit"), [link.circuit or link.id for link in draft.links]
    if not name and columns.is_table and not any(keys) and vocabulary.find("srlg", columns.names):
        name = columns.take("circuit", partial(_headed, {"name", "label"}))
        if not name and _headed({"segment", "seg", "section", "seq", "sequence", "leg"}, columns.names):
            keys = ["of its ends"] * len(keys)  # Numbered segments, and nothing to tell two circuits apart.
        elif not name:
            name = columns.take("circuit", partial(_identifying, draft.links))
    if name:
        stated = (link.fields.get(name) for link in draft.links)
        keys = [
            key if is_placeholder(cell) else as_text(cell) for cell, key in zip(stated, keys, strict=True)
        ]
    elif columns.is_table and not any(keys):
        keys = _keys_of_repeats(draft.links, assumptions)
    keys = list(map(str.casefold, keys)) if columns.is_table else keys
    if len({*keys} - {""}) == len(keys) - keys.count(""):
        return []
    rows = defaultdict(list)
    for at, (key, link) in enumerate(zip(keys, draft.links, strict=True)):
        if not link.geometry and not is_placeholder(key):
            link.identity = link.identity or f"circuit {key}"
            sheet = link.place.rpartition(", row")[0]
            rows[key, link.source, link.target, sheet].append(at)
    circuits = [indices for indices in rows.values() if len(indices) > 1]
    for indices in circuits:
        _fill_in([draft.links[at] for at in indices])
    return circuits


def _headed(words: set[str], names: list[str]) -> str:
    plain = ({*vocabulary.words(name)} - {"id", "no", "nr", "number"} for name in names)
    return next((name for name, rest in zip(names, plain, strict=True) if rest and rest <= words), "")


def _identifying(links: Sequence[DraftLink], names: list[str]) -> str:
    """A column such as 'Service ID' whose values repeat, but only between the same two ends."""
    for name in names:
        if _IDENTIFIERS.isdisjoint(vocabulary.words(name)) or vocabulary.fits("srlg", name):
            continue
        ends = {(as_text(k.fields.get(name)), frozenset((k.source, k.target))) for k in links}
        if len({value for value, _ in ends}) == len(ends) < len(links) and not _is_port(name):
            return name
    return ""


def _is_port(name: str) -> bool:
    return any(vocabulary.find_port(end, [name]) for end in ("source", "target"))


def _keys_of_repeats(links: Sequence[DraftLink], assumptions: Assumptions) -> list[str]:
    """Rows that differ at most in their risk groups may be parallel links or one; the file does not say."""
    keys = [""] * len(links)
    ways = Counter((link.source, link.target) for link in links)
    if len(ways) == len(links):
        return keys
    risks, alike = risk_columns(assumptions.columns), defaultdict(list)
    for at, link in enumerate(links):
        if ways[link.source, link.target] > 1 and not link.geometry and not link.identity:
            cells = ((name, as_text(cell)) for name, cell in link.fields.items() if name not in risks)
            alike[link.source, link.target, frozenset(item for item in cells if item[1])].append(at)
    if not (repeats := [rows for rows in alike.values() if len(rows) > 1]):
        return keys
    answers = {"fold": "One link", "keep": "Parallel links"}
    if assumptions.choose("duplicates", "Repeated rows are", answers, "keep") == "fold":
        firsts = {at: links[rows[0]].place for rows in repeats for at in rows}
        return [firsts.get(at, "") for at in range(len(links))]
    if not assumptions.given("duplicates"):
        places = listed(links[at].place for rows in repeats for at in rows[1:])
        assumptions.warn(
            f"Rows that repeat another{' in all but their risk groups' * bool(risks)} were read as parallel "
            f"links, which count as diverse: {places}.",
            Mend("They are one link", "duplicates", "fold"),
        )
    return keys


def _fill_in(segments: Sequence[DraftLink]) -> None:
    values = defaultdict(list)
    for segment in segments:
        for name, value in segment.fields.items():
            if not is_blank(value):
                values[name].append(value)
    common = {name: found[0] for name, found in values.items() if found.count(found[0]) == len(found)}
    for segment in segments:
        segment.fields = {**segment.fields, **common}


def join_segments(
    draft: Draft, links: list[Link], circuits: list[list[int]], assumptions: Assumptions
) -> list[Link]:
    """The draft keeps one entry for each link."""
    if not circuits:
        return links
    dropped = {at for indices in circuits for at in indices[1:]}
    summed = False
    for first, *rest in circuits:
        segments = [links[at] for at in (first, *rest)]
        summed |= any(segment.cost != links[first].cost for segment in segments)
        links[first] = replace(
            links[first],
            cost=_total([segment.cost for segment in segments]) or 0.0,
            length=_total([segment.length for segment in segments]),
            latency=_total([segment.latency for segment in segments]),
            capacity=min((s.capacity for s in segments if s.capacity is not None), default=None),
            risk_groups=tuple(group for segment in segments for group in segment.risk_groups),
            in_service=all(segment.in_service for segment in segments),
        )
    assumptions.note(
        f"Joined the rows of {counted(len(circuits), 'circuit')} into one link each, with the risk groups of "
        f"all its rows: {listed(links[indices[0]].id for indices in circuits)}. A cost or length that "
        f"its rows repeat counts once{'; those that differ were added up' if summed else ''}."
    )
    draft.links = [link for at, link in enumerate(draft.links) if at not in dropped]
    return [link for at, link in enumerate(links) if at not in dropped]


def _total(amounts: list[float | None]) -> float | None:
    stated = [amount for amount in amounts if amount is not None]
    return math.fsum(stated) if len({*stated}) > 1 else next(iter(stated), None)
