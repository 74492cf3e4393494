"""Finds the links that follow one course. Read as parallel, they would feign diversity."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator

from mcdpp.formats.parsing.assumptions import Assumptions
from mcdpp.formats.parsing.headings import vocabulary
from mcdpp.formats.parsing.values.cells import as_text, is_yes
from mcdpp.formats.parsing.values.points import length_km
from mcdpp.formats.readers.draft import Draft, DraftLink, Point
from mcdpp.wording import counted

OWN_LINK = "own_link"
"""The field by which our own files say that a link is no duplicate."""
_SAME_COURSE = "Same course"
_MERE_LABEL = re.compile(
    r"(?i)name|label|description|(?:ogc_|object|global|gu|uu|f|g|o)?_?id(?:_\d)?|shape_.*"
)
_METRE_IN_DEGREES = 1e-5
_MOST_COMPARED = 50


def fold_twins(draft: Draft, assumptions: Assumptions) -> None:
    if draft.directed:
        return
    by_ends = defaultdict(list)
    for link in draft.links:
        if link.geometry and link.source != link.target:
            by_ends[frozenset((link.source, link.target))].append(link)
    gone, grouped = set(), 0
    for parallel in (links for links in by_ends.values() if len(links) > 1):
        for twins in _by_course(parallel):
            for link in twins:
                # The way in which a line was drawn says nothing, and must not look like a direction.
                if link.source != parallel[0].source and (link.is_traced or len(twins) > 1):
                    link.source, link.target, link.geometry = link.target, link.source, link.geometry[::-1]
            if len(twins) == 1 or all(is_yes(link.fields.get(OWN_LINK)) for link in twins):
                continue
            answers = {"fold": "One link", "keep": "Links in one risk group"}
            if assumptions.choose("duplicates", "A course stored twice is", answers, "fold") == "fold":
                distinct = {_substance(link): link for link in reversed(twins)}
                gone |= set(map(id, twins)) - set(map(id, distinct.values()))
                twins = list(distinct.values())
            if len(twins) > 1:
                grouped += 1
                for link in twins:
                    link.course_risk_group = f"{_SAME_COURSE} {grouped}"
    if gone:
        km = math.fsum(length_km(link.geometry) for link in draft.links if id(link) in gone)
        draft.links = [link for link in draft.links if id(link) not in gone]
        assumptions.note(
            f"Folded {counted(len(gone), 'duplicate')}, {km:,.1f} km in all: the same course again, "
            "with at most another id or name."
        )
    if grouped:
        assumptions.note(
            f"Links that follow the same course were put in {counted(grouped, 'risk group')}, "
            f"such as '{_SAME_COURSE} 1'."
        )


def _by_course(links: list[DraftLink]) -> Iterator[list[DraftLink]]:
    courses: dict[tuple[Point, ...], list[DraftLink]] = {}
    lengths: dict[tuple[Point, ...], float] = {}
    for link in links:
        course = min(link.geometry, link.geometry[::-1])
        if course not in courses and len(courses) < _MOST_COMPARED:
            km = lengths[course] = length_km(course)
            alike = (
                other for other in courses if math.isclose(lengths[other], km, rel_tol=1e-3, abs_tol=0.002)
            )
            course = next((other for other in alike if _coincide(course, other)), course)
        courses.setdefault(course, []).append(link)
    return iter(courses.values())


def _coincide(one: tuple[Point, ...], other: tuple[Point, ...]) -> bool:
    """Copies differ in their last digits, or by points in between."""
    import shapely

    if min(len(one), len(other)) < 2:
        return False
    for line, points in ((one, other), (other, one)):
        shapely.prepare(drawn := shapely.linestrings(line))
        if not shapely.dwithin(drawn, shapely.points(points), _METRE_IN_DEGREES).all():
            return False
    return True


def _substance(link: DraftLink) -> tuple[object, ...]:
    facts = ((name, as_text(value)) for name, value in link.fields.items())
    return tuple(
        sorted(
            (name, text)
            for name, text in facts
            if text and not _MERE_LABEL.fullmatch(name) and not vocabulary.find("id", [name])
        )
    )
